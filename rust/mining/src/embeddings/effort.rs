//! When a search turns to its dearer rules. No answer depends on it.
//!
//! Each remedy is taken once the work since the last embedding has cost about as much as it will.
//! So an easy search never pays for it, and a hard one loses a constant factor at most.

use super::relations::two_step_walks;
use crate::Network;

/// Unit tests lose patience at once, so that small graphs meet every rule.
const IS_HASTY: bool = cfg!(test);
/// Dead ends in a row from which a search counts as stalled.
const STALL: u64 = if IS_HASTY { 1 } else { 64 };
/// The dead ends under one root that end the first long run. Each long run adds half.
const FIRST_RESTART: u64 = if IS_HASTY { 2 } else { 128 };
/// The same for a probe. Long runs refute, and probes find what is far from the hubs, so each long
/// run is followed by probes of as many dead ends in all.
const PROBE: u64 = if IS_HASTY { 2 } else { 100 };
/// The rows that the filter reads in the time of one unit of the search's work. Most candidates
/// fail at an early row.
const ROWS_PER_WORK: u64 = if IS_HASTY { 16 } else { 2 };
/// The layers of common neighbours take up to 64 bytes for each walk of two links.
const MAX_WALKS: u64 = 1 << 25;
/// Of Knuth's generator MMIX. Every search draws the same numbers.
const MULTIPLIER: u64 = 6_364_136_223_846_793_005;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remedy {
    /// Filter the candidates.
    Filter,
    /// Add the layers of common neighbours, and filter again.
    TwoSteps,
    /// Begin again, with the vertices that failed most.
    Restart,
}

#[derive(Clone, Default)]
pub struct Effort {
    /// Both since the last embedding.
    dead_ends: u64,
    work: u64,
    has_found: bool,
    /// The work at which each remedy is due, unless it has been taken.
    filter_at: Option<u64>,
    two_steps_at: Option<u64>,
    /// The dead ends at which a restart is due.
    restart_at: u64,
    /// The dead ends of the next long run, and the probes that come before it.
    patience: u64,
    probes_left: u64,
    random: u64,
}

impl Effort {
    /// For a search whose filter would read so many rows in one round.
    pub fn new(filter_rows: u64) -> Self {
        let filter_at = Some(filter_rows / ROWS_PER_WORK);
        Self { filter_at, patience: FIRST_RESTART, ..Self::default() }
    }

    #[inline]
    pub fn note_work(&mut self, work: usize) {
        self.work += work as u64;
    }

    #[inline]
    pub fn note_dead_end(&mut self) {
        self.dead_ends += 1;
    }

    #[inline]
    pub fn note_embedding(&mut self) {
        (self.dead_ends, self.work, self.has_found, self.probes_left) = (0, 0, true, 0);
    }

    /// The first vertex has a new image. A restart loses only the work since then.
    #[inline]
    pub fn note_root(&mut self) {
        self.restart_at = self.dead_ends + if self.is_probing() { PROBE } else { self.patience };
    }

    #[inline]
    pub fn is_stalled(&self) -> bool {
        self.dead_ends >= STALL
    }

    /// After the first embedding, a restart would find it again.
    pub fn may_restart(&self) -> bool {
        !self.has_found
    }

    /// Whether the present run is a short one, which tries a random image first at each vertex.
    #[inline]
    pub fn is_probing(&self) -> bool {
        self.probes_left > 0
    }

    /// A number below `count`, unless that is 0.
    pub fn random_rank(&mut self, count: u32) -> usize {
        self.random = self.random.wrapping_mul(MULTIPLIER).wrapping_add(1);
        (((self.random >> 32) * u64::from(count)) >> 32) as usize
    }

    #[inline]
    pub fn is_due(&self) -> bool {
        let has_passed = |due: Option<u64>| due.is_some_and(|due| due <= self.work);
        has_passed(self.filter_at)
            || self.may_restart()
                && (has_passed(self.two_steps_at) || self.restart_at <= self.dead_ends)
    }

    /// The remedy that [`is_due`](Self::is_due).
    pub fn remedy(&mut self, pattern: &Network, target: &Network) -> Remedy {
        let work = self.work;
        if let Some(due) = self.filter_at.take_if(|due| *due <= work) {
            let (ours, theirs) = (two_step_walks(pattern), two_step_walks(target));
            // The filter will read a row for each pair that is two steps apart.
            let pairs = ours.min((pattern.n() as u64).pow(2));
            let filtering = due.saturating_mul(pairs / pattern.link_count().max(1) as u64);
            let cost = (theirs / ROWS_PER_WORK).saturating_add(filtering);
            self.two_steps_at = (theirs <= MAX_WALKS).then_some(cost);
            Remedy::Filter
        } else if self.two_steps_at.take_if(|due| *due <= work).is_some() {
            Remedy::TwoSteps
        } else {
            if self.is_probing() {
                self.probes_left -= 1;
            } else {
                self.probes_left = self.patience / PROBE;
                self.patience += self.patience / 2;
            }
            Remedy::Restart
        }
    }
}
