//! Which library's class an object is of, told from class names, so that nothing is imported.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyType;

use crate::objects::Object;

/// Classes whose kind is remembered; a program uses few.
const REMEMBERED_CLASSES: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Networkx {
        directed: bool,
        multigraph: bool,
        is_subclass: bool,
    },
    Igraph,
    Rustworkx {
        directed: bool,
    },
    Molecule,
    /// No subclass, which can give the data another meaning, as masks do.
    NumpyArray,
    ScipySparse,
    /// A data frame or PyTorch Geometric's data, which iterates over columns or attributes.
    AdaptedGraph,
    NumpyInteger,
    /// One that a `float` holds exactly.
    NumpyFloat,
    /// What may be or hold a tensor, a date or a gap, and so hash otherwise than it compares.
    Irregular,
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
        matches!(self, Networkx { .. } | Igraph | Rustworkx { .. } | Molecule | AdaptedGraph)
    }

    #[cold]
    fn of_class(class: &Bound<'_, PyType>) -> PyResult<Self> {
        for base in class.mro() {
            let module = base.getattr_opt("__module__")?.map(|module| module.to_string());
            let library = module.as_deref().and_then(|module| module.split('.').next());
            let name = base.cast::<PyType>()?.name()?.to_string();
            let (directed, multigraph) = (name.contains("Di"), name.contains("Multi"));
            return Ok(match (library.unwrap_or_default(), name.as_str()) {
                ("networkx", "Graph" | "DiGraph" | "MultiGraph" | "MultiDiGraph") => {
                    Self::Networkx { directed, multigraph, is_subclass: !base.is(class) }
                }
                ("igraph", "Graph") => Self::Igraph,
                ("rustworkx", "PyGraph" | "PyDiGraph") => Self::Rustworkx { directed },
                ("rdkit", "Mol") => Self::Molecule,
                ("numpy", "ndarray") if base.is(class) => Self::NumpyArray,
                ("scipy", "sparray" | "spmatrix") => Self::ScipySparse,
                ("torch_geometric", "Data" | "HeteroData")
                | ("pandas" | "polars", "DataFrame")
                | ("pyarrow", "Table" | "RecordBatch") => Self::AdaptedGraph,
                ("numpy", "float32" | "float64") => Self::NumpyFloat,
                ("numpy", "integer") => Self::NumpyInteger,
                ("numpy", "timedelta64" | "generic")
                | ("pandas", "NAType" | "Timestamp" | "Timedelta")
                | ("decimal", "Decimal")
                | ("builtins", "complex" | "frozenset") => Self::Irregular,
                _ => continue,
            });
        }
        // The arrays of PyTorch, JAX and CuPy all speak DLPack.
        Ok(if class.hasattr("__dlpack__")? { Self::Irregular } else { Self::Unknown })
    }
}
