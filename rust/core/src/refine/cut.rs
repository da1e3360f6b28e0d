//! Splits one cell by a key for each vertex, and queues the fragments as splitters.

use std::collections::VecDeque;

use super::partition::Partition;
use super::sorter::Sorter;
use crate::context::refill;
use crate::scheme::hash;

/// Keys are sorted by counting when their range is at most this much wider than their number.
const COUNTING_SLACK: usize = 32;

/// The cells that have yet to be used as splitters. Singletons go first, since they cost least.
#[derive(Default)]
pub(super) struct Queue {
    singletons: VecDeque<u32>,
    others: VecDeque<u32>,
    waiting: Vec<bool>,
}

impl Queue {
    #[inline(always)]
    pub fn push(&mut self, cell: u32, size: usize) {
        self.waiting[cell as usize] = true;
        if size == 1 { &mut self.singletons } else { &mut self.others }.push_back(cell);
    }

    #[inline]
    pub fn pop(&mut self, newest_singleton: bool) -> Option<u32> {
        let singleton =
            if newest_singleton { self.singletons.pop_back() } else { self.singletons.pop_front() };
        let cell = singleton.or_else(|| self.others.pop_front())?;
        self.waiting[cell as usize] = false;
        Some(cell)
    }

    pub fn singleton_count(&self) -> usize {
        self.singletons.len()
    }

    pub fn len(&self) -> usize {
        self.singletons.len() + self.others.len()
    }

    /// Drops all but the cells that have become singletons while they waited.
    pub fn keep_singletons(&mut self, partition: &Partition) {
        self.others.retain(|&cell| {
            self.waiting[cell as usize] = partition.size(cell) == 1;
            self.waiting[cell as usize]
        });
    }

    pub fn clear(&mut self) {
        while self.pop(false).is_some() {}
    }
}

#[derive(Default)]
pub(super) struct Cutter {
    pub queue: Queue,
    /// A hash of all the splits so far in this refinement.
    pub hash: u64,
    /// The first position and the key of each fragment.
    fragments: Vec<(u32, u32)>,
    buckets: Vec<u32>,
    unsorted: Vec<u32>,
    sorter: Sorter,
}

impl Cutter {
    pub fn reset(&mut self, n: usize) {
        self.queue.singletons.clear();
        self.queue.others.clear();
        refill(&mut self.queue.waiting, n, false);
        self.hash = 0;
    }

    /// Splits `cell` into fragments by increasing key. `keys` belong to its last vertices; if there
    /// are others before them, those have key 0 and these do not.
    #[inline]
    pub fn split(&mut self, partition: &mut Partition, cell: u32, keys: &[u32]) {
        let from = cell + (partition.size(cell) - keys.len()) as u32;
        let (min_key, max_key) = keys
            .iter()
            .fold((u32::MAX, 0), |(min_key, max_key), &key| (min_key.min(key), max_key.max(key)));
        if min_key != max_key {
            self.split_unequal(partition, cell, keys, min_key, max_key);
        } else if from > cell {
            self.split_in_two(partition, cell, from, min_key);
        }
    }

    /// Splits each open cell by a key for each vertex. `keys` is scratch space for the keys of one
    /// cell.
    pub fn split_open_cells(
        &mut self,
        partition: &mut Partition,
        key_of_vertex: &[u32],
        keys: &mut [u32],
    ) {
        let mut from = 0;
        while let Some(cell) = partition.next_open(from) {
            let keys = &mut keys[..partition.size(cell)];
            from = cell + keys.len() as u32;
            keys.iter_mut()
                .zip(partition.members(cell))
                .for_each(|(key, &v)| *key = key_of_vertex[v as usize]);
            self.split(partition, cell, keys);
        }
    }

    /// Splits each open cell by a hash for each vertex, and queues nothing.
    pub fn split_all(&mut self, partition: &mut Partition, colors: &[u32]) {
        partition.split_all(colors, &mut self.sorter);
        self.hash = hash::chain(self.hash, colors.iter().map(|&color| u64::from(color)).sum());
    }

    /// The common case of [`Self::split`]: key 0 before position `at`, and `key` from there on.
    #[inline(always)]
    pub fn split_in_two(&mut self, partition: &mut Partition, cell: u32, at: u32, key: u32) {
        partition.cut(cell, at);
        self.note(at, key);
        let queued =
            if self.queue.waiting[cell as usize] || partition.size(at) <= partition.size(cell) {
                at
            } else {
                cell
            };
        self.queue.push(queued, partition.size(queued));
    }

    #[inline(always)]
    fn note(&mut self, at: u32, key: u32) {
        self.hash = hash::cut(self.hash, at, key);
    }

    fn split_unequal(
        &mut self,
        partition: &mut Partition,
        cell: u32,
        keys: &[u32],
        min_key: u32,
        max_key: u32,
    ) {
        let from = cell + (partition.size(cell) - keys.len()) as u32;
        self.fragments.clear();
        if from > cell {
            self.fragments.push((cell, 0));
        }
        if (max_key - min_key) as usize <= keys.len() + COUNTING_SLACK {
            self.sort_by_counting(partition, from, keys, min_key, max_key);
        } else {
            self.sort_by_comparing(partition, from, keys);
        }

        // Cuts go from the right, so that each vertex changes its cell once, here and when it is
        // undone.
        let mut largest = cell;
        let mut largest_size = 0;
        for index in (1..self.fragments.len()).rev() {
            let (at, key) = self.fragments[index];
            partition.cut(cell, at);
            self.note(at, key);
            if partition.size(at) >= largest_size {
                (largest, largest_size) = (at, partition.size(at));
            }
        }
        // Hopcroft's trick: counts into the largest fragment follow from those into the others,
        // unless the whole cell is still in the queue.
        let skipped = if self.queue.waiting[cell as usize] || partition.size(cell) >= largest_size {
            cell
        } else {
            largest
        };
        for &(at, _) in self.fragments.iter().filter(|fragment| fragment.0 != skipped) {
            self.queue.push(at, partition.size(at));
        }
    }

    fn sort_by_counting(
        &mut self,
        partition: &mut Partition,
        from: u32,
        keys: &[u32],
        min_key: u32,
        max_key: u32,
    ) {
        refill(&mut self.buckets, (max_key - min_key) as usize + 1, 0);
        keys.iter().for_each(|&key| self.buckets[(key - min_key) as usize] += 1);
        let mut next = from;
        for (offset, bucket) in self.buckets.iter_mut().enumerate() {
            if *bucket > 0 {
                self.fragments.push((next, min_key + offset as u32));
                next += std::mem::replace(bucket, next);
            }
        }
        self.unsorted.clear();
        self.unsorted.extend_from_slice(&partition.order[from as usize..][..keys.len()]);
        for (&v, &key) in self.unsorted.iter().zip(keys) {
            let bucket = &mut self.buckets[(key - min_key) as usize];
            partition.order[*bucket as usize] = v;
            partition.position[v as usize] = *bucket;
            *bucket += 1;
        }
    }

    fn sort_by_comparing(&mut self, partition: &mut Partition, from: u32, keys: &[u32]) {
        let vertices = &mut partition.order[from as usize..][..keys.len()];
        let sorted = self.sorter.sort(keys.iter().copied().zip(vertices.iter().copied()));
        let mut previous = None;
        for ((position, slot), &pair) in (from..).zip(vertices).zip(sorted) {
            let (key, v) = ((pair >> 32) as u32, pair as u32);
            *slot = v;
            partition.position[v as usize] = position;
            if previous.replace(key) != Some(key) {
                self.fragments.push((position, key));
            }
        }
    }
}
