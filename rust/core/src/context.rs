//! What every part of one call to the solver shares.

use std::cell::Cell;

use crate::bits::Kernel;
use crate::limits::{Limits, Meter};

/// Exact counts of the work done. They do not depend on the machine, the kernel or the storage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    /// Nodes of search trees visited, the roots of components included.
    pub nodes: u64,
    /// Cells used as splitters.
    pub refinements: u64,
    /// Times that the Components Theorem skipped a level.
    pub backjumps: u64,
}

pub(crate) struct Context<'a> {
    pub kernel: Kernel,
    pub meter: Meter<'a>,
    stats: Cell<Stats>,
    pub met_hard_core: Cell<bool>,
}

impl<'a> Context<'a> {
    pub fn new(kernel: Kernel, limits: &Limits<'a>) -> Self {
        Self {
            kernel,
            meter: Meter::new(limits),
            stats: Cell::default(),
            met_hard_core: Cell::new(false),
        }
    }

    pub fn stats(&self) -> Stats {
        self.stats.get()
    }

    #[inline]
    pub fn count(&self, change: impl FnOnce(&mut Stats)) {
        let mut stats = self.stats.get();
        change(&mut stats);
        self.stats.set(stats);
    }
}

/// Makes `buffer` hold `len` copies of `value`, keeping its allocation.
#[inline]
pub(crate) fn refill<T: Copy>(buffer: &mut Vec<T>, len: usize, value: T) {
    buffer.clear();
    buffer.resize(len, value);
}
