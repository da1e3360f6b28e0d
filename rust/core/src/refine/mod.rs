//! Refinement to the coarsest equitable partition.
//!
//! The order of splitters, of splits and of fragments is defined by positions and counts alone, so
//! the result and its trace are the same for every labelling, storage and kernel.

mod blocks;
mod costs;
mod count;
mod cut;
mod equitable;
mod few;
mod flood;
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
pub(crate) use trace::{CellLimit, Deviation, Digest, Fingerprinter, Follower, Trace, Tracer};

use crate::bits;
use crate::certificate::scheme1;
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::{Lists, Structure};
use crate::limits::ensure_memory;
use crate::policy::Policy;
use blocks::Blocks;
use count::Counter;
use cut::Cutter;
use equitable::Tally;
use flood::Flood;
use idle::IdleTest;

/// An upper bound on what refining, splitting into components and searching keep for a vertex.
const BYTES_A_VERTEX: usize = 256;

/// A refiner's memory, kept for the next graph.
#[derive(Default)]
pub(crate) struct Buffers {
    partition: Partition,
    cutter: Cutter,
    counter: Counter,
    blocks: Blocks,
    flood: Flood,
    tally: Tally,
    idle: IdleTest,
    by_kind: Vec<u64>,
    /// Single splitters whose links have not entered the trace.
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

/// A graph with a partition that can be refined and taken back: a place in the search tree.
pub(crate) struct Refiner<'a> {
    pub graph: &'a Structure,
    pub context: &'a Context<'a>,
    /// An estimate of the links visited so far that does not depend on storage.
    pub work: u64,
    pub policy: &'a Policy,
    /// The mark from which on the partition was replayed, and so need not be equitable.
    replayed_from: Option<usize>,
    mean_degree: usize,
    sweep_work: usize,
    splitters_by_layers: usize,
    /// Lists beside dense storage.
    spare_lists: Option<Lists>,
    buffers: &'a mut Buffers,
}

impl<'a> Refiner<'a> {
    /// Starts with a cell for each vertex class.
    pub fn new(
        graph: &'a Structure,
        policy: &'a Policy,
        context: &'a Context<'a>,
        buffers: &'a mut Buffers,
    ) -> Result<Self> {
        ensure_memory(BYTES_A_VERTEX * graph.n)?;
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
            policy,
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

    /// Goes on under another policy.
    pub fn adopt(&mut self, policy: &'static Policy) {
        self.policy = policy;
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

    /// The first refinement. Like those below, it stops early if the tracer says so, and the
    /// partition is then good for nothing but [`Self::undo`].
    pub fn refine_root(&mut self, tracer: &mut dyn Tracer) -> Result<()> {
        if self.graph.n >= scheme1::rounds::MIN_VERTICES
            && self.mean_degree <= scheme1::rounds::MAX_DEGREE
            && let Some(colors) = rounds::hashed_colors(self.graph, self.context)?
        {
            let Buffers { partition, cutter, .. } = self.buffers;
            self.context.meter.spend(colors.len())?;
            cutter.split_all(partition, &colors);
            self.queue_cells_near_loose_vertices()?;
        } else {
            let Buffers { partition, cutter, .. } = self.buffers;
            partition.cells().for_each(|cell| cutter.queue.push(cell, partition.size(cell)));
        }
        // Floods and tallies need the vertices of a cell to have one degree.
        self.run(usize::MAX, tracer).map(drop)
    }

    /// Gives `v` a cell of its own, after the rest of its cell, and refines. So many vertices have
    /// been given one before as `depth` says.
    pub fn individualize(&mut self, v: u32, depth: usize, tracer: &mut impl Tracer) -> Result<()> {
        self.single_out(v);
        if !self.run(depth, tracer)? {
            return Ok(());
        }
        if self.partition().is_discrete() {
            // Unlike leaves are often discrete before any splitter has shown a difference.
            let (n, rows) = (self.graph.n, (self.policy.traced_rows)(self.mean_degree));
            if rows == 0 {
                return Ok(());
            }
            (0..rows)
                .for_each(|row| self.hash_links(((2 * row + 1) * n / (2 * rows)) as u32, None));
        } else if self.buffers.untraced.is_empty() {
            return Ok(());
        } else {
            self.hash_untraced()?;
        }
        tracer.accept(trace::entry(self.partition().cell_count(), self.buffers.cutter.hash), 0);
        Ok(())
    }

    /// Hashes the links among single splitters. Those to other vertices mostly show in the splits.
    fn hash_untraced(&mut self) -> Result<()> {
        let mut fixed = vec![0; bits::words_for(self.graph.n)];
        for &cell in &self.buffers.untraced {
            bits::insert(&mut fixed, self.partition().members(cell)[0]);
        }
        let among = (!self.policy.traces_all_links).then_some(&fixed[..]);
        for index in 0..self.buffers.untraced.len() {
            self.context.meter.spend(self.mean_degree)?;
            self.hash_links(self.buffers.untraced[index], among);
        }
        Ok(())
    }

    fn single_out(&mut self, v: u32) {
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
        self.run(0, tracer).map(drop)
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
