//! Finding where the edges start, below any title and header.

use super::dialect::SAMPLE_ROWS;
use super::rows::{Row, Rows, is_counter};
use super::vocabulary::{VARIABLES, usual_ends};
use crate::formats::error::{FormatError, Result, show};
use crate::formats::options::{Column, Options};
use crate::formats::token::{are_alike, is_number, whole_number};

/// How many rows may lie above the first edge.
pub const MAX_ROWS_ABOVE: usize = 12;

/// How many rows lie above the first edge, and the last of them if it is a header.
pub fn find<'a>(
    rows: &Rows<'a>,
    options: &Options,
    by: Option<&Column>,
) -> Result<(usize, Option<Row<'a>>)> {
    let top = Top {
        sample: rows.sample(SAMPLE_ROWS),
        ends: match (options.columns.as_deref(), by) {
            (Some([Column::Position(u), Column::Position(v), ..]), _) => [*u, *v],
            (_, Some(&Column::Position(by))) => [0, 1].map(|end| end + usize::from(by <= end)),
            _ => [0, 1],
        },
        rows: rows.clone(),
    };
    let titles = top.count_titles();
    let wanted_name = options.columns.iter().flatten().chain(by).find_map(|column| match column {
        Column::Named(name) => Some(name.as_bytes()),
        Column::Position(_) => None,
    });
    let header = match (options.header, wanted_name) {
        (Some(false), _) => None,
        (_, Some(name)) => {
            top.upper_rows().position(|row| row.texts().contains(&name)).or(Some(titles))
        }
        (Some(true), None) => top.find_usual_header().or(Some(titles)),
        (None, None) => top.find_header(titles)?,
    };
    Ok((header.map_or(titles, |at| at + 1), header.and_then(|at| top.sample.get(at).cloned())))
}

/// The first rows of a file.
struct Top<'a> {
    rows: Rows<'a>,
    sample: Vec<Row<'a>>,
    ends: [usize; 2],
}

