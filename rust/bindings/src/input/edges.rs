//! Lists of edges, as Python iterables or arrays.

use conauto_core::{Error, MAX_EDGES};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyTuple};

use super::builder::Builder;
use crate::array::{Array, Plain, changed_meanwhile, with_integer_type};
use crate::errors::{OrRaise, reserve, show, to_py};
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::nodes::NodeIndex;
use crate::objects::{
    Object, adapter, is_builtin_sequence, is_mapping, is_set, is_text, small_int, small_int_pair,
};
use crate::runtime::pacer::Pacer;

/// Rows of an array that are read at a time.
const ROWS_AT_ONCE: usize = 256;
/// Edges of an array that take about as long as one step of a `Pacer`.
const EDGES_PER_STEP: usize = 16;

fn iterate<'py>(edges: &Object<'py>) -> PyResult<Bound<'py, pyo3::types::PyIterator>> {
    edges.try_iter().map_err(|error| {
        if !error.is_instance_of::<PyTypeError>(edges.py()) {
            return error;
        }
        PyTypeError::new_err(format!("edges must be iterable, and {} is not", show(edges)))
    })
}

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

fn read_pairs<'py>(
    edges: impl Iterator<Item = PyResult<Object<'py>>>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
    mut number: impl FnMut(usize, &Object<'py>) -> PyResult<u32>,
) -> PyResult<()> {
    for (index, edge) in edges.enumerate() {
        let edge = edge?;
        let [u, v] = ends(index, &edge)?;
        // Which end of a set comes first depends on hashes, which change from run to run.
        if builder.directed && is_set(&edge) {
            let message =
                format!("edge {index} is the set {}, which has no direction", show(&edge));
            return Err(PyTypeError::new_err(message));
        }
        builder.add_edge(number(index, &u)?, number(index, &v)?).or_raise()?;
        pacer.after_callback()?;
    }
    Ok(())
}

/// Reads pairs of any hashable names.
pub fn read_named<'py>(
    edges: &Object<'py>,
    nodes: &mut NodeIndex<'py>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    read_pairs(iterate(edges)?, builder, pacer, |_, name| nodes.number_value(name))?;
    builder.set_n(nodes.len())
}

/// Reads pairs of numbers below `builder.n`.
pub fn read_numbered<'py>(
    edges: &Object<'py>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let n = builder.n;
    let number = |index: usize, end: &Object<'py>| vertex(index, end, n);
    if let Ok(list) = edges.cast_exact::<PyList>()
        && read_plain_list(list, builder, pacer)?
    {
        return Ok(());
    } else if is_builtin_sequence(edges) {
        return read_pairs(iterate(edges)?, builder, pacer, number);
    } else if read_edge_array(edges, builder, pacer)? {
        return Ok(());
    }
    let edges = &adapter!(pacer.py, "given", "numbered_edges")?.call1((edges,))?;
    if read_edge_array(edges, builder, pacer)? {
        return Ok(());
    }
    read_pairs(iterate(edges)?, builder, pacer, number)
}

/// Returns false, having read nothing, unless every edge is a tuple of two `int`s that are in range.
fn read_plain_list(
    edges: &Bound<'_, PyList>,
    builder: &mut Builder<'_>,
    pacer: &mut Pacer<'_>,
) -> PyResult<bool> {
    let (first, n) = (builder.edges.len(), builder.n as u64);
    for index in 0..edges.len() {
        let Some([u, v]) =
            small_int_pair(edges, index).filter(|ends| ends.iter().all(|&end| (end as u64) < n))
        else {
            builder.edges.truncate(first);
            return Ok(false);
        };
        builder.add_edge(u as u32, v as u32).or_raise()?;
        pacer.advance(1)?;
    }
    Ok(true)
}

fn out_of_range(edge: usize, vertex: impl std::fmt::Display, n: usize) -> PyErr {
    PyValueError::new_err(match n {
        0 => format!("edge {edge} has the vertex {vertex}, but the graph has no vertices"),
        _ => format!("edge {edge} has the vertex {vertex}, out of the range 0 to {}", n - 1),
    })
}

#[inline]
fn vertex(edge: usize, value: &Object<'_>, n: usize) -> PyResult<u32> {
    match small_int(value) {
        Some(number) if (number as u64) < n as u64 => Ok(number as u32),
        _ => unusual_vertex(edge, value, n),
    }
}

fn unusual_vertex(edge: usize, value: &Object<'_>, n: usize) -> PyResult<u32> {
    let message = || format!("edge {edge} has the vertex {}, which is not an integer", show(value));
    let value = &crate::plain::node_name(value, 0)?;
    let number = if let Ok(number) = value.cast::<PyFloat>() {
        // `numpy.loadtxt` and data frames with a weight column give whole numbers as floats.
        if number.value().fract() != 0.0 {
            return Err(PyValueError::new_err(message()));
        }
        Some(number.value() as i64)
    } else if value.hasattr(pyo3::intern!(value.py(), "__index__"))? {
        value.extract::<i64>().ok()
    } else {
        return Err(PyTypeError::new_err(message() + "; as_graph(edges) takes named nodes"));
    };
    match number {
        Some(number) if (number as u64) < n as u64 => Ok(number as u32),
        _ => Err(out_of_range(edge, show(value), n)),
    }
}

/// Returns false, having read nothing, unless `edges` is an (m, 2) array of native integers.
fn read_edge_array(
    edges: &Object<'_>,
    builder: &mut Builder<'_>,
    pacer: &mut Pacer<'_>,
) -> PyResult<bool> {
    let Some(array) = Array::of(edges)?.filter(|array| array.columns == 2) else {
        return Ok(false);
    };
    with_integer_type!(array, copy_edges(&array, builder, pacer), return Ok(false))?;
    Ok(true)
}

fn copy_edges<T: Plain + Into<i128>>(
    array: &Array<'_>,
    builder: &mut Builder<'_>,
    pacer: &mut Pacer<'_>,
) -> PyResult<()> {
    if array.rows > MAX_EDGES {
        return Err(to_py(Error::TooManyEdges(array.rows as u64)));
    }
    reserve(&mut builder.edges, array.rows)?;
    let last = builder.n as i64 - 1;
    let mut buffer = [[T::default(); 2]; ROWS_AT_ONCE];
    for start in (0..array.rows).step_by(ROWS_AT_ONCE) {
        let rows = &mut buffer[..ROWS_AT_ONCE.min(array.rows - start)];
        let reader = array.reader::<T>().ok_or_else(changed_meanwhile)?;
        reader.copy_from(start, 0, rows.as_flattened_mut());
        // Negative if the vertex is out of range. Without branches, the loop is vectorised.
        let margin = |end: T| end.into() as i64 | last.wrapping_sub(end.into() as i64);
        let ends = rows.as_flattened();
        if ends.iter().fold(0, |all, &end| all | margin(end)) < 0
            && let Some(index) = ends.iter().position(|&end| margin(end) < 0)
        {
            return Err(out_of_range(start + index / 2, ends[index].into(), builder.n));
        }
        builder.edges.extend(rows.iter().map(|&[u, v]| [u.into() as u32, v.into() as u32]));
        pacer.advance(rows.len() / EDGES_PER_STEP)?;
    }
    Ok(())
}
