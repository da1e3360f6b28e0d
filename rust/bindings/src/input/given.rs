//! Graphs whose colours the caller lists: `Graph(n, ...)`, and `as_graph(..., node_colors=...)`.
//! `_adapters/given.py` puts all but built-in containers and vectors of numbers into order.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::attrs::Subject;
use super::builder::{Builder, colors_of};
use super::edges;
use super::options::Options;
use crate::array::{self, Array, Number, with_number_type};
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, adapter, is_builtin_sequence};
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
pub fn read_listed(n: usize, listed: Listed<'_, '_>, pacer: &mut Pacer<'_>) -> PyResult<Graph> {
    let mut builder = Builder::new(Options::new(None, None)?, pacer);
    (builder.graph.directed, builder.options.multigraph) = (listed.directed, listed.multigraph);
    (builder.graph.n, builder.nodes) = (n, NodeIndex::numbers(n));
    listed.edges.map_or(Ok(()), |edges| edges::read_numbered(edges, &mut builder))?;
    listed.node_colors.map_or(Ok(()), |colors| read_node_colors(colors, true, &mut builder))?;
    if let Some(mut colors) = listed.edge_colors.cloned() {
        if !is_in_order(&colors)? {
            let ends = objects::native_bytes(pacer.py, builder.graph.edges.as_flattened())?;
            let arguments = (colors, listed.edges, ends, listed.directed);
            colors = adapter!(pacer.py, "given", "by_edge")?.call1(arguments)?;
        }
        read_in_order(Subject::Edge, &colors, &mut builder)?;
    }
    builder.finish()
}

/// The graph with other node colours.
pub fn recolored(graph: &Graph, colors: &Object<'_>, pacer: &mut Pacer<'_>) -> PyResult<Graph> {
    let mut builder = Builder::copy_of(graph, pacer)?;
    builder.nodes = graph.node_index(pacer)?;
    builder.graph.node_colors.clear();
    read_node_colors(colors, false, &mut builder)?;
    Ok(Graph { names: graph.clone_names(pacer.py), ..builder.finish()? })
}

fn is_in_order(values: &Object<'_>) -> PyResult<bool> {
    Ok(is_builtin_sequence(values) || array::numbers(values, 1)?.is_some())
}

/// If `is_lenient`, a Series of which only some labels are nodes goes by position.
pub fn read_node_colors<'py>(
    colors: &Object<'py>,
    is_lenient: bool,
    builder: &mut Builder<'py>,
) -> PyResult<()> {
    let (py, mut colors) = (colors.py(), colors.clone());
    if !(colors.is_exact_instance_of::<PyDict>() || is_in_order(&colors)?) {
        let arguments = ("node_colors", colors, builder.nodes.to_sequence(py)?, is_lenient);
        colors = adapter!(py, "given", "by_node")?.call1(arguments)?;
    }
    let Ok(by_node) = colors.cast::<PyDict>() else {
        return read_in_order(Subject::Node, &colors, builder);
    };
    for (key, color) in objects::items(by_node, true) {
        let (Some(node), Some(color)) = (builder.nodes.find(&key)?, color) else {
            let message = format!("node_colors has the key {}, which is not a node", show(&key));
            return Err(PyValueError::new_err(message));
        };
        builder.color(Subject::Node, node as usize, &color)?;
    }
    Ok(())
}

/// Reads exactly one colour for each node, or for each edge.
fn read_in_order<'py>(of: Subject, values: &Object<'py>, into: &mut Builder<'py>) -> PyResult<()> {
    let (expected, mut count) = (into.count(of), 0);
    let wrong_count = |found: String| {
        Err(PyValueError::new_err(format!("{of}_colors has {found} colours for {expected} {of}s")))
    };
    if let Some(length) = values.len().ok().filter(|&length| length != expected) {
        return wrong_count(length.to_string());
    } else if let Some(array) = array::numbers(values, 1)? {
        return with_number_type!(&array, read_numbers(of, &array, into));
    }
    for value in values.try_iter()? {
        if count == expected {
            return value.and(wrong_count(format!("more than {expected}")));
        }
        into.color(of, count, &value?)?;
        count += 1;
    }
    if count < expected { wrong_count(count.to_string()) } else { Ok(()) }
}

fn read_numbers<T: Number>(of: Subject, array: &Array<'_>, into: &mut Builder<'_>) -> PyResult<()> {
    let colors = colors_of(&mut into.graph, of);
    array::blocks::<T>(array, &into.pacer).try_for_each(|block| {
        let (start, numbers) = block?;
        (start..).zip(numbers).try_for_each(|(item, number)| colors.set(item, number)).or_raise()
    })
}
