//! Whether a format can hold a graph.

use super::error::{Result, refuse};
use crate::graph::Graph;

/// What a format can hold beyond a simple graph. None of these has edge colours.
#[derive(Default)]
pub struct Capacity {
    pub format: &'static str,
    pub arcs: bool,
    pub loops: bool,
    pub parallel_edges: bool,
    pub node_colors: bool,
}

/// The sorted edges to store: every arc if the format has arcs, or else each edge once with
/// its lower end first. A symmetric digraph is the same relation as an undirected graph.
pub fn storable_edges(graph: &Graph, capacity: &Capacity) -> Result<Vec<[u32; 2]>> {
    let format = capacity.format;
    if !capacity.node_colors && graph.has_node_colors() {
        refuse!("{format} cannot hold node colours; DIMACS can")
    }
    let list = if graph.is_directed() == capacity.arcs {
        graph.edges()?
    } else {
        let converted = graph.clone().with_directed(capacity.arcs);
        if converted.is_directed() != capacity.arcs {
            refuse!("{format} cannot hold a directed graph; digraph6 and edge lists can")
        }
        converted.edges()?
    };
    if list.colors.is_some() {
        refuse!("{format} cannot hold edge colours; an edge list can")
    }
    let edges = list.edges;
    if !capacity.loops && edges.iter().any(|[u, v]| u == v) {
        refuse!("{format} cannot hold loops; sparse6 and digraph6 can")
    }
    if !capacity.parallel_edges && edges.windows(2).any(|pair| pair[0] == pair[1]) {
        refuse!("{format} cannot hold parallel edges; sparse6 and edge lists can")
    }
    Ok(edges)
}
