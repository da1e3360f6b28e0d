//! The Python interface of `Graph`.

use std::sync::Arc;

use conauto_core::encodings::Detail;
use conauto_core::{MAX_VERTICES, Storage};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyList, PyMemoryView, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::collections::parts;
use crate::errors::{OrRaise, push, show, type_name};
use crate::graph::Graph;
use crate::input::{self, Listed};
use crate::nodes::{self, NodeIndex, name};
use crate::objects::{self, Object, adapter, small_int};
use crate::runtime::pacer::{Pacer, abandonable};
use crate::{compare, stored};

#[pymethods]
impl Graph {
    #[new]
    #[pyo3(
        signature = (n, edges=None, *, directed=false, node_colors=None, edge_colors=None, multigraph=None),
        text_signature = "(n, edges=(), *, directed=False, node_colors=None, edge_colors=None, multigraph=None)"
    )]
    fn new<'py>(
        n: &Object<'py>,
        edges: Option<&Object<'py>>,
        directed: bool,
        node_colors: Option<&Object<'py>>,
        edge_colors: Option<&Object<'py>>,
        multigraph: Option<bool>,
    ) -> PyResult<Self> {
        let pacer = &mut Pacer::new(n.py(), None);
        let listed = Listed { edges, directed, multigraph, node_colors, edge_colors };
        input::read_listed(vertex_count(n)?, listed, pacer)
    }

    /// The graph of an RDKit molecule or of SMILES text, isomorphic to another's exactly if they are
    /// one isomer. Prefer the text: RDKit's parser drops some marks that tell isomers apart.
    ///
    /// Beside what any molecule's graph holds, it keeps radicals and the direction of dative bonds,
    /// with `stereo` tetrahedral centres and double bonds, and with `atom_maps` the map numbers.
    /// The atoms keep their indices, and helper nodes follow. Other stereochemistry is a ValueError.
    #[staticmethod]
    #[pyo3(signature = (mol, *, stereo=true, atom_maps=false, timeout=None))]
    fn from_molecule(
        mol: &Object<'_>,
        stereo: bool,
        atom_maps: bool,
        timeout: Option<&Object<'_>>,
    ) -> PyResult<Self> {
        let timeout = crate::runtime::pacer::parse_timeout(timeout)?;
        input::read_molecule(mol, Detail { stereo, atom_maps }, &mut Pacer::new(mol.py(), timeout))
    }

    /// The graph of a hypergraph, block design or set system: its points, then a helper node for
    /// each distinct set.
    ///
    /// `node_colors` is a dict by point, which may add points that are in no set, or a sequence in
    /// the order of the points.
    #[staticmethod]
    #[pyo3(signature = (sets, *, node_colors=None))]
    fn from_hyperedges<'py>(
        sets: &Object<'py>,
        node_colors: Option<&Object<'py>>,
    ) -> PyResult<Self> {
        input::read_hyperedges(sets, node_colors, &mut Pacer::new(sets.py(), None))
    }

    /// The graph of a matrix up to the order of its rows and of its columns, with the nodes
    /// `("row", i)` and `("column", j)`.
    #[staticmethod]
    fn from_biadjacency(matrix: &Object<'_>) -> PyResult<Self> {
        input::read_biadjacency(matrix, &mut Pacer::new(matrix.py(), None))
    }

    /// The canonical graph that a certificate holds. It is directed unless every arc has its
    /// reverse.
    #[staticmethod]
    fn from_certificate(data: &Object<'_>) -> PyResult<Self> {
        let py = Pacer::enter(data.py());
        // Database drivers return the other two.
        if !(data.is_instance_of::<PyBytes>()
            || data.is_instance_of::<PyByteArray>()
            || data.is_instance_of::<PyMemoryView>())
        {
            let message = format!("a certificate is bytes, not {}", type_name(data));
            return Err(PyTypeError::new_err(message));
        }
        let bytes = py.get_type::<PyBytes>().call1((data,))?;
        Ok(Self::from_core(stored::decode(bytes.cast()?)?, None))
    }

    /// The number of nodes.
    #[getter]
    fn n(&self) -> usize {
        self.core.n()
    }

    /// The number of edges or arcs, counting parallel ones.
    #[getter]
    fn edge_count(&self) -> usize {
        self.core.edge_count()
    }

    /// Whether `edges` are arcs.
    #[getter]
    fn directed(&self) -> bool {
        self.core.is_directed()
    }

    /// The node names: `range(n)` or a tuple.
    #[getter]
    fn nodes<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        nodes::sequence(py, self.clone_names(py), self.core.n())
    }

    /// A new list of pairs of nodes, sorted by the nodes' positions. Parallel edges are repeated.
    #[getter]
    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let mut pacer = Pacer::new(py, None);
        let pair = |[u, v]: [u32; 2]| {
            objects::pair(&name(py, &self.names, u)?, &name(py, &self.names, v)?)
        };
        pacer.list(self.edge_list(&pacer)?.edges.into_iter().map(pair))
    }

    /// A new list with the colour of each of `nodes`, or None if none has one.
    #[getter(node_colors)]
    fn node_color_list<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        self.color_list(py, self.node_colors()?)
    }

    /// A new list with the colour of each of `edges`, or None if none has one.
    #[getter]
    fn edge_colors<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        self.color_list(py, self.edge_list(&Pacer::new(py, None))?.colors)
    }

    /// The subgraph that these nodes induce, in their order, with its names and colours.
    fn subgraph(&self, nodes: &Object<'_>) -> PyResult<Self> {
        parts::subgraph(self, nodes)
    }

    /// The same graph without the colours of its nodes, of its edges, or of both.
    #[pyo3(signature = (nodes=true, edges=true))]
    fn without_colors(&self, py: Python<'_>, nodes: bool, edges: bool) -> PyResult<Self> {
        parts::without_colors(py, self, nodes, edges)
    }

    /// The same graph under new node names.
    ///
    /// `mapping` is a dict from old names to new, in which missing nodes keep theirs, or a sequence
    /// of new names in the order of `nodes`. If the new names are 0 to n - 1, the result lists its
    /// nodes in that order.
    fn relabel(&self, mapping: &Object<'_>) -> PyResult<Self> {
        let (py, n) = (Pacer::enter(mapping.py()), self.core.n());
        let names = adapter!(py, "given", "new_names")?.call1((mapping, self.nodes(py)?))?;
        let (names, mut positions) = (names.cast_into::<PyTuple>()?, Vec::new());
        let position = |name| small_int(&name).filter(|&number| (number as u64) < n as u64);
        names.iter().map_while(position).try_for_each(|at| push(&mut positions, at as u32))?;
        if positions.len() == n {
            let core = self.core.clone();
            match abandonable(py, self.size(), move || core.relabel(&positions))? {
                // The search below finds the name that is used twice.
                Err(conauto_core::Error::NotAPermutation) => {}
                core => return Ok(self.sibling(py, Arc::new(core.or_raise()?), None)),
            }
        }
        let (mut nodes, mut pacer) = (NodeIndex::default(), Pacer::new(py, None));
        for (vertex, name) in names.iter().enumerate() {
            if nodes.number(&name)? as usize != vertex {
                let message = format!("two nodes would both be named {}", show(&name));
                return Err(PyValueError::new_err(message));
            }
            pacer.advance(1)?;
        }
        Ok(self.sibling(py, self.core.clone(), Some(names.unbind())))
    }

    /// The adjacency matrix, with rows in the order of `nodes`.
    ///
    /// An entry is the edge's colour, which must be a number other than 0, or in a graph without
    /// edge colours the number of edges. Node colours are left out.
    fn to_numpy<'py>(slf: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        let py = Pacer::enter(slf.py());
        adapter!(py, "exports", "to_numpy")?.call1((slf,))
    }

    /// A networkx graph of the fitting class, with the colours in attributes of the given names.
    #[pyo3(signature = (*, node_attr="color", edge_attr="color"))]
    fn to_networkx<'py>(
        slf: &Bound<'py, Self>,
        node_attr: &str,
        edge_attr: &str,
    ) -> PyResult<Object<'py>> {
        let py = Pacer::enter(slf.py());
        adapter!(py, "exports", "to_networkx")?.call1((slf, node_attr, edge_attr))
    }

    /// `edges` by the nodes' positions, as native 32-bit integers.
    fn _edge_ends<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        objects::native_bytes(py, self.edge_list(&Pacer::new(py, None))?.edges.as_flattened())
    }

    /// For tests: the same graph, stored as "dense" or "sparse".
    fn _with_storage(&self, py: Python<'_>, storage: &str) -> PyResult<Self> {
        let storage = match storage {
            "dense" => Storage::Dense,
            "sparse" => Storage::Sparse,
            _ => return Err(PyValueError::new_err(format!("unknown storage {storage:?}"))),
        };
        let core = self.core.clone();
        let core = abandonable(py, self.size(), move || core.with_storage(storage))?.or_raise()?;
        Ok(self.sibling(py, Arc::new(core), self.clone_names(py)))
    }

    fn __eq__(&self, other: &Bound<'_, Self>) -> PyResult<bool> {
        let (pacer, other) = (&mut Pacer::new(other.py(), None), other.get());
        Ok(std::ptr::eq(self, other) || compare::equal(self, other, pacer)?)
    }

    fn __hash__(&self, py: Python<'_>) -> PyResult<u64> {
        if let Some(&hash) = self.hash.get() {
            return Ok(hash);
        }
        let hash = compare::hash(self, &mut Pacer::new(py, None))?;
        Ok(*self.hash.get_or_init(|| hash))
    }

    fn __repr__(&self) -> String {
        let kind = if self.core.is_directed() { "arcs" } else { "edges" };
        format!("<Graph with {} nodes and {} {kind}>", self.core.n(), self.core.edge_count())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, Bound<'py, PyTuple>)> {
        stored::reduce(py, self)
    }

    fn __copy__(slf: Py<Self>) -> Py<Self> {
        slf
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.names)?;
        visit.call(&self.color_table)
    }
}

fn vertex_count(n: &Object<'_>) -> PyResult<usize> {
    match n.extract::<usize>() {
        Ok(count) if count <= MAX_VERTICES => Ok(count),
        Err(error) if error.is_instance_of::<PyTypeError>(n.py()) => {
            Err(PyTypeError::new_err(format!(
                "n must be an integer, the number of vertices, not {}; as_graph converts other inputs",
                show(n)
            )))
        }
        _ => Err(PyValueError::new_err(format!(
            "n must be from 0 to the limit of {MAX_VERTICES} vertices, not {}",
            show(n)
        ))),
    }
}
