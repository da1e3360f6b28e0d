//! Which rows of a table belong to each graph.

use std::ops::Range;

use super::column::{Column, Rows};
use super::fault::{Fault, check_row_count, zeros};
use super::numbering::Numbering;
use super::workers::{ROWS_PER_PIECE, Workers, pieces};
use crate::batch::packed::extend;
use crate::error::{Error, Result};

/// Scattered rows are first sorted into up to this many blocks, which can all be written at once.
const MAX_BLOCKS: usize = 1 << 8;

/// The rows of each graph, in the table's order.
#[derive(Clone, Debug, Default)]
pub struct Groups {
    /// Where each graph's rows start and end: in `order`, or without it in the table.
    bounds: Vec<[u32; 2]>,
    order: Option<Vec<u32>>,
    rows: usize,
}

impl Groups {
    /// Graphs that follow one another from row 0 on, with the last offset after the last.
    pub fn from_offsets(offsets: &[i64]) -> Result<Self> {
        if offsets.first() != Some(&0) || !offsets.is_sorted() {
            return Err(Error::BadSetting("offsets must ascend from 0".into()));
        }
        let mut groups = Self { rows: offsets[offsets.len() - 1] as usize, ..Self::default() };
        check_row_count(groups.rows)?;
        let bounds = offsets.windows(2).map(|pair| [pair[0] as u32, pair[1] as u32]);
        extend(&mut groups.bounds, bounds)?;
        Ok(groups)
    }

    /// How many graphs there are.
    pub fn graph_count(&self) -> usize {
        self.bounds.len()
    }

    /// How many rows they have together.
    pub fn row_count(&self) -> usize {
        self.rows
    }

    /// The places of a graph's rows, for [`rows`](Self::rows).
    #[inline]
    pub(super) fn places(&self, graph: usize) -> Range<usize> {
        let [start, end] = self.bounds[graph];
        start as usize..end as usize
    }

    #[inline]
    pub(super) fn rows(&self, places: Range<usize>) -> Rows<'_> {
        match &self.order {
            Some(order) => Rows::Listed(&order[places]),
            None => Rows::Range(places),
        }
    }

    /// Brings the scattered rows of some graphs into the cache, unless they are too many for it.
    pub(super) fn fetch<'a>(
        &self,
        graphs: Range<usize>,
        columns: impl Iterator<Item = Column<'a>>,
    ) {
        if let Some(order) = &self.order {
            let rows = &order[self.places(graphs.start).start..self.places(graphs.end - 1).end];
            columns.for_each(|column| column.fetch(&rows[..rows.len().min(ROWS_PER_PIECE)]));
        }
    }

    /// Takes the runs as they are if no graph has two, and else sorts them.
    fn of_runs(runs: &Runs, graph_count: usize, workers: Workers) -> Result<Self> {
        let mut groups = Self { rows: runs.rows, ..Self::default() };
        extend(&mut groups.bounds, std::iter::repeat_n([0; 2], graph_count))?;
        let is_only_run = |(graph, rows): (usize, Range<u32>)| {
            std::mem::replace(&mut groups.bounds[graph], [rows.start, rows.end]) == [0; 2]
        };
        if runs.starts.len() <= graph_count && runs.iter(0..runs.starts.len()).all(is_only_run) {
            return Ok(groups);
        }
        groups.order = Some(sort_by_graph(runs, &mut groups.bounds, workers)?);
        Ok(groups)
    }
}

/// The rows by graph, with each graph's `bounds`. It sorts by counting, in two steps that both stay
/// in the cache: by block of graphs, then within each block.
fn sort_by_graph(runs: &Runs, bounds: &mut [[u32; 2]], workers: Workers) -> Result<Vec<u32>> {
    let shift = bounds.len().div_ceil(MAX_BLOCKS).next_power_of_two().ilog2().min(u16::BITS);
    let mut block_ends = zeros::<u32>((bounds.len() >> shift) + 1)?;
    for piece in pieces(0..runs.starts.len()) {
        runs.iter(piece).for_each(|(graph, rows)| block_ends[graph >> shift] += rows.len() as u32);
        workers.poll()?;
    }
    counts_to_starts(&mut block_ends, 0);
    // Beside each row is its graph, counted from the start of its block.
    let (mut order, mut owners) = (zeros(runs.rows)?, zeros::<u16>(runs.rows)?);
    for piece in pieces(0..runs.starts.len()) {
        for (graph, rows) in runs.iter(piece) {
            let (place, owner) = (&mut block_ends[graph >> shift], graph & ((1 << shift) - 1));
            for row in rows {
                (order[*place as usize], owners[*place as usize]) = (row, owner as u16);
                *place += 1;
            }
        }
        workers.poll()?;
    }
    let (mut start, mut next, mut unsorted) = (0, Vec::new(), Vec::new());
    for (bounds, end) in bounds.chunks_mut(1 << shift).zip(block_ends) {
        let block = start as usize..end as usize;
        next.clear();
        next.resize(bounds.len(), 0);
        unsorted.clear();
        for piece in pieces(block.clone()) {
            owners[piece.clone()].iter().for_each(|&owner| next[usize::from(owner)] += 1);
            extend(&mut unsorted, order[piece].iter().copied())?;
            workers.poll()?;
        }
        counts_to_starts(&mut next, start);
        for piece in pieces(0..block.len()) {
            for (&owner, &row) in owners[block.clone()][piece.clone()].iter().zip(&unsorted[piece])
            {
                order[next[usize::from(owner)] as usize] = row;
                next[usize::from(owner)] += 1;
            }
            workers.poll()?;
        }
        for (bounds, &end) in bounds.iter_mut().zip(&next) {
            *bounds = [std::mem::replace(&mut start, end), end];
        }
    }
    Ok(order)
}

