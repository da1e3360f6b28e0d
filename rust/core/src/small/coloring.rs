//! Ordered colourings of at most 64 vertices, refined in rounds of plain vector arithmetic.
//!
//! A round splits cells by a short hash of each vertex's surroundings. A collision leaves a cell
//! unsplit, which costs time at worst: nothing here takes a colouring to be equitable.

use super::table::{GROUP, Lanes, MAX_VERTICES, Table, at, first_vertices, members};
use crate::scheme::hash::rank_term;
use crate::scheme::short_cut::HASH_BITS;

/// The vertices that can still split a cell or be split. Rounds skip the others.
pub(super) struct Active {
    /// This is a bit set, since the compiler would vectorise a loop over a list along the wrong
    /// axis.
    pub vertices: u64,
    /// For each vertex, how many of the others come before it.
    pub others_before: Lanes,
}

impl Active {
    #[inline(always)]
    pub fn all(n: usize) -> Self {
        Self { vertices: first_vertices(n), others_before: [0; MAX_VERTICES] }
    }

    /// The non-singletons of a colouring that rounds no longer change.
    #[inline(always)]
    pub fn non_singletons_in(coloring: &Coloring) -> Self {
        let mut others_before = coloring.rank;
        for v in members(coloring.non_singletons) {
            for (before, &rank) in others_before.iter_mut().zip(&coloring.rank) {
                *before = before.wrapping_sub(u16::from(rank > coloring.rank[at(v)]));
            }
        }
        Self { vertices: coloring.non_singletons, others_before }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Coloring {
    /// The first position of each vertex's cell.
    pub rank: Lanes,
    /// The vertices that are not alone in their cells.
    pub non_singletons: u64,
    /// The first positions of those cells.
    pub cells: u64,
}

impl Coloring {
    /// `classes` need not be positions: the first round of [`Self::refine`] turns them into ranks.
    #[inline(always)]
    pub fn new(classes: &[u32]) -> Self {
        let mut rank = [0; MAX_VERTICES];
        rank.iter_mut().zip(classes).for_each(|(rank, &class)| *rank = class as u16);
        Self { rank, non_singletons: 0, cells: 0 }
    }

    /// The vertices of the first cell that has several.
    #[inline(always)]
    pub fn first_cell(&self) -> u64 {
        let first = self.cells.trailing_zeros() as u16;
        members(self.non_singletons)
            .fold(0, |cell, v| cell | u64::from(self.rank[at(v)] == first) << v)
    }

    /// Gives `v` the last position of its cell. The colouring must be refined next.
    #[inline(always)]
    pub fn make_singleton(&mut self, cell: u64, v: u8) {
        self.rank[at(v)] += cell.count_ones() as u16 - 1;
    }

    /// Orders the vertices of `cell`, the first cell, by their numbers.
    #[inline(always)]
    pub fn spread(&mut self, cell: u64) {
        members(cell).zip(0..).for_each(|(v, offset)| self.rank[at(v)] += offset);
        self.non_singletons &= !cell;
        self.cells &= self.cells.wrapping_sub(1);
    }

    /// Refines until a round splits nothing, and returns the number of rounds.
    pub fn refine(&mut self, table: &Table, active: &Active) -> u64 {
        let rounds = if table.n <= GROUP {
            self.rounds::<GROUP>(table, active)
        } else {
            self.rounds::<{ 2 * GROUP }>(table, active)
        };
        let mut taken = 0;
        self.cells = 0;
        for v in members(active.vertices) {
            let position = 1 << at(self.rank[at(v)]);
            self.cells |= taken & position;
            taken |= position;
        }
        self.non_singletons = 0;
        if self.cells != 0 {
            for v in members(active.vertices) {
                self.non_singletons |= (self.cells >> at(self.rank[at(v)]) & 1) << v;
            }
        }
        rounds
    }

    /// Works on `WIDTH` lanes at a time, which then stay in vector registers.
    #[inline(always)]
    fn rounds<const WIDTH: usize>(&mut self, table: &Table, active: &Active) -> u64 {
        let blocks = 0..table.n.div_ceil(WIDTH).min(MAX_VERTICES / WIDTH);
        // Each split raises the sum of the ranks, until it is that of a discrete colouring.
        let discrete = (table.n * table.n.saturating_sub(1) / 2) as u16;
        let mut before = self.rank_sum::<WIDTH>(table.n);
        let mut rounds = 0;
        let (mut terms, mut keys) = ([0; MAX_VERTICES], [0; MAX_VERTICES]);
        loop {
            rounds += 1;
            for index in blocks.clone() {
                let (terms, rank) =
                    (block_mut::<WIDTH>(&mut terms, index), block::<WIDTH>(&self.rank, index));
                for v in 0..WIDTH {
                    terms[v] = rank_term(rank[v]);
                }
            }
            for index in blocks.clone() {
                let mut sums = [0u16; WIDTH];
                for u in members(active.vertices) {
                    let (weights, term) =
                        (block::<WIDTH>(&table.weights[at(u)], index), terms[at(u)]);
                    for v in 0..WIDTH {
                        sums[v] = sums[v].wrapping_add(weights[v].wrapping_mul(term));
                    }
                }
                let (keys, rank) =
                    (block_mut::<WIDTH>(&mut keys, index), block::<WIDTH>(&self.rank, index));
                for v in 0..WIDTH {
                    keys[v] = rank[v] << HASH_BITS | sums[v] >> (u16::BITS - HASH_BITS);
                }
            }
            for index in blocks.clone() {
                let (mut rank, own) =
                    (*block::<WIDTH>(&active.others_before, index), *block::<WIDTH>(&keys, index));
                for u in members(active.vertices) {
                    let key = keys[at(u)] as i16;
                    for v in 0..WIDTH {
                        rank[v] = rank[v].wrapping_add(u16::from(own[v] as i16 > key));
                    }
                }
                *block_mut(&mut self.rank, index) = rank;
            }
            let after = self.rank_sum::<WIDTH>(table.n);
            if after == std::mem::replace(&mut before, after) || after == discrete {
                return rounds;
            }
        }
    }

    #[inline(always)]
    fn rank_sum<const WIDTH: usize>(&self, n: usize) -> u16 {
        let mut sum = 0u16;
        for v in 0..if WIDTH == GROUP { GROUP } else { MAX_VERTICES } {
            sum = sum.wrapping_add(if (v as u16) < n as u16 { self.rank[v] } else { 0 });
        }
        sum
    }
}

#[inline(always)]
fn block<const WIDTH: usize>(lanes: &Lanes, index: usize) -> &[u16; WIDTH] {
    &lanes.as_chunks().0[index]
}

#[inline(always)]
fn block_mut<const WIDTH: usize>(lanes: &mut Lanes, index: usize) -> &mut [u16; WIDTH] {
    &mut lanes.as_chunks_mut().0[index]
}
