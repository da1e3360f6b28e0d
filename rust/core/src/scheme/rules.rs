//! What a scheme consists of. Each stage that a scheme may lack is an `Option` of its numbers.
//!
//! Every rule depends on the unlabelled graph alone, so isomorphic graphs take the same decisions.

use super::Scheme;
use crate::graph::structure::Structure;

#[derive(Clone, Copy)]
pub(crate) struct Rules {
    /// The earliest scheme that has these rules. A certificate starts with the number of the latest
    /// scheme whose rules were used for it.
    pub first_scheme: Scheme,
    pub hard_core: Option<HardCore>,

    /// Whether to use the short cut for small graphs, peel trees, and split off components.
    pub reduces: bool,
    pub contraction: Option<&'static Contraction>,

    pub hashed_refinement: Option<&'static HashedRefinement>,
    /// Given the mean degree, whether every other singleton splitter is the newest in the queue
    /// instead of the oldest. In a geometry, that reaches points in general position sooner.
    pub alternates_singletons: fn(usize) -> bool,
    /// Given the mean degree, how many rows of a discrete partition enter its trace.
    pub traced_rows: fn(usize) -> usize,
    /// Whether every link of a singleton enters the trace, however dense the graph. Without this,
    /// different components can have equal traces, which prevents backjumps.
    pub traces_all_links: bool,

    pub invariants: Option<&'static Invariants>,
    pub target_cell: TargetCell,
    pub narrowing: Option<&'static Narrowing>,
    /// Hubs become target cells only if removing them leaves a component of at least this size.
    pub min_component_without_hubs: usize,
    pub elimination: Option<&'static Elimination>,
    pub ranking: Option<&'static Ranking>,
}

/// The rules that take over inside a large connected component.
#[derive(Clone, Copy)]
pub(crate) struct HardCore {
    /// A component is a hard core if it has at least this many live vertices.
    pub min_vertices: usize,
    pub rules: &'static Rules,
}

/// A connected graph loses its dead cells, and is then contracted by the first reduction that
/// applies: a cycle, trees, twins, chains, hanging pieces.
pub(crate) struct Contraction {
    /// From this nesting on only a cycle is contracted, which leaves the deeper ones to components.
    pub max_nesting: usize,
    /// Without a cell of this size, only a cycle is contracted: elimination or a few descents will
    /// do for the rest.
    pub min_largest_cell: usize,
    /// Whether a graph without dead cells is replaced by its residual graph, which has `saved` fewer
    /// of its `links`.
    pub is_worth_flipping: fn(saved: usize, links: usize) -> bool,
    /// Whether a contraction is made that keeps `kept` of `n` vertices.
    pub is_worth_it: fn(kept: usize, n: usize) -> bool,
}

/// A refinement that needs many small splitters is finished by hashing.
pub(crate) struct HashedRefinement {
    /// Exact refinement is slowed by each splitter's overhead, which matters up to this size.
    pub max_small_splitter: usize,
    /// Hashing starts when the small splitters used and the singletons waiting add up to this, if
    /// it may start at all.
    pub threshold: fn(&Structure, non_singletons: usize, depth: usize) -> Option<usize>,
    pub max_passes: u32,
    /// The size of the bit set that estimates the number of colours.
    pub sketch_bits_per_vertex: usize,
    /// Whether an `estimate` is about what `n` different colours give, so that passes can end.
    pub is_saturated: fn(estimate: usize, n: usize) -> bool,
    /// Whether a pass is kept that took the estimate from `before` to `after`.
    pub is_progress: fn(before: usize, after: usize) -> bool,
}

/// A vertex invariant: a number for each vertex that refinement cannot see.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Invariant {
    /// Short cycles, within a ball of about this many links.
    Ball { links: usize },
    /// The walks of length two to each vertex, with their kinds.
    TwoSteps,
    /// Triangles at each link.
    Triangles,
    /// 4-cliques at each triangle.
    Cliques,
    /// The same in the graph that links two vertices of the target cell if they have `common`
    /// neighbours, or in the empty graph if its mean degree would pass `max_degree`. Each vertex
    /// has `reach` walks of length two within the cell.
    InducedCliques { common: u32, max_degree: usize, reach: usize },
    /// Products of four rows, in graphs of sign matrices.
    Quadruples,
}

/// The root is split by the first candidate that is not constant on its target cell.
pub(crate) struct Invariants {
    /// The invariants that suit a graph, cheapest first. `reach` counts the walks of length two from
    /// one vertex of the target cell to the others.
    pub candidates: fn(&Structure, target_size: usize, reach: &dyn Fn() -> usize) -> Vec<Invariant>,
    /// Whether the invariant is applied to the target cell alone.
    pub applies_to_target_alone: fn(target_size: usize, live_count: usize) -> bool,
    /// Otherwise it is applied to all live cells of at least this size.
    pub min_measured_cell: usize,
}

/// How the cell to branch on is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TargetCell {
    Smallest,
    /// The largest among those that the latest refinement split.
    LargestNearby,
}

/// A wide level is slow to scan, so a smaller cell may replace the target cell in two cases.
pub(crate) struct Narrowing {
    /// First case: a target cell of at least this size has links into just one cell, as the blocks
    /// of a design have into its points.
    pub min_blocks: usize,
    /// The first case also needs this test to hold, where each block has `links` into the points.
    pub prefers_points: fn(blocks: usize, points: usize, links: usize) -> bool,
    /// Second case: the smallest live cell has at most this size.
    pub max_cell: fn(&Structure, target_size: usize, depth: usize) -> usize,
    /// The second case also needs each child of that cell to have more than this many new cells.
    pub new_cells: fn(non_singletons: usize) -> usize,
}

/// A node whose cells are all small is a leaf that `small_cells` solves, unless branching would end
/// sooner.
pub(crate) struct Elimination {
    pub max_small_cell: usize,
    pub is_tried: fn(&Structure, depth: usize) -> bool,
    /// Elimination is deferred if a child of the target cell has more than this many new cells.
    pub new_cells: fn(non_singletons: usize) -> usize,
    /// Whether elimination at this node goes ahead regardless.
    pub is_never_deferred: fn(&Structure, depth: usize, target_size: usize) -> bool,
    /// It also goes ahead below `count` target cells of at most `size` vertices, for either `(size,
    /// count)`.
    pub deferral_limits: [(usize, usize); 2],
    /// A component check is deferred in the same way, if the target cell has at most this size.
    pub max_probed_target: usize,
}

/// Children that tie in their traces are ranked by their orbits, and leaves are compared by hashes
/// of their rows first.
pub(crate) struct Ranking {
    /// Whether children that still tie are ranked by `invariant::Intersections`.
    pub uses_intersections: fn(&Structure, target_size: usize) -> bool,
}
