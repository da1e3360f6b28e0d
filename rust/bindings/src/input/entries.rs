//! The entries of a matrix of any library, as edges: 0 is no edge, and unless all others are 1,
//! each is its edge's colour.

use conauto_core::{MAX_VERTICES, color, encodings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::builder::{Builder, Subject};
use crate::array::{self, Array, Number};
use crate::errors::{OrRaise, reserve};
use crate::objects::{self, Object, adapter, small_int};
use crate::plain;
use crate::runtime::pacer::Pacer;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    /// Row `i` and column `i` are one node.
    Adjacency,
    /// Each row and each column is a node of its own.
    Biadjacency,
}

pub struct Entries<'py> {
    builder: Builder<'py>,
    layout: Layout,
    /// The vertex of column 0.
    first_column: u32,
}

impl<'py> Entries<'py> {
    pub fn new(layout: Layout, shape: &[usize]) -> PyResult<Self> {
        let mut builder = Builder::new(layout == Layout::Adjacency, Some(false));
        builder.undirected_if_symmetric = true;
        let first_column = match (layout, shape) {
            (Layout::Adjacency, &[n, columns]) if n == columns && n <= MAX_VERTICES => {
                builder.n = n;
                0
            }
            (Layout::Biadjacency, &[rows, columns]) => {
                encodings::add_rows_and_columns(&mut builder, rows, columns).or_raise()?;
                rows as u32
            }
            _ => return Err(PyValueError::new_err(bad_shape(layout, shape))),
        };
        Ok(Self { builder, layout, first_column })
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        if self.layout == Layout::Adjacency { self.builder.n } else { self.first_column as usize }
    }

    /// Adds the edge of an entry. Ones get no colour yet, since most matrices hold nothing else.
    #[inline]
    fn add_edge(&mut self, [row, column]: [u32; 2]) -> PyResult<usize> {
        self.builder.add_edge(row, self.first_column + column).or_raise()
    }

    #[inline]
    pub fn add_number(&mut self, place: [u32; 2], number: Number) -> PyResult<()> {
        match number {
            Number::Int(0) | Number::Float(0.0) => Ok(()),
            Number::Int(1) | Number::Float(1.0) => self.add_edge(place).map(drop),
            _ => {
                let edge = self.add_edge(place)?;
                self.builder.edge_colors.set(edge, number).or_raise()
            }
        }
    }

    pub fn add_object(&mut self, place: [u32; 2], value: &Object<'py>) -> PyResult<()> {
        if let Some(number) = small_int(value) {
            return self.add_number(place, Number::Int(number));
        }
        let mut value = plain::plain(value)?;
        // NumPy's durations compare equal to their counts of units.
        let is_number = plain::is_number(&value)? && !value.hasattr("dtype")?;
        let is_blank = match self.layout {
            Layout::Adjacency => !value.is_truthy()?,
            Layout::Biadjacency => is_number && value.eq(0)?,
        };
        if is_blank {
            return Ok(());
        } else if value.is_none() {
            value = objects::float(value.py(), f64::NAN)?;
        }
        let edge = self.add_edge(place)?;
        if is_number && value.eq(1)? {
            Ok(())
        } else {
            self.builder.color(Subject::Edge, edge, &value)
        }
    }

    /// Adds the items of a NumPy array; `place` takes an item's row and column in that array.
    pub fn add_array(
        &mut self,
        array: &Object<'py>,
        place: impl Fn(usize, usize) -> [u32; 2],
        pacer: &mut Pacer<'py>,
    ) -> PyResult<()> {
        if let Some(numbers) = Array::of(array)?.filter(Array::has_native_numbers) {
            return numbers.for_each_number(pacer, |row, column, number| {
                self.add_number(place(row, column), number)
            });
        } else if array::shape(array)?.len() == 1 {
            return self.add_vector(array, &|row| place(row, 0), pacer);
        }
        for (row, vector) in array.try_iter()?.enumerate() {
            self.add_vector(&vector?, &|column| place(row, column), pacer)?;
        }
        Ok(())
    }

    /// Adds the entries of a sparse matrix: a NumPy vector of values, and the place of each.
    pub fn add_stored(
        &mut self,
        places: &[[u32; 2]],
        values: &Object<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<()> {
        if !Array::of(values)?.is_some_and(|values| values.is_all_ones()) {
            return self.add_array(values, |entry, _| places[entry], pacer);
        }
        reserve(&mut self.builder.edges, places.len())?;
        let first = self.first_column;
        self.builder.edges.extend(places.iter().map(|&[row, column]| [row, first + column]));
        pacer.advance(places.len() / Array::ITEMS_PER_STEP)
    }

    /// The way for any type of item, on which NumPy skips the blanks.
    fn add_vector(
        &mut self,
        vector: &Object<'py>,
        place: &dyn Fn(usize) -> [u32; 2],
        pacer: &mut Pacer<'py>,
    ) -> PyResult<()> {
        let length = vector.len()?;
        let (mut positions, mut values) = (Vec::new(), vector.clone());
        if self.layout == Layout::Adjacency
            || matches!(plain::item_kind(vector)?, 'i' | 'u' | 'f' | 'c')
        {
            let filled = vector.call_method0("nonzero")?.get_item(0)?;
            (positions, values) = (indices(&filled, length)?, vector.get_item(filled)?);
        } else {
            reserve(&mut positions, length)?;
            positions.extend(0..length as u32);
        }
        let values = adapter!(pacer.py, "arrays", "values")?.call1((values,))?;
        for (position, value) in positions.into_iter().zip(values.try_iter()?) {
            self.add_object(place(position as usize), &value?)?;
            pacer.advance(1)?;
        }
        pacer.advance(length / Array::ITEMS_PER_STEP)?;
        pacer.after_callback()
    }

    pub fn into_builder(mut self) -> PyResult<Builder<'py>> {
        if !self.builder.edge_colors.is_empty() {
            let count = self.builder.edges.len();
            self.builder.edge_colors.fill_gaps(count, &color::encode(1)).or_raise()?;
        }
        Ok(self.builder)
    }
}

fn bad_shape(layout: Layout, shape: &[usize]) -> String {
    let sizes: Vec<String> = shape.iter().map(usize::to_string).collect();
    let shown = format!("({}{})", sizes.join(", "), if shape.len() == 1 { "," } else { "" });
    match (layout, shape) {
        (Layout::Biadjacency, _) => {
            format!("a matrix must have two dimensions, not the shape {shown}")
        }
        (_, [n, columns]) if n == columns => {
            format!("the matrix has {n} rows, more than the limit of {MAX_VERTICES} vertices")
        }
        _ => format!(
            "an adjacency matrix must be square, not of shape {shown}; for an array of edges write \
             Graph(n, edges), and for rows and columns of two kinds Graph.from_biadjacency(matrix)"
        ),
    }
}

/// The integers of a NumPy vector, which must be below `bound`.
pub fn indices(vector: &Object<'_>, bound: usize) -> PyResult<Vec<u32>> {
    let damaged =
        || PyValueError::new_err("the sparse matrix is damaged: an index is out of range");
    let array = match Array::of(vector)?.filter(|array| array.native_order) {
        Some(array) => array,
        None => Array::of(&vector.call_method1("astype", ("int64",))?)?.ok_or_else(damaged)?,
    };
    array.to_indices(bound)?.ok_or_else(damaged)
}
