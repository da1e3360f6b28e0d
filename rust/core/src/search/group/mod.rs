//! Finds the automorphism group. **Free:** nothing here changes a certificate, as long as the
//! orbits are exact. So a strategy may depend on labels, work counters and seeded chance.
//!
//! [`OrbitSearch`] goes up a path and *settles* each level: it decides which children are equivalent
//! to the path's. A new pruning rule goes into one of three places.
//!
//! - To decide one child sooner, into `Comparer::compare`.
//! - To refute a node below such a child, into `exhaustive::try_child`.
//! - To find automorphisms for a whole level or path, into `OrbitSearch::settle`.
//!
//! A rule may read the tree and the path, move the cursor, and keep state of its own. It may add an
//! automorphism that `Candidate::check` has passed, or a product of known ones. It may refute a
//! child only by proof, and then hands in the [`Traced`](super::tree::Traced) that the tree made for
//! that child, from which the tree works out what the canonical search must try. Its numbers are
//! its own: it takes none from the scheme.

// Each module uses only those in its own paragraph and above.

mod candidate;
mod schreier;

mod arrival;
mod backjump;
mod early_end;
mod extend;
mod mismatched;
mod path_orbits;
mod shorten;
mod siblings;

mod dive;
mod exhaustive;
mod guess;
mod stabilizers;
mod walks;

mod breadth;
mod compare;

mod orbit_search;
#[cfg(test)]
mod tests;

pub(super) use arrival::Arrival;
pub(super) use candidate::Source;
pub(super) use dive::{Dive, Diver};
pub(super) use exhaustive::Exhaustive;
pub(super) use orbit_search::OrbitSearch;
pub(super) use path_orbits::PathOrbits;
pub(super) use shorten::shorten;
pub(super) use siblings::Siblings;

use super::tree::Tree;

/// The strategies for wide trees cost more than they save on a smaller graph.
const MIN_WIDE_VERTICES: usize = 100;

fn searches_widely(tree: &Tree) -> bool {
    tree.method().prunes_deeply() && tree.cursor.graph().n >= MIN_WIDE_VERTICES
}
