//! networkx's graphs and views. The four classes are read from their dicts; views and subclasses,
//! which need not keep their graph there, through the public interface.

use pyo3::exceptions::{PyRuntimeError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyDict};

use super::builder::Builder;
use super::options::Options;
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{Object, items, loaded_module, mapping_items};
use crate::runtime::pacer::Pacer;

/// Each class's name, and whether it is directed and has parallel edges.
const CLASSES: [(&str, bool, bool); 4] = [
    ("Graph", false, false),
    ("DiGraph", true, false),
    ("MultiGraph", false, true),
    ("MultiDiGraph", true, true),
];

/// Whether it is directed and has parallel edges, if it is of exactly one of the `CLASSES`.
fn exact_class(value: &Object<'_>) -> PyResult<Option<(bool, bool)>> {
    static LOADED: PyOnceLock<Vec<Py<PyAny>>> = PyOnceLock::new();
    let py = value.py();
    let classes = match LOADED.get(py) {
        Some(classes) => classes,
        None => {
            let Some(module) = loaded_module(py, "networkx")? else {
                return Ok(None);
            };
            let classes = CLASSES.iter().map(|(name, ..)| module.getattr(*name).map(Bound::unbind));
            // Another thread may be halfway through importing it.
            let Ok(classes) = classes.collect() else {
                return Ok(None);
            };
            LOADED.get_or_init(py, || classes)
        }
    };
    let index = classes.iter().position(|class| class.as_ptr() == value.get_type_ptr().cast());
    Ok(index.map(|index| (CLASSES[index].1, CLASSES[index].2)))
}

fn as_plain_dict(value: Option<Object<'_>>) -> Option<Bound<'_, PyDict>> {
    value?.cast_into_exact().ok()
}

pub fn read<'py>(
    graph: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    if let Some(graph) = read_dicts(graph, options, pacer)? {
        return Ok(graph);
    }
    let with_data = [("data", true)].into_py_dict(pacer.py)?;
    let all = |view: &str| graph.call_method(view, (), Some(&with_data))?.try_iter();
    let mut builder = Builder::new(graph.call_method0("is_directed")?.is_truthy()?, Some(true));
    let mut nodes = NodeIndex::default();
    for node in all("nodes")? {
        let (name, data): (Object, Object) = node?.extract()?;
        options.node_attr.read(nodes.number(&name)? as usize, &data, &mut builder, pacer)?;
        pacer.after_callback()?;
    }
    for edge in all("edges")? {
        let (u, v, data): (Object, Object, Object) = edge?.extract()?;
        let edge = builder.add_edge(nodes.number(&u)?, nodes.number(&v)?).or_raise()?;
        options.edge_attr.read(edge, &data, &mut builder, pacer)?;
        pacer.after_callback()?;
    }
    builder.set_n(nodes.len())?;
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// The pairs of an edge view. That of a multigraph holds keys too, unless it is called.
pub fn pairs<'py>(view: &Object<'py>) -> PyResult<Object<'py>> {
    if view.is_callable() { view.call0() } else { Ok(view.clone()) }
}

/// Reads `graph.adj`, `succ` or `pred`, which lists an undirected edge at both ends.
pub fn read_adjacency<'py>(
    view: &Object<'py>,
    multigraph: bool,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let counts_edges = options.multigraph.unwrap_or(multigraph);
    let (mut builder, mut nodes) = (Builder::new(true, Some(counts_edges)), NodeIndex::default());
    builder.undirected_if_symmetric = options.directed != Some(true);
    for name in view.try_iter()? {
        nodes.number(&name?)?;
        pacer.advance(1)?;
    }
    builder.set_n(nodes.len())?;
    for item in mapping_items(view)? {
        let (name, neighbors) = item?;
        let u = nodes.number(&name)?;
        for item in mapping_items(&neighbors)? {
            let (name, data) = item?;
            // What a multigraph has for one node is of the same class, but holds keys of edges.
            let v = nodes.number(&name)?;
            if v as usize >= builder.n {
                let message =
                    format!("this view is not a graph: {} is none of its nodes", show(&name));
                return Err(PyTypeError::new_err(message));
            }
            let mut add = |data: Object<'py>| {
                let edge = builder.add_edge(u, v).or_raise()?;
                options.edge_attr.read(edge, &data, &mut builder, pacer)
            };
            match multigraph {
                true => mapping_items(&data)?.try_for_each(|parallel| add(parallel?.1))?,
                false => add(data)?,
            }
            pacer.after_callback()?;
        }
        pacer.advance(1)?;
    }
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// Returns `None` unless `value` is of one of the four classes and made of plain dicts.
fn read_dicts<'py>(
    value: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Option<Graph>> {
    let py = value.py();
    let Some((directed, multigraph)) = exact_class(value)? else {
        return Ok(None);
    };
    let plain_dict = |name| as_plain_dict(value.getattr(name).ok());
    let successors = if directed { intern!(py, "_succ") } else { intern!(py, "_adj") };
    let (Some(node_data), Some(adjacency)) =
        (plain_dict(intern!(py, "_node")), plain_dict(successors))
    else {
        return Ok(None);
    };

    let mut builder = Builder::new(directed, Some(multigraph));
    let mut nodes = NodeIndex::default();
    for (name, data) in items(&node_data, options.node_attr.is_given()) {
        let node = nodes.number(&name)?;
        if let Some(data) = data {
            options.node_attr.read(node as usize, &data, &mut builder, pacer)?;
        }
        pacer.advance(1)?;
    }
    let (n, with_colors) = (nodes.len(), options.edge_attr.is_given());
    for (name, neighbors) in items(&adjacency, true) {
        let u = nodes.number(&name)?;
        let Some(neighbors) = as_plain_dict(neighbors) else {
            return Ok(None);
        };
        for (name, data) in items(&neighbors, with_colors || multigraph) {
            pacer.advance(1)?;
            let v = nodes.number(&name)?;
            if v < u && !directed {
                continue;
            }
            let mut add = |data: Option<Object<'py>>| {
                let edge = builder.add_edge(u, v).or_raise()?;
                data.map_or(Ok(()), |data| options.edge_attr.read(edge, &data, &mut builder, pacer))
            };
            if multigraph {
                let Some(parallel) = as_plain_dict(data) else {
                    return Ok(None);
                };
                items(&parallel, with_colors).try_for_each(|(_, data)| add(data))?;
            } else {
                add(data)?;
            }
        }
        pacer.advance(1)?;
    }
    if nodes.len() != n || node_data.len() != n {
        let message = "the networkx graph changed while it was being read";
        return Err(PyRuntimeError::new_err(message));
    }
    builder.set_n(n)?;
    options.finish(builder, options.names(&nodes)?, pacer).map(Some)
}
