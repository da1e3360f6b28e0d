//! Scheme 1, the rules of release 0.1.0.

use super::{Invariant, Invariants, Rules, Scheme, TargetCell};
use crate::graph::structure::Structure;

pub(crate) const SCHEME_ONE: Rules = Rules {
    first_scheme: Scheme::One,
    hard_core: None,
    reduces: true,
    contraction: None,
    hashed_refinement: None,
    alternates_singletons: |_| false,
    traced_rows: |_| 0,
    traces_all_links: false,
    invariants: Some(&Invariants {
        candidates: |graph, _, _| invariants(graph),
        applies_to_target_alone: |target_size, live_count| target_size * 4 >= live_count,
        min_measured_cell: 2,
    }),
    target_cell: TargetCell::LargestNearby,
    narrowing: None,
    min_component_without_hubs: 0,
    elimination: None,
    ranking: None,
};

/// The invariants that suit a graph, cheapest first.
pub(super) fn invariants(graph: &Structure) -> Vec<Invariant> {
    /// Up to this mean degree a graph counts as sparse, however small it is.
    const SPARSE_DEGREE: usize = 8;
    /// The links that the small and the large ball may follow.
    const BALL_LINKS: [usize; 2] = [32, 300];
    /// Cliques are not counted if one vertex would cost more than about this many words.
    const MAX_CLIQUE_WORDS: usize = 1 << 22;

    let degree = graph.mean_degree();
    if degree <= SPARSE_DEGREE {
        return BALL_LINKS.map(|links| Invariant::Ball { links }).to_vec();
    }
    if !super::common::is_dense(graph) {
        return vec![Invariant::Ball { links: 0 }];
    }
    // A vertex has about degree³ / n triangles, and each costs a row of n / 64 words.
    if degree.saturating_pow(3) / u64::BITS as usize > MAX_CLIQUE_WORDS {
        return vec![Invariant::Triangles];
    }
    vec![Invariant::Triangles, Invariant::Cliques, Invariant::Quadruples]
}
