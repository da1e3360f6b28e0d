//! What the search does at a node: branch on a target cell, or stop at a leaf. The decision depends
//! only on the unlabelled graph and on the partitions from the root to the node.

use super::component_checks::ComponentChecks;
use super::cursor::Cursor;
use super::eliminate::{Eliminator, branching_ends_sooner, eliminate};
use super::path::{Leaf, LeafSort};
use super::target_cell::{TargetCellChooser, hubs, narrow_last_level, points_of_blocks};
use crate::error::Result;
use crate::reached::Strategy;
use crate::reduce::{Components, Pieces, Reduction, Residual, SolvePart, order_dead_cells};
use crate::scheme::Rules;
use crate::scheme::component_checks::max_component_sizes;
use crate::scheme::order::decision;
use crate::scheme::target_cell::MIN_TARGET_FOR_HUBS;
use crate::solution::{Goal, Solution};

pub(crate) enum Decision {
    Branch {
        cell: u32,
    },
    AllDead,
    /// The node has fallen apart into components.
    Split(Box<(Residual, Pieces)>),
    Eliminated(Box<Solution>),
}

impl Decision {
    /// The entry that stands for the decision in the trace.
    pub fn entry(&self) -> u64 {
        match self {
            Self::Branch { cell } => decision::branch(*cell),
            Self::Eliminated(_) => decision::ELIMINATED,
            Self::Split(_) => decision::SPLIT,
            Self::AllDead => decision::ALL_DEAD,
        }
    }
}

pub(crate) struct Choice {
    pub decision: Decision,
    /// What the node's children inherit.
    pub component_checks: ComponentChecks,
}

pub(super) struct Selector<'a> {
    rules: &'a Rules,
    /// Without it, no node is split into components.
    solve_component: Option<SolvePart<'a>>,
    eliminator: Option<Eliminator>,
    /// What is asked of the whole graph.
    goal: Goal,
    pub target_cells: TargetCellChooser,
}

impl<'a> Selector<'a> {
    pub fn new(rules: &'a Rules, solve_component: Option<SolvePart<'a>>, goal: Goal) -> Self {
        Self {
            rules,
            solve_component,
            eliminator: rules.elimination.map(Eliminator::new),
            goal,
            target_cells: TargetCellChooser::new(rules.target_cell),
        }
    }

    pub fn goal(&self) -> Goal {
        self.goal
    }

    pub fn decide(&mut self, cursor: &mut Cursor) -> Result<Choice> {
        let at_root = cursor.depth() == 0;
        let mut component_checks = cursor
            .frames()
            .last()
            .map_or(ComponentChecks::new(cursor.graph().n), |above| above.component_checks);
        let Some(cell) = self.target_cells.choose(cursor)? else {
            return Ok(Choice { decision: Decision::AllDead, component_checks });
        };
        // A leaf below the root always needs its order and its group.
        let goal = if at_root { self.goal } else { Goal::BOTH };
        if let Some(eliminator) = &mut self.eliminator
            && let Some(solution) = eliminator.solve(cursor, cell, goal)?
        {
            if !at_root {
                Strategy::EliminatedLeaf.note();
            }
            return Ok(Choice {
                decision: Decision::Eliminated(Box::new(solution)),
                component_checks,
            });
        }
        let branch = |cell, component_checks| {
            Ok(Choice { decision: Decision::Branch { cell }, component_checks })
        };
        // At the root the blocks of a design stay the target cell, since an invariant tells them
        // apart sooner than the points.
        if let Some(rules) = self.rules.narrowing
            && !at_root
            && let Some(points) = points_of_blocks(rules, cursor, cell)
        {
            Strategy::NarrowerTarget.note();
            return branch(points, component_checks);
        }
        // A match seldom scans a level, and needs no canonical tree.
        if let Some(rules) = self.rules.narrowing
            && self.goal != Goal::MATCH
            && let Some(narrow) = narrow_last_level(rules, cursor, cell)?
        {
            Strategy::NarrowerTarget.note();
            return branch(narrow, component_checks);
        }
        let size = cursor.partition().size(cell);
        let mut due = component_checks.branch(size) && !at_root;
        if let Some(rules) = self.rules.elimination
            && due
            && size <= rules.max_probed_target
        {
            due = !branching_ends_sooner(rules, cursor, cell, size)?;
        }
        // The driver has already checked the root for components, but not for hubs.
        let may_have_hubs =
            size >= MIN_TARGET_FOR_HUBS && cursor.partition().open_cells().nth(1).is_some();
        if self.solve_component.is_none() || !(due || (at_root && may_have_hubs)) {
            return branch(cell, component_checks);
        }
        let residual = cursor.residual()?;
        let (fine, coarse) = max_component_sizes(residual.live_count, size);
        let pieces = if due { residual.components(cursor.refiner(), coarse)? } else { None };
        // If the graph falls apart without its hubs, they are individualised first, with a
        // component check after each.
        if may_have_hubs && pieces.as_ref().is_none_or(|pieces| pieces.largest() > fine) {
            let hubs = hubs(cursor, cell, residual.live_count)?;
            let partition = cursor.partition();
            if let Some(&hub) = hubs.iter().max_by_key(|&&hub| partition.size(hub)) {
                let rest = residual.without(hubs.iter().flat_map(|&hub| partition.members(hub)));
                let max_size = if pieces.is_some() { fine } else { coarse };
                if rest
                    .components(cursor.refiner(), max_size)?
                    .is_some_and(|rest| rest.largest() >= self.rules.min_component_without_hubs)
                {
                    Strategy::Hubs.note();
                    return branch(hub, component_checks.hurried());
                }
            }
        }
        match pieces {
            Some(pieces) => {
                Strategy::Split.note();
                Ok(Choice {
                    decision: Decision::Split(Box::new((residual, pieces))),
                    component_checks,
                })
            }
            None => branch(cell, if due { component_checks.slowed() } else { component_checks }),
        }
    }

