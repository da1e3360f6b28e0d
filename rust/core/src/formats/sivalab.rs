//! SIVALab (MIVIA): little-endian 16-bit words. The number of vertices comes first, then for
//! each vertex its out-degree and its out-neighbours, counted from 0.

use super::capacity::{Capacity, storable_edges};
use super::error::{Result, refuse};
use super::options::Options;
use crate::graph::{Graph, GraphBuilder, Repeats};

const WORD_BYTES: usize = 2;

/// Reads a whole file. Unless the options say otherwise, a symmetric relation is undirected.
pub fn parse(data: &[u8], options: &Options) -> Result<Graph> {
    let (words, size) = (data.as_chunks::<WORD_BYTES>().0, data.len());
    let word = |place: usize| words.get(place).map(|&word| u16::from_le_bytes(word));
    let Some(n) = word(0) else { refuse!("the SIVALab file ends before its number of vertices") };
    let (mut graph, mut start) = (GraphBuilder::new(n.into()), 1);
    for u in 0..n {
        let Some(row) = word(start).and_then(|degree| words[start + 1..].get(..degree.into()))
        else {
            refuse!("read as SIVALab, the file ends at byte {size}, within vertex {u} of {n}")
        };
        for (place, v) in (start + 1..).zip(row.iter().map(|&word| u16::from_le_bytes(word))) {
            if v >= n {
                refuse!(
                    "read as SIVALab, byte {} gives vertex {u} the neighbour {v}, but there \
                     are {n} vertices",
                    WORD_BYTES * place
                )
            }
            graph.add_edge(u.into(), v.into())?;
        }
        start += 1 + row.len();
    }
    let end = WORD_BYTES * start;
    if end < size {
        refuse!("read as SIVALab, the graph ends at byte {end}, but {} more follow", size - end)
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
    let capacity = Capacity { format: "SIVALab", arcs: true, loops: true, ..Capacity::default() };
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
