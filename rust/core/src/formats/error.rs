//! What can go wrong with a file, and where.

use std::collections::TryReserveError;
use std::{fmt, io};

use crate::error::Error;

pub type Result<T> = std::result::Result<T, FormatError>;

/// A failure to read or write a file.
#[derive(Debug)]
pub struct FormatError {
    /// The line at fault, counted from 1, if there is one.
    pub line: Option<u64>,
    /// What is wrong.
    pub cause: Cause,
}

/// The kind of a [`FormatError`].
#[derive(Debug)]
pub enum Cause {
    /// The content breaks the format's rules, is ambiguous, or cannot be stored in the format.
    Content(String),
    /// The graph is past a limit, or there is no memory for it.
    Graph(Error),
    /// The stream failed.
    Io(io::Error),
}

impl FormatError {
    pub(super) fn new(message: impl Into<String>) -> Self {
        Cause::Content(message.into()).into()
    }

    /// Whether another reading of the file might succeed.
    pub(super) fn is_about_content(&self) -> bool {
        matches!(self.cause, Cause::Content(_))
    }

    /// Blames `line`, unless a line is already known.
    pub fn at(mut self, line: u64) -> Self {
        self.line.get_or_insert(line);
        self
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        match &self.cause {
            Cause::Content(message) => f.write_str(message),
            Cause::Graph(error) => error.fmt(f),
            Cause::Io(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for FormatError {}

impl From<Cause> for FormatError {
    fn from(cause: Cause) -> Self {
        Self { line: None, cause }
    }
}

impl From<Error> for FormatError {
    fn from(error: Error) -> Self {
        Cause::Graph(error).into()
    }
}

impl From<io::Error> for FormatError {
    fn from(error: io::Error) -> Self {
        Cause::Io(error).into()
    }
}

impl From<TryReserveError> for FormatError {
    fn from(_: TryReserveError) -> Self {
        Error::OutOfMemory.into()
    }
}

/// Returns an error about the content, with a formatted message, and the line after `at` if it is
/// not the one that was read last.
macro_rules! refuse {
    (at $line:expr, $($message:tt)*) => {
        return Err($crate::formats::error::FormatError::new(format!($($message)*)).at($line))
    };
    ($($message:tt)*) => {
        return Err($crate::formats::error::FormatError::new(format!($($message)*)))
    };
}
pub(super) use refuse;

/// Quotes a piece of a file for a message, shortened if it is long.
pub(super) fn show(text: &[u8]) -> String {
    const LONGEST: usize = 60;
    let start = String::from_utf8_lossy(&text[..text.len().min(LONGEST)]);
    let ellipsis = if text.len() > LONGEST { "..." } else { "" };
    format!("'{}{ellipsis}'", start.escape_debug())
}

/// `Vec::push` that reports a lack of memory, since a file decides how long the vector gets.
#[inline]
pub(super) fn try_push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

/// `vec![item; length]` that reports a lack of memory.
pub(super) fn try_filled<T: Clone>(item: T, length: usize) -> Result<Vec<T>> {
    try_collect(std::iter::repeat_n(item, length))
}

/// `collect` that reports a lack of memory.
pub(super) fn try_collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>> {
    let mut collected = Vec::new();
    collected.try_reserve_exact(items.len())?;
    collected.extend(items);
    Ok(collected)
}
