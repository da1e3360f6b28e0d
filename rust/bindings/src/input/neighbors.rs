//! Dicts from each node to its neighbours. `_adapters/dicts.py` knows what could pass for one.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::builder::Builder;
use super::options::Options;
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, adapter, is_builtin_sequence, is_mapping, is_set, is_text};
use crate::runtime::pacer::Pacer;

pub fn read<'py>(
    graph: &Bound<'py, PyDict>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let (py, directed) = (pacer.py, options.directed == Some(true));
    if options.multigraph == Some(true) && !directed {
        return Err(PyValueError::new_err(
            "a dict of neighbours may list an undirected edge at one end or at both, so its edges \
             cannot be counted: pass pairs of nodes with multigraph=True",
        ));
    }
    let (mut builder, mut nodes) =
        (Builder::new(directed, options.multigraph), NodeIndex::default());
    let mut is_beyond_doubt = false;
    for (node, neighbors) in objects::items(graph, true) {
        nodes.number_value(&node)?;
        is_beyond_doubt = is_beyond_doubt || neighbors.is_some_and(|all| lists_a_key(&all, graph));
        pacer.advance(1)?;
    }
    if !is_beyond_doubt {
        adapter!(py, "dicts", "refuse_parts")?.call1((graph,))?;
    }
    let (keys, reads_values) = (nodes.len(), options.edge_attr.is_given());
    for item in objects::mapping_items(graph)? {
        let (node, neighbors) = item?;
        let (u, has_data) = (nodes.number_value(&node)?, reads_values && is_mapping(&neighbors));
        let is_text_or_graph = !is_builtin_sequence(&neighbors)
            && (is_text(&neighbors) || Kind::of(&neighbors)? == Kind::AdaptedGraph);
        let (false, Ok(listed)) = (is_text_or_graph, neighbors.try_iter()) else {
            return Err(PyTypeError::new_err(format!(
                "the neighbours of {} must be a collection of nodes, not {}",
                show(&node),
                show(&neighbors)
            )));
        };
        for neighbor in listed {
            let neighbor = neighbor?;
            let edge = builder.add_edge(u, nodes.number_value(&neighbor)?).or_raise()?;
            if reads_values {
                let data = match has_data {
                    true => neighbors.get_item(&neighbor)?,
                    false => objects::dict(py)?.into_any(),
                };
                options.edge_attr.read(edge, &data, &mut builder, pacer)?;
            }
            pacer.after_callback()?;
        }
        pacer.advance(1)?;
    }
    builder.set_n(nodes.len())?;
    if !is_beyond_doubt {
        let links_keys = builder.edges.iter().any(|&[_, v]| (v as usize) < keys);
        let others = nodes.to_list(py)?.get_slice(keys, nodes.len());
        let arguments = (graph, others, links_keys, reads_values);
        let doubt = adapter!(py, "dicts", "doubt")?.call1(arguments)?;
        doubt.extract::<Option<&str>>()?.map(|message| options.warn(py, message)).transpose()?;
    }
    options.finish(builder, options.names(&nodes)?, pacer)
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
