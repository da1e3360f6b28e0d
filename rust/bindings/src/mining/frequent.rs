//! Frequent patterns, for Python.

use conauto_mining::frequent::{Query, frequent};
use numpy::PyArray1;
use pyo3::prelude::*;

use super::job::Job;
use crate::collections::{PySource, packed_to_python};
use crate::objects::Object;

type Array<'py, T> = Bound<'py, PyArray1<T>>;
/// The patterns as a `Graphs`, their counts, and the sets of their graphs with the offsets.
type Found<'py> = (Object<'py>, Array<'py, u32>, Array<'py, u32>, Array<'py, u64>);

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(_frequent, module)?)
}

#[pyfunction]
fn _frequent<'py>(
    job: &Job,
    graphs: Bound<'py, PySource>,
    min_support: usize,
    max_edges: usize,
    closed: bool,
    max_list_bytes: usize,
) -> PyResult<Found<'py>> {
    let (py, source) = (graphs.py(), graphs.get().shared());
    let query = Query { min_support, max_edges, closed, max_list_bytes };
    let size = (0..source.count()).map(|index| source.size(index)).sum();
    let found = job.run(py, size, move |control| frequent(&*source, query, control))?;
    Ok((
        packed_to_python(py, found.patterns)?,
        PyArray1::from_vec(py, found.counts),
        PyArray1::from_vec(py, found.graph_sets),
        PyArray1::from_vec(py, found.set_offsets),
    ))
}
