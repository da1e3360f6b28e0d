//! Numbers for cells and for labelled patterns.
//!
//! A vertex's *cell* is its class with its links from the chosen vertices, by their positions. A
//! labelled pattern's *key* is the cell that each of its vertices had when it was chosen.

use std::hash::Hash;

use foldhash::HashMap;

use super::pattern::{MAX_SIZE, NO_LINK, Pattern};
use crate::legend::Legend;

/// Cells index arrays, whose pages take memory only once they are touched.
const MAX_CELL_BITS: u32 = 22;

pub(super) trait Coding: Clone + Send + Sync {
    type Key: Copy + Default + Eq + Hash + Send;

    /// Cells below this are bare classes: their vertices are linked to no chosen one.
    fn first_linked(&self) -> u32;
    /// A bound on the cells with links from the first `len` positions.
    fn cell_count(&self, len: usize) -> usize;
    /// Adds a link from `position`, which is past those of the cell's other links.
    fn linked(&mut self, cell: u32, position: usize, link: u32) -> u32;
    /// Takes away the link from `position`, if there is one.
    fn unlinked(&mut self, cell: u32, position: usize) -> u32;
    /// Fills an empty position.
    fn with(&self, key: Self::Key, position: usize, cell: u32) -> Self::Key;
    /// Empties a position, and gives the cell that was there.
    fn without(&self, key: Self::Key, position: usize) -> (Self::Key, u32);
    fn pattern(&self, key: Self::Key, size: usize, legend: &Legend) -> Pattern;

    /// How many keys there are, if [`index`](Self::index) numbers them.
    fn key_count(&self) -> Option<usize>;
    fn index(key: Self::Key) -> usize;
    fn key_at(index: usize) -> Self::Key;

    /// The key without the link between two positions, the lower one first.
    fn without_link(&mut self, key: Self::Key, from: usize, to: usize) -> Self::Key {
        let (rest, cell) = self.without(key, to);
        let cell = self.unlinked(cell, from);
        self.with(rest, to, cell)
    }
}

/// Fields of bits: a key is one word.
#[derive(Clone)]
pub(super) struct Packed {
    /// Where the link from each position starts in a cell. The class is below the first.
    link_shifts: [u32; MAX_SIZE],
    /// Where each position's cell starts in a key. The last is lowest, so that the tails of one
    /// prefix are counted close together.
    cell_shifts: [u32; MAX_SIZE],
    link_mask: u32,
    key_bits: u32,
}

impl Packed {
    /// `None` if there are too many classes or kinds.
    pub fn new(size: usize, legend: &Legend) -> Option<Self> {
        let bits = |values: usize| values.next_power_of_two().ilog2();
        let (class_bits, link_bits) = (bits(legend.class_count()), bits(legend.kind_count() + 1));
        let link_shifts = std::array::from_fn(|position| class_bits + position as u32 * link_bits);
        let bits_from = |position| link_shifts[..size].iter().skip(position).sum::<u32>();
        // A cell of no bits may start at the end of the word.
        let cell_shifts = std::array::from_fn(|position| bits_from(position + 1) % u64::BITS);
        let key_bits = bits_from(0);
        let link_mask = ((1u64 << link_bits) - 1) as u32;
        (key_bits <= u64::BITS && link_shifts[size - 1] <= MAX_CELL_BITS).then_some(Self {
            link_shifts,
            cell_shifts,
            link_mask,
            key_bits,
        })
    }
}

impl Coding for Packed {
    type Key = u64;

    #[inline(always)]
    fn first_linked(&self) -> u32 {
        1 << self.link_shifts[0]
    }

    #[inline(always)]
    fn cell_count(&self, len: usize) -> usize {
        1 << self.link_shifts[len % MAX_SIZE]
    }

    #[inline(always)]
    fn linked(&mut self, cell: u32, position: usize, link: u32) -> u32 {
        cell | link << self.link_shifts[position % MAX_SIZE]
    }

