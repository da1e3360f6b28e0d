//! Refinement to the coarsest equitable partition.
//!
//! The order of splitters, of splits and of fragments is defined by positions and counts alone, so
//! the result and its trace are the same for every labelling, storage and kernel. **Frozen:**
//! certificates depend on that order and on the trace. How they are computed is free.

mod blocks;
mod costs;
mod count;
mod cut;
mod equitable;
mod few;
mod hashed;
mod idle;
mod partition;
mod rounds;
mod run;
mod sorter;
mod step;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use blocks::Block;
pub(crate) use few::sort_few;
pub(crate) use partition::Partition;
pub(crate) use rounds::sum_neighbors;
pub(crate) use trace::{CellLimit, Deviation, Digest, Fingerprinter, Follower, Trace, Tracer};

use crate::bits;
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::{Lists, Structure};
use crate::limits::ensure_memory;
use crate::scheme::order::trace_entry;
use crate::scheme::{self, Rules};
use blocks::Blocks;
use count::Counter;
use cut::Cutter;
use equitable::EquitabilityCheck;
use hashed::Hashing;
use idle::IdleTest;

/// An upper bound on what refining, splitting into components and searching keep for a vertex.
const BYTES_PER_VERTEX: usize = 256;

/// Which faster ways to an equitable partition a refinement may take.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    /// Every splitter in the queue is used.
    Plain,
    /// For a node at this depth of the search tree. Hashed refinement or an equitability check may
    /// take the place of splitters.
    AtDepth(usize),
}

/// A refiner's memory, kept for the next graph.
#[derive(Default)]
pub(crate) struct Buffers {
    partition: Partition,
    cutter: Cutter,
    counter: Counter,
    blocks: Blocks,
    hashing: Hashing,
    equitability: EquitabilityCheck,
    idle: IdleTest,
    by_kind: Vec<u64>,
    /// Singleton splitters whose links have not entered the trace.
    untraced: Vec<u32>,
}

impl Buffers {
    /// Prepares for [`Refiner::beside`].
    pub fn copy_partition(&mut self, partition: &Partition) {
        self.partition.clone_from(partition);
        self.cutter.reset(partition.order.len());
        self.counter.reset(partition.order.len());
    }

    /// The number of vertices that there is room for.
    pub fn capacity(&self) -> usize {
        self.partition.order.capacity()
    }
}

/// A graph with a partition that can be refined, and restored by undoing the splits.
pub(crate) struct Refiner<'a> {
    pub graph: &'a Structure,
    pub context: &'a Context<'a>,
    /// An estimate of the links visited so far that does not depend on storage.
    pub work: u64,
    pub rules: &'a Rules,
    /// The mark at which a replay began. The partition need not be equitable after it.
    replayed_from: Option<usize>,
    mean_degree: usize,
    sweep_work: usize,
    splitters_by_layers: usize,
    /// Adjacency lists for a graph that is stored as a matrix, once they are worth making.
    spare_lists: Option<Lists>,
    buffers: &'a mut Buffers,
}

impl<'a> Refiner<'a> {
    /// Starts with a cell for each vertex class.
    pub fn new(
        graph: &'a Structure,
        rules: &'a Rules,
        context: &'a Context<'a>,
        buffers: &'a mut Buffers,
    ) -> Result<Self> {
        ensure_memory(BYTES_PER_VERTEX * graph.n)?;
        context.meter.spend(graph.n)?;
        context.count(|stats| stats.nodes += 1);
        buffers.partition.reset(graph.n);
        buffers.cutter.reset(graph.n);
        buffers.counter.reset(graph.n);
        buffers.blocks.reset(graph.n);
        if !graph.classes.is_empty() {
            buffers.cutter.split(&mut buffers.partition, 0, &graph.classes);
            buffers.cutter.queue.clear();
        }
        Ok(Self {
            graph,
            context,
            work: 0,
            rules,
            replayed_from: None,
            mean_degree: graph.mean_degree(),
            sweep_work: costs::sweep_work(graph.n),
            splitters_by_layers: 0,
            spare_lists: None,
            buffers,
        })
    }

