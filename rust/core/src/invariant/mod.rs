//! Vertex invariants for regular graphs, on which refinement stalls. **Frozen:** certificates
//! depend on their values. When and how they are computed is free.
//!
//! The first invariant that is not constant on the root's target cell is applied. On a symmetric
//! graph, computing each at every vertex would cost more than the whole search. So a [`Sampling`]
//! computes them at a few vertices during the search, and at one vertex of each orbit at its end.
//! That finds every difference, and the result does not depend on when it does.

mod ball;
mod dense;
mod evaluator;
mod induced;
mod intersections;
mod sampling;
mod sign_matrix;
mod signs;
#[cfg(test)]
mod tests;
mod two_steps;

use crate::error::Result;
use crate::group::Generators;
use crate::reached::Strategy;
use crate::refine::{Refiner, Tracer};
use crate::scheme::Invariant;
use evaluator::InvariantEvaluator;
pub(crate) use intersections::Intersections;
pub(crate) use sampling::{Finding, Sampling};

/// Splits the live cells by an invariant, and refines. If the cell where it was found is large,
/// only that is measured, and refinement does the rest. One vertex is measured for each orbit of
/// the `known` automorphisms.
pub(crate) fn refine_by(
    Finding { invariant, cell }: Finding,
    known: &Generators,
    refiner: &mut Refiner,
    tracer: &mut dyn Tracer,
) -> Result<()> {
    Strategy::Invariant.note();
    let mut evaluator = InvariantEvaluator::new(refiner, cell);
    let live = refiner.live_cells()?;
    let partition = refiner.partition();
    let rules = refiner.rules.invariants.expect("only rules with invariants lead to a finding");
    let live_count: usize = live.iter().map(|&cell| partition.size(cell)).sum();
    let is_large =
        live.contains(&cell) && (rules.applies_to_target_alone)(partition.size(cell), live_count);
    let only = (is_large || matches!(invariant, Invariant::InducedCliques { .. })).then_some(cell);
    let is_wanted = |&v: &u32| {
        let cell = partition.cell_of(v);
        partition.is_open(cell)
            && partition.size(cell) >= rules.min_measured_cell
            && only.is_none_or(|only| only == cell)
    };
    let orbits = known.orbits(refiner.graph.n);
    let wanted = || (0..orbits.len() as u32).filter(is_wanted);
    let measured: Vec<u32> = wanted().filter(|&v| orbits[v as usize] == v).collect();
    let together = evaluator.measure_together(invariant, &measured)?;
    let mut keys = vec![0; orbits.len()];
    for v in measured {
        keys[v as usize] = match together[v as usize] {
            Some(value) => value,
            None => evaluator.measure(invariant, v)?.0,
        };
    }
    wanted().for_each(|v| keys[v as usize] = keys[orbits[v as usize] as usize]);
    refiner.refine_by(&keys, tracer)
}
