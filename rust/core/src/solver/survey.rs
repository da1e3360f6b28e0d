//! Looks at refined graphs once, for all that the driver needs to choose a reduction.

use super::in_step::{Stop, all_or_none, each, require_alike, zip};
use crate::error::Result;
use crate::reduce::{Pieces, Residual};
use crate::refine::Refiner;
use crate::scheme::components;

/// The residual graphs of refined graphs, and what these have in common.
pub(super) struct Survey<const N: usize> {
    pub residuals: [Residual; N],
    pub live_count: usize,
    pub largest_cell: usize,
    pub links_saved: usize,
    /// The components, if they are to be solved one by one.
    pub pieces: Option<[Pieces; N]>,
}

impl<const N: usize> Survey<N> {
    /// `None` if every cell is dead. With `is_lone`, no components are looked for.
    pub fn of(refiners: &mut [Refiner; N], is_lone: bool) -> Result<Option<Self>, Stop> {
        let residuals = each(refiners.each_mut(), Residual::new)?;
        let (live_count, largest_cell, links_saved) = require_alike(
            residuals.each_ref().map(|rest| (rest.live_count, rest.largest_cell, rest.links_saved)),
        )?;
        if live_count == 0 {
            return Ok(None);
        }
        let mut pieces = None;
        if !is_lone {
            pieces =
                all_or_none(each(zip(refiners.each_ref(), residuals.each_ref()), take_apart)?)?;
        }
        Ok(Some(Self { residuals, live_count, largest_cell, links_saved, pieces }))
    }
}

/// The components of an equitable partition, unless there is just one. A lone one is returned too
/// if it is much smaller than the graph.
fn take_apart((refiner, residual): (&Refiner, &Residual)) -> Result<Option<Pieces>> {
    let graph = refiner.graph;
    let shrinks = components::is_worth_copying(residual.live_count, graph.n)
        || components::is_worth_copying(graph.link_count - residual.links_saved, graph.link_count);
    let max_size = if shrinks { graph.n } else { residual.live_count.saturating_sub(1) };
    residual.components(refiner, max_size)
}
