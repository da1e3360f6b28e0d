//! A cheap first try at following a path: a descent that repeats only the splitters that split.
//!
//! Most splitters only confirm that a partition is equitable. Below an equivalent node they would
//! confirm it again, so they are left out, and the mapping at the end is checked instead.

use super::arrival::Arrival;
use super::candidate::{Candidate, Moves, Source};
use super::exhaustive::Exhaustive;
use crate::reached::Strategy;
use crate::search::tree::{LeafSort, Path, Step, Tree};

/// Dives stop after this many failures in a row, until an automorphism turns up without one.
const PATIENCE: usize = 2;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Dive {
    Equivalent(Moves),
    Refuted,
    Unsure,
}

#[derive(Default)]
pub(crate) struct Diver {
    failures_in_a_row: usize,
    mapping: Candidate,
}

impl Diver {
    /// Whether the child `v` of the top frame is equivalent to the path's. The frames are left as
    /// they were.
    pub fn dive(
        &mut self,
        tree: &mut Tree,
        v: u32,
        path: &mut Path,
        source: Source,
        exhaustive: &mut Exhaustive,
    ) -> Step<Dive> {
        if self.failures_in_a_row == PATIENCE {
            return Ok(Dive::Unsure);
        }
        Strategy::Dive.note();
        let floor = tree.cursor.depth();
        let dive = self.replay_from(tree, v, path, source, exhaustive)?;
        tree.cursor.truncate(floor);
        self.failures_in_a_row =
            if matches!(dive, Dive::Equivalent(_)) { 0 } else { self.failures_in_a_row + 1 };
        Ok(dive)
    }

    /// Allows another dive, since an automorphism was found without one.
    pub fn encourage(&mut self) {
        self.failures_in_a_row = self.failures_in_a_row.min(PATIENCE - 1);
    }

    /// If `v` is equivalent and every level below it is one orbit, then any child will do and the
    /// replayed partitions are the true ones. In that case a failure is a proof.
    fn replay_from(
        &mut self,
        tree: &mut Tree,
        mut v: u32,
        path: &mut Path,
        source: Source,
        exhaustive: &mut Exhaustive,
    ) -> Step<Dive> {
        let mut arrival = Arrival::new(source, tree.cursor.top().mark);
        let mut failure = Dive::Refuted;
        loop {
            let next = path.levels.get(tree.cursor.depth());
            let has_failures = next.is_some_and(|level| level.has_failures() == Some(true));
            // Components are slow to solve, and need a partition that is known to be equitable.
            if path.leaf.sort == LeafSort::Split && (has_failures || next.is_none()) {
                return Ok(Dive::Unsure);
            }
            let is_guess = next.is_some_and(|level| level.has_failures().is_none());
            if !tree.replay(v, path)? {
                return Ok(failure);
            }
            if has_failures {
                let found = exhaustive.search(tree, path, &mut arrival)?;
                return Ok(found.map_or(failure, Dive::Equivalent));
            }
            if let Some(moves) = arrival.read(tree, path, &mut self.mapping)? {
                return Ok(Dive::Equivalent(moves));
            }
            let Some(child) = tree.branch_like(path) else {
                return Ok(failure);
            };
            if is_guess {
                failure = Dive::Unsure;
            }
            v = child;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::structure::Structure;
    use crate::search::testing::with_tree;
    use crate::testing::{cycles, rook_and_shrikhande};

    fn dive_to(graph: &Structure, v: u32) -> Dive {
        with_tree(graph, |tree| {
            let mut path = tree.first_path().unwrap();
            tree.cursor.truncate(1);
            let exhaustive = &mut Exhaustive::default();
            Diver::default().dive(tree, v, &mut path, Source::Same, exhaustive).unwrap()
        })
    }

    #[test]
    fn a_dive_finds_an_automorphism() {
        assert!(matches!(dive_to(&cycles(&[9]), 4), Dive::Equivalent(moves) if moves[0] == [0, 4]));
    }

    #[test]
    fn a_failure_before_any_guess_refutes() {
        assert_eq!(dive_to(&cycles(&[9, 4]), 10), Dive::Refuted);
    }

    #[test]
    fn a_failure_below_an_unsettled_level_proves_nothing() {
        // All vertices are equivalent, but below them lie cells of several orbits.
        let dives: Vec<_> = (1..32).map(|v| dive_to(&rook_and_shrikhande(&[1, 1]), v)).collect();
        assert!(dives.contains(&Dive::Unsure) && !dives.contains(&Dive::Refuted));
    }
}
