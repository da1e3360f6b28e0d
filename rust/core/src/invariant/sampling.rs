//! Finds out, at a fraction of the search's cost, whether an invariant splits the root's pivot
//! cell.

use super::gauge::Gauge;
use super::induced;
use crate::certificate::scheme1::invariants::MIN_CELL;
use crate::error::Result;
use crate::policy::{Candidates, Invariant};
use crate::refine::Refiner;

/// The search does this many times the work of sampling each invariant: at first, and once
/// `FIRST_SAMPLES` vertices have agreed.
const SEARCH_SHARES: [u64; 2] = [4, 16];
/// For the first invariant, and for the costlier ones.
const FIRST_SAMPLES: [usize; 2] = [64, 2];
/// A search is given up when measuring would take this many times its work so far. While it has no
/// automorphism, each child that fails adds to that, up to a limit: a low one below the root.
const MEASURING_A_SEARCH: u64 = 3;
const MORE_A_FAILURE: u64 = 2;
const MOST_A_SEARCH: u64 = 32;
const MOST_FAILURES_BELOW: u64 = 3;
/// With so few orbits left to decide, a search that needs no restart may triple its work first.
const FEW_ORBITS: usize = 16;
/// So much sampling costs no more than setting up a search, and so does measuring for so many links
/// a vertex.
const FREE_WORK: u64 = 1024;
const FREE_LINKS: usize = 64;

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
    gauge: Gauge<'a>,
    /// The pivot cell, sorted.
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
        pivot: u32,
        candidates: Candidates,
        is_binding: bool,
    ) -> Option<Self> {
        let members = refiner.partition().members(pivot);
        (members.len() >= MIN_CELL).then(|| {
            let mut cell = members.to_vec();
            cell.sort_unstable();
            let sampler = |invariant| Sampler { invariant, expected: None, agreeing: 1, work: 0 };
            let gauge = Gauge::new(refiner, pivot);
            let reach = || induced::reach(refiner.graph, &gauge.cells, cell[0]);
            let samplers =
                candidates(refiner.graph, cell.len(), &reach).into_iter().map(sampler).collect();
            Self {
                gauge,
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

    /// Once an invariant is known to split the cell, the refiner's work at which to give up the
    /// search for it. Until then the search may find automorphisms that save most of the measuring.
    pub fn restart_at(&mut self, orbit_count: usize, work: u64) -> Option<u64> {
        let sampler = &self.samplers[self.differing?];
        let cost =
            sampler.expected?.1 * orbit_count.min(self.gauge.vertices_for_all(sampler.invariant));
        let mut grace = 0;
        if !self.is_binding && orbit_count <= FEW_ORBITS {
            grace = 3 * (*self.few_orbits_at.get_or_insert(work) - self.start);
        }
        let is_rigid = orbit_count == self.gauge.cells.len();
        let failures = if is_rigid { self.failures } else { 0 };
        let ratio = MOST_A_SEARCH.min(MEASURING_A_SEARCH + MORE_A_FAILURE * failures);
        let cost = cost.saturating_sub(FREE_LINKS * self.gauge.cells.len());
        Some(self.start + (cost as u64 / ratio).saturating_sub(FREE_WORK).max(grace))
    }

    /// Samples as much as the refiner's work so far pays for, and returns the work at which there
    /// is more to do.
    pub fn keep_up(&mut self, work: u64) -> Result<u64> {
        let mut due = u64::MAX;
        for index in 0..self.samplers.len() {
            while self.differing.is_none()
                && let Some(&v) = self.cell.get(self.samplers[index].agreeing)
            {
                let sampler = &self.samplers[index];
                let next = self.start
                    + (sampler.work + self.gauge.least_cost(sampler.invariant))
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
        let counts = self.failures < MOST_FAILURES_BELOW;
        self.failures += u64::from(counts);
        counts
    }

    /// Compares a vertex of the cell, which is not equivalent to the first, with that.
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
                && self.gauge.measure(invariant, u)?.0 != self.gauge.measure(invariant, v)?.0
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn is_paid_for(&self, index: usize, work: u64) -> bool {
        self.gauge.least_cost(self.samplers[index].invariant) <= FREE_WORK + work - self.start
    }

    /// The first invariant that splits the cell, if any does. `orbit` names the least vertex that
    /// each is known to be equivalent to. Unless `exhaustive`, only a difference that has already
    /// been seen counts.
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
        Finding { invariant: self.samplers[index].invariant, cell: self.gauge.pivot }
    }

    /// Whether `v` differs from the cell's first vertex.
    fn compare(&mut self, index: usize, v: u32) -> Result<bool> {
        let sampler = &mut self.samplers[index];
        if v <= self.cell[sampler.agreeing - 1] {
            return Ok(false);
        }
        let (expected, _) = match sampler.expected {
            Some(known) => known,
            None => *sampler.expected.insert(self.gauge.measure(sampler.invariant, self.cell[0])?),
        };
        let (value, cost) = self.gauge.measure(sampler.invariant, v)?;
        sampler.work += cost as u64;
        if value != expected {
            self.differing = Some(index);
        } else if self.cell.get(sampler.agreeing) == Some(&v) {
            sampler.agreeing += 1;
        }
        Ok(value != expected)
    }
}
