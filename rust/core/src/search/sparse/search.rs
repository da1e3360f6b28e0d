//! The group of a graph on which no search goes astray: one path down, and one step aside for each
//! generator on the way back up.
//!
//! A child of a node on the path is either taken to the path's child by a checked automorphism, or
//! refuted by the hashes of its refinement. If neither happens, the search gives up.

use super::coloring::{Coloring, Mark};
use super::lift::Lifter;
use super::movable::Movable;
use super::pairing::{Mismatch, Pairer};
use super::path::{Choice, Level, Path};
use super::primal::Primal;
use crate::context::Context;
use crate::error::Result;
use crate::graph::adjacency::Adjacency;
use crate::graph::structure::Structure;
use crate::group::{Group, Orbits};

/// It gives up after the work of so many passes over the graph in children that were refuted,
const MAX_REFUTED_PASSES: usize = 4;
/// or in all.
const MAX_PASSES: usize = 128;

const NONE: u32 = u32::MAX;

enum Verdict {
    Equivalent,
    Refuted,
    Unsure,
}

struct Search<'a, A> {
    path: &'a Path,
    context: &'a Context<'a>,
    coloring: Coloring<'a>,
    pairer: Pairer<'a>,
    lifter: Lifter<'a, A>,
    refuted_work: usize,
    /// The points that the path's child has recoloured, and by point the colour there or 0.
    recolored: Vec<u32>,
    left_colors: Vec<u64>,
    mismatches: Vec<Mismatch>,
    moves: Vec<[u32; 2]>,
    orbits: Orbits,
    orbit_sizes: Vec<u32>,
    /// For each cell a linked list that holds the least point of each of its orbits.
    first: Vec<u32>,
    next: Vec<u32>,
    group: Group,
}

/// The whole group, unless the search gives up.
pub(super) fn find_group(
    graph: &Structure,
    rows: impl Adjacency,
    movable: &Movable,
    choice: Choice,
    context: &Context,
) -> Result<Option<Group>> {
    let (meter, must_pay) = (&context.meter, matches!(choice, Choice::SmallCells));
    let Some(primal) = &Primal::of(graph, rows, movable, must_pay, meter)? else { return Ok(None) };
    let Some(mut coloring) = Coloring::refined(primal, meter)? else { return Ok(None) };
    let Some(path) = &Path::descend(&mut coloring, primal, choice, context)? else {
        return Ok(None);
    };
    let Some((lifter, group)) = Lifter::new(graph, rows, primal, meter)? else { return Ok(None) };
    let (n, mut orbits) = (primal.len(), Orbits::default());
    orbits.reset(n);
    let mut search = Search {
        path,
        context,
        coloring,
        pairer: Pairer::new(primal, meter),
        lifter,
        refuted_work: 0,
        recolored: Vec::new(),
        left_colors: vec![0; n],
        mismatches: Vec::new(),
        moves: Vec::new(),
        orbits,
        orbit_sizes: vec![1; n],
        first: Vec::new(),
        next: vec![NONE; n],
        group,
    };
    search.first = vec![NONE; search.coloring.cell_count()];
    (0..n as u32).for_each(|v| search.first[search.coloring.cell_of(v) as usize] = v);
    for depth in (0..path.levels.len()).rev() {
        if !search.find_orbit(depth)? {
            return Ok(None);
        }
    }
    Ok(Some(search.group))
}

