//! The network that a census walks: one vertex for each set of twins, by falling degree.

use std::cmp::Reverse;
use std::ops::Range;

use conauto_core::{Error, Graph};

use super::pattern::{MAX_SIZE, MIN_SIZE};
use crate::legend::Legend;
use crate::network::Network;
use crate::twins::first_twins;

/// Up to this many subgraphs, scaled counts and their sums over twins fit in a word.
pub(super) const MAX_NARROW_COUNT: u64 = 1 << 59;
/// A hub's subgraphs are shared among tasks, one for so many of its links.
const LINKS_PER_PART: usize = 16;
const MAX_PARTS: usize = 256;
/// Roots of low degree share a task.
const ROOTS_PER_TASK: usize = 16;

pub(super) struct Quotient {
    pub network: Network,
    pub legend: Legend,
    /// How many twins each vertex stands for.
    pub weights: Vec<u32>,
    /// The first of them, in the graph's numbering.
    pub originals: Vec<u32>,
    /// For each vertex of the graph, its first twin.
    pub first_twins: Vec<u32>,
    /// The vertices of a subgraph.
    pub size: usize,
    /// An upper bound on the number of subgraphs.
    pub most_subgraphs: f64,
}

/// The subgraphs whose first vertex is one of `roots`, and whose second is the root's neighbour
/// number `part`, modulo `parts`.
pub(super) struct Task {
    pub roots: Range<u32>,
    pub part: usize,
    pub parts: usize,
}

impl Quotient {
    pub fn new(graph: &Graph, size: usize) -> Result<Self, Error> {
        if !(MIN_SIZE..=MAX_SIZE).contains(&size) {
            let why = format!("k must be from {MIN_SIZE} to {MAX_SIZE}, not {size}");
            return Err(Error::BadSetting(why));
        }
        let mut legend = Legend::default();
        let whole = Network::new(graph, &mut legend)?;
        let first_twins = first_twins(&whole)?;
        let mut twin_counts = vec![0; whole.n()];
        first_twins.iter().for_each(|&first| twin_counts[first as usize] += 1);
        let vertices = 0..whole.n() as u32;
        let mut originals: Vec<u32> =
            vertices.clone().filter(|&v| twin_counts[v as usize] > 0).collect();
        originals.sort_by_cached_key(|&v| Reverse(whole.degree(v) as u32));
        let weights = originals.iter().map(|&v| twin_counts[v as usize]).collect();
        let network = whole.reordered(&originals, &legend)?;

        // Each subgraph has a spanning tree. No tree has more homomorphisms into the graph than the
        // star (Sidorenko), and there are size^(size - 2) labelled trees (Cayley).
        let stars: f64 = vertices.map(|v| (whole.degree(v) as f64).powi(size as i32 - 1)).sum();
        let trees = size.pow(size as u32 - 2) as f64 / (1..=size).product::<usize>() as f64;
        let most_subgraphs = stars * trees;
        Ok(Self { network, legend, weights, originals, first_twins, size, most_subgraphs })
    }

    /// Whether the counts are sure to fit in a word.
    pub fn has_narrow_counts(&self) -> bool {
        self.most_subgraphs < MAX_NARROW_COUNT as f64
    }

    /// All tasks, the long ones first. A walk that chooses only roots cannot split their work.
    pub fn tasks(&self, tail_len: usize) -> Vec<Task> {
        let (n, mut root, mut tasks) = (self.network.n() as u32, 0, Vec::new());
        while root < n {
            let parts = (self.network.degree(root) / LINKS_PER_PART).min(MAX_PARTS);
            let end = if parts > 0 { root + 1 } else { n.min(root + ROOTS_PER_TASK as u32) };
            let parts = if self.size > tail_len + 1 { parts.max(1) } else { 1 };
            tasks.extend((0..parts).map(|part| Task { roots: root..end, part, parts }));
            root = end;
        }
        tasks
    }

    /// The links from `v` to vertices after `root`, the last first. A link is its kind plus one.
    #[inline(always)]
    pub fn links_after(&self, v: u32, root: u32) -> impl Iterator<Item = (u32, u32)> + '_ {
        let links = self.network.neighbors(v).iter().zip(self.network.kinds(v)).rev();
        links.map(|(&u, &kind)| (u, kind + 1)).take_while(move |&(u, _)| u > root)
    }
}
