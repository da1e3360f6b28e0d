//! Decides how an object is to be read, or says why it is no graph.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyList, PyMapping, PySequence, PyTuple};

use super::table::{self, Table};
use super::{arrays, geometric};
use crate::array::Array;
use crate::errors::{show, type_name};
use crate::kinds::Kind;
use crate::objects::{Object, imported, is_builtin_sequence, is_set, is_text};

/// Attributes by which a class of an unknown library shows that it is more than a container. What
/// it iterates over, such as the coordinates of a grid's nodes, may well look like pairs.
const SIGNS_OF_A_GRAPH: [&str; 10] = [
    "nodes",
    "edges",
    "vertices",
    "neighbors",
    "adj",
    "degree",
    "triples",
    "shape",
    "keys",
    "columns",
];

pub enum Reading<'py> {
    Networkx,
    NetworkxEdges {
        directed: bool,
        multigraph: bool,
    },
    NetworkxAdjacency {
        multigraph: bool,
    },
    Igraph,
    Rustworkx {
        directed: bool,
    },
    Molecule,
    Geometric,
    Heterogeneous,
    Table(Table<'py>),
    Matrix,
    /// The rows of an adjacency matrix.
    Rows(Object<'py>),
    PairsOrRows,
    Pairs,
    /// An iterable of an unknown class, which is never read in silence.
    PresumedPairs,
    Neighbors,
}

impl Reading<'_> {
    /// Whether the input leaves open what `directed` and `multigraph` say.
    pub fn takes_keywords(&self) -> bool {
        matches!(
            self,
            Self::NetworkxEdges { .. }
                | Self::NetworkxAdjacency { .. }
                | Self::Table(_)
                | Self::PairsOrRows
                | Self::Pairs
                | Self::Neighbors
        )
    }

    /// Whether the input has no order of its nodes but that in which the edges name them.
    pub fn lists_only_edges(&self) -> PyResult<bool> {
        Ok(match self {
            Self::Table(table) => table.ends()?.is_some(),
            Self::NetworkxEdges { .. } | Self::PairsOrRows | Self::Pairs | Self::PresumedPairs => {
                true
            }
            _ => false,
        })
    }
}

/// `has_keywords` tells that the caller has passed those that only edges and dicts take.
#[inline]
pub fn recognize<'py>(value: &Object<'py>, has_keywords: bool) -> PyResult<Reading<'py>> {
    if is_builtin_sequence(value) {
        return Ok(Reading::PairsOrRows);
    } else if value.is_exact_instance_of::<PyDict>() {
        return Ok(Reading::Neighbors);
    }
    let kind = Kind::of(value)?;
    Ok(match kind {
        Kind::Networkx => Reading::Networkx,
        Kind::NetworkxEdges { directed, multigraph } => {
            Reading::NetworkxEdges { directed, multigraph }
        }
        Kind::NetworkxAdjacency { multigraph } => Reading::NetworkxAdjacency { multigraph },
        Kind::Igraph => Reading::Igraph,
        Kind::IgraphMatrix => Reading::Rows(value.getattr("data")?),
        Kind::Rustworkx { directed } => Reading::Rustworkx { directed },
        Kind::RustworkxEdges => Reading::Pairs,
        Kind::Molecule => Reading::Molecule,
        Kind::ScipySparse | Kind::Torch => Reading::Matrix,
        Kind::NumpyArray if Array::of(value)?.is_some_and(|array| array.dimensions == 2) => {
            Reading::Matrix
        }
        Kind::NumpyArray
        | Kind::PandasFrame
        | Kind::PolarsFrame
        | Kind::ArrowTable
        | Kind::Xarray => {
            Table::of(&table::without_xarray(value)?)?.map_or(Reading::Matrix, Reading::Table)
        }
        Kind::Geometric => Reading::Geometric,
        Kind::GeometricHetero => Reading::Heterogeneous,
        Kind::GeometricHyper => {
            return Err(refused(
                value,
                "write Graph.from_hyperedges(sets) with each hyperedge's nodes",
            ));
        }
        Kind::GeometricEdgeIndex => {
            return Err(refused(value, "write Data(edge_index=index, num_nodes=n)"));
        }
        Kind::PandasSeries => {
            return Err(refused(value, "write list(series) if it holds pairs of nodes"));
        }
        Kind::NumpyScalar
        | Kind::PandasMissing
        | Kind::Decimal
        | Kind::NetworkxNodeValues
        | Kind::RustworkxWeightedEdges => {
            return Err(refused(value, KINDS_OF_GRAPHS));
        }
        Kind::OtherTensor | Kind::OtherOfLibrary | Kind::Unknown => {
            return by_protocol(value, kind == Kind::OtherOfLibrary, has_keywords);
        }
    })
}

const KINDS_OF_GRAPHS: &str = "pass a Graph, a networkx, igraph or rustworkx graph, an adjacency \
    matrix, a data frame, pairs of nodes, a dict of neighbours or an RDKit Mol";

/// Recognises an object of no listed class by what it declares itself to be.
fn by_protocol<'py>(
    value: &Object<'py>,
    is_of_library: bool,
    has_keywords: bool,
) -> PyResult<Reading<'py>> {
    let py = value.py();
    if is_set(value) {
        return Ok(Reading::Pairs);
    } else if is_text(value)
        || value.is_instance_of::<PyByteArray>()
        || value.hasattr("__fspath__")?
    {
        let hint = "conauto_rs.read reads files, and Graph.from_certificate reads certificates";
        return Err(refused(value, hint));
    } else if value.hasattr("__next__")? && !(is_of_library && value.hasattr("__len__")?) {
        return Ok(Reading::Pairs);
    } else if geometric::is_like_data(value)? {
        return Ok(Reading::Geometric);
    } else if is_of_library {
        return Err(refused(value, KINDS_OF_GRAPHS));
    }
    let is_iterable = value.hasattr("__iter__")?;
    if arrays::is_array(value)? {
        table::refuse_if_labelled(value)?;
        // What has a length but no shape may be a list of edges that can also export itself.
        return match value.hasattr("shape")? || !is_iterable {
            true => Ok(Reading::Matrix),
            false => {
                Err(refused(value, "write numpy.asarray(it) for a matrix, or list(it) for pairs"))
            }
        };
    } else if value.is_instance_of::<PyMapping>() {
        return Ok(Reading::Neighbors);
    } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
        return Ok(Reading::PairsOrRows);
    } else if !is_iterable {
        return Err(refused(value, KINDS_OF_GRAPHS));
    } else if has_keywords {
        return Ok(Reading::Pairs);
    }
    for sign in SIGNS_OF_A_GRAPH {
        if value.hasattr(sign)? {
            return Err(refused(
                value,
                "pass its edges as a list of pairs, or write Graph(n, edges)",
            ));
        }
    }
    let is_container = value.is_instance_of::<PySequence>()
        || value.is_instance(imported!(py, "collections.abc", "Set")?)?
        || value.is_instance(imported!(py, "collections.abc", "ValuesView")?)?;
    Ok(if is_container { Reading::Pairs } else { Reading::PresumedPairs })
}

fn refused(value: &Object<'_>, way_out: &str) -> PyErr {
    let is_builtin = value.get_type().module().is_ok_and(|module| module == "builtins");
    let shown = match is_builtin || value.hasattr("__fspath__").unwrap_or(false) {
        true => show(value),
        false => format!("this {}", type_name(value)),
    };
    PyTypeError::new_err(format!("{shown} is not a graph: {way_out}"))
}
