//! Bounds on time and memory, and the meter that enforces them.

use std::cell::Cell;
use std::time::Instant;

use crate::error::{Error, Result};

/// Requests below this many bytes are not worth a system call to check.
const SMALL_REQUEST: usize = 1 << 20;
/// The work between two readings of the clock. A unit is about one link visited.
const POLL_INTERVAL: u64 = 1 << 16;

/// Fails unless `bytes` more memory would be granted.
///
/// Rust aborts when an allocation fails, so each phase asks for an upper bound of its needs first.
pub fn ensure_memory(bytes: usize) -> Result<()> {
    if bytes < SMALL_REQUEST {
        return Ok(());
    }
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(bytes).map_err(|_| Error::OutOfMemory)?;
    // An unused allocation may be optimised away, and its failure with it.
    std::hint::black_box(&mut trial);
    Ok(())
}

/// When to give up. The default never does.
#[derive(Default, Clone, Copy)]
pub struct Limits<'a> {
    /// Work that runs past it stops with [`Error::TimedOut`].
    pub deadline: Option<Instant>,
    /// Polled during long work; returning `true` stops it with [`Error::Interrupted`].
    pub interrupt: Option<&'a dyn Fn() -> bool>,
}

/// Counts work, and polls the limits every so often.
pub(crate) struct Meter<'a> {
    limits: Limits<'a>,
    spent: Cell<u64>,
    next_poll: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(limits: &Limits<'a>) -> Self {
        Self { limits: *limits, spent: Cell::new(0), next_poll: Cell::new(POLL_INTERVAL) }
    }

    #[inline]
    pub fn spend(&self, work: usize) -> Result<()> {
        self.spent.set(self.spent.get() + work as u64);
        if self.spent.get() < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&self) -> Result<()> {
        self.next_poll.set(self.spent.get() + POLL_INTERVAL);
        if self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::TimedOut);
        }
        if self.limits.interrupt.is_some_and(|interrupted| interrupted()) {
            return Err(Error::Interrupted);
        }
        Ok(())
    }
}
