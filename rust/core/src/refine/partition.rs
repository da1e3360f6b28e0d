//! An ordered partition of the vertices that can be cut, and put back together in reverse order.

use super::sorter::{Sorter, key_of};
use crate::bits::{self, words_for};
use crate::context::refill;

/// Marks a trail entry that records a retired cell, not a cut.
const RETIRED: u32 = 1 << 31;

/// With more than one cut per this many vertices, undoing them in one sweep is faster.
const VERTICES_PER_CUT: usize = 4;

/// A cell is a range of positions and is named by its first. The order within a cell means nothing.
#[derive(Clone, Default)]
pub(crate) struct Partition {
    pub(super) order: Vec<u32>,
    pub(super) position: Vec<u32>,
    pub(super) cell: Vec<u32>,
    pub(super) size: Vec<u32>,
    /// The *open* cells: those of two or more vertices that are not known to be dead.
    open: Vec<u64>,
    /// The vertices that are not alone in their cells.
    non_singletons: Vec<u64>,
    non_singleton_count: usize,
    cell_count: usize,
    trail: Vec<u32>,
}

impl Partition {
    /// One cell of `n` vertices.
    pub fn reset(&mut self, n: usize) {
        for list in [&mut self.order, &mut self.position] {
            list.clear();
            list.extend(0..n as u32);
        }
        refill(&mut self.cell, n, 0);
        refill(&mut self.size, n, n as u32);
        refill(&mut self.open, words_for(n), 0);
        refill(&mut self.non_singletons, words_for(n), if n > 1 { u64::MAX } else { 0 });
        self.non_singleton_count = if n > 1 { n } else { 0 };
        self.cell_count = n.min(1);
        self.trail.clear();
        if n > 1 {
            self.open[0] = 1;
            self.non_singletons[words_for(n) - 1] >>= n.wrapping_neg() % bits::WORD;
        }
    }

    /// The vertices, cell after cell.
    #[inline]
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    #[inline]
    pub fn position(&self, v: u32) -> u32 {
        self.position[v as usize]
    }

    #[inline]
    pub fn cell_of(&self, v: u32) -> u32 {
        self.cell[v as usize]
    }

    #[inline]
    pub fn cell_at(&self, position: u32) -> u32 {
        self.cell_of(self.order[position as usize])
    }

    #[inline]
    pub fn size(&self, cell: u32) -> usize {
        self.size[cell as usize] as usize
    }

    #[inline]
    pub fn members(&self, cell: u32) -> &[u32] {
        &self.order[cell as usize..][..self.size(cell)]
    }

    pub fn cell_of_each(&self) -> &[u32] {
        &self.cell
    }

    #[inline]
    pub fn cell_count(&self) -> usize {
        self.cell_count
    }

    #[inline]
    pub fn is_discrete(&self) -> bool {
        self.non_singleton_count == 0
    }

    #[inline]
    pub fn non_singletons(&self) -> &[u64] {
        &self.non_singletons
    }

    pub fn non_singleton_count(&self) -> usize {
        self.non_singleton_count
    }

    pub fn cells(&self) -> impl Iterator<Item = u32> {
        let after = |&cell: &u32| {
            Some(cell + self.size[cell as usize]).filter(|&next| (next as usize) < self.order.len())
        };
        std::iter::successors((!self.order.is_empty()).then_some(0), after)
    }

    /// The first open cell at or after a position. Every live cell is open.
    #[inline]
    pub fn next_open(&self, from: u32) -> Option<u32> {
        bits::next(&self.open, from)
    }

    pub fn open_cells(&self) -> impl Iterator<Item = u32> {
        std::iter::successors(self.next_open(0), |&cell| self.next_open(cell + 1))
    }

    #[inline]
    pub fn is_open(&self, cell: u32) -> bool {
        bits::contains(&self.open, cell)
    }

    /// Notes that an open cell is dead, so that it is not looked at again below this point.
    pub fn retire(&mut self, cell: u32) {
        bits::remove(&mut self.open, cell);
        self.trail.push(cell | RETIRED);
    }

    #[inline]
    pub(super) fn move_to(&mut self, v: u32, position: u32) {
        let (from, displaced) = (self.position[v as usize], self.order[position as usize]);
        self.order[from as usize] = displaced;
        self.position[displaced as usize] = from;
        self.order[position as usize] = v;
        self.position[v as usize] = position;
    }

    /// Makes the vertices of `cell` from position `at` on a cell of their own.
    #[inline(always)]
    pub(super) fn cut(&mut self, cell: u32, at: u32) {
        let n = self.order.len();
        let (order, cells, sizes) = (&self.order[..n], &mut self.cell[..n], &mut self.size[..n]);
        let (kept, cut_off) = (at - cell, cell + sizes[cell as usize] - at);
        (sizes[cell as usize], sizes[at as usize]) = (kept, cut_off);
        if cut_off == 1 {
            cells[order[at as usize] as usize] = at;
            bits::remove(&mut self.non_singletons, order[at as usize]);
        } else {
            order[at as usize..][..cut_off as usize].iter().for_each(|&v| cells[v as usize] = at);
            bits::insert(&mut self.open, at);
        }
        if kept == 1 {
            bits::remove(&mut self.open, cell);
            bits::remove(&mut self.non_singletons, order[cell as usize]);
        }
        self.non_singleton_count -= usize::from(kept == 1) + usize::from(cut_off == 1);
        self.cell_count += 1;
        self.trail.push(at);
    }

