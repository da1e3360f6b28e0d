//! What the three formats have in common around their bits.

use super::bits::{FIRST, LAST};
use crate::formats::lines::{trim, without_header};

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
    without_header(line).trim_ascii_start()
}

/// How many pairs the first `n` vertices make.
pub fn pair_count(n: u64) -> u64 {
    n * n.saturating_sub(1) / 2
}

/// How many bits sparse6 spends on a vertex.
pub fn vertex_width(n: usize) -> u32 {
    usize::BITS - n.saturating_sub(1).leading_zeros()
}
