//! An adjacency matrix as a table, with or without labels above it and to its left.

use std::collections::HashMap;

use super::header::MOST_ROWS_ABOVE;
use super::numbers::plain_number;
use super::rows::{Row, Rows};
use super::vocabulary::usual_ends;
use crate::formats::entries::{Entries, Number};
use crate::formats::error::{FormatError, Result, refuse, show, try_push};
use crate::formats::options::{Decimal, Options};
use crate::formats::record::{Name, Note, Record};
use crate::formats::token::{integer, is_digits, is_number, utf8, vertex_count};

/// A row with more cells is not an edge.
const WIDEST_EDGE: usize = 3;
const NOT_SQUARE: &str = "an adjacency matrix must have as many rows as columns";
const TWO_READINGS: &str =
    "this could be an adjacency matrix or an edge list; pass format='matrix' or format='edgelist'";

pub enum Finding {
    Matrix(Box<Record>),
    /// The table is not a matrix, though the note may say that it could be.
    Edges(Option<Note>),
}

/// Reads a table that is known to be a matrix.
pub fn read(rows: &Rows, options: &Options) -> Result<Record> {
    match Block::find(rows, options)? {
        Ok(block) if !block.may_lack_a_row() => block.finish(options),
        Err(Some(fault)) => Err(fault),
        _ => refuse!("{NOT_SQUARE}"),
    }
}

/// Reads a table as a matrix if it cannot be edges, and refuses it if it could be both.
pub fn recognize(rows: &Rows, options: &Options) -> Result<Finding> {
    let block = match Block::find(rows, options)? {
        Ok(block) => block,
        Err(fault) => {
            return match labelled_corner(rows) {
                Some(line) => Err(fault.unwrap_or_else(|| FormatError::new(NOT_SQUARE)).at(line)),
                None => Ok(Finding::Edges(None)),
            };
        }
    };
    let (n, line, labels) = (block.entries.n, block.first_line, block.label_match());
    let traits = Traits::of(&block.entries);
    let is_wide = n + usize::from(!block.row_labels.is_empty()) > WIDEST_EDGE;
    // With row numbers in front, the edges are in the next columns.
    let is_wide = if labels == LabelMatch::OneSided { is_wide } else { n > WIDEST_EDGE };
    let is_likely = traits.suggest_matrix(n) || block.is_spelled_as_matrix;
    let is_matrix = match labels {
        _ if n == 1 && block.has_corner_text => false,
        LabelMatch::Names => true,
        _ if block.has_usual_header => return Ok(Finding::Edges(None)),
        LabelMatch::Numbers => is_wide || (traits.is_symmetric && traits.has_zero_diagonal),
        LabelMatch::Different => traits.suggest_matrix(n),
        _ => is_wide && traits.suggest_matrix(n),
    };
    let is_bare_pair = n == 2 && block.row_labels.is_empty() && !block.is_spelled_as_matrix;
    let are_labels_same = matches!(labels, LabelMatch::Numbers | LabelMatch::Names);
    if is_matrix {
        Ok(Finding::Matrix(Box::new(block.finish(options)?)))
    } else if is_wide || (is_bare_pair && traits.is_binary && traits.joins_first_two) {
        // `0 1` above `1 0` is one edge either way.
        Ok(Finding::Edges(None))
    } else if is_likely || (are_labels_same && options.header.is_none()) {
        Err(FormatError::new(TWO_READINGS).at(line))
    } else {
        // Two edges, one of them a loop, which `write` has always put down like this.
        let is_possible = is_bare_pair
            && block.column_labels.is_empty()
            && traits.has_loop_as_edge
            && traits.has_inner_zero;
        let message = TWO_READINGS.into();
        Ok(Finding::Edges(is_possible.then_some(Note { line, message })))
    }
}

/// The first line, if the table opens as only a matrix does: with an empty corner, and then the same
/// name above the first column and left of the first row.
fn labelled_corner(rows: &Rows) -> Option<u64> {
    let [header, first] = &rows.sample(2)[..] else { return None };
    let is_shared = header.text(1) == first.text(0) && !is_number(first.text(0));
    (header.text(0).is_empty() && !first.text(0).is_empty() && is_shared).then_some(header.line)
}

