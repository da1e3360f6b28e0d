//! Plain collections: pairs of nodes, or the rows of an adjacency matrix.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::builder::Builder;
use super::entries::Layout;
use super::options::Options;
use super::{edges, matrix, table};
use crate::errors::show;
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{Object, small_int};
use crate::pacer::Pacer;
use crate::plain::is_number;

/// Reads a list or tuple, which may be either.
pub fn read<'py>(
    items: &Object<'py>,
    options: &Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    if !options.has_keywords() && is_matrix(items)? {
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
    options: &Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let mut builder = Builder::new(options.directed == Some(true), options.multigraph);
    let mut nodes = NodeIndex::default();
    edges::read_named(pairs, &mut nodes, &mut builder, pacer)?;
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// Rows are lists or arrays. Tuples are always edges: three weighted edges are no matrix.
fn is_matrix(rows: &Object<'_>) -> PyResult<bool> {
    let n = rows.len()?;
    for row in rows.try_iter()? {
        let row = row?;
        let is_row = !row.is_instance_of::<PyTuple>()
            && (row.is_instance_of::<PyList>()
                || row.getattr_opt(intern!(row.py(), "ndim"))?.and_then(|ndim| small_int(&ndim))
                    == Some(1));
        if !is_row || row.len()? != n {
            return Ok(false);
        }
    }
    if n != 2 {
        return require_aligned(rows).map(|()| n > 0);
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

/// Rows that are Series go by position only if their labels say the same.
fn require_aligned(rows: &Object<'_>) -> PyResult<()> {
    let mut first = None;
    for (index, row) in rows.try_iter()?.enumerate() {
        let row = row?;
        if let Some(labels) = table::row_labels(&row)?
            && !table::are_positions(&labels)
            && !(labels.eq(&*first.get_or_insert(labels.clone()))?
                && row.getattr("name")?.eq(labels.get_item(index)?)?)
        {
            let message = "rows that have labels must be aligned: write pandas.DataFrame(rows)";
            return Err(PyTypeError::new_err(message));
        }
    }
    Ok(())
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
