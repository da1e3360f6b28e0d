//! Moves a settled path to the best leaf of all, which is the canonical one, depth first.
//!
//! Leaves are compared by their traces, and where those are equal, by the relabelled graph.

use std::cmp::Ordering;

use super::breadth::Breadth;
use super::monitor::Step;
use super::path::{Leaf, Level, Path};
use super::path_orbits::PathOrbits;
use super::selector::Decision;
use super::settle::Settler;
use super::siblings::Siblings;
use super::tree::Tree;
use crate::certificate::encode_links;
use crate::error::Result;
use crate::reached::Strategy;

enum Verdict {
    Adopted,
    /// The node branches as the path does, and has become the top frame.
    Tied {
        first_child: u32,
    },
    Beaten,
}

/// A frame of the path whose rivals are being searched.
struct Contest<'o> {
    /// The depth of its children.
    floor: usize,
    /// Those still to try, greatest first.
    rivals: Vec<u32>,
    orbits: &'o mut PathOrbits,
    /// What finding the group below the path's child took.
    descent_work: u64,
}

impl Contest<'_> {
    fn next_rival(&mut self) -> Option<u32> {
        std::iter::from_fn(|| self.rivals.pop()).find(|&v| self.orbits.least(v) == v)
    }
}

pub(super) struct Improver<'s> {
    settler: &'s mut Settler,
    siblings: Siblings,
    /// By depth, the children that are known to lead to nothing better than the path.
    beaten: Vec<Vec<u32>>,
}

impl<'s> Improver<'s> {
    pub fn new(settler: &'s mut Settler) -> Self {
        Self { settler, siblings: Siblings::default(), beaten: Vec::new() }
    }

    pub fn make_canonical(&mut self, tree: &mut Tree, path: &mut Path) -> Step<()> {
        // Nothing below a child that is beaten at once can be the best.
        let beaten = path.levels.iter().position(|level| level.is_beaten);
        let Some(deepest) =
            beaten.or_else(|| path.levels.iter().rposition(|level| !level.rivals.is_empty()))
        else {
            return Ok(());
        };
        Strategy::Rivals.note();
        tree.stand_at(path, deepest)?;

        let mut orbits = PathOrbits::new(tree, path)?;
        while let Some(depth) = tree.cursor.depth().checked_sub(1) {
            orbits.rise_to(tree, depth)?;
            if !path.levels[depth].is_settled() {
                self.settler.settle_level(tree, path, depth, &mut orbits, &mut Breadth::new(0))?;
            }
            let level = &mut path.levels[depth];
            let mut contest = Contest {
                floor: depth + 1,
                rivals: std::mem::take(&mut level.rivals),
                orbits: &mut orbits,
                descent_work: level.work_below,
            };
            let mut moved = false;
            while !moved && let Some(v) = contest.next_rival() {
                moved = self.improve(tree, v, path, &mut contest)?;
            }
            if moved {
                path.levels[depth].rivals = contest.rivals;
                tree.known.add_generators(&path.leaf.group, |v| v)?;
                orbits = PathOrbits::new(tree, path)?;
            } else {
                tree.cursor.truncate(depth);
            }
        }
        Ok(())
    }

