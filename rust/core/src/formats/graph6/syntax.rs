//! What the three formats have in common around their bits.

use super::bits::{FIRST, LAST};
use crate::formats::lines::trim;

const HEADERS: [&[u8]; 3] = [b">>graph6<<", b">>sparse6<<", b">>digraph6<<"];
pub const SPARSE: u8 = b':';
pub const INCREMENTAL: u8 = b';';
pub const DIRECTED: u8 = b'&';

/// A line without its header, blanks and line end.
#[inline]
pub fn body(line: &[u8]) -> &[u8] {
    if let [FIRST..=LAST, .., FIRST..=LAST, b'\n'] = line {
        return &line[..line.len() - 1];
    }
    let line = trim(line);
    if !line.starts_with(b">") {
        return line;
    }
    let rest = HEADERS.iter().find_map(|header| line.strip_prefix(*header));
    rest.map_or(line, <[u8]>::trim_ascii_start)
}

/// How many bits sparse6 spends on a vertex.
pub fn vertex_width(n: usize) -> u32 {
    usize::BITS - n.saturating_sub(1).leading_zeros()
}
