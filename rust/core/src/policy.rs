//! Which rules the one engine follows. The paper's two methods are written down here, and the
//! certificate schemes in `certificate`.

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
    /// Triangles at each link.
    Triangles,
    /// 4-cliques at each triangle.
    Cliques,
    /// Products of four rows, in graphs of sign matrices.
    Quadruples,
}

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
    pub uses_invariants: bool,
    pub pivot: Pivot,
    /// Whether every link of a fixed vertex enters the trace, however dense the graph. Without it,
    /// unlike components can have equal traces, which stops backjumps where nothing splits them off.
    pub traces_all_links: bool,
    /// By the Components Theorem.
    pub backjumps: bool,
    /// Failure signatures, and orbits below the first level.
    pub prunes_deeply: bool,
    pub preparation: Preparation,
    /// Whether a node whose cells are all small is a leaf, solved by elimination.
    pub eliminates: bool,
    /// The policy that takes over inside a hard core.
    pub in_hard_cores: Option<&'static Policy>,
}

/// The paper's starting point, which backtracks level by level.
pub(crate) const CONAUTO: Policy = Policy {
    reduces: false,
    uses_invariants: false,
    pivot: Pivot::Smallest,
    traces_all_links: true,
    backjumps: false,
    prunes_deeply: false,
    preparation: Preparation::Limited,
    eliminates: false,
    in_hard_cores: None,
};

/// The paper's algorithm.
pub(crate) const CONAUTO_12: Policy = Policy { backjumps: true, ..CONAUTO };
