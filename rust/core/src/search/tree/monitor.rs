//! Stops a search when its budget is spent, and samples the invariants as the search goes on.
//!
//! A search is also over its budget once an invariant that splits the root has become the cheaper
//! way on. When that happens depends on labels, but which invariant is applied does not.

use crate::error::{Error, Result};
use crate::group::{Generators, Orbits};
use crate::invariant::{Finding, Sampling};

/// Why a search stopped before its answer.
#[derive(Debug)]
pub(crate) enum Halt {
    Failed(Error),
    OverBudget,
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(crate) type Step<T> = Result<T, Halt>;

pub(super) struct Monitor<'a> {
    vertices: usize,
    pub sampling: Option<Sampling<'a>>,
    orbits: KnownOrbits,
    /// The work at which the search gives up.
    budget: u64,
    /// Whether an invariant has become cheaper than the rest of the search.
    pub is_restart_due: bool,
    /// The work at which the budget or the sampling needs attention.
    next_check: u64,
}

impl<'a> Monitor<'a> {
    pub fn new(vertices: usize) -> Self {
        Self {
            vertices,
            sampling: None,
            orbits: KnownOrbits::default(),
            budget: u64::MAX,
            is_restart_due: false,
            next_check: u64::MAX,
        }
    }

    /// Makes the next step look at the budget and the sampling again.
    pub fn check_soon(&mut self) {
        self.next_check = 0;
    }

    /// Returns the budget that it replaces.
    pub fn set_budget(&mut self, work: u64) -> u64 {
        self.check_soon();
        std::mem::replace(&mut self.budget, work)
    }

    pub fn set_sampling(&mut self, sampling: Option<Sampling<'a>>) {
        self.sampling = sampling;
        self.check_soon();
    }

    #[inline]
    pub fn check(&mut self, work: u64, known: &Generators) -> Step<()> {
        if work < self.next_check { Ok(()) } else { self.check_now(work, known) }
    }

    #[cold]
    fn check_now(&mut self, work: u64, known: &Generators) -> Step<()> {
        if work >= self.budget {
            return Err(Halt::OverBudget);
        }
        self.next_check = self.budget;
        let Some(sampling) = &mut self.sampling else {
            return Ok(());
        };
        let mut due = sampling.keep_up(work)?;
        if sampling.has_seen_difference() {
            let orbit_count = self.orbits.update(known, self.vertices).1;
            due = sampling.restart_at(orbit_count, work).unwrap_or(0);
            if due <= work {
                self.is_restart_due = true;
                return Err(Halt::OverBudget);
            }
        }
        self.next_check = self.next_check.min(due);
        Ok(())
    }

    /// The first invariant that splits the target cell. With `exhaustive`, it is looked for even if
    /// no difference has been seen, in every orbit of the cell.
    pub fn end_sampling(
        &mut self,
        known: &Generators,
        exhaustive: bool,
    ) -> Result<Option<Finding>> {
        let Some(mut sampling) = self.sampling.take() else {
            return Ok(None);
        };
        sampling.verdict(self.orbits.update(known, self.vertices).0, exhaustive)
    }
}

/// The orbits of the known automorphisms, which only ever gain generators.
#[derive(Default)]
struct KnownOrbits {
    orbits: Orbits,
    least: Vec<u32>,
    count: usize,
    absorbed: usize,
}

impl KnownOrbits {
    /// The least vertex of each one's orbit, and the number of orbits.
    fn update(&mut self, known: &Generators, n: usize) -> (&[u32], usize) {
        if self.least.is_empty() {
            self.orbits.reset(n);
        } else if self.absorbed == known.count() {
            return (&self.least, self.count);
        }
        known.iter().skip(self.absorbed).for_each(|moves| self.orbits.absorb(moves));
        self.absorbed = known.count();
        self.least = (0..n as u32).map(|v| self.orbits.least(v)).collect();
        self.count = (0..).zip(&self.least).filter(|(v, least)| v == *least).count();
        (&self.least, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_halts_when_its_budget_is_spent() {
        let mut monitor = Monitor::new(0);
        monitor.set_budget(10);
        assert!(monitor.check(9, &Generators::default()).is_ok());
        assert!(matches!(monitor.check(10, &Generators::default()), Err(Halt::OverBudget)));
    }
}