    /// If the root falls apart without its hubs, and the components' classes split a cell: these.
    ///
    /// Otherwise the hubs become the target cell, where no invariant sees a difference, and every
    /// order of the hubs may be tried before an odd component shows.
    pub fn classes_round_hubs(&mut self, cursor: &mut Cursor) -> Result<Option<Vec<u32>>> {
        let has_cells = cursor.partition().open_cells().nth(1).is_some();
        let Some(solve) = self.solve_component.filter(|_| has_cells) else { return Ok(None) };
        let target = self.target_cells.choose(cursor)?;
        let Some(cell) =
            target.filter(|&cell| cursor.partition().size(cell) >= MIN_TARGET_FOR_HUBS)
        else {
            return Ok(None);
        };
        let hubs = hubs(cursor, cell, cursor.partition().non_singleton_count())?;
        if hubs.is_empty() {
            return Ok(None);
        }
        let (residual, partition) = (cursor.residual()?, cursor.partition());
        let (max_size, _) = max_component_sizes(residual.live_count, partition.size(cell));
        let rest = residual.without(hubs.iter().flat_map(|&hub| partition.members(hub)));
        let Some(pieces) = rest.components(cursor.refiner(), max_size)? else { return Ok(None) };
        let classes =
            Components::new(cursor.refiner(), rest, pieces, Goal::MATCH)?.into_classes(solve)?;
        let is_split = |cell| {
            let members = partition.members(cell);
            members.iter().any(|&v| classes[v as usize] != classes[members[0] as usize])
        };
        Ok(partition.open_cells().any(is_split).then_some(classes))
    }

    /// The present node as a leaf.
    pub fn leaf(&self, cursor: &Cursor, decision: Decision) -> Result<Leaf> {
        let sort = match decision {
            Decision::Split(_) => LeafSort::Split,
            Decision::Eliminated(_) => LeafSort::Eliminated,
            _ if cursor.partition().is_discrete() => LeafSort::Discrete,
            _ => LeafSort::Dead,
        };
        Ok(Leaf::new(self.solve_leaf(cursor, decision, Goal::BOTH)?, sort))
    }

    /// The order of the present node, if it is a leaf of the same sort as `model`.
    pub fn order_like(&self, cursor: &mut Cursor, model: &Leaf) -> Result<Vec<u32>> {
        let mut decision = Decision::AllDead;
        if model.sort == LeafSort::Eliminated
            && cursor.is_equitable()?
            && let Some(solution) = eliminate(cursor, Goal::LABELING)?
        {
            return Ok(solution.order);
        }
        if model.sort == LeafSort::Split {
            let residual = cursor.residual()?;
            if let Some(pieces) = residual.components(cursor.refiner(), usize::MAX)? {
                decision = Decision::Split(Box::new((residual, pieces)));
            }
        }
        Ok(self.solve_leaf(cursor, decision, Goal::LABELING)?.order)
    }

    fn solve_leaf(&self, cursor: &Cursor, decision: Decision, goal: Goal) -> Result<Solution> {
        cursor.context().meter.spend(cursor.graph().n)?;
        match (decision, self.solve_component) {
            (Decision::Split(split), Some(solve)) => {
                Components::new(cursor.refiner(), split.0, split.1, goal)?.solve_with(solve)
            }
            (Decision::Eliminated(solution), _) => Ok(*solution),
            _ => order_dead_cells(cursor.refiner(), None, goal),
        }
    }
}
