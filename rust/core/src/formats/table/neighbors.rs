//! Adjacency lists: each row has a vertex, perhaps with a colon, and then its neighbours.

use std::borrow::Cow;

use super::names::Names;
use super::preamble::Preamble;
use super::rows::{Row, Rows};
use crate::formats::error::{FormatError, Result, refuse, show};
use crate::formats::listing::Listing;
use crate::formats::options::{Delimiter, Options};
use crate::formats::record::Record;

pub fn read(
    rows: &Rows,
    delimiter: Option<Delimiter>,
    preamble: &Preamble,
    options: &Options,
) -> Result<Record> {
    let mut rows = rows.delimited_by(delimiter.unwrap_or_else(|| find_delimiter(rows)));
    let mut names = Names::new(false, preamble.rest.len());
    let mut listing = Listing::new(0, options.directed.unwrap_or(preamble.directed));
    let (mut row, mut row_count) = (Row::default(), 0);
    if options.header == Some(true) {
        rows.read(&mut row)?;
    }
    while rows.read(&mut row)? {
        add_row(&mut row, &mut names, &mut listing).map_err(|e| e.at(row.line))?;
        row_count += 1;
    }
    if preamble.is_from_networkx && row_count != names.len() {
        let message = format!(
            "networkx writes a row for each node, but {row_count} rows have {} names; the file is \
             cut short, or names hold the delimiter",
            names.len()
        );
        return Err(FormatError::new(message).at(row.line));
    }
    let mut notes = names.notes()?;
    let names = names.finish(listing.graph.edges.as_flattened_mut().iter_mut())?;
    listing.graph.n = names.len();
    // networkx lists a neighbour twice only for a parallel edge.
    let has_parallel_edges =
        preamble.is_from_networkx && listing.graph.first_exact_repeat()?.is_some();
    let multigraph = options.multigraph.or(has_parallel_edges.then_some(true));
    let mut record = listing.finish(multigraph, |v| names[v as usize].to_string())?;
    record.notes.append(&mut notes);
    Ok(record.named(names))
}

/// Many rows have one cell only, so a single row with a delimiter settles it.
fn find_delimiter(rows: &Rows) -> Delimiter {
    let splits =
        |delimiter: &Delimiter| rows.delimited_by(*delimiter).any(|row| row.cells.len() > 1);
    b"\t;,|".map(Delimiter::Byte).into_iter().find(splits).unwrap_or(Delimiter::Blanks)
}

fn add_row<'a>(row: &mut Row<'a>, names: &mut Names<'a>, listing: &mut Listing) -> Result<()> {
    split_at_colon(row);
    let mut vertex = None;
    for cell in row.cells.iter().filter(|cell| !cell.is_empty()) {
        let is_cut_up =
            matches!(cell.text[0], b'(' | b'[') && !cell.text.iter().any(|b| b")]".contains(b));
        if !cell.quoted && (is_cut_up || cell.text[0] == b'{') {
            refuse!("{} has attributes or tuples, not only names", show(row.raw))
        }
        let named = names.vertex(cell, row.line)?;
        match vertex {
            Some(vertex) => listing.add_edge([vertex, named], &[], row.line)?,
            None => vertex = Some(named),
        }
    }
    Ok(())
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
