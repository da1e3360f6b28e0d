//! Scheme 2: scheme 1, except inside hard cores. A change to anything here changes the certificates
//! of graphs that have one.
//!
//! Inside a hard core, whatever is not set here is as in [`super::scheme1`]. The order in which
//! `small_cells` takes its constraints shapes these certificates too.

use super::scheme1;
use crate::graph::structure::Structure;
use crate::policy::{Invariant, Policy};

pub(crate) const POLICY: Policy = Policy { in_hard_cores: Some(&HARD_CORE), ..scheme1::POLICY };

/// A connected component is a hard core if it has more live vertices than this.
pub(crate) const MAX_SOFT_VERTICES: usize = 128;

pub(crate) const HARD_CORE: Policy = Policy {
    invariants: Some(invariants),
    measured_alone: 16,
    least_measured_cell: scheme1::invariants::MIN_CELL,
    contracts: true,
    floods: true,
    narrows: true,
    least_piece_of_hubs: 4,
    alternates_singles: |degree| degree > 10,
    traced_rows: |degree| if degree <= 64 { 4 } else { 1 },
    ranks: true,
    eliminates: true,
    ..scheme1::POLICY
};

/// Scheme 1's invariants, and those that see kinds and the links through common neighbours.
fn invariants(graph: &Structure, cell: usize, reach: &dyn Fn() -> usize) -> Vec<Invariant> {
    /// Triangles are counted in bit rows up to this many vertices for each link of one.
    const VERTICES_A_LINK: usize = 64;

    let (degree, kinds) = (graph.mean_degree(), graph.kind_count());
    let mut list = scheme1::invariants::candidates(graph);
    match list[0] {
        Invariant::Triangles => {
            return [&list[..1], &[Invariant::TwoSteps][..usize::from(kinds > 1)], &list[1..]]
                .concat();
        }
        // With so many kinds, fixing a vertex costs less than two steps from it, and tells more.
        Invariant::Ball { links: 0 } if 2 * kinds >= degree => return Vec::new(),
        Invariant::Ball { links: 0 } if kinds == 1 && graph.n <= VERTICES_A_LINK * degree => {
            list = vec![Invariant::Triangles, Invariant::TwoSteps];
        }
        Invariant::Ball { links: 0 } => list = vec![Invariant::TwoSteps],
        _ => {}
    }
    let reach = reach();
    list.extend(
        induced::common(reach, cell).map(|common| Invariant::InducedCliques { common, reach }),
    );
    list
}

/// Cliques are counted in the graph that a cell induces, if it has neither few links nor many.
pub(crate) mod induced {
    const MAX_DEGREE: usize = 640;

    /// The common neighbours that make a link, in a cell with `reach` ways from each vertex.
    pub fn common(reach: usize, cell: usize) -> Option<u32> {
        const MIN_REACH: usize = 24;
        const MAX_VERTICES_A_WAY: usize = 32;
        const MAX_VERTICES: usize = 1 << 14;
        let suits = reach >= MIN_REACH
            && (reach..=MAX_VERTICES.min(MAX_VERTICES_A_WAY * reach)).contains(&cell);
        suits.then_some(if is_sparse_enough(reach, cell) { 1 } else { 2 })
    }

    pub fn is_sparse_enough(degree: usize, cell: usize) -> bool {
        degree <= MAX_DEGREE.min(cell / 3)
    }
}

/// The first that applies of: a cycle, trees, twins, chains, hanging pieces.
pub(crate) mod contraction {
    /// Contractions are left out below this nesting, which saves the rest for components,
    pub const MAX_NESTING: usize = 16;
    /// and where no cell is larger than this, since elimination or a few descents will do.
    pub const MODEST_CELL: usize = 8;

    /// Whether a graph without dead cells is copied out to save so many of its links.
    pub fn is_worth_flipping(saved: usize, links: usize) -> bool {
        saved * 16 >= links
    }

    /// Whether a contraction is made that keeps so many of `n` vertices.
    pub fn is_worth_it(kept: usize, n: usize) -> bool {
        kept * 8 <= n * 7
    }
}

