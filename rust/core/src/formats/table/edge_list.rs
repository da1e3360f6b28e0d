//! Edge lists: a table with a row for each edge, of one graph or of many.

use std::borrow::Cow;
use std::collections::HashMap;

use super::assumptions::Assumptions;
use super::columns::Columns;
use super::dialect::{SAMPLE_ROWS, spell};
use super::edges::Edges;
use super::preamble::Preamble;
use super::rows::{Place, Row, Rows};
use super::skipped::{Skipped, Table};
use super::vocabulary::names_attribute;
use super::widths::Widths;
use super::{header, odd_names, rivals};
use crate::formats::error::{FormatError, Result, show, try_push};
use crate::formats::options::{Column, Options};
use crate::formats::record::Record;

/// About the bytes of a row, for sizing the tables of a graph's names.
const BYTES_PER_ROW: usize = 16;

/// With `is_open`, nothing has said yet that the rows are edges. With `by`, that column names the
/// graph of each row.
pub fn read(
    mut rows: Rows,
    preamble: &Preamble,
    is_open: bool,
    options: &Options,
    by: Option<&Column>,
    mut assumptions: Assumptions,
) -> Result<Vec<Record>> {
    let top = match options.header {
        None if preamble.is_exact => Ok((0, None)),
        _ => header::find(&rows, options, by),
    };
    let mut skipped = Skipped::new(options.comments.is_some() || preamble.is_exact);
    let mut row = Row::default();
    let (rows_above, has_header) = top.as_ref().map_or((0, false), |top| (top.0, top.1.is_some()));
    for _ in 0..rows_above {
        if skipped.read(&mut rows, &mut row)? {
            skipped.titles.push((row.line, row.raw));
        }
    }
    skipped.titles.pop_if(|_| has_header);
    // If the rows are not edges at all, that says more than a doubt about the first of them.
    if !has_header && !preamble.announces_edges() && options.header.is_none() {
        rivals::check_sizes(&rows, is_open, &mut assumptions)?;
    }
    if !has_header && is_open {
        rivals::check(&rows, &mut assumptions)?;
    }
    let columns = Columns::choose(top?.1, &rows, options, by, &mut assumptions)?;
    let sample = rows.sample(SAMPLE_ROWS);
    let widths = Widths::default();
    let mut list =
        EdgeList { rows, preamble, options, columns, sample, skipped, widths, assumptions };
    let mut records = match list.columns.by {
        None => vec![list.read_one()?],
        Some(by) => list.read_many(by)?,
    };
    let reading = format!(
        "edges; delimiter {}; {}",
        spell(list.rows.delimiter),
        list.columns.describe(list.widths.widest())
    );
    if let Some(first) = records.first_mut() {
        first.notes.extend(list.assumptions.into_note(reading));
    }
    Ok(records)
}

struct EdgeList<'a, 'o> {
    rows: Rows<'a>,
    preamble: &'o Preamble<'o>,
    options: &'o Options,
    columns: Columns<'a>,
    /// The first edges.
    sample: Vec<Row<'a>>,
    skipped: Skipped<'a>,
    widths: Widths<'a>,
    assumptions: Assumptions,
}

impl<'a> EdgeList<'a, '_> {
    fn read_one(&mut self) -> Result<Record> {
        let (preamble, options) = (self.preamble, self.options);
        let mut edges = Edges::new(preamble, preamble.rest.len(), options);
        let mut row = Row::default();
        while self.skipped.read(&mut self.rows, &mut row)? {
            self.widths.add(&row);
            edges.add_row(&row, &self.columns, options).map_err(|e| e.at(row.line))?;
            // Further rows of this width tell `widths` nothing new.
            if self.columns.are_in_plain_order() && row.cells.len() == row.written_cells {
                let is_colored = !self.columns.colors.is_empty();
                edges.add_plain_rows(&mut self.rows, row.cells.len(), is_colored)?;
            }
        }
        self.account_for_lines(&edges)?;
        self.finish(edges)
    }

    /// The graphs come in the order of their first rows.
    fn read_many(&mut self, by: usize) -> Result<Vec<Record>> {
        let mut graph_of_key: HashMap<Cow<[u8]>, usize> = HashMap::new();
        let mut places: Vec<(usize, Place)> = Vec::new();
        let mut row = Row::default();
        while let place = self.rows.place()
            && self.skipped.read(&mut self.rows, &mut row)?
        {
            self.widths.add(&row);
            let Some(key) = row.cells.get(by).filter(|cell| !cell.is_empty()) else {
                let message = format!("{} does not name its graph", show(row.raw));
                return Err(FormatError::new(message).at(row.line));
            };
            let fresh = graph_of_key.len();
            graph_of_key.try_reserve(1)?;
            try_push(&mut places, (*graph_of_key.entry(key.text.clone()).or_insert(fresh), place))?;
        }
        places.sort_unstable_by_key(|&(graph, (_, line))| (graph, line));
        let mut records = Vec::new();
        for places in places.chunk_by(|a, b| a.0 == b.0) {
            let mut edges = Edges::new(self.preamble, places.len() * BYTES_PER_ROW, self.options);
            for &(_, place) in places {
                self.rows.return_to(place);
                self.rows.read(&mut row)?;
                edges.add_row(&row, &self.columns, self.options).map_err(|e| e.at(row.line))?;
            }
            if records.is_empty() {
                self.account_for_lines(&edges)?;
            }
            try_push(&mut records, self.finish(edges)?)?;
        }
        Ok(records)
    }

    fn account_for_lines(&mut self, edges: &Edges<'a>) -> Result<()> {
        if self.preamble.is_exact {
            return Ok(());
        }
        let (columns, options) = (&self.columns, self.options);
        let (header, first_row) = (columns.header.as_ref(), self.sample.first());
        let table = Table {
            delimiter: self.rows.delimiter,
            width: self.widths.widest().max(header.map_or(2, |row| row.cells.len())),
            ends: columns.ends,
            header,
            first_row,
            names: &edges.names,
        };
        self.skipped.refuse_hashtags(&table)?;
        let has_titles =
            |row: &&Row| row.texts().iter().any(|t| !t.is_empty() && names_attribute(t));
        let titled =
            first_row.filter(|_| options.header.is_none() && header.is_none()).filter(has_titles);
        let assumptions = &mut self.assumptions;
        if let Some(row) = titled {
            let fact = format!("{} was read as an edge, but could be a header", show(row.raw));
            assumptions.add(row.line, fact, "header=True or header=False");
        }
        self.skipped.account(&table, assumptions);
        odd_names::account_for_pairs(&self.sample, columns, assumptions);
        self.widths.account(columns, options, assumptions)
    }

    fn finish(&mut self, edges: Edges) -> Result<Record> {
        let (preamble, options) = (self.preamble, self.options);
        let mut doubts = Assumptions::default();
        let guessed =
            options.delimiter.or(preamble.delimiter).is_none().then_some(self.rows.delimiter);
        for names in edges.names.iter().filter(|_| !preamble.is_exact) {
            odd_names::account(names, guessed, &self.columns, &mut doubts);
        }
        let record = edges.finish(preamble, options, &mut doubts)?;
        self.assumptions.extend_once(doubts);
        Ok(record)
    }
}
