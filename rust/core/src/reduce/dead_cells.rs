//! Orders dead cells. Their vertices are twins, so any order is as good as another.

use super::residual::Residual;
use crate::bits;
use crate::error::Result;
use crate::refine::Refiner;
use crate::solution::{Goal, Solution};

/// The partition's order with each dead cell sorted, and the group of those cells. Without a
/// residual graph, every cell is taken to be dead.
pub(crate) fn order_dead_cells(
    refiner: &Refiner,
    residual: Option<&Residual>,
    goal: Goal,
) -> Result<Solution> {
    let partition = refiner.partition();
    let mut solution = Solution { order: partition.order().to_vec(), ..Solution::default() };
    if partition.is_discrete() {
        return Ok(solution);
    }
    for cell in partition.cells().filter(|&cell| partition.size(cell) > 1) {
        let twins = &mut solution.order[cell as usize..][..partition.size(cell)];
        if residual.is_some_and(|residual| bits::contains(&residual.live, twins[0])) {
            continue;
        }
        refiner.context.meter.spend(twins.len())?;
        twins.sort_unstable();
        if goal.group {
            solution.group.add_twins(twins)?;
        }
    }
    Ok(solution)
}
