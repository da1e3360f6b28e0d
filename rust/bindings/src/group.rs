//! A group in the solver's compact form, until `_results.py` asks for Python containers.

use std::sync::{Arc, OnceLock};

use conauto_core::batch::solve_promptly;
use conauto_core::{
    Error, Graph as CoreGraph, Group as CoreGroup, Limits, Solver, StabilizerChain, ensure_memory,
    product_of_powers,
};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};
use pyo3::{PyTraverseError, PyVisit};

use crate::bijection::mapping_dict;
use crate::elements::Elements;
use crate::errors::OrRaise;
use crate::graph::Graph;
use crate::nodes::{Names, name};
use crate::objects::{self, Object, int, pair};
use crate::runtime::gil::interruptible;
use crate::runtime::pacer::{Pacer, parse_timeout};
use crate::settings::parse_settings;
use crate::values::big_int;

#[pyclass(frozen, name = "_Group", module = "conauto_rs._core")]
pub struct Group {
    group: Arc<CoreGroup>,
    graph: Graph,
    chain: OnceLock<Arc<StabilizerChain>>,
}

impl Group {
    pub fn new(py: Python<'_>, group: CoreGroup, graph: &Graph) -> Self {
        let graph = Graph::from_core(graph.core.clone(), graph.clone_names(py));
        Self { group: group.into(), graph, chain: OnceLock::new() }
    }

    /// Two threads may both make it. Waiting for the other could not be interrupted.
    pub fn chain(&self, pacer: &Pacer<'_>) -> PyResult<Arc<StabilizerChain>> {
        if let Some(chain) = self.chain.get() {
            return Ok(chain.clone());
        }
        let chain = self.search(pacer, Solver::stabilizer_chain)?;
        Ok(self.chain.get_or_init(|| chain.into()).clone())
    }

    /// Puts a question about the group to a solver.
    fn search<T: Send + 'static>(
        &self,
        pacer: &Pacer<'_>,
        ask: impl FnOnce(&mut Solver, &CoreGraph, &CoreGroup, &Limits) -> Result<T, Error>
        + Send
        + 'static,
    ) -> PyResult<T> {
        let (group, graph) = (self.group.clone(), self.graph.core.clone());
        let settings = parse_settings(None, None, None)?;
        interruptible(pacer.py, self.graph.size(), pacer.deadline, move |limits| {
            solve_promptly([&graph], &settings, limits, move |solver, [graph], limits| {
                ask(solver, graph, &group, limits)
            })
        })
    }
}

/// Moves come as one list, in which each vertex is followed by its image.
#[pymethods]
impl Group {
    /// The group of a checked pickle. The moves of each generator start at one of the `bounds`.
    #[staticmethod]
    fn load(
        names: Names,
        outline: &Bound<'_, Graph>,
        moves: Vec<u32>,
        bounds: Vec<usize>,
        factors: Vec<(u32, u64)>,
    ) -> PyResult<Self> {
        let (py, graph) = (outline.py(), Graph::from_core(outline.get().core.clone(), names));
        let group = Pacer::new(py, None).stoppable(graph.size() + moves.len(), move |_| {
            let generators = bounds.windows(2).map(|at| &moves.as_chunks().0[at[0]..at[1]]);
            CoreGroup::from_parts(generators, &factors)
        })?;
        Ok(Self::new(py, group, &graph))
    }

    /// The node names, or None if they are the vertex numbers, and the graph without them. It has
    /// numbers for colours that cannot be stored.
    fn graph(&self, py: Python<'_>) -> (Names, Graph) {
        (self.graph.clone_names(py), Graph::from_core(self.graph.core.clone(), None))
    }

