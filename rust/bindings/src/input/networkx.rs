//! networkx's four classes, read from their dicts. `_adapters/networkx.py` takes views and
//! subclasses, which need not keep their graph there.

use pyo3::exceptions::PyRuntimeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::attrs::Subject;
use super::builder::Builder;
use crate::objects::{Object, items};

type Dict<'py> = Bound<'py, PyDict>;

/// The data of the nodes and their neighbours or successors, if both are plain dicts.
pub fn dicts<'py>(graph: &Object<'py>, directed: bool) -> Option<[Dict<'py>; 2]> {
    let (py, dict) = (graph.py(), |name| graph.getattr(name).ok()?.cast_into_exact().ok());
    let successors = if directed { intern!(py, "_succ") } else { intern!(py, "_adj") };
    Some([dict(intern!(py, "_node"))?, dict(successors)?])
}

/// The items of an inner mapping, which a factory may have made something else than a dict.
#[inline]
fn inner<'py>(py: Python<'py>, mapping: Option<Object<'py>>) -> PyResult<Dict<'py>> {
    match mapping {
        Some(dict) if dict.is_exact_instance_of::<PyDict>() => Ok(dict.cast_into()?),
        other => Ok(py.get_type::<PyDict>().call1((other,))?.cast_into()?),
    }
}

pub fn read<'py>([nodes, adjacency]: [Dict<'py>; 2], builder: &mut Builder<'py>) -> PyResult<()> {
    let (py, is_multigraph) = (nodes.py(), builder.options.multigraph == Some(true));
    for (name, data) in items(&nodes, builder.wants_data(Subject::Node)) {
        let node = builder.nodes.number(&name)? as usize;
        data.map_or(Ok(()), |data| builder.read_data(Subject::Node, node, &data))?;
        builder.pacer.advance(1)?;
    }
    let (n, with_colors) = (builder.nodes.len(), builder.wants_data(Subject::Edge));
    for (name, neighbors) in items(&adjacency, true) {
        let u = builder.nodes.number(&name)?;
        for (name, data) in items(&inner(py, neighbors)?, with_colors || is_multigraph) {
            builder.pacer.advance(1)?;
            let v = builder.nodes.number(&name)?;
            if v < u && !builder.graph.directed {
                continue;
            }
            let mut add = |data: Option<Object<'py>>| {
                let edge = builder.add_edge(u, v)?;
                data.map_or(Ok(()), |data| builder.read_data(Subject::Edge, edge, &data))
            };
            match is_multigraph {
                true => {
                    items(&inner(py, data)?, with_colors).try_for_each(|(_, data)| add(data))?
                }
                false => add(data)?,
            }
        }
        builder.pacer.advance(1)?;
    }
    if builder.nodes.len() != n || nodes.len() != n {
        return Err(PyRuntimeError::new_err("the networkx graph changed while it was being read"));
    }
    Ok(())
}
