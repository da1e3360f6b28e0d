//! Adjacency matrices of 0 and 1, one after the other, as nauty's `listg -a` and `-A` print them.
//!
//! A row is its digits, with or without blanks. Above a matrix may stand its number of rows, or a
//! title such as `Graph 1, order 5.`

use std::io::Read;

use super::entries::{Entries, Number};
use super::error::{Cause, FormatError, Result, refuse, show};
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

struct Block {
    entries: Entries,
    has_heading: bool,
    is_compact: bool,
}

fn read_block(lines: &mut Lines<impl Read>) -> Result<Option<Block>> {
    if !lines.advance_to_content()? {
        return Ok(None);
    }
    let first_line = lines.number();
    let heading = heading(lines)?;
    let n = heading.unwrap_or_else(|| digits(lines.text()).count());
    let mut block =
        Block { entries: Entries::new(n), has_heading: heading.is_some(), is_compact: false };
    for row in 0..n as u32 {
        if (row > 0 || block.has_heading) && !lines.advance_to_content()? {
            let message = format!("the matrix ends after {row} of its {n} rows");
            return Err(FormatError::new(message).at(first_line));
        }
        let (line, number) = (lines.text(), lines.number());
        add_row(&mut block.entries, row, line, number).map_err(|e| e.at(number))?;
        block.is_compact = n > 1 && line.len() == n;
    }
    Ok(Some(block))
}

/// The number of rows, if the current line gives it and is not itself the first of them.
fn heading(lines: &mut Lines<impl Read>) -> Result<Option<usize>> {
    let (line, number) = (lines.text(), lines.number());
    let count = |word| natural(Some(word), "the number of rows").and_then(vertex_count);
    if let Some(order) = order_in_title(line) {
        return count(order).map(Some).map_err(|e| e.at(number));
    }
    let (Ok(n), is_row) = (count(line), is_row(line)) else {
        return Ok(None);
    };
    if line == b"0" {
        return Err(FormatError::new("'0' could be a graph of no vertices or of one").at(number));
    }
    // "10" is a count above a row of ten digits, and a row above a row of two.
    let next_width = lines.peek_content(|next| digits(next).count())?;
    Ok((!is_row || (next_width == Some(n) && n != lines.text().len()) || lines.text() == b"1")
        .then_some(n))
}

fn add_row(entries: &mut Entries, row: u32, line: &[u8], number: u64) -> Result<()> {
    let n = entries.n;
    if !is_row(line) || digits(line).count() != n {
        refuse!("{} is not a row of {n} entries, each 0 or 1", show(line))
    }
    for (column, _) in (0..).zip(digits(line)).filter(|(_, digit)| **digit == b'1') {
        entries.add([row, column], Number::ONE, number)?;
    }
    Ok(())
}

pub fn next_graph(lines: &mut Lines<impl Read>, options: &Options) -> Result<Option<Pending>> {
    let Some(Block { entries, .. }) = read_block(lines)? else {
        return Ok(None);
    };
    let (options, line) = (options.clone(), lines.number());
    Ok(Some(Pending::new(entries.n + entries.list.len(), move || {
        entries.finish(&options, |v| v.to_string()).map_err(|e| e.at(line))
    })))
}

/// Whether the file opens with such a matrix that a heading, rows without blanks or a blank line
/// before a further matrix mark as one.
pub fn is_series(lines: &mut Lines<impl Read>) -> Result<bool> {
    let block = match read_block(lines) {
        Ok(Some(block)) => block,
        Err(error) if matches!(error.cause, Cause::Io(_)) => return Err(error),
        _ => return Ok(false),
    };
    let last_line = lines.number();
    let is_followed = lines.advance_to_content()?;
    if block.has_heading {
        let next = lines.text();
        let is_title = order_in_title(next).is_some();
        return Ok(block.entries.n > 0 && (!is_followed || is_title || is_digits(next)));
    }
    let is_apart = is_followed && lines.number() > last_line + 1 && is_row(lines.text());
    Ok(block.is_compact || (is_apart && block.entries.n >= FEWEST_UNTITLED_ROWS))
}
