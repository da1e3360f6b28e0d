//! Automorphisms from any two equal leaves, which random descents meet after about the square root
//! of the number of unlike leaves. Chance only finds generators here; it never proves anything.

use std::collections::HashMap;

use super::arrival::Arrival;
use super::candidate::{Candidate, Moves, Source};
use super::exhaustive::Exhaustive;
use super::monitor::Step;
use super::path::{Leaf, LeafSort, Path};
use super::selector::Decision;
use super::tree::Tree;
use crate::limits::ensure_memory;
use crate::random::Random;
use crate::reached::Strategy;
use crate::refine::Digest;

/// No more leaves are kept once they hold so many positions.
const MAX_POSITIONS: usize = 1 << 24;
/// Once there is a census, only one walk in so many goes on to leaves.
const PROBES_A_LEAF: usize = 4;

pub(super) struct Walker {
    /// The level from which on any child is taken. Above it, only those with the path's trace are.
    free_from: usize,
    /// Whether to give up once a level above that has shown a second trace.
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

    /// One that is worth its work only if the levels above are single orbits.
    pub fn strict(free_from: usize) -> Self {
        Self { is_strict: true, ..Self::new(free_from) }
    }

    /// If one more step should end a walk, the way there is replayed. The partitions may then not be
    /// equitable, so nothing but a discrete one is looked at.
    pub fn is_hasty(path: &Path, free_from: usize) -> bool {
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
        let is_hasty = Self::is_hasty(path, self.free_from);
        while tree.cursor.work() < deadline {
            tree.stand_at(path, floor)?;
            let start = tree.cursor.work();
            if !self.follow_path(tree, path, is_hasty, deadline)? {
                if self.is_strict {
                    break;
                }
                continue;
            }
            self.walks += 1;
            // With a census, one child tells whether this node is equivalent to the path's.
            if path.levels[self.free_from].fingerprints.is_some()
                && !self.walks.is_multiple_of(PROBES_A_LEAF)
            {
                let mut arrival = Arrival::new(Source::Same, tree.cursor.frames()[floor].mark);
                tree.cursor.truncate(self.free_from);
                match self.exhaustive.search(tree, path, &mut arrival)? {
                    Some(moves) if !moves.is_empty() => return Ok(Some(moves)),
                    _ => continue,
                }
            }
            // Several leaves share the cost of the way here.
            let (depth, shared_until) = (tree.cursor.depth(), 2 * tree.cursor.work() - start);
            for _ in 0..tree.cursor.top().size.isqrt() {
                tree.cursor.truncate(depth);
                if let Some(moves) = self.visit_leaf(tree, is_hasty)? {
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
        is_hasty: bool,
        deadline: u64,
    ) -> Step<bool> {
        while tree.cursor.depth() <= self.free_from {
            let mut tries = if self.is_strict { 1 } else { tree.cursor.top().size };
            loop {
                let v = tree.cursor.random_child(&mut self.random)?;
                if if is_hasty { tree.replay(v, path)? } else { tree.follow(v, path)?.is_none() } {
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
    fn visit_leaf(&mut self, tree: &mut Tree, is_hasty: bool) -> Step<Option<Moves>> {
        let mut digest = Digest::default();
        let leaf = loop {
            let v = tree.cursor.random_child(&mut self.random)?;
            tree.enter(v, &mut digest)?;
            if is_hasty && !tree.cursor.partition().is_discrete() {
                return Ok(None);
            }
            let choice = tree.decide()?;
            match choice.decision {
                Decision::Branch { cell } => tree.cursor.branch(cell, v, choice.looks),
                decision => break tree.selector.leaf(&tree.cursor, decision)?,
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
