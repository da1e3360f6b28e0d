//! What comes to the aid of a depth-first search that drags on below a wide level.
//!
//! A *census* lists long fingerprints of all children of that level, after which one child refutes
//! nearly any unlike node. *Walks* find the automorphisms that the search would have to scan for.
//! An invariant of the children refutes some without a search. All are paid for by the work that
//! the search has already done.

use super::compare::Verdict;
use super::monitor::Step;
use super::path::{Level, Path};
use super::path_orbits::PathOrbits;
use super::stabilizers::GENERATORS;
use super::tree::Tree;
use super::walks::Walker;
use crate::certificate::scheme2::meets;
use crate::group::Group;
use crate::invariant::Meets;
use crate::reached::Strategy;

/// A comparison is first broken off after this many times the work of a descent, and of the wide
/// level.
const DESCENTS_A_COMPARISON: u64 = 6;
const SCANS_A_COMPARISON: u64 = 2;
/// A level is wide if so many of its orbits fail at once.
const MIN_WIDTH: usize = 4;
/// So many fingerprints take about the work of one whole refinement.
const FINGERPRINTS_A_CHILD: u64 = 4;
/// Walks may take so many eighths of the search's work: as a rule, and of comparisons that were broken
/// off in a graph that is known to have automorphisms.
const WALKING_EIGHTHS: [u64; 2] = [1, 24];
/// The invariant is measured once a comparison has taken so many times its work.
const MEETS_A_COMPARISON: u64 = 8;
/// Past this width, a level without symmetry is taken to have none above it.
const MAX_RIGID_WIDTH: u64 = 32;
/// Among w unlike leaves, the root of so many times w nearly always hold two equal ones.
const LEAVES_SQUARED: u64 = 6;
/// Walks end for a level once so many automorphisms in a row have joined none of its orbits.
const MAX_IDLE: usize = 2;

/// Serves the settling of one path.
pub(super) struct Breadth {
    descent_work: u64,
    /// The settled level with the most children that fail at once.
    widest: Option<usize>,
    /// The wide levels that have no census yet, deepest first.
    uncounted: Vec<usize>,
    walker: Option<Walker>,
    /// The work of the longest comparison so far, and of those that found nothing and have not
    /// yet paid for a census.
    longest: u64,
    fruitless: u64,
    /// The work that walks may take, and have taken.
    earned: u64,
    walked: u64,
    idle: usize,
}

impl Breadth {
    pub fn new(descent_work: u64) -> Self {
        Self {
            descent_work,
            widest: None,
            uncounted: Vec::new(),
            walker: None,
            longest: 0,
            fruitless: 0,
            earned: 0,
            walked: 0,
            idle: 0,
        }
    }

    /// Notes a level that has just been settled. Returns whether it is the first wide one.
    pub fn note_level(&mut self, path: &Path, depth: usize) -> bool {
        self.idle = 0;
        let width = |depth: usize| path.levels[depth].deviating.len();
        self.uncounted.extend((width(depth) >= MIN_WIDTH).then_some(depth));
        let is_wider = width(depth) > self.widest.map_or(MIN_WIDTH - 1, |widest| 2 * width(widest));
        is_wider && self.widest.replace(depth).is_none()
    }

    /// The work after which a comparison is broken off for [`Self::assist`], if it is at all.
    pub fn allowance(&self, path: &Path) -> Option<u64> {
        let scans = |widest: usize| SCANS_A_COMPARISON * path.levels[widest].work_within;
        self.widest.map(|widest| {
            DESCENTS_A_COMPARISON * self.descent_work + scans(widest) + 2 * self.longest
        })
    }

    /// A comparison without a `verdict` was broken off.
    pub fn note_comparison(&mut self, tree: &Tree, work: u64, verdict: Option<&Verdict>) {
        self.longest = self.longest.max(work);
        self.fruitless += if matches!(verdict, Some(Verdict::Equivalent(_))) { 0 } else { work };
        let is_promising = verdict.is_none() && tree.known.generator_count() > 0;
        self.earned += work * WALKING_EIGHTHS[usize::from(is_promising)] / 8;
    }