/// What adjacency matrices have and the rows of an edge list seldom do.
struct Traits {
    is_binary: bool,
    is_symmetric: bool,
    has_zero_diagonal: bool,
    /// A zero anywhere but in the first cell, where an edge list has its first vertex.
    has_inner_zero: bool,
    /// In the first two columns, where an edge list has names.
    has_fraction: bool,
    has_loop_as_edge: bool,
    joins_first_two: bool,
}

impl Traits {
    fn of(entries: &Entries) -> Self {
        let (n, list) = (entries.n, &entries.list);
        let get = |place| match list.binary_search_by_key(&place, |entry| entry.place) {
            Ok(index) => list[index].value,
            Err(_) => Number::ZERO,
        };
        let is_fraction = |value| !matches!(value, Number::Integer(_));
        Self {
            is_binary: list.iter().all(|entry| entry.value.is_zero_or_one()),
            is_symmetric: list.iter().all(|e| get([e.place[1], e.place[0]]) == e.value),
            has_zero_diagonal: list.iter().all(|entry| entry.place[0] != entry.place[1]),
            has_inner_zero: list.len() + usize::from(get([0, 0]) == Number::ZERO)
                < n.saturating_mul(n),
            has_fraction: list.iter().any(|entry| entry.place[1] < 2 && is_fraction(entry.value)),
            has_loop_as_edge: (0..n as u32).any(|row| get([row, 0]) == get([row, 1])),
            joins_first_two: get([0, 1]) == Number::ONE && get([1, 0]) == Number::ONE,
        }
    }

