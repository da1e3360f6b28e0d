//! Vertex invariants for regular graphs, on which refinement stalls.
//!
//! The rule is: apply the first invariant that is not constant on the root's pivot cell. Finding
//! out by computing them everywhere would cost more than the whole search on a symmetric graph, so
//! a [`Sampling`] samples them beside the search, and at the end on one vertex of each orbit. So a
//! difference, if there is one, always comes out, and *when* it does changes nothing.

mod ball;
mod dense;
mod gauge;
mod sampling;
mod signs;

use crate::certificate::scheme1::invariants::LARGE_CELL_SHARE;
use crate::error::Result;
use crate::group::Group;
use crate::refine::{Refiner, Tracer};
use gauge::Gauge;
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
    let mut gauge = Gauge::new(refiner);
    let live = refiner.live_cells()?;
    let partition = refiner.partition();
    let live_count: usize = live.iter().map(|&cell| partition.size(cell)).sum();
    let only = (live.contains(&cell) && partition.size(cell) * LARGE_CELL_SHARE >= live_count)
        .then_some(cell);
    let is_wanted = |v: usize| {
        let cell = partition.cell_of(v as u32);
        partition.is_open(cell) && only.is_none_or(|only| only == cell)
    };
    let orbits = known.orbits(refiner.graph.n);
    let to_measure = (0..orbits.len()).filter(|&v| is_wanted(v) && orbits[v] as usize == v).count();
    let together = to_measure > invariant.vertices_for_all(refiner.graph);
    let mut keys = if together { gauge.all_cliques()? } else { vec![0; orbits.len()] };
    for (v, &least) in orbits.iter().enumerate() {
        keys[v] = match is_wanted(v) {
            false => 0,
            true if !together && least as usize == v => gauge.measure(invariant, least)?.0,
            true => keys[least as usize],
        };
    }
    refiner.refine_by(&keys, tracer)
}
