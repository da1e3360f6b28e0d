//! The paper's sequence of partitions: one path from the root to a leaf, kept for comparison.

use super::cursor::Cursor;
use super::looks::LookSchedule;
use crate::certificate::hash;
use crate::graph::structure::{Structure, inverse};
use crate::group::Group;
use crate::refine::Trace;
use crate::solution::Solution;

/// The signature of a child that agrees with the path at first, and fails further down.
pub(super) const DEEP_FAILURE: u64 = 0;

/// The signature of a child that is like none of the path's. It can only make a search go on longer
/// if a real one has the same.
pub(super) const UNHEARD_OF: u64 = 1;

/// A BACKTRACK level of the paper.
#[derive(Default)]
pub(super) struct Level {
    /// Its frame's.
    pub serial: u64,
    pub cell: u32,
    pub size: usize,
    pub vertex: u32,
    /// The cuts that lead to this level from the one before.
    pub cuts: Vec<u32>,
    /// Where in the trace the refinement by `vertex` starts. The decision stands just before.
    pub trace_start: usize,
    /// Once all children are known: the sorted signatures of those not equivalent to `vertex`.
    pub failures: Option<Vec<u64>>,
    /// Once all children are known: how many are equivalent to `vertex`. Until then, 0.
    pub orbit_size: usize,
    /// Once all children are known: those that may lead to a better path, greatest first,
    pub rivals: Vec<u32>,
    /// and whether their own traces are already better.
    pub is_beaten: bool,
    /// Once all children are known: one from each orbit that leaves the trace at once,
    pub deviating: Vec<u32>,
    /// and, if a census was taken, their sorted fingerprints.
    pub fingerprints: Option<Vec<u64>>,
    /// An invariant of `vertex`, once that is the cheaper way to refute other children.
    pub meets: Option<u32>,
    pub work_at_start: u64,
    /// What refining by `vertex` took.
    pub work_of_child: u64,
    /// What finding the group below `vertex` took, and then settling this level.
    pub work_below: u64,
    pub work_within: u64,
    pub looks: LookSchedule,
    /// How many levels the Components Theorem last left standing when this one was refuted.
    pub standing: Option<usize>,
}

impl Level {
    /// The cursor's frame at `depth`, not yet settled.
    pub fn of(cursor: &Cursor, depth: usize, trace_start: usize) -> Self {
        let frame = &cursor.frames()[depth];
        let above = cursor.frames()[..depth].last().map_or(0, |above| above.mark);
        Self {
            serial: frame.serial,
            work_at_start: cursor.work(),
            cell: frame.cell,
            size: frame.size,
            vertex: frame.chosen,
            cuts: cursor.partition().cuts_between(above, frame.mark).collect(),
            trace_start,
            looks: frame.looks,
            ..Self::default()
        }
    }

    /// Takes another child. What was known relative to the old one is forgotten.
    pub fn move_to(&mut self, vertex: u32, work: u64) {
        (self.vertex, self.work_at_start) = (vertex, work);
        (self.failures, self.fingerprints, self.meets, self.standing) = (None, None, None, None);
    }

    pub fn settle_as_one_orbit(&mut self) {
        (self.orbit_size, self.failures) = (self.size, Some(Vec::new()));
    }

    pub fn is_settled(&self) -> bool {
        self.orbit_size > 0
    }

    /// Whether a node that is equivalent to this level's can have a child that fails like this.
    pub fn allows(&self, signature: u64) -> bool {
        self.failures.as_ref().is_none_or(|failures| failures.binary_search(&signature).is_ok())
    }
}

/// How a leaf was ordered.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum LeafSort {
    #[default]
    Discrete,
    /// Every cell is dead.
    Dead,
    Split,
    Eliminated,
}

#[derive(Default)]
pub(super) struct Leaf {
    pub order: Vec<u32>,
    pub position: Vec<u32>,
    pub sort: LeafSort,
    /// The automorphisms that fix every vertex chosen on the way.
    pub group: Group,
    /// The graph under this order, once it has been needed.
    pub code: Option<Vec<u8>>,
}

impl Leaf {
    /// A hash of the links at a position, in the graph under this order.
    pub fn row_hash(&self, graph: &Structure, position: usize) -> u64 {
        let mut sum = 0u64;
        graph.for_each_link(self.order[position], |u, kind| {
            sum = sum.wrapping_add(hash::pair(self.position[u as usize], kind));
        });
        sum
    }

    pub fn new(Solution { order, group }: Solution, sort: LeafSort) -> Self {
        Self { position: inverse(&order), order, sort, group, code: None }
    }
}

#[derive(Default)]
pub(super) struct Path {
    pub levels: Vec<Level>,
    pub trace: Trace,
    pub leaf: Leaf,
}

impl Path {
    /// Once all levels are settled: a group that has the order of the whole, and no generators.
    pub fn group_order(&self) -> Group {
        let mut group = Group::default();
        group.multiply_order_by(&self.leaf.group);
        self.levels.iter().for_each(|level| group.multiply_order(level.orbit_size));
        group
    }

    /// Whether the cells multiply up to the order of the whole `group`, so that each is one orbit.
    pub fn is_transitive_under(&self, group: &Group) -> bool {
        let product =
            self.levels.iter().try_fold(1u128, |all, level| all.checked_mul(level.size as u128));
        self.leaf.sort == LeafSort::Discrete && product.is_some() && product == group.small_order()
    }

    /// The vertices of the cell that the level at `depth` branches on.
    pub fn members(&self, depth: usize) -> &[u32] {
        &self.leaf.order[self.levels[depth].cell as usize..][..self.levels[depth].size]
    }

    /// The trace from the refinement at this depth on.
    pub fn trace_below(&self, depth: usize) -> &[u64] {
        &self.trace.entries[self.levels[depth].trace_start..]
    }

    /// Where the decision at this depth stands in the trace.
    pub fn decision_index(&self, depth: usize) -> usize {
        self.levels.get(depth).map_or(self.trace.entries.len(), |level| level.trace_start) - 1
    }

    /// The cursor's frames without their trace, for a search that stays below them.
    pub fn prefix(cursor: &Cursor) -> Self {
        let levels = (0..cursor.depth()).map(|depth| Level::of(cursor, depth, 0)).collect();
        Self { levels, ..Self::default() }
    }

    /// Whether a settled level from this depth on has equivalent children.
    pub fn is_symmetric_at(&self, depth: usize) -> bool {
        self.levels[depth..].iter().any(|level| level.orbit_size > 1)
    }

    /// The paper's `BacktrackAmount`: levels that may have inequivalent children.
    pub fn backtrack_amount(&self) -> usize {
        self.levels
            .iter()
            .filter(|level| level.failures.as_ref().is_none_or(|failures| !failures.is_empty()))
            .count()
    }
}
