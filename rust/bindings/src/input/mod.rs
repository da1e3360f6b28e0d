//! Anything that counts as a graph, to a `Graph`.
//!
//! An input is first recognised, then read by the one module for its kind. What is not recognised
//! is refused: being iterable does not make an object a list of edges.

mod alignment;
mod arrays;
mod attrs;
mod bit_matrix;
mod builder;
mod edges;
mod entries;
mod frames;
mod geometric;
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
mod recognize;
mod rustworkx;
mod sparse;
mod table;

use std::ops::Deref;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

pub use given::new_names;
pub use incidence::{read_biadjacency, read_hyperedges};
pub use listed::{Listed, read_listed};
pub use options::Options;
pub use rdkit::read_in_detail as read_molecule;

use crate::errors::type_name;
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::objects::Object;
use crate::pacer::Pacer;
use crate::warnings;
use builder::Subject;
use entries::Layout;
use recognize::{Reading, recognize};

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
    options: Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Input<'py>> {
    let Ok(graph) = value.cast_exact::<Graph>() else {
        return convert(value, options, pacer).map(Input::Made);
    };
    if options.node_attr.is_given() || options.edge_attr.is_given() || options.has_keywords() {
        check_keywords(graph.get(), &options, pacer)?;
    }
    Ok(Input::Given(graph.clone()))
}

fn convert<'py>(
    value: &Object<'py>,
    mut options: Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let (reading, options) = (recognize(value, options.has_keywords())?, &mut options);
    if options.has_keywords() && !reading.takes_keywords() {
        return Err(options::keywords_refused(&format!("a {}", type_name(value))));
    }
    match reading {
        Reading::Networkx => networkx::read(value, options, pacer),
        Reading::NetworkxEdges { directed, multigraph } => {
            options.directed.get_or_insert(directed);
            options.multigraph = options.multigraph.or(multigraph.then_some(true));
            lists::read_pairs(&networkx::pairs(value)?, options, pacer)
        }
        Reading::NetworkxAdjacency { multigraph } => {
            networkx::read_adjacency(value, multigraph, options, pacer)
        }
        Reading::Neighbors => neighbors::read(value, options, pacer),
        Reading::Igraph => igraph::read(value, options, pacer),
        Reading::Rustworkx { directed } => rustworkx::read(value, directed, options, pacer),
        Reading::Molecule => rdkit::read(value, options, pacer),
        Reading::Geometric => geometric::read(value, options, pacer),
        Reading::Heterogeneous => geometric::read_heterogeneous(value, options, pacer),
        Reading::Table(table) => frames::read(&table, options, pacer),
        Reading::Matrix => matrix::read_adjacency(value, options, pacer),
        Reading::Rows(rows) => {
            let entries = matrix::read_rows(&rows, Layout::Adjacency, pacer)?;
            options.finish(entries.into_builder()?, None, pacer)
        }
        Reading::PairsOrRows => lists::read(value, options, pacer),
        Reading::Pairs => lists::read_pairs(value, options, pacer),
        Reading::PresumedPairs => {
            let graph = lists::read_pairs(value, options, pacer)?;
            let class = type_name(value);
            let message = format!(
                "a {class} is no known kind of graph, and is read as pairs of nodes: write \
                 iter(pairs) or list(pairs) to say that it is"
            );
            options.warn(pacer.py, &message).map(|()| graph)
        }
    }
}

/// A `Graph` keeps its colours, so that it can be compared with a graph whose attributes are named.
fn check_keywords(graph: &Graph, options: &Options<'_>, pacer: &Pacer<'_>) -> PyResult<()> {
    if options.has_keywords() {
        return Err(options::keywords_refused("a Graph"));
    }
    if options.node_attr.is_given() && graph.core.node_colors().is_none() {
        options.warn_if_unused(Subject::Node, graph.core.n())?;
    }
    if options.edge_attr.is_given() && graph.edge_list(pacer)?.colors.is_none() {
        options.warn_if_unused(Subject::Edge, graph.core.edge_count())?;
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
/// tables and dicts of neighbours, which do not say what they are.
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
    let has_keywords = options.has_keywords();
    let graph = read(obj, options, pacer)?;
    let Some(colors) = &node_colors.map(given::with_keys).transpose()? else {
        return graph.into_object(obj.py());
    };
    let colored = listed::recolored(&graph, colors, pacer)?;
    if matches!(graph, Input::Made(_))
        && !given::is_mapping(colors)
        && !matches!(Kind::of(colors)?, Kind::PandasSeries | Kind::PandasFrame)
        && listed::has_unsorted_numbers(&graph, pacer)?
        && recognize(obj, has_keywords)?.lists_only_edges()?
    {
        let message = "node_colors goes by the order in which the nodes first appear in the edges, \
            not by their numbers: pass a dict by node, such as dict(enumerate(colors))";
        warnings::warn(obj.py(), message)?;
    }
    Bound::new(obj.py(), colored)
}
