//! The ways to count each vertex's links into a splitter. All lead to the same splits.

use super::cut::Cutter;
use super::few::sort_few;
use super::partition::Partition;
use crate::bits::{self, BitMatrix, Kernel};
use crate::context::refill;
use crate::graph::structure::Lists;
use crate::scheme::hash;

#[derive(Default)]
pub(super) struct Counter {
    /// By vertex; all zero between splitters.
    counts: Vec<u32>,
    /// For each cell, how many of its vertices were reached; all zero between splitters.
    hits: Vec<u32>,
    reached: Vec<u32>,
    reached_count: usize,
    cells: Vec<u32>,
    pub keys: Vec<u32>,
    mask: Vec<u64>,
    /// The cells that the next sweep looks at; all open ones if this is empty.
    swept: Vec<u64>,
}

impl Counter {
    pub fn reset(&mut self, n: usize) {
        refill(&mut self.counts, n, 0);
        refill(&mut self.hits, n, 0);
        // One spare slot, since each vertex is written before it is known to be new.
        self.reached.resize(n + 1, 0);
        self.cells.resize(n + 1, 0);
        self.keys.resize(n, 0);

        self.reached_count = 0;
        self.swept.clear();
    }

    /// Counts a link from the splitter to `v`.
    #[inline(always)]
    pub fn reach(&mut self, v: u32) {
        let count = &mut self.counts[v as usize];
        self.reached[self.reached_count] = v;
        self.reached_count += usize::from(*count == 0);
        *count += 1;
    }

    /// Counts the links from `members` to the vertices that are not alone in their cells.
    #[inline(never)]
    pub fn reach_non_singletons(&mut self, lists: &Lists, members: &[u32], non_singletons: &[u64]) {
        let (counts, reached) = (&mut self.counts[..], &mut self.reached[..]);
        let mut reached_count = self.reached_count;
        for &member in members {
            for &v in lists.neighbors(member) {
                let is_non_singleton = bits::contains(non_singletons, v);
                let count = &mut counts[v as usize];
                reached[reached_count] = v;
                reached_count += usize::from(is_non_singleton & (*count == 0));
                *count += u32::from(is_non_singleton);
            }
        }
        self.reached_count = reached_count;
    }

    /// The same for bit rows.
    #[inline(never)]
    pub fn reach_rows(&mut self, layer: &BitMatrix, members: &[u32], non_singletons: &[u64]) {
        for &member in members {
            bits::for_each_in(
                layer.row(member as usize).iter().zip(non_singletons).map(|(a, b)| a & b),
                |v| self.reach(v),
            );
        }
    }

    /// Counts the links from `members`, for [`Self::sweep_by_counts`].
    #[inline(never)]
    pub fn count_all(&mut self, lists: &Lists, members: &[u32]) {
        let counts = &mut self.counts[..];
        for &member in members {
            lists.neighbors(member).iter().for_each(|&v| counts[v as usize] += 1);
        }
    }

    /// The same for the splitter that holds every vertex.
    pub fn count_degrees(&mut self, lists: &Lists) {
        (0..).zip(&mut self.counts).for_each(|(v, count)| *count = lists.range(v).len() as u32);
    }

    pub fn sweep_by_counts(&mut self, partition: &mut Partition, cutter: &mut Cutter) {
        cutter.split_open_cells(partition, &self.counts, &mut self.keys);
        self.counts.fill(0);
    }

    /// Splits every cell by membership in `neighbors`, those of a singleton.
    #[inline(never)]
    pub fn split_by_vertex(
        &mut self,
        partition: &mut Partition,
        cutter: &mut Cutter,
        neighbors: &[u32],
        traced: bool,
    ) {
        if traced {
            let around = neighbors.iter().map(|&v| hash::term(partition.cell_of(v), 0));
            cutter.hash = hash::chain(cutter.hash, around.fold(0, u64::wrapping_add));
        }
        let cell_count = gather::<true>(partition, neighbors, &mut self.hits, &mut self.cells);
        sort_few(&mut self.cells[..cell_count]);
        for &cell in &self.cells[..cell_count] {
            let missed =
                partition.size[cell as usize] - std::mem::take(&mut self.hits[cell as usize]);
            if missed > 0 {
                cutter.split_in_two(partition, cell, cell + missed, 1);
            }
        }
    }