pub(crate) mod meets {
    use super::Structure;

    /// Whether children that tie in a cell of this size are ranked by `invariant::Meets`.
    pub fn suits(graph: &Structure, cell: usize) -> bool {
        (16..=2048).contains(&cell)
            && graph.mean_degree() >= 16
            && graph.n <= 16 * graph.mean_degree()
    }
}

/// A wide last level is slow to scan, so the smallest live cell is the pivot instead if each of its
/// children is well on its way to being discrete.
pub(crate) mod narrowing {
    use super::Structure;

    /// A child must make more new cells than this.
    pub fn progress(loose_vertices: usize) -> usize {
        loose_vertices / 4
    }

    /// Fewer blocks are scanned soon enough.
    pub const MIN_BLOCKS: usize = 128;

    /// Whether a cell of `points` is the pivot in place of one of `blocks` with `links` each into it.
    pub fn prefers_points(blocks: usize, points: usize, links: usize) -> bool {
        const BLOCKS_A_POINT: usize = 2;
        (2..=points / 2).contains(&links) && points * BLOCKS_A_POINT <= blocks
    }

    /// The largest cell that is tried in place of a pivot cell.
    pub fn largest_cell(graph: &Structure, pivot: usize, depth: usize) -> usize {
        if graph.mean_degree() > 16 && (2..=6).contains(&depth) { pivot / 16 } else { 0 }
    }
}

pub(crate) mod flood {
    use super::Structure;

    pub const MAX_PASSES: u32 = 8;
    /// Bits a vertex in the set that estimates the number of colours.
    pub const SKETCH_BITS: usize = 8;
    /// Exact refinement is slow only for each splitter's overhead, which counts up to this size.
    pub const SMALL_SPLITTER: usize = 4;

    /// The number of small splitters used, and single ones waiting, at which a refinement is flooded.
    pub fn avalanche(graph: &Structure, loose_vertices: usize, depth: usize) -> usize {
        /// Further down, many refinements stay local, for which a flood costs too much.
        const MAX_DEPTH: usize = 1;
        const MIN_VERTICES: usize = 256;
        const MAX_DEGREE: usize = 10;
        const MAX_KINDS: usize = 4;
        let suits = depth <= MAX_DEPTH
            && loose_vertices >= MIN_VERTICES.max(graph.n / 4)
            && graph.mean_degree() <= MAX_DEGREE
            && graph.kind_count() <= MAX_KINDS;
        if suits { 8 + (graph.link_count + 8 * graph.n) / 1536 } else { usize::MAX }
    }

    /// Whether an estimate of the colours is about what `n` of them give.
    pub fn is_saturated(distinct: usize, n: usize) -> bool {
        distinct * 100 >= n * 93
    }

    /// Whether a pass is kept that took the estimate from `before` to `after`.
    pub fn is_progress(before: usize, after: usize) -> bool {
        after > before + before / 16
    }
}

/// Where all cells are small, they are solved by elimination unless branching ends sooner.
pub(crate) mod elimination {
    pub const SMALL_CELL: usize = 4;
    /// It is not put off once the way has had pivot cells up to such a size so many times.
    pub const DEFERRALS: [(usize, usize); 2] = [(SMALL_CELL, 3), (64, 12)];
    /// A look for components is put off likewise, for a pivot cell of at most this size.
    pub const PROBED_PIVOT: usize = 16;

    /// Far down in a dense graph, small cells are what a large group has left, and branching on them
    /// does not fail.
    pub fn is_tried(graph: &super::Structure, depth: usize) -> bool {
        depth <= 4 || graph.mean_degree() <= 32
    }

    /// At the root of a sparse graph of small cells, it costs less than two descents.
    pub fn is_never_deferred(graph: &super::Structure, depth: usize, pivot: usize) -> bool {
        depth == 0 && pivot <= SMALL_CELL && graph.mean_degree() <= 16
    }

    /// It is put off if a child's refinement makes more new cells than this.
    pub fn avalanche(loose_vertices: usize) -> usize {
        16 + loose_vertices / 16
    }
}
