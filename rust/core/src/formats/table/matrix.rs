//! Finding a square of numbers in a text, with or without labels above it and to its left.

use std::collections::HashSet;

use super::assumptions::Assumptions;
use super::header::MAX_ROWS_ABOVE;
use super::numbers::plain_number;
use super::rows::{Row, Rows};
use super::square::{Labels, Square, SquareReading};
use super::vocabulary::usual_ends;
use crate::formats::entries::{Entries, Number};
use crate::formats::error::{FormatError, Result, refuse, show, try_push};
use crate::formats::options::{Decimal, Options};
use crate::formats::record::{Name, Note, Record};
use crate::formats::token::{integer, is_digits, is_number, utf8, vertex_count};

const NOT_SQUARE: &str = "an adjacency matrix must have as many rows as columns";
const TWO_READINGS: &str = "this could be an adjacency matrix or an edge list";
const ADVICE: &str = "format='matrix' or format='edgelist'";

/// Reads a table that is known to be a matrix.
pub fn read(rows: &Rows, options: &Options) -> Result<Record> {
    match Block::find(rows, options)? {
        Ok(block) if !block.may_lack_a_row() => {
            let reading = block.square.as_matrix().map_err(|e| e.at(block.first_line))?;
            block.finish(reading, options)
        }
        Err(Some(fault)) => Err(fault),
        _ => refuse!("{NOT_SQUARE}"),
    }
}

/// Reads a table as a matrix if it cannot be edges, and refuses it if it could be both.
pub fn recognize(
    rows: &Rows,
    options: &Options,
    assumptions: &mut Assumptions,
) -> Result<Option<Record>> {
    let block = match Block::find(rows, options)? {
        Ok(block) => block,
        Err(fault) => {
            return match labelled_corner(rows) {
                Some(line) => Err(fault.unwrap_or_else(|| FormatError::new(NOT_SQUARE)).at(line)),
                None => Ok(None),
            };
        }
    };
    let (square, line) = (&block.square, block.first_line);
    let (n, look) = (square.entries.n, square.look());
    let is_bare_pair = n == 2 && square.row_labels.is_empty() && !block.is_spelled_as_matrix;
    let is_labelled = !square.row_labels.is_empty() && !square.column_labels.is_empty();
    let is_edges = match square.decide().map_err(|e| e.at(line))? {
        // The corner and one label are a good header of edges too.
        SquareReading::Matrix { .. } if n == 1 && block.has_corner_text => options.header.is_some(),
        reading @ SquareReading::Matrix { .. } => return block.finish(reading, options).map(Some),
        // `0 1` above `1 0` is one edge either way.
        _ if is_bare_pair && look.is_binary && look.is_simple() && !look.has_loop_as_edge => true,
        SquareReading::Either => {
            is_labelled && options.header.is_some() && !look.could_be_matrix(n)
        }
        SquareReading::Other => !block.is_spelled_as_matrix || square.is_wide(),
    };
    if !is_edges {
        return Err(FormatError::new(format!("{TWO_READINGS}; pass {ADVICE}")).at(line));
    }
    // Two edges, one of them a loop, can be what `write` puts down, so this only warns.
    if is_bare_pair
        && square.column_labels.is_empty()
        && look.has_loop_as_edge
        && look.has_inner_zero
    {
        assumptions.add(line, TWO_READINGS, ADVICE);
    }
    Ok(None)
}

/// The first line, if the table opens as only a matrix does: with an empty corner, and then the same
/// name above the first column and left of the first row.
fn labelled_corner(rows: &Rows) -> Option<u64> {
    let [header, first] = &rows.sample(2)[..] else { return None };
    let is_shared = header.text(1) == first.text(0) && !is_number(first.text(0));
    (header.text(0).is_empty() && !first.text(0).is_empty() && is_shared).then_some(header.line)
}

/// A square of numbers in the text.
struct Block {
    square: Square,
    first_line: u64,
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
            Some(header) if usual_ends(&header.texts()).is_some() => false,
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
        let top = rows.sample(MAX_ROWS_ABOVE);
        let most_rows = top.iter().map(|row| row.written_cells).max().unwrap_or(0) + MAX_ROWS_ABOVE;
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
            square: Square {
                entries: Entries::new(vertex_count(layout.n as u64)?),
                row_labels: Vec::new(),
                column_labels: Vec::new(),
                labels: Labels::default(),
            },
            first_line: 0,
            has_corner_text: layout
                .header
                .is_some_and(|h| h.cells.len() > layout.n && !h.text(0).is_empty()),
            is_spelled_as_matrix: layout.is_spelled_as_matrix(),
        };
        if let Some(header) = layout.header {
            for cell in &header.cells[header.cells.len() - layout.n..] {
                try_push(&mut block.square.column_labels, label(&cell.text)?)?;
            }
            check_distinct(&block.square.column_labels).map_err(|e| e.at(header.line))?;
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
        check_distinct(&block.square.row_labels).map_err(|e| e.at(block.first_line))?;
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
            try_push(&mut self.square.row_labels, label(row.text(0))?)?;
        }
        for column in 0..layout.n {
            let text = cells.get(column).map_or(&[][..], |cell| &cell.text);
            if !(may_be_blank && text.is_empty()) {
                self.square.entries.add(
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
        self.square.column_labels.is_empty()
            && !self.square.row_labels.is_empty()
            && self.square.row_labels.iter().all(is_entry)
    }

    fn finish(self, reading: SquareReading, options: &Options) -> Result<Record> {
        let SquareReading::Matrix { row_of_column, is_named_by_columns, doubt } = reading else {
            refuse!("{NOT_SQUARE}")
        };
        let (Square { mut entries, row_labels, column_labels, .. }, line) =
            (self.square, self.first_line);
        let names = if is_named_by_columns { column_labels } else { row_labels };
        for entry in &mut entries.list {
            entry.place[1] = row_of_column[entry.place[1] as usize];
        }
        let name = |v: u32| names.get(v as usize).map_or(v.to_string(), Name::to_string);
        let mut record = entries.finish(options, name).map_err(|e| e.at(line))?;
        record.notes.extend(doubt.map(|doubt| Note { line, message: doubt.into() }));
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

fn check_distinct(labels: &[Name]) -> Result<()> {
    let mut seen = HashSet::new();
    seen.try_reserve(labels.len())?;
    match labels.iter().find(|name| !seen.insert(*name)) {
        Some(name) => refuse!("the label {name} is used twice"),
        None => Ok(()),
    }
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
