//! What each thread finds, and the one ordered result that is made of it.

use std::cell::Cell;
use std::cmp::Reverse;
use std::ops::Range;

use conauto_core::batch::Packed;
use conauto_core::batch::rows::{
    ColorColumn, Column, EdgeRows, Groups, NodeRows, Nodes, Workers, assemble,
};
use conauto_core::{Error, Repeats};

use super::database::Database;
use super::parent::mix;
use super::pattern::{Edge, Pattern};
use crate::memory::reserve;
use crate::prefetch::prefetch;
use crate::{Meter, NO_COLOR};

/// The most records that are sorted without a look at the limits.
const MAX_RECORDS_PER_SORT: usize = 1 << 16;
/// Sorted records lie all over the memory, so they are fetched this long before they are copied.
const RECORDS_AHEAD: usize = 8;
const WORD_BITS: usize = u32::BITS as usize;

/// Frequent patterns: the most frequent first, and among equals those with the fewest edges.
#[derive(Clone, Debug, Default)]
pub struct Frequent {
    /// Each vertex but 0 is joined to a smaller one. They are directed if any of the graphs was.
    pub patterns: Packed,
    /// How many graphs contain each pattern.
    pub counts: Vec<u32>,
    /// Where each pattern starts in `graph_sets`, and where the last one ends.
    pub set_offsets: Vec<u64>,
    /// The graphs that contain each pattern: their indices in increasing order or, where that is
    /// shorter than their count, a bit for each graph of the collection, lowest first.
    pub graph_sets: Vec<u32>,
}

struct Record {
    support: u32,
    edges: Range<usize>,
    graph_set: Range<usize>,
}

#[derive(Default)]
pub(super) struct Findings {
    records: Vec<Record>,
    edges: Vec<Edge>,
    graph_sets: Vec<u32>,
}

impl Findings {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn push(
        &mut self,
        pattern: &Pattern,
        graphs: &[u32],
        database: &Database,
    ) -> Result<(), Error> {
        let words = database.graphs.len().div_ceil(WORD_BITS).min(graphs.len());
        reserve(&mut self.records, 1)?;
        reserve(&mut self.edges, pattern.edges.len())?;
        reserve(&mut self.graph_sets, words)?;
        let edges = self.edges.len()..self.edges.len() + pattern.edges.len();
        let graph_set = self.graph_sets.len()..self.graph_sets.len() + words;
        self.edges.extend_from_slice(&pattern.edges);
        let positions = graphs.iter().map(|&graph| database.positions[graph as usize]);
        if words < graphs.len() {
            self.graph_sets.resize(graph_set.end, 0);
            for graph in positions.map(|position| position as usize) {
                self.graph_sets[graph_set.start + graph / WORD_BITS] |= 1 << (graph % WORD_BITS);
            }
        } else {
            self.graph_sets.extend(positions);
            self.graph_sets[graph_set.clone()].sort_unstable();
        }
        self.records.push(Record { support: graphs.len() as u32, edges, graph_set });
        Ok(())
    }

    fn edges_of(&self, record: &Record) -> &[Edge] {
        &self.edges[record.edges.clone()]
    }
}

impl Frequent {
    /// A pattern grows by the same edges whichever thread finds it, so they decide the order.
    pub(super) fn merge(
        all: Vec<Findings>,
        database: &Database,
        meter: &Meter,
    ) -> Result<Self, Error> {
        let total = |size: fn(&Findings) -> usize| all.iter().map(size).sum::<usize>();
        let (patterns, edges) = (total(Findings::len), total(|findings| findings.edges.len()));
        let mut order = Vec::new();
        reserve(&mut order, patterns)?;
        for findings in &all {
            for record in &findings.records {
                let edges = findings.edges_of(record);
                meter.spend(edges.len())?;
                // The hash spares most comparisons of the edges themselves.
                let hash = edges.iter().fold(0, |hash, edge| {
                    mix(hash
                        ^ u64::from(edge.edge_type) << 32
                        ^ u64::from(edge.from << 16 ^ edge.to))
                });
                let graph_set = &findings.graph_sets[record.graph_set.clone()];
                order.push((Reverse(record.support), edges.len() as u32, hash, edges, graph_set));
            }
        }
        sort(&mut order, meter)?;

        let (mut found, mut columns) = (Self::default(), Columns::new(patterns, edges)?);
        reserve(&mut found.counts, patterns)?;
        reserve(&mut found.set_offsets, patterns + 1)?;
        reserve(&mut found.graph_sets, total(|findings| findings.graph_sets.len()))?;
        found.set_offsets.push(0);
        for (position, &(Reverse(support), _, _, edges, graph_set)) in order.iter().enumerate() {
            if let Some(&(.., edges, graph_set)) = order.get(position + RECORDS_AHEAD) {
                prefetch(edges, 4);
                prefetch(graph_set, 2);
            }
            meter.spend(edges.len() + graph_set.len())?;
            columns.push(edges, database);
            found.counts.push(support);
            found.graph_sets.extend_from_slice(graph_set);
            found.set_offsets.push(found.graph_sets.len() as u64);
        }
        drop(order);
        drop(all);
        Ok(Self { patterns: columns.pack(database, meter)?, ..found })
    }
}