impl<A: Adjacency> Search<'_, A> {
    /// Goes up from the path's child to the level's node, and tries one child of each orbit.
    fn find_orbit(&mut self, depth: usize) -> Result<bool> {
        let level = &self.path.levels[depth];
        for step in self.coloring.moves_since(level.mark).iter().rev() {
            let v = step.vertex;
            if self.left_colors[v as usize] == 0 {
                self.left_colors[v as usize] = self.coloring.color_of(v);
                self.recolored.push(v);
            }
            if self.orbits.least(v) == v {
                self.next[v as usize] = std::mem::replace(&mut self.first[step.from as usize], v);
            }
        }
        self.coloring.undo(level.mark);
        for child in self.least_points_of(level.cell) {
            if self.orbits.least(child) != child || self.orbits.least(level.point) == child {
                continue;
            }
            let start = self.coloring.work;
            match self.compare(depth, child)? {
                Verdict::Equivalent => {}
                Verdict::Refuted => self.refuted_work += self.coloring.work - start,
                Verdict::Unsure => return Ok(false),
            }
            if self.refuted_work > MAX_REFUTED_PASSES * self.coloring.pass()
                || self.spare_work() == 0
            {
                return Ok(false);
            }
        }
        self.recolored.drain(..).for_each(|v| self.left_colors[v as usize] = 0);
        self.group
            .order
            .multiply(self.orbit_sizes[self.orbits.least(level.point) as usize] as usize);
        Ok(true)
    }

    fn spare_work(&self) -> usize {
        (MAX_PASSES * self.coloring.pass()).saturating_sub(self.coloring.work + self.pairer.work)
    }

    /// One point of each orbit in the cell. The others leave its list.
    fn least_points_of(&mut self, cell: u32) -> Vec<u32> {
        let (mut points, mut v) =
            (Vec::new(), std::mem::replace(&mut self.first[cell as usize], NONE));
        while let Some(&next) = self.next.get(v as usize) {
            if self.orbits.least(v) == v {
                self.next[v as usize] = std::mem::replace(&mut self.first[cell as usize], v);
                points.push(v);
            }
            v = next;
        }
        self.coloring.work += points.len();
        points.sort_unstable();
        points
    }

    fn compare(&mut self, depth: usize, child: u32) -> Result<Verdict> {
        let (path, level) = (self.path, &self.path.levels[depth]);
        let mut verdict = Verdict::Refuted;
        if path.follow(level, child, &mut self.coloring, self.context)? {
            self.list_mismatches(level.mark);
            let mut is_found = self.try_mismatches(level, child)?;
            // Taking the path's own point where possible keeps automorphisms sparse.
            let end = self.coloring.points().end;
            let from_own = |level: &Level| (level.point..end).chain(0..level.point);
            if !is_found && path.dive(depth + 1, from_own, &mut self.coloring, self.context)? {
                self.list_mismatches_of_leaves();
                is_found = self.try_mismatches(level, child)?;
            }
            verdict = if is_found { Verdict::Equivalent } else { Verdict::Unsure };
        }
        self.coloring.undo(level.mark);
        Ok(verdict)
    }

    /// Whether the mismatched points pair up to an automorphism, which is then kept. Those that were
    /// individualised above the level have one colour on both sides, so it fixes them.
    fn try_mismatches(&mut self, level: &Level, child: u32) -> Result<bool> {
        let work = self.spare_work();
        if !self.pairer.pair(&mut self.mismatches, work, &mut self.moves)?
            || !self.moves.contains(&[level.point, child])
            || !self.lifter.add_generator(&self.moves, &mut self.group)?
        {
            return Ok(false);
        }
        for pair in &self.moves {
            let [u, v] = pair.map(|v| self.orbits.least(v));
            if u != v {
                self.orbits.join(u, v);
                self.orbit_sizes[u.min(v) as usize] += self.orbit_sizes[u.max(v) as usize];
            }
        }
        Ok(true)
    }

    fn list_mismatches_of_leaves(&mut self) {
        self.mismatches.clear();
        for (vertex, &color) in (0..).zip(&self.path.leaf_colors) {
            let colors = [color, self.coloring.color_of(vertex)];
            self.mismatches.extend((colors[0] != colors[1]).then_some(Mismatch { vertex, colors }));
        }
        self.coloring.work += self.path.leaf_colors.len();
    }

    /// The points whose colours here differ from those in the path's child.
    fn list_mismatches(&mut self, mark: Mark) {
        let Self { coloring, left_colors, mismatches, .. } = self;
        mismatches.clear();
        for &vertex in &self.recolored {
            let colors = [left_colors[vertex as usize], coloring.color_of(vertex)];
            mismatches.extend((colors[0] != colors[1]).then_some(Mismatch { vertex, colors }));
        }
        let known = mismatches.len();
        for step in coloring.moves_since(mark) {
            let vertex = step.vertex;
            if left_colors[vertex as usize] == 0 {
                let colors = [coloring.color(step.from), coloring.color_of(vertex)];
                left_colors[vertex as usize] = colors[0];
                mismatches.push(Mismatch { vertex, colors });
            }
        }
        mismatches[known..].iter().for_each(|point| left_colors[point.vertex as usize] = 0);
    }
}
