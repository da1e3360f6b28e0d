//! Chooses the first vertices of every connected set once, as Wernicke's ESU does.
//!
//! The *root* is a set's first vertex in the quotient's order. The chosen vertices are the *prefix*,
//! and their later neighbours are *candidates*. A candidate that has had its turn is excluded from
//! the turns of the others. The last few vertices, the *tail*, are counted and not chosen.

use conauto_core::{Error, UBig, ensure_memory};

use super::coding::Coding;
use super::count::Count;
use super::pattern::MAX_SIZE;
use super::quotient::{Quotient, Task};
use super::tables::Histogram;
use crate::binomial::binomial;
use crate::control::Meter;

/// An upper bound on what a walk and its tail keep for each vertex.
const BYTES_PER_VERTEX: usize = 128;

#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub cell: u32,
    /// How many twins the vertex stands for, or 0 while it is chosen or excluded.
    pub weight: u32,
}

pub(super) struct Prefix<K: Coding, C> {
    pub key: K::Key,
    pub len: usize,
    /// How many sets of the graph's vertices it stands for.
    pub ways: C,
    /// Where its candidates start in the walk's list.
    pub first_candidate: usize,
}

/// Counts the ways to complete a prefix.
pub(super) trait Tail<K: Coding, C> {
    const MAX_LEN: usize;

    fn count(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        meter: &Meter,
    ) -> Result<(), Error>;
}

pub(super) struct Walk<'a, K> {
    pub quotient: &'a Quotient,
    pub coding: K,
    pub marks: Vec<Mark>,
    /// The vertex at each position of the prefix. Twins repeat it.
    pub chosen: [u32; MAX_SIZE],
    pub candidates: Vec<u32>,
    /// Vertices with their former cells.
    trail: Vec<(u32, u32)>,
}

impl<'a, K: Coding> Walk<'a, K> {
    pub fn new(quotient: &'a Quotient, coding: K) -> Result<Self, Error> {
        ensure_memory(BYTES_PER_VERTEX * quotient.network.n())?;
        let marks = quotient.network.classes().iter().zip(&quotient.weights);
        let marks = marks.map(|(&cell, &weight)| Mark { cell, weight }).collect();
        let (chosen, candidates, trail) = Default::default();
        Ok(Self { quotient, coding, marks, chosen, candidates, trail })
    }

    pub fn run<C: Count>(
        &mut self,
        task: &Task,
        tail: &mut impl Tail<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let ways = C::from_big(UBig::ONE);
        let empty = Prefix { key: K::Key::default(), len: 0, ways, first_candidate: 0 };
        let share = (task.part, task.parts);
        task.roots.clone().try_for_each(|root| self.choose(root, &empty, 0, share, tail, meter))
    }

    /// Each cell of the prefix's candidates, with their number.
    #[inline(always)]
    pub fn candidate_cells<'h, C>(
        &self,
        prefix: &Prefix<K, C>,
        histogram: &'h mut Histogram,
    ) -> &'h [(u32, u64)] {
        let candidates = &self.candidates[prefix.first_candidate..];
        let marks = candidates.iter().map(|&v| self.marks[v as usize]);
        let sizes = marks.map(|mark| (mark.cell, mark.weight.into()));
        histogram.of(self.coding.cell_count(prefix.len), candidates.len(), sizes)
    }

    /// Adds one of the twins that `v` stands for to the prefix, then two, and so on.
    fn choose<C: Count>(
        &mut self,
        v: u32,
        prefix: &Prefix<K, C>,
        first_candidate: usize,
        share: (usize, usize),
        tail: &mut impl Tail<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (quotient, trail_len, end) = (self.quotient, self.trail.len(), self.candidates.len());
        let (cell, weight) = (self.marks[v as usize].cell, quotient.weights[v as usize]);
        let mut key = prefix.key;
        // The root's twins are not linked, so they need another vertex.
        let end_position = quotient.size - usize::from(prefix.len == 0);
        for (position, copies) in (prefix.len..end_position).zip(1..=weight) {
            key = self.coding.with(key, position, cell);
            self.chosen[position] = v;
            if position + 1 < quotient.size {
                meter.spend(quotient.network.degree(v) + 1)?;
                self.mark_neighbors(v, position);
            }
            let ways = match copies {
                1 => prefix.ways.times(weight.into()),
                _ => prefix.ways.times_count(&C::from_big(binomial(weight, copies))),
            };
            let longer = Prefix { key, len: position + 1, ways, first_candidate };
            self.extend(&longer, share, tail, meter)?;
        }
        for (u, cell) in self.trail.drain(trail_len..).rev() {
            self.marks[u as usize].cell = cell;
        }
        self.candidates.truncate(end);
        Ok(())
    }

    #[inline]
    fn mark_neighbors(&mut self, v: u32, position: usize) {
        let (first_linked, end) = (self.coding.first_linked(), self.candidates.len());
        for (u, link) in self.quotient.links_after(v, self.chosen[0]) {
            let mark = &mut self.marks[u as usize];
            if mark.weight > 0 {
                if mark.cell < first_linked {
                    self.candidates.push(u);
                }
                self.trail.push((u, mark.cell));
                mark.cell = self.coding.linked(mark.cell, position, link);
            }
        }
        // High degrees take their turns first, and so are excluded from most.
        self.candidates[end..].reverse();
    }

    fn extend<C: Count, T: Tail<K, C>>(
        &mut self,
        prefix: &Prefix<K, C>,
        (part, parts): (usize, usize),
        tail: &mut T,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (left, turns) =
            (self.quotient.size - prefix.len, prefix.first_candidate..self.candidates.len());
        if left > 0 && turns.is_empty() {
            return Ok(());
        } else if left <= T::MAX_LEN {
            return if part == 0 { tail.count(self, prefix, meter) } else { Ok(()) };
        }
        let mut next = turns.start + part;
        for turn in turns.clone() {
            let v = self.candidates[turn];
            self.marks[v as usize].weight = 0;
            if turn == next {
                self.choose(v, prefix, turn + 1, (0, 1), tail, meter)?;
                next += parts;
            }
        }
        for &v in &self.candidates[turns] {
            self.marks[v as usize].weight = self.quotient.weights[v as usize];
        }
        Ok(())
    }
}
