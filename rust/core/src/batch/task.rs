//! A block on its way through a pipeline, and its certificates.

use std::borrow::Cow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use super::aside::{HUGE_TO_MAKE, is_huge, run_aside};
use super::block::Block;
use super::settings::{Settings, check_deadline};
use super::thread_solver::with_solver;
use crate::api::Solver;
use crate::graph::Graph;
use crate::limits::Limits;

/// Room for a molecule's certificate.
const USUAL_CERTIFICATE: usize = 96;

struct Solved<E> {
    bytes: Vec<u8>,
    ends: Vec<usize>,
    skipped: Vec<(usize, E)>,
    error: Option<E>,
}

/// A block with the certificates of its graphs.
pub struct Task<B: Block> {
    pub(super) block: Arc<B>,
    claimed: AtomicBool,
    /// `None` inside if the solver panicked.
    solved: OnceLock<Option<Solved<B::Error>>>,
}

impl<B: Block> Task<B> {
    /// The block as it was pushed.
    pub fn block(&self) -> &B {
        &self.block
    }

    /// The certificates of the block's graphs, up to the first that failed. They are the answers to
    /// the block's [`question`](Block::question) if it has another.
    pub fn certificates(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        let Solved { bytes, ends, .. } = self.solved();
        (0..ends.len())
            .map(|index| &bytes[index.checked_sub(1).map_or(0, |i| ends[i])..ends[index]])
    }

    /// The graphs that the block [`skips`](Block::skips), by index, and why.
    pub fn skipped(&self) -> &[(usize, B::Error)] {
        &self.solved().skipped
    }

    /// Why the graph after those with certificates has none.
    pub fn error(&self) -> Option<&B::Error> {
        self.solved().error.as_ref()
    }

    fn solved(&self) -> &Solved<B::Error> {
        self.solved.get().and_then(Option::as_ref).expect("the solver panicked")
    }

    pub(super) fn new(block: Arc<B>) -> Self {
        Self { block, claimed: AtomicBool::new(false), solved: OnceLock::new() }
    }

    pub(super) fn is_done(&self) -> bool {
        self.solved.get().is_some()
    }

    /// True for the one thread that is to solve it.
    pub(super) fn claim(&self) -> bool {
        !self.claimed.load(Relaxed) && !self.claimed.swap(true, Relaxed)
    }

    pub(super) fn solve(&self, settings: &Settings, interrupt: &dyn Fn() -> bool) {
        let solved = catch_unwind(AssertUnwindSafe(|| {
            let count = self.block.count();
            let mut bytes = Vec::with_capacity(count * USUAL_CERTIFICATE);
            let mut ends = Vec::with_capacity(count);
            let mut skipped = Vec::new();
            self.block.prepare();
            let answer_all = |solver: &mut Solver| {
                let mut made = None;
                for index in 0..count {
                    let limits =
                        Limits { deadline: settings.deadline(), interrupt: Some(interrupt) };
                    match self.answer(index, &mut made, solver, settings, &limits, &mut bytes) {
                        Err(error) if self.block.skips(&error) => skipped.push((index, error)),
                        outcome => outcome?,
                    }
                    ends.push(bytes.len());
                }
                Ok(())
            };
            let outcome = with_solver(settings, answer_all);
            let error = outcome.unwrap_or_else(|error| Err(error.into())).err();
            Solved { bytes, ends, skipped, error }
        }));
        self.solved.get_or_init(|| solved.ok());
    }

    /// `made` is the last graph that the block has made, which it may reuse.
    #[inline]
    fn answer(
        &self,
        index: usize,
        made: &mut Option<Graph>,
        solver: &mut Solver,
        settings: &Settings,
        limits: &Limits,
        out: &mut Vec<u8>,
    ) -> Result<(), B::Error> {
        let mut lent = None;
        if !made.as_mut().is_some_and(|graph| self.block.remake(index, graph)) {
            *made = None;
            if self.block.size_to_make(index) < HUGE_TO_MAKE {
                match self.block.graph(index)? {
                    Cow::Owned(graph) => *made = Some(graph),
                    Cow::Borrowed(graph) => lent = Some(graph),
                }
            }
        }
        check_deadline(limits)?;
        match lent.or(made.as_ref()).filter(|graph| !is_huge(graph)) {
            Some(graph) => self.block.question().answer(solver, graph, limits, out)?,
            None => out.append(&mut self.answer_aside(index, made.take(), *settings, limits)?),
        }
        Ok(())
    }

    /// A graph that the block lends is fetched again on the other thread, which saves a copy.
    fn answer_aside(
        &self,
        index: usize,
        made: Option<Graph>,
        settings: Settings,
        limits: &Limits,
    ) -> Result<Vec<u8>, B::Error> {
        let block = self.block.clone();
        run_aside(limits, move |limits| {
            let graph = made.map_or_else(|| block.graph(index), |graph| Ok(Cow::Owned(graph)))?;
            let mut bytes = Vec::new();
            let question = block.question();
            with_solver(&settings, |solver| question.answer(solver, &graph, limits, &mut bytes))??;
            Ok(bytes)
        })?
    }
}
