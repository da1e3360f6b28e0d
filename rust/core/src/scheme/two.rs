//! Scheme 2, the rules of release 0.2.0: scheme 1, except inside hard cores.

use super::one::{self, SCHEME_ONE};
use super::rules::HardCore;
use super::{
    Contraction, Elimination, HashedRefinement, Invariant, Invariants, Narrowing, Ranking, Rules,
    Scheme,
};
use crate::graph::structure::Structure;

pub(super) const SCHEME_TWO: Rules =
    Rules { hard_core: Some(HardCore { min_vertices: 129, rules: &HARD_CORE }), ..SCHEME_ONE };

pub(crate) const HARD_CORE: Rules = Rules {
    first_scheme: Scheme::Two,
    contraction: Some(&CONTRACTION),
    hashed_refinement: Some(&HASHED_REFINEMENT),
    alternates_singletons: |degree| degree > 10,
    traced_rows: |degree| if degree <= 64 { 4 } else { 1 },
    invariants: Some(&Invariants {
        candidates: invariants,
        applies_to_target_alone: |target_size, live_count| target_size * 16 >= live_count,
        min_measured_cell: 8,
    }),
    narrowing: Some(&NARROWING),
    min_component_without_hubs: 4,
    elimination: Some(&ELIMINATION),
    ranking: Some(&RANKING),
    ..SCHEME_ONE
};

pub(crate) const CONTRACTION: Contraction = Contraction {
    max_nesting: 16,
    min_largest_cell: 9,
    is_worth_flipping: |saved, links| saved * 16 >= links,
    is_worth_it: |kept, n| kept * 8 <= n * 7,
};

const HASHED_REFINEMENT: HashedRefinement = HashedRefinement {
    max_small_splitter: 4,
    threshold: |graph, non_singletons, depth| {
        // Further down, many refinements stay local, and a pass over the whole graph costs too much.
        let suits = depth <= 1
            && non_singletons >= usize::max(256, graph.n / 4)
            && graph.mean_degree() <= 10
            && graph.kind_count() <= 4;
        suits.then(|| 8 + (graph.link_count + 8 * graph.n) / 1536)
    },
    max_passes: 8,
    sketch_bits_per_vertex: 8,
    is_saturated: |estimate, n| estimate * 100 >= n * 93,
    is_progress: |before, after| after > before + before / 16,
};

pub(crate) const NARROWING: Narrowing = Narrowing {
    min_blocks: 128,
    prefers_points: |blocks, points, links| {
        (2..=points / 2).contains(&links) && points * 2 <= blocks
    },
    max_cell: |graph, target_size, depth| {
        if graph.mean_degree() > 16 && (2..=6).contains(&depth) { target_size / 16 } else { 0 }
    },
    new_cells: |non_singletons| non_singletons / 4,
};

const MAX_SMALL_CELL: usize = 4;

pub(crate) const ELIMINATION: Elimination = Elimination {
    max_small_cell: MAX_SMALL_CELL,
    // Far down in a dense graph, small cells are left over from a large group, and branching on
    // them does not fail.
    is_tried: |graph, depth| depth <= 4 || graph.mean_degree() <= 32,
    new_cells: |non_singletons| 16 + non_singletons / 16,
    // At the root of a sparse graph of small cells, elimination costs less than two descents.
    is_never_deferred: |graph, depth, target_size| {
        depth == 0 && target_size <= MAX_SMALL_CELL && graph.mean_degree() <= 16
    },
    deferral_limits: [(MAX_SMALL_CELL, 3), (64, 12)],
    max_probed_target: 16,
};

const RANKING: Ranking = Ranking {
    uses_intersections: |graph, target_size| {
        let degree = graph.mean_degree();
        (16..=2048).contains(&target_size) && degree >= 16 && graph.n <= 16 * degree
    },
};

/// Scheme 1's invariants, and those that see kinds or links through common neighbours.
fn invariants(graph: &Structure, target_size: usize, reach: &dyn Fn() -> usize) -> Vec<Invariant> {
    /// Triangles are counted in bit rows if there are at most this many vertices per neighbour.
    const MAX_VERTICES_PER_NEIGHBOR: usize = 64;

    let (degree, kinds) = (graph.mean_degree(), graph.kind_count());
    let mut list = one::invariants(graph);
    match list[0] {
        Invariant::Triangles => {
            return [&list[..1], &[Invariant::TwoSteps][..usize::from(kinds > 1)], &list[1..]]
                .concat();
        }
        // With this many kinds, individualising a vertex costs less than two steps, and tells more.
        Invariant::Ball { links: 0 } if 2 * kinds >= degree => return Vec::new(),
        Invariant::Ball { links: 0 }
            if kinds == 1 && graph.n <= MAX_VERTICES_PER_NEIGHBOR * degree =>
        {
            list = vec![Invariant::Triangles, Invariant::TwoSteps];
        }
        Invariant::Ball { links: 0 } => list = vec![Invariant::TwoSteps],
        _ => {}
    }
    list.extend(induced_cliques(reach(), target_size));
    list
}

/// Cliques are counted in the graph that the target cell induces, unless it has too few links or
/// too many.
fn induced_cliques(reach: usize, target_size: usize) -> Option<Invariant> {
    const MIN_REACH: usize = 24;
    const MAX_VERTICES_PER_WALK: usize = 32;
    const MAX_VERTICES: usize = 1 << 14;
    const MAX_DEGREE: usize = 640;

    let suits = reach >= MIN_REACH
        && (reach..=MAX_VERTICES.min(MAX_VERTICES_PER_WALK * reach)).contains(&target_size);
    let max_degree = MAX_DEGREE.min(target_size / 3);
    let common = if reach <= max_degree { 1 } else { 2 };
    suits.then_some(Invariant::InducedCliques { common, max_degree, reach })
}
