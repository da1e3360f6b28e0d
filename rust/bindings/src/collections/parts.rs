//! `Graph.subgraph` and `Graph.without_colors`.

use std::collections::HashSet;
use std::sync::Arc;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::{OrRaise, push, show};
use crate::graph::Graph;
use crate::input::{self, Listed};
use crate::nodes::{Names, NodeIndex, name};
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

pub fn subgraph(graph: &Graph, nodes: &Object<'_>) -> PyResult<Graph> {
    let pacer = &mut Pacer::new(nodes.py(), None);
    let (index, mut vertices) = (graph.node_index(pacer)?, Vec::new());
    let (mut seen, mut names) = (HashSet::new(), NodeIndex::default());
    for node in nodes.try_iter()? {
        let node = node?;
        let Some(vertex) = index.find(&node)? else {
            return Err(PyValueError::new_err(format!("{} is no node of the graph", show(&node))));
        };
        if seen.insert(vertex) {
            push(&mut vertices, vertex)?;
            names.number(&name(pacer.py, &graph.names, vertex)?)?;
        }
        pacer.advance(1)?;
    }
    let core = graph.core.clone();
    let core = pacer.abandonable(graph.size(), move || core.induced(&vertices))?.or_raise()?;
    finish(graph, core, names.names()?, pacer)
}

pub fn without_colors(py: Python<'_>, graph: &Graph, nodes: bool, edges: bool) -> PyResult<Graph> {
    let (pacer, core) = (&mut Pacer::new(py, None), graph.core.clone());
    let core = pacer.abandonable(graph.size(), move || core.without_colors(nodes, edges))?;
    finish(graph, core.or_raise()?, graph.clone_names(py), pacer)
}

/// A part of a graph whose colours cannot all be stored is read anew, since its own perhaps can.
fn finish(
    whole: &Graph,
    core: conauto_core::Graph,
    names: Names,
    pacer: &mut Pacer<'_>,
) -> PyResult<Graph> {
    if whole.color_table.is_none() {
        return Ok(Graph::from_core(core, names));
    }
    let (py, n, directed) = (pacer.py, core.n(), core.is_directed());
    let part = Bound::new(py, whole.sibling(py, Arc::new(core), None))?;
    let (edges, nodes) = (part.getattr("edges")?, part.getattr("node_colors")?);
    let colors = part.getattr("edge_colors")?;
    let listed = Listed {
        edges: Some(&edges),
        directed,
        multigraph: Some(true),
        node_colors: Some(&nodes).filter(|colors| !colors.is_none()),
        edge_colors: Some(&colors).filter(|colors| !colors.is_none()),
    };
    Ok(Graph { names, ..input::read_listed(n, listed, pacer)? })
}
