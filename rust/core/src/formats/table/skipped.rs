//! The lines that were not read as rows, and which of them could have been.

use super::assumptions::Assumptions;
use super::dialect::USUAL_DELIMITERS;
use super::names::Names;
use super::rows::{Row, Rows, may_be_hidden_row};
use super::vocabulary::usual_ends;
use crate::formats::error::{FormatError, Result, show, try_push};
use crate::formats::lines::COMMENT_MARKS;
use crate::formats::options::Delimiter;
use crate::formats::token::are_alike;

/// A message counts the skipped lines after this many.
const MAX_LISTED_LINES: usize = 5;

const ADVICE: &str = "comments='' to read it as an edge or comments='#%' to skip it";

fn doubt(comment: &[u8]) -> String {
    format!("{} could be a comment or an edge", show(comment))
}

/// The table that the skipped lines are compared with.
pub struct Table<'t, 'a> {
    pub delimiter: Delimiter,
    pub width: usize,
    pub ends: [usize; 2],
    pub header: Option<&'t Row<'a>>,
    pub first_row: Option<&'t Row<'a>>,
    pub names: &'t [Names<'a>],
}

/// Each line with its number.
#[derive(Default)]
pub struct Skipped<'a> {
    pub titles: Vec<(u64, &'a [u8])>,
    comments: Vec<(u64, &'a [u8])>,
    /// The first row that ends in a remark.
    remark: Option<(u64, &'a [u8])>,
    /// The caller or the file has said what a comment is.
    are_comments_stated: bool,
}

impl<'a> Skipped<'a> {
    pub fn new(are_comments_stated: bool) -> Self {
        Self { are_comments_stated, ..Self::default() }
    }

    /// Reads the next row, and keeps the comments above it.
    pub fn read(&mut self, rows: &mut Rows<'a>, row: &mut Row<'a>) -> Result<bool> {
        if self.are_comments_stated {
            return rows.read(row);
        }
        let is_read =
            rows.read_noting(row, |number, line| try_push(&mut self.comments, (number, line)))?;
        // Between delimiters other than blanks, a remark could as well be a cell.
        if is_read && row.has_remark && rows.delimiter != Delimiter::Blanks {
            self.remark.get_or_insert((row.line, row.raw));
        }
        Ok(is_read)
    }

    /// Where names start with the mark too, as hashtags do, neither reading is the likely one.
    pub fn refuse_hashtags(&self, table: &Table) -> Result<()> {
        let is_name = |line: &[u8]| {
            let is_used = table.names.iter().any(|names| names.any_starts_with(line[0]));
            is_used || table.first_row.is_none()
        };
        let hidden = self.comments.iter().find(|(_, line)| may_be_hidden_row(line));
        match hidden.filter(|(_, line)| is_name(line)) {
            Some(&(number, line)) => {
                Err(FormatError::new(format!("{}; pass {ADVICE}", doubt(line))).at(number))
            }
            None => Ok(()),
        }
    }

    /// Records the lines that could be rows of the table.
    pub fn account(&self, table: &Table, assumptions: &mut Assumptions) {
        let top = table.header.or(table.first_row).map_or(u64::MAX, |row| row.line);
        let titles = self.titles.iter().enumerate().filter(|&(index, &(number, line))| {
            let is_apart = top - number > (self.titles.len() - index) as u64;
            table.could_have_as_first(line, is_apart, self.titles.len() == 1)
        });
        let titles: Vec<_> = titles.map(|(_, title)| title).collect();
        let comments = self.comments.iter().filter(|(number, line)| match *number > top {
            true => table.could_have_below(line),
            false => table.header.is_none() && table.could_have_above(line),
        });
        if let (Some((number, line)), Some((last, _))) = (titles.first(), self.titles.last()) {
            let fact = format!("{} was skipped as a title, but could be a row", show(line));
            assumptions.add(*number, fact, format!("skip_lines={last} if it is a title"));
        }
        if let Some((number, line)) = comments.clone().next() {
            assumptions.add(*number, doubt(line), ADVICE);
        }
        if let Some((number, line)) = self.remark {
            let fact = format!("the end of {} was skipped as a comment", show(line));
            assumptions.add(number, fact, ADVICE);
        }
        let mut numbers = titles.into_iter().chain(comments).map(|(number, _)| number.to_string());
        let mut listed: Vec<_> = numbers.by_ref().take(MAX_LISTED_LINES).collect();
        listed.extend(Some(numbers.count()).filter(|&more| more > 0).map(|n| format!("{n} more")));
        assumptions.skipped_lines = listed.split_last().map(|(last, others)| match others {
            [] => format!("line {last} skipped"),
            _ => format!("lines {} and {last} skipped", others.join(", ")),
        });
    }
}

/// A line as one delimiter cuts it.
struct Cut {
    cells: usize,
    /// The table has this delimiter.
    is_own: bool,
    is_at_blanks: bool,
    /// There are as many cells as a row could have.
    has_shape: bool,
    /// How many of the two ends are names in the table, and how many are that or built like them.
    known_ends: usize,
    familiar_ends: usize,
    /// The ends, if the line has their usual titles, and whether it has a title for each column.
    titled_ends: Option<([usize; 2], bool)>,
}

/// Whether the comment mark stands apart, as it does in prose and seldom in a name.
fn is_prose(comment: &[u8]) -> bool {
    comment.iter().find(|byte| !COMMENT_MARKS.contains(byte)).is_none_or(u8::is_ascii_whitespace)
}

impl Table<'_, '_> {
    fn has_text(&self) -> bool {
        self.names.iter().any(Names::has_text)
    }

    fn cut(&self, line: &[u8], delimiter: Delimiter) -> Cut {
        // A quote that stays open may be that of a cell of several lines.
        let line: Vec<_> = match Rows::new(line, 1, b"").delimited_by(delimiter).sample(1).len() {
            0 => line.iter().copied().filter(|&byte| byte != b'"').collect(),
            _ => line.into(),
        };
        let row = Rows::new(&line, 1, b"").delimited_by(delimiter).sample(1).pop();
        let row = row.unwrap_or_default();
        let is_known = |&c: &usize| self.names.iter().any(|names| names.contains(row.text(c)));
        let is_alike = |&c: &usize| {
            let first = self.first_row.filter(|_| !row.text(c).is_empty());
            first.is_some_and(|first| are_alike(row.text(c), first.text(c)))
        };
        let (is_own, is_at_blanks) = (delimiter == self.delimiter, delimiter == Delimiter::Blanks);
        let mut titles: Vec<_> = row.cells.iter().map(|cell| unmarked(&cell.text)).collect();
        titles.retain(|title| !is_at_blanks || !title.is_empty());
        Cut {
            cells: row.cells.len(),
            is_own,
            is_at_blanks,
            has_shape: row.cells.len() >= 2
                && (row.cells.len() <= self.width || (is_own && !is_at_blanks)),
            known_ends: self.ends.iter().filter(|c| self.has_text() && is_known(c)).count(),
            familiar_ends: self.ends.iter().filter(|c| is_known(c) || is_alike(c)).count(),
            titled_ends: usual_ends(&titles).map(|ends| (ends, titles.len() == self.width)),
        }
    }

    fn cuts(&self, line: &[u8]) -> impl Iterator<Item = Cut> {
        let others = USUAL_DELIMITERS.into_iter().filter(|&other| other != self.delimiter);
        [self.delimiter].into_iter().chain(others).map(move |delimiter| self.cut(line, delimiter))
    }

    /// Whether a comment among the rows could be one of them.
    fn could_have_below(&self, comment: &[u8]) -> bool {
        // Prose has a blank after a comma. In an adjacency list, any words have a row's shape.
        let is_padded = |line: &[u8]| {
            line.windows(2)
                .any(|pair| Delimiter::Byte(pair[0]) == self.delimiter && pair[1] == b' ')
        };
        let is_written_alike =
            !is_padded(comment) || self.first_row.is_some_and(|row| is_padded(row.raw));
        let could_be_any = self.has_text() && is_written_alike && self.width < usize::MAX;
        self.cuts(comment).any(|cut| {
            let has_names = cut.is_own && (could_be_any || cut.familiar_ends > 0);
            cut.known_ends > 0 || (cut.has_shape && (has_names || !is_prose(comment)))
        })
    }

    /// Whether a comment on top, where most are what they seem, could be the first row.
    fn could_have_above(&self, comment: &[u8]) -> bool {
        self.cuts(comment).any(|cut| {
            let has_names = cut.is_own && (self.has_text() || cut.familiar_ends > 0);
            let is_row = cut.has_shape && (cut.known_ends > 0 || (has_names && !is_prose(comment)));
            // A header in a comment matters only if it has the ends elsewhere.
            cut.titled_ends.map_or(is_row, |(ends, is_whole)| is_whole && ends != self.ends)
        })
    }

    /// Whether a title could be a row. A blank line sets one `is_apart` from the table.
    fn could_have_as_first(&self, title: &[u8], is_apart: bool, is_alone: bool) -> bool {
        let is_header_sure = self.header.is_some_and(|row| usual_ends(&row.texts()).is_some());
        self.cuts(title).any(|cut| {
            // Blanks cut any title of a few words, so a single one is not doubted for that.
            let could_be_any = match self.has_text() {
                true => cut.is_own || !cut.is_at_blanks || !is_alone,
                false => cut.is_own && cut.cells == self.width && !is_header_sure,
            };
            let has_names = cut.familiar_ends == 2 || cut.known_ends > 0;
            (cut.titled_ends.is_some() && !is_header_sure && !is_apart)
                || (cut.has_shape && (has_names || (could_be_any && !is_apart)))
                || (cut.is_own && cut.cells == 1 && cut.familiar_ends == 1 && !is_apart)
        })
    }
}

fn unmarked(text: &[u8]) -> &[u8] {
    &text[text.iter().take_while(|byte| COMMENT_MARKS.contains(byte)).count()..]
}
