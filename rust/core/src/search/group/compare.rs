//! Decides whether a child of a node on the path is equivalent to the path's child. The cheapest
//! strategy is tried first.

use super::arrival::Arrival;
use super::candidate::{Moves, Source};
use super::dive::{Dive, Diver};
use super::exhaustive::Exhaustive;
use super::guess::Guesser;
use super::searches_widely;
use crate::search::tree::{LeafSort, Path, Step, Traced, Tree};

/// With fewer levels than this below, a dive to the leaf costs no more than a guess.
const MIN_LEVELS_GUESSED: usize = 8;
/// Leaves that need elimination are slow, so guessing comes first unless the path is this short.
const MAX_LEVELS_ELIMINATED: usize = 2;

pub(super) enum Verdict {
    Equivalent(Moves),
    Refuted(Traced),
}

#[derive(Default)]
pub(super) struct Comparer {
    guesser: Option<Guesser>,
    diver: Diver,
    exhaustive: Exhaustive,
}

impl Comparer {
    /// Compares the child `v` of the top frame with the path's.
    pub fn compare(&mut self, tree: &mut Tree, v: u32, path: &mut Path) -> Step<Verdict> {
        let depth = tree.cursor.depth() - 1;
        let min_levels = match path.leaf.sort {
            LeafSort::Split => 0,
            LeafSort::Eliminated if path.levels.len() > MAX_LEVELS_ELIMINATED => 0,
            _ => MIN_LEVELS_GUESSED,
        };
        if searches_widely(tree) && path.levels.len() > depth + min_levels {
            let (guesser, own) =
                (self.guesser.get_or_insert_default(), path.levels[depth].vertex());
            tree.check_budget()?;
            if let Some(moves) = guesser.guess(&mut tree.cursor, own, v)? {
                return Ok(Verdict::Equivalent(moves));
            }
        }
        if path.levels[depth].hints.intersections.is_some() {
            let child = tree.trace_child(v, path)?;
            if child.deviates() || !tree.intersections_agree(path)? {
                return Ok(Verdict::Refuted(child));
            }
        }
        let dive = self.diver.dive(tree, v, path, Source::Same, &mut self.exhaustive)?;
        if let Dive::Equivalent(moves) = dive {
            return Ok(Verdict::Equivalent(moves));
        }
        let child = tree.trace_child(v, path)?;
        if !child.deviates() && dive == Dive::Unsure {
            let mut arrival = Arrival::new(Source::Same, tree.cursor.top().mark);
            if let Some(moves) = self.exhaustive.search(tree, path, &mut arrival)? {
                self.diver.encourage();
                return Ok(Verdict::Equivalent(moves));
            }
        }
        Ok(Verdict::Refuted(child))
    }
}
