//! Works through the queue of splitters, or repeats those of an earlier run.

use super::hashed::Passes;
use super::idle::IdleTest;
use super::trace::{self, Trace, Tracer};
use super::{Buffers, Mode, Refiner, equitable};
use crate::bits;
use crate::error::{MAX_VERTICES, Result};
use crate::graph::structure::Links;
use crate::scheme::order::{cell_count, trace_entry};
use crate::scheme::trace::MAX_TRACED_DEGREE;
use crate::scheme::{equitability_check, hash};

/// With fewer waiting splitters, the test for idle ones is not worth preparing.
const MIN_WAITING: usize = 8;
/// An equitability check gets through this many links while a splitter follows one.
const CHECKED_LINKS_PER_LINK: usize = 2;
/// The fast equitability check needs memory for each kind, so it is used up to this many.
const MAX_CHECKED_KINDS: usize = 4;
/// The low bits of a trace's splitter, which name its cell. For hashed refinement, the number of
/// passes stands above them.
const CELL_BITS: u32 = MAX_VERTICES.ilog2() + 1;
/// The splitter that a trace records for [`Refiner::split_by_surroundings`].
const BY_SURROUNDINGS: u32 = u32::MAX;

/// What a run knows of its *idle* splitters, which have split nothing.
#[derive(Default)]
struct Idleness {
    in_a_row: usize,
    /// Their work since the test for idle splitters was last prepared.
    work: u64,
    is_test_prepared: bool,
    /// A run checks equitability at most once.
    may_check: bool,
}

