//! Counts for each vertex by orbit, with tails of up to two vertices.
//!
//! Each pair of candidates is first taken to be unlinked, and each link then moves its pair to the
//! right pattern.

use std::hint::select_unpredictable;

use conauto_core::{Error, Solver, ensure_memory};

use super::coding::Coding;
use super::columns::{ColumnFinder, Orbits};
use super::count::Count;
use super::entries::Entries;
use super::plain_pairs::PlainPairs;
use super::quotient::Quotient;
use super::rows::{Rows, SCALE};
use super::tables::Histogram;
use super::walk::{Mark, Prefix, Tail, Walk};
use crate::control::{Control, Meter};
use crate::kernel::Instructions;

const TAIL_LEN: usize = 2;
/// Up to this many bytes in all, each thread has counts of its own. Beyond it they share them.
const MAX_BYTES_OF_COPIES: usize = 1 << 28;

/// A row for each vertex of the graph, and in it a count for each orbit.
pub(super) fn count<K: Coding, C: Count>(
    quotient: &Quotient,
    coding: &K,
    orbits: &Orbits,
    control: &Control,
) -> Result<Vec<C>, Error> {
    let (width, threads, kernel) = (orbits.list.len(), control.thread_count(), control.kernel()?);
    let len = quotient.first_twins.len().saturating_mul(width);
    let bytes = len.saturating_mul(size_of::<C::Shared>());
    ensure_memory(bytes)?;
    if len == 0 {
        return Ok(Vec::new());
    }
    let is_shared = threads > 1 && bytes.saturating_mul(threads) > MAX_BYTES_OF_COPIES;
    let shared: Vec<_> =
        (0..if is_shared { len } else { 0 }).map(|_| C::Shared::default()).collect();

    let start = || {
        let own = vec![C::default(); len - shared.len()];
        let rows = Rows { own, shared: &shared, width, originals: &quotient.originals };
        let finder = ColumnFinder::new(orbits, &quotient.legend, Solver::with_kernel(kernel));
        let (entries, cells) = (Entries::new(quotient, coding, finder), Histogram::default());
        let (plain, instructions) = (PlainPairs::new(quotient, width), Instructions::of(kernel));
        let tail = PerNode { rows, entries, cells, plain, instructions };
        Ok((Walk::new(quotient, coding.clone())?, tail))
    };
    let tasks = quotient.tasks(TAIL_LEN);
    let workers = control
        .run(tasks.len(), start, |(walk, tail), task, meter| walk.run(&tasks[task], tail, meter))?;
    let own =
        workers.into_iter().map(|(_, tail)| tail.finish(quotient)).reduce(|mut sums, more| {
            sums.iter_mut().zip(&more).for_each(|(sum, count)| sum.add(count));
            sums
        });
    let mut counts = match own {
        Some(own) if !is_shared => own,
        _ => shared.into_iter().map(C::from_shared).collect(),
    };

    // The row of a first twin holds the sum for all of them.
    let row = |v: u32| v as usize * width..(v as usize + 1) * width;
    for (&v, &weight) in quotient.originals.iter().zip(&quotient.weights) {
        let row = counts[row(v)].iter_mut();
        match weight {
            1 => row.for_each(|count| *count = count.over(SCALE)),
            _ => row.for_each(|count| *count = count.over(SCALE * u64::from(weight))),
        }
    }
    for (v, &first) in (0..).zip(&quotient.first_twins).filter(|&(v, &first)| v != first) {
        let (earlier, later) = counts.split_at_mut(row(v).start);
        later[..width].clone_from_slice(&earlier[row(first)]);
    }
    Ok(counts)
}

struct PerNode<'a, K: Coding, C: Count> {
    rows: Rows<'a, C>,
    entries: Entries<'a, K>,
    cells: Histogram,
    plain: Option<PlainPairs<C>>,
    instructions: Instructions,
}

