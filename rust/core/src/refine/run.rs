//! Works through the queue of splitters, or repeats those of an earlier run.

use super::idle::IdleTest;
use super::trace::{self, Trace, Tracer};
use super::{Buffers, Refiner, equitable};
use crate::bits;
use crate::certificate::scheme1::trace::TRACED_DEGREE;
use crate::certificate::{hash, scheme2};
use crate::error::{MAX_VERTICES, Result};
use crate::graph::structure::{Links, Storage};

/// Fewer waiting splitters are not worth preparing the test for idle ones.
const MIN_WAITING: usize = 8;
/// After so many splitters in a row that split nothing, the partition may well be equitable.
const IDLE_SPLITTERS: usize = 12;
/// A tally takes the work of one link in a splitter for so many links,
const TALLIED_A_LINK: u64 = 2;
/// and room for each kind.
const MAX_TALLIED_KINDS: usize = 4;
/// The bits that name the splitter of a trace entry. The source of a flood has its passes above them.
const CELL_BITS: u32 = MAX_VERTICES.ilog2() + 1;
/// Stands for the splitter of the step after a flood that fell short.
const BY_SURROUNDINGS: u32 = u32::MAX;

/// What a run knows of the splitters that have split nothing.
#[derive(Default)]
struct Idleness {
    in_a_row: usize,
    /// Their work since the test for idle splitters was last prepared, and whether it has been.
    work: u64,
    is_tested: bool,
    may_tally: bool,
}

