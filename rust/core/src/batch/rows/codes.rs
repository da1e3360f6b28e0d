//! Columns as numbers for their distinct values.

use std::ops::Range;

use super::column::{Column, Rows};
use super::fault::check_row_count;
use super::numbering::Numbering;
use super::workers::{Workers, pieces};
use crate::batch::Classes;
use crate::batch::packed::extend;
use crate::error::{Error, Result};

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

impl Codes {
    /// With room for so many rows.
    fn new(rows: usize) -> Result<Self> {
        check_row_count(rows)?;
        let mut codes = Self::default();
        codes.codes.try_reserve_exact(rows).map_err(|_| Error::OutOfMemory)?;
        Ok(codes)
    }

    #[inline]
    fn push(&mut self, code: u32) -> Result<()> {
        if code as usize == self.first_rows.len() {
            extend(&mut self.first_rows, [self.codes.len() as u32].into_iter())?;
        }
        self.codes.push(code);
        Ok(())
    }

    /// Appends the rows that another thread has numbered. `number` gives the code here of the
    /// value that has some code there.
    fn append(
        &mut self,
        other: &Self,
        workers: Workers,
        mut number: impl FnMut(usize) -> Result<u32>,
    ) -> Result<()> {
        let mut own_codes = Vec::new();
        for piece in pieces(0..other.first_rows.len()) {
            for code in piece {
                extend(&mut own_codes, [number(code)?].into_iter())?;
                if own_codes[code] as usize == self.first_rows.len() {
                    let row = self.codes.len() as u32 + other.first_rows[code];
                    extend(&mut self.first_rows, [row].into_iter())?;
                }
            }
            workers.poll()?;
        }
        for piece in pieces(0..other.codes.len()) {
            extend(&mut self.codes, other.codes[piece].iter().map(|&c| own_codes[c as usize]))?;
            workers.poll()?;
        }
        Ok(())
    }
}

/// Numbers the values of a column.
pub fn number_integers(column: Column, workers: Workers) -> Result<Codes> {
    let (mut codes, mut buffer) = (Codes::new(column.len())?, Vec::new());
    let mut numbering = Numbering::for_column(column)?;
    for piece in pieces(0..column.len()) {
        for &value in column.read(&Rows::Range(piece), &mut buffer) {
            codes.push(numbering.number(value)?)?;
        }
        workers.poll()?;
    }
    Ok(codes)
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
    let total = chunks.iter().map(Strings::count).sum();
    let shares = workers.share(total, total, |rows, workers| {
        let room = if rows.start == 0 { total } else { rows.len() };
        let (mut table, mut codes, mut start) = (StringTable::default(), Codes::new(room)?, 0);
        for chunk in chunks {
            let within = |row: usize| row.saturating_sub(start).min(chunk.count());
            table.number_all(chunk, within(rows.start)..within(rows.end), &mut codes, workers)?;
            start += chunk.count();
        }
        Ok::<_, Error>((table.classes, codes))
    })?;
    let mut shares = shares.into_iter();
    let (mut classes, mut all) = shares.next().expect("there is a share");
    for (theirs, codes) in shares {
        all.append(&codes, workers, |code| Ok(classes.insert(theirs.get(code))?.0 as u32))?;
    }
    Ok(all)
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
        codes: &mut Codes,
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
                codes.push(code)?;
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
