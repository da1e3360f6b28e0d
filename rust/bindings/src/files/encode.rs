//! A graph in one of the formats that number their vertices.

use conauto_core::formats::graph6::{self, Flavor};
use conauto_core::formats::{FormatError, dimacs, sivalab};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use super::source::raise;
use crate::errors::push;
use crate::graph::Graph;
use crate::objects;
use crate::runtime::pacer::{Pacer, abandonable};

type Encoder = fn(&conauto_core::Graph) -> Result<Vec<u8>, FormatError>;

pub fn encoder(format: &str) -> PyResult<Encoder> {
    Ok(match format {
        "graph6" => |graph| graph6::encode(graph, Flavor::Graph6),
        "sparse6" => |graph| graph6::encode(graph, Flavor::Sparse6),
        "digraph6" => |graph| graph6::encode(graph, Flavor::Digraph6),
        "dimacs" => dimacs::encode,
        "sivalab" => sivalab::encode,
        _ => return Err(PyValueError::new_err(format!("unknown format {format:?}"))),
    })
}

/// The bytes of `graph` in a file. An error's message starts with `place`.
#[pyfunction(name = "_encode_graph")]
pub fn encode_graph<'py>(
    py: Python<'py>,
    graph: &Graph,
    format: &str,
    place: &str,
) -> PyResult<Bound<'py, PyBytes>> {
    Pacer::enter(py);
    let encode = encoder(format)?;
    if graph.color_table.is_some() {
        let message = format!("{place}: {format} cannot hold this graph's colours");
        return Err(PyValueError::new_err(message));
    }
    let (core, numbers) = (graph.core.clone(), names_as_numbers(py, graph)?);
    let bytes = abandonable(py, graph.size(), move || match numbers {
        Some(numbers) => encode(&core.relabel(&numbers)?),
        None => encode(&core),
    })?;
    let bytes = bytes.map_err(|error| raise(place, error))?;
    objects::bytes(py, &bytes)
}

/// The names, if they are 0 to n - 1 in some order: the file can then keep them.
fn names_as_numbers(py: Python<'_>, graph: &Graph) -> PyResult<Option<Vec<u32>>> {
    let Some(names) = &graph.names else {
        return Ok(None);
    };
    let mut numbers = Vec::new();
    for name in names.bind(py) {
        match name.extract::<u32>() {
            Ok(number) if (number as usize) < graph.core.n() => push(&mut numbers, number)?,
            _ => return Ok(None),
        }
    }
    Ok(Some(numbers))
}
