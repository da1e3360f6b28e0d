//! How a batch is run.

use std::time::{Duration, Instant};

use crate::Scheme;
use crate::bits::Kernel;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// More threads than this would only fill the memory with stacks.
const MAX_THREADS: usize = 1024;

/// How to solve. The default uses every core and has no time limit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    /// Threads that solve, the caller's included. `None` is one for each core that may be used.
    pub threads: Option<usize>,
    /// The time that each graph may take.
    pub timeout: Option<Duration>,
    /// `None` lets [`Kernel::from_env`] choose.
    pub kernel: Option<Kernel>,
    /// The rules that label the graphs.
    pub scheme: Scheme,
}

impl Settings {
    /// When work that starts now runs out of time.
    #[inline]
    pub fn deadline(&self) -> Option<Instant> {
        self.timeout.and_then(|timeout| Instant::now().checked_add(timeout))
    }
}

/// The threads to use: those wanted, or else one for each core.
pub(super) fn thread_count(wanted: Option<usize>) -> usize {
    let cores = || std::thread::available_parallelism().map_or(1, Into::into);
    wanted.unwrap_or_else(cores).clamp(1, MAX_THREADS)
}

/// Fails if the deadline has passed. The solver itself looks only after some work.
#[inline]
pub(super) fn check_deadline(limits: &Limits) -> Result<()> {
    match limits.deadline {
        Some(deadline) if Instant::now() >= deadline => Err(Error::TimedOut),
        _ => Ok(()),
    }
}
