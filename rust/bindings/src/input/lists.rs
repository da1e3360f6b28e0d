//! Plain collections: pairs of nodes, or the rows of an adjacency matrix.

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::builder::Builder;
use super::{edges, matrix};
use crate::objects::{Object, adapter, small_int};

/// Reads a list or tuple, which may be either.
pub fn read<'py>(items: &Object<'py>, builder: &mut Builder<'py>) -> PyResult<()> {
    if items.cast::<PyTuple>().is_ok_and(|pair| pair.len() == 2)
        && edges::is_graph(&items.get_item(1)?)?
    {
        return Err(PyTypeError::new_err(
            "this pair holds a graph, and is not one itself: for groupby, enumerate or items() \
             pass key=lambda pair: pair[1], and for a long table write \
             Graphs.from_table(table, by=...)",
        ));
    }
    let has_keywords = builder.options.directed.or(builder.options.multigraph).is_some();
    // Keywords say that two lists of two are edges.
    if !(has_keywords && items.len()? == 2) && is_matrix(items)? {
        return matrix::read(items, matrix::Layout::Adjacency, builder).map(drop);
    }
    edges::read_named(items, builder)?;
    // As many lists as nodes may be the neighbours in cycles. Both readings of three are a triangle.
    let n = builder.nodes.len();
    if !has_keywords && n > 3 && n == items.len()? && items.get_item(0)?.is_instance_of::<PyList>()
    {
        let doubt = adapter!(items.py(), "given", "doubt_of_lists")?.call1((items,))?;
        builder.options.warn_of(&doubt)?;
    }
    Ok(())
}

/// Rows are lists or arrays. Tuples are always edges: three weighted edges are no matrix.
fn is_matrix(rows: &Object<'_>) -> PyResult<bool> {
    let (n, mut are_lists) = (rows.len()?, true);
    for row in rows.try_iter()? {
        let row = row?;
        let is_list = row.is_instance_of::<PyList>();
        let dimensions = || row.getattr(intern!(row.py(), "ndim")).ok().and_then(|d| small_int(&d));
        let is_row = !row.is_instance_of::<PyTuple>() && (is_list || dimensions() == Some(1));
        if !is_row || row.len()? != n {
            return Ok(false);
        }
        are_lists &= is_list;
    }
    if are_lists && n != 2 {
        return Ok(n > 0);
    }
    adapter!(rows.py(), "given", "is_matrix")?.call1((rows,))?.is_truthy()
}
