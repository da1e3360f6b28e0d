//! Bit strings stored six bits to a printable character, highest bit first.

use crate::formats::error::{Result, refuse};
use crate::formats::token::vertex_count;

pub const BITS_PER_CHARACTER: u32 = 6;
pub const FIRST: u8 = b'?';
pub const LAST: u8 = b'~';
/// The largest sizes that take one character and four.
const SHORT_SIZE: usize = 62;
const MEDIUM_SIZE: usize = 258_047;

/// The first byte that stands for no six bits.
#[inline]
pub fn find_foreign(text: &[u8]) -> Option<u8> {
    let is_foreign = |byte: &u8| !(FIRST..=LAST).contains(byte);
    // Without an early exit the usual case, a clean line, is vectorised.
    let any = text.iter().fold(false, |any, byte| any | is_foreign(byte));
    any.then(|| text.iter().copied().find(is_foreign))?
}

/// Splits checked characters into the number of vertices and the rest.
#[inline]
pub fn split_size(text: &[u8]) -> Result<(usize, &[u8])> {
    let (length, text) = match text {
        [LAST, LAST, rest @ ..] => (6, rest),
        [LAST, rest @ ..] => (3, rest),
        _ => (1, text),
    };
    let Some((digits, rest)) = text.split_at_checked(length) else {
        refuse!("the line ends before its number of vertices")
    };
    let append = |size: u64, digit: &u8| size << BITS_PER_CHARACTER | u64::from(digit - FIRST);
    Ok((vertex_count(digits.iter().fold(0, append))?, rest))
}

pub fn push_size(out: &mut Vec<u8>, n: usize) {
    let (prefix, length): (&[u8], u32) = match n {
        0..=SHORT_SIZE => (&[], 1),
        _ if n <= MEDIUM_SIZE => (&[LAST], 3),
        _ => (&[LAST, LAST], 6),
    };
    out.extend_from_slice(prefix);
    BitWriter::new(out).push(n as u64, length * BITS_PER_CHARACTER);
}

/// Appends a string of `length` bits, of which those at `ones` are set.
pub fn push_bit_string(
    out: &mut Vec<u8>,
    length: u64,
    ones: impl Iterator<Item = u64>,
) -> Result<()> {
    let per_character = u64::from(BITS_PER_CHARACTER);
    let characters = usize::try_from(length.div_ceil(per_character)).unwrap_or(usize::MAX);
    let start = out.len();
    out.try_reserve(characters.saturating_add(1))?;
    out.resize(start + characters, FIRST);
    for bit in ones {
        out[start + (bit / per_character) as usize] += 0b100000 >> (bit % per_character);
    }
    Ok(())
}

/// Reads checked characters.
pub struct BitReader<'a> {
    characters: std::slice::Iter<'a, u8>,
    /// The low `count` bits are unread.
    pending: u64,
    count: u32,
}

impl<'a> BitReader<'a> {
    pub fn new(text: &'a [u8]) -> Self {
        Self { characters: text.iter(), pending: 0, count: 0 }
    }

    pub fn remaining(&self) -> u64 {
        self.characters.len() as u64 * u64::from(BITS_PER_CHARACTER) + u64::from(self.count)
    }

    /// The next `width` bits, at most 32, as a number. Zeros follow the end.
    #[inline]
    pub fn take(&mut self, width: u32) -> u32 {
        while self.count < width {
            let six = self.characters.next().map_or(0, |byte| byte - FIRST);
            self.pending = self.pending << BITS_PER_CHARACTER | u64::from(six);
            self.count += BITS_PER_CHARACTER;
        }
        self.count -= width;
        (self.pending >> self.count & ((1 << width) - 1)) as u32
    }

    /// Copies the next `length` bits to a cleared row, where the first is the lowest.
    #[inline]
    pub fn fill_row(&mut self, row: &mut [u64], length: usize) {
        for done in (0..length).step_by(32) {
            let width = (length - done).min(32) as u32;
            let bits = self.take(width).reverse_bits() >> (32 - width);
            row[done / 64] |= u64::from(bits) << (done % 64);
        }
    }
}

pub struct BitWriter<'a> {
    out: &'a mut Vec<u8>,
    pending: u64,
    count: u32,
}

impl<'a> BitWriter<'a> {
    pub fn new(out: &'a mut Vec<u8>) -> Self {
        Self { out, pending: 0, count: 0 }
    }

    /// Appends `value`, which fits `width` bits, at most 58.
    pub fn push(&mut self, value: u64, width: u32) {
        self.pending = self.pending << width | value;
        self.count += width;
        while self.count >= BITS_PER_CHARACTER {
            self.count -= BITS_PER_CHARACTER;
            self.out.push(FIRST + (self.pending >> self.count & 63) as u8);
        }
    }

    /// How many bits would complete the last character.
    pub fn gap(&self) -> u32 {
        (BITS_PER_CHARACTER - self.count) % BITS_PER_CHARACTER
    }
}
