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
mod entries;
mod given;
mod igraph;
mod incidence;
mod listed;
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
use pyo3::types::{PyDict, PyList};

pub use given::new_names;
pub use incidence::{read_biadjacency, read_hyperedges};
pub use listed::{Listed, read_listed};
pub use options::Options;
pub use rdkit::read_in_detail as read_molecule;

use crate::array::Array;
use crate::errors::type_name;
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::{Object, adapter, is_builtin_sequence, is_set};
use crate::runtime::pacer::Pacer;
use crate::warnings;
use builder::Subject;
use entries::Layout;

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
pub fn read<'py>(
    value: &Object<'py>,
    mut options: Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Input<'py>> {
    read_with(value, &mut options, pacer)
}

#[inline]
fn read_with<'py>(
    value: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Input<'py>> {
    let Ok(graph) = value.cast_exact::<Graph>() else {
        return convert(value, options, pacer).map(Input::Made);
    };
    if options.node_attr.is_given() || options.edge_attr.is_given() || options.has_keywords() {
        check_keywords(graph.get(), options)?;
    }
    Ok(Input::Given(graph.clone()))
}

fn convert<'py>(
    value: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    if is_builtin_sequence(value) {
        return lists::read(value, options, pacer);
    } else if let Ok(graph) = value.cast_exact::<PyDict>() {
        return neighbors::read(graph, options, pacer);
    }
    let kind = Kind::of(value)?;
    let is_matrix = kind == Kind::ScipySparse
        || (kind == Kind::NumpyArray && Array::of(value)?.is_some_and(|a| a.dimensions == 2));
    let is_native_graph = kind.is_graph() && kind != Kind::AdaptedGraph;
    if options.has_keywords() && (is_matrix || is_native_graph || kind == Kind::IgraphMatrix) {
        options.refuse_keywords(&format!("a {}", type_name(value)))?;
    }
    match kind {
        _ if is_matrix => matrix::read_adjacency(value, options, pacer),
        Kind::Networkx => networkx::read(value, options, pacer),
        Kind::NetworkxEdges { directed, multigraph } => {
            options.directed.get_or_insert(directed);
            options.multigraph = options.multigraph.or(multigraph.then_some(true));
            lists::read_pairs(&networkx::pairs(value)?, options, pacer)
        }
        Kind::NetworkxAdjacency { multigraph } => {
            networkx::read_adjacency(value, multigraph, options, pacer)
        }
        Kind::Igraph => igraph::read(value, options, pacer),
        Kind::IgraphMatrix => {
            let entries = matrix::read_rows(&value.getattr("data")?, Layout::Adjacency, pacer)?;
            options.finish(entries.into_builder()?, None, pacer)
        }
        Kind::Rustworkx { directed } => rustworkx::read(value, directed, options, pacer),
        Kind::Molecule => rdkit::read(value, options, pacer),
        _ if kind == Kind::RustworkxEdges || is_set(value) => {
            lists::read_pairs(value, options, pacer)
        }
        _ => {
            let adapted = adapted::adapt(value, options, pacer)?;
            match adapted.is_instance_of::<PyList>() || adapted.is_instance_of::<PyDict>() {
                true => convert(&adapted, options, pacer),
                false => adapted::read(adapted.extract()?, options, pacer),
            }
        }
    }
}

fn check_keywords(graph: &Graph, options: &Options<'_>) -> PyResult<()> {
    options.refuse_keywords("a Graph")?;
    let core = &graph.core;
    for (subject, count, has_colors) in [
        (Subject::Node, core.n(), core.has_node_colors()),
        (Subject::Edge, core.edge_count(), core.has_edge_colors()),
    ] {
        match has_colors {
            true => options.warn_if_idle(subject)?,
            false => options.warn_if_unused(subject, count)?,
        }
    }
    Ok(())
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
    if options.node_attr.is_given() && node_colors.is_some() {
        return Err(PyTypeError::new_err("pass node_attr or node_colors, not both"));
    }
    let (py, mut graph) = (obj.py(), read_with(obj, &mut options, pacer)?);
    if let Input::Made(graph) = &mut graph {
        graph.is_converted = true;
    }
    if directed == Some(false) && graph.core.is_directed() {
        graph = Input::Made(directions::forget(&graph, pacer)?);
    }
    let Some(colors) = node_colors else {
        return graph.into_object(py);
    };
    let colored = listed::recolored(&graph, colors, pacer)?;
    if let Some(names) = graph.names.as_ref().filter(|_| options.lists_only_edges)
        && adapter!(py, "given", "may_mean_numbers")?.call1((colors, names))?.is_truthy()?
    {
        let message = "node_colors goes by the order in which the nodes first appear in the edges, \
            not by their numbers: pass a dict by node, such as dict(enumerate(colors))";
        warnings::warn(py, message)?;
    }
    Bound::new(py, colored)
}
