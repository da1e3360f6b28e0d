//! From counts of labelled patterns to counts of isomorphism classes.

use std::sync::Mutex;

use conauto_core::{Error, Limits, Solver, UBig, ensure_memory};
use foldhash::HashMap;

use super::coding::Coding;
use super::count::Count;
use super::pattern::{Form, spell_out};
use super::quotient::Quotient;
use super::tables::KeyTable;
use crate::control::{Control, Meter};

/// Every count is this many times too high until the end, so that none needs a division.
pub(super) const SCALE: u64 = 6;
/// Hashed keys at which a thread hands its counts over, so that its table stays small.
const MAX_KEYS: usize = 1 << 19;
/// Forms that are handed over, or labelled, at a time.
const FORMS_PER_BATCH: usize = 1 << 8;
/// What sorting a pattern and labelling one cost, in links visited.
const WORK_PER_KEY: usize = 1 << 6;
const WORK_PER_FORM: usize = 1 << 10;
/// An upper bound on what a form takes until the census is done, and for each of its numbers.
const BYTES_PER_FORM: usize = 512;
const BYTES_PER_NUMBER: usize = 16;

/// One thread's counts for tails of one length.
///
/// A key's count is that of the tails which have *at least* its links among themselves. Where two
/// of a tail's vertices are not linked in the key, they may be in the graph.
pub(super) struct Tally<'a, K: Coding, C> {
    table: KeyTable<K, C>,
    tail_len: usize,
    forms: &'a Forms<'a, C>,
}

impl<'a, K: Coding, C: Count> Tally<'a, K, C> {
    pub fn new(table: KeyTable<K, C>, tail_len: usize, forms: &'a Forms<C>) -> Self {
        Self { table, tail_len, forms }
    }

    #[inline(always)]
    pub fn add(&mut self, key: K::Key, count: C) {
        self.table.at(key).add(&count);
    }

    /// Counts work, and keeps the table small.
    #[inline(always)]
    pub fn spend(&mut self, work: usize, coding: &mut K, meter: &Meter) -> Result<(), Error> {
        if self.table.hashed_len() >= MAX_KEYS {
            self.hand_over(coding, meter)?;
        }
        meter.spend(work)
    }

    /// Makes the counts exact by inclusion and exclusion, and moves them to the shared forms.
    #[cold]
    pub fn hand_over(&mut self, coding: &mut K, meter: &Meter) -> Result<(), Error> {
        let Quotient { size, ref legend, .. } = *self.forms.quotient;
        let tail = size.saturating_sub(self.tail_len)..size;
        for (from, to) in tail.clone().flat_map(|to| (tail.start..to).map(move |from| (from, to))) {
            for (key, count) in self.table.drain() {
                meter.spend(WORK_PER_KEY)?;
                let unlinked = coding.without_link(key, from, to);
                if unlinked != key {
                    self.add(unlinked, count.negated());
                }
                self.add(key, count);
            }
        }
        let mut batch = Vec::with_capacity(FORMS_PER_BATCH);
        for counts in self.table.drain().chunks(FORMS_PER_BATCH) {
            meter.spend(WORK_PER_KEY * counts.len())?;
            for (key, count) in counts {
                // What was taken from a pattern that falls apart was never added to it.
                let pattern = coding.pattern(*key, size, legend);
                if pattern.is_connected() {
                    batch.push((pattern.sorted().0, count.clone()));
                }
            }
            self.forms.add(&mut batch)?;
        }
        Ok(())
    }
}

/// All threads' counts, by sorted pattern.
pub(super) struct Forms<'a, C> {
    quotient: &'a Quotient,
    counts: Mutex<HashMap<Box<[u32]>, C>>,
}

impl<'a, C: Count> Forms<'a, C> {
    pub fn new(quotient: &'a Quotient) -> Self {
        Self { quotient, counts: Mutex::default() }
    }

    fn add(&self, batch: &mut Vec<(Form, C)>) -> Result<(), Error> {
        let mut counts = self.counts.lock().expect("adding does not panic");
        for (form, count) in batch.drain(..) {
            let numbers = form.numbers();
            if let Some(sum) = counts.get_mut(numbers) {
                sum.add(&count);
                continue;
            }
            if counts.len() == counts.capacity() {
                // The table is about to double.
                let bytes = BYTES_PER_FORM + BYTES_PER_NUMBER * numbers.len();
                ensure_memory(2 * counts.len() * bytes)?;
            }
            counts.insert(numbers.into(), count);
        }
        Ok(())
    }

    /// Each class's certificate and count, the most frequent first and then by certificate.
    pub fn into_classes(self, control: &Control) -> Result<Vec<(Vec<u8>, UBig)>, Error> {
        let counts = self.counts.into_inner().expect("adding does not panic");
        let forms: Vec<_> = counts.into_iter().filter(|(_, count)| !count.is_zero()).collect();
        let (batches, kernel) = (Vec::from_iter(forms.chunks(FORMS_PER_BATCH)), control.kernel()?);
        let labelled = control.run(
            batches.len(),
            || Ok((Solver::with_kernel(kernel), Vec::new())),
            |(solver, labelled), batch, meter| {
                batches[batch].iter().try_for_each(|(form, count)| {
                    let (graph, mut certificate) =
                        (spell_out(form, &self.quotient.legend)?, vec![]);
                    solver.certificate(&graph, &Limits::default(), &mut certificate)?;
                    labelled.push((certificate, count.clone()));
                    meter.spend(WORK_PER_FORM + graph.edge_count())
                })
            },
        )?;
        drop(forms);
        let mut labelled: Vec<_> = labelled.into_iter().flat_map(|(_, some)| some).collect();
        labelled.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        labelled.dedup_by(|later, first| {
            let is_same = later.0 == first.0;
            if is_same {
                first.1.add(&later.1);
            }
            is_same
        });
        let unscaled = |(certificate, count): (_, C)| (certificate, count.over(SCALE).into_big());
        let mut classes: Vec<_> =
            labelled.into_iter().map(unscaled).filter(|(_, count)| !count.is_zero()).collect();
        classes.sort_by(|a, b| b.1.cmp(&a.1));
        Ok(classes)
    }
}
