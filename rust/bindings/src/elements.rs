//! A walk over the elements of a group, or over all isomorphisms between two graphs.

use std::sync::Arc;

use conauto_core::StabilizerChain;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use pyo3::{PyTraverseError, PyVisit};

use crate::bijection::mapping_dict;
use crate::errors::reserve;
use crate::nodes::Names;
use crate::objects;
use crate::runtime::gil::interruptible;
use crate::runtime::shutdown::GuardOnDrop;

type Walk = conauto_core::Elements<Arc<StabilizerChain>>;

#[pyclass(name = "_Elements", module = "conauto_rs._core")]
pub struct Elements {
    _guard: GuardOnDrop,
    walk: Walk,
    /// Those of the nodes, and those of their images.
    names: [Names; 2],
}

impl Elements {
    pub fn new(walk: Walk, names: [Names; 2]) -> Self {
        Self { _guard: GuardOnDrop, walk, names }
    }
}

#[pymethods]
impl Elements {
    /// The next element as a dict of all nodes, or None.
    fn next_dict<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        let walk = &mut self.walk;
        let images = interruptible(py, 0, None, move |limits| { walk }.advance(limits))?;
        images.map(|images| mapping_dict(py, images, self.names.each_ref())).transpose()
    }

    /// The images under the next `count` elements, as native 32-bit integers.
    fn next_rows<'py>(&mut self, py: Python<'py>, count: usize) -> PyResult<Bound<'py, PyBytes>> {
        let (walk, mut rows) = (&mut self.walk, Vec::new());
        for _ in 0..count {
            let images = interruptible(py, 0, None, |limits| walk.advance(limits))?;
            let images = images.unwrap_or_default();
            reserve(&mut rows, images.len())?;
            rows.extend_from_slice(images);
        }
        objects::native_bytes(py, &rows)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.names.iter().try_for_each(|names| visit.call(names))
    }
}
