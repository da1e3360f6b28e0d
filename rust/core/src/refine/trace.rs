//! The record of a refinement, which is compared with another as it grows.
//!
//! A trace depends on the unlabelled graph and partition alone, so unequal traces prove two nodes
//! inequivalent. `scheme::order` says which of two traces is *better*.

use std::cmp::Reverse;

use crate::scheme::hash;
use crate::scheme::order::cell_count;

/// Whether refinement wrote the entry. The search writes its decisions between such entries.
#[inline]
pub(crate) fn is_refinement(entry: u64) -> bool {
    cell_count(entry) != 0
}

/// Receives the entries of a trace.
pub(crate) trait Tracer {
    /// Takes an entry and the splitter that gave it. Returns whether to go on.
    fn accept(&mut self, entry: u64, splitter: u32) -> bool;
}

/// A trace written down.
#[derive(Default)]
pub(crate) struct Trace {
    pub entries: Vec<u64>,
    pub(super) splitters: Vec<u32>,
}

impl Trace {
    pub fn truncate(&mut self, len: usize) {
        self.entries.truncate(len);
        self.splitters.truncate(len);
    }
}

impl Tracer for Trace {
    #[inline]
    fn accept(&mut self, entry: u64, splitter: u32) -> bool {
        self.entries.push(entry);
        self.splitters.push(splitter);
        true
    }
}

/// Forgets the trace.
impl Tracer for () {
    #[inline]
    fn accept(&mut self, _: u64, _: u32) -> bool {
        true
    }
}

/// Stops once there are more than this many cells.
pub(crate) struct CellLimit(pub usize);

impl Tracer for CellLimit {
    #[inline]
    fn accept(&mut self, entry: u64, _: u32) -> bool {
        cell_count(entry) <= self.0
    }
}

/// Where and how a trace left the expected one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Deviation {
    pub better: bool,
    index: usize,
    /// `None` if the refinement had ended.
    entry: Option<u64>,
}

impl Deviation {
    /// Equal for equivalent nodes.
    pub fn signature(&self) -> u64 {
        hash::chain(self.index as u64, self.entry.unwrap_or(0))
    }

    /// Of two traces that are both better than the expected one, the one with the greater lead is
    /// better.
    pub fn lead(&self) -> (Reverse<usize>, Option<u64>) {
        (Reverse(self.index), self.entry)
    }
}

/// Stops at the first entry that is not the expected one.
pub(crate) struct Follower<'a> {
    expected: &'a [u64],
    next: usize,
    last: Option<u64>,
}

impl<'a> Follower<'a> {
    pub fn new(expected: &'a [u64]) -> Self {
        Self { expected, next: 0, last: None }
    }

    /// Once refinement has ended: how it deviated, if it did.
    pub fn deviation(&self) -> Option<Deviation> {
        let expected = self.expected.get(self.next).copied().filter(|&entry| is_refinement(entry));
        (self.last != expected).then_some(Deviation {
            better: self.last > expected,
            index: self.next,
            entry: self.last,
        })
    }
}

impl Tracer for Follower<'_> {
    #[inline]
    fn accept(&mut self, entry: u64, _: u32) -> bool {
        let agrees = self.expected.get(self.next) == Some(&entry);
        if agrees {
            self.next += 1;
        } else {
            self.last = Some(entry);
        }
        agrees
    }
}

/// A follower that goes on for a while past a deviation, and hashes what it sees there.
pub(crate) struct Fingerprinter<'a> {
    follower: Follower<'a>,
    beyond: Option<Digest>,
    left: usize,
}

impl<'a> Fingerprinter<'a> {
    pub fn new(expected: &'a [u64], mean_degree: usize) -> Self {
        /// The entries that are read past the deviation, in a sparse and in a dense graph. In a
        /// dense one each says more, and costs more.
        const LENGTHS: [usize; 2] = [32, 4];
        const DENSE_DEGREE: usize = 64;
        let left = LENGTHS[usize::from(mean_degree > DENSE_DEGREE)];
        Self { follower: Follower::new(expected), beyond: None, left }
    }

    /// The deviation, if any, and a hash that is equal for equivalent nodes.
    pub fn result(&self) -> Option<(Deviation, u64)> {
        let deviation = self.follower.deviation()?;
        Some((
            deviation,
            hash::chain(self.beyond.as_ref().map_or(0, |beyond| beyond.0), deviation.signature()),
        ))
    }
}

impl Tracer for Fingerprinter<'_> {
    fn accept(&mut self, entry: u64, splitter: u32) -> bool {
        if self.beyond.is_some() || !self.follower.accept(entry, splitter) {
            self.left = self.left.saturating_sub(1);
            self.beyond.get_or_insert_default().accept(entry, splitter);
        }
        self.left > 0
    }
}

/// Keeps only a hash of the trace.
#[derive(Default)]
pub(crate) struct Digest(pub u64);

impl Tracer for Digest {
    #[inline]
    fn accept(&mut self, entry: u64, _: u32) -> bool {
        self.0 = hash::chain(self.0, entry);
        true
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheme::order::trace_entry as entry;

    fn compare(cells: &[usize]) -> Option<bool> {
        let expected = [entry(2, 0), entry(4, 0), 7, entry(5, 0)];
        let mut follower = Follower::new(&expected);
        cells.iter().all(|&count| follower.accept(entry(count, 0), 0));
        follower.deviation().map(|deviation| deviation.better)
    }

    #[test]
    fn more_cells_and_longer_refinements_are_better() {
        assert_eq!(compare(&[2, 4]), None);
        assert_eq!(compare(&[3]), Some(true));
        assert_eq!(compare(&[2, 4, 5]), Some(true));
        assert_eq!(compare(&[2, 3, 9]), Some(false));
        assert_eq!(compare(&[2]), Some(false));
    }
}
