//! Rough costs in instructions. They only choose between methods that give the same result.

use crate::bits;

pub(super) const LINK_COST: usize = 12;
pub(super) const MOVE_COST: usize = 30;
pub(super) const ROW_WORD_COST: usize = 8;
pub(super) const BIT_TEST_COST: usize = 12;
pub(super) const SWEEP_COST: usize = 24;
pub(super) const SWEEP_WORD_COST: usize = 1;

/// What a popcount sweep costs for each vertex, in links.
pub(super) fn sweep_work(n: usize) -> usize {
    (SWEEP_COST + SWEEP_WORD_COST * bits::words_for(n)) / LINK_COST
}
