//! Regular expressions, for the few lines that tell a format. They are too slow for its rows.

use std::ops::Deref;
use std::sync::OnceLock;

use regex_lite::Regex;

/// It matches only at the start of a text, and is compiled when it is first used.
pub struct Pattern(&'static str, OnceLock<Regex>);

pub const fn pattern(source: &'static str) -> Pattern {
    Pattern(source, OnceLock::new())
}

impl Deref for Pattern {
    type Target = Regex;

    fn deref(&self) -> &Regex {
        self.1.get_or_init(|| Regex::new(&format!("^(?:{})", self.0)).expect("a valid pattern"))
    }
}
