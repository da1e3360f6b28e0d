//! The entries of a matrix as edges: 0 is no edge, and unless all others are 1, each is its edge's
//! colour.

use conauto_core::{color, encodings};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFloat};

use super::attrs::Subject;
use super::builder::Builder;
use super::{bit_matrix, sparse};
use crate::array::{self, Array, Number, with_number_type};
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::objects::{self, Object, adapter, is_builtin_sequence, small_int};
use crate::plain::is_number;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Row `i` and column `i` are one node.
    Adjacency,
    /// Each row and each column is a node of its own.
    Biadjacency,
}

pub fn read_adjacency<'py>(matrix: &Object<'py>, mut builder: Builder<'py>) -> PyResult<Graph> {
    let Some(core) = bit_matrix::read(matrix, &builder.pacer)? else {
        return read(matrix, Layout::Adjacency, &mut builder).and_then(|_| builder.finish());
    };
    let graph = Graph::from_core(core, None);
    builder.options.check_against(&graph).map(|()| graph)
}

/// Reads a list of rows, an array of real numbers or a sparse matrix. Returns its number of rows.
pub fn read<'py>(matrix: &Object<'py>, layout: Layout, into: &mut Builder<'py>) -> PyResult<usize> {
    let shape @ [rows, columns] = shape(matrix, layout)?;
    into.describe(layout == Layout::Adjacency, false)?;
    into.undirected_if_symmetric = true;
    match layout {
        Layout::Adjacency => into.set_n(rows)?,
        _ => encodings::add_rows_and_columns(&mut into.graph, rows, columns).or_raise()?,
    }
    let first_column = (into.graph.n - columns) as u32;
    let mut entries = Entries { builder: into, layout, first_column };
    if is_builtin_sequence(matrix) {
        entries.add_rows(matrix, columns)?;
    } else if let Some(array) = array::numbers(matrix, 2)? {
        let place = |at: usize| [(at / columns) as u32, (at % columns) as u32];
        with_number_type!(&array, add_numbers(&mut entries, &array, place))?;
    } else {
        let (places, values) = sparse::entries(matrix, shape, &entries.builder.pacer)?;
        if let Some(array) = array::numbers(&values, 1)? {
            with_number_type!(&array, add_numbers(&mut entries, &array, |at| places[at]))?;
        } else {
            let values = adapter!(matrix.py(), "arrays", "values")?.call1((values,))?.try_iter()?;
            values.zip(places).try_for_each(|(value, place)| entries.add_object(place, &value?))?;
        }
    }
    // Ones have no colour yet, since most matrices hold nothing else.
    let count = into.graph.edges.len();
    if !into.graph.edge_colors.is_empty() {
        into.graph.edge_colors.fill_gaps(count, &color::encode(1)).or_raise()?;
    }
    Ok(rows)
}

fn shape(matrix: &Object<'_>, layout: Layout) -> PyResult<[usize; 2]> {
    let shape = if is_builtin_sequence(matrix) {
        let width = matrix.get_item(0).map_or(Ok(0), |row| row.len())?;
        (matrix.len()?, width).into_bound_py_any(matrix.py())?
    } else {
        matrix.getattr(pyo3::intern!(matrix.py(), "shape"))?
    };
    Err(PyValueError::new_err(match (layout, shape.extract::<(usize, usize)>()) {
        (Layout::Biadjacency, Ok((rows, columns))) => return Ok([rows, columns]),
        (Layout::Biadjacency, _) => {
            format!("a matrix must have two dimensions, not the shape {shape}")
        }
        (_, Ok((rows, columns))) if rows == columns => return Ok([rows, columns]),
        _ => format!(
            "an adjacency matrix must be square, not of shape {shape}; for an array of edges write \
             Graph(n, edges), and for rows and columns of two kinds Graph.from_biadjacency(matrix)"
        ),
    }))
}

struct Entries<'a, 'py> {
    builder: &'a mut Builder<'py>,
    layout: Layout,
    /// The vertex of column 0.
    first_column: u32,
}

impl<'py> Entries<'_, 'py> {
    /// `place` gives the entry's row and column, which are not needed for a zero.
    #[inline]
    fn add_number<T: Number>(&mut self, place: impl Fn() -> [u32; 2], number: T) -> PyResult<()> {
        if number != false.into() {
            let [row, column] = place();
            let edge = self.builder.add_edge(row, self.first_column + column)?;
            if number != true.into() {
                self.builder.graph.edge_colors.set(edge, number).or_raise()?;
            }
        }
        Ok(())
    }

    fn add_object(&mut self, place: [u32; 2], value: &Object<'py>) -> PyResult<()> {
        self.builder.pacer.advance(1)?;
        if let Some(number) = small_int(value) {
            return self.add_number(|| place, number);
        } else if value.is_exact_instance_of::<PyFloat>() || value.is_instance_of::<PyBool>() {
            return self.add_number(|| place, value.extract::<f64>()?);
        }
        let arguments = (value, self.layout == Layout::Biadjacency);
        let value = adapter!(value.py(), "scalars", "entry")?.call1(arguments)?;
        if let Some(number) = small_int(&value) {
            return self.add_number(|| place, number);
        }
        let edge = self.builder.add_edge(place[0], self.first_column + place[1])?;
        self.builder.color(Subject::Edge, edge, &value)
    }

    /// Reads entry by entry, since a common type could round large integers.
    fn add_rows(&mut self, rows: &Object<'py>, width: usize) -> PyResult<()> {
        for (index, row) in (0..).zip(objects::tuple(rows)?) {
            let row = objects::tuple(&match is_builtin_sequence(&row) {
                true => row,
                false => adapter!(rows.py(), "matrices", "row_values")?.call1((row,))?,
            })?;
            if row.len() != width {
                let message =
                    format!("row {index} has {} entries, and row 0 has {width}", row.len());
                return Err(PyValueError::new_err(message));
            }
            for (column, entry) in (0..).zip(row) {
                if self.layout == Layout::Adjacency && !is_number(&entry)? {
                    let rule = "a square list of lists is an adjacency matrix";
                    let message = format!("{rule}, and {} is not a number", show(&entry));
                    return Err(PyTypeError::new_err(message));
                }
                self.add_object([index, column], &entry)?;
            }
        }
        Ok(())
    }
}

/// `place` takes the position of an item in the array.
fn add_numbers<T: Number>(
    entries: &mut Entries<'_, '_>,
    array: &Array<'_>,
    place: impl Fn(usize) -> [u32; 2],
) -> PyResult<()> {
    array::blocks::<T>(array, &entries.builder.pacer).try_for_each(|block| {
        let (start, numbers) = block?;
        (start..).zip(numbers).try_for_each(|(at, number)| entries.add_number(|| place(at), number))
    })
}
