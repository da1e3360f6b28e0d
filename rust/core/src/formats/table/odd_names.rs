//! Names that may not be names: a row that was cut in the wrong place, or a mark for "none".

use std::collections::HashSet;

use super::assumptions::Assumptions;
use super::columns::Columns;
use super::dialect::{USUAL_DELIMITERS, spell};
use super::names::Names;
use super::rows::{Row, column};
use crate::formats::error::show;
use crate::formats::options::Delimiter;
use crate::formats::token::is_digits;

const ARROWS: [&str; 8] = [">", "<-", "--", " - ", "→", "←", "↔", "⇒"];
/// Among first and last names, far fewer words than one in this many are both.
const MAX_SOURCES_PER_SHARED_WORD: usize = 3;

/// `guessed` is the delimiter, unless it was stated.
pub fn account(
    names: &Names,
    guessed: Option<Delimiter>,
    columns: &Columns,
    assumptions: &mut Assumptions,
) {
    let is_delimiter = |byte| byte == b'"' || USUAL_DELIMITERS.contains(&Delimiter::Byte(byte));
    let is_titled = columns.are_ends_named && columns.header.is_some();
    let doubt = names.texts().find_map(|(text, line, is_quoted)| {
        // Below a header that shows the delimiter, a comma as in "Lee, Ann" is plainly no other.
        let is_prose = |at: usize| is_titled && text.as_bytes()[at..].starts_with(b", ");
        let is_miscut = !is_quoted
            && text.bytes().enumerate().any(|(at, byte)| is_delimiter(byte) && !is_prose(at));
        let is_mark = text.chars().all(|c| c.is_ascii_punctuation() || " –—…→←".contains(c));
        let (reason, advice) = if let Some(delimiter) = guessed.filter(|_| is_miscut) {
            ("holds a delimiter or a quote", format!("delimiter={} if it is one", spell(delimiter)))
        } else if is_mark && !columns.are_stated {
            ("is nothing but punctuation", columns.advice())
        } else if !columns.are_ends_named && holds_arrow(text) {
            ("holds an arrow", columns.advice())
        } else {
            return None;
        };
        Some((
            line,
            format!("{} was read as a name, though it {reason}", show(text.as_bytes())),
            advice,
        ))
    });
    if let Some((line, fact, advice)) = doubt {
        assumptions.add(line, fact, advice);
    }
}

/// A single dash is one only between two numbers.
fn holds_arrow(name: &str) -> bool {
    let joins_numbers = |(u, v): (&str, &str)| is_digits(u.as_bytes()) && is_digits(v.as_bytes());
    ARROWS.iter().any(|arrow| name.contains(arrow))
        || name.split_once('-').is_some_and(joins_numbers)
}

/// Finds a whole edge in the place of each source, however it is spelled: the sources are two words
/// that lead on to one another, as `a b` and `b c` do, and none is a target.
pub fn account_for_pairs(sample: &[Row], columns: &Columns, assumptions: &mut Assumptions) {
    let [sources, targets] = columns.ends.map(|end| column(sample, end));
    let mut sides = [HashSet::new(), HashSet::new()];
    for source in &sources {
        let is_mark =
            |byte: &u8| byte.is_ascii() && !byte.is_ascii_alphanumeric() && !b"_.".contains(byte);
        let words: Vec<_> = source.split(is_mark).filter(|word| !word.is_empty()).collect();
        let [first, second] = words[..] else { return };
        sides[0].insert(first);
        sides[1].insert(second);
    }
    let shared = sides[0].intersection(&sides[1]).count();
    if let Some(row) = sample.first().filter(|_| !columns.are_ends_named)
        && MAX_SOURCES_PER_SHARED_WORD * shared >= sides[0].len()
        && sources.is_disjoint(&targets)
    {
        let fact =
            format!("{} was read as one name, but could be two", show(row.text(columns.ends[0])));
        assumptions.add(row.line, fact, columns.advice());
    }
}