impl Refiner<'_> {
    /// Refines until the queue is empty. Returns whether the tracer accepted every entry.
    pub(super) fn run(&mut self, mode: Mode, tracer: &mut (impl Tracer + ?Sized)) -> Result<bool> {
        self.buffers.untraced.clear();
        let (mut accepted, mut splitters, mut source) = (true, 0, None);
        // The cell count is compared as well as the hash, since a replay needs every splitter that
        // split a cell even if the hashes collide.
        let (mut traced, mut last_splitter) = ((0, 0), 0);
        let mut idleness = Idleness { may_check: mode != Mode::Plain, ..Idleness::default() };
        // Hashing does not prove that the partition is equitable, so it has to be checked
        // afterwards.
        let mut is_unproved = false;
        let mut small_splitters = 0;
        let alternates = (self.rules.alternates_singletons)(self.mean_degree);
        let mut hashing = match (mode, self.rules.hashed_refinement) {
            (Mode::AtDepth(depth), Some(rules)) => {
                let threshold =
                    (rules.threshold)(self.graph, self.partition().non_singleton_count(), depth);
                threshold.map(|threshold| (rules, threshold))
            }
            _ => None,
        };
        loop {
            let Buffers { partition, cutter, .. } = self.buffers;
            let state = (partition.cell_count(), cutter.hash);
            if accepted && state != traced {
                traced = state;
                accepted = tracer.accept(trace_entry(state.0, state.1), last_splitter);
            }
            if !accepted || partition.is_discrete() {
                break;
            }
            let Some(cell) = cutter.queue.pop(alternates && splitters % 2 == 1) else {
                if std::mem::take(&mut is_unproved) && !self.is_equitable()? {
                    self.queue_cells_near_non_singletons()?;
                    continue;
                }
                break;
            };
            splitters += 1;
            let source = *source.get_or_insert(cell);
            if let Some((rules, threshold)) = hashing {
                small_splitters += usize::from(partition.size(cell) <= rules.max_small_splitter);
                if small_splitters + cutter.queue.singleton_count() >= threshold {
                    hashing = None;
                    let Some(passes) = self.split_by_hashes(source, Passes::By(rules), tracer)?
                    else {
                        accepted = false;
                        break;
                    };
                    last_splitter = source | passes << CELL_BITS;
                    traced = (self.partition().cell_count(), self.buffers.cutter.hash);
                    accepted = tracer.accept(trace_entry(traced.0, traced.1), last_splitter);
                    if accepted && !self.is_equitable()? {
                        (is_unproved, last_splitter) = (true, BY_SURROUNDINGS);
                        self.split_by_surroundings()?;
                    }
                    continue;
                }
            }
            last_splitter = cell;
            let work = self.work;
            let is_skipped = idleness.is_test_prepared && self.skip_if_idle(cell);
            if !is_skipped {
                self.split_by(cell, true)?;
            }
            if self.partition().cell_count() == state.0 {
                idleness.work += if is_skipped { 0 } else { self.work - work };
                self.note_idle(cell, &mut idleness)?;
            } else {
                idleness.in_a_row = 0;
            }
        }
        self.buffers.cutter.queue.clear();
        self.context.count(|stats| stats.refinements += splitters as u64);
        debug_assert!(
            !accepted
                || self.replayed_from.is_some()
                || equitable::holds(self.graph, self.partition())
        );
        Ok(accepted)
    }

    /// Like [`Self::individualize`], but with just the splitters that split something in `trace`
    /// from index `start` on. Returns whether each gave as many cells as it did there. The result
    /// is the same if the two nodes are equivalent; otherwise it need not even be equitable.
    pub fn replay(&mut self, v: u32, trace: &Trace, start: usize) -> Result<bool> {
        self.replayed_from.get_or_insert(self.partition().mark());
        self.make_singleton(v);
        let steps = trace.entries[start..].iter().zip(&trace.splitters[start..]);
        let mut agrees = true;
        for (&entry, &splitter) in steps.take_while(|step| trace::is_refinement(*step.0)) {
            let wanted = cell_count(entry);
            if wanted != self.partition().cell_count() {
                self.repeat_step(splitter)?;
                agrees = wanted == self.partition().cell_count();
            }
            if !agrees {
                break;
            }
        }
        self.buffers.cutter.queue.clear();
        Ok(agrees)
    }

    /// Does nothing if the splitter is no cell here.
    #[inline(always)]
    fn repeat_step(&mut self, splitter: u32) -> Result<()> {
        if splitter == BY_SURROUNDINGS {
            return self.split_by_surroundings();
        }
        let (passes, cell) = (splitter >> CELL_BITS, splitter & ((1 << CELL_BITS) - 1));
        if self.partition().cell_at(cell) != cell {
            return Ok(());
        }
        self.context.count(|stats| stats.refinements += 1);
        if passes == 0 {
            self.split_by(cell, false)
        } else {
            self.split_by_hashes(cell, Passes::Known(passes), &mut ()).map(drop)
        }
    }

    /// Once idle splitters have taken as much work as it costs, tries a faster way past the rest.
    #[inline]
    fn note_idle(&mut self, splitter: u32, idleness: &mut Idleness) -> Result<()> {
        idleness.in_a_row += 1;
        if idleness.in_a_row.is_multiple_of(equitability_check::IDLE_SPLITTERS)
            && self.can_skip_waiting(splitter, &mut idleness.may_check)?
        {
            self.buffers.cutter.queue.keep_singletons(&self.buffers.partition);
        }
        let Buffers { partition, cutter, idle, .. } = self.buffers;
        if let Links::Layers(layers) = &self.graph.links
            && cutter.queue.len() >= MIN_WAITING
            && idleness.work >= IdleTest::cost(layers)
        {
            idle.prepare(layers, partition, &self.context.meter)?;
            (idleness.work, idleness.is_test_prepared) = (0, true);
        }
        Ok(())
    }

    /// Leaves the counters and the trace as if the splitter had been used.
    fn skip_if_idle(&mut self, cell: u32) -> bool {
        let Buffers { partition, idle, untraced, .. } = self.buffers;
        let size = partition.size(cell);
        let is_idle = (size > 1 || self.mean_degree > MAX_TRACED_DEGREE)
            && idle.is_idle(partition.members(cell));
        if is_idle {
            untraced.extend((size == 1).then_some(cell));
            self.work += self.splitter_work(size);
        }
        is_idle
    }

    /// Hashed refinement, starting from the cell `source`. Empties the queue, and returns the
    /// number of passes if the tracer accepted every entry.
    fn split_by_hashes(
        &mut self,
        source: u32,
        passes: Passes,
        tracer: &mut (impl Tracer + ?Sized),
    ) -> Result<Option<u32>> {
        let Buffers { partition, cutter, hashing, .. } = self.buffers;
        cutter.queue.clear();
        let mut reached = 0;
        let colors = hashing.spread(
            self.graph,
            partition,
            (source, passes),
            &self.context.meter,
            &mut |layer, size| {
                reached += size;
                cutter.hash = hash::chain(cutter.hash, layer);
                tracer.accept(trace_entry(partition.cell_count(), cutter.hash), source)
            },
        )?;
        self.work += (self.graph.n / 4 + reached * (2 + self.mean_degree)) as u64;
        let Some((colors, passes)) = colors else {
            return Ok(None);
        };
        cutter.split_all(partition, colors);
        Ok(Some(passes))
    }

    /// Whether an equitability check is worth making, and shows that the waiting splitters would
    /// split nothing. Singletons have to be used anyway, since their links enter the trace.
    #[cold]
    fn can_skip_waiting(&mut self, last_splitter: u32, may_check: &mut bool) -> Result<bool> {
        let Buffers { partition, cutter, equitability, .. } = self.buffers;
        let (non_singletons, last_size) =
            (partition.non_singleton_count(), partition.size(last_splitter));
        if !*may_check
            || cutter.queue.singleton_count() > 0
            || !equitability_check::is_worth_it(
                self.graph,
                non_singletons,
                cutter.queue.len(),
                last_size,
            )
        {
            return Ok(false);
        }
        *may_check = false;
        let links = self.graph.n + non_singletons * self.mean_degree;
        self.work += (links / CHECKED_LINKS_PER_LINK) as u64;
        equitability.is_equitable(self.graph, partition, &self.context.meter)
    }

    /// Splits the cells by a hash of the cells around each vertex, and queues the fragments. Where
    /// hashed refinement fell short, this leaves little for exact refinement to do.
    fn split_by_surroundings(&mut self) -> Result<()> {
        let partition = self.partition();
        let mut keys = vec![0u32; self.graph.n];
        for (v, key) in (0..).zip(&mut keys) {
            self.context.meter.spend(self.mean_degree)?;
            self.graph.for_each_link(v, |u, kind| {
                let term = hash::count_term(partition.cell_of(u));
                *key = key.wrapping_add(term.wrapping_mul(hash::kind_weight(kind)));
            });
        }
        self.split_open_cells(&keys)
    }

    /// Checks by counting links. The vertices of each cell must have the same degree.
    fn is_equitable(&mut self) -> Result<bool> {
        let Buffers { partition, equitability, .. } = self.buffers;
        if self.graph.kind_count() > MAX_CHECKED_KINDS {
            self.context.meter.spend(self.graph.link_count)?;
            return Ok(equitable::holds(self.graph, partition));
        }
        Ok(partition.is_discrete()
            || equitability.is_equitable(self.graph, partition, &self.context.meter)?)
    }

    /// Whether the partition is equitable, which it need not be below a replay.
    pub fn is_sound(&mut self) -> Result<bool> {
        Ok(self.replayed_from.is_none() || self.is_equitable()?)
    }

    /// Queues the cells that have a link to a non-singleton. No other cell can split anything, and
    /// after the hashed rounds these are often few.
    pub(super) fn queue_cells_near_non_singletons(&mut self) -> Result<()> {
        let Buffers { partition, cutter, .. } = self.buffers;
        let mut near = vec![0; bits::words_for(self.graph.n)];
        let (cells, graph) = (&partition.cell[..], self.graph);
        for (index, word) in
            partition.non_singletons().iter().enumerate().filter(|(_, word)| **word != 0)
        {
            self.context.meter.spend(bits::WORD * self.mean_degree)?;
            bits::for_each(std::slice::from_ref(word), |bit| {
                let v = (index * bits::WORD) as u32 + bit;
                graph.for_each_link(v, |u, _| bits::insert(&mut near, cells[u as usize]));
            });
        }
        bits::for_each(&near, |cell| cutter.queue.push(cell, partition.size(cell)));
        Ok(())
    }
}
