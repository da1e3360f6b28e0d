//! Adjacency matrices of 0 and 1, one after the other, as nauty's `listg -a` and `-A` print them.
//!
//! A row is its digits, with or without blanks. Above a matrix may stand its number of rows, or a
//! title such as `Graph 1, order 5.`

use std::io::Read;

use super::entries::{Entries, Number};
use super::error::{Result, refuse, show};
use super::lines::Lines;
use super::options::Options;
use super::record::Pending;
use super::token::{is_digits, natural, vertex_count};

/// Smaller blocks of 0 and 1 are as likely to be edges.
const FEWEST_UNTITLED_ROWS: usize = 3;

/// The number of vertices in a title of nauty's.
pub fn order_in_title(line: &[u8]) -> Option<&[u8]> {
    let text = line.strip_prefix(b"Graph ")?;
    let (number, rest) = text.split_at(memchr::memchr(b',', text)?);
    let order = rest.strip_prefix(b", order ")?.strip_suffix(b".")?;
    (is_digits(number) && is_digits(order)).then_some(order)
}

fn digits(line: &[u8]) -> impl Iterator<Item = &u8> + Clone {
    line.iter().filter(|byte| !byte.is_ascii_whitespace())
}

fn is_row(line: &[u8]) -> bool {
    let is_compact = is_digits(line);
    let is_spaced = || line.windows(2).all(|pair| !is_digits(pair));
    digits(line).all(|digit| b"01".contains(digit)) && (is_compact || is_spaced())
}

/// Reads the matrix that the current line starts, and tells whether that line is a heading.
fn read_block(lines: &mut Lines<impl Read>) -> Result<(Entries, bool)> {
    let (first_line, heading) = (lines.number(), heading(lines)?);
    let n = heading.unwrap_or_else(|| digits(lines.text()).count());
    let mut entries = Entries::new(n);
    for row in 0..n as u32 {
        if (row > 0 || heading.is_some()) && !lines.advance_to_content()? {
            refuse!(at first_line, "the matrix ends after {row} of its {n} rows")
        }
        let line = lines.text();
        if !is_row(line) || digits(line).count() != n {
            refuse!("{} is not a row of {n} entries, each 0 or 1", show(line))
        }
        for (column, _) in (0..).zip(digits(line)).filter(|(_, digit)| **digit == b'1') {
            entries.add([row, column], Number::ONE, lines.number())?;
        }
    }
    Ok((entries, heading.is_some()))
}

/// The number of rows, if the current line gives it and is not itself the first of them.
fn heading(lines: &mut Lines<impl Read>) -> Result<Option<usize>> {
    let line = lines.text();
    let count = |word| natural(Some(word), "the number of rows").and_then(vertex_count);
    if let Some(order) = order_in_title(line) {
        return count(order).map(Some);
    }
    match count(line) {
        _ if line == b"0" => refuse!("'0' could be a graph of no vertices or of one"),
        // "10" is a count above a row of ten digits, and a row above a row of two.
        Ok(n) if is_row(line) && line != b"1" => lines.look_ahead(|lines| {
            let width = digits(lines.text()).count();
            let fits = lines.advance_to_content()? && digits(lines.text()).count() == n;
            Ok((fits && n != width).then_some(n))
        }),
        count => Ok(count.ok()),
    }
}

pub fn next_graph(lines: &mut Lines<impl Read>, options: &Options) -> Result<Option<Pending>> {
    if !lines.advance_to_content()? {
        return Ok(None);
    }
    let ((entries, _), options) = (read_block(lines)?, options.clone());
    let size = entries.n + entries.list.len();
    let finish = move || entries.finish(&options, |v| v.to_string());
    Ok(Some(Pending::new(size, finish).at(lines.number())))
}

/// Whether the file opens with such a matrix that a heading, rows without blanks or a blank line
/// before a further matrix mark as one.
pub fn is_series(lines: &mut Lines<impl Read>) -> Result<bool> {
    let verdict = lines.probe(|lines| {
        lines.advance_to_content()?;
        let (Entries { n, .. }, has_heading) = read_block(lines)?;
        let (last_line, is_compact) = (lines.number(), n > 1 && lines.text().len() == n);
        let (is_followed, next) = (lines.advance_to_content()?, lines.text());
        if has_heading {
            return Ok(n > 0 && (!is_followed || order_in_title(next).is_some() || is_digits(next)));
        }
        let is_apart = is_followed && lines.number() > last_line + 1 && is_row(next);
        Ok(is_compact || (is_apart && n >= FEWEST_UNTITLED_ROWS))
    })?;
    Ok(verdict == Some(true))
}
