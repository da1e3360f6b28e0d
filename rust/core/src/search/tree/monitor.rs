//! Stops a search when its budget is spent, and samples the invariants as the search goes on.
//!
//! A search is also over its budget once an invariant that splits the root has become the cheaper
//! way on. When that happens depends on labels, but which invariant is applied does not.

use super::{Path, Tree};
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

impl Tree<'_, '_> {
    #[inline]
    pub fn check_budget(&mut self) -> Step<()> {
        self.monitor.check(self.cursor.work(), self.known)
    }

    /// The result of `search`, unless it takes more than this much work.
    pub fn within<T>(
        &mut self,
        work: u64,
        search: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<Option<T>> {
        let limit = self.cursor.work().saturating_add(work);
        let outer = self.monitor.set_budget(limit);
        self.monitor.set_budget(limit.min(outer));
        let outcome = search(self);
        self.monitor.set_budget(outer);
        match outcome {
            Err(Halt::OverBudget) if limit < outer && !self.monitor.is_restart_due => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    /// Notes that the child `v` of the path's node at `depth` has been refuted. A child of the root
    /// is a likely place for an invariant to differ, so it is measured.
    pub fn report_failure(&mut self, v: u32, depth: usize) -> Result<()> {
        let Some(sampling) = &mut self.monitor.sampling else {
            return Ok(());
        };
        if depth == 0 {
            sampling.check(v, self.cursor.work())?;
        }
        if depth == 0 || sampling.note_failure_below() {
            self.monitor.next_check = 0;
        }
        Ok(())
    }

    /// Notes a new automorphism of the root, which makes an invariant cheaper to apply.
    pub fn report_success(&mut self) {
        self.monitor.next_check = 0;
    }

    /// Whether an invariant that is cheap by now tells two children of the root apart.
    pub fn invariant_tells_apart(&mut self, children: [u32; 2]) -> Result<bool> {
        let (sampling, work) = (self.monitor.sampling.as_mut(), self.cursor.work());
        sampling.map_or(Ok(false), |sampling| sampling.tells_apart(children, work))
    }

    /// Goes on without invariants.
    pub fn stop_sampling(&mut self) {
        assert!(!self.selector.goal().canonical, "a canonical form depends on the invariants");
        self.monitor.set_sampling(None);
    }

    /// The invariant for whose sake the search went over its budget, if that was the cause.
    pub fn reason_to_restart(&mut self) -> Result<Option<Finding>> {
        if self.monitor.is_restart_due {
            self.monitor.end_sampling(self.known, false)
        } else {
            Ok(None)
        }
    }

    /// The first invariant that splits the root's target cell, if any does. The path is settled.
    pub fn splitting_invariant(&mut self, path: &Path) -> Result<Option<Finding>> {
        if path.levels.first().is_some_and(|root| root.orbit_size() != Some(root.size())) {
            return self.monitor.end_sampling(self.known, true);
        }
        self.monitor.set_sampling(None);
        Ok(None)
    }
}

pub(super) struct Monitor<'a> {
    vertices: usize,
    sampling: Option<Sampling<'a>>,
    orbits: KnownOrbits,
    /// The work at which the search gives up.
    budget: u64,
    /// Whether an invariant has become cheaper than the rest of the search.
    is_restart_due: bool,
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

    /// Returns the budget that it replaces.
    fn set_budget(&mut self, work: u64) -> u64 {
        self.next_check = 0;
        std::mem::replace(&mut self.budget, work)
    }

    pub fn set_sampling(&mut self, sampling: Option<Sampling<'a>>) {
        self.sampling = sampling;
        self.next_check = 0;
    }

    #[inline]
    fn check(&mut self, work: u64, known: &Generators) -> Step<()> {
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
    fn end_sampling(&mut self, known: &Generators, exhaustive: bool) -> Result<Option<Finding>> {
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
    use crate::search::testing::with_sampled_tree;
    use crate::testing::cycles;

    #[test]
    fn a_search_halts_when_its_budget_is_spent() {
        let mut monitor = Monitor::new(0);
        monitor.set_budget(10);
        assert!(monitor.check(9, &Generators::default()).is_ok());
        assert!(matches!(monitor.check(10, &Generators::default()), Err(Halt::OverBudget)));
    }

    #[test]
    fn an_invariant_restarts_a_search_only_if_it_splits() {
        for (lengths, splits) in [([5, 5], false), ([4, 6], true)] {
            with_sampled_tree(&cycles(&lengths), |tree| {
                let finding = match tree.first_path() {
                    Ok(path) => tree.splitting_invariant(&path),
                    Err(_) => tree.reason_to_restart(),
                };
                assert_eq!(finding.unwrap().is_some(), splits);
            });
        }
    }
}
