//! Formats in which the first word says what a line is, and one kind of line opens each graph.

use std::io::Read;

use super::error::{Result, refuse};
use super::lines::Lines;
use super::token::words;

pub fn tag(line: &[u8]) -> &[u8] {
    words(line).next().unwrap_or_default()
}

/// Moves to the next line with the tag `opening`, past remarks and any title; false at the end. A
/// line with the tag of a vertex or an edge cannot come before it, nor a title stand alone.
pub fn find_opening_line(
    lines: &mut Lines<impl Read>,
    opening: &[u8],
    members: &[&[u8]],
    message: &str,
    mut is_remark: impl FnMut(&[u8]) -> bool,
) -> Result<bool> {
    let mut title = None;
    while lines.advance_to_content()? {
        match tag(lines.text()) {
            _ if is_remark(lines.text()) => {}
            tag if tag == opening => return Ok(true),
            tag if members.contains(&tag) => refuse!("{message}"),
            _ => title = title.or(Some(lines.number())),
        }
    }
    title.map_or(Ok(false), |line| refuse!(at line, "{message}"))
}
