//! Finding what separates the columns.

use super::rows::{Row, Rows};
use super::vocabulary::usual_ends;
use crate::formats::error::{FormatError, Result, show};
use crate::formats::options::Delimiter;
use crate::formats::token::{is_digits, words};

/// How many rows are looked at to learn how a table is laid out.
pub const SAMPLE_ROWS: usize = 50;

const TAB: Delimiter = Delimiter::Byte(b'\t');
const SEMICOLON: Delimiter = Delimiter::Byte(b';');
const COMMA: Delimiter = Delimiter::Byte(b',');
const PIPE: Delimiter = Delimiter::Byte(b'|');

pub const USUAL_DELIMITERS: [Delimiter; 5] = [TAB, SEMICOLON, COMMA, PIPE, Delimiter::Blanks];

/// A delimiter as the keyword spells it.
pub fn spell(delimiter: Delimiter) -> String {
    match delimiter {
        Delimiter::Blanks => show(b" "),
        Delimiter::Byte(byte) => show(&[byte]),
    }
}

/// The first rows as one delimiter cuts them.
struct Trial<'a> {
    delimiter: Delimiter,
    rows: Vec<Row<'a>>,
}

impl<'a> Trial<'a> {
    fn new(rows: &Rows<'a>, delimiter: Delimiter) -> Self {
        let rows = rows.delimited_by(delimiter).sample(SAMPLE_ROWS);
        Self { delimiter, rows }
    }

    fn split_rows(&self) -> impl Iterator<Item = &Row<'a>> {
        self.rows.iter().filter(|row| row.cells.len() >= 2)
    }

    /// Titles come first, so the table is most of the rows or else the last ones.
    fn makes_a_table(&self) -> bool {
        let from_first_split = self.rows.iter().skip_while(|row| row.cells.len() < 2);
        let split = self.split_rows().count();
        split > 0 && 2 * split >= from_first_split.count() && !self.cuts_attributes()
    }

    /// Whether the cuts fall inside the attribute dicts of a networkx file.
    fn cuts_attributes(&self) -> bool {
        let opens_dict = |row: &Row| memchr::memmem::find(row.text(0), b" {'").is_some();
        self.split_rows().all(opens_dict)
    }

    fn a_name_holds(&self, test: impl Fn(&[u8]) -> bool) -> Option<&Row<'a>> {
        self.split_rows().find(|row| {
            let ends = &row.cells[..2];
            ends.iter().any(|cell| !cell.quoted && test(&cell.text))
        })
    }

    /// The rows without a first one that a blank line sets apart.
    fn below_title(&self) -> &[Row<'a>] {
        match &self.rows[..] {
            [title, next, ..] if next.line > title.line + 1 => &self.rows[1..],
            rows => rows,
        }
    }

    /// Whether a usual header stands above rows that all have its width.
    fn fits_a_header(&self) -> bool {
        let header = self.rows.iter().position(|row| usual_ends(&row.texts()).is_some());
        matches!(header.map(|at| &self.rows[at..]), Some([header, rows @ ..])
            if !rows.is_empty() && rows.iter().all(|row| row.written_cells == header.written_cells))
    }

    /// Whether the cuts fall between quotes.
    fn cuts_quotes(&self) -> bool {
        let cells = || self.split_rows().flat_map(|row| &row.cells);
        cells().any(|cell| !cell.quoted && cell.text.contains(&b'"'))
    }

    fn is_rectangular(&self) -> bool {
        let width = self.rows.first().map(|row| row.cells.len());
        self.rows.iter().all(|row| Some(row.cells.len()) == width)
    }
}

fn ambiguous(row: &Row, delimiters: [Delimiter; 2]) -> FormatError {
    let [first, second] = delimiters.map(spell);
    FormatError::new(format!(
        "the columns of {} could be separated by {first} or by {second}; pass delimiter={first} \
         or delimiter={second}",
        show(row.raw)
    ))
    .at(row.line)
}

/// Names often hold spaces, at times commas, and seldom tabs, which sets the order of trial.
pub fn find_delimiter(rows: &Rows) -> Result<Delimiter> {
    let trials = USUAL_DELIMITERS.map(|mark| Trial::new(rows, mark));
    if let Some(trial) = trials.iter().find(|trial| trial.fits_a_header()) {
        return Ok(trial.delimiter);
    }
    let [tab, semicolon, comma, pipe, blanks] = trials;
    let blanks_fit = blanks.is_rectangular() && blanks.makes_a_table();
    if tab.makes_a_table() {
        let is_aligned_by_hand = blanks_fit && tab.below_title().iter().any(has_gap);
        return Ok(if is_aligned_by_hand { blanks.delimiter } else { TAB });
    }
    let chosen = match (semicolon.makes_a_table(), comma.makes_a_table()) {
        (true, true) => choose(&semicolon, &comma)?,
        (true, false) => &semicolon,
        (false, true) => &comma,
        (false, false) if pipe.makes_a_table() && !blanks.makes_a_table() => &pipe,
        (false, false) => return Ok(blanks.delimiter),
    };
    if blanks_fit && chosen.cuts_quotes() && !blanks.cuts_quotes() {
        return Ok(blanks.delimiter);
    }
    let opens_tuple = |name: &[u8]| name.starts_with(b"(") && !name.contains(&b')');
    if let Some(row) = chosen.a_name_holds(opens_tuple) {
        let message =
            format!("the names in {} seem to be tuples, which must be in quotes", show(row.raw));
        return Err(FormatError::new(message).at(row.line));
    }
    // As in `1 2 0,5`, where the comma is a decimal mark.
    let is_two_numbers = |name: &[u8]| words(name).count() > 1 && words(name).all(is_digits);
    // Rows that blanks would split are not lightly taken for titles.
    let is_rare = 2 * chosen.split_rows().count() <= chosen.below_title().len();
    match chosen.a_name_holds(|name| is_two_numbers(name) || (is_rare && blanks_fit)) {
        Some(row) => Err(ambiguous(row, [chosen.delimiter, Delimiter::Blanks])),
        None => Ok(chosen.delimiter),
    }
}

/// How many columns on the left are empty, as when a sheet's table does not start in column A.
pub fn find_margin(rows: &Rows) -> usize {
    let sample = rows.sample(SAMPLE_ROWS);
    let table = sample.iter().filter(|row| row.filled_cells() > 1);
    // A single row of text is more likely the header of a table that is missing.
    if table.clone().count() == 1
        && !table.clone().flat_map(|row| &row.cells).any(|cell| is_digits(&cell.text))
    {
        return 0;
    }
    table.map(|row| row.cells.iter().take_while(|cell| cell.is_empty()).count()).min().unwrap_or(0)
}

/// Whether single tabs leave one of a row's first two cells empty.
fn has_gap(row: &Row) -> bool {
    row.text(0).is_empty() || row.text(1).is_empty()
}

fn choose<'a, 'b>(semicolon: &'b Trial<'a>, comma: &'b Trial<'a>) -> Result<&'b Trial<'a>> {
    let (by_semicolon, by_comma) = (semicolon.split_rows().count(), comma.split_rows().count());
    if by_semicolon != by_comma {
        return Ok(if by_semicolon > by_comma { semicolon } else { comma });
    }
    let comma_in_name = semicolon.a_name_holds(|name| name.contains(&b','));
    let semicolon_in_name = comma.a_name_holds(|name| name.contains(&b';'));
    match (comma_in_name, semicolon_in_name) {
        (None, _) => Ok(semicolon),
        (_, None) => Ok(comma),
        (Some(row), _) => Err(ambiguous(row, [SEMICOLON, COMMA])),
    }
}