    /// The order as pairs of a prime and its exponent.
    fn order_factors<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (group, n, mut pacer) = (self.group.clone(), self.graph.core.n(), Pacer::new(py, None));
        ensure_memory(n * size_of::<(u32, u64)>()).or_raise()?;
        let factors = pacer.abandonable(n, move || group.order_factors())?.into_iter();
        pacer.list(factors.map(|(prime, power)| pair(&int(py, prime)?, &int(py, power as i64)?)))
    }

    /// For each vertex the first of its orbit, as native 32-bit integers.
    fn orbits<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let (group, n, pacer) = (self.group.clone(), self.graph.core.n(), Pacer::new(py, None));
        ensure_memory(2 * n * size_of::<u32>()).or_raise()?;
        objects::native_bytes(py, &pacer.abandonable(n, move || group.orbits(n))?)
    }

    /// The same for the edges.
    fn edge_orbits<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let (group, graph) = (self.group.clone(), self.graph.core.clone());
        let firsts = Pacer::new(py, None).stoppable(self.graph.size(), move |limits| {
            group.edge_orbits(graph.n(), &graph.edges()?.edges, graph.is_directed(), limits)
        })?;
        objects::native_bytes(py, &firsts)
    }

    fn generators<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (mut pacer, name) = (Pacer::new(py, None), |v| name(py, &self.graph.names, v));
        pacer.clone().list(self.group.generators().map(|moves| {
            let generator = objects::dict(py)?;
            for &[vertex, image] in moves {
                generator.set_item(name(vertex)?, name(image)?)?;
                pacer.advance(1)?;
            }
            Ok(generator.into_any())
        }))
    }

    fn elements(&self, py: Python<'_>) -> PyResult<Elements> {
        let walk = conauto_core::Elements::new(self.chain(&Pacer::new(py, None))?);
        Ok(Elements::new(walk.or_raise()?, [&self.graph; 2].map(|graph| graph.clone_names(py))))
    }

    /// Whether the moves, with all other vertices fixed, are an element.
    fn contains(&self, py: Python<'_>, moves: Vec<u32>) -> PyResult<bool> {
        let pacer = Pacer::new(py, None);
        let chain = self.chain(&pacer)?;
        pacer.stoppable(moves.len(), move |limits| chain.contains(moves.as_chunks().0, limits))
    }

    fn random_element<'py>(&self, py: Python<'py>, seed: u64) -> PyResult<Bound<'py, PyDict>> {
        let chain = self.chain(&Pacer::new(py, None))?;
        let images = interruptible(py, self.graph.core.n(), None, |limits| {
            chain.random_element(seed, limits)
        })?;
        mapping_dict(py, &images, [&self.graph.names; 2])
    }

    fn stabilizer(&self, vertices: Vec<u32>, setwise: bool, timeout: &Object) -> PyResult<Self> {
        let group = self.search(&pacer_for(timeout)?, move |solver, graph, group, limits| {
            solver.stabilizer(graph, group, &vertices, setwise, limits)
        })?;
        Ok(Self::new(timeout.py(), group, &self.graph))
    }

    /// For a group that came without its graph.
    fn stabilizer_by_chain(&self, vertices: Vec<u32>, timeout: &Object) -> PyResult<Self> {
        let (pacer, n) = (pacer_for(timeout)?, self.graph.core.n());
        let chain = self.chain(&pacer)?;
        let group = pacer.stoppable(n, move |limits| chain.stabilizer(&vertices, limits))?;
        Ok(Self::new(pacer.py, group, &self.graph))
    }

    /// The same group, with its reduced strong generators.
    fn strong(&self, base: Vec<u32>, timeout: &Object) -> PyResult<Self> {
        let group = self.search(&pacer_for(timeout)?, move |solver, graph, group, limits| {
            solver.strong_generators(graph, group, &base, limits)
        })?;
        Ok(Self::new(timeout.py(), group, &self.graph))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.graph.names)
    }
}

fn pacer_for<'py>(timeout: &Object<'py>) -> PyResult<Pacer<'py>> {
    Ok(Pacer::new(timeout.py(), parse_timeout(Some(timeout).filter(|given| !given.is_none()))?))
}

/// The product of `base ** exponent` over the pairs. Python's own multiplication takes many seconds
/// for the order of a million twins.
#[pyfunction]
pub fn _product(py: Python<'_>, powers: Vec<(u32, u64)>) -> PyResult<Object<'_>> {
    let bits = |&(base, exponent): &(u32, u64)| exponent * u64::from(base.max(1).ilog2() + 1);
    let (pacer, size) = (Pacer::new(py, None), powers.iter().map(bits).sum::<u64>() as usize);
    big_int(py, &pacer.stoppable(size, move |_| Ok(product_of_powers(&powers)?.to_be_bytes()))?)
}
