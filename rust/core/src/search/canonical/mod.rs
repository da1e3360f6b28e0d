//! Finds the best leaf of the search tree, which gives the canonical form. **Frozen:** a change
//! here can change certificates.
//!
//! It starts from a path whose levels the group search has settled, so it tries one child of each
//! orbit, and only the *rivals*: those whose traces are at least as good as the path's.
//! `scheme::order` says which of two leaves is better.

mod rank;
mod search;

use super::group::OrbitSearch;
use super::tree::{Path, Step, Tree};
use search::CanonicalSearch;

/// Moves a settled path to the canonical leaf.
pub(super) fn move_to_best_leaf(
    tree: &mut Tree,
    path: &mut Path,
    orbit_search: &mut OrbitSearch,
) -> Step<()> {
    if let Some(ranking) = tree.cursor.refiner().rules.ranking {
        rank::follow_ranks(tree, path, ranking, orbit_search)?;
    }
    CanonicalSearch::new(orbit_search).make_canonical(tree, path)
}
