//! The arrays behind a `Graphs`.

use std::sync::Arc;

use conauto_core::batch::{Block, Packed, Packer, Source, SourceBlock};
use conauto_core::{Coloring, Error};
use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyTuple};

use super::source::{PySource, source_of};
use crate::batch::blamed;
use crate::errors::{OrRaise, reserve};
use crate::files::{encoder, raise};
use crate::graph::Graph;
use crate::input::{self, Options};
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, small_int};
use crate::runtime::gil::{interruptible, over_rows};
use crate::runtime::pacer::{Pacer, abandonable};
use crate::values;
use crate::warnings::Warned;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

#[pyclass(frozen, name = "_Packed", module = "conauto_rs._core")]
pub struct PyPacked(Arc<Packed>);

impl PyPacked {
    pub fn new(packed: Packed) -> Self {
        Self(Arc::new(packed))
    }
}

#[pymethods]
impl PyPacked {
    /// Packs any graphs. If some have named nodes, `names` gives positions in the list.
    #[staticmethod]
    fn pack<'py>(
        items: &Object<'py>,
        node_attr: Option<&Object<'py>>,
        edge_attr: Option<&Object<'py>>,
    ) -> PyResult<(Self, Option<Py<PyList>>)> {
        let (py, warned) = (items.py(), Warned::default());
        let (pacer, mut packer) = (&mut Pacer::new(py, None), Packer::default());
        if node_attr.is_none()
            && edge_attr.is_none()
            && let Some(source) = source_of(items)?
        {
            return Ok((Self::new(pack_source(py, &*source)?), None));
        }
        Options::new(node_attr, edge_attr)?;
        let mut names = Names::default();
        for (index, item) in items.try_iter()?.enumerate() {
            let (item, options) = (item?, Options::new(node_attr, edge_attr)?.once(&warned));
            let graph = input::read(&item, options, pacer)
                .and_then(|graph| graph.require_storable(py).map(|()| graph))
                .or_else(|error| Err(blamed(py, error, index, true)?))?;
            let (core, codes) = (graph.core.clone(), names.codes(&graph, pacer)?);
            let push = move || packer.push(&core, codes.as_deref()).map(|()| packer);
            packer = pacer.abandonable(graph.size(), push)?.or_raise()?;
            pacer.advance(graph.size() + 1)?;
        }
        warned.finish(py)?;
        let names = names.index.as_ref().map(|index| index.to_list(py)).transpose()?;
        Ok((Self::new(packer.finish()), names.map(Bound::unbind)))
    }

    fn __len__(&self) -> usize {
        self.0.count()
    }

    fn source(&self) -> PySource {
        PySource::new(self.0.clone())
    }

    /// The numbers of all nodes and of all edges.
    fn totals(&self) -> (usize, usize) {
        (self.0.node_offsets()[self.0.count()], self.0.ends().len())
    }

    /// The graph at `index`. A node's name is its number in `names`, or the entry of `values` there.
    fn graph(&self, py: Python<'_>, index: usize, values: Option<&Object<'_>>) -> PyResult<Graph> {
        let graph = self.source().graph(py, index)?;
        let numbers = match (self.0.names(), values) {
            (None, None) => return Ok(graph),
            (numbers, _) => numbers.map(|numbers| &numbers[self.0.nodes_of(index)]),
        };
        let (names, mut pacer, mut is_named) = (objects::list(py)?, Pacer::new(py, None), false);
        for position in 0..graph.core.n() {
            let number = numbers.map_or(position as i64, |numbers| numbers[position]);
            let number = objects::int(py, number)?;
            let name = values.map_or(Ok(number.clone()), |values| values.get_item(&number))?;
            is_named |= small_int(&name) != Some(position as i64);
            names.append(name)?;
            pacer.advance(1)?;
        }
        let names = is_named.then(|| objects::tuple(&names).map(Bound::<PyTuple>::unbind));
        Ok(graph.sibling(py, graph.core.clone(), names.transpose()?))
    }

    /// A copy of the graphs at `indices`, with or without their colours.
    fn select(
        &self,
        indices: PyReadonlyArray1<'_, i64>,
        node_colors: bool,
        edge_colors: bool,
    ) -> PyResult<Self> {
        let (py, packed, indices) =
            (indices.py(), self.0.clone(), mapped(indices.as_slice()?, |index| index as usize)?);
        if indices.iter().any(|&index| index >= packed.count()) {
            return Err(PyIndexError::new_err("an index is out of range"));
        }
        let size = indices.iter().map(|&index| packed.size(index)).sum();
        let chosen = abandonable(py, size, move || {
            let runs = indices.chunk_by(|a, b| a + 1 == *b);
            let ranges = runs.map(|run| run[0]..run[0] + run.len());
            packed.select(ranges, node_colors, edge_colors)
        })?;
        Ok(Self::new(chosen.or_raise()?))
    }

    /// A number for each of the first `count` graphs, equal for isomorphic ones.
    fn invariants<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        threads: Option<usize>,
    ) -> PyResult<Array<'py, i64>> {
        let (packed, count) = (&*self.0, count.min(self.0.count()));
        let size = packed.edge_offsets()[count];
        let numbers = over_rows(py, size, threads, |workers| packed.invariants(0..count, workers))?;
        Ok(PyArray1::from_vec(py, numbers))
    }

    /// The lines of some graphs from `start` on, in graph6 or its kin, and where to go on. If
    /// `keeps_numbers`, a graph whose names are 0 to n - 1 in some order is written under them.
    fn lines<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        format: &str,
        keeps_numbers: bool,
        file: &str,
    ) -> PyResult<(Bound<'py, PyBytes>, usize)> {
        let (packed, encode) = (self.0.clone(), encoder(format)?);
        let block = SourceBlock::new(packed.clone(), start, packed.count());
        let end = start + block.count();
        let text = abandonable(py, block.size(), move || {
            let line = |index: usize| {
                let graph = packed.graph(index)?;
                let names = packed.names().filter(|_| keeps_numbers);
                let names = names.map(|names| names[packed.nodes_of(index)].iter());
                let numbers: Option<Vec<u32>> =
                    names.and_then(|names| names.map(|&name| name.try_into().ok()).collect());
                encode(&numbers.and_then(|numbers| graph.relabel(&numbers).ok()).unwrap_or(graph))
            };
            let lines = (start..end).map(|index| line(index).map_err(|error| (index, error)));
            lines.collect::<Result<Vec<_>, _>>().map(|lines| lines.concat())
        })?;
        let text =
            text.map_err(|(index, error)| raise(&format!("{file}, graph {index}"), error))?;
        Ok((objects::bytes(py, &text)?, end))
    }

    fn node_offsets<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i64>> {
        array(py, self.0.node_offsets(), |offset| offset as i64)
    }

    fn edge_offsets<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i64>> {
        array(py, self.0.edge_offsets(), |offset| offset as i64)
    }

    fn directed<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, bool>> {
        array(py, self.0.directed(), |directed| directed)
    }

    /// The sources, or with 1 the targets, as positions in their graphs.
    fn ends<'py>(&self, py: Python<'py>, side: usize) -> PyResult<Array<'py, i32>> {
        if side > 1 {
            return Err(PyValueError::new_err("an edge has two ends"));
        }
        array(py, self.0.ends(), |ends| ends[side] as i32)
    }

    /// A number for each node, unless each is named by its position.
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Option<Array<'py, i64>>> {
        self.0.names().map(|names| array(py, names, |name| name)).transpose()
    }

    /// A code for each node, and the colours that the codes stand for.
    fn node_colors<'py>(&self, py: Python<'py>) -> PyResult<Option<Colors<'py>>> {
        self.0.node_colors().map(|colors| spelled_out(py, colors)).transpose()
    }

    fn edge_colors<'py>(&self, py: Python<'py>) -> PyResult<Option<Colors<'py>>> {
        self.0.edge_colors().map(|colors| spelled_out(py, colors)).transpose()
    }
}

