//! Finds automorphisms by random descents, called *walks*: two leaves with equal traces propose
//! one. By the birthday bound, about √w walks find two equivalent leaves among w classes. Chance
//! only finds generators here, and never proves anything.

use std::collections::HashMap;

use super::arrival::Arrival;
use super::candidate::{Candidate, Moves, Source};
use super::exhaustive::Exhaustive;
use crate::limits::ensure_memory;
use crate::random::Random;
use crate::reached::Strategy;
use crate::refine::Digest;
use crate::search::tree::{Decision, Leaf, LeafSort, Path, Step, Tree};

/// No more leaves are kept once they hold this many positions.
const MAX_POSITIONS: usize = 1 << 24;
/// Once fingerprints are listed, only one walk in this many goes on to leaves.
const PROBES_PER_LEAF: usize = 4;

pub(super) struct Walker {
    /// From this depth on, any child is taken. Above it, only those with the path's trace are.
    free_from: usize,
    /// Whether to give up once a level above `free_from` has shown a second trace.
    is_strict: bool,
    /// The position of each vertex in a leaf, by a hash of its trace.
    leaves: HashMap<u64, Vec<u32>>,
    random: Random,
    walks: usize,
    mapping: Candidate,
    exhaustive: Exhaustive,
}

impl Walker {
    pub fn new(free_from: usize) -> Self {
        let (leaves, mapping, exhaustive) = Default::default();
        Self {
            free_from,
            is_strict: false,
            leaves,
            random: Random::new(0),
            walks: 0,
            mapping,
            exhaustive,
        }
    }

    /// A walker that gives up unless the levels above `free_from` appear to be single orbits.
    pub fn strict(free_from: usize) -> Self {
        Self { is_strict: true, ..Self::new(free_from) }
    }

    /// Whether a walk should end one step after `free_from`. Then the steps before are replayed.
    /// That may leave partitions that are not equitable, so only discrete ones are used.
    pub fn may_replay(path: &Path, free_from: usize) -> bool {
        free_from + 1 == path.levels.len() && path.leaf.sort == LeafSort::Discrete
    }

    pub fn free_from(&self) -> usize {
        self.free_from
    }

    /// Walks down from the path's node at `floor` until it finds an automorphism of that node, or
    /// the cursor's work reaches `deadline`. All leaves so far must lie below that node.
    pub fn find(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        floor: usize,
        deadline: u64,
    ) -> Step<Option<Moves>> {
        Strategy::Walks.note();
        let may_replay = Self::may_replay(path, self.free_from);
        while tree.cursor.work() < deadline {
            tree.stand_at(path, floor)?;
            let start = tree.cursor.work();
            if !self.follow_path(tree, path, may_replay, deadline)? {
                if self.is_strict {
                    break;
                }
                continue;
            }
            self.walks += 1;
            // With fingerprints, one child tells whether this node is equivalent to the path's.
            if path.levels[self.free_from].fingerprints().is_some()
                && !self.walks.is_multiple_of(PROBES_PER_LEAF)
            {
                let mut arrival = Arrival::new(Source::Same, tree.cursor.frames()[floor].mark);
                tree.cursor.truncate(self.free_from);
                match self.exhaustive.search(tree, path, &mut arrival)? {
                    Some(moves) if !moves.is_empty() => return Ok(Some(moves)),
                    _ => continue,
                }
            }
            // Several leaves share the cost of getting here.
            let (depth, shared_until) = (tree.cursor.depth(), 2 * tree.cursor.work() - start);
            for _ in 0..tree.cursor.top().size.isqrt() {
                tree.cursor.truncate(depth);
                if let Some(moves) = self.visit_leaf(tree, may_replay)? {
                    return Ok(Some(moves));
                }
                if tree.cursor.work() > shared_until {
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Goes down to a frame at `free_from` whose node has the path's trace.
    fn follow_path(
        &mut self,
        tree: &mut Tree,
        path: &Path,
        may_replay: bool,
        deadline: u64,
    ) -> Step<bool> {
        while tree.cursor.depth() <= self.free_from {
            let mut tries = if self.is_strict { 1 } else { tree.cursor.top().size };
            loop {
                let v = tree.cursor.random_child(&mut self.random)?;
                if if may_replay { tree.replay(v, path)? } else { tree.follow(v, path)?.is_none() }
                {
                    break;
                }
                tries -= 1;
                if tries == 0 || tree.cursor.work() >= deadline {
                    return Ok(false);
                }
            }
            if tree.branch_like(path).is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Descends from the top frame at random, and compares the leaf with those that are kept.
    fn visit_leaf(&mut self, tree: &mut Tree, may_replay: bool) -> Step<Option<Moves>> {
        let mut digest = Digest::default();
        let leaf = loop {
            let v = tree.cursor.random_child(&mut self.random)?;
            tree.enter(v, &mut digest)?;
            if may_replay && !tree.cursor.partition().is_discrete() {
                return Ok(None);
            }
            let choice = tree.decide()?;
            match choice.decision {
                Decision::Branch { cell } => tree.cursor.branch(cell, v, choice.component_checks),
                decision => break tree.leaf(decision)?,
            }
        };
        let (graph, Leaf { order, position, .. }) = (tree.cursor.graph(), &leaf);
        tree.cursor.charge(graph.n);
        let Some(earlier) = self.leaves.get(&digest.0) else {
            if (self.leaves.len() + 1) * graph.n <= MAX_POSITIONS {
                if self.leaves.len().is_power_of_two() {
                    ensure_memory(size_of_val(&position[..]) * self.leaves.len())?;
                }
                self.leaves.insert(digest.0, position.clone());
            }
            return Ok(None);
        };
        self.mapping.prepare(graph.n);
        self.mapping.set_all(earlier, order);
        Ok(self.mapping.check(&tree.cursor, Source::Same)?.filter(|moves| !moves.is_empty()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::{cycles, latin_square_graph};

    #[test]
    fn leaves_unlike_the_paths_give_automorphisms() {
        with_tree(&cycles(&[7, 9]), |tree| {
            let (mut path, mut walker) = (tree.first_path().unwrap(), Walker::new(0));
            let mut found =
                (0..9).map(|_| walker.find(tree, &mut path, 0, u64::MAX).unwrap().unwrap());
            assert!(found.any(|moves| moves.iter().any(|&[v, _]| v >= 7)));
        });
    }

    #[test]
    fn a_rigid_graph_gives_none() {
        with_tree(&latin_square_graph(10, 1), |tree| {
            let mut path = tree.first_path().unwrap();
            let deadline = tree.cursor.work() + 1_000_000;
            assert_eq!(Walker::new(0).find(tree, &mut path, 0, deadline).unwrap(), None);
        });
    }
}
