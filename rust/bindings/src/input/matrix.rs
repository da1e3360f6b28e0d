//! Matrices without labels: arrays, tensors, sparse matrices and lists of rows.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::builder::Subject;
use super::entries::{Entries, Layout};
use super::options::Options;
use super::{arrays, bit_matrix, sparse};
use crate::errors::show;
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::{self, Object};
use crate::pacer::Pacer;
use crate::plain::is_number;

pub fn read_adjacency<'py>(
    matrix: &Object<'py>,
    options: &Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let matrix = &standard_form(matrix)?;
    if let Some(graph) = bit_matrix::read(matrix, pacer)? {
        options.warn_if_unused(Subject::Node, graph.core.n())?;
        options.warn_if_unused(Subject::Edge, graph.core.edge_count())?;
        return Ok(graph);
    }
    options.finish(read_entries(matrix, Layout::Adjacency, pacer)?.into_builder()?, None, pacer)
}

/// A plain NumPy array, unless the matrix is sparse.
pub fn standard_form<'py>(matrix: &Object<'py>) -> PyResult<Object<'py>> {
    match Kind::of(matrix)? {
        Kind::NumpyArray if crate::array::is_exact_ndarray(matrix)? => Ok(matrix.clone()),
        Kind::NumpyArray if arrays::has_masked_entries(matrix)? => {
            let filled = match arrays::item_kind(matrix)? {
                'S' | 'U' => matrix.call_method1("filled", ("",))?,
                _ => matrix.call_method1("filled", (0,))?,
            };
            arrays::to_array(&filled)
        }
        Kind::ScipySparse => Ok(matrix.clone()),
        Kind::Torch if arrays::is_sparse_torch(matrix)? => Ok(matrix.clone()),
        Kind::Unknown | Kind::OtherTensor if matrix.hasattr("tocsr")? => {
            matrix.call_method0("tocsr")
        }
        _ => arrays::to_array(matrix),
    }
}

/// Reads a matrix in its [`standard_form`].
pub fn read_entries<'py>(
    matrix: &Object<'py>,
    layout: Layout,
    pacer: &mut Pacer<'py>,
) -> PyResult<Entries<'py>> {
    match Kind::of(matrix)? {
        Kind::Torch => sparse::read_torch(matrix, layout, pacer),
        Kind::NumpyArray => {
            let mut entries = Entries::new(layout, &arrays::shape(matrix)?)?;
            entries.add_array(matrix, |row, column| [row as u32, column as u32], pacer)?;
            Ok(entries)
        }
        _ => sparse::read_scipy(matrix, layout, pacer),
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
        let row = match arrays::is_array(&row)? {
            true => objects::tuple(arrays::to_list(&standard_form(&row)?, pacer)?.as_any())?,
            false => objects::tuple(&row)?,
        };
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
