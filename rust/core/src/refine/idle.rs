//! Shows, by reading a few machine words, that a small splitter of a dense graph is *idle*: it
//! would split nothing.
//!
//! With the columns in the partition's order, a cell is a range of bits. A splitter is idle if the
//! sum of its rows is constant on each range, and that stays true when cells are cut later.

use super::partition::Partition;
use crate::bits::{self, BitMatrix, WORD, words_for};
use crate::context::refill;
use crate::error::Result;
use crate::limits::Meter;

/// Sums are kept as this many planes of bits, which bounds the splitter's size.
const PLANES: usize = 4;
/// Reordering a block of 64 by 64 bits takes about the work of following this many links.
const LINKS_PER_BLOCK: usize = 64;

#[derive(Default)]
pub(super) struct IdleTest {
    /// For each kind, the rows by vertex and the columns by position; empty if there are none yet.
    layers: Vec<BitMatrix>,
    /// The positions that were in the same cell as the one before.
    inside: Vec<u64>,
}

impl IdleTest {
    /// About the work of [`Self::prepare`].
    pub fn cost(layers: &[BitMatrix]) -> u64 {
        let n = layers.first().map_or(0, BitMatrix::n);
        (n + layers.len() * words_for(n).pow(2) * LINKS_PER_BLOCK) as u64
    }

    /// Prepares the test for this partition and all finer ones.
    pub fn prepare(
        &mut self,
        layers: &[BitMatrix],
        partition: &Partition,
        meter: &Meter,
    ) -> Result<()> {
        self.layers.resize_with(layers.len(), BitMatrix::default);
        for (layer, reordered) in layers.iter().zip(&mut self.layers) {
            layer.transpose_rows(partition.order(), reordered, meter)?;
        }
        refill(&mut self.inside, words_for(partition.order().len()), 0);
        for (position, &v) in (0..).zip(partition.order()) {
            self.inside[position as usize / WORD] |=
                u64::from(partition.cell_of(v) != position) << (position as usize % WORD);
        }
        Ok(())
    }

    /// `true` only if the splitter is idle.
    pub fn is_idle(&self, splitter: &[u32]) -> bool {
        splitter.len() < 1 << PLANES
            && self.layers.iter().all(|layer| {
                let mut before = [0; PLANES];
                self.inside.iter().enumerate().all(|(index, &inside)| {
                    let (mut sum, mut steps) = ([0u64; PLANES], 0);
                    for &v in splitter {
                        let mut carry = layer.row(v as usize)[index];
                        sum.iter_mut()
                            .for_each(|plane| (*plane, carry) = (*plane ^ carry, *plane & carry));
                    }
                    for (plane, before) in sum.into_iter().zip(&mut before) {
                        steps |= plane
                            ^ (plane << 1 | std::mem::replace(before, plane) >> (bits::WORD - 1));
                    }
                    steps & inside == 0
                })
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::testing::{context, relation};

    #[test]
    fn a_splitter_is_idle_exactly_when_its_counts_are_constant_on_every_cell() {
        let graph = relation(150, |u, v| (u / 3 + v / 3) % 7 < 3 || (u, v) == (100, 64));
        let (layers, mut partition) = (graph.layers().unwrap(), Partition::default());
        partition.reset(150);
        partition.split_all(&(0..150).map(|v| v / 3).collect::<Vec<_>>(), &mut Default::default());
        let (mut test, mut random, mut idle) = (IdleTest::default(), Random::new(0), 0);
        test.prepare(&layers, &partition, &context().meter).unwrap();
        for _ in 0..500 {
            let first = random.below(140) as u32;
            let splitter: Vec<u32> = (first..first + 1 + random.below(9) as u32).collect();
            let count = |v: u32| {
                splitter.iter().filter(|&&u| layers[0].get(u as usize, v as usize)).count()
            };
            let is_idle = (0..150).all(|v| count(v) == count(v / 3 * 3));
            assert_eq!(test.is_idle(&splitter), is_idle);
            idle += usize::from(is_idle);
        }
        assert!((50..450).contains(&idle));
    }
}
