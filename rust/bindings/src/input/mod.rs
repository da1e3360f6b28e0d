//! Anything that counts as a graph, to a `Graph`.
//!
//! The kinds whose speed matters most are read here, each by one module. Python adapters take apart
//! or refuse all others.

mod adapted;
mod attrs;
mod bit_matrix;
mod builder;
mod directions;
mod edges;
mod given;
mod igraph;
mod incidence;
mod lists;
mod matrix;
mod neighbors;
mod networkx;
mod options;
mod rdkit;
mod rustworkx;
mod sparse;

use std::ops::Deref;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

pub use builder::Builder;
pub use given::{Listed, read_listed};
pub use incidence::{read_biadjacency, read_hyperedges};
pub use options::Options;
pub use rdkit::read_in_detail as read_molecule;

use crate::array;
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::{Object, is_builtin_sequence, is_set};
use crate::runtime::pacer::Pacer;

/// The graph that was passed in, or the one that was made from it.
pub enum Input<'py> {
    Given(Bound<'py, Graph>),
    Made(Graph),
}

impl Deref for Input<'_> {
    type Target = Graph;

    #[inline]
    fn deref(&self) -> &Graph {
        match self {
            Self::Given(graph) => graph.get(),
            Self::Made(graph) => graph,
        }
    }
}

impl<'py> Input<'py> {
    pub fn into_object(self, py: Python<'py>) -> PyResult<Bound<'py, Graph>> {
        match self {
            Self::Given(graph) => Ok(graph),
            Self::Made(graph) => Bound::new(py, graph),
        }
    }
}

#[inline]
pub fn read<'py>(value: &Object<'py>, options: Options, pacer: &mut Pacer) -> PyResult<Input<'py>> {
    let Ok(graph) = value.cast_exact::<Graph>() else {
        return convert(value, Builder::new(options, pacer)).map(Input::Made);
    };
    options.check_against(graph.get())?;
    Ok(Input::Given(graph.clone()))
}

fn convert<'py>(value: &Object<'py>, mut builder: Builder<'py>) -> PyResult<Graph> {
    let into = &mut builder;
    if is_builtin_sequence(value) {
        return lists::read(value, into).and_then(|()| builder.finish());
    } else if let Ok(graph) = value.cast_exact::<PyDict>() {
        return neighbors::read(graph, into).and_then(|()| builder.finish());
    }
    let kind = Kind::of(value)?;
    if let Kind::Networkx { directed, multigraph, is_subclass: false } = kind
        && let Some(dicts) = networkx::dicts(value, directed)
    {
        into.describe(directed, multigraph)?;
        return networkx::read(dicts, into).and_then(|()| builder.finish());
    }
    match kind {
        Kind::Igraph => igraph::read(value, into)?,
        Kind::Rustworkx { directed } => rustworkx::read(value, directed, into)?,
        Kind::Molecule => rdkit::read(value, into)?,
        _ if kind == Kind::ScipySparse || array::numbers(value, 2)?.is_some() => {
            return matrix::read_adjacency(value, builder);
        }
        _ if is_set(value) => edges::read_named(value, into)?,
        _ => {
            let adapted = adapted::adapt(value, into)?;
            return match is_builtin_sequence(&adapted) || adapted.is_instance_of::<PyDict>() {
                true => convert(&adapted, builder),
                false => adapted::read(adapted.extract()?, builder),
            };
        }
    }
    builder.finish()
}

/// Whether two inputs can be seen to differ in size without reading them. It holds only for inputs
/// that cannot be bad, so that no error goes unreported.
#[inline]
pub fn differ_in_size(a: &Object<'_>, b: &Object<'_>) -> PyResult<bool> {
    if a.is_exact_instance_of::<Graph>() || !a.get_type().is(b.get_type()) {
        return Ok(false);
    }
    match Kind::of(a)? {
        Kind::Igraph => igraph::differ_in_size(a, b),
        Kind::Rustworkx { .. } => Ok(a.len()? != b.len()?),
        _ => Ok(false),
    }
}

/// Convert anything that counts as a graph to a `Graph`, to use it many times.
///
/// `node_attr` and `edge_attr` choose the colours: an attribute name, a list of names, or a
/// function of the node's or edge's data. `node_colors` gives them instead: a sequence in the order
/// of the nodes, or a dict or Series by node. `directed` and `multigraph` are for edge lists, edge
/// tables and dicts of neighbours, which do not say what they are. `directed=False` also forgets the
/// directions of any other input.
#[pyfunction]
#[pyo3(signature = (
    obj, *, node_attr=None, edge_attr=None, node_colors=None, directed=None, multigraph=None
))]
pub fn as_graph<'py>(
    obj: &Object<'py>,
    node_attr: Option<&Object<'py>>,
    edge_attr: Option<&Object<'py>>,
    node_colors: Option<&Object<'py>>,
    directed: Option<bool>,
    multigraph: Option<bool>,
) -> PyResult<Bound<'py, Graph>> {
    let pacer = &mut Pacer::new(obj.py(), None);
    let mut options = Options::new(node_attr, edge_attr)?;
    (options.directed, options.multigraph) = (directed, multigraph);
    options.node_colors = node_colors.cloned();
    if options.attrs[0].value.is_some() && node_colors.is_some() {
        return Err(PyTypeError::new_err("pass node_attr or node_colors, not both"));
    }
    let mut graph = read(obj, options, pacer)?;
    if let Input::Made(graph) = &mut graph {
        graph.is_converted = true;
    }
    if directed == Some(false) && graph.core.is_directed() {
        let is_converted = graph.is_converted;
        graph = Input::Made(Graph { is_converted, ..directions::forget(&graph, pacer)? });
    }
    if let Some(colors) = node_colors {
        graph = Input::Made(given::recolored(&graph, colors, pacer)?);
    }
    graph.into_object(obj.py())
}
