//! The orbit of one pattern, grown along a polycyclic sequence from its end.
//!
//! The group so far is normal in the next one, with prime index. So the next generator either
//! keeps the pattern within its orbit, or multiplies the orbit's length by that prime.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::perm::{self, CODE_BITS, CODES, Perm};
use crate::error::Result;
use crate::limits::Meter;
use crate::ragged::reserve;
use crate::scheme::hash;
use crate::scheme::small_cells::{MAX_ORBIT_WORDS, MAX_PATTERNS, MAX_SCOPE};

const _: () = assert!(MAX_SCOPE * CODE_BITS <= u128::BITS as usize);

/// A permutation for each cluster that a pattern depends on.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Tuple(u128);

impl Tuple {
    #[inline(always)]
    pub fn new(perms: impl DoubleEndedIterator<Item = Perm>) -> Self {
        Self(perms.rev().fold(0, |tuple, perm| tuple << CODE_BITS | u128::from(perm)))
    }

    pub fn single(index: usize, perm: Perm) -> Self {
        Self(u128::from(perm) << (CODE_BITS * index))
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> Perm {
        (self.0 >> (CODE_BITS * index)) as Perm % CODES as Perm
    }

    fn after(self, other: Self) -> Self {
        let length = (u128::BITS - (self.0 | other.0).leading_zeros()) as usize;
        let indices = 0..length.div_ceil(CODE_BITS);
        Self::new(indices.map(|index| perm::product(self.get(index), other.get(index))))
    }
}

#[derive(Default)]
struct Mixer(u64);

impl Hasher for Mixer {
    fn finish(&self) -> u64 {
        self.0
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn write_u64(&mut self, word: u64) {
        self.0 = hash::chain(self.0, word);
    }

    fn write_u128(&mut self, words: u128) {
        self.write_u64(words as u64 ^ ((words >> 64) as u64).rotate_left(31));
    }
}

type Indices<Key> = HashMap<Key, u32, BuildHasherDefault<Mixer>>;

fn digest(pattern: &[u64]) -> u64 {
    pattern.iter().fold(0, |sum: u64, &word| sum.rotate_left(7).wrapping_add(hash::scramble(word)))
}

/// What a generator does to the pattern.
pub(super) enum Step {
    /// It gives the pattern of this index.
    Within(usize),
    /// It leaves the orbit, which has grown. With the old length l, the pattern of index i + l is
    /// the generator's image of that of index i.
    Pivot,
    /// It leaves the orbit, which would grow past its bounds.
    TooLong,
}

/// The `pattern` that the methods take appends the image of the first pattern under a tuple.
#[derive(Default)]
pub(super) struct Orbit {
    /// For each pattern, a tuple that takes the first to it.
    transversal: Vec<Tuple>,
    patterns: Vec<u64>,
    width: usize,
    /// Each pattern's index, filed under its hash, or under the next free number after a collision.
    by_pattern: Indices<u64>,
    by_tuple: Indices<Tuple>,
}

impl Orbit {
    pub fn start(&mut self, pattern: &mut impl FnMut(Tuple, &mut Vec<u64>)) {
        self.transversal.clear();
        self.patterns.clear();
        self.by_pattern.clear();
        self.by_tuple.clear();
        pattern(Tuple::default(), &mut self.patterns);
        self.width = self.patterns.len();
        self.find_or_add(Tuple::default());
    }

    pub fn len(&self) -> usize {
        self.transversal.len()
    }

    #[inline]
    pub fn step(
        &mut self,
        generator: Tuple,
        prime: u8,
        pattern: &mut impl FnMut(Tuple, &mut Vec<u64>),
        meter: &Meter,
    ) -> Result<Step> {
        if generator == Tuple::default() {
            return Ok(Step::Within(0));
        }
        if let Some(&index) = self.by_tuple.get(&generator) {
            return Ok(Step::Within(index as usize));
        }
        let length = self.len();
        meter.spend(self.width)?;
        pattern(generator, &mut self.patterns);
        let index = self.find_or_add(generator);
        self.by_tuple.insert(generator, index as u32);
        if index < length {
            return Ok(Step::Within(index));
        }
        let grown = length * prime as usize;
        if grown > MAX_PATTERNS || grown * self.width > MAX_ORBIT_WORDS {
            return Ok(Step::TooLong);
        }
        // One more pattern is appended while it is looked up.
        reserve(&mut self.patterns, (grown - length) * self.width)?;
        for index in length + 1..grown {
            let tuple = generator.after(self.transversal[index - length]);
            meter.spend(self.width)?;
            pattern(tuple, &mut self.patterns);
            let added = self.find_or_add(tuple);
            assert_eq!(added, index, "the sequence is not polycyclic");
        }
        Ok(Step::Pivot)
    }

    /// The index of the least pattern.
    pub fn least(&self) -> usize {
        (0..self.len()).min_by_key(|&index| self.pattern(index)).unwrap_or(0)
    }

    fn pattern(&self, index: usize) -> &[u64] {
        &self.patterns[index * self.width..][..self.width]
    }

    /// The index of the pattern that was appended last. It stays only if it is new.
    fn find_or_add(&mut self, tuple: Tuple) -> usize {
        let new = self.len();
        let mut key = digest(self.pattern(new));
        loop {
            let index = *self.by_pattern.entry(key).or_insert(new as u32) as usize;
            if index == new {
                self.transversal.push(tuple);
                return new;
            }
            if self.pattern(index) == self.pattern(new) {
                self.patterns.truncate(new * self.width);
                return index;
            }
            key = key.wrapping_add(1);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::limits::Limits;

    #[test]
    fn patterns_with_one_hash_are_told_apart() {
        let (mut orbit, meter) = (Orbit::default(), Meter::new(&Limits::default()));
        let mut pattern = |tuple: Tuple, out: &mut Vec<u64>| out.push(tuple.get(0).into());
        orbit.start(&mut pattern);
        orbit.by_pattern.insert(digest(&[1]), 0);
        let mut step = |tuple| orbit.step(tuple, 2, &mut pattern, &meter).unwrap();
        assert!(matches!(step(Tuple::single(0, 1)), Step::Pivot));
        assert!(matches!(step(Tuple::new([1, 1].into_iter())), Step::Within(1)));
    }
}