    /// Does what has been paid for, for the level at `depth`, after a comparison that took `work`.
    pub fn assist(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        depth: usize,
        work: u64,
        orbits: &mut PathOrbits,
    ) -> Step<()> {
        let level = &path.levels[depth];
        if level.meets.is_none()
            && tree.searches_widely()
            && meets::suits(tree.cursor.graph(), level.size)
            && work > MEETS_A_COMPARISON * Meets::cost(tree.cursor.graph(), level.size)
        {
            Strategy::ChildInvariant.note();
            tree.stand_at(path, depth)?;
            path.levels[depth].meets = Some(tree.meets(level.vertex)?);
        }
        let Some(widest) = self.widest else {
            return Ok(());
        };
        // The highest census refutes soonest.
        while let Some(&wide) = self.uncounted.last()
            && let Some(rest) = self.fruitless.checked_sub(census_work(&path.levels[wide]))
        {
            take_census(tree, path, wide)?;
            self.uncounted.pop();
            self.fruitless = rest;
        }
        let credit = self.earned.saturating_sub(self.walked);
        if credit < DESCENTS_A_COMPARISON * self.descent_work {
            return Ok(());
        }
        let start = tree.cursor.work();
        while self.idle < MAX_IDLE
            && !orbits.is_one_orbit(path.members(depth))
            && let Some(moves) = self.walker(widest).find(tree, path, depth, start + credit)?
        {
            let is_useful = moves.iter().any(|&[v, to]| orbits.least(v) != orbits.least(to));
            self.idle = if is_useful { 0 } else { self.idle + 1 };
            if is_useful {
                orbits.keep(tree, &moves)?;
            }
        }
        self.walked += tree.cursor.work() - start;
        Ok(())
    }

    /// Tries for a few random automorphisms of the node at `floor`.
    pub fn walk_from(&mut self, tree: &mut Tree, path: &mut Path, floor: usize) -> Step<Group> {
        let mut found = Group::default();
        let Some(widest) = self.widest.filter(|&widest| Walker::is_hasty(path, widest)) else {
            return Ok(found);
        };
        let level = &path.levels[widest];
        let (mut walker, start) = (Walker::strict(widest), tree.cursor.work());
        // If the levels above are single orbits, there are only as many unlike leaves as here.
        let width = level.deviating.len() as u64 + 1;
        if level.orbit_size == 1 && width > MAX_RIGID_WIDTH {
            return Ok(found);
        }
        let leaf_work = level.work_of_child + self.descent_work / 2;
        let deadline =
            |found: u64| start + leaf_work * (2 + (LEAVES_SQUARED * width * (found + 1)).isqrt());
        while found.generator_count() <= GENERATORS
            && let Some(moves) =
                walker.find(tree, path, floor, deadline(found.generator_count() as u64))?
        {
            found.add(moves.len(), moves)?;
        }
        Ok(found)
    }

    fn walker(&mut self, widest: usize) -> &mut Walker {
        self.walker.take_if(|walker| walker.free_from() != widest);
        self.walker.get_or_insert_with(|| Walker::new(widest))
    }
}

fn census_work(level: &Level) -> u64 {
    level.deviating.len() as u64 * level.work_of_child / FINGERPRINTS_A_CHILD
}

fn take_census(tree: &mut Tree, path: &mut Path, depth: usize) -> Step<()> {
    Strategy::Census.note();
    tree.stand_at(path, depth)?;
    let mut fingerprints = Vec::new();
    for &v in &path.levels[depth].deviating {
        fingerprints.extend(tree.fingerprint(v, path)?.map(|(_, fingerprint)| fingerprint));
    }
    fingerprints.sort_unstable();
    path.levels[depth].fingerprints = Some(fingerprints);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::arrival::Arrival;
    use crate::search::candidate::Source;
    use crate::search::exhaustive::Exhaustive;
    use crate::search::settle::Settler;
    use crate::search::testing::with_tree;
    use crate::testing::{latin_square_graph, shuffled};

    #[test]
    fn a_census_refutes_unlike_nodes_at_once_and_no_others() {
        let source = latin_square_graph(10, 1);
        let mut path = with_tree(&source, |tree| {
            let mut path = tree.first_path().unwrap();
            Settler::default().find_group(tree, &mut path).unwrap();
            take_census(tree, &mut path, 1).unwrap();
            path.levels.iter_mut().for_each(|level| level.meets = None);
            path
        });
        let search = |other, path: &mut Path| {
            with_tree(&other, |tree| {
                let mut arrival = Arrival::new(Source::Other(&source), 0);
                let found = Exhaustive::default().search(tree, path, &mut arrival);
                (found.unwrap().is_some(), tree.cursor.context().stats().nodes)
            })
        };
        assert!((0..10).all(|seed| search(shuffled(&source, seed), &mut path).0));
        let (found, with_census) = search(latin_square_graph(10, 2), &mut path);
        (path.levels[1].fingerprints, path.levels[1].failures) = (None, None);
        let (_, without) = search(latin_square_graph(10, 2), &mut path);
        assert!(!found && 10 * with_census < without, "{with_census} {without}");
    }
}
