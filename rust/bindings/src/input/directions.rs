//! `directed=False` for a graph that has arcs.

use conauto_core::{Coloring, EdgeList, Error, GraphSpec, Repeats, ensure_memory};
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::graph::Graph;
use crate::runtime::pacer::Pacer;
use crate::warnings;

pub fn forget<'py>(graph: &Graph, pacer: &mut Pacer<'py>) -> PyResult<Graph> {
    let core = graph.core.clone();
    let (core, has_clash) =
        pacer.abandonable(graph.size(), move || undirected(&core))?.or_raise()?;
    if has_clash {
        let message = "some opposite arcs differ in colour, so with directed=False they become \
            parallel edges";
        warnings::warn(pacer.py, message)?;
    }
    Ok(graph.sibling(pacer.py, core.into(), graph.clone_names(pacer.py)))
}

/// Each arc becomes an edge, which it shares with an opposite arc of its colour if there is one.
/// Also tells whether two opposite arcs were both left without such a partner.
fn undirected(graph: &conauto_core::Graph) -> Result<(conauto_core::Graph, bool), Error> {
    let (EdgeList { mut edges, mut colors }, mut has_clash) = (graph.edges()?, false);
    ensure_memory(edges.len() * size_of::<([u32; 2], u32, bool)>())?;
    let mut ids = colors.as_mut().map_or(Vec::new(), |(_, ids)| std::mem::take(ids));
    let mut arcs: Vec<_> = (edges.drain(..).enumerate())
        .map(|(at, [u, v])| ([u.min(v), u.max(v)], ids.get(at).copied(), u > v))
        .collect();
    arcs.sort_unstable();
    ids.clear();
    for between in arcs.chunk_by(|a, b| a.0 == b.0) {
        let (mut spare_there, mut spare_back) = (false, false);
        for alike in between.chunk_by(|a, b| a.1 == b.1) {
            let (there, back) = alike.split_at(alike.partition_point(|arc| !arc.2));
            spare_there |= there.len() > back.len();
            spare_back |= there.len() < back.len();
            for &(ends, id, _) in if there.len() > back.len() { there } else { back } {
                edges.push(ends);
                ids.extend(id);
            }
        }
        has_clash |= spare_there && spare_back;
    }
    let node_colors = graph.node_colors();
    let spec = GraphSpec {
        n: graph.n(),
        directed: false,
        edges: &edges,
        node_colors: node_colors.as_ref().map(|(palette, ids)| Coloring { palette, ids }),
        edge_colors: colors.as_ref().map(|(palette, _)| Coloring { palette, ids: &ids }),
        repeats: Repeats::Count,
    };
    Ok((conauto_core::Graph::build(&spec)?, has_clash))
}
