//! The way in for whatever a Python adapter has taken apart. See `_adapters/parts.py`.

use pyo3::prelude::*;
use pyo3::types::PyList;

use super::attrs::Subject;
use super::builder::Builder;
use super::{edges, matrix};
use crate::graph::Graph;
use crate::objects::{Object, adapter};

/// A `Parts`, or a built-in container that means the same as `value`.
pub fn adapt<'py>(value: &Object<'py>, builder: &Builder<'py>) -> PyResult<Object<'py>> {
    let (options, has_edge_attr) = (&builder.options, builder.wants_data(Subject::Edge));
    let seconds = builder.pacer.seconds_left().unwrap_or(f64::INFINITY);
    let arguments = (value, options.directed, options.multigraph, has_edge_attr, seconds);
    adapter!(value.py(), "recognize", "adapt")?.call1(arguments)
}

#[derive(FromPyObject)]
pub struct Parts<'py> {
    edges: Object<'py>,
    n: Option<usize>,
    directed: Option<bool>,
    multigraph: Option<bool>,
    matrix: Option<Object<'py>>,
    names: Option<Object<'py>>,
    node_data: Option<Object<'py>>,
    edge_data: Option<Object<'py>>,
    warnings: Vec<String>,
    is_whole: bool,
}

pub fn read<'py>(parts: Parts<'py>, mut builder: Builder<'py>) -> PyResult<Graph> {
    if parts.is_whole {
        builder.options.refuse_keywords()?;
    }
    parts
        .warnings
        .iter()
        .try_for_each(|message| builder.options.warn(parts.edges.py(), message))?;
    parts.names.iter().try_for_each(|names| builder.add_nodes(names))?;
    if let Some(matrix) = &parts.matrix {
        return matrix::read_adjacency(matrix, builder);
    }
    builder.graph.directed = parts.directed != Some(false);
    builder.undirected_if_symmetric = parts.directed.is_none();
    builder.options.multigraph = parts.multigraph;
    builder.set_n(parts.n.unwrap_or(0))?;
    match (parts.n, &parts.names) {
        (Some(_), _) => edges::read_numbered(&parts.edges, &mut builder)?,
        (None, Some(_)) => edges::read_between_known(&parts.edges, &mut builder)?,
        (None, None) => edges::read_named(&parts.edges, &mut builder)?,
    }
    for (subject, data) in [(Subject::Node, parts.node_data), (Subject::Edge, parts.edge_data)] {
        match data {
            Some(runs) if runs.is_instance_of::<PyList>() => builder.read_rows(subject, &runs)?,
            Some(each) => builder.read_all_data(subject, &each)?,
            None => {}
        }
    }
    builder.finish()
}
