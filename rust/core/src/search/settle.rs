//! Finds the whole group from the leaf of a path upwards: the paper's `FindAutomorphisms`.

use super::arrival::Arrival;
use super::candidate::{Moves, Source};
use super::dive::{Dive, Diver};
use super::exhaustive::Exhaustive;
use super::monitor::Step;
use super::path::{DEEP_FAILURE, Path};
use super::path_orbits::PathOrbits;
use super::tree::Tree;
use crate::refine::Deviation;

enum Verdict {
    Equivalent(Moves),
    /// With no deviation, it failed further down.
    Refuted(Option<Deviation>),
}

#[derive(Default)]
pub(super) struct Settler {
    diver: Diver,
    exhaustive: Exhaustive,
}

impl Settler {
    /// Settles every level of `path`, at whose leaf the cursor stands.
    pub fn find_group(&mut self, tree: &mut Tree, path: &mut Path) -> Step<()> {
        self.settle_below(tree, path, 0)
    }

    /// Settles the levels from depth `floor` on, and ends at the node of that depth.
    pub fn settle_below(&mut self, tree: &mut Tree, path: &mut Path, floor: usize) -> Step<()> {
        tree.known.add_generators(&path.leaf.group, |v| v)?;
        let mut orbits = PathOrbits::new(tree);
        for depth in (floor..tree.cursor.depth()).rev() {
            orbits.rise(tree)?;
            self.settle_level(tree, path, &mut orbits)?;
            tree.cursor.return_to(depth);
        }
        Ok(())
    }

    /// Decides for each child of the top frame, at whose node the cursor stands, whether it is
    /// equivalent to the path's.
    pub fn settle_level(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        orbits: &mut PathOrbits,
    ) -> Step<()> {
        let (frame, depth) = (*tree.cursor.top(), tree.cursor.depth() - 1);
        let own = path.levels[depth].vertex;
        path.levels[depth].work_below = tree.cursor.work() - frame.work_at_start;
        let members = tree.cursor.partition().members(frame.cell).iter().copied();
        let mut children: Vec<u32> = members.filter(|&v| orbits.least(v) == v).collect();
        children.sort_unstable();
        let (mut failures, mut rivals) = (Vec::new(), Vec::new());
        let mut best_lead = None;
        for v in children {
            if orbits.least(v) != v || orbits.least(own) == v {
                continue;
            }
            let deviation = match self.compare(tree, v, path)? {
                Verdict::Equivalent(moves) => {
                    orbits.keep(tree, &moves)?;
                    continue;
                }
                Verdict::Refuted(deviation) => deviation,
            };
            failures.push(deviation.map_or(DEEP_FAILURE, |deviation| deviation.signature()));
            if deviation.is_none_or(|deviation| deviation.better) {
                let lead = deviation.map(|deviation| deviation.lead());
                if lead > best_lead {
                    rivals.clear();
                    best_lead = lead;
                }
                if lead == best_lead {
                    rivals.push(v);
                }
            }
            if depth == 0 {
                tree.monitor.report_failure(v)?;
            }
        }
        rivals.reverse();
        failures.sort_unstable();
        failures.dedup();
        tree.cursor.choose(own);
        let (level, orbit) = (&mut path.levels[depth], orbits.least(own));
        let members = tree.cursor.partition().members(frame.cell);
        level.orbit_size = members.iter().filter(|&&v| orbits.least(v) == orbit).count();
        (level.rivals, level.is_beaten) = (rivals, best_lead.is_some());
        // The paper only tells levels that need backtracking from those that do not.
        level.failures = (failures.is_empty() || tree.policy.prunes_deeply).then_some(failures);
        Ok(())
    }

    /// Compares the child `v` of the top frame with the path's.
    fn compare(&mut self, tree: &mut Tree, v: u32, path: &mut Path) -> Step<Verdict> {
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
