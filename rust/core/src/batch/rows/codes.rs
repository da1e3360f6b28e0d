//! Columns as numbers for their distinct values.

use std::ops::Range;

use super::column::{Column, Rows};
use super::fault::{check_row_count, zeros};
use super::numbering::Numbering;
use super::workers::{ROWS_PER_PIECE, Workers, pieces};
use crate::batch::Classes;
use crate::batch::packed::extend;
use crate::error::{Error, Result};

/// So many integers are numbered in the time of one string.
const INTEGERS_PER_STRING: usize = 4;
/// Slots in the cache of recent short strings, as a power of two.
const RECENT_BITS: u32 = 10;
/// The longest string that fits a `u128` beside its length.
const MAX_SHORT_LEN: usize = 15;
/// 2^64 over the golden ratio, which spreads neighbouring keys evenly.
const SPREAD: u64 = 0x9e37_79b9_7f4a_7c15;

/// A column as numbers for its distinct values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Codes {
    /// The number of each row's value, from 0 by first appearance.
    pub codes: Vec<u32>,
    /// The first row with each value.
    pub first_rows: Vec<u32>,
}

/// One thread's rows, which it numbers by a table of its own.
struct Share<'a> {
    rows: Range<usize>,
    codes: &'a mut [u32],
    filled: usize,
    first_rows: Vec<u32>,
}

impl Share<'_> {
    #[inline]
    fn push(&mut self, code: u32) -> Result<()> {
        if code as usize == self.first_rows.len() {
            extend(&mut self.first_rows, [(self.rows.start + self.filled) as u32].into_iter())?;
        }
        self.codes[self.filled] = code;
        self.filled += 1;
        Ok(())
    }
}

/// Numbers so many rows, which take the `effort` of so many rows of text. `fill` does a share and
/// returns its table, and `translate` gives the code in one table of a value in another.
fn number<T: Send>(
    (rows, effort): (usize, usize),
    workers: Workers,
    fill: impl Fn(&mut Share, Workers) -> Result<T> + Sync,
    translate: impl Fn(&mut T, &T, usize) -> Result<u32>,
) -> Result<Codes> {
    check_row_count(rows)?;
    let mut codes = zeros(rows)?;
    let mut rest = &mut codes[..];
    let shares = workers.shares(rows, effort).into_iter().map(|rows| {
        let codes = rest.split_off_mut(..rows.len()).expect("the shares cover the rows");
        Share { rows, codes, filled: 0, first_rows: Vec::new() }
    });
    let filled = workers
        .each(shares, |mut share, workers| fill(&mut share, workers).map(|table| (table, share)))?;
    let mut filled = filled.into_iter();
    let (mut table, Share { mut first_rows, .. }) = filled.next().expect("there is a share");
    for (own_table, share) in filled {
        let mut translated = zeros(share.first_rows.len())?;
        for piece in pieces(0..translated.len()) {
            for code in piece {
                translated[code] = translate(&mut table, &own_table, code)?;
                if translated[code] as usize == first_rows.len() {
                    extend(&mut first_rows, [share.first_rows[code]].into_iter())?;
                }
            }
            workers.poll()?;
        }
        for piece in share.codes.chunks_mut(ROWS_PER_PIECE) {
            piece.iter_mut().for_each(|code| *code = translated[*code as usize]);
            workers.poll()?;
        }
    }
    Ok(Codes { codes, first_rows })
}

/// Numbers the values of a column.
pub fn number_integers(column: Column, workers: Workers) -> Result<Codes> {
    let fill = |share: &mut Share, workers: Workers| {
        let (mut table, mut buffer) = (Numbering::for_column(column)?, Vec::new());
        for piece in pieces(share.rows.clone()) {
            for &value in column.read(&Rows::Range(piece), &mut buffer) {
                share.push(table.number(value)?)?;
            }
            workers.poll()?;
        }
        Ok(table)
    };
    let size = (column.len(), column.len() / INTEGERS_PER_STRING);
    number(size, workers, fill, |table, other, code| table.number(other.values()[code]))
}

/// Strings that lie between consecutive offsets into some bytes, as in Apache Arrow.
#[derive(Clone, Copy, Debug)]
pub struct Strings<'a> {
    /// One more than there are strings.
    pub offsets: Column<'a>,
    /// The strings, and perhaps other bytes round them.
    pub bytes: &'a [u8],
}

impl Strings<'_> {
    fn count(&self) -> usize {
        self.offsets.len().saturating_sub(1)
    }
}

/// Numbers the strings of some chunks that follow one another.
pub fn number_strings(chunks: &[Strings], workers: Workers) -> Result<Codes> {
    let fill = |share: &mut Share, workers: Workers| {
        let (mut table, rows, mut start) = (StringTable::default(), share.rows.clone(), 0);
        for chunk in chunks {
            let within = |row: usize| row.saturating_sub(start).min(chunk.count());
            table.number_all(chunk, within(rows.start)..within(rows.end), share, workers)?;
            start += chunk.count();
        }
        Ok(table.classes)
    };
    let rows = chunks.iter().map(Strings::count).sum();
    number((rows, rows), workers, fill, |table, other, code| {
        Ok(table.insert(other.get(code))?.0 as u32)
    })
}

/// The table of strings, behind a cache in which a short string is one number.
struct StringTable {
    classes: Classes,
    recent: Vec<(u128, u32)>,
}

impl Default for StringTable {
    fn default() -> Self {
        // No string has this number, whose top byte would be its length.
        Self { classes: Classes::default(), recent: vec![(u128::MAX, 0); 1 << RECENT_BITS] }
    }
}

impl StringTable {
    fn number_all(
        &mut self,
        chunk: &Strings,
        rows: Range<usize>,
        share: &mut Share,
        workers: Workers,
    ) -> Result<()> {
        let (mut buffer, mut previous) = (Vec::new(), None);
        for piece in pieces(rows) {
            let offsets = chunk.offsets.read(&Rows::Range(piece.start..piece.end + 1), &mut buffer);
            for bounds in offsets.windows(2) {
                let (start, end) = (bounds[0] as usize, bounds[1] as usize);
                let Some(string) = chunk.bytes.get(start..end) else {
                    return Err(Error::BadSetting("a column of text is damaged".into()));
                };
                let code = match (chunk.bytes[start..].first_chunk(), previous) {
                    (Some(&word), _) if string.len() <= MAX_SHORT_LEN => {
                        self.number_short(string, u128::from_le_bytes(word))?
                    }
                    (_, Some((earlier, code))) if earlier == string => code,
                    _ => previous.insert((string, self.classes.insert(string)?.0 as u32)).1,
                };
                share.push(code)?;
            }
            workers.poll()?;
        }
        Ok(())
    }

    /// `word` starts with the string.
    #[inline]
    fn number_short(&mut self, string: &[u8], word: u128) -> Result<u32> {
        let length = string.len() as u128;
        let key = word & !(u128::MAX << (8 * length)) | length << (8 * MAX_SHORT_LEN);
        let folded = (key as u64).wrapping_mul(SPREAD).rotate_left(u32::BITS) ^ (key >> 64) as u64;
        let slot = &mut self.recent[(folded.wrapping_mul(SPREAD) >> (64 - RECENT_BITS)) as usize];
        if slot.0 != key {
            *slot = (key, self.classes.insert(string)?.0 as u32);
        }
        Ok(slot.1)
    }
}
