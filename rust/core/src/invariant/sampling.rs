//! Finds out, at a fraction of the search's cost, whether an invariant splits the root's target
//! cell.

use super::evaluator::InvariantEvaluator;
use super::induced;
use crate::error::Result;
use crate::refine::Refiner;
use crate::scheme::invariants::MIN_TARGET;
use crate::scheme::{Invariant, Invariants};

/// The search does this many times as much work as the sampling of each invariant: at first, and
/// once `FIRST_SAMPLES` vertices have agreed.
const SEARCH_SHARES: [u64; 2] = [4, 16];
/// The vertices that are sampled at the faster rate: by the first invariant, and by each costlier
/// one.
const FIRST_SAMPLES: [usize; 2] = [64, 2];
/// Once an invariant is known to split the cell, the search is given up when applying the invariant
/// would cost at most this many times the search's work so far.
const RESTART_RATIO: u64 = 3;
/// While no automorphism is known, each child that fails raises that ratio, up to a limit.
const RATIO_PER_FAILURE: u64 = 2;
const MAX_RESTART_RATIO: u64 = 32;
/// Children below the first level count only until there are this many failures.
const MAX_FAILURES_BELOW: u64 = 3;
/// With at most this many orbits left, a search that needs no restart may first multiply its work
/// by `GRACE_FACTOR`.
const FEW_ORBITS: usize = 16;
const GRACE_FACTOR: u64 = 3;
/// Setting up a search has a cost of its own, so this much of the work of sampling, and of applying
/// an invariant, is not counted.
const FREE_WORK: u64 = 1024;
const FREE_LINKS_PER_VERTEX: usize = 64;

/// An invariant that splits a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Finding {
    pub(super) invariant: Invariant,
    pub(super) cell: u32,
}

struct Sampler {
    invariant: Invariant,
    /// The value at the cell's first vertex, and the work that it took.
    expected: Option<(u32, usize)>,
    /// This many of the cell's first vertices have that value.
    agreeing: usize,
    work: u64,
}

pub(crate) struct Sampling<'a> {
    evaluator: InvariantEvaluator<'a>,
    /// The target cell, sorted.
    cell: Vec<u32>,
    samplers: Vec<Sampler>,
    start: u64,
    failures: u64,
    /// Whether a difference must end in a restart, as it must for a canonical form.
    is_binding: bool,
    few_orbits_at: Option<u64>,
    /// The earliest sampler that has seen a difference. Later ones no longer matter.
    differing: Option<usize>,
}

impl<'a> Sampling<'a> {
    pub fn new(
        refiner: &Refiner<'a>,
        target: u32,
        rules: &Invariants,
        is_binding: bool,
    ) -> Option<Self> {
        let members = refiner.partition().members(target);
        (members.len() >= MIN_TARGET).then(|| {
            let mut cell = members.to_vec();
            cell.sort_unstable();
            let sampler = |invariant| Sampler { invariant, expected: None, agreeing: 1, work: 0 };
            let evaluator = InvariantEvaluator::new(refiner, target);
            let reach = || induced::reach(refiner.graph, &evaluator.cells, cell[0]);
            let samplers = (rules.candidates)(refiner.graph, cell.len(), &reach)
                .into_iter()
                .map(sampler)
                .collect();
            Self {
                evaluator,
                cell,
                samplers,
                start: refiner.work,
                failures: 0,
                is_binding,
                few_orbits_at: None,
                differing: None,
            }
        })
    }

    pub fn has_seen_difference(&self) -> bool {
        self.differing.is_some()
    }

    /// Once an invariant is known to split the cell, returns the refiner's work at which the search
    /// should restart. Until then it may find automorphisms that save most of the measuring.
    pub fn restart_at(&mut self, orbit_count: usize, work: u64) -> Option<u64> {
        let sampler = &self.samplers[self.differing?];
        let cost = sampler.expected?.1
            * orbit_count.min(self.evaluator.vertices_for_all(sampler.invariant));
        let mut grace = 0;
        if !self.is_binding && orbit_count <= FEW_ORBITS {
            grace = GRACE_FACTOR * (*self.few_orbits_at.get_or_insert(work) - self.start);
        }
        let is_rigid = orbit_count == self.evaluator.cells.len();
        let failures = if is_rigid { self.failures } else { 0 };
        let ratio = MAX_RESTART_RATIO.min(RESTART_RATIO + RATIO_PER_FAILURE * failures);
        let cost = cost.saturating_sub(FREE_LINKS_PER_VERTEX * self.evaluator.cells.len());
        Some(self.start + (cost as u64 / ratio).saturating_sub(FREE_WORK).max(grace))
    }

