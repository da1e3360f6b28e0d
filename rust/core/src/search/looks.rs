//! When the search looks for components again, by the amount of branching since the last look.

use crate::certificate::scheme1::looks::{BIT, GADGET_CELL, VERTICES_A_NODE};

#[derive(Clone, Copy, Default)]
pub(super) struct LookSchedule {
    /// The branching still allowed before the next look.
    left: u32,
    interval: u32,
}

impl LookSchedule {
    pub fn new(n: usize) -> Self {
        let interval = BIT * (n / VERTICES_A_NODE).max(2).ilog2();
        Self { left: interval, interval }
    }

    /// Counts a pivot cell, and returns whether a look is due before branching on it.
    pub fn branch(&mut self, size: usize) -> bool {
        self.left =
            self.left.saturating_sub(if size <= GADGET_CELL { 1 } else { BIT * size.ilog2() });
        self.left == 0
    }

    /// After a look that found nothing, the next comes twice as late.
    pub fn slowed(self) -> Self {
        let interval = self.interval.saturating_mul(2);
        Self { left: interval, interval }
    }

    pub fn hurried(self) -> Self {
        Self { left: 0, ..self }
    }
}
