//! Breaks a search off when its budget is spent, or when an invariant is the cheaper way on.

use crate::error::Error;
use crate::group::{Group, Orbits};
use crate::invariant::{Finding, Sampling};

/// Why a search stopped before its answer.
#[derive(Debug)]
pub(crate) enum Halt {
    Failed(Error),
    OverBudget,
    /// The invariant splits the root's pivot cell, so the search should start again.
    InvariantSplits(Finding),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

pub(super) type Step<T> = Result<T, Halt>;

pub(super) struct Monitor<'a> {
    vertices: usize,
    sampling: Option<Sampling<'a>>,
    orbits: KnownOrbits,
    /// The work at which the search gives up.
    budget: u64,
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
            next_check: u64::MAX,
        }
    }

    /// Returns the budget that it replaces.
    pub fn set_budget(&mut self, work: u64) -> u64 {
        self.next_check = 0;
        std::mem::replace(&mut self.budget, work)
    }

    pub fn set_sampling(&mut self, sampling: Option<Sampling<'a>>) {
        self.sampling = sampling;
        self.next_check = 0;
    }

    #[inline]
    pub fn check(&mut self, work: u64, known: &Group) -> Step<()> {
        if work < self.next_check { Ok(()) } else { self.check_now(work, known) }
    }

    #[cold]
    fn check_now(&mut self, work: u64, known: &Group) -> Step<()> {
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
                return self.end_sampling(known, false);
            }
        }
        self.next_check = self.next_check.min(due);
        Ok(())
    }

    /// Notes a child that has failed at this depth. One of the root has the invariants measured.
    pub fn report_failure(&mut self, v: u32, depth: usize, work: u64) -> Step<()> {
        let Some(sampling) = &mut self.sampling else {
            return Ok(());
        };
        if depth == 0 {
            sampling.check(v, work)?;
        }
        if depth == 0 || sampling.note_failure_below() {
            self.next_check = 0;
        }
        Ok(())
    }

    /// Whether an invariant that the `work` so far pays for tells two children of the root apart.
    pub fn tells_apart(&mut self, children: [u32; 2], work: u64) -> Step<bool> {
        Ok(self
            .sampling
            .as_mut()
            .map_or(Ok(false), |sampling| sampling.tells_apart(children, work))?)
    }

    /// Notes a new automorphism of the root, which makes measuring cheaper.
    pub fn report_success(&mut self) {
        self.next_check = 0;
    }

    /// Halts if an invariant splits the pivot cell. With `exhaustive`, every orbit of the cell is
    /// measured unless a difference is known.
    pub fn end_sampling(&mut self, known: &Group, exhaustive: bool) -> Step<()> {
        let Some(mut sampling) = self.sampling.take() else {
            return Ok(());
        };
        match sampling.verdict(self.orbits.update(known, self.vertices).0, exhaustive)? {
            Some(finding) => Err(Halt::InvariantSplits(finding)),
            None => Ok(()),
        }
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
    fn update(&mut self, known: &Group, n: usize) -> (&[u32], usize) {
        if self.least.is_empty() {
            self.orbits.reset(n);
        } else if self.absorbed == known.generator_count() {
            return (&self.least, self.count);
        }
        known.generators().skip(self.absorbed).for_each(|moves| self.orbits.absorb(moves));
        self.absorbed = known.generator_count();
        self.least = (0..n as u32).map(|v| self.orbits.least(v)).collect();
        self.count = (0..).zip(&self.least).filter(|(v, least)| v == *least).count();
        (&self.least, self.count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_sampled_tree;
    use crate::testing::cycles;

    #[test]
    fn a_search_halts_when_its_budget_is_spent() {
        let mut monitor = Monitor::new(0);
        monitor.set_budget(10);
        assert!(monitor.check(9, &Group::default()).is_ok());
        assert!(matches!(monitor.check(10, &Group::default()), Err(Halt::OverBudget)));
    }

    #[test]
    fn an_invariant_halts_a_search_only_if_it_splits() {
        for (lengths, splits) in [([5, 5], false), ([4, 6], true)] {
            with_sampled_tree(&cycles(&lengths), |tree| {
                let outcome =
                    tree.first_path().and_then(|_| tree.monitor.end_sampling(tree.known, true));
                assert_eq!(matches!(outcome, Err(Halt::InvariantSplits(_))), splits);
            });
        }
    }
}
