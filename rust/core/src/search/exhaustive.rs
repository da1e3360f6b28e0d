//! The paper's `Match`: looks below the present node for a path that is equivalent to a given one.

use super::arrival::Arrival;
use super::backjump::Backjumper;
use super::candidate::{Candidate, Moves};
use super::monitor::Step;
use super::path::{DEEP_FAILURE, Path, UNHEARD_OF};
use super::siblings::Siblings;
use super::tree::Tree;
use crate::reached::Strategy;

/// So many children of a node are looked up in a census. If all are there, the node is likely to be
/// equivalent, and the others only need to be got past.
const FINGERPRINTED: usize = 8;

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
        Strategy::Exhaustive.note();
        let floor = tree.cursor.depth();
        loop {
            if let Some(moves) = arrival.read(tree, path, &mut self.mapping)? {
                tree.cursor.truncate(floor);
                return Ok(Some(moves));
            }
            let mut failure = match tree.branch_like(path) {
                Some(v) => try_child(tree, v, path, true)?,
                None => Some(DEEP_FAILURE),
            };
            while let Some(signature) = failure {
                if tree.cursor.depth() == floor {
                    return Ok(None);
                }
                let hopeful = path.levels[tree.cursor.depth() - 1].allows(signature);
                failure = match if hopeful { self.siblings.next(tree, floor)? } else { None } {
                    Some(v) => try_child(tree, v, path, self.siblings.taken() < FINGERPRINTED)?,
                    None => {
                        self.backjumper.refute(tree, path, arrival.source, floor)?;
                        Some(DEEP_FAILURE)
                    }
                };
            }
        }
    }
}

/// The signature with which the child `v` fails, if it does. With a `census`, it may refute its node.
fn try_child(tree: &mut Tree, v: u32, path: &Path, census: bool) -> Step<Option<u64>> {
    let failure = match &path.levels[tree.cursor.depth() - 1].fingerprints {
        Some(known) if census => tree.fingerprint(v, path)?.map(|(deviation, fingerprint)| {
            if known.binary_search(&fingerprint).is_ok() {
                deviation.signature()
            } else {
                UNHEARD_OF
            }
        }),
        _ => tree.follow(v, path)?.map(|deviation| deviation.signature()),
    };
    Ok(if failure.is_none() && !tree.meets_like(path)? { Some(DEEP_FAILURE) } else { failure })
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
