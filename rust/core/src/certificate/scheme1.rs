//! Scheme 1. **Frozen:** a change to anything here changes certificates that users have stored.
//!
//! These numbers and rules decide which labelling is canonical, together with the mixing functions
//! in [`super::hash`] and the order of splitters and fragments that `refine` defines. A constant
//! that stands anywhere else changes speed alone.

use crate::graph::structure::Structure;
use crate::policy::{Pivot, Policy, Preparation};

pub(crate) const POLICY: Policy = Policy {
    reduces: true,
    invariants: Some(|graph, _, _| invariants::candidates(graph)),
    measured_alone: 4,
    least_measured_cell: 2,
    pivot: Pivot::LargestNearby,
    narrows: false,
    least_piece_of_hubs: 0,
    traces_all_links: false,
    backjumps: true,
    prunes_deeply: true,
    preparation: Preparation::OnDemand,
    contracts: false,
    floods: false,
    alternates_singles: |_| false,
    traced_rows: |_| 0,
    ranks: false,
    eliminates: false,
    in_hard_cores: None,
};

/// The short cut for small graphs.
pub(crate) mod small {
    pub const MAX_VERTICES: usize = 64;
    /// The bits of a sort key that hold the hash. The vertex's rank stands above them.
    pub const HASH_BITS: u32 = 9;
}

/// Whether pendant trees are peeled off.
pub(crate) fn peels(graph: &Structure) -> bool {
    const MIN_VERTICES: usize = 129;
    const MAX_DEGREE: usize = 32;
    /// One vertex in this many must be a leaf, or there is at most one cycle for so many.
    const VERTICES_A_LEAF: usize = 8;
    if graph.n < MIN_VERTICES || graph.mean_degree() > MAX_DEGREE {
        return false;
    }
    let leaves = graph.leaf_count();
    leaves * VERTICES_A_LEAF >= graph.n
        || (leaves > 0 && graph.link_count / 2 <= graph.n + graph.n / VERTICES_A_LEAF)
}

/// The hashed rounds before the first refinement.
pub(crate) mod rounds {
    /// They run on graphs of at least this many vertices and at most this mean degree.
    pub const MIN_VERTICES: usize = 256;
    pub const MAX_DEGREE: usize = 32;
    pub const MAX_ROUNDS: usize = 16;
    /// Rounds go on while each multiplies the number of colours by this much,
    pub const GOOD_GROWTH: usize = 2;
    /// or adds a colour for every so many vertices.
    pub const VERTICES_A_NEW_COLOR: usize = 10;
    /// Bits a vertex in the set that estimates the number of colours.
    pub const SKETCH_BITS: usize = 4;
}

pub(crate) mod trace {
    /// The bits of an entry that hold a hash. The number of cells stands above them, so that of two
    /// branches the one that splits more is the better.
    pub const HASH_BITS: u32 = 36;
    /// All links of a single vertex enter the trace, since gadgets often differ only in those that
    /// split nothing. Past this mean degree, that is put off.
    pub const TRACED_DEGREE: usize = 32;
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

/// When the search looks for components again. A look costs about as much as a whole descent.
pub(crate) mod looks {
    /// The first look comes when the tree may have grown one node for this many vertices.
    pub const VERTICES_A_NODE: usize = 8;
    /// Branching is counted in bits, each worth this much.
    pub const BIT: u32 = 4;
    /// A cell of up to this many vertices counts 1. Chains of such cells are gadgets, which mostly
    /// branch into equivalent nodes.
    pub const GADGET_CELL: usize = 4;

    /// The most vertices that a component may have for a split to be fine, and to be made at all.
    /// A chain of gadgets that has merely been cut is searched sooner than copied.
    pub fn largest_components(live_count: usize, pivot_size: usize) -> (usize, usize) {
        let fine = live_count / 4;
        (fine, if pivot_size <= GADGET_CELL { fine } else { live_count * 3 / 4 })
    }
}

pub(crate) mod pivot {
    /// Of the largest candidates, this many are compared by their joins.
    pub const MAX_COMPARED: usize = 8;
    /// Chains of pairs are followed no further than this.
    pub const LONGEST_CHAIN: usize = 32;
    /// Chains are compared in steps of this many pairs; between shorter ones, joins choose better.
    pub const CHAIN_STEP: usize = 8;
    /// A smaller pivot cell costs too little to look for hubs instead.
    pub const MIN_HUB_PIVOT: usize = 16;
    /// A hub has at least this many times the pivot's links for each branch that it costs.
    pub const HUB_ADVANTAGE: usize = 8;
    /// Hubs are at most one live vertex in this many.
    pub const VERTICES_A_HUB: usize = 8;
}

pub(crate) mod invariants {
    use super::Structure;
    use crate::policy::Invariant;

    /// Smaller pivot cells are searched sooner than measured.
    pub const MIN_CELL: usize = 8;
    /// Products of four rows cost the cube of the number of rows, so there may be this many.
    pub const MAX_SIGN_ROWS: usize = 400;

    /// The invariants that suit a graph, cheapest first.
    pub fn candidates(graph: &Structure) -> Vec<Invariant> {
        /// Up to this mean degree a graph counts as sparse, however small it is.
        const SPARSE_DEGREE: usize = 8;
        /// The links that the small and the large ball may follow.
        const BALL_LINKS: [usize; 2] = [32, 300];
        /// A graph is dense if it has at most so many kinds, and so many matrix bits a link.
        const DENSE_KINDS: usize = 4;
        const DENSE_BITS_A_LINK: usize = 32;
        /// Cliques are not counted when a vertex would cost more than about this many words.
        const MAX_CLIQUE_WORDS: usize = 1 << 22;

        let (degree, kinds) = (graph.mean_degree(), graph.kind_count());
        if degree <= SPARSE_DEGREE {
            return BALL_LINKS.map(|links| Invariant::Ball { links }).to_vec();
        }
        let bits = graph.n.saturating_mul(graph.n).saturating_mul(kinds);
        if kinds > DENSE_KINDS || bits > graph.link_count.saturating_mul(DENSE_BITS_A_LINK) {
            return vec![Invariant::Ball { links: 0 }];
        }
        // A vertex has about degree³ / n triangles, and each costs a row of n / 64 words.
        if degree.saturating_pow(3) / u64::BITS as usize > MAX_CLIQUE_WORDS {
            return vec![Invariant::Triangles];
        }
        vec![Invariant::Triangles, Invariant::Cliques, Invariant::Quadruples]
    }
}
