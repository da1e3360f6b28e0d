//! Which library's class an object is of, told from class names, so that nothing is imported.

use std::sync::{Mutex, PoisonError};

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::objects::Object;

/// Classes whose kind is remembered; a program uses few.
const REMEMBERED_CLASSES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Networkx,
    /// `graph.edges` and its relatives.
    NetworkxEdges {
        directed: bool,
        multigraph: bool,
    },
    /// `graph.adj` and its relatives.
    NetworkxAdjacency {
        multigraph: bool,
    },
    Igraph,
    IgraphMatrix,
    Rustworkx {
        directed: bool,
    },
    RustworkxEdges,
    Molecule,
    NumpyArray,
    NumpyScalar,
    ScipySparse,
    /// An array that speaks DLPack, such as those of PyTorch, JAX and CuPy. It holds numbers, but
    /// hashes and compares as something else.
    Tensor,
    /// A data frame or PyTorch Geometric's data, which iterates over columns or attributes.
    AdaptedGraph,
    PandasSeries,
    PandasMissing,
    PandasTime,
    Decimal,
    Unknown,
}

impl Kind {
    #[inline]
    pub fn of(value: &Object<'_>) -> PyResult<Self> {
        // The classes are kept alive, so that no other can come to have their address.
        static SEEN: Mutex<Vec<(Py<PyType>, Kind)>> = Mutex::new(Vec::new());
        let seen = || SEEN.lock().unwrap_or_else(PoisonError::into_inner);
        let address = value.get_type_ptr().cast();
        if let Some(&(_, kind)) = seen().iter().find(|(class, _)| class.as_ptr() == address) {
            return Ok(kind);
        }
        let class = value.get_type();
        let kind = Self::of_class(&class)?;
        let mut seen = seen();
        let forgotten = (seen.len() == REMEMBERED_CLASSES).then(|| seen.remove(0));
        seen.push((class.unbind(), kind));
        // Freeing a class can run Python code, which may come back here.
        drop(seen);
        drop(forgotten);
        Ok(kind)
    }

    /// Whether it is a library's whole graph, which is neither an edge nor a node's neighbours.
    pub fn is_graph(self) -> bool {
        use Kind::{AdaptedGraph, Igraph, Molecule, Networkx, Rustworkx};
        matches!(self, Networkx | Igraph | Rustworkx { .. } | Molecule | AdaptedGraph)
    }

    #[cold]
    fn of_class(class: &Bound<'_, PyType>) -> PyResult<Self> {
        let py = class.py();
        for base in class.mro() {
            let module = base.getattr_opt(intern!(py, "__module__"))?;
            let Some(module) = module.and_then(|module| module.cast_into::<PyString>().ok()) else {
                continue;
            };
            let (module, name) = (module.to_string_lossy(), base.cast::<PyType>()?.name()?);
            let library = module.split('.').next().unwrap_or_default();
            if let Some(kind) = Self::named(library, &name.to_string_lossy()) {
                return Ok(kind);
            }
        }
        Ok(if class.hasattr(intern!(py, "__dlpack__"))? { Self::Tensor } else { Self::Unknown })
    }

    fn named(library: &str, class: &str) -> Option<Self> {
        let multigraph = class.contains("Multi");
        Some(match (library, class) {
            ("networkx", "Graph") => Self::Networkx,
            ("networkx", _) if class.ends_with("EdgeView") || class.ends_with("EdgeDataView") => {
                let directed = class.starts_with("Out") || class.starts_with("In");
                Self::NetworkxEdges { directed, multigraph }
            }
            ("networkx", _) if class.contains("Adjacency") => {
                Self::NetworkxAdjacency { multigraph }
            }
            ("igraph", "Graph") => Self::Igraph,
            ("igraph", "Matrix") => Self::IgraphMatrix,
            ("rustworkx", "PyGraph") => Self::Rustworkx { directed: false },
            ("rustworkx", "PyDiGraph") => Self::Rustworkx { directed: true },
            ("rustworkx", "EdgeList") => Self::RustworkxEdges,
            ("rdkit", "Mol") => Self::Molecule,
            ("numpy", "ndarray") => Self::NumpyArray,
            ("numpy", "generic") => Self::NumpyScalar,
            ("scipy", "sparray" | "spmatrix") => Self::ScipySparse,
            ("torch_geometric", "Data" | "HeteroData")
            | ("pandas" | "polars", "DataFrame")
            | ("pyarrow", "Table" | "RecordBatch") => Self::AdaptedGraph,
            ("pandas", "Series") => Self::PandasSeries,
            ("pandas", "NAType") => Self::PandasMissing,
            ("pandas", "Timestamp" | "Timedelta") => Self::PandasTime,
            ("decimal", "Decimal") => Self::Decimal,
            _ => return None,
        })
    }
}
