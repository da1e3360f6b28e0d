//! Vertex invariants for regular graphs, on which refinement stalls.
//!
//! The rule is: apply the first invariant that is not constant on the root's pivot cell. Finding
//! out by computing them everywhere would cost more than the whole search on a symmetric graph, so
//! a [`Sampling`] samples them beside the search, and at the end on one vertex of each orbit. So a
//! difference, if there is one, always comes out, and *when* it does changes nothing.

mod ball;
mod dense;
mod gauge;
mod induced;
mod meets;
mod sampling;
mod sign_matrix;
mod signs;
#[cfg(test)]
mod tests;
mod two_steps;

use crate::error::Result;
use crate::group::Group;
use crate::policy::Invariant;
use crate::reached::Strategy;
use crate::refine::{Refiner, Tracer};
use gauge::Gauge;
pub(crate) use meets::Meets;
pub(crate) use sampling::{Finding, Sampling};

/// Splits the live cells by an invariant, and refines. If the cell where it was found is large,
/// only that is measured, and refinement does the rest. One vertex is measured for each orbit of
/// the `known` automorphisms.
pub(crate) fn refine_by(
    Finding { invariant, cell }: Finding,
    known: &Group,
    refiner: &mut Refiner,
    tracer: &mut dyn Tracer,
) -> Result<()> {
    Strategy::Invariant.note();
    let mut gauge = Gauge::new(refiner, cell);
    let live = refiner.live_cells()?;
    let (partition, policy) = (refiner.partition(), refiner.policy);
    let live_count: usize = live.iter().map(|&cell| partition.size(cell)).sum();
    let is_large =
        live.contains(&cell) && partition.size(cell) * policy.measured_alone >= live_count;
    let only = (is_large || matches!(invariant, Invariant::InducedCliques { .. })).then_some(cell);
    let is_wanted = |&v: &u32| {
        let cell = partition.cell_of(v);
        partition.is_open(cell)
            && partition.size(cell) >= policy.least_measured_cell
            && only.is_none_or(|only| only == cell)
    };
    let orbits = known.orbits(refiner.graph.n);
    let wanted = || (0..orbits.len() as u32).filter(is_wanted);
    let measured: Vec<u32> = wanted().filter(|&v| orbits[v as usize] == v).collect();
    let together = gauge.measure_together(invariant, &measured)?;
    let mut keys = vec![0; orbits.len()];
    for v in measured {
        keys[v as usize] = match together[v as usize] {
            Some(value) => value,
            None => gauge.measure(invariant, v)?.0,
        };
    }
    wanted().for_each(|v| keys[v as usize] = keys[orbits[v as usize] as usize]);
    refiner.refine_by(&keys, tracer)
}
