//! What a Python `Graph` holds. Its methods are in `graph_methods`.

use std::sync::{Arc, OnceLock};

use conauto_core::{Palette, ensure_memory};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::errors::{OrRaise, show};
use crate::nodes::{Names, NodeIndex};
use crate::objects::Object;
use crate::runtime::pacer::Pacer;
use crate::runtime::shutdown::GuardOnDrop;
use crate::values;

/// An immutable graph on the vertices 0 to n - 1.
///
/// `edges` holds pairs of vertices, or is an integer array of shape (m, 2). `node_colors` and
/// `edge_colors` hold one hashable value for each vertex and listed edge, or are dicts. A repeated
/// edge is merged with a warning; `multigraph=False` merges silently, and `multigraph=True` counts
/// every listed edge. For named nodes and other libraries' graphs, see `as_graph`.
#[pyclass(frozen, module = "conauto_rs")]
pub struct Graph {
    /// First, so that it is dropped before the names, whose `__del__` may run.
    pub guard: GuardOnDrop,
    pub core: Arc<conauto_core::Graph>,
    pub names: Names,
    /// Present if some colour cannot be stored; the first value is such a colour. The colours in
    /// `core` are then positions in this tuple, except for `None`.
    pub color_table: Option<Py<PyTuple>>,
    pub hash: OnceLock<u64>,
    /// Whether `as_graph` made it, and so chose which of an input's values are colours.
    pub is_converted: bool,
}

impl Graph {
    pub fn from_core(core: impl Into<Arc<conauto_core::Graph>>, names: Names) -> Self {
        let (core, hash) = (core.into(), OnceLock::new());
        Self { guard: GuardOnDrop, core, names, color_table: None, hash, is_converted: false }
    }

    /// A graph whose colour bytes mean what they mean in this one.
    pub fn sibling(&self, py: Python<'_>, core: Arc<conauto_core::Graph>, names: Names) -> Self {
        let color_table = self.color_table.as_ref().map(|table| table.clone_ref(py));
        Self { color_table, ..Self::from_core(core, names) }
    }

    /// A measure of the work in one pass over the graph.
    #[inline]
    pub fn size(&self) -> usize {
        self.core.n() + self.core.edge_count()
    }

    pub fn clone_names(&self, py: Python<'_>) -> Names {
        self.names.as_ref().map(|names| names.clone_ref(py))
    }

    #[inline]
    pub fn require_storable(&self, py: Python<'_>) -> PyResult<()> {
        let Some(table) = &self.color_table else {
            return Ok(());
        };
        Err(PyTypeError::new_err(format!(
            "the colour {} cannot be stored: use None, bool, int, float, complex, str, bytes, \
             NumPy scalars of these kinds, or tuples of them; a function as node_attr or edge_attr \
             can convert it, for example with str",
            show(&table.bind(py).get_item(0)?)
        )))
    }

    /// The Python value of a colour of this graph.
    pub fn color<'py>(&self, py: Python<'py>, bytes: &[u8]) -> PyResult<Object<'py>> {
        let value = values::decode(py, bytes)?;
        match &self.color_table {
            Some(table) if !value.is_none() => table.bind(py).as_any().get_item(value),
            _ => Ok(value),
        }
    }

    /// The colour of each node or edge, unless none has one.
    pub fn color_list<'py>(
        &self,
        py: Python<'py>,
        colors: Option<(Palette, Vec<u32>)>,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        let (Some((palette, ids)), mut pacer) = (colors, Pacer::new(py, None)) else {
            return Ok(None);
        };
        let values = pacer.list(palette.iter().map(|bytes| self.color(py, bytes)))?;
        pacer.list(ids.into_iter().map(|id| values.get_item(id as usize))).map(Some)
    }

    pub fn node_index<'py>(&self, pacer: &mut Pacer<'py>) -> PyResult<NodeIndex<'py>> {
        let Some(names) = &self.names else {
            return Ok(NodeIndex::numbers(self.core.n()));
        };
        let mut index = NodeIndex::default();
        for name in names.bind(pacer.py) {
            index.number(&name)?;
            pacer.advance(1)?;
        }
        Ok(index)
    }

    pub fn node_colors(&self) -> PyResult<Option<(Palette, Vec<u32>)>> {
        ensure_memory(self.core.n() * size_of::<u32>()).or_raise()?;
        Ok(self.core.node_colors())
    }

    pub fn edge_list(&self, pacer: &Pacer<'_>) -> PyResult<conauto_core::EdgeList> {
        let core = self.core.clone();
        pacer.abandonable(self.size(), move || core.edges())?.or_raise()
    }
}
