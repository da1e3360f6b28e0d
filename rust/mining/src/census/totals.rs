//! Counts tails of up to three vertices by the links that they have at least.
//!
//! Tails with no link are products of the cells' sizes. Those with one come from the candidates'
//! links, those with two from pairs of links at their centre, and those with three from triangles.

use std::sync::Mutex;

use conauto_core::{Error, UBig};

use super::coding::Coding;
use super::count::Count;
use super::quotient::Quotient;
use super::tables::{Histogram, KeyTable};
use super::tally::{Forms, SCALE, Tally};
use super::triangles::{Block, Triangles};
use super::walk::{Mark, Prefix, Tail, Walk};
use crate::control::{Control, Meter};
use crate::kernel::Instructions;

/// Each class's certificate and count, the most frequent first.
pub(super) type Classes = Vec<(Vec<u8>, UBig)>;

const TAIL_LEN: usize = 3;
/// The pairs of so few cells cost about as much as finding the cells did.
const UNMETERED_CELLS: usize = 8;
/// With fewer triangles than this for each neighbour, sorting the neighbours by cell does not pay.
const MIN_TRIANGLES_PER_NEIGHBOR: usize = 2;

/// Each class's certificate and count, the most frequent first.
pub(super) fn count<K: Coding, C: Count>(
    quotient: &Quotient,
    coding: &K,
    control: &Control,
) -> Result<Classes, Error> {
    let usual_len = TAIL_LEN.min(quotient.size - 1);
    let triangles = match usual_len {
        TAIL_LEN => Triangles::new(&quotient.network, &control.meter())?,
        _ => Triangles::default(),
    };
    let (forms, tasks) = (Forms::<C>::new(quotient), quotient.tasks(TAIL_LEN));
    let instructions = Instructions::of(control.kernel()?);
    // Only twins make a tail shorter than usual.
    let tally = |len| {
        let uses = if len == usual_len { quotient.most_subgraphs } else { 0.0 };
        Tally::new(KeyTable::new(coding, uses), len, &forms)
    };
    let start = || {
        let walk = Walk::new(quotient, coding.clone())?;
        let scratch = Scratch::new(quotient.network.n());
        let tallies = std::array::from_fn(tally);
        Ok((walk, Totals { tallies, triangles: &triangles, instructions, scratch }))
    };
    let workers = control.run(tasks.len(), start, |(walk, totals), task, meter| {
        walk.run(&tasks[task], totals, meter)
    })?;

    let workers: Vec<_> = workers.into_iter().map(Mutex::new).collect();
    let hand_over = |_: &mut (), worker: usize, meter: &Meter| {
        let (walk, totals) = &mut *workers[worker].lock().expect("each is locked once");
        totals.tallies.iter_mut().try_for_each(|tally| tally.hand_over(&mut walk.coding, meter))
    };
    control.run(workers.len(), || Ok(()), hand_over)?;
    drop(workers);
    forms.into_classes(control)
}

struct Totals<'a, K: Coding, C> {
    /// By the length of the tail.
    tallies: [Tally<'a, K, C>; TAIL_LEN + 1],
    triangles: &'a Triangles,
    instructions: Instructions,
    scratch: Scratch,
}

struct Scratch {
    cells: Histogram,
    links: Histogram,
    /// The neighbours of candidates that are not candidates, and a flag for each vertex among them.
    fringe: Vec<u32>,
    in_fringe: Vec<bool>,
}

impl Scratch {
    fn new(n: usize) -> Self {
        let (cells, links) = Default::default();
        Self { cells, links, fringe: vec![0; n + 1], in_fringe: vec![false; n] }
    }
}

impl<K: Coding, C: Count> Tail<K, C> for Totals<'_, K, C> {
    const MAX_LEN: usize = TAIL_LEN;

    fn count(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let len = walk.quotient.size - prefix.len;
        let (tally, Scratch { cells, links, fringe, in_fringe }) =
            (&mut self.tallies[len], &mut self.scratch);
        let cells = walk.candidate_cells(prefix, cells);
        let Walk { quotient, coding, marks, chosen, candidates, .. } = walk;
        let (root, candidates) = (chosen[0], &candidates[prefix.first_candidate..]);
        let triangles = self.triangles;
        let mut step = Step { quotient, triangles, coding, marks, root, prefix, tally, meter };
        step.spend(candidates.len())?;
        step.add_unlinked(len, cells, prefix.key, prefix.ways.clone())?;
        match len {
            2 => candidates.iter().try_for_each(|&v| step.add_pairs_at(v, links)),
            3 => self.instructions.run(
                #[inline(always)]
                || step.add_triples(candidates, cells, links, fringe, in_fringe),
            ),
            _ => Ok(()),
        }
    }
}

