//! Refinement to the coarsest equitable partition.
//!
//! The order of splitters, of splits and of fragments is defined by positions and counts alone, so
//! the result and its trace are the same for every labelling, storage and kernel.

mod blocks;
mod count;
mod cut;
mod equitable;
mod partition;
mod rounds;
mod step;
mod trace;

pub(crate) use blocks::Block;
pub(crate) use partition::Partition;
pub(crate) use trace::{CellLimit, Deviation, Follower, Trace, Tracer};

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

/// An upper bound on what refining, splitting into components and searching keep for a vertex.
const BYTES_A_VERTEX: usize = 256;

/// A refiner's memory, kept for the next graph.
#[derive(Default)]
pub(crate) struct Buffers {
    partition: Partition,
    cutter: Cutter,
    counter: Counter,
    blocks: Blocks,
    by_kind: Vec<u64>,
    /// Single splitters whose links have not entered the trace.
    untraced: Vec<u32>,
}

impl Buffers {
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
    traces_all_links: bool,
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
        policy: &Policy,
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
            traces_all_links: policy.traces_all_links,
            replayed_from: None,
            mean_degree: graph.mean_degree(),
            sweep_work: step::sweep_work(graph.n),
            splitters_by_layers: 0,
            spare_lists: None,
            buffers,
        })
    }

    #[inline]
    pub fn partition(&self) -> &Partition {
        &self.buffers.partition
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
            && let Some(colors) = rounds::hashed_colors(self.graph, &self.context.meter)?
        {
            self.split_open_cells(&colors)?;
            self.buffers.cutter.queue.clear();
            self.queue_cells_near_loose_vertices()?;
        } else {
            let Buffers { partition, cutter, .. } = self.buffers;
            partition.cells().for_each(|cell| cutter.queue.push(cell, partition.size(cell)));
        }
        self.run(tracer).map(drop)
    }

    /// Gives `v` a cell of its own, after the rest of its cell, and refines.
    pub fn individualize(&mut self, v: u32, tracer: &mut impl Tracer) -> Result<()> {
        self.single_out(v);
        if self.run(tracer)? && !self.partition().is_discrete() && !self.buffers.untraced.is_empty()
        {
            // Their links to other vertices mostly show in the splits.
            let mut fixed = vec![0; bits::words_for(self.graph.n)];
            self.buffers
                .untraced
                .iter()
                .for_each(|&cell| bits::insert(&mut fixed, self.partition().members(cell)[0]));
            for index in 0..self.buffers.untraced.len() {
                self.context.meter.spend(self.mean_degree)?;
                self.hash_links(
                    self.buffers.untraced[index],
                    (!self.traces_all_links).then_some(&fixed[..]),
                );
            }
            tracer.accept(trace::entry(self.partition().cell_count(), self.buffers.cutter.hash), 0);
        }
        Ok(())
    }

    /// Like [`Self::individualize`], but with just the splitters that split something in `trace`
    /// from index `start` on. Returns whether each gave as many cells as it did there. The result
    /// is the same if the two nodes are equivalent; otherwise it need not even be equitable.
    pub fn replay(&mut self, v: u32, trace: &Trace, start: usize) -> Result<bool> {
        self.replayed_from.get_or_insert(self.partition().mark());
        self.single_out(v);
        let steps = trace.entries[start..].iter().zip(&trace.splitters[start..]);
        let mut agrees = true;
        for (&entry, &cell) in steps.take_while(|step| trace::is_refinement(*step.0)) {
            if trace::cell_count(entry) == self.partition().cell_count() {
                continue;
            }
            agrees = self.partition().cell_at(cell) == cell;
            if agrees {
                self.context.count(|stats| stats.refinements += 1);
                self.split_by(cell, false)?;
                agrees = trace::cell_count(entry) == self.partition().cell_count();
            }
            if !agrees {
                break;
            }
        }
        self.buffers.cutter.queue.clear();
        Ok(agrees)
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
        self.run(tracer).map(drop)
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

    /// No other cell can split anything, and after the hashed rounds these are often few.
    fn queue_cells_near_loose_vertices(&mut self) -> Result<()> {
        let Buffers { partition, cutter, .. } = self.buffers;
        let mut near = vec![0; bits::words_for(self.graph.n)];
        let mut from = 0;
        while let Some(v) = bits::next(partition.loose(), from) {
            self.context.meter.spend(self.mean_degree)?;
            self.graph.for_each_link(v, |u, _| bits::insert(&mut near, partition.cell_of(u)));
            from = v + 1;
        }
        bits::for_each(&near, |cell| cutter.queue.push(cell, partition.size(cell)));
        Ok(())
    }

    /// Returns whether the tracer accepted all.
    fn run(&mut self, tracer: &mut (impl Tracer + ?Sized)) -> Result<bool> {
        self.buffers.untraced.clear();
        let mut accepted = true;
        let mut splitters = 0;
        // The cell count is compared too: a replay needs every splitter that split, whatever the
        // hash.
        let (mut traced, mut last_splitter) = ((0, 0), 0);
        loop {
            let Buffers { partition, cutter, .. } = self.buffers;
            let state = (partition.cell_count(), cutter.hash);
            if state != traced {
                traced = state;
                accepted = tracer.accept(trace::entry(state.0, state.1), last_splitter);
            }
            if !accepted || partition.is_discrete() {
                break;
            }
            let Some(cell) = cutter.queue.pop() else {
                break;
            };
            splitters += 1;
            last_splitter = cell;
            self.split_by(cell, true)?;
        }
        self.buffers.cutter.queue.clear();
        self.context.count(|stats| stats.refinements += splitters);
        debug_assert!(
            !accepted
                || self.replayed_from.is_some()
                || equitable::holds(self.graph, self.partition())
        );
        Ok(accepted)
    }
}