    fn suggest_matrix(&self, n: usize) -> bool {
        let has_weights = self.has_fraction && self.has_inner_zero;
        match n {
            0 | 1 => false,
            2 => self.has_zero_diagonal && (self.is_binary || self.is_symmetric || has_weights),
            _ => {
                let is_poor_as_edges = self.has_inner_zero || self.has_loop_as_edge;
                self.is_binary
                    || self.has_zero_diagonal
                    || has_weights
                    || (self.is_symmetric && is_poor_as_edges)
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum LabelMatch {
    /// The rows or the columns have no labels.
    OneSided,
    /// Rows and columns have the same labels, in any order: some of them text, or all integers.
    Names,
    Numbers,
    /// The rows are only counted, as R and pandas do where they have no names.
    Counted,
    Different,
}

/// A square of numbers.
struct Block {
    entries: Entries,
    first_line: u64,
    /// Each is empty or has a label for every vertex.
    row_labels: Vec<Name>,
    column_labels: Vec<Name>,
    has_usual_header: bool,
    has_corner_text: bool,
    /// The entries are spelled as no name is: see [`Layout::is_spelled_as_matrix`].
    is_spelled_as_matrix: bool,
}

/// Where the numbers lie among the rows.
struct Layout<'r, 'a> {
    rows_above: usize,
    n: usize,
    header: Option<&'r Row<'a>>,
    has_row_labels: bool,
    first: &'r Row<'a>,
}

impl Layout<'_, '_> {
    /// Whether the entries have exponents, as `numpy.savetxt` writes them, or decimals where the
    /// labels of pandas have none.
    fn is_spelled_as_matrix(&self) -> bool {
        let entries = &self.first.cells[usize::from(self.has_row_labels)..];
        let all_hold = |part: &[u8]| {
            entries.iter().all(|cell| memchr::memmem::find(&cell.text, part).is_some())
        };
        match self.header {
            _ if self.n == 1 => self.has_row_labels && self.first.text(1) == b"0.0",
            Some(header) if !self.has_row_labels => is_digits(header.text(0)) && all_hold(b"."),
            None if self.has_row_labels => !self.first.text(0).contains(&b'.') && all_hold(b"."),
            _ => !self.has_row_labels && all_hold(b"e+"),
        }
    }
}

impl Block {
    /// The inner error is what spoiled a layout of the right size, if there was one.
    fn find(
        rows: &Rows,
        options: &Options,
    ) -> Result<std::result::Result<Self, Option<FormatError>>> {
        let top = rows.sample(MOST_ROWS_ABOVE);
        let most_rows =
            top.iter().map(|row| row.written_cells).max().unwrap_or(0) + MOST_ROWS_ABOVE;
        let mut count = 0;
        let is_too_long = rows.any(|_| {
            count += 1;
            count > most_rows
        });
        if is_too_long {
            return Ok(Err(None));
        }
        let mut fault = None;
        for layout in layouts(&top, count, options.header) {
            match Self::read(rows, &layout, options) {
                Ok(block) => return Ok(Ok(block)),
                Err(error) if error.is_about_content() => fault = Some(error),
                Err(error) => return Err(error),
            }
        }
        Ok(Err(fault))
    }

    fn read(rows: &Rows, layout: &Layout, options: &Options) -> Result<Self> {
        let (mut rows, mut row) = (rows.clone(), Row::default());
        let mut block = Self {
            entries: Entries::new(vertex_count(layout.n as u64)?),
            first_line: 0,
            row_labels: Vec::new(),
            column_labels: Vec::new(),
            has_usual_header: layout.header.is_some_and(|row| usual_ends(&row.texts()).is_some()),
            has_corner_text: layout
                .header
                .is_some_and(|h| h.cells.len() > layout.n && !h.text(0).is_empty()),
            is_spelled_as_matrix: layout.is_spelled_as_matrix(),
        };
        if let Some(header) = layout.header {
            for cell in &header.cells[header.cells.len() - layout.n..] {
                try_push(&mut block.column_labels, label(&cell.text)?)?;
            }
            positions(&block.column_labels).map_err(|e| e.at(header.line))?;
            block.first_line = header.line;
        }
        for _ in 0..layout.rows_above {
            rows.read(&mut row)?;
        }
        let mut index = 0;
        while rows.read(&mut row)? {
            if block.first_line == 0 {
                block.first_line = row.line;
            }
            block.add_row(index, &row, layout, options).map_err(|e| e.at(row.line))?;
            index += 1;
        }
        positions(&block.row_labels).map_err(|e| e.at(block.first_line))?;
        Ok(block)
    }

    fn add_row(&mut self, index: u32, row: &Row, layout: &Layout, options: &Options) -> Result<()> {
        let cells = &row.cells[usize::from(layout.has_row_labels)..];
        // Between labels, a spreadsheet leaves the zeros out.
        let may_be_blank = layout.has_row_labels && layout.header.is_some();
        if cells.len() > layout.n
            || row.written_cells < layout.n + usize::from(layout.has_row_labels)
        {
            refuse!("{} is not a row of {} entries", show(row.raw), layout.n)
        }
        if layout.has_row_labels {
            try_push(&mut self.row_labels, label(row.text(0))?)?;
        }
        for column in 0..layout.n {
            let text = cells.get(column).map_or(&[][..], |cell| &cell.text);
            if !(may_be_blank && text.is_empty()) {
                self.entries.add(
                    [index, column as u32],
                    entry(text, options.decimal)?,
                    row.line,
                )?;
            }
        }
        Ok(())
    }

    /// Whether the labels could be the first column of a larger matrix of 0 and 1.
    fn may_lack_a_row(&self) -> bool {
        let is_entry = |name: &Name| matches!(name, Name::Integer(0 | 1));
        self.column_labels.is_empty()
            && !self.row_labels.is_empty()
            && self.row_labels.iter().all(is_entry)
    }

    fn label_match(&self) -> LabelMatch {
        let (rows, columns) = (&self.row_labels, &self.column_labels);
        let counts_from =
            |first| rows.iter().zip(first..).all(|(name, at)| *name == Name::Integer(at));
        if rows.is_empty() || columns.is_empty() {
            LabelMatch::OneSided
        } else if self.row_of_column().is_ok() {
            let is_text = |name: &Name| matches!(name, Name::Text(_));
            if rows.iter().any(is_text) { LabelMatch::Names } else { LabelMatch::Numbers }
        } else if counts_from(0) || counts_from(1) {
            LabelMatch::Counted
        } else {
            LabelMatch::Different
        }
    }

    fn row_of_column(&self) -> Result<Vec<u32>> {
        let rows = positions(&self.row_labels)?;
        let mut found = Vec::new();
        for name in &self.column_labels {
            let Some(&row) = rows.get(name) else {
                refuse!(
                    "the rows and columns of an adjacency matrix name the same nodes, but column \
                     {name} has no row; Graph.from_biadjacency takes a matrix with two sides"
                )
            };
            try_push(&mut found, row)?;
        }
        Ok(found)
    }

    fn finish(mut self, options: &Options) -> Result<Record> {
        let line = self.first_line;
        let names = match self.label_match() {
            LabelMatch::OneSided if self.column_labels.is_empty() => self.row_labels,
            LabelMatch::OneSided | LabelMatch::Counted => self.column_labels,
            _ => {
                let row_of_column = self.row_of_column().map_err(|e| e.at(line))?;
                for entry in &mut self.entries.list {
                    entry.place[1] = row_of_column[entry.place[1] as usize];
                }
                self.row_labels
            }
        };
        let name = |v: u32| names.get(v as usize).map_or(v.to_string(), Name::to_string);
        let record = self.entries.finish(options, name).map_err(|e| e.at(line))?;
        Ok(record.named(names))
    }
}

/// The ways in which a table of `count` rows, which opens with `top`, has the size of a matrix.
fn layouts<'r, 'a>(
    top: &'r [Row<'a>],
    count: usize,
    has_header: Option<bool>,
) -> Vec<Layout<'r, 'a>> {
    let mut layouts = Vec::new();
    for (rows_above, first) in top.iter().enumerate() {
        let n = count - rows_above;
        let is_title = |row: &Row| {
            let is_text = !row.cells.iter().any(|cell| is_number(&cell.text));
            row.filled_cells() < 2 || (is_text && row.cells.len() != first.cells.len())
        };
        let titles = top[..rows_above].iter().take_while(|row| is_title(row)).count();
        for has_row_labels in [true, false] {
            let width = n + usize::from(has_row_labels);
            if !(first.cells.len()..=first.written_cells).contains(&width) {
                continue;
            }
            let heads_columns = |row: &&Row| {
                let has_corner =
                    has_row_labels && row.cells.len() == width && !is_number(row.text(0));
                // pandas numbers the columns from 0. Any two other numbers above a pair are an edge.
                let is_edge = width == 2
                    && is_number(row.text(0))
                    && [row.text(0), row.text(1)] != [b"0", b"1"]
                    && !first.text(0).contains(&b'.');
                has_corner || (row.cells.len() == n && !is_edge && n > 1)
            };
            let above = top[..rows_above].last().filter(|_| titles + 1 >= rows_above);
            if let Some(header) = above.filter(heads_columns).filter(|_| has_header != Some(false))
            {
                layouts.push(Layout { rows_above, n, header: Some(header), has_row_labels, first });
            } else if titles == rows_above && has_header != Some(true) {
                layouts.push(Layout { rows_above, n, header: None, has_row_labels, first });
            }
        }
    }
    layouts
}

fn label(text: &[u8]) -> Result<Name> {
    match integer(text) {
        Some(value) => Ok(Name::Integer(value)),
        None if text.is_empty() => refuse!("a label of the matrix is empty"),
        None => Ok(Name::Text(utf8(text)?.to_owned())),
    }
}

fn positions(labels: &[Name]) -> Result<HashMap<&Name, u32>> {
    let mut positions = HashMap::new();
    positions.try_reserve(labels.len())?;
    for (name, position) in labels.iter().zip(0..) {
        if positions.insert(name, position).is_some() {
            refuse!("the label {name} is used twice")
        }
    }
    Ok(positions)
}

fn entry(text: &[u8], decimal: Option<Decimal>) -> Result<Number> {
    if text.eq_ignore_ascii_case(b"true") || text.eq_ignore_ascii_case(b"false") {
        return Ok(Number::Integer(text.eq_ignore_ascii_case(b"true").into()));
    } else if decimal != Some(Decimal::Comma) {
        return Number::expect(Some(text));
    }
    let respelled = plain_number(utf8(text)?, ',', '.');
    Number::expect(Some(respelled.as_ref().map_or(text, String::as_bytes)))
}
