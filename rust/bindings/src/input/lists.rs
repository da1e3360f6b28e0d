//! Plain collections: pairs of nodes, or the rows of an adjacency matrix.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::builder::Builder;
use super::entries::Layout;
use super::options::Options;
use super::{edges, matrix};
use crate::errors::show;
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::nodes::NodeIndex;
use crate::objects::{Object, adapter, small_int};
use crate::plain::is_number;
use crate::runtime::pacer::Pacer;

/// Reads a list or tuple, which may be either.
pub fn read<'py>(
    items: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    refuse_key_and_graph(items)?;
    // Keywords say that two lists of two are edges.
    if !(options.has_keywords() && items.len()? == 2) && is_matrix(items)? {
        options.refuse_keywords("a matrix")?;
        let entries = matrix::read_rows(items, Layout::Adjacency, pacer)?;
        return options.finish(entries.into_builder()?, None, pacer);
    }
    let graph = read_pairs(items, options, pacer)?;
    if !options.has_keywords() && lists_neighbors_in_cycles(items, pacer)? {
        let message = "these lists are read as edges, though they could also be each node's two \
            neighbours: write tuples for edges, or dict(enumerate(lists)) for neighbours";
        options.warn(pacer.py, message)?;
    }
    Ok(graph)
}

pub fn read_pairs<'py>(
    pairs: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let mut builder = Builder::new(options.directed == Some(true), options.multigraph);
    let mut nodes = NodeIndex::default();
    options.lists_only_edges = true;
    edges::read_named(pairs, &mut nodes, &mut builder, pacer)?;
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// Refuses an item of `groupby`, `enumerate` or a dict's `items()`.
fn refuse_key_and_graph(items: &Object<'_>) -> PyResult<()> {
    match items.cast::<PyTuple>() {
        Ok(pair) if pair.len() == 2 && edges::is_graph(&pair.get_item(1)?)? => {
            Err(PyTypeError::new_err(
                "this pair holds a graph, and is not one itself: for groupby, enumerate or items() \
                 pass key=lambda pair: pair[1], and for a long table write \
                 Graphs.from_table(table, by=...)",
            ))
        }
        _ => Ok(()),
    }
}

/// Rows are lists or arrays. Tuples are always edges: three weighted edges are no matrix.
fn is_matrix(rows: &Object<'_>) -> PyResult<bool> {
    let (n, mut has_labels) = (rows.len()?, false);
    for row in rows.try_iter()? {
        let row = row?;
        let is_row = !row.is_instance_of::<PyTuple>()
            && (row.is_instance_of::<PyList>()
                || row.getattr_opt(intern!(row.py(), "ndim"))?.and_then(|ndim| small_int(&ndim))
                    == Some(1));
        if !is_row || row.len()? != n {
            return Ok(false);
        }
        has_labels |= !row.is_instance_of::<PyList>() && Kind::of(&row)? == Kind::PandasSeries;
    }
    if n != 2 {
        if has_labels {
            adapter!(rows.py(), "given", "require_aligned")?.call1((rows,))?;
        }
        return Ok(n > 0);
    }
    for row in rows.try_iter()? {
        for entry in row?.try_iter()? {
            if !is_number(&entry?)? {
                return Ok(false);
            }
        }
    }
    Err(PyValueError::new_err(format!(
        "{} could be an adjacency matrix or two edges: write numpy.array(rows) for the matrix, or \
         tuples, [(a, b), (c, d)], for the edges",
        show(rows)
    )))
}

/// Whether lists of two are also the adjacency lists of a graph, as igraph gives them for a cycle.
fn lists_neighbors_in_cycles(rows: &Object<'_>, pacer: &mut Pacer<'_>) -> PyResult<bool> {
    let n = rows.len().unwrap_or(0);
    let neighbors = |node: usize| {
        let row = rows.get_item(node).ok()?.cast_into::<PyList>().ok()?;
        let neighbor = |at| small_int(&row.get_item(at).ok()?).map(|v| v as usize);
        Some([neighbor(0)?, neighbor(1)?])
    };
    for u in 0..n {
        let is_mutual =
            |&v: &usize| v < n && v != u && neighbors(v).is_some_and(|of_v| of_v.contains(&u));
        if !neighbors(u).is_some_and(|of_u| of_u[0] != of_u[1] && of_u.iter().all(is_mutual)) {
            return Ok(false);
        }
        pacer.advance(1)?;
    }
    // Both readings of three lists are a triangle.
    Ok(n > 3)
}
