//! Graphs whose colours the caller lists: `Graph(n, ...)`, and `as_graph(..., node_colors=...)`.

use pyo3::prelude::*;

use super::builder::{Builder, Subject};
use super::edges;
use super::given::{self, StrayLabels};
use super::options::Options;
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

/// The arguments of `Graph` that describe its edges and colours.
pub struct Listed<'a, 'py> {
    pub edges: Option<&'a Object<'py>>,
    pub directed: bool,
    pub multigraph: Option<bool>,
    pub node_colors: Option<&'a Object<'py>>,
    pub edge_colors: Option<&'a Object<'py>>,
}

/// `Graph(n, ...)`.
pub fn read_listed<'py>(
    n: usize,
    listed: Listed<'_, 'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let mut builder = Builder::new(listed.directed, listed.multigraph);
    builder.set_n(n)?;
    if let Some(edges) = listed.edges {
        edges::read_numbered(edges, &mut builder, pacer)?;
    }
    if let Some(colors) = listed.node_colors {
        let nodes = NodeIndex::numbers(n);
        given::read_node_colors(colors, &nodes, StrayLabels::MeanPositions, &mut builder, pacer)?;
    }
    if let Some(colors) = listed.edge_colors {
        given::read_edge_colors(colors, listed.edges, &mut builder, pacer)?;
    }
    Options::new(None, None)?.finish(builder, None, pacer)
}

/// The graph with other node colours.
pub fn recolored<'py>(
    graph: &Graph,
    colors: &Object<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let (list, mut builder) =
        (graph.edge_list(pacer)?, Builder::new(graph.core.is_directed(), Some(true)));
    (builder.n, builder.edges) = (graph.core.n(), list.edges);
    for (edge, color) in graph.color_list(list.colors, pacer)?.into_iter().flatten().enumerate() {
        builder.color(Subject::Edge, edge, &color)?;
        pacer.advance(1)?;
    }
    let nodes = graph.node_index(pacer)?;
    given::read_node_colors(colors, &nodes, StrayLabels::Refused, &mut builder, pacer)?;
    Ok(builder.finish(graph.clone_names(pacer.py), pacer)?.0)
}
