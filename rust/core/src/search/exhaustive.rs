//! The paper's `Match`: looks below the present node for a path that is equivalent to a given one.

use super::arrival::Arrival;
use super::backjump::Backjumper;
use super::candidate::{Candidate, Moves};
use super::monitor::Step;
use super::path::{DEEP_FAILURE, Path};
use super::siblings::Siblings;
use super::tree::Tree;

#[derive(Default)]
pub(super) struct Exhaustive {
    siblings: Siblings,
    backjumper: Backjumper,
    mapping: Candidate,
}

impl Exhaustive {
    /// The proof that the present node, whose trace agrees with the path's, is equivalent to the
    /// path's node at this depth; `None` proves that it is not. The frames are left as they were.
    pub fn search(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        arrival: &mut Arrival,
    ) -> Step<Option<Moves>> {
        let floor = tree.cursor.depth();
        loop {
            if let Some(moves) = arrival.read(tree, path, &mut self.mapping)? {
                tree.cursor.truncate(floor);
                return Ok(Some(moves));
            }
            let mut failure = match tree.branch_like(path) {
                Some(v) => tree.follow(v, path)?.map(|deviation| deviation.signature()),
                None => Some(DEEP_FAILURE),
            };
            while let Some(signature) = failure {
                if tree.cursor.depth() == floor {
                    return Ok(None);
                }
                let hopeful = path.levels[tree.cursor.depth() - 1].allows(signature);
                failure = match if hopeful { self.siblings.next(tree, floor)? } else { None } {
                    Some(v) => tree.follow(v, path)?.map(|deviation| deviation.signature()),
                    None => {
                        self.backjumper.refute(tree, path, arrival.source, floor)?;
                        Some(DEEP_FAILURE)
                    }
                };
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::candidate::Source;
    use crate::search::testing::with_tree;
    use crate::testing::cycles;

    #[test]
    fn a_path_is_found_again_exactly_in_an_isomorphic_graph() {
        let source = cycles(&[3, 4, 5]);
        for (lengths, found) in [([5, 3, 4], true), ([3, 3, 6], false), ([4, 4, 4], false)] {
            let mut path = with_tree(&source, |tree| tree.first_path().unwrap());
            with_tree(&cycles(&lengths), |tree| {
                let mut arrival = Arrival::new(Source::Other(&source), 0);
                let moves = Exhaustive::default().search(tree, &mut path, &mut arrival).unwrap();
                assert_eq!(moves.is_some(), found);
            });
        }
    }
}