    /// A second refiner of the same graph, at the partition that `buffers` hold.
    pub fn beside<'b>(&self, buffers: &'b mut Buffers) -> Refiner<'b>
    where
        'a: 'b,
    {
        Refiner { work: 0, splitters_by_layers: 0, spare_lists: None, buffers, ..*self }
    }

    /// Goes on under other rules.
    pub fn adopt(&mut self, rules: &'static Rules) {
        self.rules = rules;
    }

    #[inline]
    pub fn partition(&self) -> &Partition {
        &self.buffers.partition
    }

    /// Goes back to a copy of an equitable partition that it had.
    pub fn restore(&mut self, partition: &Partition) {
        self.buffers.partition.clone_from(partition);
        self.replayed_from = None;
    }

    pub fn undo(&mut self, mark: usize) {
        self.buffers.partition.undo(mark);
        self.replayed_from.take_if(|from| mark <= *from);
    }

    /// The first refinement. Like all others, it stops early if the tracer says so. The only use of
    /// the partition is then [`Self::undo`].
    pub fn refine_root(&mut self, tracer: &mut dyn Tracer) -> Result<()> {
        let is_hashed = self.graph.n >= scheme::rounds::MIN_VERTICES
            && self.mean_degree <= scheme::rounds::MAX_DEGREE;
        let colors =
            if is_hashed { rounds::hashed_colors(self.graph, self.context)? } else { None };
        self.refine_root_from(colors.as_deref(), tracer)
    }

    /// The same from any colours that isomorphisms keep. A canonical form needs the scheme's own.
    pub fn refine_root_from(
        &mut self,
        colors: Option<&[u32]>,
        tracer: &mut dyn Tracer,
    ) -> Result<()> {
        if let Some(colors) = colors {
            let Buffers { partition, cutter, .. } = self.buffers;
            self.context.meter.spend(colors.len())?;
            cutter.split_all(partition, colors);
            self.queue_cells_near_non_singletons()?;
        } else {
            let Buffers { partition, cutter, .. } = self.buffers;
            partition.cells().for_each(|cell| cutter.queue.push(cell, partition.size(cell)));
        }
        // Hashed refinement and the equitability check need the vertices of a cell to have one degree.
        self.run(Mode::Plain, tracer).map(drop)
    }

    /// Gives `v` a cell of its own, after the rest of its cell, and refines. `depth` is the number
    /// of vertices that were individualised before it.
    pub fn individualize(&mut self, v: u32, depth: usize, tracer: &mut impl Tracer) -> Result<()> {
        self.individualize_in(Mode::AtDepth(depth), v, tracer)
    }

    /// Like [`Self::individualize`], but by splitters alone. It serves to examine a child that is
    /// not part of the search tree.
    pub fn probe(&mut self, v: u32, tracer: &mut impl Tracer) -> Result<()> {
        self.individualize_in(Mode::Plain, v, tracer)
    }

    #[inline]
    fn individualize_in(&mut self, mode: Mode, v: u32, tracer: &mut impl Tracer) -> Result<()> {
        self.make_singleton(v);
        if !self.run(mode, tracer)? {
            return Ok(());
        }
        if self.partition().is_discrete() {
            // Inequivalent leaves are often discrete before any splitter has shown a difference.
            let (n, rows) = (self.graph.n, (self.rules.traced_rows)(self.mean_degree));
            if rows == 0 {
                return Ok(());
            }
            (0..rows)
                .for_each(|row| self.hash_links(scheme::trace::row_position(row, rows, n), None));
        } else if self.buffers.untraced.is_empty() {
            return Ok(());
        } else {
            self.hash_untraced()?;
        }
        tracer.accept(trace_entry(self.partition().cell_count(), self.buffers.cutter.hash), 0);
        Ok(())
    }

    /// Hashes the links among the singleton splitters. Their other links mostly show in the splits.
    fn hash_untraced(&mut self) -> Result<()> {
        let mut fixed = vec![0; bits::words_for(self.graph.n)];
        for &cell in &self.buffers.untraced {
            bits::insert(&mut fixed, self.partition().members(cell)[0]);
        }
        let among = (!self.rules.traces_all_links).then_some(&fixed[..]);
        for index in 0..self.buffers.untraced.len() {
            self.context.meter.spend(self.mean_degree)?;
            self.hash_links(self.buffers.untraced[index], among);
        }
        Ok(())
    }

    fn make_singleton(&mut self, v: u32) {
        self.context.count(|stats| stats.nodes += 1);
        let Buffers { partition, cutter, .. } = self.buffers;
        let cell = partition.cell_of(v);
        let last = cell + partition.size(cell) as u32 - 1;
        partition.move_to(v, last);
        cutter.hash = 0;
        cutter.split_in_two(partition, cell, last, 1);
    }

    /// Splits the open cells by a key for each vertex, and refines.
    pub fn refine_by(&mut self, keys: &[u32], tracer: &mut dyn Tracer) -> Result<()> {
        self.buffers.cutter.hash = 0;
        self.split_open_cells(keys)?;
        self.run(Mode::AtDepth(0), tracer).map(drop)
    }

    /// The blocks of a cell of the equitable partition.
    pub fn blocks(&mut self, cell: u32) -> &[Block] {
        self.buffers.blocks.of(self.graph, &self.buffers.partition, cell)
    }

    /// How many blocks of an open cell are not uniform. If none, it is dead, and is retired.
    pub fn joins(&mut self, cell: u32) -> usize {
        let joins = self.blocks(cell).iter().filter(|block| !block.is_uniform()).count();
        if joins == 0 {
            self.retire(cell);
        }
        joins
    }

    pub fn retire(&mut self, dead_cell: u32) {
        self.buffers.partition.retire(dead_cell);
    }

    /// The live cells, in order. The dead ones are retired.
    pub fn live_cells(&mut self) -> Result<Vec<u32>> {
        let mut live = Vec::new();
        let mut from = 0;
        while let Some(cell) = self.partition().next_open(from) {
            self.context.meter.spend(self.mean_degree)?;
            self.work += 2 * self.mean_degree as u64;
            from = cell + 1;
            if self.joins(cell) > 0 {
                live.push(cell);
            }
        }
        Ok(live)
    }

    fn split_open_cells(&mut self, key_of_vertex: &[u32]) -> Result<()> {
        let Buffers { partition, cutter, counter, .. } = self.buffers;
        cutter.split_open_cells(partition, key_of_vertex, &mut counter.keys);
        self.context.meter.spend(key_of_vertex.len())
    }
}
