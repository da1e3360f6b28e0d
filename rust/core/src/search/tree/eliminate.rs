//! Decides whether a node is a leaf that `small_cells` solves.

use super::cursor::Cursor;
use crate::error::Result;
use crate::scheme::Elimination;
use crate::small_cells;
use crate::solution::{Goal, Solution};

/// Elimination takes the work of following each link about this often.
const WORK_PER_LINK: usize = 4;
/// This many children of the target cell are probed before elimination, and the rest after it.
const EARLY_PROBES: usize = 8;

pub(super) struct Eliminator {
    rules: &'static Elimination,
    /// The position of the last cell that ruled a node out. It is tried first, since it usually
    /// rules out the next node too.
    obstacle: u32,
}

impl Eliminator {
    pub fn new(rules: &'static Elimination) -> Self {
        Self { rules, obstacle: 0 }
    }
    /// The node's solution, if it is such a leaf. It would otherwise branch on `target`.
    pub fn solve(
        &mut self,
        cursor: &mut Cursor,
        target: u32,
        goal: Goal,
    ) -> Result<Option<Solution>> {
        let (graph, depth, size) =
            (cursor.graph(), cursor.depth(), cursor.partition().size(target));
        let may_apply = (self.rules.is_tried)(graph, depth)
            && (depth == 0 || self.has_small_cells_everywhere(cursor, target)?)
            && small_cells::could_apply(graph, cursor.partition());
        if !may_apply {
            return Ok(None);
        }
        let may_defer = !(self.rules.is_never_deferred)(graph, depth, size);
        if may_defer && branching_ends_sooner(self.rules, cursor, target, EARLY_PROBES)? {
            return Ok(None);
        }
        // Elimination may decline, which saves probing the other children.
        let solution = eliminate(cursor, goal)?;
        let is_deferred = solution.is_some()
            && may_defer
            && size > EARLY_PROBES
            && branching_ends_sooner(self.rules, cursor, target, size)?;
        Ok(solution.filter(|_| !is_deferred))
    }

    /// Whether each live cell is small or has a non-uniform block with a small one. Below the root,
    /// a closer look at any other node costs more than it gains.
    fn has_small_cells_everywhere(&mut self, cursor: &mut Cursor, target: u32) -> Result<bool> {
        let small = self.rules.max_small_cell;
        let suspects = [target, cursor.partition().cell_at(self.obstacle)];
        let mut is_obstacle = |cursor: &mut Cursor, cell| {
            if cursor.partition().size(cell) <= small {
                return false;
            }
            let mut non_uniform =
                cursor.blocks(cell).iter().filter(|block| !block.is_uniform()).peekable();
            let rules_out = non_uniform.peek().is_some()
                && non_uniform.all(|block| block.to == cell || block.pairs as usize > small);
            if rules_out && cell != target {
                self.obstacle = cell;
            }
            rules_out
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
    cursor.charge(WORK_PER_LINK * (cursor.graph().n + cursor.graph().link_count));
    small_cells::solve(cursor.graph(), cursor.partition(), goal, cursor.context())
}

/// Whether a child in the target `cell` splits many cells. Then a few descents cost less than
/// elimination or a component check. The answer depends on labels unless `tries` covers the cell.
pub(super) fn branching_ends_sooner(
    rules: &Elimination,
    cursor: &mut Cursor,
    cell: u32,
    tries: usize,
) -> Result<bool> {
    let targets_up_to = |size| cursor.frames().iter().rev().filter(move |frame| frame.size <= size);
    if rules
        .deferral_limits
        .iter()
        .any(|&(size, times)| targets_up_to(size).nth(times - 1).is_some())
    {
        return Ok(false);
    }
    let many = cursor.partition().cell_count()
        + (rules.new_cells)(cursor.partition().non_singleton_count());
    cursor.any_child(cell, tries, many, |child| child.cell_count() > many || child.is_discrete())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheme::named::ELIMINATION;
    use crate::search::testing::with_tree;
    use crate::testing::{multipede, relation};

    fn is_eliminated(graph: &crate::graph::structure::Structure) -> bool {
        with_tree(graph, |tree| {
            let target = tree.selector.target_cells.choose(&mut tree.cursor).unwrap().unwrap();
            Eliminator::new(&ELIMINATION)
                .solve(&mut tree.cursor, target, Goal::BOTH)
                .unwrap()
                .is_some()
        })
    }

    #[test]
    fn gadgets_are_eliminated_and_a_grid_is_branched_on() {
        assert!(is_eliminated(&multipede(100, 150, 0)));
        let is_step = |u: u32, v: u32| (u / 20).abs_diff(v / 20) + (u % 20).abs_diff(v % 20) == 1;
        assert!(!is_eliminated(&relation(400, is_step)));
    }
}
