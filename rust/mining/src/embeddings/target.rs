//! The graph that is searched, with all that does not depend on the pattern.

use std::borrow::Borrow;
use std::cmp::Reverse;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use conauto_core::{Error, Graph, ensure_memory};
use foldhash::HashMap;

use super::sets::Rows;
use super::words::Words;
use crate::{Legend, Network};

/// An upper bound on the memory that sorting the vertices takes.
const BYTES_PER_VERTEX: usize = 32;
/// The vertices and links that a cache keeps, at up to 32 bytes each; and what a graph adds.
const MAX_CACHED_SIZE: usize = 1 << 23;
const SIZE_PER_GRAPH: usize = 16;

/// Some graphs, prepared once for any number of patterns.
pub struct Targets {
    pub(super) legend: Legend,
    pub(super) graphs: Vec<Target>,
    pub(super) has_node_colors: bool,
}

impl Targets {
    /// Prepares graphs for the patterns whose
    /// [`has_node_colors`](super::Pattern::has_node_colors) is as given.
    pub fn new<G: Borrow<Graph>>(
        graphs: impl IntoIterator<Item = Result<G, Error>>,
        has_node_colors: bool,
    ) -> Result<Self, Error> {
        let mut legend = Legend::default();
        let prepare = |graph: Result<G, Error>| {
            let network = Network::new(graph?.borrow(), &mut legend)?;
            Target::new(&network, &legend, has_node_colors)
        };
        let graphs = graphs.into_iter().map(prepare).collect::<Result<_, _>>()?;
        Ok(Self { legend, graphs, has_node_colors })
    }
}

/// Keeps one graph or collection prepared, as far as it has room, since preparing a target takes
/// longer than most searches in it.
#[derive(Default)]
pub struct TargetCache(Mutex<Cached>);

#[derive(Default)]
struct Cached {
    batches: HashMap<(usize, bool), Arc<Targets>>,
    size: usize,
}

impl TargetCache {
    /// [`Targets::new`] for the graphs from position `start` on, unless they are kept.
    pub fn prepare<G: Borrow<Graph>>(
        &self,
        start: usize,
        graphs: impl IntoIterator<Item = Result<G, Error>>,
        has_node_colors: bool,
    ) -> Result<Arc<Targets>, Error> {
        let lock = || self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        if let Some(targets) = lock().batches.get(&(start, has_node_colors)) {
            return Ok(targets.clone());
        }
        let targets = Arc::new(Targets::new(graphs, has_node_colors)?);
        let networks = targets.graphs.iter().map(|target| &target.network);
        let size: usize = networks.map(|one| SIZE_PER_GRAPH + one.n() + one.link_count()).sum();
        let mut cached = lock();
        if cached.size + size <= MAX_CACHED_SIZE {
            cached.size += size;
            cached.batches.insert((start, has_node_colors), targets.clone());
        }
        Ok(targets)
    }
}

/// One graph, numbered by class and then by falling degree.
///
/// So the first candidates of a pattern vertex are a few ranges, the search tries hubs first, and an
/// order constraint leads from a hub to vertices of lower degree.
pub(super) struct Target {
    pub network: Network,
    /// Each vertex's number in the user's graph.
    pub original: Vec<u32>,
    /// The vertices that a pattern cannot tell apart without their links, and the class of one.
    pub runs: Vec<(u32, Range<u32>)>,
    /// Each vertex's neighbours, by links of any kind.
    pub rows: Arc<Rows>,
    pub words: Option<Words>,
}

impl Target {
    fn new(network: &Network, legend: &Legend, has_node_colors: bool) -> Result<Self, Error> {
        ensure_memory(BYTES_PER_VERTEX * network.n())?;
        let mut by_loops = HashMap::default();
        let mut key = |v| {
            let class = network.class(v);
            let class = match has_node_colors {
                true => class,
                false => *by_loops.entry(legend.loops(class)).or_insert(class),
            };
            (class, Reverse(network.degree(v) as u32), v)
        };
        let mut keys: Vec<_> = (0..network.n() as u32).map(&mut key).collect();
        keys.sort_unstable();
        let original: Vec<u32> = keys.iter().map(|key| key.2).collect();
        let mut end = 0;
        let runs = keys.chunk_by(|a, b| a.0 == b.0).map(|run| {
            end += run.len() as u32;
            (run[0].0, end - run.len() as u32..end)
        });
        let (runs, network): (Vec<_>, _) = (runs.collect(), network.reordered(&original, legend)?);
        let rows = Arc::new(rows_of(&network, |_| true)?);
        Ok(Self { words: Words::new(&network, &runs), network, original, runs, rows })
    }

    /// The vertices of a run that have at least so many neighbours.
    pub fn with_degree(&self, run: &Range<u32>, degree: usize) -> Range<u32> {
        let Range { start: mut low, end: mut high } = *run;
        while low < high {
            let middle = low.midpoint(high);
            match self.network.degree(middle) >= degree {
                true => low = middle + 1,
                false => high = middle,
            }
        }
        run.start..low
    }
}

/// Each vertex's neighbours by links of the chosen kinds.
pub(super) fn rows_of(network: &Network, is_chosen: impl Fn(u32) -> bool) -> Result<Rows, Error> {
    let mut rows = Rows::new(network.n())?;
    for v in 0..network.n() as u32 {
        rows.push(network.links(v).filter(|&(_, kind)| is_chosen(kind)).map(|(u, _)| u))?;
    }
    Ok(rows)
}
