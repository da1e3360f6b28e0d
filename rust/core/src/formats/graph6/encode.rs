//! From a graph to a line.

use super::bits::{BITS_PER_CHARACTER, BitWriter, push_bit_string, push_size};
use super::syntax::{DIRECTED, SPARSE, pair_count, vertex_width};
use crate::formats::capacity::{Capacity, storable_edges};
use crate::formats::error::Result;
use crate::graph::Graph;

/// Which of the three formats to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flavor {
    /// For simple undirected graphs.
    Graph6,
    /// For undirected graphs, with loops and parallel edges.
    Sparse6,
    /// For directed graphs, with loops.
    Digraph6,
}

impl Flavor {
    fn capacity(self) -> Capacity {
        let format = match self {
            Flavor::Graph6 => "graph6",
            Flavor::Sparse6 => "sparse6",
            Flavor::Digraph6 => "digraph6",
        };
        Capacity {
            format,
            arcs: self == Flavor::Digraph6,
            loops: self != Flavor::Graph6,
            parallel_edges: self == Flavor::Sparse6,
            node_colors: false,
        }
    }
}

/// The line for `graph`, with its line end; an error if the flavor cannot hold the graph.
pub fn encode(graph: &Graph, flavor: Flavor) -> Result<Vec<u8>> {
    let edges = storable_edges(graph, &flavor.capacity())?;
    if flavor == Flavor::Sparse6 {
        return sparse_line(graph.n(), edges);
    }
    let n = graph.n() as u64;
    let pairs = edges.iter().map(|ends| ends.map(u64::from));
    let mut out = Vec::new();
    if flavor == Flavor::Graph6 {
        push_size(&mut out, graph.n());
        let ones = pairs.map(|[u, v]| pair_count(v) + u);
        push_bit_string(&mut out, pair_count(n), ones)?;
    } else {
        out.push(DIRECTED);
        push_size(&mut out, graph.n());
        push_bit_string(&mut out, n * n, pairs.map(|[u, v]| u * n + v))?;
    }
    out.push(b'\n');
    Ok(out)
}

/// The sparse6 line for edges that have their lower end first.
pub(super) fn sparse_line(n: usize, mut edges: Vec<[u32; 2]>) -> Result<Vec<u8>> {
    const LONGEST_FRAME: usize = ":~~??????~\n".len();
    edges.sort_unstable_by_key(|&[u, v]| (v, u));
    let width = vertex_width(n);
    let most_pairs = edges.len() + edges.len().min(n);
    let most_bits = most_pairs.saturating_mul(width as usize + 1);
    let mut out = Vec::new();
    out.try_reserve(most_bits / BITS_PER_CHARACTER as usize + LONGEST_FRAME)?;
    out.push(SPARSE);
    push_size(&mut out, n);

    let mut bits = BitWriter::new(&mut out);
    let mut push_pair = |step: bool, vertex: u32| {
        bits.push(u64::from(step) << width | u64::from(vertex), width + 1);
    };
    let mut current = 0;
    for &[u, v] in &edges {
        if v > current + 1 {
            push_pair(true, v);
        }
        push_pair(v == current + 1, u);
        current = v;
    }

    // Padding is all ones, unless that would read as a loop on the last vertex.
    let gap = bits.gap();
    let reads_as_loop =
        gap > width && n == 1 << width && !edges.is_empty() && current as usize + 2 == n;
    bits.push(((1 << gap) - 1) >> u32::from(reads_as_loop), gap);
    out.push(b'\n');
    Ok(out)
}
