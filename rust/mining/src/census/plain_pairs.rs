//! Tails of two vertices in a network of one class and one kind, as graphlet features need them.
//!
//! A cell is then at most three bits, so a vertex's links are counted by cell in one register.

use conauto_core::Error;

use super::coding::Coding;
use super::columns::{ColumnFinder, Columns};
use super::count::Count;
use super::quotient::Quotient;
use super::rows::{Rows, SCALE};
use super::walk::{Mark, Prefix, Walk};
use crate::control::Meter;

const MAX_PLAIN_SIZE: usize = 5;
const CELLS: usize = 1 << (MAX_PLAIN_SIZE - 2);
/// A prefix's key has a bit for each pair of its vertices.
const PREFIX_KEYS: usize = 1 << ((MAX_PLAIN_SIZE - 2) * (MAX_PLAIN_SIZE - 3) / 2);
/// The cell of a vertex that is no candidate.
const OUTSIDE: usize = 0;

/// The columns for one labelled prefix: by the cells of the tail's two vertices, and by whether the
/// two are linked.
type Plan = [[[Columns; 2]; CELLS]; CELLS];

pub(super) fn applies(Quotient { legend, size, .. }: &Quotient) -> bool {
    (legend.class_count(), legend.kind_count()) == (1, 1) && *size <= MAX_PLAIN_SIZE
}

pub(super) struct PlainPairs<C> {
    /// By the prefix's key.
    plans: Vec<Option<Box<Plan>>>,
    /// By column, what each twin of each vertex has got as a tail's far end. These sums are hit once
    /// for each link, so they are kept close together and join the rows at the end.
    far_ends: Vec<Vec<C>>,
}

impl<C: Count> PlainPairs<C> {
    pub fn new(quotient: &Quotient, width: usize) -> Option<Self> {
        applies(quotient)
            .then(|| Self { plans: vec![None; PREFIX_KEYS], far_ends: vec![Vec::new(); width] })
    }

    #[inline(always)]
    pub fn add<K: Coding>(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        rows: &mut Rows<C>,
        finder: &mut ColumnFinder,
        meter: &Meter,
    ) -> Result<(), Error> {
        let Walk { quotient, coding, marks, chosen, candidates, .. } = walk;
        // The tail's cells are the key's lowest bits.
        let plan = match &mut self.plans[K::index(prefix.key) >> (2 * prefix.len + 1)] {
            Some(plan) => plan,
            unmade => unmade.insert(plan_for(prefix.key, quotient, coding, finder)?),
        };
        let (first, root) = (prefix.len, chosen[0]);
        let (marks, candidates) = (&marks[..], &candidates[prefix.first_candidate..]);
        let sizes = count_by_cell(candidates.iter().map(|&v| marks[v as usize]));
        let (mut cells, mut cell_count) = ([0; CELLS], 0);
        for (cell, &size) in sizes.iter().enumerate() {
            cells[cell_count % CELLS] = cell;
            cell_count += usize::from(size > 0);
        }
        let cells = cells[..cell_count].iter().map(|cell| cell % CELLS);

        // Ordered pairs that are linked, by their cells.
        let mut links = [[0u64; CELLS]; CELLS];
        let scaled_ways = prefix.ways.times(SCALE);
        for &v in candidates {
            let neighbors = quotient.network.neighbors(v);
            meter.spend(neighbors.len() + CELLS)?;
            let (own, weight) = (marks[v as usize].cell as usize % CELLS, marks[v as usize].weight);
            let (columns, ways) = (&plan[own], scaled_ways.times(weight.into()));
            let far_ends = &mut self.far_ends[columns[OUTSIDE][1][first + 1] as usize];
            if far_ends.is_empty() {
                far_ends.resize(marks.len(), C::default());
            }
            let far_ends = &mut far_ends[..marks.len()];
            let linked =
                count_by_cell(neighbors.iter().rev().take_while(|&&u| u > root).map(|&u| {
                    let mark = marks[u as usize];
                    far_ends[u as usize].add(&ways.times((mark.cell as usize == OUTSIDE).into()));
                    mark
                }));
            for (sum, count) in links[own].iter_mut().zip(linked) {
                *sum += u64::from(weight) * u64::from(count);
            }
            let start = rows.start(v);
            rows.add(start, columns[OUTSIDE][1][first], &ways.times(linked[OUTSIDE].into()));
            for cell in cells.clone() {
                let unlinked = sizes[cell] - u32::from(cell == own) - linked[cell];
                rows.add(start, columns[cell][0][first], &ways.times(unlinked.into()));
                rows.add(start, columns[cell][1][first], &ways.times(linked[cell].into()));
            }
        }

        let starts: [usize; MAX_PLAIN_SIZE - 2] = std::array::from_fn(|i| rows.start(chosen[i]));
        let mut credit = |columns: &Columns, tails: u64| {
            let count = prefix.ways.times(tails);
            for (&start, &column) in starts[..first].iter().zip(columns) {
                rows.add(start, column, &count);
            }
        };
        for (rank, own) in cells.clone().enumerate() {
            let size = u64::from(sizes[own]);
            credit(&plan[own][OUTSIDE][1], SCALE * links[own][OUTSIDE]);
            credit(&plan[own][own][0], size * (size - 1) - links[own][own]);
            credit(&plan[own][own][1], links[own][own]);
            for cell in cells.clone().take(rank) {
                let pairs = size * u64::from(sizes[cell]);
                credit(&plan[own][cell][0], SCALE * (pairs - links[own][cell]));
                credit(&plan[own][cell][1], SCALE * links[own][cell]);
            }
        }
        Ok(())
    }

    pub fn finish(self, quotient: &Quotient, rows: &mut Rows<C>) {
        for (column, counts) in (0..).zip(self.far_ends) {
            for ((v, count), &weight) in (0..).zip(counts).zip(&quotient.weights) {
                rows.add(rows.start(v), column, &count.times(weight.into()));
            }
        }
    }
}

#[inline(always)]
fn count_by_cell(marks: impl Iterator<Item = Mark>) -> [u32; CELLS] {
    /// For each cell, all bits of its own lane.
    static LANES: [[u32; CELLS]; CELLS] = {
        let (mut lanes, mut cell) = ([[0; CELLS]; CELLS], 0);
        while cell < CELLS {
            lanes[cell][cell] = u32::MAX;
            cell += 1;
        }
        lanes
    };
    let mut sums = [0; CELLS];
    for Mark { cell, weight } in marks {
        for (sum, lane) in sums.iter_mut().zip(&LANES[cell as usize % CELLS]) {
            *sum += lane & weight;
        }
    }
    sums
}

#[cold]
fn plan_for<K: Coding>(
    prefix: K::Key,
    &Quotient { size, ref legend, .. }: &Quotient,
    coding: &mut K,
    finder: &mut ColumnFinder,
) -> Result<Box<Plan>, Error> {
    let (mut plan, cells) = (Box::<Plan>::default(), 0..1 << (size - 2));
    for (own, row) in cells.clone().zip(plan.iter_mut()).skip(1) {
        let key = coding.with(prefix, size - 2, own);
        for (cell, [apart, linked]) in cells.clone().zip(row) {
            for (columns, cell) in [(apart, cell), (linked, coding.linked(cell, size - 2, 1))] {
                let pattern = coding.pattern(coding.with(key, size - 1, cell), size, legend);
                *columns = finder.columns(&pattern)?.unwrap_or_default();
            }
        }
    }
    Ok(plan)
}