    /// Searches below the rival `v`, where no leaf is equivalent to the path's. At the first better
    /// node the path is replaced by one through it, the cursor is left at its leaf, and the result
    /// is `true`.
    fn improve(
        &mut self,
        tree: &mut Tree,
        v: u32,
        path: &mut Path,
        contest: &mut Contest,
    ) -> Step<bool> {
        let floor = contest.floor;
        if self.beaten.get(floor - 1).is_some_and(|beaten| beaten.binary_search(&v).is_ok()) {
            return Ok(false);
        }
        // The frames off the path whose stabilisers have yet to be learnt, by depth.
        let mut unexplored: Vec<usize> = Vec::new();
        let mut child = Some(v);
        loop {
            let depth = tree.cursor.depth();
            let mut verdict = match child.map(|v| tree.follow(v, path)).transpose()? {
                None => {
                    tree.cursor.truncate(depth - 1);
                    Verdict::Beaten
                }
                Some(Some(deviation)) if deviation.better => {
                    self.adopt_best_child(tree, path, contest)?;
                    Verdict::Adopted
                }
                Some(Some(_)) => Verdict::Beaten,
                Some(None) => {
                    // A first child lies on the path along which its parent's group is found.
                    let is_first = depth > floor && !self.siblings.has_listed(&tree.cursor);
                    let verdict = self.judge_node(tree, path, floor)?;
                    if matches!(verdict, Verdict::Tied { .. }) && !is_first {
                        unexplored.push(depth);
                    }
                    verdict
                }
            };
            unexplored.retain(|&depth| depth < tree.cursor.depth());
            // The known generators may prune badly here. Finding the node's own costs about as
            // much as the path's did, so it is done once half that has been spent without them.
            if let (Verdict::Beaten, Some(&depth)) = (&verdict, unexplored.first())
                && tree.cursor.work() - tree.cursor.frames()[depth].work_at_start
                    > contest.descent_work / 2
            {
                unexplored.remove(0);
                if path.is_symmetric_at(depth) {
                    unexplored.clear();
                    self.learn_stabilizer(tree, depth)?;
                    verdict = self.judge_node(tree, path, floor)?;
                }
            }
            child = match verdict {
                Verdict::Adopted => return Ok(true),
                Verdict::Tied { first_child } => Some(first_child),
                Verdict::Beaten if tree.cursor.depth() == floor => return Ok(false),
                Verdict::Beaten => {
                    self.beaten[tree.cursor.depth() - 1].push(tree.cursor.top().chosen);
                    self.siblings.next(tree, floor)?
                }
            };
        }
    }

    /// Finds the group of the node at `depth`, which is off the path but has its trace, and leaves
    /// the cursor there, with its frame dropped. Only the generators are kept.
    fn learn_stabilizer(&mut self, tree: &mut Tree, depth: usize) -> Step<()> {
        tree.cursor.return_to(depth);
        let mut own = Path::prefix(&tree.cursor);
        let choice = tree.decide()?;
        tree.descend(&mut own, choice)?;
        self.settler.settle_below(tree, &mut own, depth, depth)?;
        tree.stand_at(&own, depth)?;
        tree.cursor.return_to(depth);
        Ok(())
    }

    /// Compares the decision at a node whose refinement agrees with the path's.
    fn judge_node(&mut self, tree: &mut Tree, path: &mut Path, floor: usize) -> Step<Verdict> {
        let depth = tree.cursor.depth();
        let (index, choice) = (path.decision_index(depth), tree.decide()?);
        match (choice.decision.entry().cmp(&path.trace.entries[index]), &choice.decision) {
            (Ordering::Less, _) => return Ok(Verdict::Beaten),
            (Ordering::Equal, &Decision::Branch { cell }) => {
                let first_child = tree.cursor.least_member(cell);
                tree.cursor.branch(cell, first_child, choice.looks);
                self.beaten.resize(depth, Vec::new());
                self.beaten.push(Vec::new());
                return Ok(Verdict::Tied { first_child });
            }
            (Ordering::Equal, _) => {
                let mut leaf = tree.selector.leaf(&tree.cursor, choice.decision)?;
                if !is_better(tree, &mut leaf, &mut path.leaf)? {
                    return Ok(Verdict::Beaten);
                }
                self.reroute(tree, path, floor)?;
                path.leaf = leaf;
            }
            (Ordering::Greater, _) => {
                path.trace.truncate(index);
                self.reroute(tree, path, floor)?;
                tree.descend(path, choice)?;
            }
        }
        Ok(Verdict::Adopted)
    }

