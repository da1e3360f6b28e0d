//! Dicts from each node to its neighbours. `_adapters/dicts.py` knows what could pass for one.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::attrs::Subject;
use super::builder::Builder;
use crate::errors::show;
use crate::kinds::Kind;
use crate::objects::{self, Object, adapter, is_builtin_sequence, is_mapping, is_set, is_text};

pub fn read<'py>(graph: &Bound<'py, PyDict>, builder: &mut Builder<'py>) -> PyResult<()> {
    if builder.options.multigraph == Some(true) && !builder.graph.directed {
        return Err(PyValueError::new_err(
            "a dict of neighbours may list an undirected edge at one end or at both, so its edges \
             cannot be counted: pass pairs of nodes with multigraph=True",
        ));
    }
    let (py, mut is_beyond_doubt) = (graph.py(), false);
    for (node, neighbors) in objects::items(graph, true) {
        builder.nodes.number_value(&node)?;
        is_beyond_doubt = is_beyond_doubt || neighbors.is_some_and(|all| lists_a_key(&all, graph));
        builder.pacer.advance(1)?;
    }
    if !is_beyond_doubt {
        adapter!(py, "dicts", "refuse_parts")?.call1((graph,))?;
    }
    let (keys, reads_values) = (builder.nodes.len(), builder.wants_data(Subject::Edge));
    for item in graph.call_method0(pyo3::intern!(py, "items"))?.try_iter()? {
        let (node, neighbors): (Object, Object) = item?.extract()?;
        let u = builder.nodes.number_value(&node)?;
        let has_data = reads_values && is_mapping(&neighbors);
        let is_text_or_graph = !is_builtin_sequence(&neighbors)
            && (is_text(&neighbors) || Kind::of(&neighbors)? == Kind::AdaptedGraph);
        let (false, Ok(listed)) = (is_text_or_graph, neighbors.try_iter()) else {
            let (node, given) = (show(&node), show(&neighbors));
            let message =
                format!("the neighbours of {node} must be a collection of nodes, not {given}");
            return Err(PyTypeError::new_err(message));
        };
        for neighbor in listed {
            let neighbor = neighbor?;
            let v = builder.nodes.number_value(&neighbor)?;
            let edge = builder.add_edge(u, v)?;
            if has_data {
                builder.read_data(Subject::Edge, edge, &neighbors.get_item(&neighbor)?)?;
            } else if reads_values {
                builder.read_data(Subject::Edge, edge, objects::dict(py)?.as_any())?;
            }
            builder.pacer.after_callback()?;
        }
        builder.pacer.advance(1)?;
    }
    if is_beyond_doubt {
        return Ok(());
    }
    let links_keys = builder.graph.edges.iter().any(|&[_, v]| (v as usize) < keys);
    let others = builder.nodes.to_list(py)?.get_slice(keys, builder.nodes.len());
    let doubt = adapter!(py, "dicts", "doubt")?.call1((graph, others, links_keys, reads_values))?;
    builder.options.warn_of(&doubt)
}

/// Whether the neighbours start with a key, as they do in no other kind of dict. If they have values,
/// they must also be no full row of a matrix, and the first value no dict of parallel edges.
fn lists_a_key(neighbors: &Object<'_>, graph: &Bound<'_, PyDict>) -> bool {
    let first = if let Ok(row) = neighbors.cast_exact::<PyDict>() {
        let holds_dicts = |data: &Object| match data.cast_exact::<PyDict>() {
            Ok(data) => objects::items(data, true).any(|(_, v)| v.is_some_and(|v| is_mapping(&v))),
            Err(_) => is_mapping(data),
        };
        let first = row.iter().next().filter(|(_, data)| !holds_dicts(data));
        first.filter(|_| row.len() != graph.len()).map(|(neighbor, _)| neighbor)
    } else if is_builtin_sequence(neighbors) || is_set(neighbors) {
        neighbors.try_iter().ok().and_then(|mut all| all.next()?.ok())
    } else {
        None
    };
    first.is_some_and(|first| graph.contains(first).unwrap_or(false))
}