    /// Splits every open cell by a colour for each vertex.
    #[inline(never)]
    pub(super) fn split_all(&mut self, colors: &[u32], sorter: &mut Sorter) {
        let mut from = 0;
        while let Some(cell) = self.next_open(from) {
            from = cell + self.size[cell as usize];
            let color = |&v: &u32| colors[v as usize];
            let members = self.members(cell);
            if members.iter().all(|v| color(v) == color(&members[0])) {
                continue;
            }
            let sorted = sorter.sort(members.iter().map(|v| (color(v), *v)));
            let (position, cells) = (&mut self.position[..], &mut self.cell[..]);
            let range = cell as usize..from as usize;
            let (order, sizes) = (&mut self.order[range.clone()], &mut self.size[range]);
            bits::remove(&mut self.open, cell);
            let (cuts, mut start) = (self.trail.len(), 0);
            for (index, (&pair, slot)) in sorted.iter().zip(order).enumerate() {
                let v = pair as u32;
                (*slot, position[v as usize], cells[v as usize]) =
                    (v, cell + index as u32, cell + start as u32);
                if sorted.get(index + 1).is_some_and(|&next| key_of(next) == key_of(pair)) {
                    continue;
                }
                sizes[start] = (index + 1 - start) as u32;
                if index == start {
                    bits::remove(&mut self.non_singletons, v);
                    self.non_singleton_count -= 1;
                } else {
                    bits::insert(&mut self.open, cell + start as u32);
                }
                start = index + 1;
                self.trail.push(cell + start as u32);
            }
            // The trail records the cuts as if they were made from the right, so that undoing them
            // changes each vertex's cell once.
            self.trail.pop();
            self.trail[cuts..].reverse();
            self.cell_count += self.trail.len() - cuts;
        }
    }

    /// The present state, for [`Self::undo`].
    #[inline]
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// The cells cut off since `mark`, oldest first.
    #[inline]
    pub fn cuts_since(&self, mark: usize) -> impl DoubleEndedIterator<Item = u32> {
        self.cuts_between(mark, self.mark())
    }

    /// The cuts between two marks, oldest first.
    pub fn cuts_between(&self, from: usize, to: usize) -> impl DoubleEndedIterator<Item = u32> {
        self.trail[from..to].iter().copied().filter(|entry| entry & RETIRED == 0)
    }

    /// Takes the cuts back in one sweep over the positions.
    fn undo_many(&mut self, mark: usize) {
        const MERGED: u32 = 1 << 31;
        let (sizes, cells, order) = (&mut self.size[..], &mut self.cell[..], &self.order[..]);
        for &at in self.trail[mark..].iter().rev() {
            if at & RETIRED != 0 {
                bits::insert(&mut self.open, at & !RETIRED);
            } else {
                sizes[at as usize] |= MERGED;
                bits::remove(&mut self.open, at);
                self.cell_count -= 1;
            }
        }
        self.trail.truncate(mark);
        let mut start = 0;
        while let Some(&first) = sizes.get(start) {
            let mut end = start + first as usize;
            while let Some(&size) = sizes.get(end).filter(|&size| size & MERGED != 0) {
                end += (size & !MERGED) as usize;
            }
            if end > start + first as usize {
                sizes[start] = (end - start) as u32;
                bits::insert(&mut self.open, start as u32);
                for &v in &order[start..end] {
                    cells[v as usize] = start as u32;
                    bits::insert(&mut self.non_singletons, v);
                }
            }
            start = end;
        }
        self.non_singleton_count = bits::count(&self.non_singletons);
    }

    pub fn undo(&mut self, mark: usize) {
        if (self.trail.len() - mark) * VERTICES_PER_CUT > self.order.len() {
            return self.undo_many(mark);
        }
        for &at in self.trail[mark..].iter().rev() {
            if at & RETIRED != 0 {
                bits::insert(&mut self.open, at & !RETIRED);
                continue;
            }
            let before = self.order[at as usize - 1];
            let cell = self.cell[before as usize];
            let members = &self.order[at as usize..][..self.size[at as usize] as usize];
            members.iter().for_each(|&v| self.cell[v as usize] = cell);
            self.non_singleton_count +=
                usize::from(members.len() == 1) + usize::from(at - cell == 1);
            bits::insert(&mut self.non_singletons, before);
            bits::insert(&mut self.non_singletons, members[0]);
            bits::remove(&mut self.open, at);
            bits::insert(&mut self.open, cell);
            self.size[cell as usize] += members.len() as u32;
            self.cell_count -= 1;
        }
        self.trail.truncate(mark);
    }
}
