//! Counts embeddings, in one graph or in each of a collection, over several threads.

use std::ops::Range;
use std::sync::Mutex;

use conauto_core::batch::Source;
use conauto_core::{Error, UBig};

use super::fit::Fit;
use super::pattern::Pattern;
use super::search::{Pair, Search};
use super::small::SmallSearch;
use super::target::{TargetCache, Targets};
use crate::memory::reserve;
use crate::{Control, Meter};

/// The graphs of a collection go to the threads in batches of about so many vertices and edges.
const SIZE_PER_BATCH: usize = 1 << 13;
/// A small graph is fetched this long before it is searched.
const GRAPHS_AHEAD: usize = 3;

/// What to count.
pub struct Counter<'a> {
    pattern: &'a Pattern,
    /// What one class of embeddings counts for.
    class_size: UBig,
    limit: Option<UBig>,
    /// The number of classes that reaches the limit.
    enough: Option<UBig>,
}

impl<'a> Counter<'a> {
    /// Counts all embeddings, or if `distinct` their classes under the pattern's automorphisms. A
    /// count stops at `limit`, and is then equal to it.
    pub fn new(pattern: &'a Pattern, distinct: bool, limit: Option<UBig>) -> Self {
        let class_size = if distinct { UBig::ONE } else { pattern.symmetry.order.clone() };
        let enough = limit.as_ref().map(|limit| (limit + &class_size - 1u8) / &class_size);
        Self { pattern, class_size, limit, enough }
    }

    /// The count in the first of the targets.
    ///
    /// One thread looks for the first embedding. Then all share the images of the first vertex.
    pub fn count(&self, targets: &Targets, control: &Control) -> Result<UBig, Error> {
        let pair = Pair { pattern: self.pattern, target: &targets.graphs[0] };
        let (meter, mut search) = (&control.meter(), Search::default());
        if self.is_enough(&UBig::ZERO) {
            return Ok(UBig::ZERO);
        }
        let first =
            self.first_count(&mut search, pair, &Fit::new(self.pattern, targets, meter)?, meter)?;
        let Some(vertex) = search.root_vertex().filter(|_| !self.is_enough(&first)) else {
            return Ok(self.result(first));
        };
        let (roots, total) = (search.split_off_roots(), Mutex::new(first));
        let lock = || total.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let count_branch = |search: &mut Search, task: usize, meter: &Meter| {
            // Task 0 is the first of its thread, whose copy still stands at the first embedding.
            if task > 0 {
                search.move_to_root(pair, vertex, roots[task - 1])?;
            }
            let before = if self.limit.is_some() { lock().clone() } else { UBig::ZERO };
            let found = self.add_up(search, pair, before.clone(), meter)? - before;
            let mut total = lock();
            *total += found;
            // An error is what stops the other threads at once.
            if self.is_enough(&total) { Err(Error::Interrupted) } else { Ok(()) }
        };
        match control.run(1 + roots.len(), || Ok(search.clone()), count_branch) {
            Err(error) if !self.is_enough(&lock()) => Err(error),
            _ => Ok(self.result(lock().clone())),
        }
    }

    /// The count in each graph of a collection. `cache` must have seen no other collection.
    pub fn count_each(
        &self,
        source: &dyn Source,
        cache: &TargetCache,
        control: &Control,
    ) -> Result<Vec<UBig>, Error> {
        let (mut counts, batches, progress) = (Vec::new(), batches(source), control.progress);
        reserve(&mut counts, source.count())?;
        counts.resize(source.count(), UBig::ZERO);
        progress.inspect(|progress| progress.expect(source.count()));
        let shared = Mutex::new(&mut counts);
        let count_batch =
            |(small, search): &mut (Option<SmallSearch>, Search), task: usize, meter: &Meter| {
                let batch = &batches[task];
                let graphs = batch.clone().map(|index| {
                    meter.spend(source.size(index))?;
                    source.graph(index)
                });
                let targets = cache.prepare(batch.start, graphs, self.pattern.has_node_colors())?;
                let fit = Fit::new(self.pattern, &targets, meter)?;
                let mut found = Vec::with_capacity(batch.len());
                for (position, target) in targets.graphs.iter().enumerate() {
                    let later = targets.graphs.get(position + GRAPHS_AHEAD);
                    later.and_then(|later| later.words.as_ref()).inspect(|words| words.prefetch());
                    let pair = Pair { pattern: self.pattern, target };
                    let classes = match small.as_mut().and_then(|small| small.count(target, &fit)) {
                        Some(classes) => classes.into(),
                        None => {
                            let first = self.first_count(search, pair, &fit, meter)?;
                            self.add_up(search, pair, first, meter)?
                        }
                    };
                    meter.spend(small.as_ref().map_or(0, |small| small.steps))?;
                    found.push(self.result(classes));
                    progress.inspect(|progress| progress.advance(1));
                }
                let mut counts = shared.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
                counts[batch.clone()].swap_with_slice(&mut found);
                Ok(())
            };
        let uncounted = Control { progress: None, ..*control };
        let enough = self.enough.as_ref().and_then(|enough| enough.try_into().ok());
        let start =
            || Ok((SmallSearch::new(self.pattern, enough.unwrap_or(u64::MAX)), Search::default()));
        uncounted.run(batches.len(), start, count_batch)?;
        Ok(counts)
    }

    /// Starts the search, and counts the classes of the first mapping of the core that has any. If
    /// the question is only whether there is an embedding, one is checked link by link.
    fn first_count(
        &self,
        search: &mut Search,
        pair: Pair,
        fit: &Fit,
        meter: &Meter,
    ) -> Result<UBig, Error> {
        search.start(pair, fit, meter)?;
        let Some(first) = search.next_count(pair, meter)? else { return Ok(UBig::ZERO) };
        if self.is_enough(&UBig::ONE) {
            assert!(search.complete(pair, meter)?, "a count without an embedding");
            fit.check(pair.pattern, pair.target, &search.images);
        }
        Ok(first)
    }

    /// Adds the classes that the search has left to `classes`, until these are enough.
    fn add_up(
        &self,
        search: &mut Search,
        pair: Pair,
        mut classes: UBig,
        meter: &Meter,
    ) -> Result<UBig, Error> {
        while !self.is_enough(&classes)
            && let Some(more) = search.next_count(pair, meter)?
        {
            classes += more;
        }
        Ok(classes)
    }

    #[inline]
    fn is_enough(&self, classes: &UBig) -> bool {
        self.enough.as_ref().is_some_and(|enough| classes >= enough)
    }

    fn result(&self, classes: UBig) -> UBig {
        match &self.limit {
            Some(limit) if self.is_enough(&classes) => limit.clone(),
            _ => classes * &self.class_size,
        }
    }
}

fn batches(source: &dyn Source) -> Vec<Range<usize>> {
    let (mut batches, mut start, mut size) = (Vec::new(), 0, 0);
    for end in 1..=source.count() {
        size += 1 + source.size(end - 1);
        if size >= SIZE_PER_BATCH || end == source.count() {
            batches.push(start..end);
            (start, size) = (end, 0);
        }
    }
    batches
}