type Colors<'py> = (Array<'py, u32>, Bound<'py, PyList>);

fn spelled_out<'py>(py: Python<'py>, colors: Coloring<'_>) -> PyResult<Colors<'py>> {
    let values = colors.palette.iter().map(|color| values::decode(py, color));
    let values = Pacer::new(py, None).list(values)?;
    Ok((array(py, colors.ids, |id| id)?, values))
}

fn mapped<T: Copy, U>(items: &[T], convert: impl Fn(T) -> U) -> PyResult<Vec<U>> {
    let mut converted = Vec::new();
    reserve(&mut converted, items.len())?;
    converted.extend(items.iter().map(|&item| convert(item)));
    Ok(converted)
}

fn array<'py, T: Copy, U: Element>(
    py: Python<'py>,
    items: &[T],
    convert: impl Fn(T) -> U,
) -> PyResult<Array<'py, U>> {
    Ok(PyArray1::from_vec(py, mapped(items, convert)?))
}

fn pack_source(py: Python<'_>, source: &dyn Source) -> PyResult<Packed> {
    interruptible(py, source.count(), None, |limits| {
        let mut packer = Packer::default();
        for index in 0..source.count() {
            packer.push(&source.graph(index)?, None)?;
            if limits.interrupt.is_some_and(|interrupted| interrupted()) {
                return Err(Error::Interrupted);
            }
        }
        Ok(packer.finish())
    })
}

/// Numbers the node names of all graphs, once some graph has any.
#[derive(Default)]
struct Names<'py> {
    index: Option<NodeIndex<'py>>,
    /// The most nodes of a graph so far. Those of a graph without names are their own codes.
    most_nodes: usize,
}

impl<'py> Names<'py> {
    fn codes(&mut self, graph: &Graph, pacer: &mut Pacer<'py>) -> PyResult<Option<Vec<i64>>> {
        if graph.names.is_none() && self.index.is_none() {
            self.most_nodes = self.most_nodes.max(graph.core.n());
            return Ok(None);
        }
        let index = self.index.get_or_insert_with(|| NodeIndex::numbers(self.most_nodes));
        let mut codes = Vec::new();
        reserve(&mut codes, graph.core.n())?;
        for vertex in 0..graph.core.n() as u32 {
            codes.push(index.number(&crate::nodes::name(pacer.py, &graph.names, vertex)?)?.into());
            pacer.advance(1)?;
        }
        Ok(Some(codes))
    }
}