    /// Samples as much as the refiner's work so far allows, and returns the work at which more is
    /// due.
    pub fn keep_up(&mut self, work: u64) -> Result<u64> {
        let mut due = u64::MAX;
        for index in 0..self.samplers.len() {
            while self.differing.is_none()
                && let Some(&v) = self.cell.get(self.samplers[index].agreeing)
            {
                let sampler = &self.samplers[index];
                let next = self.start
                    + (sampler.work + self.evaluator.min_cost(sampler.invariant))
                        .saturating_sub(FREE_WORK)
                        * SEARCH_SHARES
                            [usize::from(sampler.agreeing > FIRST_SAMPLES[index.min(1)])];
                if next > work {
                    due = due.min(next);
                    break;
                }
                self.compare(index, v)?;
            }
        }
        Ok(due)
    }

    /// Notes a child that has failed below the root. Returns whether that brings a restart nearer.
    pub fn note_failure_below(&mut self) -> bool {
        let counts = self.failures < MAX_FAILURES_BELOW;
        self.failures += u64::from(counts);
        counts
    }

    /// Compares the cell's first vertex with `v`, which the search has found not to be equivalent
    /// to it.
    pub fn check(&mut self, v: u32, work: u64) -> Result<()> {
        self.failures += 1;
        for index in 0..self.samplers.len() {
            if self.differing.is_none() && self.is_paid_for(index, work) {
                self.compare(index, v)?;
            }
        }
        Ok(())
    }

    pub fn tells_apart(&mut self, [u, v]: [u32; 2], work: u64) -> Result<bool> {
        for index in 0..self.samplers.len() {
            let invariant = self.samplers[index].invariant;
            if self.is_paid_for(index, work)
                && self.evaluator.measure(invariant, u)?.0
                    != self.evaluator.measure(invariant, v)?.0
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_paid_for(&self, index: usize, work: u64) -> bool {
        self.evaluator.min_cost(self.samplers[index].invariant) <= FREE_WORK + work - self.start
    }

    /// The first invariant that splits the cell, if any does. `orbit` gives the least vertex of
    /// each known orbit. Unless `exhaustive`, the answer is `None` if no difference has been seen
    /// yet.
    pub fn verdict(&mut self, orbit: &[u32], exhaustive: bool) -> Result<Option<Finding>> {
        let undecided = self.differing.unwrap_or(if exhaustive { self.samplers.len() } else { 0 });
        for index in 0..undecided {
            for position in 1..self.cell.len() {
                let v = self.cell[position];
                if orbit[v as usize] == v && self.compare(index, v)? {
                    return Ok(Some(self.finding(index)));
                }
            }
        }
        Ok(self.differing.map(|index| self.finding(index)))
    }

    fn finding(&self, index: usize) -> Finding {
        Finding { invariant: self.samplers[index].invariant, cell: self.evaluator.target }
    }

    /// Whether `v` differs from the cell's first vertex.
    fn compare(&mut self, index: usize, v: u32) -> Result<bool> {
        let sampler = &mut self.samplers[index];
        if v <= self.cell[sampler.agreeing - 1] {
            return Ok(false);
        }
        let (expected, _) = match sampler.expected {
            Some(known) => known,
            None => {
                *sampler.expected.insert(self.evaluator.measure(sampler.invariant, self.cell[0])?)
            }
        };
        let (value, cost) = self.evaluator.measure(sampler.invariant, v)?;
        sampler.work += cost as u64;
        if value != expected {
            self.differing = Some(index);
        } else if self.cell.get(sampler.agreeing) == Some(&v) {
            sampler.agreeing += 1;
        }
        Ok(value != expected)
    }
}
