//! A mapping in the solver's compact form, until `_results.py` asks for a Python container.

use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};
use pyo3::{PyTraverseError, PyVisit};

use crate::errors::OrRaise;
use crate::graph::Graph;
use crate::nodes::{Names, name};
use crate::objects::{self, Object};
use crate::runtime::gil::interruptible;
use crate::runtime::pacer::{Pacer, abandonable};
use crate::runtime::shutdown::GuardOnDrop;
use crate::settings::parse_scheme;

/// The dict that takes the name of each vertex to the name of its image.
pub fn mapping_dict<'py>(
    py: Python<'py>,
    images: &[u32],
    [from, to]: [&Names; 2],
) -> PyResult<Bound<'py, PyDict>> {
    let mut pacer = Pacer::new(py, None);
    let dict = objects::dict(py)?;
    for (vertex, &image) in (0..).zip(images) {
        dict.set_item(name(py, from, vertex)?, name(py, to, image)?)?;
        pacer.advance(1)?;
    }
    Ok(dict)
}

/// A bijection from the nodes of one graph to those of another, or to positions.
#[pyclass(frozen, name = "_Bijection", module = "conauto_rs._core")]
pub struct Bijection {
    _guard: GuardOnDrop,
    images: Arc<Vec<u32>>,
    /// Those of the nodes, and those of their images.
    names: [Names; 2],
}

impl Bijection {
    pub fn new(images: Vec<u32>, names: [Names; 2]) -> Self {
        Self { _guard: GuardOnDrop, images: images.into(), names }
    }
}

#[pymethods]
impl Bijection {
    fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        mapping_dict(py, &self.images, self.names.each_ref())
    }

    /// The graph that this labelling makes of `graph`.
    fn relabel(&self, py: Python<'_>, graph: &Graph) -> PyResult<Graph> {
        let (core, images) = (graph.core.clone(), self.images.clone());
        let core = abandonable(py, graph.size(), move || core.relabel(&images))?.or_raise()?;
        Ok(Graph::from_core(core, None))
    }

    /// The certificate of `graph`, whose canonical labelling this is by the rules of `scheme`.
    fn certificate<'py>(
        &self,
        graph: &Graph,
        scheme: &Object<'py>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let py = Pacer::enter(scheme.py());
        let scheme = parse_scheme(Some(scheme))?;
        let (core, images) = (&*graph.core, &self.images[..]);
        let encode = |limits: &conauto_core::Limits| core.certificate_in(scheme, images, limits);
        objects::bytes(py, &interruptible(py, graph.size(), None, encode)?)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.names.iter().try_for_each(|names| visit.call(names))
    }
}
