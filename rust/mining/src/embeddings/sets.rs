//! Sets of target vertices, as the words of a bit set that are worth keeping.
//!
//! In a small dense target a set is a word or two, and in a large sparse one it is no longer than
//! a list. So one search serves both.

use crate::memory::reserve;
use conauto_core::Error;

/// Vertices in a block.
pub const WORD: u32 = u64::BITS;
/// From this ratio of lengths, binary search beats merging.
const SEARCH_RATIO: usize = 8;

/// The members of a set from `WORD * index` on. A set is a slice of blocks by increasing index.
#[derive(Clone, Copy, Debug, Default)]
pub struct Block {
    pub index: u32,
    pub bits: u64,
}

impl Block {
    /// The set that holds only `v`.
    #[inline]
    pub fn of(v: u32) -> Self {
        Self { index: v / WORD, bits: 1 << (v % WORD) }
    }

    /// The members in `low..high`.
    #[inline]
    pub fn within(self, low: u32, high: u32) -> Self {
        let from = |v: u32| u64::MAX.unbounded_shl(v.saturating_sub(self.index * WORD));
        Self { bits: self.bits & from(low) & !from(high), ..self }
    }

    /// The members that a plain bit set lacks.
    #[inline]
    pub fn without(self, words: &[u64]) -> Self {
        Self { bits: self.bits & !words[self.index as usize], ..self }
    }

    /// The members that a plain bit set has.
    #[inline]
    pub fn among(self, words: &[u64]) -> Self {
        Self { bits: self.bits & words[self.index as usize], ..self }
    }

    /// Adds the members to a plain bit set that lacks them, or removes them from one that has them.
    #[inline]
    pub fn toggle_in(self, words: &mut [u64]) {
        words[self.index as usize] ^= self.bits;
    }

    /// Removes and returns the least member.
    #[inline]
    pub fn pop(&mut self) -> Option<u32> {
        let least = (self.bits != 0).then(|| self.index * WORD + self.bits.trailing_zeros());
        self.bits &= self.bits.wrapping_sub(1);
        least
    }

    #[inline]
    pub fn members(mut self) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || self.pop())
    }
}

/// Visits the intersection in order. Some of its blocks may be empty.
#[inline(always)]
pub fn intersect(a: &[Block], b: &[Block], mut visit: impl FnMut(Block)) {
    let (short, mut long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    let (Some(first), Some(last)) = (long.first(), long.last()) else { return };
    let both = |x: &Block, y: &Block| Block { index: x.index, bits: x.bits & y.bits };
    if (last.index - first.index) as usize == long.len() - 1 {
        for x in short {
            if let Some(y) = long.get(x.index.wrapping_sub(first.index) as usize) {
                visit(both(x, y));
            }
        }
    } else if long.len() > SEARCH_RATIO * short.len() {
        for x in short {
            long = &long[long.partition_point(|y| y.index < x.index)..];
            if let Some(y) = long.first().filter(|y| y.index == x.index) {
                visit(both(x, y));
            }
        }
    } else {
        let (mut i, mut j) = (0, 0);
        while let (Some(x), Some(y)) = (short.get(i), long.get(j)) {
            if x.index == y.index {
                visit(both(x, y));
            }
            i += usize::from(x.index <= y.index);
            j += usize::from(y.index <= x.index);
        }
    }
}

/// A relation on the target's vertices: one set for each.
#[derive(Debug)]
pub struct Rows {
    offsets: Vec<usize>,
    blocks: Vec<Block>,
}

impl Rows {
    pub fn new(n: usize) -> Result<Self, Error> {
        let mut offsets = Vec::new();
        reserve(&mut offsets, n + 1)?;
        offsets.push(0);
        Ok(Self { offsets, blocks: Vec::new() })
    }

    /// Appends the next vertex's set, given in increasing order.
    pub fn push(&mut self, members: impl Iterator<Item = u32>) -> Result<(), Error> {
        let start = self.blocks.len();
        for block in members.map(Block::of) {
            match self.blocks[start..].last_mut() {
                Some(last) if last.index == block.index => last.bits |= block.bits,
                _ => {
                    reserve(&mut self.blocks, 1)?;
                    self.blocks.push(block);
                }
            }
        }
        self.offsets.push(self.blocks.len());
        Ok(())
    }

    #[inline]
    pub fn row(&self, v: u32) -> &[Block] {
        &self.blocks[self.offsets[v as usize]..self.offsets[v as usize + 1]]
    }
}