    /// Splits the cells that were reached, at a cost linear in the vertices reached.
    #[inline(never)]
    pub fn split_reached(&mut self, partition: &mut Partition, cutter: &mut Cutter) {
        let reached = &self.reached[..std::mem::take(&mut self.reached_count)];
        // An earlier kind may have made some of them singletons, and their counts must be cleared too.
        let cell_count = gather::<false>(partition, reached, &mut self.hits, &mut self.cells);
        let cells = &mut self.cells[..cell_count];
        sort_few(cells);
        for &cell in &*cells {
            let hits = std::mem::take(&mut self.hits[cell as usize]) as usize;
            let from = cell as usize + partition.size(cell) - hits;
            let keys = &mut self.keys[..hits];
            let mut differences = 0;
            let first = self.counts[partition.order[from] as usize];
            for (key, &v) in keys.iter_mut().zip(&partition.order[from..]) {
                *key = std::mem::take(&mut self.counts[v as usize]);
                differences |= *key ^ first;
            }
            if differences != 0 {
                cutter.split(partition, cell, keys);
            } else if from as u32 > cell {
                cutter.split_in_two(partition, cell, from as u32, first);
            }
        }
    }

    /// Limits the next sweep to the cells in which one of `members` lacks a link.
    pub fn narrow_sweep(&mut self, layer: &BitMatrix, members: &[u32], partition: &Partition) {
        refill(&mut self.swept, partition.non_singletons().len(), 0);
        for &member in members {
            let unlinked = layer
                .row(member as usize)
                .iter()
                .zip(partition.non_singletons())
                .map(|(a, b)| !a & b);
            bits::for_each_in(unlinked, |v| bits::insert(&mut self.swept, partition.cell_of(v)));
        }
    }

    #[inline]
    fn next_swept(&self, partition: &Partition, from: u32) -> Option<u32> {
        if self.swept.is_empty() {
            partition.next_open(from)
        } else {
            bits::next(&self.swept, from)
        }
    }

    /// Splits every open cell by membership in `row`, the neighbours of a singleton.
    pub fn sweep_by_vertex(&mut self, partition: &mut Partition, cutter: &mut Cutter, row: &[u64]) {
        let mut from = 0;
        while let Some(cell) = self.next_swept(partition, from) {
            from = cell + partition.size(cell) as u32;
            let members = &mut partition.order[cell as usize..from as usize];
            let inside = members.iter().filter(|&&v| bits::contains(row, v)).count();
            if inside == 0 || inside == members.len() {
                continue;
            }
            let mut outside = 0;
            for index in 0..members.len() {
                let v = members[index];
                members.swap(index, outside);
                outside += usize::from(!bits::contains(row, v));
            }
            (cell..)
                .zip(&*members)
                .for_each(|(position, &v)| partition.position[v as usize] = position);
            cutter.split_in_two(partition, cell, cell + outside as u32, 1);
        }
        self.swept.clear();
    }

    /// Makes `members` the splitter of the sweeps that follow.
    pub fn set_mask(&mut self, members: &[u32], width: usize) {
        refill(&mut self.mask, width, 0);
        members.iter().for_each(|&v| bits::insert(&mut self.mask, v));
    }

    /// Splits every open cell by how many bits each vertex's row shares with the mask.
    pub fn sweep_by_mask(
        &mut self,
        partition: &mut Partition,
        cutter: &mut Cutter,
        rows: &BitMatrix,
        kernel: Kernel,
    ) {
        let mut from = 0;
        while let Some(first) = self.next_swept(partition, from) {
            // Neighbouring open cells share one call of the kernel.
            from = first;
            while self.next_swept(partition, from) == Some(from) {
                from += partition.size(from) as u32;
            }
            let run = first as usize..from as usize;
            kernel.count_common(
                rows.words(),
                &partition.order[run.clone()],
                &self.mask,
                &mut self.keys[run],
            );
            let mut cell = first;
            while cell < from {
                let size = partition.size(cell);
                cutter.split(partition, cell, &self.keys[cell as usize..][..size]);
                cell += size as u32;
            }
        }
        self.swept.clear();
    }
}

/// Moves `vertices` to the ends of their cells, and counts them by cell in `hits`. Lists those
/// cells in `touched`, and returns their number.
#[inline(always)]
fn gather<const SKIPS_SINGLETONS: bool>(
    partition: &mut Partition,
    vertices: &[u32],
    hits: &mut [u32],
    touched: &mut [u32],
) -> usize {
    // The arrays are cut to one length, so that one bounds check serves them all.
    let n = partition.order.len();
    let (order, position) = (&mut partition.order[..n], &mut partition.position[..n]);
    let (cells, sizes, hits) = (&partition.cell[..n], &partition.size[..n], &mut hits[..n]);
    let mut count = 0;
    for &v in vertices {
        let cell = cells[v as usize] as usize;
        if !SKIPS_SINGLETONS || sizes[cell] > 1 {
            touched[count] = cell as u32;
            count += usize::from(hits[cell] == 0);
            hits[cell] += 1;
            let to = cell as u32 + sizes[cell] - hits[cell];
            let (from, displaced) = (position[v as usize], order[to as usize]);
            (order[from as usize], position[displaced as usize]) = (displaced, from);
            (order[to as usize], position[v as usize]) = (v, to);
        }
    }
    count
}
