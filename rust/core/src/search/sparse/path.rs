//! One path from the root to a leaf, and the means to follow it in another colouring.

use super::coloring::{Coloring, Mark};
use super::primal::Primal;
use crate::context::Context;
use crate::error::Result;

pub(super) struct Level {
    pub point: u32,
    /// The target cell, and the state before `point` was taken from it.
    pub cell: u32,
    pub mark: Mark,
    color: u64,
    /// The point's colour at the root.
    pub root_color: u64,
    /// Where the hashes of the child's refinement are in the trace.
    rounds: std::ops::Range<usize>,
}

pub(super) struct Path {
    pub levels: Vec<Level>,
    trace: Vec<u64>,
    /// By point.
    pub leaf_colors: Vec<u64>,
}

/// The order in which the path takes the points.
#[derive(Clone, Copy)]
pub(super) enum Choice<'a> {
    /// Those of small cells come first, since they move the fewest others.
    SmallCells,
    /// By a number for each vertex.
    Ranked(&'a [u32]),
}

impl Path {
    /// Individualises each point in turn, unless it has a cell of its own by then.
    pub fn descend(
        coloring: &mut Coloring,
        primal: &Primal,
        choice: Choice,
        context: &Context,
    ) -> Result<Option<Self>> {
        let key = |point: u32| match choice {
            Choice::SmallCells => coloring.size(coloring.cell_of(point)) as u32,
            Choice::Ranked(rank) => rank[primal.points[point as usize] as usize],
        };
        let points = coloring.points().filter(|&point| !coloring.is_single(point));
        let mut points: Vec<_> =
            points.map(|point| (key(point), point, coloring.color_of(point))).collect();
        points.sort_by_key(|&(key, ..)| key);
        let (mut levels, mut trace) = (Vec::new(), Vec::new());
        let budget = coloring.budget();
        for (_, point, root_color) in points {
            if coloring.is_single(point) {
                continue;
            }
            let (cell, mark, start) = (coloring.cell_of(point), coloring.mark(), trace.len());
            context.count(|stats| stats.nodes += 1);
            coloring.individualize(point);
            let goes_on = |hash, work| {
                context.count(|stats| stats.refinements += 1);
                trace.push(hash);
                work < budget
            };
            if !coloring.refine(goes_on)? {
                return Ok(None);
            }
            let (color, rounds) = (coloring.color(cell), start..trace.len());
            levels.push(Level { point, cell, mark, color, root_color, rounds });
        }
        let leaf_colors = coloring.points().map(|point| coloring.color_of(point)).collect();
        Ok(Some(Self { levels, trace, leaf_colors }))
    }

    /// Individualises `point` in place of the level's own, and tells whether the hashes agree.
    pub fn follow(
        &self,
        level: &Level,
        point: u32,
        coloring: &mut Coloring,
        context: &Context,
    ) -> Result<bool> {
        context.count(|stats| stats.nodes += 1);
        coloring.individualize(point);
        let mut expected = self.trace[level.rounds.clone()].iter();
        let agrees = |hash, _| {
            context.count(|stats| stats.refinements += 1);
            expected.next() == Some(&hash)
        };
        Ok(coloring.refine(agrees)? && expected.next().is_none())
    }

    /// Goes on from `depth` to a leaf with the same hashes, without backtracking. A failure proves
    /// nothing. `candidates` are the points to try at a level, in order.
    pub fn dive<I: Iterator<Item = u32>>(
        &self,
        depth: usize,
        candidates: impl Fn(&Level) -> I,
        coloring: &mut Coloring,
        context: &Context,
    ) -> Result<bool> {
        let budget = coloring.budget();
        for level in &self.levels[depth..] {
            let mut points = candidates(level).enumerate();
            let found = points.find(|&(_, point)| coloring.color_of(point) == level.color);
            let Some((steps, point)) = found.filter(|&(_, point)| !coloring.is_single(point))
            else {
                return Ok(false);
            };
            coloring.work += steps;
            context.meter.spend(steps)?;
            if coloring.work > budget || !self.follow(level, point, coloring, context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
