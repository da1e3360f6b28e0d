//! Schedules the checks for components, by the amount of branching since the last check.

use crate::scheme::component_checks::{branching, first_interval, next_interval};

#[derive(Clone, Copy, Default)]
pub(crate) struct ComponentChecks {
    /// The branching that is still allowed before the next check.
    left: u32,
    interval: u32,
}

impl ComponentChecks {
    pub fn new(n: usize) -> Self {
        let interval = first_interval(n);
        Self { left: interval, interval }
    }

    /// Counts a target cell, and returns whether a check is due before branching on it.
    pub fn branch(&mut self, size: usize) -> bool {
        self.left = self.left.saturating_sub(branching(size));
        self.left == 0
    }

    /// The schedule after a check that found nothing.
    pub fn slowed(self) -> Self {
        let interval = next_interval(self.interval);
        Self { left: interval, interval }
    }

    /// The schedule with a check at the next node.
    pub fn hurried(self) -> Self {
        Self { left: 0, ..self }
    }
}
