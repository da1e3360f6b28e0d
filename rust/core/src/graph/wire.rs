//! The primitives of the byte format: variable-length numbers, strings and packed bits.

use crate::bits::WORD;
use crate::error::{Error, Result};

pub(crate) fn malformed<T>(why: &str) -> Result<T> {
    Err(Error::BadCertificate(why.to_owned()))
}

/// Appends `value` as unsigned LEB128.
#[inline]
pub(crate) fn put_number(out: &mut Vec<u8>, mut value: usize) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// The same without a branch, for values whose length cannot be predicted.
#[inline(always)]
pub(crate) fn put_any_number(out: &mut Vec<u8>, value: u32) {
    let groups = (0..5)
        .fold(0u64, |spread, group| spread | u64::from(value >> (7 * group) & 0x7f) << (8 * group));
    let continued = (value | 1).ilog2() / 7;
    let end = out.len() + continued as usize + 1;
    out.extend_from_slice(&(groups | 0x8080_8080 & !(u64::MAX << (8 * continued))).to_le_bytes());
    out.truncate(end);
}

#[inline]
pub(crate) fn put_string(out: &mut Vec<u8>, string: &[u8]) {
    put_number(out, string.len());
    out.extend_from_slice(string);
}

/// Reads what the `put_` functions wrote, and only that.
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    pub fn bytes(&mut self, count: usize) -> Result<&'a [u8]> {
        let Some((head, rest)) = self.0.split_at_checked(count) else {
            return malformed("it ends too early");
        };
        self.0 = rest;
        Ok(head)
    }

    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.bytes(1)?[0])
    }

    /// A number that fits 32 bits.
    pub fn number(&mut self) -> Result<usize> {
        let mut value = 0u64;
        for shift in (0..u32::BITS).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                if (byte == 0 && shift > 0) || value > u64::from(u32::MAX) {
                    break;
                }
                return Ok(value as usize);
            }
        }
        malformed("a number is padded or too large")
    }

    pub fn string(&mut self) -> Result<&'a [u8]> {
        let length = self.number()?;
        self.bytes(length)
    }
}

/// Packs runs of bits, least significant first.
pub(crate) struct BitWriter<'a> {
    out: &'a mut Vec<u8>,
    pending: u64,
    filled: usize,
}

impl<'a> BitWriter<'a> {
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, pending: 0, filled: 0 }
    }

    /// Appends the first `length` bits of `row`.
    #[inline]
    pub fn put(&mut self, row: &[u64], length: usize) {
        let (whole, rest) = (length / WORD, length % WORD);
        let start = self.out.len();
        self.out.resize(start + size_of_val(&row[..whole]), 0);
        let (mut pending, filled) = (self.pending, self.filled);
        for (bytes, &word) in self.out[start..].as_chunks_mut().0.iter_mut().zip(row) {
            *bytes = (pending | word << filled).to_le_bytes();
            pending = word >> 1 >> (WORD - 1 - filled);
        }
        self.pending = pending;
        if rest > 0 {
            self.put_word(row[whole], rest);
        }
    }

    /// Appends the first `length` bits of `word`.
    #[inline]
    pub fn put_word(&mut self, word: u64, length: usize) {
        let word = if length < WORD { word & !(u64::MAX << length) } else { word };
        self.pending |= word << self.filled;
        if self.filled + length >= WORD {
            self.out.extend_from_slice(&self.pending.to_le_bytes());
            self.pending = word >> 1 >> (WORD - 1 - self.filled);
        }
        self.filled = (self.filled + length) % WORD;
    }

    pub fn finish(self) {
        self.out.extend_from_slice(&self.pending.to_le_bytes()[..self.filled.div_ceil(8)]);
    }
}

/// Unpacks what [`BitWriter`] packed. The caller has checked the length.
pub(crate) struct BitReader<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> BitReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    pub fn take(&mut self, row: &mut [u64], length: usize) {
        for (word, start) in row.iter_mut().zip((0..length).step_by(WORD)) {
            let count = WORD.min(length - start);
            let source = &self.bytes[self.position / 8..(self.position + count).div_ceil(8)];
            let mut window = [0; size_of::<u128>()];
            window[..source.len()].copy_from_slice(source);
            *word =
                (u128::from_le_bytes(window) >> (self.position % 8) & ((1 << count) - 1)) as u64;
            self.position += count;
        }
    }

    pub fn padding_is_zero(&self) -> bool {
        self.bytes.get(self.position / 8).is_none_or(|last| last >> (self.position % 8) == 0)
    }
}
