//! One path from the root to a leaf, kept for comparison. The paper calls it a sequence of
//! partitions.

use super::cursor::Cursor;
use super::level::Level;
use crate::graph::structure::inverse;
use crate::group::{Group, Order};
use crate::refine::Trace;
use crate::scheme::order::OrderedLeaf;
use crate::solution::Solution;

/// How a leaf was ordered.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum LeafSort {
    #[default]
    Discrete,
    /// Every cell is dead.
    Dead,
    Split,
    Eliminated,
}

#[derive(Default)]
pub(crate) struct Leaf {
    pub order: Vec<u32>,
    pub position: Vec<u32>,
    pub sort: LeafSort,
    /// The automorphisms that fix every individualised vertex.
    pub group: Group,
    key: Option<Vec<u8>>,
}

impl Leaf {
    pub fn ordered(&mut self) -> OrderedLeaf<'_> {
        OrderedLeaf { order: &self.order, position: &self.position, key: &mut self.key }
    }

    pub fn new(Solution { order, group }: Solution, sort: LeafSort) -> Self {
        Self { position: inverse(&order), order, sort, group, key: None }
    }
}

#[derive(Default)]
pub(crate) struct Path {
    pub levels: Vec<Level>,
    pub trace: Trace,
    pub leaf: Leaf,
}

impl Path {
    /// The order of the whole group. All levels must be settled.
    pub fn group_order(&self) -> Order {
        let mut order = self.leaf.group.order.clone();
        for level in &self.levels {
            order.multiply(level.orbit_size().expect("the level is settled"));
        }
        order
    }

    /// Whether the target cells' sizes and the leaf's order multiply up to the group's `order`. An
    /// orbit is at most its cell, so each cell is then one orbit.
    pub fn is_transitive_under(&self, order: &Order) -> bool {
        let mut product = self.leaf.group.order.clone();
        self.levels.iter().for_each(|level| product.multiply(level.size()));
        !self.levels.is_empty() && product.prime_powers() == order.prime_powers()
    }

    /// Records that each level from depth `floor` on is known to be one orbit.
    pub fn settle_as_single_orbits(&mut self, floor: usize) {
        self.levels[floor..].iter_mut().for_each(|level| level.settle(level.size(), &[], true));
    }

    /// The vertices of the cell that the level at `depth` branches on.
    pub fn members(&self, depth: usize) -> &[u32] {
        &self.leaf.order[self.levels[depth].cell() as usize..][..self.levels[depth].size()]
    }

    /// The trace from the refinement at this depth on.
    pub fn trace_below(&self, depth: usize) -> &[u64] {
        &self.trace.entries[self.levels[depth].trace_start()..]
    }

    /// Where the decision at this depth stands in the trace.
    pub fn decision_index(&self, depth: usize) -> usize {
        self.levels.get(depth).map_or(self.trace.entries.len(), |level| level.trace_start()) - 1
    }

    /// The cursor's frames without their trace, for a search that stays below them.
    pub fn prefix(cursor: &Cursor) -> Self {
        let levels = (0..cursor.depth()).map(|depth| Level::of(cursor, depth, 0)).collect();
        Self { levels, ..Self::default() }
    }

    /// Whether a settled level from this depth on has equivalent children.
    pub fn is_symmetric_at(&self, depth: usize) -> bool {
        self.levels[depth..].iter().any(|level| level.orbit_size().is_some_and(|size| size > 1))
    }

    /// The paper's `BacktrackAmount`: the number of levels that may have inequivalent children.
    pub fn backtrack_amount(&self) -> usize {
        self.levels.iter().filter(|level| level.has_failures() != Some(false)).count()
    }
}
