//! Decides whether a child of a node on the path is equivalent to the path's, cheapest try first.

use super::arrival::Arrival;
use super::candidate::{Moves, Source};
use super::dive::{Dive, Diver};
use super::exhaustive::Exhaustive;
use super::guess::Guesser;
use super::monitor::Step;
use super::path::{LeafSort, Path};
use super::tree::Tree;
use crate::refine::Deviation;

/// Above fewer levels than this, a dive to the leaf costs no more than a guess.
const MIN_LEVELS_GUESSED: usize = 8;
/// Only on a path this short are a few leaves eliminated sooner than guessed past.
const MIN_LEVELS_TO_SOLVED: usize = 2;

pub(super) enum Verdict {
    Equivalent(Moves),
    /// With no deviation, it failed further down.
    Refuted(Option<Deviation>),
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
        let least = match path.leaf.sort {
            LeafSort::Split => 0,
            LeafSort::Eliminated if path.levels.len() > MIN_LEVELS_TO_SOLVED => 0,
            _ => MIN_LEVELS_GUESSED,
        };
        if tree.searches_widely() && path.levels.len() > depth + least {
            let (guesser, own) = (self.guesser.get_or_insert_default(), path.levels[depth].vertex);
            tree.monitor.check(tree.cursor.work(), tree.known)?;
            if let Some(moves) = guesser.guess(&mut tree.cursor, own, v)? {
                return Ok(Verdict::Equivalent(moves));
            }
        }
        if path.levels[depth].meets.is_some() {
            let deviation = tree.follow(v, path)?;
            if deviation.is_some() || !tree.meets_like(path)? {
                return Ok(Verdict::Refuted(deviation));
            }
        }
        let dive = self.diver.dive(tree, v, path, Source::Same, &mut self.exhaustive)?;
        if let Dive::Equivalent(moves) = dive {
            return Ok(Verdict::Equivalent(moves));
        }
        let deviation = tree.follow(v, path)?;
        if deviation.is_none() && dive == Dive::Unsure {
            let mut arrival = Arrival::new(Source::Same, tree.cursor.top().mark);
            if let Some(moves) = self.exhaustive.search(tree, path, &mut arrival)? {
                self.diver.encourage();
                return Ok(Verdict::Equivalent(moves));
            }
        }
        Ok(Verdict::Refuted(deviation))
    }
}
