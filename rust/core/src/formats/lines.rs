//! A stream cut into numbered lines, whichever of LF, CRLF and CR ends them.

use std::io::{ErrorKind, Read};

use super::error::{Cause, FormatError, Result, refuse};
use crate::error::MAX_VERTICES;

/// A line is held whole, and a small compressed file can unpack to an endless one.
const MAX_LINE_BYTES: usize = 250_000_000;
const READ_SIZE: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
pub const DOS_END_OF_FILE: &[u8] = b"\x1a";

/// The bytes that start a comment line in every text format.
pub const COMMENT_MARKS: &[u8] = b"#%";

/// The length of the first line of `text` with its line end, if it has one.
pub fn line_length(text: &[u8]) -> Option<usize> {
    let end = memchr::memchr2(b'\n', b'\r', text)?;
    Some(end + 1 + usize::from(text[end..].starts_with(b"\r\n")))
}

/// Joining files leaves byte-order marks at the start of any line.
pub fn without_byte_order_mark(line: &[u8]) -> &[u8] {
    line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line)
}

/// A line without its end, the blanks around it and the marks that editors leave.
pub fn trim(line: &[u8]) -> &[u8] {
    let line = without_byte_order_mark(line);
    let line = line.strip_suffix(DOS_END_OF_FILE).unwrap_or(line);
    line.trim_ascii()
}

pub fn is_blank_or_comment(trimmed: &[u8]) -> bool {
    trimmed.first().is_none_or(|b| COMMENT_MARKS.contains(b)) || is_code_fence(trimmed)
}

/// What text copied from Markdown is wrapped in. It is too short to be graph6.
pub fn is_code_fence(trimmed: &[u8]) -> bool {
    const LONGEST_LANGUAGE: usize = 16;
    trimmed.strip_prefix(b"```").is_some_and(|language| {
        language.len() <= LONGEST_LANGUAGE && language.iter().all(u8::is_ascii_alphanumeric)
    })
}

/// A line of graph6, sparse6 or digraph6 from where its header ends.
pub fn without_header(line: &[u8]) -> &[u8] {
    const HEADERS: [&[u8]; 3] = [b">>graph6<<", b">>sparse6<<", b">>digraph6<<"];
    HEADERS.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line)
}

/// The most bytes that a line of graph6, sparse6 or digraph6 needs for the size that it opens with.
fn graph6_capacity(line: &[u8]) -> u64 {
    let (bits_per_cell, size) = match without_header(without_byte_order_mark(line)) {
        [b':', size @ ..] => (u32::BITS.into(), size),
        [b'&', size @ ..] | size => (2, size),
    };
    let digits = match size {
        [b'~', b'~', digits @ ..] => digits.iter().take(6),
        [b'~', digits @ ..] => digits.iter().take(3),
        _ => return 0,
    };
    let n = digits.fold(0, |n, digit| n * 64 + u64::from(digit.wrapping_sub(b'?')));
    if n > MAX_VERTICES as u64 { 0 } else { n * n * bits_per_cell / 6 }
}

pub struct Lines<R> {
    source: R,
    /// Bytes from `filled` on are room for the next read.
    buffer: Vec<u8>,
    filled: usize,
    /// The current line is `buffer[start..end]`.
    start: usize,
    end: usize,
    number: u64,
    exhausted: bool,
    looking_ahead: bool,
}

