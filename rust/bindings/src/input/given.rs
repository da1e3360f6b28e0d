//! Values that the caller gives for all nodes or edges. `_adapters/given.py` puts all but built-in
//! containers and vectors of numbers into order.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::builder::{Builder, Subject};
use crate::array::Array;
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, adapter, is_builtin_sequence};
use crate::plain;
use crate::runtime::pacer::Pacer;

/// What to make of a Series of which only some labels are nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StrayLabels {
    MeanPositions,
    Refused,
}

fn vector<'py>(values: &Object<'py>) -> PyResult<Option<Array<'py>>> {
    Ok(Array::of(values)?.filter(|array| array.dimensions == 1 && array.has_native_numbers()))
}

/// A dict by node, or values in the order of the nodes. `what` is the argument's name.
fn by_node<'py>(
    what: &str,
    values: &Object<'py>,
    nodes: &NodeIndex<'py>,
    stray_labels: StrayLabels,
) -> PyResult<Object<'py>> {
    if is_builtin_sequence(values) || values.is_exact_instance_of::<PyDict>() {
        return Ok(values.clone());
    }
    let (py, is_lenient) = (values.py(), stray_labels == StrayLabels::MeanPositions);
    adapter!(py, "given", "by_node")?.call1((what, values, nodes.to_sequence(py)?, is_lenient))
}

pub fn read_node_colors<'py>(
    colors: &Object<'py>,
    nodes: &NodeIndex<'py>,
    stray_labels: StrayLabels,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let colors = match vector(colors)? {
        Some(_) => colors,
        None => &by_node("node_colors", colors, nodes, stray_labels)?,
    };
    let Ok(colors) = colors.cast::<PyDict>() else {
        return read_in_order(Subject::Node, colors, builder, pacer);
    };
    for item in objects::mapping_items(colors)? {
        let (key, color) = item?;
        let Some(node) = nodes.find(&key)? else {
            let message = format!("node_colors has the key {}, which is not a node", show(&key));
            return Err(PyValueError::new_err(message));
        };
        builder.color(Subject::Node, node as usize, &color)?;
        pacer.after_callback()?;
    }
    Ok(())
}

/// Colours the builder's edges, which were read from `edges`.
pub fn read_edge_colors<'py>(
    colors: &Object<'py>,
    edges: Option<&Object<'py>>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    if is_builtin_sequence(colors) || vector(colors)?.is_some() {
        return read_in_order(Subject::Edge, colors, builder, pacer);
    }
    let ends = objects::native_bytes(pacer.py, builder.edges.as_flattened())?;
    let arguments = (colors, edges, ends, builder.directed);
    let colors = adapter!(pacer.py, "given", "by_edge")?.call1(arguments)?;
    read_in_order(Subject::Edge, &colors, builder, pacer)
}

/// Reads exactly one colour for each node, or for each edge.
fn read_in_order<'py>(
    subject: Subject,
    values: &Object<'py>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let expected = builder.count(subject);
    let wrong_count = |found: String| {
        let message = format!("{subject}_colors has {found} colours for {expected} {subject}s");
        Err(PyValueError::new_err(message))
    };
    if let Some(length) = values.len().ok().filter(|&length| length != expected) {
        return wrong_count(length.to_string());
    } else if let Some(array) = vector(values)? {
        let colors = builder.colors(subject);
        return array.for_each_number(pacer, |item, _, number| colors.set(item, number).or_raise());
    }
    let mut count = 0;
    for value in values.try_iter()? {
        let value = value?;
        if count == expected {
            return wrong_count(format!("more than {expected}"));
        }
        builder.color(subject, count, &value)?;
        count += 1;
        pacer.after_callback()?;
    }
    if count < expected { wrong_count(count.to_string()) } else { Ok(()) }
}

/// The new name of each node, from the argument of `Graph.relabel`.
pub fn new_names<'py>(
    graph: &Graph,
    mapping: &Object<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Bound<'py, PyTuple>> {
    let (nodes, names) = (graph.node_index(pacer)?, objects::list(pacer.py)?);
    let mapping = by_node("relabel's mapping", mapping, &nodes, StrayLabels::MeanPositions)?;
    let by_name = mapping.cast::<PyDict>().ok();
    let listed = if by_name.is_some() { &nodes.to_sequence(pacer.py)? } else { &mapping };
    for item in listed.try_iter()? {
        let item = item?;
        let new = by_name.map(|new| new.get_item(&item)).transpose()?.flatten();
        let name = plain::node_name(&new.unwrap_or(item), 0)?;
        names.append(if plain::is_numpy_integer(&name)? { plain::plain(&name)? } else { name })?;
        pacer.after_callback()?;
    }
    if names.len() != nodes.len() {
        let message = format!("relabel got {} names for {} nodes", names.len(), nodes.len());
        return Err(PyValueError::new_err(message));
    }
    objects::tuple(&names)
}
