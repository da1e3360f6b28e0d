//! Which rules the one engine follows. The paper's two methods are written down here, and the
//! certificate schemes in `certificate`.

use crate::graph::structure::Structure;

/// How the cell to branch on is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pivot {
    Smallest,
    /// The largest among those that the latest refinement split.
    LargestNearby,
}

/// A number for each vertex that refinement cannot see; `invariant` computes them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Invariant {
    /// Short cycles, within a ball of about this many links.
    Ball { links: usize },
    /// The ways to each vertex in two steps, with kinds.
    TwoSteps,
    /// Triangles at each link.
    Triangles,
    /// 4-cliques at each triangle.
    Cliques,
    /// The same among the pivot cell's vertices, linked where they have so many `common` neighbours.
    /// There are `reach` ways through those from each.
    InducedCliques { common: u32, reach: usize },
    /// Products of four rows, in graphs of sign matrices.
    Quadruples,
}

/// The invariants that suit a graph, cheapest first, given the size of the root's pivot cell and a
/// count of the ways in two steps from one of its vertices to the others.
pub(crate) type Candidates = fn(&Structure, usize, &dyn Fn() -> usize) -> Vec<Invariant>;

/// How much of a group a match finds before it starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preparation {
    /// A limited search in both graphs.
    Limited,
    /// None at first, and each graph's whole group once the match has failed for a while.
    OnDemand,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Policy {
    /// The short cut for small graphs, peeling, and taking the graph apart.
    pub reduces: bool,
    pub invariants: Option<Candidates>,
    /// An invariant is measured on just the cell that it was found on if that holds one live vertex
    /// in this many, and otherwise on all cells of at least this size.
    pub measured_alone: usize,
    pub least_measured_cell: usize,
    pub pivot: Pivot,
    /// Whether a small cell is tried in place of a pivot cell, for a narrower last level.
    pub narrows: bool,
    /// Hubs are fixed first only if that leaves a component of this size.
    pub least_piece_of_hubs: usize,
    /// Whether every link of a fixed vertex enters the trace, however dense the graph. Without it,
    /// unlike components can have equal traces, which stops backjumps where nothing splits them off.
    pub traces_all_links: bool,
    /// By the Components Theorem.
    pub backjumps: bool,
    /// Failure signatures, orbits below the first level, and all other strategies beyond the paper.
    pub prunes_deeply: bool,
    pub preparation: Preparation,
    /// Whether a connected graph is stripped of its dead cells, and contracted where it has twins,
    /// chains or hanging pieces.
    pub contracts: bool,
    /// Whether a refinement near the root that has become an avalanche goes on by hashes.
    pub floods: bool,
    /// By the mean degree, whether every other single splitter is the newest instead of the oldest.
    /// In a geometry, that reaches points in general position sooner.
    pub alternates_singles: fn(usize) -> bool,
    /// How many rows of a discrete partition enter its trace, by the mean degree.
    pub traced_rows: fn(usize) -> usize,
    /// Whether children are ranked by their orbits and by invariants, and leaves row by row.
    pub ranks: bool,
    /// Whether a node whose cells are all small is a leaf, solved by elimination.
    pub eliminates: bool,
    /// The policy that takes over inside a hard core.
    pub in_hard_cores: Option<&'static Policy>,
}

/// The paper's starting point, which backtracks level by level.
pub(crate) const CONAUTO: Policy = Policy {
    reduces: false,
    invariants: None,
    measured_alone: 0,
    least_measured_cell: 0,
    pivot: Pivot::Smallest,
    narrows: false,
    least_piece_of_hubs: 0,
    traces_all_links: true,
    backjumps: false,
    prunes_deeply: false,
    preparation: Preparation::Limited,
    contracts: false,
    floods: false,
    alternates_singles: |_| false,
    traced_rows: |_| 0,
    ranks: false,
    eliminates: false,
    in_hard_cores: None,
};

/// The paper's algorithm.
pub(crate) const CONAUTO_12: Policy = Policy { backjumps: true, ..CONAUTO };