impl<K: Coding, C: Count> Tail<K, C> for PerNode<'_, K, C> {
    const MAX_LEN: usize = TAIL_LEN;

    fn count(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let len = walk.quotient.size - prefix.len;
        if let (TAIL_LEN, Some(plain)) = (len, &mut self.plain) {
            return self.instructions.run(
                #[inline(always)]
                || plain.add(walk, prefix, &mut self.rows, &mut self.entries.finder, meter),
            );
        }
        match len {
            0 => _ = self.entries.note(prefix.key, SCALE, &mut walk.coding, meter)?,
            1 => self.add_singles(walk, prefix, meter)?,
            _ => self.add_pairs(walk, prefix, meter)?,
        }
        let Self { rows, entries, .. } = self;
        let starts = walk.chosen.map(|v| rows.start(v));
        let mut credit = |columns: &[u32], count: &C| {
            let places = starts[..prefix.len].iter().zip(columns);
            places.for_each(|(&start, &column)| rows.add(start, column, count));
        };
        entries.drain(|entry, tails| {
            let count = prefix.ways.times(tails);
            credit(&entry.columns, &count);
            if let Some(unlinked) = entry.unlinked.as_ref().filter(|_| len == TAIL_LEN) {
                credit(unlinked, &count.negated());
            }
        });
        Ok(())
    }
}

impl<K: Coding, C: Count> PerNode<'_, K, C> {
    /// The thread's own counts, if it has any.
    fn finish(mut self, quotient: &Quotient) -> Vec<C> {
        if let Some(plain) = self.plain {
            plain.finish(quotient, &mut self.rows);
        }
        self.rows.own
    }

    fn add_singles(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        for &v in &walk.candidates[prefix.first_candidate..] {
            meter.spend(1)?;
            let Mark { cell, weight } = walk.marks[v as usize];
            let (key, tails) = (walk.coding.with(prefix.key, prefix.len, cell), u64::from(weight));
            let ends = self.entries.note(key, SCALE * tails, &mut walk.coding, meter)?;
            self.rows.add(self.rows.start(v), ends.far, &prefix.ways.times(SCALE * tails));
        }
        Ok(())
    }

    #[inline(never)]
    fn add_pairs(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let Self { rows, entries, cells, .. } = self;
        let cells = walk.candidate_cells(prefix, cells);
        let Walk { quotient, coding, marks, chosen, candidates, .. } = walk;
        let (first, second, first_linked) = (prefix.len, prefix.len + 1, coding.first_linked());
        let (marks, ways) = (&marks[..], prefix.ways.times(SCALE));
        for &v in &candidates[prefix.first_candidate..] {
            meter.spend(quotient.network.degree(v) + cells.len())?;
            let (mark, start) = (marks[v as usize], rows.start(v));
            let (key, weight) = (coding.with(prefix.key, first, mark.cell), u64::from(mark.weight));
            for &(cell, size) in cells {
                let tails = weight * (size - u64::from(cell == mark.cell));
                let ends = entries.note(coding.with(key, second, cell), tails, coding, meter)?;
                rows.add(start, ends.near, &ways.times(tails));
            }
            // A link between candidates is met from both. Each time its far end gets the linked
            // pattern, and its near end loses the unlinked one.
            for (u, link) in quotient.links_after(v, chosen[0]) {
                let other = marks[u as usize];
                let (cell, is_candidate) =
                    (coding.linked(other.cell, first, link), other.cell >= first_linked);
                let (key, tails) =
                    (coding.with(key, second, cell), weight * u64::from(other.weight));
                let ends = entries.note(key, tails << u8::from(!is_candidate), coding, meter)?;
                let count = ways.times(tails);
                rows.add(rows.start(u), ends.far, &count);
                let count = select_unpredictable(is_candidate, count.negated(), count);
                rows.add(start, ends.near, &count);
            }
        }
        Ok(())
    }
}