    /// The top frame's child is better than the path's. Each descent is followed by a search for
    /// its group, so more children are refined first, for as long as the last one took, and only
    /// the best is descended from.
    fn adopt_best_child(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        contest: &mut Contest,
    ) -> Step<()> {
        let deadline = tree.cursor.work() + contest.descent_work;
        let among_rivals = tree.cursor.depth() == contest.floor;
        let trace_start = path.levels[tree.cursor.depth() - 1].trace_start;
        let mut best = tree.cursor.top().chosen;
        let mut tied = Vec::new();
        let mut recorded = false;
        loop {
            if !recorded {
                path.trace.truncate(trace_start);
                tree.enter(best, &mut path.trace)?;
            }
            if tree.cursor.work() > deadline {
                break;
            }
            let next = match among_rivals {
                true => contest.next_rival(),
                false => self.siblings.next(tree, contest.floor)?,
            };
            let Some(v) = next else { break };
            let deviation = tree.follow(v, path)?;
            recorded = deviation.is_none_or(|deviation| !deviation.better);
            if !recorded {
                best = v;
                tied.clear();
            } else if deviation.is_none() {
                tied.push(v);
            }
        }
        if among_rivals {
            contest.rivals.extend(tied.into_iter().rev());
        }
        tree.enter(best, &mut ())?;
        self.reroute(tree, path, contest.floor)?;
        let choice = tree.decide()?;
        tree.descend(path, choice)
    }

    /// Makes the path's levels those of the cursor's frames. The new ones are not settled.
    fn reroute(&mut self, tree: &mut Tree, path: &mut Path, floor: usize) -> Result<()> {
        let cursor = &mut tree.cursor;
        path.levels.truncate(cursor.depth());
        path.levels[floor - 1].move_to(cursor.frames()[floor - 1].chosen, cursor.work());
        for (depth, level) in path.levels.iter_mut().enumerate().skip(floor) {
            *level = Level::of(cursor, depth, level.trace_start);
        }
        self.beaten.truncate(cursor.depth());
        self.beaten.iter_mut().skip(floor).for_each(|beaten| beaten.sort_unstable());
        for element in self.siblings.take_samples(cursor).filter(|element| !element.is_sorted()) {
            let moves = (0..).zip(&element).map(|(v, &to)| [v, to]).filter(|[v, to]| v != to);
            tree.known.add(element.len(), moves)?;
        }
        Ok(())
    }
}

fn is_better(tree: &Tree, leaf: &mut Leaf, other: &mut Leaf) -> Result<bool> {
    let (graph, meter) = (tree.cursor.graph(), &tree.cursor.context().meter);
    for row in (0..graph.n).take_while(|_| tree.policy.ranks) {
        meter.spend(1 + graph.mean_degree())?;
        let (own, others) = (leaf.row_hash(graph, row), other.row_hash(graph, row));
        if own != others {
            return Ok(own > others);
        }
    }
    Ok(code(tree, leaf)? > code(tree, other)?)
}

fn code<'l>(tree: &Tree, leaf: &'l mut Leaf) -> Result<&'l [u8]> {
    if leaf.code.is_none() {
        let (graph, meter) = (tree.cursor.graph(), &tree.cursor.context().meter);
        encode_links(graph, &leaf.position, &leaf.order, meter, leaf.code.insert(Vec::new()))?;
    }
    Ok(leaf.code.as_deref().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::rook_and_shrikhande;

    #[test]
    fn every_start_ends_at_the_same_leaf() {
        let [a, b] = [[0, 1, 1], [1, 1, 0]].map(|kinds| {
            with_tree(&rook_and_shrikhande(&kinds), |tree| {
                let (mut settler, mut path) = (Settler::default(), tree.first_path().unwrap());
                let first = code(tree, &mut path.leaf).unwrap().to_vec();
                settler.find_group(tree, &mut path).unwrap();
                Improver::new(&mut settler).make_canonical(tree, &mut path).unwrap();
                (first, code(tree, &mut path.leaf).unwrap().to_vec())
            })
        });
        assert!(a.0 != b.0 && a.1 == b.1);
    }
}
