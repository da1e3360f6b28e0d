//! Lists of edges, as Python iterables or arrays.

use conauto_core::{Error, MAX_EDGES};
use numpy::PyUntypedArrayMethods;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyTuple};

use super::builder::Builder;
use crate::array;
use crate::errors::{show, to_py};
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::{
    Object, adapter, is_builtin_sequence, is_mapping, is_set, is_text, small_int, small_int_pair,
};

pub fn is_graph(value: &Object<'_>) -> PyResult<bool> {
    Ok(!is_builtin_sequence(value)
        && (value.is_exact_instance_of::<Graph>() || Kind::of(value)?.is_graph()))
}

/// The two ends of the edge at `index`.
#[inline]
fn ends<'py>(index: usize, edge: &Object<'py>) -> PyResult<[Object<'py>; 2]> {
    if let Ok(pair) = edge.cast_exact::<PyTuple>()
        && pair.len() == 2
    {
        return Ok([pair.get_item(0)?, pair.get_item(1)?]);
    }
    let message = || format!("edge {index} must be a pair of nodes, not {}", show(edge));
    if is_graph(edge)? {
        return Err(PyTypeError::new_err(format!(
            "edge {index} must be a pair of nodes, not a whole graph: take one graph of a \
             collection, as in next(conauto_rs.read(path)) or graphs[0], or pass all to classify"
        )));
    }
    let (false, Ok(mut items)) = (is_text(edge) || is_mapping(edge), edge.try_iter()) else {
        return Err(PyTypeError::new_err(message()));
    };
    match (items.next().transpose()?, items.next().transpose()?, items.next().transpose()?) {
        (Some(u), Some(v), None) => Ok([u, v]),
        _ => Err(PyValueError::new_err(message())),
    }
}

/// Reads pairs, whose ends `number` turns into vertices.
fn read_pairs<'py>(
    edges: &Object<'py>,
    builder: &mut Builder<'py>,
    number: impl Fn(&mut Builder<'py>, &Object<'py>) -> PyResult<u32>,
) -> PyResult<()> {
    for (index, edge) in edges.try_iter()?.enumerate() {
        let edge = edge?;
        let [u, v] = ends(index, &edge)?;
        // Which end of a set comes first depends on hashes, which change from run to run.
        if builder.graph.directed && is_set(&edge) {
            let message =
                format!("edge {index} is the set {}, which has no direction", show(&edge));
            return Err(PyTypeError::new_err(message));
        }
        let (u, v) = (number(builder, &u)?, number(builder, &v)?);
        builder.add_edge(u, v)?;
        builder.pacer.after_callback()?;
    }
    Ok(())
}

/// Reads pairs of any hashable names, which give the nodes their only order.
pub fn read_named<'py>(edges: &Object<'py>, builder: &mut Builder<'py>) -> PyResult<()> {
    read_pairs(edges, builder, |builder, name| builder.nodes.number_value(name))?;
    if let Some(colors) = &builder.options.node_colors {
        let arguments = (colors, builder.nodes.to_sequence(edges.py())?);
        adapter!(edges.py(), "given", "warn_of_order")?.call1(arguments)?;
    }
    Ok(())
}

/// Reads pairs of the names that the builder has been given.
pub fn read_between_known<'py>(edges: &Object<'py>, builder: &mut Builder<'py>) -> PyResult<()> {
    let known = builder.nodes.len() as u32;
    let stray = |name: &Object| format!("this is not a graph: {} is none of its nodes", show(name));
    read_pairs(edges, builder, |builder, name| match builder.nodes.number(name)? {
        vertex if vertex < known => Ok(vertex),
        _ => Err(PyTypeError::new_err(stray(name))),
    })
}

/// Reads the builder's first edges: pairs of numbers below its `n`.
pub fn read_numbered<'py>(edges: &Object<'py>, builder: &mut Builder<'py>) -> PyResult<()> {
    if let Ok(list) = edges.cast_exact::<PyList>()
        && read_plain_list(list, builder)?
    {
        return Ok(());
    } else if is_builtin_sequence(edges) {
        return read_pairs(edges, builder, vertex);
    } else if read_array(edges, builder)? {
        return Ok(());
    }
    let edges = &adapter!(edges.py(), "given", "numbered_edges")?.call1((edges,))?;
    if read_array(edges, builder)? { Ok(()) } else { read_pairs(edges, builder, vertex) }
}

/// Returns false, having read nothing, unless every edge is a tuple of two `int`s that are in range.
fn read_plain_list(edges: &Bound<'_, PyList>, builder: &mut Builder<'_>) -> PyResult<bool> {
    let n = builder.graph.n as u64;
    for index in 0..edges.len() {
        let Some([u, v]) =
            small_int_pair(edges, index).filter(|ends| ends.iter().all(|&end| (end as u64) < n))
        else {
            builder.graph.edges.clear();
            return Ok(false);
        };
        builder.add_edge(u as u32, v as u32)?;
        builder.pacer.advance(1)?;
    }
    Ok(true)
}

/// Returns false, having read nothing, unless `edges` is an (m, 2) array of integers.
fn read_array(edges: &Object<'_>, Builder { graph, pacer, .. }: &mut Builder) -> PyResult<bool> {
    let Some(array) = array::integers(edges, 2)?.filter(|array| array.shape()[1] == 2) else {
        return Ok(false);
    };
    if array.shape()[0] > MAX_EDGES {
        return Err(to_py(Error::TooManyEdges(array.shape()[0] as u64)));
    }
    if let Some(at) = array::read_indices(&array, graph.n, &mut graph.edges, pacer)? {
        unusual_vertex(at / 2, &array.call_method1("item", (at,))?, graph.n)?;
    }
    Ok(true)
}

/// An end of the next edge.
#[inline]
fn vertex(Builder { graph, .. }: &mut Builder<'_>, value: &Object<'_>) -> PyResult<u32> {
    // `numpy.loadtxt` and data frames with a weight column give whole numbers as floats.
    let number = small_int(value).or_else(|| match value.cast::<PyFloat>() {
        Ok(number) => (number.value().fract() == 0.0).then_some(number.value() as i64),
        _ if matches!(Kind::of(value), Ok(Kind::NumpyInteger)) => value.extract().ok(),
        _ => None,
    });
    match number {
        Some(number) if (number as u64) < graph.n as u64 => Ok(number as u32),
        _ => unusual_vertex(graph.edges.len(), value, graph.n),
    }
}

/// The vertex below `n`, or the error that says why it is none.
fn unusual_vertex(edge: usize, value: &Object<'_>, n: usize) -> PyResult<u32> {
    adapter!(value.py(), "given", "vertex")?.call1((edge, value, n))?.extract()
}