/// Replaces each count by the sum of `total` and the counts before it.
fn counts_to_starts(counts: &mut [u32], mut total: u32) {
    for count in counts {
        total += std::mem::replace(count, total);
    }
}

/// Stretches of consecutive rows that belong to one graph.
#[derive(Default)]
struct Runs {
    starts: Vec<u32>,
    graphs: Vec<u32>,
    rows: usize,
}

impl Runs {
    /// The runs of equal values, which `graph_of(value, first row)` assigns in order.
    fn of_values(
        column: Column,
        workers: Workers,
        mut graph_of: impl FnMut(i64, usize) -> Result<u32, Fault>,
    ) -> Result<Self, Fault> {
        let rows = column.len();
        check_row_count(rows)?;
        let shares = workers.share(rows, rows, |share, workers| changes(column, share, workers))?;
        let (mut shares, mut buffer) = (shares.into_iter(), Vec::new());
        let mut runs = Self { starts: shares.next().unwrap_or_default(), rows, ..Self::default() };
        shares.try_for_each(|starts| extend(&mut runs.starts, starts.into_iter()))?;
        runs.graphs = zeros(runs.starts.len())?;
        for piece in pieces(0..runs.starts.len()) {
            let starts = &runs.starts[piece.clone()];
            let values = column.read(&Rows::Listed(starts), &mut buffer);
            for ((graph, &value), &start) in runs.graphs[piece].iter_mut().zip(values).zip(starts) {
                *graph = graph_of(value, start as usize)?;
            }
            workers.poll()?;
        }
        Ok(runs)
    }

    /// The graph and the rows of some runs.
    #[inline]
    fn iter(&self, runs: Range<usize>) -> impl Iterator<Item = (usize, Range<u32>)> {
        runs.map(|run| {
            let end = self.starts.get(run + 1).map_or(self.rows as u32, |&next| next);
            (self.graphs[run] as usize, self.starts[run]..end)
        })
    }
}

/// Those of `rows` whose value is not that of the row before.
fn changes(column: Column, rows: Range<usize>, workers: Workers) -> Result<Vec<u32>> {
    let (mut starts, mut buffer) = (Vec::new(), Vec::new());
    if rows.contains(&0) {
        starts.push(0);
    }
    for piece in pieces(rows.start.max(1)..rows.end) {
        let mut count = starts.len();
        extend(&mut starts, std::iter::repeat_n(0, piece.len()))?;
        let values = column.read(&Rows::Range(piece.start - 1..piece.end), &mut buffer);
        // No branch, since the end of a run cannot be predicted.
        for (row, pair) in piece.zip(values.windows(2)) {
            starts[count] = row as u32;
            count += usize::from(pair[0] != pair[1]);
        }
        starts.truncate(count);
        workers.poll()?;
    }
    Ok(starts)
}

/// Groups edges, and nodes if they are listed, by a column that names each row's graph.
///
/// It also returns the graphs' names, by first appearance among the nodes or else the edges.
pub fn group_by_values(
    edges: Column,
    nodes: Option<Column>,
    workers: Workers,
) -> Result<(Groups, Option<Groups>, Vec<i64>), Fault> {
    let naming = nodes.unwrap_or(edges);
    let mut names = Numbering::for_column(naming)?;
    let runs = Runs::of_values(naming, workers, |name, _| Ok(names.number(name)?))?;
    let count = names.values().len();
    let groups = Groups::of_runs(&runs, count, workers)?;
    drop(runs);
    if nodes.is_none() {
        return Ok((groups, None, names.values().to_vec()));
    }
    let find = |name, row| names.find(name).ok_or(Fault::UnknownGraph(row));
    let edge_groups = Groups::of_runs(&Runs::of_values(edges, workers, find)?, count, workers)?;
    Ok((edge_groups, Some(groups), names.values().to_vec()))
}

/// Groups edges by their sources, where the nodes are numbered across all graphs.
pub fn group_by_offsets(
    sources: Column,
    nodes: &Groups,
    workers: Workers,
) -> Result<Groups, Fault> {
    check_row_count(sources.len())?;
    let (mut runs, mut buffer) = (Runs { rows: sources.len(), ..Runs::default() }, Vec::new());
    let (mut graph, mut its_nodes) = (0, 0..0);
    let holds = |graph: usize, node: i64| {
        nodes
            .bounds
            .get(graph)
            .is_some_and(|&[start, end]| (start as i64..end as i64).contains(&node))
    };
    for piece in pieces(0..sources.len()) {
        for (row, &source) in piece.clone().zip(sources.read(&Rows::Range(piece), &mut buffer)) {
            if its_nodes.contains(&source) {
                continue;
            }
            graph = match holds(graph + 1, source) {
                true => graph + 1,
                false => nodes.bounds.partition_point(|&[_, end]| i64::from(end) <= source),
            };
            if !holds(graph, source) {
                return Err(Fault::UnknownSource(row));
            }
            let [start, end] = nodes.bounds[graph];
            its_nodes = start.into()..end.into();
            extend(&mut runs.starts, [row as u32].into_iter())?;
            extend(&mut runs.graphs, [graph as u32].into_iter())?;
        }
        workers.poll()?;
    }
    Ok(Groups::of_runs(&runs, nodes.graph_count(), workers)?)
}
