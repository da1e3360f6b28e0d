//! Finds the whole group by settling a path's levels from the leaf upwards, as the paper's
//! `FindAutomorphisms` does.

use super::breadth::Breadth;
use super::compare::{Comparer, Verdict};
use super::path_orbits::PathOrbits;
use super::searches_widely;
use super::shorten::{cut_short, is_dragging, typical_path};
use super::stabilizers::{MIN_LEVELS, Stabilizers, dive_at_random};
use crate::group::Generators;
use crate::search::tree::{Path, Step, Traced, Tree};

#[derive(Default)]
pub(crate) struct OrbitSearch {
    comparer: Comparer,
}

impl OrbitSearch {
    /// Settles every level of a path that has just been made.
    pub fn find_group(&mut self, tree: &mut Tree, path: &mut Path) -> Step<()> {
        let ends_rigid = searches_widely(tree) && cut_short(tree, path)?;
        let may_change_path = searches_widely(tree);
        if let Some(mut other) = self.settle(tree, path, (0, 0), !ends_rigid, may_change_path)? {
            self.settle(tree, &mut other, (0, 0), false, false)?;
            *path = other;
        }
        Ok(())
    }

    /// Settles the levels from depth `floor` on, starting from the known generators that fix the
    /// path down to depth `base`.
    pub fn settle_below(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        base: usize,
        floor: usize,
    ) -> Step<()> {
        self.settle(tree, path, (base, floor), true, false).map(drop)
    }

    /// With `may_change_path` it may stop, and return a path that is better to start again from.
    fn settle(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        (base, floor): (usize, usize),
        may_be_transitive: bool,
        mut may_change_path: bool,
    ) -> Step<Option<Path>> {
        if floor == path.levels.len() {
            tree.known.add_all(&path.leaf.group.generators)?;
            return Ok(None);
        }
        let mut breadth =
            Breadth::new(path.levels[floor..].iter().map(|level| level.costs.child).sum());
        let (mut chain, mut found) = (Stabilizers::default(), Generators::default());
        if searches_widely(tree) && may_be_transitive && tree.known.count() == 0 {
            let top;
            (found, top) = dive_at_random(tree, path, floor)?;
            chain = Stabilizers::sample(tree, path, top..path.levels.len(), Some(&found))?;
        } else if searches_widely(tree) && base + MIN_LEVELS <= path.levels.len() {
            chain = Stabilizers::sample(tree, path, base..path.levels.len(), None)?;
        }
        tree.known.add_all(&path.leaf.group.generators)?;
        tree.known.add_all(&found)?;
        if chain.is_complete(path, floor) {
            path.settle_as_single_orbits(floor);
            return Ok(None);
        }
        let mut orbits = PathOrbits::new(tree, path)?;
        for depth in (floor..path.levels.len()).rev() {
            orbits.rise_to(tree, depth)?;
            for element in chain.take(depth) {
                let cell = path.members(depth);
                if !orbits.is_one_orbit(cell) {
                    orbits.offer(tree, &element, cell)?;
                }
            }
            self.settle_level(tree, path, depth, &mut orbits, &mut breadth)?;
            if may_change_path && is_dragging(path, depth) {
                may_change_path = false;
                if let Some(other) = typical_path(tree, path)? {
                    return Ok(Some(other));
                }
            }
            // Above a wide level, the search would scan that level for each generator, so random
            // walks are tried first.
            if searches_widely(tree)
                && breadth.note_level(path, depth)
                && depth >= floor + MIN_LEVELS - 1
                && chain.is_empty()
            {
                let found = breadth.walk_from(tree, path, floor)?;
                chain = Stabilizers::sample(tree, path, floor..depth, Some(&found))?;
                tree.known.add_all(&found)?;
                orbits = PathOrbits::new(tree, path)?;
            }
        }
        Ok(None)
    }

    /// Settles just the level at `depth`, given the orbits of the known generators that fix the path
    /// down to it.
    pub fn settle_one_level(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        depth: usize,
        orbits: &mut PathOrbits,
    ) -> Step<()> {
        self.settle_level(tree, path, depth, orbits, &mut Breadth::new(0))
    }

    /// Decides for each child of the level at `depth` whether it is equivalent to the path's.
    fn settle_level(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        depth: usize,
        orbits: &mut PathOrbits,
        breadth: &mut Breadth,
    ) -> Step<()> {
        tree.cursor.context().meter.spend(path.levels[depth].size())?;
        let start = tree.cursor.work();
        let members = path.members(depth).iter().copied();
        let mut children: Vec<u32> = members.filter(|&v| orbits.least(v) == v).collect();
        children.sort_unstable();
        let mut refuted = Vec::new();
        for v in children {
            if let Some(child) = self.refute(tree, v, path, depth, orbits, breadth)? {
                refuted.push(child);
                tree.report_failure(v, depth)?;
            }
        }
        refuted.retain(|child| orbits.least(child.vertex()) == child.vertex());
        let orbit_size = orbits.count(path.levels[depth].vertex(), path.members(depth));
        let level = &mut path.levels[depth];
        level.costs.below = start - level.costs.start;
        level.costs.settling = tree.cursor.work() - start;
        // The paper only tells the levels that need backtracking from those that do not.
        level.settle(orbit_size, &refuted, tree.method().prunes_deeply());
        Ok(())
    }

    /// Refutes the child `v`. Returns `None` if it is in the orbit of the path's child or of a
    /// lesser one. A comparison that takes too long is broken off, and repeated once `breadth` has
    /// helped.
    fn refute(
        &mut self,
        tree: &mut Tree,
        v: u32,
        path: &mut Path,
        depth: usize,
        orbits: &mut PathOrbits,
        breadth: &mut Breadth,
    ) -> Step<Option<Traced>> {
        while orbits.least(v) == v && orbits.least(path.levels[depth].vertex()) != v {
            tree.stand_at(path, depth)?;
            let start = tree.cursor.work();
            let allowance = breadth.allowance(path);
            let mut compare = |tree: &mut Tree| self.comparer.compare(tree, v, path);
            let verdict = match allowance {
                Some(work) => tree.within(work, compare)?,
                None => Some(compare(tree)?),
            };
            let work = tree.cursor.work() - start;
            match verdict {
                Some(Verdict::Equivalent(ref moves)) => {
                    breadth.note_comparison(tree, work, verdict.as_ref());
                    orbits.keep(tree, moves)?;
                    if depth == 0 {
                        tree.report_success();
                    }
                }
                Some(Verdict::Refuted(child)) => {
                    if !child.deviates() {
                        breadth.note_comparison(tree, work, verdict.as_ref());
                        breadth.assist(tree, path, depth, work, orbits)?;
                    }
                    return Ok(Some(child));
                }
                None => {
                    breadth.note_comparison(tree, work, None);
                    if depth == 0 && tree.invariant_tells_apart([path.levels[0].vertex(), v])? {
                        tree.stand_at(path, depth)?;
                        return Ok(Some(tree.trace_child(v, path)?));
                    }
                    breadth.assist(tree, path, depth, work, orbits)?;
                }
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::cycles;

    #[test]
    fn each_level_knows_its_orbit_and_whether_other_children_fail() {
        with_tree(&cycles(&[5, 6, 5]), |tree| {
            let mut path = tree.first_path().unwrap();
            OrbitSearch::default().find_group(tree, &mut path).unwrap();
            let root = &path.levels[0];
            assert_eq!((root.orbit_size(), root.deviating().len()), (Some(10), 1));
            assert_eq!(path.group_order().to_u128(), Some(10 * 10 * 2 * 12));
        });
    }
}