/// The counting of one prefix's tails.
struct Step<'s, 'a, K: Coding, C> {
    quotient: &'s Quotient,
    triangles: &'s Triangles,
    coding: &'s mut K,
    marks: &'s [Mark],
    root: u32,
    prefix: &'s Prefix<K, C>,
    tally: &'s mut Tally<'a, K, C>,
    meter: &'s Meter<'s>,
}

impl<K: Coding, C: Count> Step<'_, '_, K, C> {
    #[inline(always)]
    fn spend(&mut self, work: usize) -> Result<(), Error> {
        self.tally.spend(work, self.coding, self.meter)
    }

    /// Adds all tails of `len` candidates, whatever their links.
    fn add_unlinked(
        &mut self,
        len: usize,
        cells: &[(u32, u64)],
        key: K::Key,
        ways: C,
    ) -> Result<(), Error> {
        let position = self.quotient.size - len;
        match len {
            0 => self.tally.add(key, ways.times(SCALE)),
            1 => cells.iter().for_each(|&(cell, size)| {
                self.tally.add(self.coding.with(key, position, cell), ways.times(SCALE * size));
            }),
            2 => self.add_pairs(cells, key, &ways)?,
            _ => {
                for (index, &(cell, size)) in cells.iter().enumerate() {
                    // One, two or three of the tail are from this cell, and the rest from later ones.
                    let (one, later) = (self.coding.with(key, position, cell), &cells[index + 1..]);
                    self.spend(later.len())?;
                    self.add_pairs(later, one, &ways.times(size))?;
                    if size > 1 {
                        let two = self.coding.with(one, position + 1, cell);
                        let ways = ways.times(size * (size - 1) / 2);
                        self.add_unlinked(1, later, two, ways.clone())?;
                        let three = self.coding.with(two, position + 2, cell);
                        self.tally.add(three, ways.times(SCALE / 3 * (size - 2)));
                    }
                }
            }
        }
        Ok(())
    }

    /// Fills the last two positions with each pair from `cells`.
    #[inline(always)]
    fn add_pairs(&mut self, cells: &[(u32, u64)], key: K::Key, ways: &C) -> Result<(), Error> {
        let last = self.quotient.size - 1;
        for (index, &(cell, size)) in cells.iter().enumerate() {
            if index >= UNMETERED_CELLS {
                self.spend(cells.len())?;
            }
            let (key, ways) = (self.coding.with(key, last - 1, cell), ways.times(SCALE / 2 * size));
            self.tally.add(self.coding.with(key, last, cell), ways.times(size - 1));
            for &(other, size) in &cells[..index] {
                self.tally.add(self.coding.with(key, last, other), ways.times(2 * size));
            }
        }
        Ok(())
    }

    /// The key and the ways of the prefix with `v` as the tail's first vertex.
    #[inline(always)]
    fn with_first(&self, v: u32) -> (K::Key, C) {
        let (Mark { cell, weight }, prefix) = (self.marks[v as usize], self.prefix);
        (self.coding.with(prefix.key, prefix.len, cell), prefix.ways.times(weight.into()))
    }

