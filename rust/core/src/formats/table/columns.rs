//! Which columns hold an edge's ends, which its colour and which its direction.

use super::dialect::SAMPLE_ROWS;
use super::rows::{Cell, Row, Rows, are_distinct, is_counter};
use super::vocabulary::{is_named, named_ends, names_color, names_id, paired_ends, says_arc};
use crate::formats::error::{FormatError, Result, refuse, show};
use crate::formats::options::{Column, Options};
use crate::formats::record::Note;
use crate::formats::token::is_digits;

const ADVICE: &str = "pass the columns to use, as in columns=(0, 1, 2), or edge_labels=False";

pub struct Columns<'a> {
    ends: [usize; 2],
    /// Several columns make a tuple.
    pub colors: Vec<usize>,
    direction: Option<usize>,
    /// A longer row has cells that nobody has said to ignore.
    width: usize,
    header: Option<Row<'a>>,
}

impl<'a> Columns<'a> {
    pub fn choose(
        header: Option<Row<'a>>,
        rows: &Rows,
        options: &Options,
        notes: &mut Vec<Note>,
    ) -> Result<Self> {
        let sample = rows.sample(SAMPLE_ROWS);
        let header = header.map(|header| align(header, &sample, options)).transpose()?;
        let mut columns =
            Self { ends: [0, 1], colors: Vec::new(), direction: None, width: usize::MAX, header };
        let header = columns.header.as_ref();
        if let Some(stated) = &options.columns {
            let found = stated.iter().map(|column| position(column, header));
            let found = found.collect::<Result<Vec<_>>>()?;
            let [source, target, colors @ ..] = &found[..] else {
                refuse!("columns must name the source and the target")
            };
            columns.ends = [*source, *target];
            columns.colors = colors.to_vec();
        } else if let Some(header) = header {
            // pandas and R write their row numbers first, in a column without a name.
            let first = usize::from(header.text(0).is_empty());
            columns.ends =
                named_ends(header).or_else(|| paired_ends(header)).unwrap_or([first, first + 1]);
        }
        columns.direction = columns.find_direction(&sample);
        if !options.edge_labels {
            columns.colors.clear();
        } else if options.columns.is_none() {
            columns.find_color(rows, &sample, notes)?;
        }
        Ok(columns)
    }

    fn name(&self, column: usize) -> &[u8] {
        self.header.as_ref().map_or(&[], |header| header.text(column))
    }

    fn find_direction(&self, sample: &[Row]) -> Option<usize> {
        let is_free = |column: &usize| !self.ends.contains(column) && !self.colors.contains(column);
        let tells = |&column: &usize| {
            let words = || sample.iter().map(|row| row.text(column));
            let is_telling = |word: &[u8]| says_arc(word, self.name(column)).is_some();
            // "Mutual" may well be a kind of friendship.
            let is_sure = |word: &[u8]| is_telling(word) && !word.eq_ignore_ascii_case(b"mutual");
            words().any(is_sure) && (is_named(self.name(column), "type") || words().all(is_telling))
        };
        (0..sample.first()?.cells.len()).filter(is_free).find(tells)
    }

    fn find_color(&mut self, rows: &Rows, sample: &[Row], notes: &mut Vec<Note>) -> Result<()> {
        let least_width = 3 + usize::from(self.direction.is_some() && self.header.is_none());
        self.width = self.header.as_ref().map_or(0, |row| row.cells.len()).max(least_width);
        let is_other = |c: &usize| !self.ends.contains(c) && self.direction != Some(*c);
        let mut others: Vec<_> = (0..self.width).filter(is_other).collect();
        let Some(header) = &self.header else {
            self.colors = others;
            return Ok(());
        };
        let mut note = |message| notes.push(Note { line: header.line, message });
        others.retain(|&column| column > 0 || !header.text(0).is_empty());
        let numbers_rows = |&c: &usize| names_id(header.text(c)) && are_distinct(sample, c);
        let id = others.iter().copied().find(numbers_rows);
        others.retain(|&column| Some(column) != id);
        if self.direction.is_some() {
            // Gephi writes all the columns that it knows, used or not.
            others.retain(|&column| rows.any(|row| !row.text(column).is_empty()));
        }
        let is_filled = |&c: &usize| sample.iter().any(|row| !row.text(c).is_empty());
        let mut named =
            others.iter().copied().filter(|&c| names_color(header.text(c))).filter(is_filled);
        if others.len() < 2 {
            if let (Some(id), None) = (id, self.direction) {
                let name = show(header.text(id));
                note(format!(
                    "column {name} numbers the rows, and was ignored; to choose, {ADVICE}"
                ));
            }
            self.colors = others;
        } else if let (Some(color), None) = (named.next(), named.next()) {
            note(format!(
                "column {} was read as the edge's colour, and the others ignored; to choose, \
                 {ADVICE}",
                show(header.text(color))
            ));
            self.colors.push(color);
        } else {
            let message = format!(
                "several columns of {} could be the edge's colour; {ADVICE}",
                show(header.raw)
            );
            return Err(FormatError::new(message).at(header.line));
        }
        Ok(())
    }

