//! SIVALab (MIVIA): little-endian 16-bit words. The number of vertices comes first, then for
//! each vertex its out-degree and its out-neighbours, counted from 0.

use super::capacity::{Capacity, storable_edges};
use super::error::{Result, refuse};
use super::options::Options;
use crate::graph::{Graph, GraphBuilder, Repeats};

const WORD_BYTES: usize = 2;

/// Reads a whole file. Unless the options say otherwise, a symmetric relation is undirected.
pub fn parse(data: &[u8], options: &Options) -> Result<Graph> {
    let (words, odd_byte) = data.as_chunks::<WORD_BYTES>();
    let mut words = words.iter().map(|&word| u16::from_le_bytes(word));
    let Some(n) = words.next() else {
        refuse!("the SIVALab file ends before its number of vertices")
    };
    let mut graph = GraphBuilder::new(n.into());
    for u in 0..n {
        let degree = words.next().map(usize::from);
        let Some(degree) = degree.filter(|&degree| degree <= words.len()) else {
            refuse!(
                "read as SIVALab, the file ends at byte {}, within vertex {u} of {n}",
                data.len()
            )
        };
        let start = data.len() - odd_byte.len() - WORD_BYTES * words.len();
        for (index, v) in words.by_ref().take(degree).enumerate() {
            if v >= n {
                refuse!(
                    "read as SIVALab, byte {} gives vertex {u} the neighbour {v}, but there \
                     are {n} vertices",
                    start + WORD_BYTES * index
                )
            }
            graph.add_edge(u.into(), v.into())?;
        }
    }
    let extra = WORD_BYTES * words.len() + odd_byte.len();
    if extra > 0 {
        refuse!(
            "read as SIVALab, the graph ends at byte {}, but {extra} more follow",
            data.len() - extra
        )
    }
    graph.directed = options.directed.unwrap_or(true);
    graph.repeats = if options.multigraph == Some(true) { Repeats::Count } else { Repeats::Merge };
    Ok(graph.build()?.with_directed(options.directed.unwrap_or(false)))
}

/// The file for `graph`; an error if it cannot hold the graph.
pub fn encode(graph: &Graph) -> Result<Vec<u8>> {
    let Ok(n) = u16::try_from(graph.n()) else {
        refuse!("SIVALab cannot hold more than {} vertices", u16::MAX)
    };
    let capacity = Capacity {
        format: "SIVALab",
        arcs: true,
        loops: true,
        parallel_edges: false,
        node_colors: false,
    };
    let arcs = storable_edges(graph, &capacity)?;
    let mut out = Vec::new();
    out.try_reserve_exact(WORD_BYTES * (1 + graph.n() + arcs.len()))?;
    out.extend(n.to_le_bytes());
    let mut rest = &arcs[..];
    for u in 0..u32::from(n) {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|arc| arc[0] == u));
        out.extend((own.len() as u16).to_le_bytes());
        out.extend(own.iter().flat_map(|arc| (arc[1] as u16).to_le_bytes()));
    }
    Ok(out)
}
