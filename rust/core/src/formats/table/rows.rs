//! Text cut into rows and cells.
//!
//! `csv_core` reads the quoted cells. What lies between them is no part of CSV: comments,
//! padding, and runs of blanks as one delimiter.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashSet;
use std::rc::Rc;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::plain::{self, PlainRow};
use crate::formats::error::{Result, refuse, show, try_push};
use crate::formats::lines::{
    COMMENT_MARKS, is_code_fence, line_length, trim, without_byte_order_mark,
};
use crate::formats::options::Delimiter;
use crate::formats::token::integer;

#[derive(Clone, Default)]
pub struct Cell<'a> {
    pub text: Cow<'a, [u8]>,
    pub quoted: bool,
}

impl Cell<'_> {
    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
    }
}

#[derive(Clone, Default)]
pub struct Row<'a> {
    pub line: u64,
    /// The first line of the row, for messages.
    pub raw: &'a [u8],
    /// Without the unquoted empty cells at the end.
    pub cells: Vec<Cell<'a>>,
    /// Their number with those empty cells, unless blanks are the delimiter.
    pub written_cells: usize,
    /// A comment follows the cells.
    pub has_remark: bool,
}

impl Row<'_> {
    pub fn text(&self, column: usize) -> &[u8] {
        self.cells.get(column).map_or(&[], |cell| &cell.text)
    }

    pub fn texts(&self) -> Vec<&[u8]> {
        self.cells.iter().map(|cell| &*cell.text).collect()
    }

    pub fn filled_cells(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

/// Whether no two of the rows have the same text in a column.
pub fn are_distinct(rows: &[Row], column: usize) -> bool {
    let mut seen = HashSet::new();
    rows.iter().all(|row| seen.insert(row.text(column)))
}

/// The texts in a column, other than the empty one.
pub fn column<'r>(rows: &'r [Row], column: usize) -> HashSet<&'r [u8]> {
    rows.iter().map(|row| row.text(column)).filter(|text| !text.is_empty()).collect()
}

/// Whether the second and third columns share names, and the first has none of theirs.
pub fn has_ends_after_first(rows: &[Row]) -> bool {
    let [first, second, third] = [0, 1, 2].map(|index| column(rows, index));
    first.is_disjoint(&second) && !second.is_disjoint(&third)
}

/// Whether a column counts the rows, from 0 or from 1.
pub fn is_counter(rows: &[Row], column: usize) -> bool {
    let counts_from =
        |first| rows.iter().zip(first..).all(|(row, at)| integer(row.text(column)) == Some(at));
    !rows.is_empty() && (counts_from(0) || counts_from(1))
}

/// Whether a comment line could be a row whose first name starts with the comment mark.
pub fn may_be_hidden_row(line: &[u8]) -> bool {
    let [mark, second, rest @ ..] = line else {
        return false;
    };
    let cells = 1 + rest.iter().filter(|byte| b" \t,;".contains(byte)).count();
    COMMENT_MARKS.contains(mark)
        && (second.is_ascii_alphanumeric() || !second.is_ascii())
        && (2..=3).contains(&cells)
}

fn csv_reader(delimiter: Delimiter) -> Reader {
    let byte = match delimiter {
        Delimiter::Blanks => b' ',
        Delimiter::Byte(byte) => byte,
    };
    ReaderBuilder::new().delimiter(byte).build()
}

/// The text that is left, and the number of its first line.
pub type Place<'a> = (&'a [u8], u64);

