//! `Graph.to_numpy` and `Graph.to_networkx`.

use conauto_core::EdgeList;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyComplex, PyFloat, PyInt, PyList};

use crate::bulk;
use crate::errors::{push, show};
use crate::graph::Graph;
use crate::nodes::name;
use crate::objects::{self, Object};
use crate::pacer::Pacer;

/// Nodes or edges that networkx gets at a time. One list of them all would be slow to free.
const ITEMS_PER_CHUNK: usize = 1 << 12;

/// Edges are sorted, so parallel ones are neighbours.
fn has_parallel_edges(edges: &[[u32; 2]]) -> bool {
    edges.windows(2).any(|pair| pair[0] == pair[1])
}

pub fn to_numpy<'py>(graph: &Graph, pacer: &mut Pacer<'py>) -> PyResult<Object<'py>> {
    let numpy = pacer.py.import("numpy")?;
    let EdgeList { mut edges, colors } = graph.edge_list(pacer)?;
    let values = match (graph.color_list(colors, pacer)?, has_parallel_edges(&edges)) {
        (Some(_), true) => {
            let message = "a matrix cannot hold parallel edges together with edge colours";
            return Err(PyValueError::new_err(message));
        }
        (Some(colors), false) => weights(&numpy, &colors, pacer)?,
        (None, true) => {
            let mut counts = Vec::new();
            edges
                .chunk_by(|a, b| a == b)
                .try_for_each(|run| push(&mut counts, run.len() as u32))?;
            edges.dedup();
            vector(&numpy, counts.into_iter())?.call_method1("astype", ("int64",))?
        }
        (None, false) => numpy.call_method1("uint8", (1,))?,
    };
    let n = graph.core.n();
    let matrix = numpy.call_method1("zeros", ((n, n), values.getattr("dtype")?))?;
    let ends = |end: usize| vector(&numpy, edges.iter().map(|edge| edge[end]));
    let (tails, heads) = (ends(0)?, ends(1)?);
    matrix.set_item((&tails, &heads), &values)?;
    if !graph.core.is_directed() {
        matrix.set_item((heads, tails), values)?;
    }
    Ok(matrix)
}

fn vector<'py>(
    numpy: &Object<'py>,
    numbers: impl ExactSizeIterator<Item = u32>,
) -> PyResult<Object<'py>> {
    let bytes = PyBytes::new_with(numpy.py(), numbers.len() * size_of::<u32>(), |bytes| {
        let places = bytes.as_chunks_mut().0.iter_mut();
        places.zip(numbers).for_each(|(place, number)| *place = number.to_ne_bytes());
        Ok(())
    })?;
    numpy.call_method1("frombuffer", (bytes, "uint32"))
}

/// An array of the colours, of objects if a common type would round one.
fn weights<'py>(
    numpy: &Object<'py>,
    colors: &Bound<'py, PyList>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Object<'py>> {
    for color in colors {
        let is_number = color.is_instance_of::<PyInt>()
            || color.is_instance_of::<PyFloat>()
            || color.is_instance_of::<PyComplex>();
        if !is_number || color.eq(0)? {
            return Err(PyValueError::new_err(format!(
                "a matrix cannot hold the edge colour {}: it must be a number other than 0",
                show(&color)
            )));
        }
        pacer.advance(1)?;
    }
    let weights = numpy.call_method1("array", (colors,))?;
    for (color, weight) in colors.iter().zip(weights.call_method0("tolist")?.try_iter()?) {
        if color.ne(weight?)? && color.eq(&color)? {
            return numpy.call_method1("array", (colors, "object"));
        }
        pacer.advance(1)?;
    }
    Ok(weights)
}

pub fn to_networkx<'py>(
    graph: &Graph,
    [node_attr, edge_attr]: [&Object<'py>; 2],
    pacer: &mut Pacer<'py>,
) -> PyResult<Object<'py>> {
    let py = pacer.py;
    let EdgeList { edges, colors } = graph.edge_list(pacer)?;
    let class = match (has_parallel_edges(&edges), graph.core.is_directed()) {
        (false, false) => "Graph",
        (false, true) => "DiGraph",
        (true, false) => "MultiGraph",
        (true, true) => "MultiDiGraph",
    };
    let result = py.import("networkx")?.call_method0(class)?;
    let node_colors = graph.color_list(graph.node_colors()?, pacer)?;
    let edge_colors = graph.color_list(colors, pacer)?;
    let node = |vertex: u32| name(py, &graph.names, vertex);
    let node_with_data = |vertex: usize| match data(node_attr, &node_colors, vertex)? {
        Some(data) => objects::pair(&node(vertex as u32)?, &data),
        None => node(vertex as u32),
    };
    let edge_with_data = |edge: usize| {
        let [u, v] = edges[edge].map(node);
        match data(edge_attr, &edge_colors, edge)? {
            Some(data) => Ok(objects::list_of(py, &[u?, v?, data])?.into_any()),
            None => objects::pair(&u?, &v?),
        }
    };
    bulk::fill(&result, graph.size(), || {
        add_in_chunks(&result.getattr("add_nodes_from")?, graph.core.n(), node_with_data)?;
        add_in_chunks(&result.getattr("add_edges_from")?, edges.len(), edge_with_data)
    })?;
    Ok(result)
}

/// The attributes of a node or an edge, if it has a colour.
fn data<'py>(
    attr: &Object<'py>,
    colors: &Option<Bound<'py, PyList>>,
    item: usize,
) -> PyResult<Option<Object<'py>>> {
    let color = colors.as_ref().map(|colors| colors.get_item(item)).transpose()?;
    let Some(color) = color.filter(|color| !color.is_none()) else { return Ok(None) };
    let data = objects::dict(attr.py())?;
    data.set_item(attr, color)?;
    Ok(Some(data.into_any()))
}

/// `add` is Python code, which heeds Ctrl-C by itself.
fn add_in_chunks<'py>(
    add: &Object<'py>,
    count: usize,
    item: impl Fn(usize) -> PyResult<Object<'py>>,
) -> PyResult<()> {
    for start in (0..count).step_by(ITEMS_PER_CHUNK) {
        let chunk = objects::list(add.py())?;
        (start..count).take(ITEMS_PER_CHUNK).try_for_each(|index| chunk.append(item(index)?))?;
        add.call1((chunk,))?;
    }
    Ok(())
}
