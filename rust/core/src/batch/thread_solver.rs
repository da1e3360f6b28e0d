//! One solver for each thread, kept from call to call.

use std::cell::Cell;
use std::sync::Arc;

use super::aside::{is_huge, run_aside};
use super::settings::{Settings, check_deadline};
use crate::api::Solver;
use crate::bits::Kernel;
use crate::error::Result;
use crate::graph::Graph;
use crate::limits::Limits;

thread_local! {
    // Taken, not borrowed: an interrupt's handler may solve another graph in the middle of a search.
    static SPARE: Cell<Option<Box<Kept>>> = const { Cell::new(None) };
}

struct Kept {
    solver: Solver,
    forced_kernel: Option<&'static str>,
}

impl Kept {
    #[cold]
    fn new(kernel: Option<Kernel>) -> Result<Box<Self>> {
        let solver = Solver::with_kernel(kernel.map_or_else(Kernel::from_env, Ok)?);
        Ok(Box::new(Self { solver, forced_kernel: kernel.map(|kernel| kernel.name()) }))
    }
}

#[inline]
pub(super) fn with_solver<T>(
    settings: &Settings,
    work: impl FnOnce(&mut Solver) -> T,
) -> Result<T> {
    // A thread that is ending has lost its spare, and can keep none.
    let mut kept = match SPARE.try_with(Cell::take) {
        Ok(Some(kept)) if kept.forced_kernel == settings.kernel.map(|kernel| kernel.name()) => kept,
        _ => Kept::new(settings.kernel)?,
    };
    kept.solver.set_scheme(settings.scheme);
    let result = work(&mut kept.solver);
    _ = SPARE.try_with(|spare| spare.set(Some(kept)));
    Ok(result)
}

/// Runs `work` with this thread's solver, or for huge graphs as [`run_aside`] does.
///
/// So `limits`, which replace the timeout of `settings`, take effect within 0.1 s at any size.
#[inline]
pub fn solve_promptly<T: Send + 'static, const N: usize>(
    graphs: [&Arc<Graph>; N],
    settings: &Settings,
    limits: &Limits,
    work: impl FnOnce(&mut Solver, [&Graph; N], &Limits) -> Result<T> + Send + 'static,
) -> Result<T> {
    check_deadline(limits)?;
    if !graphs.iter().any(|graph| is_huge(graph)) {
        return with_solver(settings, |solver| work(solver, graphs.map(Arc::as_ref), limits))?;
    }
    let (graphs, settings) = (graphs.map(Arc::clone), *settings);
    run_aside(limits, move |limits| {
        with_solver(&settings, |solver| work(solver, graphs.each_ref().map(Arc::as_ref), limits))?
    })?
}