    /// Whether the ends come first, and nothing but the colour after them.
    pub fn are_in_plain_order(&self) -> bool {
        self.ends == [0, 1] && matches!(self.colors[..], [] | [2]) && self.direction.is_none()
    }

    /// The cells of the source and the target, once the row's shape is checked.
    pub fn ends<'r, 't>(&self, row: &'r Row<'t>) -> Result<[&'r Cell<'t>; 2]> {
        if row.cells.iter().skip(self.width).any(|cell| !cell.is_empty()) {
            refuse!(
                "{} has more than two names and a colour; {ADVICE}, or the delimiter if that was \
                 misjudged, or format='adjlist' or format='matrix' if the rows are not edges",
                show(row.raw)
            )
        }
        // pandas' default header, `0,1`, is a good edge too.
        if self.header.as_ref().is_some_and(|top| top.raw == row.raw && !is_digits(top.text(0))) {
            refuse!("the header {} is repeated", show(row.raw))
        }
        match self.ends.map(|column| row.cells.get(column)) {
            [Some(source), Some(target)] => Ok([source, target]),
            _ => refuse!("{} is not an edge, which takes two names", show(row.raw)),
        }
    }

    /// Whether the row is an arc, if a column says so.
    pub fn is_arc(&self, row: &Row) -> Result<Option<bool>> {
        let Some(column) = self.direction else {
            return Ok(None);
        };
        match says_arc(row.text(column), self.name(column)) {
            None => refuse!(
                "{} does not say whether the edge is directed, as other rows do; pass \
                 directed=True or directed=False",
                show(row.text(column))
            ),
            said => Ok(said),
        }
    }
}

/// R's `write.table` starts each row with its name, for which the header has no cell.
fn align<'a>(mut header: Row<'a>, sample: &[Row], options: &Options) -> Result<Row<'a>> {
    let is_wider = |row: &Row| row.cells.len() == header.cells.len() + 1;
    if sample.is_empty()
        || !sample.iter().all(is_wider)
        || header.text(0).iter().all(u8::is_ascii_digit)
    {
        return Ok(header);
    }
    if sample.iter().all(|row| row.cells[0].quoted)
        && are_distinct(sample, 0)
        && header.cells[0].quoted
    {
        header.cells.insert(0, Cell::default());
    } else if is_counter(sample, 0) && options.columns.is_none() {
        let message = format!(
            "the rows have one cell more than the header {}, which could be a row number first or \
             a colour last; pass columns=(1, 2) or columns=(0, 1, 2)",
            show(header.raw)
        );
        return Err(FormatError::new(message).at(header.line));
    }
    Ok(header)
}

fn position(column: &Column, header: Option<&Row>) -> Result<usize> {
    let name = match column {
        Column::Position(position) => return Ok(*position),
        Column::Named(name) => name.as_bytes(),
    };
    let Some(header) = header else {
        refuse!("there is no header in which to find the column {}", show(name))
    };
    let found = header.cells.iter().position(|cell| *cell.text == *name);
    found.ok_or_else(|| {
        let message = format!("there is no column {} in {}", show(name), show(header.raw));
        FormatError::new(message).at(header.line)
    })
}