impl<'a> Top<'a> {
    fn rows_from(&self, index: usize) -> Result<Rows<'a>> {
        let (mut rows, mut row) = (self.rows.clone(), Row::default());
        for _ in 0..index {
            rows.read(&mut row)?;
        }
        Ok(rows)
    }

    fn integer_ends(&self, row: &Row) -> usize {
        let is_integer = |&&column: &&usize| whole_number(row.text(column)).is_some();
        self.ends.iter().filter(is_integer).count()
    }

    /// The rows that can be a title or a header: none below an edge between two integers.
    fn upper_rows(&self) -> impl Iterator<Item = &Row<'a>> {
        let rows = self.sample.iter().take(MAX_ROWS_ABOVE);
        rows.take_while(|row| self.integer_ends(row) < 2)
    }

    /// A title is a lone text, or text that a blank line sets apart from a table of another width.
    fn count_titles(&self) -> usize {
        let table_width = self.sample.last().map_or(0, |row| row.cells.len());
        let is_title = |(row, next): &(&Row, &Row)| {
            let is_apart = next.line > row.line + 1 && row.cells.len() != table_width;
            (row.filled_cells() < 2 || is_apart)
                && !row.cells.iter().all(|cell| cell.is_empty() || is_number(&cell.text))
                && !self.is_name_below(row, next.line)
        };
        let pairs = self.upper_rows().zip(self.sample.iter().skip(1));
        pairs.take_while(is_title).count()
    }

    /// Whether one of the row's two names is an end of an edge from `line` on.
    fn is_name_below(&self, row: &Row, line: u64) -> bool {
        let names = self.ends.map(|column| row.text(column));
        let has_name = |other: &Row, column| {
            !other.text(column).is_empty() && names.contains(&other.text(column))
        };
        let is_user = |other: &Row| {
            other.line >= line && self.ends.iter().any(|&column| has_name(other, column))
        };
        // Searching the bytes is much faster than cutting rows. Only a quote is spelled otherwise.
        let may_occur = |name: &&[u8]| name.contains(&b'"') || self.rows.holds_below(line, name);
        names.iter().filter(|name| !name.is_empty()).any(may_occur) && self.rows.any(is_user)
    }

    fn find_usual_header(&self) -> Option<usize> {
        self.upper_rows().position(|row| usual_ends(&row.texts()).is_some())
    }

    fn find_header(&self, titles: usize) -> Result<Option<usize>> {
        if let Some(index) = self.find_usual_header() {
            let above = &self.sample[..index];
            let row = &self.sample[index];
            let is_edge = |row: &Row| self.is_name_below(row, row.line + 1);
            if !above.iter().any(is_edge) {
                // `node1,node2` can head a table, or be the first edge of one.
                return match (is_edge(row), self.is_like_next(index)) {
                    (false, false) => Ok(Some(index)),
                    (true, true) => Ok(None),
                    (true, false) => Err(header_or_edge(row, "its names are used again below")),
                    (false, true) => Err(header_or_edge(row, "its names are like those below")),
                };
            }
        }
        // pandas and R leave the column of row numbers without a name.
        if let Some([first, below @ ..]) = self.sample.get(titles..)
            && first.text(0).is_empty()
            && first.cells.len() > 2
            && self.ends == [0, 1]
            && is_counter(below, 0)
        {
            return Ok(Some(titles));
        }
        if let Some(index) = self.find_text_above_integers(titles)? {
            return Ok(Some(index));
        }
        let Some([first, _, ..]) = self.sample.get(titles..) else {
            return Ok(None);
        };
        if self.integer_ends(first) == 2 || self.is_name_below(first, first.line + 1) {
            return Ok(None);
        }
        let (label, below) = (first.text(2), self.rows_from(titles + 1)?);
        if is_number(label) || label.starts_with(b"{") || self.is_like_next(titles) {
            Ok(None)
        } else if !label.is_empty() && !below.any(|row| !is_number(row.text(2))) {
            Ok(Some(titles))
        } else if !label.is_empty() && below.any(|row| row.text(2) == label) {
            Ok(None)
        } else {
            Err(header_or_edge(first, "its names occur nowhere else"))
        }
    }

    /// The last of the rows of text, if they have no name in common and only integers follow.
    fn find_text_above_integers(&self, titles: usize) -> Result<Option<usize>> {
        let texts = self.upper_rows().count();
        if texts <= titles || texts == self.sample.len() {
            return Ok(None);
        }
        let may_be_edge = |row: &Row| {
            let is_last = row.line == self.sample[texts - 1].line;
            let has_integer = whole_number(row.text(self.ends[0])).is_some()
                || (is_last && self.integer_ends(row) > 0);
            has_integer || self.is_name_below(row, row.line + 1)
        };
        if self.sample[titles..texts].iter().any(may_be_edge) {
            return Ok(None);
        }
        let (below, is_text) = (self.rows_from(texts)?, |row: &Row| self.integer_ends(row) < 2);
        let has_text =
            if self.ends == [0, 1] { below.any_but_plain(is_text) } else { below.any(is_text) };
        Ok((!has_text).then_some(texts - 1))
    }

    /// Whether a row's names are built like those of the next: `a b` and `c d`, or `n1 n2` and `n3
    /// n4`.
    fn is_like_next(&self, index: usize) -> bool {
        let Some([row, next, ..]) = self.sample.get(index..) else {
            return false;
        };
        let names = self.ends.map(|column| row.text(column));
        let is_variables = VARIABLES.iter().any(|pair| pair.map(str::as_bytes) == names);
        !is_variables && self.ends.iter().all(|&c| are_alike(row.text(c), next.text(c)))
    }
}

fn header_or_edge(row: &Row, reason: &str) -> FormatError {
    FormatError::new(format!(
        "{} could be a header or an edge, since {reason}; pass header=True or header=False, \
         or skip_lines={} if it is a title",
        show(row.raw),
        row.line
    ))
    .at(row.line)
}