    #[inline(always)]
    fn unlinked(&mut self, cell: u32, position: usize) -> u32 {
        cell & !(self.link_mask << self.link_shifts[position % MAX_SIZE])
    }

    #[inline(always)]
    fn with(&self, key: u64, position: usize, cell: u32) -> u64 {
        key | u64::from(cell) << self.cell_shifts[position % MAX_SIZE]
    }

    #[inline]
    fn without(&self, key: u64, position: usize) -> (u64, u32) {
        let shift = self.cell_shifts[position];
        let cell = key >> shift & ((1 << self.link_shifts[position]) - 1);
        (key ^ cell << shift, cell as u32)
    }

    fn pattern(&self, key: u64, size: usize, legend: &Legend) -> Pattern {
        let mut pattern = Pattern::new(size);
        for to in 0..size {
            let cell = self.without(key, to).1;
            pattern.classes[to] = cell & (self.first_linked() - 1);
            for from in 0..to {
                pattern.link(from, to, cell >> self.link_shifts[from] & self.link_mask, legend);
            }
        }
        pattern
    }

    fn key_count(&self) -> Option<usize> {
        1usize.checked_shl(self.key_bits)
    }

    #[inline(always)]
    fn index(key: u64) -> usize {
        key as usize
    }

    fn key_at(index: usize) -> u64 {
        index as u64
    }
}

/// Cells numbered as they turn up, for any number of colours.
#[derive(Clone)]
pub(super) struct Numbered {
    class_count: u32,
    /// For each linked cell: the cell without its last link, that link's position, and the link.
    steps: Vec<[u32; 3]>,
    cells: HashMap<[u32; 3], u32>,
}

impl Numbered {
    pub fn new(legend: &Legend) -> Self {
        Self { class_count: legend.class_count() as u32, steps: vec![], cells: HashMap::default() }
    }

    fn last_step(&self, cell: u32) -> Option<[u32; 3]> {
        cell.checked_sub(self.class_count).map(|index| self.steps[index as usize])
    }
}

impl Coding for Numbered {
    type Key = [u32; MAX_SIZE];

    fn first_linked(&self) -> u32 {
        self.class_count
    }

    fn cell_count(&self, _: usize) -> usize {
        usize::MAX
    }

    fn linked(&mut self, cell: u32, position: usize, link: u32) -> u32 {
        debug_assert_ne!(link, NO_LINK);
        *self.cells.entry([cell, position as u32, link]).or_insert_with_key(|&step| {
            self.steps.push(step);
            self.class_count + self.steps.len() as u32 - 1
        })
    }

    fn unlinked(&mut self, cell: u32, position: usize) -> u32 {
        match self.last_step(cell) {
            Some([rest, last, _]) if last as usize == position => rest,
            Some([rest, last, link]) if last as usize > position => {
                let rest = self.unlinked(rest, position);
                self.linked(rest, last as usize, link)
            }
            _ => cell,
        }
    }

    fn with(&self, mut key: Self::Key, position: usize, cell: u32) -> Self::Key {
        key[position] = cell;
        key
    }

    fn without(&self, key: Self::Key, position: usize) -> (Self::Key, u32) {
        (self.with(key, position, 0), key[position])
    }

    fn pattern(&self, key: Self::Key, size: usize, legend: &Legend) -> Pattern {
        let mut pattern = Pattern::new(size);
        for (to, mut cell) in key.into_iter().enumerate().take(size) {
            while let Some([rest, from, link]) = self.last_step(cell) {
                pattern.link(from as usize, to, link, legend);
                cell = rest;
            }
            pattern.classes[to] = cell;
        }
        pattern
    }

    fn key_count(&self) -> Option<usize> {
        None
    }

    fn index(_: Self::Key) -> usize {
        usize::MAX
    }

    fn key_at(_: usize) -> Self::Key {
        unreachable!("these keys have no indices")
    }
}
