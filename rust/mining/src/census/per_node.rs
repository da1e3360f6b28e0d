//! Counts for each vertex by orbit, with tails of up to two vertices.
//!
//! Each pair of candidates is first taken to be unlinked, and each link then moves its pair to the
//! right pattern.

use conauto_core::{Error, Solver, ensure_memory};

use super::coding::Coding;
use super::columns::{ColumnFinder, Columns, NO_COLUMN, Orbits};
use super::count::Count;
use super::pattern::MAX_SIZE;
use super::quotient::Quotient;
use super::tables::{Histogram, KeyTable};
use super::walk::{Mark, Prefix, Tail, Walk};
use crate::control::{Control, Meter};

const TAIL_LEN: usize = 2;
/// Every count is twice too high until the end, since a pair may be met from both of its vertices.
const SCALE: u64 = 2;
/// Up to this many bytes in all, each thread has counts of its own. Beyond it they share them.
const MAX_BYTES_OF_COPIES: usize = 1 << 28;
/// Labelled patterns at which a thread forgets them, so that its table stays small.
const MAX_ENTRIES: usize = 1 << 20;
/// What finding a labelled pattern's columns costs, in links visited.
const WORK_PER_ENTRY: usize = 1 << 8;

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
    let is_shared = threads > 1 && bytes.saturating_mul(threads) > MAX_BYTES_OF_COPIES;
    let shared: Vec<_> =
        (0..if is_shared { len } else { 0 }).map(|_| C::Shared::default()).collect();

    let start = || {
        let own = vec![C::default(); len - shared.len()];
        let rows = Rows { own, shared: &shared, width, originals: &quotient.originals };
        let finder = ColumnFinder::new(orbits, &quotient.legend, Solver::with_kernel(kernel));
        let (entries, (cells, links)) =
            (Entries::new(quotient, coding, finder), Default::default());
        Ok((Walk::new(quotient, coding.clone())?, PerNode { rows, entries, cells, links }))
    };
    let tasks = quotient.tasks(TAIL_LEN);
    let workers = control
        .run(tasks.len(), start, |(walk, tail), task, meter| walk.run(&tasks[task], tail, meter))?;
    let own = workers.into_iter().map(|(_, tail)| tail.rows.own).reduce(|mut sums, more| {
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

/// One of `own` and `shared` is empty.
struct Rows<'a, C: Count> {
    own: Vec<C>,
    shared: &'a [C::Shared],
    width: usize,
    originals: &'a [u32],
}

impl<C: Count> Rows<'_, C> {
    #[inline(always)]
    fn start(&self, v: u32) -> usize {
        self.originals[v as usize] as usize * self.width
    }

    #[inline(always)]
    fn add(&mut self, start: usize, column: u32, count: &C) {
        if column != NO_COLUMN {
            match self.own.get_mut(start + column as usize) {
                Some(sum) => sum.add(count),
                None => count.add_to(&self.shared[start + column as usize]),
            }
        }
    }
}

/// A labelled pattern.
struct Entry<C> {
    columns: Columns,
    /// Those of the pattern without the link between its last two vertices, if both are candidates.
    unlinked: Columns,
    /// Tails that the vertices of the prefix have yet to be credited with.
    pending: C,
}

struct Entries<'a, K: Coding, C> {
    quotient: &'a Quotient,
    finder: ColumnFinder<'a>,
    /// Each key's index in `list`, plus one.
    numbers: KeyTable<K, u32>,
    list: Vec<Entry<C>>,
    pending: Vec<u32>,
}

impl<'a, K: Coding, C: Count> Entries<'a, K, C> {
    fn new(quotient: &'a Quotient, coding: &K, finder: ColumnFinder<'a>) -> Self {
        let numbers = KeyTable::new(coding, quotient.most_subgraphs);
        Self { quotient, finder, numbers, list: Vec::new(), pending: Vec::new() }
    }

    #[inline(always)]
    fn index(&mut self, key: K::Key, coding: &mut K, meter: &Meter) -> Result<usize, Error> {
        match *self.numbers.at(key) {
            0 => self.insert(key, coding, meter),
            number => Ok(number as usize - 1),
        }
    }

    #[cold]
    fn insert(&mut self, key: K::Key, coding: &mut K, meter: &Meter) -> Result<usize, Error> {
        meter.spend(WORK_PER_ENTRY)?;
        let Quotient { size, ref legend, .. } = *self.quotient;
        let columns = self.finder.columns(&coding.pattern(key, size, legend))?;
        let other = coding.without_link(key, size - 2, size - 1);
        let unlinked = match other == key {
            true => [NO_COLUMN; MAX_SIZE],
            false => self.finder.columns(&coding.pattern(other, size, legend))?,
        };
        self.list.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        self.list.push(Entry { columns, unlinked, pending: C::default() });
        *self.numbers.at(key) = self.list.len() as u32;
        Ok(self.list.len() - 1)
    }

