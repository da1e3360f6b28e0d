//! Collections that the batch functions read without Python objects.

use std::sync::Arc;

use conauto_core::batch::Source;
use pyo3::exceptions::{PyException, PyIndexError};
use pyo3::intern;
use pyo3::prelude::*;

use crate::errors::OrRaise;
use crate::graph::Graph;
use crate::objects::Object;
use crate::runtime::pacer::abandonable;

/// The attribute `_source` of a `Graphs` or of a lazy collection.
#[pyclass(frozen, name = "_Source", module = "conauto_rs._core")]
pub struct PySource(Arc<dyn Source>);

impl PySource {
    pub fn new(source: Arc<dyn Source>) -> Self {
        Self(source)
    }

    pub fn shared(&self) -> Arc<dyn Source> {
        self.0.clone()
    }
}

#[pymethods]
impl PySource {
    fn __len__(&self) -> usize {
        self.0.count()
    }

    /// The graph at `index`, without names.
    pub fn graph(&self, py: Python<'_>, index: usize) -> PyResult<Graph> {
        if index >= self.0.count() {
            return Err(PyIndexError::new_err(format!("there is no graph {index}")));
        }
        let source = self.shared();
        let core = abandonable(py, source.size(index), move || source.graph(index))?;
        Ok(Graph::from_core(core.or_raise()?, None))
    }
}

/// The graphs of a `Graphs` or of a lazy collection; `None` for anything else.
pub fn source_of(value: &Object<'_>) -> PyResult<Option<Arc<dyn Source>>> {
    let source = match value.getattr(intern!(value.py(), "_source")) {
        // A user's `__getattr__` may raise anything for a name that it lacks.
        Err(error) if error.is_instance_of::<PyException>(value.py()) => None,
        source => Some(source?),
    };
    Ok(source.and_then(|source| Some(source.cast::<PySource>().ok()?.get().shared())))
}
