//! The solver's answers in its own compact form, until `_results.py` asks for Python containers.

use conauto_core::{ensure_memory, product_of_powers};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};
use pyo3::{PyTraverseError, PyVisit};

use crate::errors::{OrRaise, push};
use crate::gil::interruptible;
use crate::graph::{Graph, Names, name};
use crate::objects::{self, Object};
use crate::pacer::{Pacer, abandonable};
use crate::shutdown::{GuardOnDrop, guard_thread};
use crate::values::big_int;

/// A bijection from the nodes of one graph to those of another, or to positions.
#[pyclass(frozen, name = "_Bijection", module = "conauto_rs._core")]
pub struct Bijection {
    pub _guard: GuardOnDrop,
    pub images: std::sync::Arc<Vec<u32>>,
    pub from: Names,
    pub to: Names,
}

#[pymethods]
impl Bijection {
    pub fn to_dict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (dict, mut pacer) = (objects::dict(py)?, Pacer::new(py, None));
        for (vertex, &image) in (0..).zip(self.images.iter()) {
            dict.set_item(name(py, &self.from, vertex)?, name(py, &self.to, image)?)?;
            pacer.advance(1)?;
        }
        Ok(dict)
    }

    /// The graph that this labelling makes of `graph`.
    fn relabel(&self, py: Python<'_>, graph: &Graph) -> PyResult<Graph> {
        let (core, images) = (graph.core.clone(), self.images.clone());
        let core = abandonable(py, graph.size(), move || core.relabel(&images))?.or_raise()?;
        Ok(Graph::from_core(core, None))
    }

    /// The certificate of `graph`, whose canonical labelling this is.
    fn certificate<'py>(&self, py: Python<'py>, graph: &Graph) -> PyResult<Bound<'py, PyBytes>> {
        guard_thread();
        let (core, images) = (&*graph.core, &self.images[..]);
        let bytes =
            interruptible(py, graph.size(), None, |limits| core.certificate_under(images, limits))?;
        objects::bytes(py, &bytes)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.from)?;
        visit.call(&self.to)
    }
}

#[pyclass(frozen, name = "_Group", module = "conauto_rs._core")]
pub struct Group {
    pub _guard: GuardOnDrop,
    pub group: std::sync::Arc<conauto_core::Group>,
    pub n: usize,
    pub names: Names,
}

#[pymethods]
impl Group {
    /// The order as pairs of a prime and its exponent.
    fn order_factors<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        guard_thread();
        let (group, factors) = (self.group.clone(), objects::list(py)?);
        ensure_memory(self.n * size_of::<(u32, u64)>()).or_raise()?;
        for (prime, exponent) in abandonable(py, self.n, move || group.order_factors())? {
            let exponent = objects::int(py, exponent as i64)?;
            factors.append(objects::pair(&objects::int(py, prime)?, &exponent)?)?;
        }
        Ok(factors)
    }

    fn orbits<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (group, n, mut pacer) = (self.group.clone(), self.n, Pacer::new(py, None));
        ensure_memory(2 * n * size_of::<u32>()).or_raise()?;
        // Holds each vertex's least orbit mate, and once it is visited, its orbit's position.
        let mut places = pacer.abandonable(n, move || group.orbits(n))?;
        let orbits = objects::list(py)?;
        for vertex in 0..n {
            let least = places[vertex] as usize;
            if least == vertex {
                places[vertex] = orbits.len() as u32;
                orbits.append(objects::list(py)?)?;
            }
            let orbit = orbits.get_item(places[least] as usize)?;
            orbit.cast::<PyList>()?.append(name(py, &self.names, vertex as u32)?)?;
            pacer.advance(1)?;
        }
        Ok(orbits)
    }

    fn generators<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (generators, mut pacer) = (objects::list(py)?, Pacer::new(py, None));
        for moves in self.group.generators() {
            let generator = objects::dict(py)?;
            for &[vertex, image] in moves {
                generator
                    .set_item(name(py, &self.names, vertex)?, name(py, &self.names, image)?)?;
                pacer.advance(1)?;
            }
            generators.append(generator)?;
        }
        Ok(generators)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.names)
    }
}

/// The product of `base ** exponent` over the pairs. Python's own multiplication takes many seconds
/// for the order of a million twins.
#[pyfunction]
pub fn _product<'py>(factors: &Object<'py>) -> PyResult<Object<'py>> {
    let (pacer, mut powers, mut size) = (Pacer::new(factors.py(), None), Vec::new(), 0usize);
    for factor in factors.try_iter()? {
        let (base, exponent): (u32, u32) = factor?.extract()?;
        size = size.saturating_add(exponent as usize * (u32::BITS - base.leading_zeros()) as usize);
        push(&mut powers, (base, exponent.into()))?;
    }
    let bytes = pacer.stoppable(size, move |_| Ok(product_of_powers(&powers)?.to_be_bytes()))?;
    big_int(factors.py(), &bytes)
}
