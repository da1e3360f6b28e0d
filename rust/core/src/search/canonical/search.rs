//! A depth-first search below each level's rivals, from the deepest level up. Whenever it meets a
//! better node, it moves the path there.

use std::cmp::Ordering;

use crate::error::Result;
use crate::reached::Strategy;
use crate::refine::Refiner;
use crate::scheme::order::is_better_leaf;
use crate::search::group::{OrbitSearch, PathOrbits, Siblings};
use crate::search::tree::{Decision, Leaf, Level, Path, Step, Tree};

enum Verdict {
    Adopted,
    /// The node branches as the path does, and has become the top frame.
    Tied {
        first_child: u32,
    },
    Beaten,
}

/// A level of the path whose rivals are being searched.
struct Contest<'o> {
    /// The depth of its children.
    floor: usize,
    /// Those still to try, greatest first.
    rivals: Vec<u32>,
    orbits: &'o mut PathOrbits,
    /// The work that finding the group below the path's child took.
    descent_work: u64,
}

impl Contest<'_> {
    fn next_rival(&mut self) -> Option<u32> {
        std::iter::from_fn(|| self.rivals.pop()).find(|&v| self.orbits.least(v) == v)
    }
}

pub(super) struct CanonicalSearch<'s> {
    orbit_search: &'s mut OrbitSearch,
    siblings: Siblings,
    /// For each depth, the children that are known to lead to nothing better than the path.
    beaten: Vec<Vec<u32>>,
}

impl<'s> CanonicalSearch<'s> {
    pub fn new(orbit_search: &'s mut OrbitSearch) -> Self {
        Self { orbit_search, siblings: Siblings::default(), beaten: Vec::new() }
    }

    pub fn make_canonical(&mut self, tree: &mut Tree, path: &mut Path) -> Step<()> {
        // If a level has a rival with a better trace, the levels below it do not matter.
        let beaten = path.levels.iter().position(Level::has_better_rivals);
        let Some(deepest) = beaten.or_else(|| path.levels.iter().rposition(Level::has_rivals))
        else {
            return Ok(());
        };
        Strategy::Rivals.note();
        tree.stand_at(path, deepest)?;

        let mut orbits = PathOrbits::new(tree, path)?;
        while let Some(depth) = tree.cursor.depth().checked_sub(1) {
            orbits.rise_to(tree, depth)?;
            if !path.levels[depth].is_settled() {
                self.orbit_search.settle_one_level(tree, path, depth, &mut orbits)?;
            }
            let level = &mut path.levels[depth];
            let mut contest = Contest {
                floor: depth + 1,
                rivals: level.take_rivals().children,
                orbits: &mut orbits,
                descent_work: level.costs.below,
            };
            let mut moved = false;
            while !moved && let Some(v) = contest.next_rival() {
                moved = self.improve(tree, v, path, &mut contest)?;
            }
            if moved {
                path.levels[depth].set_rivals(contest.rivals);
                tree.known.add_all(&path.leaf.group.generators)?;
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
        // The depths of the frames off the path whose groups have not been found yet.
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
            // The known generators may prune badly here. Finding this node's own group costs about
            // as much as the path's did, so it is done once half of that work has been spent
            // without it.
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

    /// Finds generators for the group of the node at `depth`, which is off the path but has the
    /// same trace. Leaves the cursor at that node, with its frame dropped.
    fn learn_stabilizer(&mut self, tree: &mut Tree, depth: usize) -> Step<()> {
        tree.cursor.return_to(depth);
        let mut own = Path::prefix(&tree.cursor);
        let choice = tree.decide()?;
        tree.descend(&mut own, choice)?;
        self.orbit_search.settle_below(tree, &mut own, depth, depth)?;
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
                tree.cursor.branch(cell, first_child, choice.component_checks);
                self.beaten.resize(depth, Vec::new());
                self.beaten.push(Vec::new());
                return Ok(Verdict::Tied { first_child });
            }
            (Ordering::Equal, _) => {
                let mut leaf = tree.leaf(choice.decision)?;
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

    /// Moves the path, since the top frame's child is better than the path's. Every move is
    /// followed by a search for the group below it. So this first spends as much work as the last
    /// such search on refining more children, and moves to the best of them.
    fn adopt_best_child(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        contest: &mut Contest,
    ) -> Step<()> {
        let deadline = tree.cursor.work() + contest.descent_work;
        let among_rivals = tree.cursor.depth() == contest.floor;
        let trace_start = path.levels[tree.cursor.depth() - 1].trace_start();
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
            *level = Level::of(cursor, depth, level.trace_start());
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
    let Refiner { rules, graph, context, .. } = *tree.cursor.refiner();
    is_better_leaf(rules, graph, leaf.ordered(), other.ordered(), &context.meter)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheme::order::append_link_key;
    use crate::search::testing::with_tree;
    use crate::testing::rook_and_shrikhande;

    fn key(tree: &Tree, Leaf { position, order, .. }: &Leaf) -> Vec<u8> {
        let (cursor, mut key) = (&tree.cursor, Vec::new());
        append_link_key(cursor.graph(), position, order, &cursor.context().meter, &mut key)
            .unwrap();
        key
    }

    #[test]
    fn every_start_ends_at_the_same_leaf() {
        let [a, b] = [[0, 1, 1], [1, 1, 0]].map(|kinds| {
            with_tree(&rook_and_shrikhande(&kinds), |tree| {
                let (mut orbit_search, mut path) =
                    (OrbitSearch::default(), tree.first_path().unwrap());
                let first = key(tree, &path.leaf);
                orbit_search.find_group(tree, &mut path).unwrap();
                CanonicalSearch::new(&mut orbit_search).make_canonical(tree, &mut path).unwrap();
                (first, key(tree, &path.leaf))
            })
        });
        assert!(a.0 != b.0 && a.1 == b.1);
    }
}
