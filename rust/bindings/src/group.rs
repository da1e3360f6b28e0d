//! A group in the solver's compact form, until `_results.py` asks for Python containers.

use std::sync::{Arc, OnceLock};

use conauto_core::{StabilizerChain, ensure_memory, product_of_powers};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::bijection::mapping_dict;
use crate::elements::Elements;
use crate::errors::{OrRaise, push, show};
use crate::graph::Graph;
use crate::nodes::{Names, clone_names, failed_look_up, name};
use crate::objects::{self, Object};
use crate::runtime::gil::interruptible;
use crate::runtime::pacer::Pacer;
use crate::runtime::shutdown::GuardOnDrop;
use crate::values::big_int;

#[pyclass(frozen, name = "_Group", module = "conauto_rs._core")]
pub struct Group {
    _guard: GuardOnDrop,
    group: Arc<conauto_core::Group>,
    graph: Arc<conauto_core::Graph>,
    names: Names,
    chain: OnceLock<Arc<StabilizerChain>>,
    /// Each node's vertex.
    vertices: OnceLock<Py<PyDict>>,
}

/// The chain of a group on `n` vertices.
pub fn chain_of(
    group: Arc<conauto_core::Group>,
    n: usize,
    pacer: &Pacer<'_>,
) -> PyResult<Arc<StabilizerChain>> {
    pacer.stoppable(n, move |limits| StabilizerChain::new(&group, n, limits).map(Arc::new))
}

impl Group {
    pub fn new(group: conauto_core::Group, graph: Arc<conauto_core::Graph>, names: Names) -> Self {
        let (chain, vertices) = Default::default();
        Self { _guard: GuardOnDrop, group: group.into(), graph, names, chain, vertices }
    }

    /// Two threads may both make it. Waiting for the other could not be interrupted.
    fn chain(&self, pacer: &Pacer<'_>) -> PyResult<&Arc<StabilizerChain>> {
        if let Some(chain) = self.chain.get() {
            return Ok(chain);
        }
        let chain = chain_of(self.group.clone(), self.graph.n(), pacer)?;
        Ok(self.chain.get_or_init(|| chain))
    }

    fn vertex<'py>(&self, node: &Object<'py>, pacer: &mut Pacer<'py>) -> PyResult<Option<u32>> {
        let vertices = match self.vertices.get() {
            Some(vertices) => vertices,
            None => {
                let identity: Vec<u32> = (0..self.graph.n() as u32).collect();
                let vertices = mapping_dict(pacer.py, &identity, [&self.names, &None])?;
                self.vertices.get_or_init(|| vertices.unbind())
            }
        };
        pacer.advance(1)?;
        let found = vertices.bind(pacer.py).get_item(node);
        found.map_err(|error| failed_look_up(node, error))?.map(|v| v.extract()).transpose()
    }

    fn known_vertex<'py>(&self, node: &Object<'py>, pacer: &mut Pacer<'py>) -> PyResult<u32> {
        let unknown =
            || PyValueError::new_err(format!("{} is not a node of the graph", show(node)));
        self.vertex(node, pacer)?.ok_or_else(unknown)
    }
}

