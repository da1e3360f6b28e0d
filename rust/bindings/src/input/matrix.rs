//! Matrices without labels: arrays, sparse matrices and lists of rows.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::builder::Subject;
use super::entries::{Entries, Layout};
use super::options::Options;
use super::{bit_matrix, sparse};
use crate::array::shape;
use crate::errors::show;
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::{self, Object, adapter, is_builtin_sequence};
use crate::plain::is_number;
use crate::runtime::pacer::Pacer;

pub fn read_adjacency<'py>(
    matrix: &Object<'py>,
    options: &Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    if let Some(graph) = bit_matrix::read(matrix, pacer)? {
        options.warn_if_unused(Subject::Node, graph.core.n())?;
        options.warn_if_unused(Subject::Edge, graph.core.edge_count())?;
        return Ok(graph);
    }
    options.finish(read_entries(matrix, Layout::Adjacency, pacer)?.into_builder()?, None, pacer)
}

/// Reads a plain NumPy array, or a sparse matrix.
pub fn read_entries<'py>(
    matrix: &Object<'py>,
    layout: Layout,
    pacer: &mut Pacer<'py>,
) -> PyResult<Entries<'py>> {
    match Kind::of(matrix)? {
        Kind::ScipySparse => sparse::read_scipy(matrix, layout, pacer),
        Kind::NumpyArray => {
            let mut entries = Entries::new(layout, &shape(matrix)?)?;
            entries.add_array(matrix, |row, column| [row as u32, column as u32], pacer)?;
            Ok(entries)
        }
        _ => sparse::read_adapted(matrix, layout, pacer),
    }
}

/// Reads a sequence of rows entry by entry, since a common type could round large integers.
pub fn read_rows<'py>(
    rows: &Object<'py>,
    layout: Layout,
    pacer: &mut Pacer<'py>,
) -> PyResult<Entries<'py>> {
    let rows = objects::tuple(rows)?;
    let width = rows.iter().next().map_or(Ok(0), |row| row.len())?;
    let mut entries = Entries::new(layout, &[rows.len(), width])?;
    for (index, row) in (0..).zip(rows) {
        let row = objects::tuple(&match is_builtin_sequence(&row) {
            true => row,
            false => adapter!(pacer.py, "matrices", "row_values")?.call1((row,))?,
        })?;
        if row.len() != width {
            let message = format!("row {index} has {} entries, and row 0 has {width}", row.len());
            return Err(PyValueError::new_err(message));
        }
        for (column, entry) in (0..).zip(row) {
            if layout == Layout::Adjacency && !is_number(&entry)? {
                return Err(PyTypeError::new_err(format!(
                    "a square list of lists is an adjacency matrix, and {} is not a number",
                    show(&entry)
                )));
            }
            entries.add_object([index, column], &entry)?;
        }
        pacer.advance(width)?;
    }
    Ok(entries)
}