    /// The cells that the neighbours of `v` would have if it were chosen next, with their sizes.
    #[inline(always)]
    fn neighbor_cells<'h>(
        &mut self,
        v: u32,
        histogram: &'h mut Histogram,
        mut visit: impl FnMut(u32, Mark),
    ) -> Result<&'h [(u32, u64)], Error> {
        let (degree, position, marks) =
            (self.quotient.network.degree(v), self.prefix.len, self.marks);
        self.spend(degree)?;
        let (cell_count, coding) = (self.coding.cell_count(position + 1), &mut *self.coding);
        let links = self.quotient.links_after(v, self.root).map(
            #[inline(always)]
            |(u, link)| {
                let mark = marks[u as usize];
                visit(u, mark);
                (coding.linked(mark.cell, position, link), mark.weight.into())
            },
        );
        Ok(histogram.of(cell_count, degree, links))
    }

    /// What a link from a candidate into `cell` counts for, and the other end's own cell. A link
    /// between two candidates is met from both.
    #[inline(always)]
    fn share_of_link(&mut self, cell: u32) -> (u64, u32) {
        let own = self.coding.unlinked(cell, self.prefix.len);
        (if own < self.coding.first_linked() { SCALE } else { SCALE / 2 }, own)
    }

    fn add_pairs_at(&mut self, v: u32, links: &mut Histogram) -> Result<(), Error> {
        let (key, ways) = self.with_first(v);
        for &(cell, size) in self.neighbor_cells(v, links, |_, _| ())? {
            let count = ways.times(self.share_of_link(cell).0 * size);
            self.tally.add(self.coding.with(key, self.prefix.len + 1, cell), count);
        }
        Ok(())
    }

    #[inline(always)]
    fn add_triples(
        &mut self,
        candidates: &[u32],
        cells: &[(u32, u64)],
        links: &mut Histogram,
        fringe: &mut [u32],
        in_fringe: &mut [bool],
    ) -> Result<(), Error> {
        let (first_linked, position) = (self.coding.first_linked(), self.prefix.len);
        let mut fringe_len = 0;
        for &v in candidates {
            let (key, ways) = self.with_first(v);
            let neighbors = self.neighbor_cells(v, links, |u, mark| {
                let is_new = (mark.cell < first_linked) & !in_fringe[u as usize];
                in_fringe[u as usize] |= is_new;
                fringe[fringe_len] = u;
                fringe_len += usize::from(is_new);
            })?;
            for &(second, size) in neighbors {
                self.spend(cells.len())?;
                let (share, own) = self.share_of_link(second);
                let key = self.coding.with(key, position + 1, second);
                let ways = ways.times(share * size);
                for &(third, size) in cells {
                    let taken =
                        [self.marks[v as usize].cell, own].map(|cell| u64::from(cell == third));
                    let count = ways.times(size - taken[0] - taken[1]);
                    self.tally.add(self.coding.with(key, position + 2, third), count);
                }
            }
            self.add_pairs(neighbors, key, &ways)?;
            self.add_triangles(v, key, &ways, links)?;
        }
        for &v in &fringe[..fringe_len] {
            in_fringe[v as usize] = false;
            let (key, ways) = self.with_first(v);
            let neighbors = self.neighbor_cells(v, links, |_, _| ())?;
            self.add_pairs(neighbors, key, &ways)?;
            self.add_triangles(v, key, &ways, links)?;
        }
        Ok(())
    }

    /// Adds the triangles whose last vertex is `v`.
    #[inline(always)]
    fn add_triangles(
        &mut self,
        v: u32,
        key: K::Key,
        ways: &C,
        histogram: &mut Histogram,
    ) -> Result<(), Error> {
        for block in self.triangles.blocks(v) {
            self.add_block(v, block, key, &ways.times(SCALE), histogram)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn add_block(
        &mut self,
        v: u32,
        block: &Block,
        key: K::Key,
        ways: &C,
        histogram: &mut Histogram,
    ) -> Result<(), Error> {
        let (network, position, marks) = (&self.quotient.network, self.prefix.len, self.marks);
        let (neighbors, kinds, rows) =
            (network.neighbors(v), network.kinds(v), self.triangles.rows(block));
        self.spend(block.triangles)?;
        let cell_count = self.coding.cell_count(position + 1);
        let (coding, root) = (&mut *self.coding, self.root);
        let start = block.start as usize;
        let (firsts, first_kinds) = (&neighbors[start..][..block.len as usize], &kinds[start..]);
        let too_early = firsts.iter().filter(|&&first| first <= root).count();
        // The first vertices are taken one by one, or as a set of bits for each cell but for twins.
        let (mut sets, mut singly) = (&[][..], u64::MAX.checked_shl(too_early as u32).unwrap_or(0));
        if block.triangles >= MIN_TRIANGLES_PER_NEIGHBOR * firsts.len() {
            let (mut live, mut twins) = (0u64, 0u64);
            let bits = (too_early..firsts.len()).map(
                #[inline(always)]
                |bit| {
                    let Mark { cell, weight } = marks[firsts[bit] as usize];
                    live |= u64::from(weight > 0) << bit;
                    twins |= u64::from(weight > 1) << bit;
                    let cell = coding.linked(cell, position, first_kinds[bit] + 1);
                    (cell, u64::from(weight == 1) << bit)
                },
            );
            (sets, singly) = (histogram.of(cell_count, firsts.len(), bits), twins);
            if sets.len() * rows.len() > 2 * block.triangles {
                (sets, singly) = (&[], live);
            }
        }
        for row in rows.iter().rev() {
            let middle = neighbors[row.middle as usize];
            if middle <= root {
                break;
            }
            let middle = marks[middle as usize];
            if middle.weight == 0 {
                continue;
            }
            let cell = coding.linked(middle.cell, position, kinds[row.middle as usize] + 1);
            let (key, ways) =
                (coding.with(key, position + 1, cell), ways.times(middle.weight.into()));
            for &(cell, set) in sets {
                let cell = coding.linked(cell, position + 1, row.link);
                let count = ways.times((row.firsts & set).count_ones().into());
                self.tally.add(coding.with(key, position + 2, cell), count);
            }
            let mut left = row.firsts & singly;
            while left != 0 {
                let index = start + left.trailing_zeros() as usize;
                left &= left - 1;
                let first = marks[neighbors[index] as usize];
                let cell = coding.linked(first.cell, position, kinds[index] + 1);
                let cell = coding.linked(cell, position + 1, row.link);
                self.tally
                    .add(coding.with(key, position + 2, cell), ways.times(first.weight.into()));
            }
        }
        Ok(())
    }
}