#[pymethods]
impl Group {
    /// The group of a pickle, whose `outline` has a vertex for each of the distinct `nodes`.
    #[staticmethod]
    fn load<'py>(
        outline: &Graph,
        nodes: Bound<'py, PyTuple>,
        generators: &Bound<'py, PyList>,
        factors: &Object<'py>,
    ) -> PyResult<Self> {
        let (py, n) = (nodes.py(), outline.core.n());
        let pacer = &mut Pacer::new(py, None);
        if nodes.len() != n {
            return Err(PyValueError::new_err("damaged AutomorphismGroup pickle: bad nodes"));
        }
        let trivial = Self::new(Default::default(), outline.core.clone(), Some(nodes.unbind()));
        let (mut moves, mut ends) = (Vec::new(), vec![0]);
        for generator in generators {
            for (node, image) in objects::items(generator.cast()?, true) {
                let image = trivial.known_vertex(image.as_ref().unwrap_or(&node), pacer)?;
                push(&mut moves, [trivial.known_vertex(&node, pacer)?, image])?;
            }
            push(&mut ends, moves.len())?;
        }
        let factors = prime_powers(factors)?;
        let group = pacer.stoppable(n + moves.len(), move |_| {
            let generators = ends.windows(2).map(|ends| &moves[ends[0]..ends[1]]);
            conauto_core::Group::from_parts(generators, &factors)
        })?;
        Ok(Self { group: group.into(), ..trivial })
    }

    /// The graph without its node names, and with numbers for colours that cannot be stored.
    fn outline(&self) -> Graph {
        Graph::from_shared(self.graph.clone(), None)
    }

    /// The node names, or None if they are the vertex numbers.
    fn names(&self, py: Python<'_>) -> Names {
        clone_names(py, &self.names)
    }

    /// The order as pairs of a prime and its exponent.
    fn order_factors<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (group, n, pacer) = (self.group.clone(), self.graph.n(), Pacer::new(py, None));
        let factors = objects::list(py)?;
        ensure_memory(n * size_of::<(u32, u64)>()).or_raise()?;
        for (prime, exponent) in pacer.abandonable(n, move || group.order_factors())? {
            let exponent = objects::int(py, exponent as i64)?;
            factors.append(objects::pair(&objects::int(py, prime)?, &exponent)?)?;
        }
        Ok(factors)
    }

    /// The graph's nodes and edges.
    fn size(&self) -> usize {
        self.graph.n() + self.graph.edge_count()
    }

    fn orbits<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (group, n, mut pacer) = (self.group.clone(), self.graph.n(), Pacer::new(py, None));
        ensure_memory(2 * n * size_of::<u32>()).or_raise()?;
        let firsts = pacer.abandonable(n, move || group.orbits(n))?;
        grouped(firsts, |vertex| name(py, &self.names, vertex as u32), &mut pacer)
    }

    fn edge_orbits<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (group, graph, mut pacer) =
            (self.group.clone(), self.graph.clone(), Pacer::new(py, None));
        let (firsts, edges) = pacer.stoppable(graph.n() + graph.edge_count(), move |limits| {
            let edges = graph.edges()?.edges;
            Ok((group.edge_orbits(graph.n(), &edges, graph.is_directed(), limits)?, edges))
        })?;
        let edge = |index: usize| {
            let [u, v] = edges[index].map(|vertex| name(py, &self.names, vertex));
            objects::pair(&u?, &v?)
        };
        grouped(firsts, edge, &mut pacer)
    }

    fn generators<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let mut pacer = Pacer::new(py, None);
        let generators = objects::list(py)?;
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

    fn elements(&self, py: Python<'_>) -> PyResult<Elements> {
        let walk = conauto_core::Elements::new(self.chain(&Pacer::new(py, None))?.clone());
        Ok(Elements::new(walk.or_raise()?, self.names(py), self.names(py)))
    }

    /// Whether the pairs of a node and its image, with all other nodes fixed, are an element.
    fn contains(&self, pairs: &Object<'_>) -> PyResult<bool> {
        let (pacer, mut moves) = (&mut Pacer::new(pairs.py(), None), Vec::new());
        for pair in pairs.try_iter()? {
            let (node, image) = pair?.extract()?;
            match (self.vertex(&node, pacer)?, self.vertex(&image, pacer)?) {
                (Some(vertex), Some(image)) => push(&mut moves, [vertex, image])?,
                _ => return Ok(false),
            }
        }
        let chain = self.chain(pacer)?.clone();
        pacer.stoppable(moves.len(), move |limits| chain.contains(&moves, limits))
    }

    fn random_element<'py>(&self, py: Python<'py>, seed: u64) -> PyResult<Bound<'py, PyDict>> {
        let chain = self.chain(&Pacer::new(py, None))?;
        let images =
            interruptible(py, self.graph.n(), None, |limits| chain.random_element(seed, limits))?;
        mapping_dict(py, &images, [&self.names; 2])
    }

    fn stabilizer(&self, nodes: &Object<'_>) -> PyResult<Self> {
        let (pacer, mut vertices) = (&mut Pacer::new(nodes.py(), None), Vec::new());
        for node in nodes.try_iter()? {
            push(&mut vertices, self.known_vertex(&node?, pacer)?)?;
        }
        let chain = self.chain(pacer)?.clone();
        let group =
            pacer.stoppable(self.graph.n(), move |limits| chain.stabilizer(&vertices, limits))?;
        Ok(Self::new(group, self.graph.clone(), self.names(nodes.py())))
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.names)?;
        visit.call(self.vertices.get())
    }
}

/// Lists of items, given for each item the position of the first of its list.
fn grouped<'py>(
    mut firsts: Vec<u32>,
    item: impl Fn(usize) -> PyResult<Object<'py>>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Bound<'py, PyList>> {
    let lists = objects::list(pacer.py)?;
    for index in 0..firsts.len() {
        let first = firsts[index] as usize;
        if first == index {
            // From now on this entry is the position of its list.
            firsts[index] = lists.len() as u32;
            lists.append(objects::list(pacer.py)?)?;
        }
        lists.get_item(firsts[first] as usize)?.cast::<PyList>()?.append(item(index)?)?;
        pacer.advance(1)?;
    }
    Ok(lists)
}

fn prime_powers(factors: &Object<'_>) -> PyResult<Vec<(u32, u64)>> {
    let mut powers = Vec::new();
    for factor in factors.try_iter()? {
        let (base, exponent): (u32, u32) = factor?.extract()?;
        push(&mut powers, (base, exponent.into()))?;
    }
    Ok(powers)
}

/// The product of `base ** exponent` over the pairs. Python's own multiplication takes many seconds
/// for the order of a million twins.
#[pyfunction]
pub fn _product<'py>(factors: &Object<'py>) -> PyResult<Object<'py>> {
    let py = Pacer::enter(factors.py());
    let powers = prime_powers(factors)?;
    let bits =
        |&(base, exponent): &(u32, u64)| exponent * u64::from(u32::BITS - base.leading_zeros());
    let size = powers.iter().map(bits).fold(0, u64::saturating_add) as usize;
    let bytes = Pacer::new(py, None)
        .stoppable(size, move |_| Ok(product_of_powers(&powers)?.to_be_bytes()))?;
    big_int(py, &bytes)
}