impl<R: Read> Lines<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            buffer: Vec::new(),
            filled: 0,
            start: 0,
            end: 0,
            number: 0,
            exhausted: false,
            looking_ahead: false,
        }
    }

    /// The number of the current line, counted from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// The current line as it came, with its line end.
    pub fn raw(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The current line, trimmed.
    pub fn text(&self) -> &[u8] {
        trim(self.raw())
    }

    /// Drops the first bytes of the current line.
    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }

    /// Blames the current line, unless the error names another or the stream has failed.
    pub fn blame(&self, error: FormatError) -> FormatError {
        if matches!(error.cause, Cause::Io(_)) { error } else { error.at(self.number.max(1)) }
    }

    /// Moves to the next line; false if there is none.
    pub fn advance(&mut self) -> Result<bool> {
        self.start = self.end;
        let mut length = 0;
        loop {
            let unread = &self.buffer[self.start..self.filled];
            let settled = if self.exhausted { unread } else { without_last_cr(unread) };
            let rest = line_length(&settled[length..]);
            length = rest.map_or(settled.len(), |rest| length + rest);
            if length > MAX_LINE_BYTES && length as u64 > graph6_capacity(unread) {
                let number = self.number + 1;
                refuse!(at number, "this line is longer than the limit of {MAX_LINE_BYTES} bytes")
            } else if rest.is_some() || self.exhausted {
                self.end = self.start + length;
                self.number += u64::from(length > 0);
                return Ok(length > 0);
            }
            self.fill()?;
        }
    }

    /// Moves to the next line that is neither blank nor a comment.
    pub fn advance_to_content(&mut self) -> Result<bool> {
        while self.advance()? {
            if !is_blank_or_comment(self.text()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// [`advance_to_content`](Self::advance_to_content) within one graph: false before a line that
    /// `opens` the next.
    pub fn advance_until(&mut self, opens: impl Fn(&[u8]) -> bool) -> Result<bool> {
        let has_line = self.advance_to_content()?;
        if has_line && opens(self.text()) {
            (self.end, self.number) = (self.start, self.number - 1);
            return Ok(false);
        }
        Ok(has_line)
    }

    /// Lets `look` read on, then returns to the current line.
    pub fn look_ahead<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let place = (self.start, self.end, self.number);
        let was_looking_ahead = std::mem::replace(&mut self.looking_ahead, true);
        let seen = look(self);
        self.looking_ahead = was_looking_ahead;
        (self.start, self.end, self.number) = place;
        seen
    }

    /// Looks ahead with a parser. `None` if the text is not of its format.
    pub fn probe<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        match self.look_ahead(parse) {
            Err(error) if !matches!(error.cause, Cause::Io(_)) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Takes the next line, and the whole lines that have been read with it. Empty at the end.
    pub fn take_some(&mut self) -> Result<&[u8]> {
        if self.advance()? {
            let more = &self.buffer[self.end..self.filled.min(self.end + READ_SIZE)];
            let more = memchr::memrchr2(b'\n', b'\r', without_last_cr(more)).map_or(0, |at| at + 1);
            self.number += count_lines(&self.buffer[self.end..][..more]);
            self.end += more;
        }
        Ok(self.raw())
    }

    /// Takes everything after the current line.
    pub fn take_rest(&mut self) -> Result<Vec<u8>> {
        self.start = self.end;
        self.look_ahead(|lines| -> Result<()> {
            while !lines.take_some()?.is_empty() {}
            Ok(())
        })?;
        let mut rest = std::mem::take(&mut self.buffer);
        rest.truncate(self.filled);
        rest.drain(..self.start);
        (self.start, self.end, self.filled) = (0, 0, 0);
        Ok(rest)
    }

    fn fill(&mut self) -> Result<()> {
        if !self.looking_ahead && self.start > 0 {
            self.buffer.copy_within(self.start..self.filled, 0);
            self.filled -= self.start;
            (self.start, self.end) = (0, 0);
        }
        if self.buffer.len() - self.filled < READ_SIZE / 2 {
            self.buffer.try_reserve(READ_SIZE)?;
            self.buffer.resize(self.buffer.len() + READ_SIZE, 0);
        }
        match self.source.read(&mut self.buffer[self.filled..]) {
            Ok(0) => self.exhausted = true,
            Ok(count) => self.filled += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error.into()),
        }
        Ok(())
    }
}

/// The LF of a CRLF may be in the next read.
fn without_last_cr(text: &[u8]) -> &[u8] {
    text.strip_suffix(b"\r").unwrap_or(text)
}

fn count_lines(text: &[u8]) -> u64 {
    let lone = memchr::memchr_iter(b'\r', text).filter(|at| text.get(at + 1) != Some(&b'\n'));
    (memchr::memchr_iter(b'\n', text).count() + lone.count()) as u64
}

#[cfg(test)]
mod tests {
    use super::*;

    struct ByteByByte<'a>(&'a [u8]);

    impl Read for ByteByByte<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }

    fn all(lines: &mut Lines<impl Read>) -> Vec<String> {
        let mut found = Vec::new();
        while lines.advance().unwrap() {
            found.push(String::from_utf8(lines.raw().to_vec()).unwrap());
        }
        found
    }

    #[test]
    fn line_ends_may_straddle_reads() {
        let text = b"a\r\nb\rc\n\r\n\rd";
        let expected = ["a\r\n", "b\r", "c\n", "\r\n", "\r", "d"];
        assert_eq!(all(&mut Lines::new(&text[..])), expected);
        assert_eq!(all(&mut Lines::new(ByteByByte(text))), expected);
    }

    #[test]
    fn only_a_large_graph_excuses_a_long_line() {
        // 60,000 vertices take 300 MB of graph6, and twice that of digraph6.
        for start in ["~Mh_", ">>graph6<<~Mh_", "&~Mh_", ":~Mh_", ":~~?D|]C?"] {
            assert!(graph6_capacity(start.as_bytes()) > 600_000_005, "{start}");
        }
        for start in ["aaaaaaaa", "~~~~~~~~", "~?A?????", ":Aaaaaaa", "~"] {
            assert!(graph6_capacity(start.as_bytes()) < MAX_LINE_BYTES as u64, "{start}");
        }
    }

    #[test]
    fn looking_ahead_loses_nothing() {
        let mut lines = Lines::new(ByteByByte(b"a\nb\nc\n"));
        lines.advance().unwrap();
        assert_eq!(lines.look_ahead(all), ["b\n", "c\n"]);
        assert_eq!((lines.number(), lines.text()), (1, &b"a"[..]));
        assert_eq!(lines.take_rest().unwrap(), b"b\nc\n");
    }
}
