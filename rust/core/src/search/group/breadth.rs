//! Helps a depth-first search that is taking long below a wide level.
//!
//! A list of the *fingerprints* of that level's children, which are longer traces, lets one child
//! refute nearly any inequivalent node. Random *walks* find the automorphisms that the search would
//! have to scan for. The invariant [`Intersections`] refutes some children without a search. Each
//! of these runs only once the search has done about as much work as it costs.

use super::compare::Verdict;
use super::path_orbits::PathOrbits;
use super::searches_widely;
use super::stabilizers::GENERATORS;
use super::walks::Walker;
use crate::graph::structure::Structure;
use crate::group::Generators;
use crate::invariant::Intersections;
use crate::reached::Strategy;
use crate::search::tree::{Level, Path, Step, Tree};

/// A comparison is first broken off after the work of this many descents, plus this many scans of
/// the widest level.
const DESCENTS_PER_COMPARISON: u64 = 6;
const SCANS_PER_COMPARISON: u64 = 2;
/// A level is *wide* if at least this many of its orbits leave the path's trace.
const MIN_WIDTH: usize = 4;
/// This many fingerprints take about the work of refining one child.
const FINGERPRINTS_PER_CHILD: u64 = 4;
/// The work that walks may take, in eighths of a comparison's: as a rule, and if the comparison was
/// broken off in a graph that is known to have automorphisms.
const WALKING_EIGHTHS: [u64; 2] = [1, 24];
/// [`Intersections`] is measured once a comparison has cost this many times as much.
const INTERSECTIONS_PER_COMPARISON: u64 = 8;
/// [`Intersections`] is measured only in a cell whose size is within these bounds.
const MIN_INTERSECTED: usize = 16;
const MAX_INTERSECTED: usize = 2048;
/// [`Intersections`] is measured only in a graph that is dense enough for neighbourhoods to
/// intersect.
const MIN_INTERSECTING_DEGREE: usize = 16;
const MAX_VERTICES_PER_NEIGHBOR: usize = 16;
/// If a level is wider than this and has no symmetry, the levels above are assumed to have none.
const MAX_RIGID_WIDTH: u64 = 32;
/// Birthday bound: among w inequivalent leaves, √(c·w) samples nearly always hold two equivalent
/// ones, for this c.
const BIRTHDAY_FACTOR: u64 = 6;
/// Walks end for a level once this many automorphisms in a row have joined none of its orbits.
const MAX_IDLE: usize = 2;

