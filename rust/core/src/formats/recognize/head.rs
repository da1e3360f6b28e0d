//! The first lines of a file, kept for a closer look.

use std::io::Read;

use crate::formats::error::Result;
use crate::formats::graph6;
use crate::formats::lines::{Lines, is_blank_or_comment};
use crate::formats::token::{is_digits, words};

/// How many lines of content, and how many comments, are looked at.
pub const SAMPLE_LINES: usize = 20;
/// The rest of a longer line is not kept.
const LONGEST_LINE: usize = 1 << 10;

pub struct Line {
    pub number: u64,
    pub text: Vec<u8>,
    /// The whole line, of which `text` may be only the start, is well-formed graph6.
    pub is_graph6: bool,
}

impl Line {
    pub fn words(&self) -> impl Iterator<Item = &[u8]> + Clone {
        words(&self.text)
    }

    pub fn word(&self, index: usize) -> &[u8] {
        self.words().nth(index).unwrap_or_default()
    }

    /// The pieces between blanks and the usual delimiters.
    pub fn cells(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.text.split(|byte| b" \t,;".contains(byte)).filter(|cell| !cell.is_empty())
    }

    pub fn is_one_word_comment(&self) -> bool {
        self.word(0) == b"#" && self.words().count() == 2
    }

    /// Compares without regard to case.
    pub fn starts_with(&self, start: &str) -> bool {
        let head = self.text.get(..start.len());
        head.is_some_and(|head| head.eq_ignore_ascii_case(start.as_bytes()))
    }
}

#[derive(Default)]
pub struct Head {
    pub comments: Vec<Line>,
    pub rows: Vec<Line>,
}

impl Head {
    /// Stops at a first row that `settles` the format, so that a slow pipe is not waited for.
    pub fn read(lines: &mut Lines<impl Read>, settles: impl Fn(&[u8]) -> bool) -> Result<Self> {
        let (mut head, mut is_settled) = (Self::default(), false);
        while !is_settled && head.rows.len() < SAMPLE_LINES && lines.advance()? {
            let text = lines.text();
            // dreadnaut's comments start with '!'.
            let is_comment = is_blank_or_comment(text) || text.starts_with(b"!");
            let may_be_lgl = head.comments.last().is_some_and(Line::is_one_word_comment);
            is_settled = !is_comment && head.rows.is_empty() && !may_be_lgl && settles(text);
            let kept = if is_comment { &mut head.comments } else { &mut head.rows };
            if !text.is_empty() && kept.len() < SAMPLE_LINES {
                let is_graph6 = graph6::is_well_formed(text);
                let text = text[..text.len().min(LONGEST_LINE)].to_vec();
                kept.push(Line { number: lines.number(), text, is_graph6 });
            }
        }
        Ok(head)
    }

    /// The line that a verdict on the whole file is about.
    pub fn first_line(&self) -> u64 {
        self.rows.first().or(self.comments.first()).map_or(1, |line| line.number)
    }

    pub fn opens_with_numbers(&self) -> bool {
        self.rows.first().is_some_and(|row| row.words().all(is_digits))
    }

    /// The comments above the first row.
    pub fn top_comments(&self) -> impl Iterator<Item = &Line> {
        let first_row = self.rows.first().map_or(u64::MAX, |row| row.number);
        self.comments.iter().take_while(move |comment| comment.number < first_row)
    }

    /// The rows as one text, with single spaces between their words.
    pub fn joined(&self) -> String {
        let spaced = |row: &Line| row.words().collect::<Vec<_>>().join(&b' ');
        self.rows.iter().map(|row| format!("{}\n", String::from_utf8_lossy(&spaced(row)))).collect()
    }
}
