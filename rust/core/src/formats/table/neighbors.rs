//! Adjacency lists: each row has a vertex, perhaps with a colon, and then its neighbours.

use std::borrow::Cow;

use super::assumptions::Assumptions;
use super::dialect::spell;
use super::edges::Edges;
use super::preamble::Preamble;
use super::rows::{Cell, Row, Rows};
use super::skipped::{Skipped, Table};
use crate::formats::error::{FormatError, Result, show, try_push};
use crate::formats::lines::{line_length, trim};
use crate::formats::options::{Delimiter, Options};
use crate::formats::record::Record;

/// The graphs of the text. A further one starts where a blank line is followed by a second row for
/// the first vertex.
pub fn read(
    rows: &Rows,
    delimiter: Option<Delimiter>,
    preamble: &Preamble,
    options: &Options,
    mut assumptions: Assumptions,
) -> Result<Vec<Record>> {
    let mut rows = rows.delimited_by(delimiter.unwrap_or_else(|| find_delimiter(rows)));
    if options.header == Some(true) {
        rows.read(&mut Row::default())?;
    }
    let mut records = Vec::new();
    while records.is_empty() || !rows.sample(1).is_empty() {
        let size = preamble.rest.len() / (records.len() + 1);
        let mut doubts = Assumptions::default();
        try_push(&mut records, read_graph(&mut rows, size, preamble, options, &mut doubts)?)?;
        assumptions.extend_once(doubts);
    }
    let reading =
        format!("a vertex and its neighbours in each row; delimiter {}", spell(rows.delimiter));
    records[0].notes.extend(assumptions.into_note(reading));
    Ok(records)
}

fn read_graph(
    rows: &mut Rows,
    size: usize,
    preamble: &Preamble,
    options: &Options,
    assumptions: &mut Assumptions,
) -> Result<Record> {
    let mut edges = Edges::new(preamble, size, options);
    let mut skipped = Skipped::new(options.comments.is_some() || preamble.is_from_networkx);
    let (mut row, mut first_row) = (Row::default(), None);
    let (mut has_row, mut row_count, mut second_row) = (Vec::new(), 0, None);
    while let place = rows.place()
        && skipped.read(rows, &mut row)?
    {
        split_at_colon(&mut row);
        let first: &mut Row = first_row.get_or_insert_with(|| row.clone());
        if row_count > 0 && opens_with_blank_line(place.0) && row.text(0) == first.text(0) {
            rows.return_to(place);
            break;
        }
        if row.cells.iter().any(is_more_than_a_name) {
            let message = format!("{} has attributes or tuples, not only names", show(row.raw));
            return Err(FormatError::new(message).at(row.line));
        }
        let vertex = edges.add_neighbors(&row).map_err(|e| e.at(row.line))?;
        while has_row.len() < edges.names[0].len() {
            try_push(&mut has_row, false)?;
        }
        if vertex.is_some_and(|vertex| std::mem::replace(&mut has_row[vertex as usize], true)) {
            second_row.get_or_insert((row.line, row.raw));
        }
        row_count += 1;
    }
    if preamble.is_from_networkx && row_count != has_row.len() {
        let message = format!(
            "networkx writes a row for each node, but {row_count} rows have {} names; the file is \
             cut short, or names hold the delimiter",
            has_row.len()
        );
        return Err(FormatError::new(message).at(row.line));
    }
    if let Some((line, raw)) = second_row {
        let fact =
            format!("{} is a second row for its vertex, and could be another graph's", show(raw));
        assumptions.add(line, fact, "");
    }
    let table = Table {
        delimiter: rows.delimiter,
        width: usize::MAX,
        ends: [0, 1],
        header: None,
        first_row: first_row.as_ref(),
        names: &edges.names,
    };
    skipped.account(&table, assumptions);
    edges.finish(preamble, options, assumptions)
}

fn opens_with_blank_line(text: &[u8]) -> bool {
    line_length(text).is_some_and(|length| trim(&text[..length]).is_empty())
}

/// Many rows have one cell only, so a single row with a delimiter settles it.
fn find_delimiter(rows: &Rows) -> Delimiter {
    let splits =
        |delimiter: &Delimiter| rows.delimited_by(*delimiter).any(|row| row.cells.len() > 1);
    b"\t;,|".map(Delimiter::Byte).into_iter().find(splits).unwrap_or(Delimiter::Blanks)
}

fn is_more_than_a_name(cell: &Cell) -> bool {
    match &cell.text[..] {
        _ if cell.quoted => false,
        [b'(' | b'[', rest @ ..] => !rest.iter().any(|byte| b")]".contains(byte)),
        text => text.starts_with(b"{"),
    }
}

/// Drops the colon from `a: b` and `a : b`, whichever cells the delimiter has made of them.
fn split_at_colon(row: &mut Row) {
    if row.text(1) == b":" {
        row.cells.remove(1);
        return;
    }
    let Cow::Borrowed(text) = row.cells[0].text else { return };
    let is_colon = |&at: &usize| text[at] == b':' && text.get(at + 1).is_none_or(|&b| b == b' ');
    if let Some(colon) = (0..text.len()).find(is_colon) {
        let mut neighbor = row.cells[0].clone();
        row.cells[0].text = text[..colon].trim_ascii().into();
        neighbor.text = text[colon + 1..].trim_ascii().into();
        row.cells.insert(1, neighbor);
    }
}