    #[inline(always)]
    fn postpone(&mut self, index: usize, count: &C) {
        let pending = &mut self.list[index].pending;
        if pending.is_zero() {
            self.pending.push(index as u32);
        }
        pending.add(count);
    }
}

struct PerNode<'a, K: Coding, C: Count> {
    rows: Rows<'a, C>,
    entries: Entries<'a, K, C>,
    cells: Histogram,
    links: Histogram,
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
        match len {
            0 => {
                let index = self.entries.index(prefix.key, &mut walk.coding, meter)?;
                self.entries.postpone(index, &prefix.ways.times(SCALE));
            }
            1 => self.add_singles(walk, prefix, meter)?,
            _ => self.add_pairs(walk, prefix, meter)?,
        }
        let Entries { list, pending, numbers, .. } = &mut self.entries;
        for (position, &v) in walk.chosen[..prefix.len].iter().enumerate() {
            let start = self.rows.start(v);
            for entry in pending.iter().map(|&index| &list[index as usize]) {
                self.rows.add(start, entry.columns[position], &entry.pending);
                if len == TAIL_LEN {
                    self.rows.add(start, entry.unlinked[position], &entry.pending.negated());
                }
            }
        }
        pending.drain(..).for_each(|index| list[index as usize].pending = C::default());
        if list.len() >= MAX_ENTRIES {
            list.clear();
            numbers.drain();
        }
        Ok(())
    }
}

impl<K: Coding, C: Count> PerNode<'_, K, C> {
    fn add_singles(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let Self { rows, entries, .. } = self;
        for &v in &walk.candidates[prefix.first_candidate..] {
            meter.spend(1)?;
            let Mark { cell, weight } = walk.marks[v as usize];
            let key = walk.coding.with(prefix.key, prefix.len, cell);
            let index = entries.index(key, &mut walk.coding, meter)?;
            let count = prefix.ways.times(SCALE * u64::from(weight));
            rows.add(rows.start(v), entries.list[index].columns[prefix.len], &count);
            entries.postpone(index, &count);
        }
        Ok(())
    }

    fn add_pairs(
        &mut self,
        walk: &mut Walk<K>,
        prefix: &Prefix<K, C>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let Self { rows, entries, cells, links } = self;
        let cells = walk.candidate_cells(prefix, cells);
        let Walk { quotient, coding, marks, chosen, candidates, .. } = walk;
        let (first, second, first_linked) = (prefix.len, prefix.len + 1, coding.first_linked());
        for (rank, &(cell, size)) in cells.iter().enumerate() {
            meter.spend(cells.len())?;
            let (key, ways) = (coding.with(prefix.key, first, cell), prefix.ways.times(size));
            for &(other, size) in &cells[..=rank] {
                let index = entries.index(coding.with(key, second, other), coding, meter)?;
                entries.postpone(
                    index,
                    &ways.times(if other == cell { size - 1 } else { SCALE * size }),
                );
            }
        }
        for &v in &candidates[prefix.first_candidate..] {
            let (mark, degree, start) =
                (marks[v as usize], quotient.network.degree(v), rows.start(v));
            meter.spend(degree + cells.len())?;
            let key = coding.with(prefix.key, first, mark.cell);
            let ways = prefix.ways.times(mark.weight.into());
            for &(cell, size) in cells {
                let index = entries.index(coding.with(key, second, cell), coding, meter)?;
                let count = ways.times(SCALE * (size - u64::from(cell == mark.cell)));
                rows.add(start, entries.list[index].columns[first], &count);
            }
            // A neighbour that is no candidate is credited here, since it has no turn of its own.
            let mut outcome = Ok(());
            let neighbors = quotient.links_after(v, chosen[0]).map(|(u, link)| {
                let other = marks[u as usize];
                let cell = coding.linked(other.cell, first, link);
                if other.cell < first_linked {
                    match entries.index(coding.with(key, second, cell), coding, meter) {
                        Ok(index) => {
                            let count = ways.times(SCALE * u64::from(other.weight));
                            rows.add(rows.start(u), entries.list[index].columns[second], &count);
                        }
                        Err(error) => outcome = Err(error),
                    }
                }
                (cell, other.weight.into())
            });
            let neighbors = links.of(degree, neighbors);
            outcome?;
            for &(cell, size) in neighbors {
                let index = entries.index(coding.with(key, second, cell), coding, meter)?;
                let (entry, count) = (&entries.list[index], ways.times(SCALE * size));
                rows.add(start, entry.columns[first], &count);
                rows.add(start, entry.unlinked[first], &count.negated());
                let is_candidate = coding.unlinked(cell, first) >= first_linked;
                entries.postpone(index, &if is_candidate { ways.times(size) } else { count });
            }
        }
        Ok(())
    }
}