impl Refiner<'_> {
    /// Returns whether the tracer accepted all. So many vertices have been fixed as `depth` says; it
    /// is `usize::MAX` where there must be no flood.
    pub(super) fn run(
        &mut self,
        depth: usize,
        tracer: &mut (impl Tracer + ?Sized),
    ) -> Result<bool> {
        self.buffers.untraced.clear();
        let (mut accepted, mut splitters, mut source) = (true, 0, None);
        // The cell count is compared too: a replay needs every splitter that split, whatever the
        // hash.
        let (mut traced, mut last_splitter) = ((0, 0), 0);
        let mut idleness = Idleness { may_tally: depth != usize::MAX, ..Idleness::default() };
        // Hashes prove no equitability, so after them counting must.
        let mut is_unproved = false;
        let mut small_splitters = 0;
        let alternates = (self.policy.alternates_singles)(self.mean_degree);
        let mut avalanche = match self.policy.floods {
            true => scheme2::flood::avalanche(self.graph, self.partition().loose_count(), depth),
            false => usize::MAX,
        };
        loop {
            let Buffers { partition, cutter, .. } = self.buffers;
            let state = (partition.cell_count(), cutter.hash);
            if accepted && state != traced {
                traced = state;
                accepted = tracer.accept(trace::entry(state.0, state.1), last_splitter);
            }
            if !accepted || partition.is_discrete() {
                break;
            }
            let Some(cell) = cutter.queue.pop(alternates && splitters % 2 == 1) else {
                if std::mem::take(&mut is_unproved) && !self.is_equitable()? {
                    self.queue_cells_near_loose_vertices()?;
                    continue;
                }
                break;
            };
            splitters += 1;
            let source = *source.get_or_insert(cell);
            small_splitters += usize::from(partition.size(cell) <= scheme2::flood::SMALL_SPLITTER);
            if small_splitters + cutter.queue.single_count() >= avalanche {
                avalanche = usize::MAX;
                let Some(passes) = self.flood(source, None, tracer)? else {
                    accepted = false;
                    break;
                };
                last_splitter = source | passes << CELL_BITS;
                traced = (self.partition().cell_count(), self.buffers.cutter.hash);
                accepted = tracer.accept(trace::entry(traced.0, traced.1), last_splitter);
                if accepted && !self.is_equitable()? {
                    (is_unproved, last_splitter) = (true, BY_SURROUNDINGS);
                    self.split_by_surroundings()?;
                }
                continue;
            }
            last_splitter = cell;
            let work = self.work;
            let is_skipped = idleness.is_tested && self.skip_if_idle(cell);
            if !is_skipped {
                self.split_by(cell, true)?;
            }
            if self.partition().cell_count() == state.0 {
                self.note_idle(self.work - work, is_skipped, &mut idleness)?;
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
        self.single_out(v);
        let steps = trace.entries[start..].iter().zip(&trace.splitters[start..]);
        let mut agrees = true;
        for (&entry, &splitter) in steps.take_while(|step| trace::is_refinement(*step.0)) {
            let wanted = trace::cell_count(entry);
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
            self.flood(cell, Some(passes), &mut ()).map(drop)
        }
    }

    /// Once idle splitters have paid for it, finds a faster way past the rest.
    #[inline]
    fn note_idle(&mut self, work: u64, was_skipped: bool, idleness: &mut Idleness) -> Result<()> {
        idleness.in_a_row += 1;
        idleness.work += if was_skipped { 0 } else { work };
        if idleness.in_a_row.is_multiple_of(IDLE_SPLITTERS)
            && self.tally_ends_it(work, &mut idleness.may_tally)?
        {
            self.buffers.cutter.queue.keep_singles(&self.buffers.partition);
        }
        let Buffers { partition, cutter, idle, .. } = self.buffers;
        if let Links::Layers(layers) = &self.graph.links
            && cutter.queue.len() >= MIN_WAITING
            && idleness.work >= IdleTest::cost(layers)
        {
            idle.prepare(layers, partition, &self.context.meter)?;
            (idleness.work, idleness.is_tested) = (0, true);
        }
        Ok(())
    }

    /// Leaves the counters and the trace as if the splitter had been used.
    fn skip_if_idle(&mut self, cell: u32) -> bool {
        let Buffers { partition, idle, untraced, .. } = self.buffers;
        let size = partition.size(cell);
        let is_idle =
            (size > 1 || self.mean_degree > TRACED_DEGREE) && idle.is_idle(partition.members(cell));
        if is_idle {
            untraced.extend((size == 1).then_some(cell));
            self.work += self.splitter_work(size);
        }
        is_idle
    }

    /// Splits the cells by colours that are spread from `source`, and empties the queue. Returns
    /// the number of passes, if the tracer accepted all.
    fn flood(
        &mut self,
        source: u32,
        passes: Option<u32>,
        tracer: &mut (impl Tracer + ?Sized),
    ) -> Result<Option<u32>> {
        let Buffers { partition, cutter, flood, .. } = self.buffers;
        cutter.queue.clear();
        let mut reached = 0;
        let colors = flood.spread(
            self.graph,
            partition,
            (source, passes),
            &self.context.meter,
            &mut |layer, size| {
                reached += size;
                cutter.hash = hash::chain(cutter.hash, layer);
                tracer.accept(trace::entry(partition.cell_count(), cutter.hash), source)
            },
        )?;
        self.work += (self.graph.n / 4 + reached * (2 + self.mean_degree)) as u64;
        let Some((colors, passes)) = colors else {
            return Ok(None);
        };
        cutter.split_all(partition, colors);
        Ok(Some(passes))
    }

    /// Whether a tally costs less than the waiting splitters, each like the last, and shows that they
    /// would split nothing. Single ones have to be run anyway, for the trace.
    #[cold]
    fn tally_ends_it(&mut self, last_work: u64, may_tally: &mut bool) -> Result<bool> {
        let Buffers { partition, cutter, tally, .. } = self.buffers;
        let links = (self.graph.n + partition.loose_count() * self.mean_degree) as u64;
        if !*may_tally
            || cutter.queue.single_count() > 0
            || self.graph.kind_count() > MAX_TALLIED_KINDS
            || Storage::preferred(self.graph.n, self.graph.link_count, self.graph.kind_count())
                == Storage::Dense
            || cutter.queue.len() as u64 * last_work * TALLIED_A_LINK < links
        {
            return Ok(false);
        }
        *may_tally = false;
        self.work += links / TALLIED_A_LINK;
        tally.is_equitable(self.graph, partition, &self.context.meter)
    }

    /// Splits the cells by a hash of the cells around each vertex, and queues the fragments. After a
    /// flood that fell short, that leaves little to exact refinement.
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

    /// Counts to find out. The vertices of each cell must have one degree.
    fn is_equitable(&mut self) -> Result<bool> {
        let Buffers { partition, tally, .. } = self.buffers;
        if self.graph.kind_count() > MAX_TALLIED_KINDS {
            self.context.meter.spend(self.graph.link_count)?;
            return Ok(equitable::holds(self.graph, partition));
        }
        Ok(partition.is_discrete()
            || tally.is_equitable(self.graph, partition, &self.context.meter)?)
    }

    /// Whether the partition is equitable, which it need not be below a replay.
    pub fn is_sound(&mut self) -> Result<bool> {
        Ok(self.replayed_from.is_none() || self.is_equitable()?)
    }

    /// No other cell can split anything, and after the hashed rounds these are often few.
    pub(super) fn queue_cells_near_loose_vertices(&mut self) -> Result<()> {
        let Buffers { partition, cutter, .. } = self.buffers;
        let mut near = vec![0; bits::words_for(self.graph.n)];
        let (cells, graph) = (&partition.cell[..], self.graph);
        for (index, word) in partition.loose().iter().enumerate().filter(|(_, word)| **word != 0) {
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
