//! Whether a node is a leaf that `small_cells` solves. Like the selector, this shapes certificates.

use super::cursor::Cursor;
use crate::certificate::scheme2::elimination::{
    DEFERRALS, SMALL_CELL, avalanche, is_never_deferred, is_tried,
};
use crate::error::Result;
use crate::small_cells;
use crate::solution::{Goal, Solution};

/// Elimination takes the work of following each link about this often.
const WORK_A_LINK: usize = 4;
/// So many children of the pivot cell are probed before it; at least as many as a small cell has.
const EARLY_PROBES: usize = 2 * SMALL_CELL;

#[derive(Default)]
pub(super) struct Eliminator {
    /// The position of a cell that stood in the way, since one mostly does so there again.
    obstacle: u32,
}

impl Eliminator {
    /// The node's solution, if it is such a leaf. It would otherwise branch on `pivot`.
    pub fn solve(
        &mut self,
        cursor: &mut Cursor,
        pivot: u32,
        goal: Goal,
    ) -> Result<Option<Solution>> {
        let (graph, depth, size) = (cursor.graph(), cursor.depth(), cursor.partition().size(pivot));
        let may_apply = is_tried(graph, depth)
            && (depth == 0 || self.has_small_cells_everywhere(cursor, pivot)?)
            && small_cells::could_apply(graph, cursor.partition());
        if !may_apply {
            return Ok(None);
        }
        if !is_never_deferred(graph, depth, size)
            && branching_ends_sooner(cursor, pivot, EARLY_PROBES)?
        {
            return Ok(None);
        }
        // Elimination may decline, which saves probing the other children.
        let solution = eliminate(cursor, goal)?;
        let is_deferred = solution.is_some()
            && size > EARLY_PROBES
            && branching_ends_sooner(cursor, pivot, size)?;
        Ok(solution.filter(|_| !is_deferred))
    }

    /// Whether each live cell is small or is told apart by a small one. Below the root, a closer
    /// look at any other node costs more than it gains.
    fn has_small_cells_everywhere(&mut self, cursor: &mut Cursor, pivot: u32) -> Result<bool> {
        let suspects = [pivot, cursor.partition().cell_at(self.obstacle)];
        let mut is_obstacle = |cursor: &mut Cursor, cell| {
            if cursor.partition().size(cell) <= SMALL_CELL {
                return false;
            }
            let mut telling =
                cursor.blocks(cell).iter().filter(|block| !block.is_uniform()).peekable();
            let stands = telling.peek().is_some()
                && telling.all(|block| block.to == cell || block.pairs as usize > SMALL_CELL);
            if stands && cell != pivot {
                self.obstacle = cell;
            }
            stands
        };
        if suspects.into_iter().any(|cell| is_obstacle(cursor, cell)) {
            return Ok(false);
        }
        let mut from = 0;
        while let Some(cell) = cursor.partition().next_open(from) {
            cursor.context().meter.spend(cursor.graph().mean_degree())?;
            if is_obstacle(cursor, cell) {
                return Ok(false);
            }
            from = cell + 1;
        }
        Ok(true)
    }
}

pub(super) fn eliminate(cursor: &mut Cursor, goal: Goal) -> Result<Option<Solution>> {
    cursor.charge(WORK_A_LINK * (cursor.graph().n + cursor.graph().link_count));
    small_cells::solve(cursor.graph(), cursor.partition(), goal, cursor.context())
}

/// Where a child of the pivot `cell` splits many cells, a few descents cost less than elimination,
/// or than a look for components. The answer depends on labels unless `tries` covers the cell.
pub(super) fn branching_ends_sooner(cursor: &mut Cursor, cell: u32, tries: usize) -> Result<bool> {
    let pivots_up_to = |most| cursor.frames().iter().rev().filter(move |frame| frame.size <= most);
    if DEFERRALS.iter().any(|&(size, times)| pivots_up_to(size).nth(times - 1).is_some()) {
        return Ok(false);
    }
    let most = cursor.partition().cell_count() + avalanche(cursor.partition().loose_count());
    cursor.any_child(cell, tries, most, |child| child.cell_count() > most || child.is_discrete())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::{multipede, relation};

    fn is_eliminated(graph: &crate::graph::structure::Structure) -> bool {
        with_tree(graph, |tree| {
            let pivot = tree.selector.pivots.choose(&mut tree.cursor).unwrap().unwrap();
            Eliminator::default().solve(&mut tree.cursor, pivot, Goal::BOTH).unwrap().is_some()
        })
    }

    #[test]
    fn gadgets_are_eliminated_and_a_grid_is_branched_on() {
        assert!(is_eliminated(&multipede(100, 150, 0)));
        let is_step = |u: u32, v: u32| (u / 20).abs_diff(v / 20) + (u % 20).abs_diff(v % 20) == 1;
        assert!(!is_eliminated(&relation(400, is_step)));
    }
}
