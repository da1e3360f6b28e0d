//! The unit of work: some graphs that one thread certifies in a row.

use std::borrow::Cow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::api::Solver;
use crate::error::Error;
use crate::graph::Graph;
use crate::limits::Limits;
use crate::ragged::reserve;

/// Vertices and edges at which a block is closed early.
pub(super) const MAX_BLOCK_SIZE: usize = 1 << 13;
/// Age at which it is, so that a slow source does not hold back results.
const MAX_AGE: Duration = Duration::from_millis(5);
/// Graphs added between looks at the clock, which costs as much as adding one.
const CLOCK_INTERVAL: usize = 8;

/// Some graphs, which [`graph`](Self::graph) may still have to make, on any thread.
pub trait Block: Send + Sync + 'static {
    /// Why a graph could not be made or solved.
    type Error: From<Error> + Send + Sync;

    /// How many graphs there are.
    fn count(&self) -> usize;

    /// About how many vertices and edges they have together.
    fn size(&self) -> usize;

    /// The graph at `index`, which is below [`count`](Self::count).
    fn graph(&self, index: usize) -> Result<Cow<'_, Graph>, Self::Error>;

    /// Tries a cheap way to turn a graph that the block has made into the one at `index`. If it
    /// returns false, the graph is dropped unread.
    fn remake(&self, _index: usize, _graph: &mut Graph) -> bool {
        false
    }

    /// Called just before the graphs are solved, on the thread that solves them.
    fn prepare(&self) {}

    /// About how many vertices and edges [`graph`](Self::graph) has to build. A huge graph is built
    /// on a thread of its own, which an interrupt need not wait for.
    fn size_to_make(&self, _index: usize) -> usize {
        0
    }

    /// What is wanted of each graph.
    fn question(&self) -> Question {
        Question::Certificate
    }

    /// Whether to go on after a graph has failed so. Its answer is then empty.
    fn skips(&self, _error: &Self::Error) -> bool {
        false
    }
}

/// What a [`Task`](super::Task) works out for each graph, as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    /// Its certificate.
    Certificate,
    /// Its [`class_key`](Solver::class_key), which is not to be stored.
    ClassKey,
    /// For each vertex the least of its orbit, as a native `i64`.
    Orbits,
    /// For each vertex its position in the canonical graph, as a native `i64`.
    Labeling,
}

impl Question {
    /// Appends the answer, or nothing if it fails.
    #[inline]
    pub(super) fn answer(
        self,
        solver: &mut Solver,
        graph: &Graph,
        limits: &Limits,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let numbers = match self {
            Self::Certificate => return solver.certificate(graph, limits, out),
            Self::ClassKey => return solver.class_key(graph, limits, out),
            Self::Orbits => solver.automorphisms(graph, limits)?.group.orbits(graph.n()),
            Self::Labeling => solver.canonical_form(graph, limits)?.labeling,
        };
        reserve(out, numbers.len() * size_of::<i64>())?;
        out.extend(numbers.iter().flat_map(|&number| i64::from(number).to_ne_bytes()));
        Ok(())
    }
}

/// A block of graphs that are already built.
pub struct GraphBlock {
    graphs: Vec<Arc<Graph>>,
    most: usize,
    size: usize,
    opened: Instant,
}

impl GraphBlock {
    /// An empty block for up to `most` graphs.
    pub fn new(most: usize) -> Self {
        Self { graphs: Vec::with_capacity(most), most, size: 0, opened: Instant::now() }
    }

    /// Adds a graph, and tells whether the block has room for another.
    #[inline]
    pub fn add(&mut self, graph: Arc<Graph>) -> bool {
        self.size += graph.n() + graph.edge_count();
        self.graphs.push(graph);
        self.graphs.len() < self.most
            && self.size < MAX_BLOCK_SIZE
            && (self.graphs.len() % CLOCK_INTERVAL != 1 || self.opened.elapsed() < MAX_AGE)
    }
}

impl Block for GraphBlock {
    type Error = Error;

    fn count(&self) -> usize {
        self.graphs.len()
    }

    fn size(&self) -> usize {
        self.size
    }

    fn graph(&self, index: usize) -> Result<Cow<'_, Graph>, Error> {
        Ok(Cow::Borrowed(&self.graphs[index]))
    }

    /// Touches the small graphs all at once, so that their cache misses overlap.
    fn prepare(&self) {
        let rows = self.graphs.iter().filter_map(|graph| graph.structure.single_word_rows());
        let lines = rows.flat_map(|rows| {
            [0, 1, 2, 3].map(|quarter| rows.get(quarter * rows.len().saturating_sub(1) / 3))
        });
        std::hint::black_box(lines.flatten().fold(0, |any, word| any | word));
    }
}
