//! Finds the whole group from the leaf of a path upwards: the paper's `FindAutomorphisms`.

use super::breadth::Breadth;
use super::compare::{Comparer, Verdict};
use super::monitor::Step;
use super::path::{DEEP_FAILURE, Level, Path};
use super::path_orbits::PathOrbits;
use super::shorten::cut_short;
use super::stabilizers::{MIN_LEVELS, Stabilizers, dive_at_random};
use super::tree::Tree;
use crate::group::Group;
use crate::refine::Deviation;

#[derive(Default)]
pub(super) struct Settler {
    comparer: Comparer,
}

impl Settler {
    /// Settles every level of a path that has just been made.
    pub fn find_group(&mut self, tree: &mut Tree, path: &mut Path) -> Step<()> {
        let ends_rigid = tree.searches_widely() && cut_short(tree, path)?;
        self.settle(tree, path, (0, 0), !ends_rigid)
    }

    /// Settles the levels from depth `floor` on. The known generators that fix the way to depth
    /// `base` are a start.
    pub fn settle_below(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        base: usize,
        floor: usize,
    ) -> Step<()> {
        self.settle(tree, path, (base, floor), true)
    }

    fn settle(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        (base, floor): (usize, usize),
        may_be_transitive: bool,
    ) -> Step<()> {
        if floor == path.levels.len() {
            return Ok(tree.known.add_generators(&path.leaf.group, |v| v)?);
        }
        let mut breadth =
            Breadth::new(path.levels[floor..].iter().map(|level| level.work_of_child).sum());
        let (mut chain, mut found) = (Stabilizers::default(), Group::default());
        if tree.searches_widely() && may_be_transitive && tree.known.generator_count() == 0 {
            let top;
            (found, top) = dive_at_random(tree, path, floor)?;
            chain = Stabilizers::sample(tree, path, top..path.levels.len(), Some(&found))?;
        } else if tree.searches_widely() && base + MIN_LEVELS <= path.levels.len() {
            chain = Stabilizers::sample(tree, path, base..path.levels.len(), None)?;
        }
        tree.known.add_generators(&path.leaf.group, |v| v)?;
        tree.known.add_generators(&found, |v| v)?;
        if chain.is_complete(path, floor) {
            path.levels[floor..].iter_mut().for_each(Level::settle_as_one_orbit);
            return Ok(());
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
            // Each generator above a wide level would cost a scan of it.
            if tree.searches_widely()
                && breadth.note_level(path, depth)
                && depth >= floor + MIN_LEVELS - 1
                && chain.is_empty()
            {
                let found = breadth.walk_from(tree, path, floor)?;
                chain = Stabilizers::sample(tree, path, floor..depth, Some(&found))?;
                tree.known.add_generators(&found, |v| v)?;
                orbits = PathOrbits::new(tree, path)?;
            }
        }
        Ok(())
    }

    /// Decides for each child of the level at `depth` whether it is equivalent to the path's.
    pub fn settle_level(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        depth: usize,
        orbits: &mut PathOrbits,
        breadth: &mut Breadth,
    ) -> Step<()> {
        tree.cursor.context().meter.spend(path.levels[depth].size)?;
        let start = tree.cursor.work();
        let members = path.members(depth).iter().copied();
        let mut children: Vec<u32> = members.filter(|&v| orbits.least(v) == v).collect();
        children.sort_unstable();
        let mut refuted = Vec::new();
        for v in children {
            if let Some(deviation) = self.refute(tree, v, path, depth, orbits, breadth)? {
                refuted.push((v, deviation));
                tree.monitor.report_failure(v, depth, tree.cursor.work())?;
            }
        }
        refuted.retain(|&(v, _)| orbits.least(v) == v);
        let orbit_size = orbits.count(path.levels[depth].vertex, path.members(depth));
        let level = &mut path.levels[depth];
        level.orbit_size = orbit_size;
        level.work_below = start - level.work_at_start;
        level.work_within = tree.cursor.work() - start;

        let signature =
            |&(_, how): &(_, Option<Deviation>)| how.map_or(DEEP_FAILURE, |how| how.signature());
        let mut failures: Vec<u64> = refuted.iter().map(signature).collect();
        failures.sort_unstable();
        failures.dedup();
        // The paper only tells levels that need backtracking from those that do not.
        level.failures = (failures.is_empty() || tree.policy.prunes_deeply).then_some(failures);
        level.deviating = refuted.iter().filter_map(|&(v, how)| how.map(|_| v)).collect();
        level.fingerprints = None;

        refuted.retain(|(_, how)| how.is_none_or(|how| how.better));
        let lead = |how: &Option<Deviation>| how.map(|how| how.lead());
        let best = refuted.iter().map(|(_, how)| lead(how)).max().flatten();
        level.rivals =
            refuted.iter().rev().filter(|(_, how)| lead(how) == best).map(|&(v, _)| v).collect();
        level.is_beaten = best.is_some();
        Ok(())
    }

    /// How the child `v` fails, unless it is equivalent to the path's or to a lesser one.
    fn refute(
        &mut self,
        tree: &mut Tree,
        v: u32,
        path: &mut Path,
        depth: usize,
        orbits: &mut PathOrbits,
        breadth: &mut Breadth,
    ) -> Step<Option<Option<Deviation>>> {
        while orbits.least(v) == v && orbits.least(path.levels[depth].vertex) != v {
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
                        tree.monitor.report_success();
                    }
                }
                Some(Verdict::Refuted(Some(deviation))) => return Ok(Some(Some(deviation))),
                Some(Verdict::Refuted(None)) | None => {
                    breadth.note_comparison(tree, work, verdict.as_ref());
                    let (own, so_far) = (path.levels[depth].vertex, tree.cursor.work());
                    if verdict.is_none()
                        && depth == 0
                        && tree.monitor.tells_apart([own, v], so_far)?
                    {
                        // The comparison may have been broken off before the trace was looked at.
                        tree.stand_at(path, depth)?;
                        return Ok(Some(tree.follow(v, path)?));
                    }
                    breadth.assist(tree, path, depth, work, orbits)?;
                    if verdict.is_some() {
                        return Ok(Some(None));
                    }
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
    use crate::testing::{cycles, order_of};

    #[test]
    fn each_level_knows_its_orbit_and_whether_other_children_fail() {
        with_tree(&cycles(&[5, 6, 5]), |tree| {
            let mut path = tree.first_path().unwrap();
            Settler::default().find_group(tree, &mut path).unwrap();
            let root = &path.levels[0];
            assert_eq!((root.orbit_size, root.failures.as_ref().map(Vec::len)), (10, Some(1)));
            assert_eq!(order_of(&path.group_order()), 10 * 10 * 2 * 12);
        });
    }
}
