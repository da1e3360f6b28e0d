//! One thread's lists of occurrences: in each graph, one for the current pattern and one for each of
//! its ancestors.
//!
//! A list is made from its parent's only as far as it is read. It is a cache and no more: what does
//! not fit is forgotten, and matched again when it is next read.

use std::ops::RangeInclusive;
use std::sync::Arc;

use conauto_core::Error;

use super::database::Database;
use super::growth::Stage;
use super::packing::{append_roots, stride};
use super::rows::Rows;
use crate::Meter;
use crate::memory::reserve;
use crate::prefetch::prefetch;

/// A list that has passed this many occurrences forgets what has been read.
const MAX_OCCURRENCES_PER_LIST: usize = 1 << 13;
/// The same happens sooner if one graph's lists would take more than this part of a thread's memory.
const PARTS_OF_MEMORY: usize = 4;

/// How many occurrences in a small graph are extended in one step. In a large graph it is one, since
/// that alone may have a great many extensions.
const STEP: RangeInclusive<usize> = 6..=64;
/// Spares a list its first few reallocations.
const MIN_BYTES_PER_LIST: usize = 128;

/// Positions count bytes from the start of the whole list, the forgotten part included.
#[derive(Default)]
struct List {
    bytes: Vec<u8>,
    forgotten: usize,
    /// How much of the parent's list has been extended.
    cursor: usize,
    is_complete: bool,
}

impl List {
    fn restart(&mut self) {
        self.bytes.clear();
        (self.forgotten, self.cursor, self.is_complete) = (0, 0, false);
    }

    /// What has been listed from `position` on.
    fn since(&mut self, position: usize) -> &[u8] {
        if position < self.forgotten {
            self.restart();
        }
        &self.bytes[position - self.forgotten..]
    }
}

#[derive(Default)]
struct GraphLists {
    /// By the pattern's number of edges.
    lists: Vec<List>,
    /// The clock when these were last read. Those of patterns that came later are stale.
    last_read: u64,
    bytes: usize,
}

pub(super) struct Occurrences<'a> {
    database: &'a Database,
    /// The current pattern and its ancestors, each with the clock when it came.
    path: Vec<(Arc<Stage>, u64)>,
    clock: u64,
    graphs: Vec<GraphLists>,
    bytes: usize,
    max_bytes: usize,
}

impl<'a> Occurrences<'a> {
    pub fn new(database: &'a Database, max_bytes: usize) -> Result<Self, Error> {
        let mut graphs = Vec::new();
        reserve(&mut graphs, database.graphs.len())?;
        graphs.resize_with(database.graphs.len(), GraphLists::default);
        Ok(Self { database, path: Vec::new(), clock: 0, graphs, bytes: 0, max_bytes })
    }

    /// Makes `stage` the current pattern. The lists of the ancestors that stay remain valid.
    pub fn move_to(&mut self, stage: &Arc<Stage>) {
        let depth = |stage: &Stage| stage.pattern.edges.len();
        let ancestors = || std::iter::successors(Some(stage), |stage| stage.parent.as_ref());
        let is_on_path = |stage: &&Arc<Stage>| {
            self.path.get(depth(stage)).is_some_and(|(known, _)| Arc::ptr_eq(known, stage))
        };
        let kept = ancestors().find(is_on_path).map_or(0, |stage| depth(stage) + 1);
        self.clock += 1;
        self.path.truncate(kept);
        let new = ancestors().take(depth(stage) + 1 - kept);
        self.path.extend(new.map(|stage| (stage.clone(), self.clock)));
        self.path[kept..].reverse();
    }

    /// Fetches the lists that reading `next` needs, and where those of `after_next` are.
    #[inline]
    pub fn prefetch(&self, next: u32, after_next: u32) {
        let parent = self.path.len().saturating_sub(2);
        let last_lists =
            |graph: u32| self.graphs[graph as usize].lists.get(parent..).unwrap_or_default();
        prefetch(last_lists(after_next), 2);
        last_lists(next).iter().take(2).for_each(|list| prefetch(&list.bytes, 2));
    }

    /// Shows the current pattern's occurrences in a graph, some at a time, while `wants_more`.
    #[inline]
    pub fn read<const W: usize>(
        &mut self,
        graph: u32,
        rows: &Rows,
        meter: &Meter,
        mut wants_more: impl FnMut(&[u8]) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let cache = &mut self.graphs[graph as usize];
        let (depth, old_bytes) = (self.path.len() - 1, cache.bytes);
        if cache.lists.len() <= depth {
            cache.bytes += size_of::<List>() * (depth + 1 - cache.lists.len());
            cache.lists.resize_with(depth + 1, List::default);
        }
        let stale =
            self.path.iter().enumerate().rev().take_while(|(_, (_, came))| *came > cache.last_read);
        stale.for_each(|(depth, _)| cache.lists[depth].restart());
        cache.last_read = self.clock;

        let max_length = self.max_bytes / PARTS_OF_MEMORY / self.path.len();
        let mut position = 0;
        loop {
            let unread = cache.lists[depth].since(position);
            position += unread.len();
            if !unread.is_empty() && !wants_more(unread)? || cache.lists[depth].is_complete {
                break;
            }
            cache.lengthen::<W>(&self.path, rows, max_length, self.database, meter)?;
        }

        self.bytes += cache.bytes - old_bytes;
        if self.bytes > self.max_bytes {
            self.bytes -= std::mem::take(cache).bytes;
        }
        Ok(())
    }
}

impl GraphLists {
    /// Adds to the last list of the path, or finds it complete. All of it must have been read.
    #[inline(never)]
    fn lengthen<const W: usize>(
        &mut self,
        path: &[(Arc<Stage>, u64)],
        rows: &Rows,
        max_length: usize,
        database: &Database,
        meter: &Meter,
    ) -> Result<(), Error> {
        let mut depth = path.len() - 1;
        while depth < path.len() {
            let (earlier, later) = self.lists.split_at_mut(depth);
            let (list, stage) = (&mut later[0], &*path[depth].0);
            let size = stride::<W>(stage.pattern.n() as u32);
            if list.bytes.len() > max_length.min(MAX_OCCURRENCES_PER_LIST * size) {
                list.forgotten += list.bytes.len();
                list.bytes.clear();
            }
            let (length, capacity) = (list.bytes.len(), list.bytes.capacity());
            list.bytes.reserve(MIN_BYTES_PER_LIST.saturating_sub(length));
            let mut is_starved = false;
            if let Some(parent) = earlier.last_mut() {
                let n = path[depth - 1].0.pattern.n() as u32;
                let size = stride::<W>(n);
                let unread = parent.since(list.cursor);
                // Doubling keeps both the number of steps and the part that is never read small.
                let most = if W > 0 {
                    list.cursor.clamp(STEP.start() * size, STEP.end() * size)
                } else {
                    size
                };
                let (taken, left) = unread.split_at(most.min(unread.len()));
                stage.extend::<W>(taken, n, rows, &mut list.bytes, meter)?;
                list.cursor += taken.len();
                is_starved = left.is_empty();
                list.is_complete = is_starved && parent.is_complete;
            } else {
                meter.spend(rows.n() as usize)?;
                let has_color = |&v: &u32| database.color(rows, v) == Some(stage.pattern.colors[0]);
                append_roots::<W>(&mut list.bytes, (0..rows.n()).filter(has_color), rows);
                list.is_complete = true;
            }
            self.bytes += list.bytes.capacity() - capacity;
            if list.is_complete || list.bytes.len() > length {
                depth += 1;
            } else if is_starved {
                depth -= 1;
            }
        }
        Ok(())
    }
}
