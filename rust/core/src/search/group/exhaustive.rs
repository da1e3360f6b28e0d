//! The paper's `Match`: looks below the present node for a path that is equivalent to a given one.

use super::arrival::Arrival;
use super::backjump::Backjumper;
use super::candidate::{Candidate, Moves};
use super::siblings::Siblings;
use crate::reached::Strategy;
use crate::search::tree::{DEEP_FAILURE, Path, Step, Tree, UNLIKE_ALL};

/// The fingerprints of this many children of a node are looked up. If all are known, the node is
/// probably equivalent, and plain traces will do for the other children.
const FINGERPRINTED: usize = 8;

#[derive(Default)]
pub(crate) struct Exhaustive {
    siblings: Siblings,
    backjumper: Backjumper,
    mapping: Candidate,
}

impl Exhaustive {
    /// Searches below the present node, whose trace agrees with the path's. Returns the mapping
    /// that shows it to be equivalent to the path's node at this depth, or `None` if it is proved
    /// not to be. The frames are left as they were.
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

/// Goes to the child `v`, and returns its signature if it fails.
fn try_child(tree: &mut Tree, v: u32, path: &Path, may_fingerprint: bool) -> Step<Option<u64>> {
    let failure = match path.levels[tree.cursor.depth() - 1].fingerprints() {
        Some(known) if may_fingerprint => {
            tree.fingerprint(v, path)?.map(|(deviation, fingerprint)| {
                if known.binary_search(&fingerprint).is_ok() {
                    deviation.signature()
                } else {
                    UNLIKE_ALL
                }
            })
        }
        _ => tree.follow(v, path)?.map(|deviation| deviation.signature()),
    };
    Ok(if failure.is_none() && !tree.intersections_agree(path)? {
        Some(DEEP_FAILURE)
    } else {
        failure
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::group::candidate::Source;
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
