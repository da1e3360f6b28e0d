//! What the search does at a node: branch on a cell, or stop at a leaf. This shapes certificates,
//! and depends on the unlabelled graph and the partitions on the way to the node alone.

use super::cursor::Cursor;
use super::eliminate::{Eliminator, branching_ends_sooner, eliminate};
use super::looks::LookSchedule;
use super::path::{Leaf, LeafSort};
use super::pivot::{self, PivotChooser};
use crate::certificate::scheme1::looks::largest_components;
use crate::certificate::scheme1::pivot::MIN_HUB_PIVOT;
use crate::certificate::scheme2::elimination::PROBED_PIVOT;
use crate::error::Result;
use crate::policy::Policy;
use crate::reached::Strategy;
use crate::reduce::{Components, Pieces, Reduction, Residual, SolvePart, order_dead_cells};
use crate::solution::{Goal, Solution};

#[derive(Clone, Copy)]
pub(crate) struct Rules<'a> {
    pub policy: &'a Policy,
    /// How to solve components, if the search may take the graph apart.
    pub solve_component: Option<SolvePart<'a>>,
}

pub(super) enum Decision {
    Branch {
        cell: u32,
    },
    /// Every cell is dead.
    Settle,
    Split(Box<(Residual, Pieces)>),
    Eliminated(Box<Solution>),
}

impl Decision {
    /// How the decision stands in the trace. Leaves are better than branches.
    pub fn entry(&self) -> u64 {
        u64::from(match self {
            Self::Branch { cell } => *cell,
            Self::Eliminated(_) => u32::MAX - 2,
            Self::Split(_) => u32::MAX - 1,
            Self::Settle => u32::MAX,
        })
    }
}

pub(super) struct Choice {
    pub decision: Decision,
    /// What the node's children inherit.
    pub looks: LookSchedule,
}

pub(super) struct Selector<'a> {
    solve_component: Option<SolvePart<'a>>,
    eliminator: Option<Eliminator>,
    least_piece: usize,
    narrows: bool,
    /// What is asked of the root, if it is a leaf. Other leaves always need their groups.
    pub root_goal: Goal,
    pub pivots: PivotChooser,
}

impl<'a> Selector<'a> {
    pub fn new(Rules { policy, solve_component }: Rules<'a>) -> Self {
        Self {
            solve_component,
            eliminator: policy.eliminates.then(Eliminator::default),
            narrows: policy.narrows,
            least_piece: policy.least_piece_of_hubs,
            root_goal: Goal::BOTH,
            pivots: PivotChooser::new(policy.pivot),
        }
    }

    pub fn decide(&mut self, cursor: &mut Cursor) -> Result<Choice> {
        let at_root = cursor.depth() == 0;
        let mut looks =
            cursor.frames().last().map_or(LookSchedule::new(cursor.graph().n), |above| above.looks);
        let Some(cell) = self.pivots.choose(cursor)? else {
            return Ok(Choice { decision: Decision::Settle, looks });
        };
        let goal = if at_root { self.root_goal } else { Goal::BOTH };
        if let Some(eliminator) = &mut self.eliminator
            && let Some(solution) = eliminator.solve(cursor, cell, goal)?
        {
            if !at_root {
                Strategy::EliminatedLeaf.note();
            }
            return Ok(Choice { decision: Decision::Eliminated(Box::new(solution)), looks });
        }
        let branch = |cell, looks| Ok(Choice { decision: Decision::Branch { cell }, looks });
        // At the root, invariants tell blocks apart sooner than points.
        if self.narrows
            && !at_root
            && let Some(points) = pivot::points_of_blocks(cursor, cell)
        {
            Strategy::NarrowerPivot.note();
            return branch(points, looks);
        }
        // A match seldom scans a level, and needs no canonical tree.
        if self.narrows
            && self.root_goal != Goal::MATCH
            && let Some(narrow) = pivot::narrow_last_level(cursor, cell)?
        {
            Strategy::NarrowerPivot.note();
            return branch(narrow, looks);
        }
        let size = cursor.partition().size(cell);
        let due = looks.branch(size)
            && !at_root
            && !(self.eliminator.is_some()
                && size <= PROBED_PIVOT
                && branching_ends_sooner(cursor, cell, size)?);
        // The root's components were looked for before the search began, but not its hubs.
        let may_have_hubs =
            size >= MIN_HUB_PIVOT && cursor.partition().open_cells().nth(1).is_some();
        if self.solve_component.is_none() || !(due || (at_root && may_have_hubs)) {
            return branch(cell, looks);
        }
        let residual = cursor.residual()?;
        let (fine, coarse) = largest_components(residual.live_count, size);
        let pieces = if due { residual.components(cursor.refiner(), coarse)? } else { None };
        // If the rest comes apart without its hubs, they are fixed first, with a look after each.
        if may_have_hubs && pieces.as_ref().is_none_or(|pieces| pieces.largest() > fine) {
            let hubs = pivot::hubs(cursor, cell, residual.live_count)?;
            let partition = cursor.partition();
            if let Some(&hub) = hubs.iter().max_by_key(|&&hub| partition.size(hub)) {
                let rest = residual.without(hubs.iter().flat_map(|&hub| partition.members(hub)));
                let most = if pieces.is_some() { fine } else { coarse };
                if rest
                    .components(cursor.refiner(), most)?
                    .is_some_and(|rest| rest.largest() >= self.least_piece)
                {
                    Strategy::Hubs.note();
                    return branch(hub, looks.hurried());
                }
            }
        }
        match pieces {
            Some(pieces) => {
                Strategy::Split.note();
                Ok(Choice { decision: Decision::Split(Box::new((residual, pieces))), looks })
            }
            None => branch(cell, if due { looks.slowed() } else { looks }),
        }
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
        let mut decision = Decision::Settle;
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