/// A place in the text. Cloning it is the way to look ahead.
#[derive(Clone)]
pub struct Rows<'a> {
    pub delimiter: Delimiter,
    /// Built at the first quote, since most files have none.
    csv: Rc<RefCell<Option<Reader>>>,
    /// How many empty cells are dropped from the start of a row that has them.
    pub margin: usize,
    /// An apostrophe at the start of a cell only marks it as text.
    pub has_text_marks: bool,
    unread: &'a [u8],
    line: u64,
    comments: &'a [u8],
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a [u8], first_line: u64, comments: &'a [u8]) -> Self {
        Self {
            delimiter: Delimiter::Blanks,
            csv: Rc::default(),
            margin: 0,
            has_text_marks: false,
            unread: text,
            line: first_line,
            comments,
        }
    }

    pub fn delimited_by(&self, delimiter: Delimiter) -> Self {
        Self { delimiter, csv: Rc::default(), ..self.clone() }
    }

    /// Where the next row is read from, for [`return_to`](Self::return_to).
    pub fn place(&self) -> Place<'a> {
        (self.unread, self.line)
    }

    pub fn return_to(&mut self, place: Place<'a>) {
        (self.unread, self.line) = place;
    }

    /// Up to `count` rows from here on, as far as they can be read.
    pub fn sample(&self, count: usize) -> Vec<Row<'a>> {
        let mut rows = self.clone();
        let next = || {
            let mut row = Row::default();
            rows.read(&mut row).ok()?.then_some(row)
        };
        std::iter::from_fn(next).take(count).collect()
    }

    /// Whether any row from here on, as far as they can be read, passes `test`.
    pub fn any(&self, mut test: impl FnMut(&Row) -> bool) -> bool {
        let (mut rows, mut row) = (self.clone(), Row::default());
        while let Ok(true) = rows.read(&mut row) {
            if test(&row) {
                return true;
            }
        }
        false
    }

    /// Whether `text` occurs anywhere from `line` on.
    pub fn holds_below(&self, line: u64, text: &[u8]) -> bool {
        let mut rows = self.clone();
        while rows.line < line {
            rows.skip_line();
        }
        memchr::memmem::find(rows.unread, text).is_some()
    }

    /// [`any`](Self::any), without asking about [plain] rows.
    pub fn any_but_plain(&self, mut test: impl FnMut(&Row) -> bool) -> bool {
        let (mut rows, mut row) = (self.clone(), Row::default());
        while let Ok(true) =
            rows.for_each_plain(None, |_, _| Ok(())).and_then(|()| rows.read(&mut row))
        {
            if test(&row) {
                return true;
            }
        }
        false
    }

    /// Reads on as long as the rows are [plain] and of any `width` that is given, and shows each to
    /// `visit` with its line.
    #[inline]
    pub fn for_each_plain(
        &mut self,
        width: Option<usize>,
        mut visit: impl FnMut(PlainRow, u64) -> Result<()>,
    ) -> Result<()> {
        let separators = plain::separators(self.delimiter, self.comments);
        let Some(separators) = separators.filter(|_| self.margin == 0) else {
            return Ok(());
        };
        let (mut unread, mut line) = (self.unread, self.line);
        while let Some((row, rest)) = plain::split_row(unread, separators)
            && width.is_none_or(|width| width == 2 + usize::from(!row.number.is_empty()))
        {
            visit(row, line).map_err(|e| e.at(line))?;
            (unread, line) = (rest, line + 1);
        }
        (self.unread, self.line) = (unread, line);
        Ok(())
    }

    /// Reads the next row that has anything in it; false if there is none.
    pub fn read(&mut self, row: &mut Row<'a>) -> Result<bool> {
        self.read_noting(row, |_, _| Ok(()))
    }

    /// [`read`](Self::read), which shows `note` each comment that it passes, with its line.
    pub fn read_noting(
        &mut self,
        row: &mut Row<'a>,
        mut note: impl FnMut(u64, &'a [u8]) -> Result<()>,
    ) -> Result<bool> {
        while !self.unread.is_empty() {
            self.unread = without_byte_order_mark(self.unread);
            let line = trim(self.current_line());
            if line.first().is_none_or(|b| self.comments.contains(b)) || is_code_fence(line) {
                if !line.is_empty() && !is_code_fence(line) {
                    note(self.line, line)?;
                }
                self.skip_line();
                continue;
            }
            (row.line, row.raw) = (self.line, line);
            row.cells.clear();
            self.read_cells(&mut row.cells).map_err(|e| e.at(row.line))?;
            row.has_remark = self.unread.starts_with(b"#");
            self.skip_line();
            let empty =
                row.cells.iter().take(self.margin).take_while(|cell| cell.is_empty()).count();
            if empty == self.margin {
                row.cells.drain(..empty);
            }
            row.written_cells = row.cells.len();
            while row.cells.pop_if(|c| c.is_empty() && !c.quoted).is_some() {}
            if self.delimiter == Delimiter::Blanks {
                row.written_cells = row.cells.len();
            }
            if !row.cells.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn current_line(&self) -> &'a [u8] {
        &self.unread[..line_length(self.unread).unwrap_or(self.unread.len())]
    }

    fn skip_line(&mut self) {
        self.unread = &self.unread[self.current_line().len()..];
        self.line += 1;
    }

    fn is_delimiter(&self, byte: u8) -> bool {
        match self.delimiter {
            Delimiter::Blanks => byte == b' ' || byte == b'\t',
            Delimiter::Byte(delimiter) => byte == delimiter,
        }
    }

    fn take_until(&mut self, stop: impl Fn(&Self, u8) -> bool) -> &'a [u8] {
        let is_end = |&byte: &u8| byte == b'\n' || byte == b'\r' || stop(self, byte);
        let length = self.unread.iter().position(is_end);
        let taken;
        (taken, self.unread) = self.unread.split_at(length.unwrap_or(self.unread.len()));
        taken
    }

    fn skip_padding(&mut self) {
        self.take_until(|rows, byte| {
            (byte != b' ' && byte != b'\t') || rows.delimiter == Delimiter::Byte(byte)
        });
    }

    /// Reads up to the line end that closes the row.
    fn read_cells(&mut self, cells: &mut Vec<Cell<'a>>) -> Result<()> {
        loop {
            self.skip_padding();
            let is_past_ends = cells.len() >= 2;
            let quoted = self.unread.starts_with(b"\"");
            let text = match self.unread {
                _ if quoted => self.take_quoted()?,
                [b'#', b' ', ..] if is_past_ends && self.comments.contains(&b'#') => return Ok(()),
                // networkx ends a row with the edge's attributes, as an unquoted dict.
                [b'{', b'\'' | b'}', ..] if is_past_ends => {
                    trim(self.take_until(|_, _| false)).into()
                }
                _ => self.take_until(Self::is_delimiter).trim_ascii().into(),
            };
            let is_marked = self.has_text_marks && text.starts_with(b"'");
            let text = match text {
                Cow::Borrowed(text) if is_marked => text[1..].into(),
                Cow::Owned(mut text) if is_marked => {
                    text.remove(0);
                    text.into()
                }
                text => text,
            };
            try_push(cells, Cell { text, quoted: quoted || is_marked })?;
            match self.unread {
                [byte, rest @ ..] if self.is_delimiter(*byte) => self.unread = rest,
                _ => return Ok(()),
            }
        }
    }

    /// Takes a quoted cell, which may span lines, and the padding after it.
    fn take_quoted(&mut self) -> Result<Cow<'a, [u8]>> {
        let (mut text, length) = self.unquote()?;
        let field = self.unread[..length].trim_ascii_end();
        text.truncate(text.len().saturating_sub(length - field.len()));
        // The CSV reader makes the best of any input; a quote gone astray would swallow rows.
        let quotes = memchr::memchr_iter(b'"', field).count();
        if quotes % 2 == 1 || !field.ends_with(b"\"") || field.len() != text.len() + 1 + quotes / 2
        {
            refuse!(
                "the quote in {} is not closed at the end of its cell",
                show(trim(self.current_line()))
            )
        }
        let mut rest = field;
        while let Some(length) = line_length(rest) {
            self.line += 1;
            rest = &rest[length..];
        }
        self.unread = &self.unread[length..];
        Ok(text.into())
    }

    /// The text of the next cell, and how many bytes it takes up to its delimiter or line end.
    fn unquote(&self) -> Result<(Vec<u8>, usize)> {
        let mut csv = self.csv.borrow_mut();
        let csv = csv.get_or_insert_with(|| csv_reader(self.delimiter));
        csv.reset();
        // The CSV reader knows one delimiter, and blanks are two.
        let mut is_quoted = false;
        let is_end = |&byte: &u8| {
            is_quoted ^= byte == b'"';
            !is_quoted && (self.is_delimiter(byte) || byte == b'\n' || byte == b'\r')
        };
        let cell = &self.unread[..self.unread.iter().position(is_end).unwrap_or(self.unread.len())];
        let (mut text, mut length, mut piece) = (Vec::new(), 0, [0; 256]);
        loop {
            let (result, read, written) = csv.read_field(&cell[length..], &mut piece);
            text.try_reserve(written)?;
            text.extend_from_slice(&piece[..written]);
            length += read;
            match result {
                ReadFieldResult::OutputFull => {}
                ReadFieldResult::Field { .. } => return Ok((text, length - read.min(1))),
                _ => return Ok((text, length)),
            }
        }
    }
}
