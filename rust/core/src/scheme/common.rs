//! The numbers that all schemes share, stage by stage.

use crate::graph::structure::Structure;

/// Whether a graph has few kinds and a large share of all possible links. How it is stored is
/// decided apart from this.
pub(super) fn is_dense(graph: &Structure) -> bool {
    const MAX_KINDS: usize = 4;
    const MAX_MATRIX_BITS_PER_LINK: usize = 32;
    let bits = graph.n.saturating_mul(graph.n).saturating_mul(graph.kind_count());
    graph.kind_count() <= MAX_KINDS
        && bits <= graph.link_count.saturating_mul(MAX_MATRIX_BITS_PER_LINK)
}

/// The short cut for small graphs.
pub(crate) mod short_cut {
    pub const MAX_VERTICES: usize = 64;
    /// The low bits of a sort key, which hold the hash. The vertex's rank stands above them.
    pub const HASH_BITS: u32 = 9;
}

pub(crate) mod peeling {
    use super::Structure;

    /// Whether pendant trees are peeled off before the first refinement.
    pub fn applies(graph: &Structure) -> bool {
        const MIN_VERTICES: usize = 129;
        const MAX_DEGREE: usize = 32;
        /// The graph needs one leaf per this many vertices, or else at most one cycle per as many.
        const VERTICES_PER_LEAF: usize = 8;
        if graph.n < MIN_VERTICES || graph.mean_degree() > MAX_DEGREE {
            return false;
        }
        let leaves = graph.leaf_count();
        leaves * VERTICES_PER_LEAF >= graph.n
            || (leaves > 0 && graph.link_count / 2 <= graph.n + graph.n / VERTICES_PER_LEAF)
    }
}

/// The hashed rounds before the first refinement.
pub(crate) mod rounds {
    pub const MIN_VERTICES: usize = 256;
    /// Of the mean degree.
    pub const MAX_DEGREE: usize = 32;
    pub const MAX_ROUNDS: usize = 16;
    /// The size of the bit set that estimates the number of colours.
    pub const SKETCH_BITS_PER_VERTEX: usize = 4;

    /// Rounds go on while each doubles the colours, or adds one for every tenth of the `n` vertices.
    pub fn is_progress(before: usize, after: usize, n: usize) -> bool {
        after >= 2 * before || after >= before + n.div_ceil(10)
    }
}

/// What enters the trace of a refinement, beside its splits.
pub(crate) mod trace {
    /// Up to this mean degree, all links of a singleton splitter enter the trace at once, since
    /// gadgets often differ only in links that split nothing. Past it, they enter at the end.
    pub const MAX_TRACED_DEGREE: usize = 32;

    /// The position of the `index`th of the `count` rows that a discrete partition adds.
    pub fn row_position(index: usize, count: usize, n: usize) -> u32 {
        ((2 * index + 1) * n / (2 * count)) as u32
    }
}

/// When refinement checks whether the partition is equitable, to skip the waiting splitters.
///
/// These numbers look like mere tuning, but skipped splitters do not count towards the threshold of
/// hashed refinement, and hashing leaves another trace.
pub(crate) mod equitability_check {
    use super::{Structure, is_dense};

    /// A check is considered each time that this many splitters in a row have split nothing.
    pub const IDLE_SPLITTERS: usize = 12;

    /// Whether a check costs less than the `waiting` splitters, if all have the size of the last.
    pub fn is_worth_it(
        graph: &Structure,
        non_singletons: usize,
        waiting: usize,
        last_size: usize,
    ) -> bool {
        const MAX_KINDS: usize = 4;
        let degree = graph.mean_degree();
        // Costs in links. A splitter follows its links or sweeps over the rows, whichever is less.
        let sweep = non_singletons * ((24 + graph.n.div_ceil(64)) / 12);
        let splitter = 8 + sweep.min(last_size * degree) as u64;
        let check = (graph.n + non_singletons * degree) as u64;
        graph.kind_count() <= MAX_KINDS
            && !is_dense(graph)
            && 2 * waiting as u64 * splitter >= check
    }
}

pub(crate) mod components {
    /// Components within components are followed this deep, which bounds the stack. Below that, the
    /// search alone does the work.
    pub const MAX_NESTING: usize = 24;

    /// Whether a lone component is copied out, when it has `part` of the `whole` vertices or links.
    pub fn is_worth_copying(part: usize, whole: usize) -> bool {
        part * 4 <= whole * 3
    }
}

/// When the search checks whether a node has fallen apart into components. A check costs about as
/// much as a descent, so it is made only after a certain amount of branching.
pub(crate) mod component_checks {
    /// Branching is counted in fractions of a bit.
    const UNITS_PER_BIT: u32 = 4;
    /// Chains of cells up to this size are gadgets, which mostly branch into equivalent nodes.
    const MAX_GADGET_CELL: usize = 4;

    /// The first check comes when the tree may have one node for every eighth of the `n` vertices.
    pub fn first_interval(n: usize) -> u32 {
        UNITS_PER_BIT * (n / 8).max(2).ilog2()
    }

    /// The interval after a check that found nothing.
    pub fn next_interval(interval: u32) -> u32 {
        interval.saturating_mul(2)
    }

    /// What a target cell of this size counts.
    pub fn branching(target_size: usize) -> u32 {
        if target_size <= MAX_GADGET_CELL { 1 } else { UNITS_PER_BIT * target_size.ilog2() }
    }

    /// The most vertices that a component may have in a *fine* split, and in any split. A chain of
    /// gadgets that has merely been cut in two is faster to search than to copy.
    pub fn max_component_sizes(live_count: usize, target_size: usize) -> (usize, usize) {
        let fine = live_count / 4;
        (fine, if target_size <= MAX_GADGET_CELL { fine } else { live_count * 3 / 4 })
    }
}

pub(crate) mod target_cell {
    /// Of the largest candidates, this many are compared by their chains and joins.
    pub const MAX_COMPARED: usize = 8;
    /// Chains of cells of size 2 are followed up to this length.
    pub const MAX_CHAIN: usize = 32;
    /// Chains are compared in steps of this length. Between shorter ones, joins choose better.
    pub const CHAIN_STEP: usize = 8;
    /// A smaller target cell is too cheap to look for hubs instead.
    pub const MIN_TARGET_FOR_HUBS: usize = 16;
    /// A hub has at least this many times as many links per child as the target cell.
    pub const HUB_ADVANTAGE: usize = 8;
    /// There must be at least this many live vertices per vertex in a hub.
    pub const MIN_VERTICES_PER_HUB: usize = 8;
}

pub(crate) mod invariants {
    /// A smaller target cell is faster to search than to measure.
    pub const MIN_TARGET: usize = 8;
    /// A ball has at least this many layers, since one shows nothing that refinement has not seen.
    pub const MIN_BALL_LAYERS: u32 = 2;
    /// Products of four rows cost the cube of the number of rows, so that number is bounded.
    pub const MAX_SIGN_ROWS: usize = 400;
}

/// The field "links" of a certificate, whose bytes also order relabelled graphs.
pub(crate) mod links {
    /// Links are written as matrices if those take at most this many bits per link, else as lists.
    pub const MAX_MATRIX_BITS_PER_LINK: usize = 12;
}
