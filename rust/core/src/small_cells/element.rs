//! An element of the product of the clusters' groups: a permutation in each column.

use super::perm::{self, IDENTITY, Perm};
use super::product::{LANES, Lanes, Multiplier};
use crate::error::Result;
use crate::limits::Meter;

const BLANK: Lanes = [IDENTITY; LANES];

/// Only the stretch of columns in which it has ever moved something is stored.
#[derive(Clone, Default)]
pub(super) struct Element {
    /// The blocks of lanes before the stretch.
    skipped: usize,
    blocks: Vec<Lanes>,
}

impl Element {
    /// The identity, stored from the first column on.
    pub fn identity() -> Self {
        Self { skipped: 0, blocks: vec![BLANK] }
    }

    pub fn single(column: u32, perm: Perm) -> Self {
        let mut block = BLANK;
        block[column as usize % LANES] = perm;
        Self { skipped: column as usize / LANES, blocks: vec![block] }
    }

    #[inline(always)]
    pub fn get(&self, column: u32) -> Perm {
        let index = (column as usize).wrapping_sub(self.skipped * LANES);
        self.blocks.as_flattened().get(index).copied().unwrap_or(IDENTITY)
    }

    /// The columns in which it is not the identity.
    pub fn moves(&self) -> impl Iterator<Item = (u32, Perm)> {
        let blocks = self.blocks.iter().zip(self.skipped..).filter(|block| *block.0 != BLANK);
        let columns = blocks.flat_map(|(block, nth)| ((nth * LANES) as u32..).zip(*block));
        columns.filter(|column| column.1 != IDENTITY)
    }

    pub fn invert(&mut self) {
        for block in self.blocks.iter_mut().filter(|block| **block != BLANK) {
            block.iter_mut().for_each(|lane| *lane = perm::inverse(*lane));
        }
    }

    /// Replaces it by the product that applies it first and `left` second. The time is proportional
    /// to the stretch that `left` stores.
    #[inline]
    pub fn multiply(&mut self, left: &Self, multiplier: Multiplier, meter: &Meter) -> Result<()> {
        if left.skipped < self.skipped {
            self.blocks.splice(..0, std::iter::repeat_n(BLANK, self.skipped - left.skipped));
            self.skipped = left.skipped;
        }
        let from = left.skipped - self.skipped;
        if self.blocks.len() < from + left.blocks.len() {
            self.blocks.resize(from + left.blocks.len(), BLANK);
        }
        multiplier.multiply(&left.blocks, &mut self.blocks[from..]);
        meter.spend(left.blocks.len())
    }
}
