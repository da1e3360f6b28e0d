//! The search tree of the paper's two methods. They only match graphs, and label none.

use super::{Rules, Scheme, TargetCell};

pub(crate) const PAPER: Rules = Rules {
    first_scheme: Scheme::One,
    hard_core: None,
    reduces: false,
    contraction: None,
    hashed_refinement: None,
    alternates_singletons: |_| false,
    traced_rows: |_| 0,
    traces_all_links: true,
    invariants: None,
    target_cell: TargetCell::Smallest,
    narrowing: None,
    min_component_without_hubs: 0,
    elimination: None,
    ranking: None,
};