/// Patterns as a table of their vertices and one of their edges.
#[derive(Default)]
struct Columns {
    node_offsets: Vec<i64>,
    node_colors: Vec<u32>,
    edge_offsets: Vec<i64>,
    ends: [Vec<u32>; 2],
    edge_colors: Vec<u32>,
}

impl Columns {
    fn new(patterns: usize, edges: usize) -> Result<Self, Error> {
        let mut columns = Self::default();
        for offsets in [&mut columns.node_offsets, &mut columns.edge_offsets] {
            reserve(offsets, patterns + 1)?;
            offsets.push(0);
        }
        reserve(&mut columns.node_colors, patterns + edges)?;
        for column in columns.ends.iter_mut().chain([&mut columns.edge_colors]) {
            reserve(column, edges)?;
        }
        Ok(columns)
    }

    fn push(&mut self, edges: &[Edge], database: &Database) {
        let (type_of, first) =
            (|edge: &Edge| database.types[edge.edge_type as usize], self.node_colors.len());
        self.node_colors.push(type_of(&edges[0]).from);
        for edge in edges {
            if first + edge.to as usize == self.node_colors.len() {
                self.node_colors.push(type_of(edge).to);
            }
            self.ends
                .iter_mut()
                .zip(edge.ends(database))
                .for_each(|(column, end)| column.push(end));
            self.edge_colors.push(type_of(edge).color);
        }
        self.node_offsets.push(self.node_colors.len() as i64);
        self.edge_offsets.push(self.edge_colors.len() as i64);
    }

    fn pack(&self, database: &Database, meter: &Meter) -> Result<Packed, Error> {
        let stopped = Cell::new(None);
        let interrupt = &|| meter.poll().map_err(|why| stopped.set(Some(why))).is_err();
        let workers = Workers { threads: Some(1), interrupt };
        let colors = |codes| {
            let has_colors = <[u32]>::iter(codes).any(|&color| color != NO_COLOR);
            has_colors
                .then(|| ColorColumn::new(Column::U32(codes), database.legend.palette(), workers))
                .transpose()
        };
        let packed = || {
            let edges = EdgeRows {
                groups: &Groups::from_offsets(&self.edge_offsets)?,
                ends: self.ends.each_ref().map(|ends| Column::U32(ends)),
                colors: colors(&self.edge_colors)?,
                directed: &vec![database.directed; self.edge_offsets.len() - 1],
                repeats: Repeats::Count,
            };
            let groups = &Groups::from_offsets(&self.node_offsets)?;
            let nodes =
                NodeRows { groups, naming: Nodes::ByPosition, colors: colors(&self.node_colors)? };
            // The tables are right by construction, so all that can fail is memory.
            Ok(assemble(&edges, Some(&nodes), workers).map_err(|_| Error::OutOfMemory)?.packed)
        };
        packed().map_err(|error| stopped.take().unwrap_or(error))
    }
}

/// Splits at the median until the pieces are short, so that it can stop between them.
fn sort<T: Ord>(items: &mut [T], meter: &Meter) -> Result<(), Error> {
    meter.spend(items.len())?;
    if items.len() <= MAX_RECORDS_PER_SORT {
        items.sort_unstable();
        return Ok(());
    }
    let (less, _, greater) = items.select_nth_unstable(items.len() / 2);
    sort(less, meter)?;
    sort(greater, meter)
}
