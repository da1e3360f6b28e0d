//! Graphs from certificates and pickles, neither of which is trusted to be intact.

use pyo3::exceptions::{PyIndexError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::errors::{OrRaise, reserve, show};
use crate::graph::Graph;
use crate::input::Builder;
use crate::nodes::Names;
use crate::objects::{self, Object, imported, small_int};
use crate::runtime::pacer::{Pacer, abandonable};

/// The first argument of `_load_graph`. Pickles name that function, so it can never move.
const PICKLE_VERSION: i64 = 1;

pub fn decode(data: &Bound<'_, PyBytes>) -> PyResult<conauto_core::Graph> {
    let mut bytes = Vec::new();
    reserve(&mut bytes, data.as_bytes().len())?;
    bytes.extend_from_slice(data.as_bytes());
    abandonable(data.py(), bytes.len(), move || conauto_core::Graph::from_certificate(&bytes))?
        .or_raise()
}

pub fn reduce<'py>(py: Python<'py>, graph: &Graph) -> PyResult<(Object<'py>, Bound<'py, PyTuple>)> {
    let core = graph.core.clone();
    let data = abandonable(py, graph.size(), move || core.to_bytes())?;
    let data = objects::bytes(py, &data.or_raise()?)?;
    let state = (PICKLE_VERSION, data, graph.core.is_directed(), &graph.names, &graph.color_table);
    Ok((imported!(py, "conauto_rs._core", "_load_graph")?.clone(), state.into_pyobject(py)?))
}

fn damaged(reason: &str) -> PyErr {
    PyValueError::new_err(format!("damaged Graph pickle: {reason}"))
}

#[pyfunction]
#[pyo3(signature = (version, *state))]
pub fn _load_graph(version: &Object<'_>, state: &Bound<'_, PyTuple>) -> PyResult<Graph> {
    let py = state.py();
    let pacer = &mut Pacer::new(py, None);
    if small_int(version) != Some(PICKLE_VERSION) {
        return Err(PyValueError::new_err(format!(
            "this Graph pickle has version {}: it is damaged or needs a newer conauto_rs",
            show(version)
        )));
    }
    let (data, directed, names, color_table): (Bound<PyBytes>, bool, Names, Option<Py<PyTuple>>) =
        state.extract().map_err(|_| damaged("its fields have the wrong types"))?;
    let core = decode(&data)?.with_directed(directed);
    if core.is_directed() != directed {
        return Err(damaged("an undirected graph has an arc without its reverse"));
    }
    let graph = Graph { color_table, ..Graph::from_core(core, names) };
    if let Some(names) = &graph.names {
        let n = graph.core.n();
        if graph.node_index(pacer)?.len() != n || names.bind(py).len() != n {
            return Err(damaged("it does not name each node once"));
        }
    }
    if graph.color_table.is_none() {
        return Ok(graph);
    }
    // Numbering the colours again checks that each is in the table once.
    let copy = Builder::copy_of(&graph, pacer).and_then(Builder::finish).map_err(|error| {
        let is_lookup =
            error.is_instance_of::<PyIndexError>(py) || error.is_instance_of::<PyTypeError>(py);
        if is_lookup { damaged("its table of colours does not fit") } else { error }
    })?;
    Ok(Graph { names: graph.names, ..copy })
}
