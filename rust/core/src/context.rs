//! What every part of one call to the solver shares.

use std::cell::Cell;

use crate::bits::Kernel;
use crate::limits::{Limits, Meter};
use crate::method::Method;
use crate::scheme::{Rules, Scheme};

/// Exact counts of the work done. They do not depend on the machine, the kernel or the storage.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    /// Nodes of search trees visited, the roots of components included.
    pub nodes: u64,
    /// Cells used as splitters, and rounds of the search by hashes.
    pub refinements: u64,
    /// Times that the Components Theorem skipped a level.
    pub backjumps: u64,
}

pub(crate) struct Context<'a> {
    pub kernel: Kernel,
    pub meter: Meter<'a>,
    pub method: Method,
    /// Whether no labelling leaves the call to be stored. Any rule may then shape the tree, if it
    /// depends on the unlabelled graph alone.
    pub is_free: bool,
    stats: Cell<Stats>,
    scheme_used: Cell<Scheme>,
}

impl<'a> Context<'a> {
    pub fn new(kernel: Kernel, limits: &Limits<'a>) -> Self {
        Self {
            kernel,
            meter: Meter::new(limits),
            method: Method::Auto,
            is_free: false,
            stats: Cell::default(),
            scheme_used: Cell::new(Scheme::OLDEST),
        }
    }

    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    pub fn free(self) -> Self {
        Self { is_free: true, ..self }
    }

    /// Notes that these rules have shaped the result.
    pub fn note_rules(&self, rules: &Rules) {
        self.scheme_used.set(self.scheme_used.get().max(rules.first_scheme));
    }

    /// The earliest scheme that has all the rules used so far.
    pub fn scheme_used(&self) -> Scheme {
        self.scheme_used.get()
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