/// Decides when fingerprints, walks and intersections pay. Its state lasts while one path is
/// settled.
pub(super) struct Breadth {
    descent_work: u64,
    /// The settled level with the most orbits that leave the path's trace.
    widest: Option<usize>,
    /// The wide levels whose fingerprints are not listed yet, deepest first.
    unlisted: Vec<usize>,
    walker: Option<Walker>,
    /// The work of the longest comparison so far.
    longest: u64,
    /// The work of the comparisons that found nothing, less what has been spent on fingerprints.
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
            unlisted: Vec::new(),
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
        let width = |depth: usize| path.levels[depth].deviating().len();
        self.unlisted.extend((width(depth) >= MIN_WIDTH).then_some(depth));
        let is_wider = width(depth) > self.widest.map_or(MIN_WIDTH - 1, |widest| 2 * width(widest));
        is_wider && self.widest.replace(depth).is_none()
    }

    /// The work after which a comparison is broken off for [`Self::assist`], if it is at all.
    pub fn allowance(&self, path: &Path) -> Option<u64> {
        let scans = |widest: usize| SCANS_PER_COMPARISON * path.levels[widest].costs.settling;
        self.widest.map(|widest| {
            DESCENTS_PER_COMPARISON * self.descent_work + scans(widest) + 2 * self.longest
        })
    }

    /// Notes the work of a comparison. One without a `verdict` was broken off.
    pub fn note_comparison(&mut self, tree: &Tree, work: u64, verdict: Option<&Verdict>) {
        self.longest = self.longest.max(work);
        self.fruitless += if matches!(verdict, Some(Verdict::Equivalent(_))) { 0 } else { work };
        let is_promising = verdict.is_none() && tree.known.count() > 0;
        self.earned += work * WALKING_EIGHTHS[usize::from(is_promising)] / 8;
    }

    /// Runs whatever the work so far justifies, for the level at `depth`. The last comparison took
    /// `work`.
    pub fn assist(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        depth: usize,
        work: u64,
        orbits: &mut PathOrbits,
    ) -> Step<()> {
        let level = &path.levels[depth];
        if level.hints.intersections.is_none()
            && searches_widely(tree)
            && suits_intersections(tree.cursor.graph(), level.size())
            && work
                > INTERSECTIONS_PER_COMPARISON
                    * Intersections::cost(tree.cursor.graph(), level.size())
        {
            Strategy::ChildInvariant.note();
            tree.stand_at(path, depth)?;
            path.levels[depth].hints.intersections = Some(tree.intersections(level.vertex())?);
        }
        let Some(widest) = self.widest else {
            return Ok(());
        };
        // Fingerprints refute soonest at the highest level.
        while let Some(&wide) = self.unlisted.last()
            && let Some(rest) = self.fruitless.checked_sub(fingerprinting_work(&path.levels[wide]))
        {
            list_fingerprints(tree, path, wide)?;
            self.unlisted.pop();
            self.fruitless = rest;
        }
        let credit = self.earned.saturating_sub(self.walked);
        if credit < DESCENTS_PER_COMPARISON * self.descent_work {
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
    pub fn walk_from(
        &mut self,
        tree: &mut Tree,
        path: &mut Path,
        floor: usize,
    ) -> Step<Generators> {
        let mut found = Generators::default();
        let Some(widest) = self.widest.filter(|&widest| Walker::may_replay(path, widest)) else {
            return Ok(found);
        };
        let level = &path.levels[widest];
        let (mut walker, start) = (Walker::strict(widest), tree.cursor.work());
        // If the levels above are single orbits, there are only as many inequivalent leaves as here.
        let width = level.deviating().len() as u64 + 1;
        if level.orbit_size() == Some(1) && width > MAX_RIGID_WIDTH {
            return Ok(found);
        }
        let leaf_work = level.costs.child + self.descent_work / 2;
        let deadline =
            |found: u64| start + leaf_work * (2 + (BIRTHDAY_FACTOR * width * (found + 1)).isqrt());
        while found.count() <= GENERATORS
            && let Some(moves) = walker.find(tree, path, floor, deadline(found.count() as u64))?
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

fn suits_intersections(graph: &Structure, cell_size: usize) -> bool {
    (MIN_INTERSECTED..=MAX_INTERSECTED).contains(&cell_size)
        && graph.mean_degree() >= MIN_INTERSECTING_DEGREE
        && graph.n <= MAX_VERTICES_PER_NEIGHBOR * graph.mean_degree()
}

fn fingerprinting_work(level: &Level) -> u64 {
    level.deviating().len() as u64 * level.costs.child / FINGERPRINTS_PER_CHILD
}

fn list_fingerprints(tree: &mut Tree, path: &mut Path, depth: usize) -> Step<()> {
    Strategy::Fingerprints.note();
    tree.stand_at(path, depth)?;
    let mut fingerprints = Vec::new();
    for &v in path.levels[depth].deviating() {
        fingerprints.extend(tree.fingerprint(v, path)?.map(|(_, fingerprint)| fingerprint));
    }
    path.levels[depth].set_fingerprints(fingerprints);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::group::arrival::Arrival;
    use crate::search::group::candidate::Source;
    use crate::search::group::exhaustive::Exhaustive;
    use crate::search::group::orbit_search::OrbitSearch;
    use crate::search::testing::with_tree;
    use crate::testing::{latin_square_graph, shuffled};

    #[test]
    fn fingerprints_refute_inequivalent_nodes_at_once_and_no_others() {
        let source = latin_square_graph(10, 1);
        let mut path = with_tree(&source, |tree| {
            let mut path = tree.first_path().unwrap();
            OrbitSearch::default().find_group(tree, &mut path).unwrap();
            list_fingerprints(tree, &mut path, 1).unwrap();
            path.levels.iter_mut().for_each(|level| level.hints.intersections = None);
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
        let (found, with) = search(latin_square_graph(10, 2), &mut path);
        // The path keeps its child here. The move only makes the level forget how the others fail.
        let vertex = path.levels[1].vertex();
        path.levels[1].move_to(vertex, 0);
        let (_, without) = search(latin_square_graph(10, 2), &mut path);
        assert!(!found && 10 * with < without, "{with} {without}");
    }
}
