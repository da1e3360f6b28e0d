//! Which library's class an object is of, told from class names, so that nothing is imported.

use std::sync::{Mutex, PoisonError};

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyString, PyType};

use crate::objects::Object;

/// Classes whose kind is remembered; a program uses few.
const REMEMBERED_CLASSES: usize = 32;

/// Libraries whose classes mean something of their own, so that one not listed in [`Kind`] must
/// not be taken for a plain container.
const LIBRARIES: [&str; 11] = [
    "igraph",
    "networkx",
    "pandas",
    "polars",
    "pyarrow",
    "rdkit",
    "rustworkx",
    "scipy",
    "torch",
    "torch_geometric",
    "xarray",
];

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
    /// `graph.degree` and `graph.nodes(data=...)`, which iterate over pairs of a node and a value.
    NetworkxNodeValues,
    Igraph,
    IgraphMatrix,
    Rustworkx {
        directed: bool,
    },
    RustworkxEdges,
    RustworkxWeightedEdges,
    Molecule,
    NumpyArray,
    NumpyScalar,
    ScipySparse,
    Torch,
    /// An array of another library that speaks DLPack, such as JAX or CuPy.
    OtherTensor,
    Geometric,
    GeometricHetero,
    GeometricHyper,
    GeometricEdgeIndex,
    PandasFrame,
    PandasSeries,
    PandasMissing,
    PolarsFrame,
    ArrowTable,
    Xarray,
    Decimal,
    /// Any other class of one of the `LIBRARIES`.
    OtherOfLibrary,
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

    /// Whether its instances hold numbers, but hash and compare as something else.
    pub fn is_tensor(self) -> bool {
        matches!(self, Self::Torch | Self::OtherTensor | Self::GeometricEdgeIndex)
    }

    #[cold]
    fn of_class(class: &Bound<'_, PyType>) -> PyResult<Self> {
        let (py, mut is_of_library) = (class.py(), false);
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
            is_of_library |= LIBRARIES.contains(&library);
        }
        Ok(match is_of_library {
            true => Self::OtherOfLibrary,
            false if class.hasattr(intern!(py, "__dlpack__"))? => Self::OtherTensor,
            false => Self::Unknown,
        })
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
            ("networkx", "NodeDataView" | "DiDegreeView") => Self::NetworkxNodeValues,
            ("igraph", "Graph") => Self::Igraph,
            ("igraph", "Matrix") => Self::IgraphMatrix,
            ("rustworkx", "PyGraph") => Self::Rustworkx { directed: false },
            ("rustworkx", "PyDiGraph") => Self::Rustworkx { directed: true },
            ("rustworkx", "EdgeList") => Self::RustworkxEdges,
            ("rustworkx", "WeightedEdgeList") => Self::RustworkxWeightedEdges,
            ("rdkit", "Mol") => Self::Molecule,
            ("numpy", "ndarray") => Self::NumpyArray,
            ("numpy", "generic") => Self::NumpyScalar,
            ("scipy", "sparray" | "spmatrix") => Self::ScipySparse,
            ("torch", "Tensor") => Self::Torch,
            ("torch_geometric", "Data") => Self::Geometric,
            ("torch_geometric", "HeteroData") => Self::GeometricHetero,
            ("torch_geometric", "HyperGraphData") => Self::GeometricHyper,
            ("torch_geometric", "EdgeIndex") => Self::GeometricEdgeIndex,
            ("pandas", "DataFrame") => Self::PandasFrame,
            ("pandas", "Series") => Self::PandasSeries,
            ("pandas", "NAType") => Self::PandasMissing,
            ("polars", "DataFrame") => Self::PolarsFrame,
            ("pyarrow", "Table" | "RecordBatch") => Self::ArrowTable,
            ("xarray", "DataArray") => Self::Xarray,
            ("decimal", "Decimal") => Self::Decimal,
            _ => return None,
        })
    }
}
