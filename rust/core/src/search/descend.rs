//! Builds a path: the paper's `GenerateSequenceOfPartitions`.

use super::pace::{Pace, largest_components};
use super::path::{Decision, Leaf, Level, Path};
use super::{Step, Walker};
use crate::decompose::{Components, Residual, order_dead_cells};
use crate::error::Result;
use crate::graph::structure::inverse;
use crate::refine::Tracer;
use crate::solution::{Goal, Solution};

/// A smaller pivot cell costs too little to look for hubs instead.
const MIN_HUB_PIVOT: usize = 16;

impl Walker<'_, '_> {
    /// The path that always takes the least vertex.
    pub fn first_path(&mut self) -> Step<Path> {
        self.return_to_root();
        let mut path = Path::default();
        let (decision, pace) = self.decide()?;
        if let Decision::Branch { cell } = decision {
            self.watch_root(cell);
        }
        self.descend(&mut path, decision, pace)?;
        Ok(path)
    }

    /// What to do at the present node, and the pace that its children inherit. Both depend on the
    /// unlabelled graph and the partitions on the way here alone.
    pub(super) fn decide(&mut self) -> Result<(Decision, Pace)> {
        let at_root = self.frames.is_empty();
        let mut pace =
            self.frames.last().map_or(Pace::new(self.refiner.graph.n), |parent| parent.pace);
        let Some(cell) = self.choose_pivot()? else {
            return Ok((Decision::Settle, pace));
        };
        let size = self.refiner.partition().size(cell);
        let due = pace.branch(size) && !at_root;
        // The root's components were looked for before the search began, but not its hubs.
        let may_have_hubs =
            size >= MIN_HUB_PIVOT && self.refiner.partition().open_cells().nth(1).is_some();
        if self.rules.components.is_none() || !(due || (at_root && may_have_hubs)) {
            return Ok((Decision::Branch { cell }, pace));
        }
        let residual = Residual::new(self.refiner)?;
        let (fine, coarse) = largest_components(residual.live_count, size);
        let pieces = if due { residual.components(self.refiner, coarse)? } else { None };
        // If the rest comes apart without its hubs, they are fixed first, with a look after each.
        if may_have_hubs && pieces.as_ref().is_none_or(|pieces| pieces.largest() > fine) {
            let hubs = self.hubs(cell, residual.live_count)?;
            let partition = self.refiner.partition();
            if let Some(&hub) = hubs.iter().max_by_key(|&&hub| partition.size(hub)) {
                let rest = residual.without(hubs.iter().flat_map(|&hub| partition.members(hub)));
                if rest
                    .components(self.refiner, if pieces.is_some() { fine } else { coarse })?
                    .is_some()
                {
                    return Ok((Decision::Branch { cell: hub }, pace.hurried()));
                }
            }
        }
        if let Some(pieces) = pieces {
            return Ok((Decision::Split(Box::new(Components::new(residual, pieces))), pace));
        }
        Ok((Decision::Branch { cell }, if due { pace.slowed() } else { pace }))
    }

    /// Makes the present node, for which `decision` was taken, part of `path`, and goes on to a
    /// leaf. The path holds the levels and the trace down to this node, and no more.
    pub(super) fn descend(
        &mut self,
        path: &mut Path,
        mut decision: Decision,
        mut pace: Pace,
    ) -> Step<()> {
        loop {
            path.trace.accept(decision.entry(), 0);
            let Decision::Branch { cell } = decision else {
                break;
            };
            let (size, vertex) = (self.refiner.partition().size(cell), self.least_member(cell));
            let trace_start = path.trace.entries.len();
            let cuts = self
                .refiner
                .partition()
                .cuts_since(self.frames.last().map_or(0, |parent| parent.mark))
                .collect();
            path.levels.push(Level {
                cell,
                size,
                vertex,
                cuts,
                trace_start,
                pace,
                ..Level::default()
            });
            self.push_frame(cell, vertex, pace);
            self.enter(vertex, &mut path.trace)?;
            (decision, pace) = self.decide()?;
        }
        path.leaf = self.leaf(decision)?;
        Ok(())
    }

    pub(super) fn leaf(&self, decision: Decision) -> Result<Leaf> {
        let is_split = matches!(decision, Decision::Split(_));
        let Solution { order, group } = self.order_leaf(decision, Goal::BOTH)?;
        Ok(Leaf { position: inverse(&order), order, is_split, group, code: None })
    }

    pub(super) fn order_leaf(&self, decision: Decision, goal: Goal) -> Result<Solution> {
        self.refiner.context.meter.spend(self.refiner.graph.n)?;
        match (decision, self.rules.components) {
            (Decision::Split(components), Some(solve)) => {
                components.solve(self.refiner, goal, solve)
            }
            _ => order_dead_cells(self.refiner, None, goal),
        }
    }
}
