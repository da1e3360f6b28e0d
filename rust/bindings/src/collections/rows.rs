//! Columns, as NumPy arrays of integers, to the core's grouping and packing.

use conauto_core::batch::rows::{
    self, Codes, ColorColumn, Column, EdgeRows, Fault, Groups, NodeRows, Nodes, Strings, Workers,
};
use conauto_core::{Palette, Repeats};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use super::packed::PyPacked;
use crate::errors::{show, to_py};
use crate::objects::{self, Object};
use crate::runtime::gil::over_rows;
use crate::runtime::pacer::Pacer;
use crate::values;

type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// A contiguous, aligned array.
#[derive(FromPyObject)]
pub enum Integers<'py> {
    I64(PyReadonlyArray1<'py, i64>),
    U32(PyReadonlyArray1<'py, u32>),
    I32(PyReadonlyArray1<'py, i32>),
    I16(PyReadonlyArray1<'py, i16>),
    U16(PyReadonlyArray1<'py, u16>),
    I8(PyReadonlyArray1<'py, i8>),
    U8(PyReadonlyArray1<'py, u8>),
}

impl Integers<'_> {
    fn column(&self) -> PyResult<Column<'_>> {
        Ok(match self {
            Self::I64(array) => Column::I64(array.as_slice()?),
            Self::U32(array) => Column::U32(array.as_slice()?),
            Self::I32(array) => Column::I32(array.as_slice()?),
            Self::I16(array) => Column::I16(array.as_slice()?),
            Self::U16(array) => Column::U16(array.as_slice()?),
            Self::I8(array) => Column::I8(array.as_slice()?),
            Self::U8(array) => Column::U8(array.as_slice()?),
        })
    }
}

fn arrays(py: Python<'_>, codes: Codes) -> (Array<'_, u32>, Array<'_, u32>) {
    (PyArray1::from_vec(py, codes.codes), PyArray1::from_vec(py, codes.first_rows))
}

/// A code for each row, by first appearance of its value, and the first row of each code.
#[pyfunction]
pub fn _number_integers<'py>(
    py: Python<'py>,
    values: Integers<'py>,
    threads: Option<usize>,
) -> PyResult<(Array<'py, u32>, Array<'py, u32>)> {
    let values = values.column()?;
    let codes =
        over_rows(py, values.len(), threads, |workers| rows::number_integers(values, workers))?;
    Ok(arrays(py, codes))
}

/// The same for chunks of strings, each as offsets and bytes, that follow one another.
#[pyfunction]
pub fn _number_strings<'py>(
    py: Python<'py>,
    chunks: Vec<(Integers<'py>, PyReadonlyArray1<'py, u8>)>,
    threads: Option<usize>,
) -> PyResult<(Array<'py, u32>, Array<'py, u32>)> {
    let mut strings = Vec::new();
    for (offsets, bytes) in &chunks {
        strings.push(Strings { offsets: offsets.column()?, bytes: bytes.as_slice()? });
    }
    let size = strings.iter().map(|chunk| chunk.offsets.len()).sum();
    Ok(arrays(py, over_rows(py, size, threads, |workers| rows::number_strings(&strings, workers))?))
}

/// The bytes of a colour, which must be one that can be stored.
#[pyfunction]
pub fn _encode_color<'py>(color: &Object<'py>) -> PyResult<Bound<'py, PyBytes>> {
    let mut bytes = Vec::new();
    encode(color, &mut bytes)?;
    objects::bytes(color.py(), &bytes)
}

#[pyfunction]
pub fn _decode_color<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Object<'py>> {
    values::decode(py, bytes)
}

fn encode(color: &Object<'_>, bytes: &mut Vec<u8>) -> PyResult<()> {
    bytes.clear();
    if values::encode(color, bytes)? {
        return Ok(());
    }
    Err(PyTypeError::new_err(format!(
        "the colour {} cannot be stored: convert its column to numbers or text",
        show(color)
    )))
}

/// Which graph each row belongs to, and how edges name their nodes.
#[derive(FromPyObject)]
pub enum Layout<'py> {
    /// The graph of each edge, and perhaps the graph and the name of each node.
    #[pyo3(from_item_all)]
    Table { edge_graphs: Integers<'py>, nodes: Option<(Integers<'py>, Integers<'py>)> },
    /// Without offsets for the edges, nodes are numbered across the collection.
    #[pyo3(from_item_all)]
    Offsets {
        node_offsets: PyReadonlyArray1<'py, i64>,
        edge_offsets: Option<PyReadonlyArray1<'py, i64>>,
        names: Option<Integers<'py>>,
    },
    /// The nodes are those that the edges name.
    #[pyo3(from_item_all)]
    Edges { edge_offsets: PyReadonlyArray1<'py, i64> },
}

struct Grouped<'a> {
    edges: Groups,
    nodes: Option<(Groups, Nodes<'a>)>,
    ids: Option<Vec<i64>>,
}

impl Layout<'_> {
    fn group(
        &self,
        py: Python<'_>,
        sources: Column,
        threads: Option<usize>,
    ) -> PyResult<Result<Grouped<'_>, Fault>> {
        match self {
            Self::Table { edge_graphs, nodes } => {
                let graphs = nodes.as_ref().map(|nodes| nodes.0.column()).transpose()?;
                let names = nodes.as_ref().map(|nodes| nodes.1.column()).transpose()?;
                let edge_graphs = edge_graphs.column()?;
                let rows = sources.len() + names.map_or(0, |names| names.len());
                let groups = over_rows(py, rows, threads, |workers| {
                    Ok(rows::group_by_values(edge_graphs, graphs, workers))
                })?;
                Ok(groups.map(|(edges, nodes, ids)| Grouped {
                    edges,
                    nodes: nodes.zip(names.map(Nodes::Named)),
                    ids: Some(ids),
                }))
            }
            Self::Edges { edge_offsets } => {
                let edges = Groups::from_offsets(edge_offsets.as_slice()?).map_err(to_py)?;
                Ok(Ok(Grouped { edges, nodes: None, ids: None }))
            }
            Self::Offsets { node_offsets, edge_offsets, names } => {
                let nodes = Groups::from_offsets(node_offsets.as_slice()?).map_err(to_py)?;
                let (edges, naming) = match edge_offsets {
                    Some(offsets) => (
                        Ok(Groups::from_offsets(offsets.as_slice()?).map_err(to_py)?),
                        Nodes::ByPosition,
                    ),
                    None => {
                        let group =
                            |workers: Workers| Ok(rows::group_by_offsets(sources, &nodes, workers));
                        (over_rows(py, sources.len(), threads, group)?, Nodes::ByRow)
                    }
                };
                let names = names.as_ref().map(Integers::column).transpose()?;
                let nodes = Some((nodes, names.map_or(naming, Nodes::Named)));
                Ok(edges.map(|edges| Grouped { edges, nodes, ids: None }))
            }
        }
    }
}

/// A code for each row, and the colours that the codes stand for.
type Colors<'py> = (Integers<'py>, Bound<'py, PyList>);

fn color_column<'a>((codes, colors): &'a Colors<'_>) -> PyResult<ColorColumn<'a>> {
    let (mut palette, mut bytes) = (Palette::new(), Vec::new());
    let mut pacer = Pacer::new(colors.py(), None);
    for color in colors {
        encode(&color, &mut bytes)?;
        palette.push(&bytes);
        pacer.advance(1)?;
    }
    let codes = codes.column()?;
    over_rows(colors.py(), palette.len(), None, |workers| {
        ColorColumn::new(codes, &palette, workers)
    })
}

#[derive(FromPyObject)]
pub enum Directed<'py> {
    Each(PyReadonlyArray1<'py, bool>),
    All(bool),
}

/// The graphs, their ids if the layout is a table, and the number of exact repeats that were
/// merged. `explain(fault, row)` makes the exception for a bad row.
#[pyfunction]
pub fn _assemble<'py>(
    layout: Layout<'py>,
    ends: (Integers<'py>, Integers<'py>),
    colors: (Option<Colors<'py>>, Option<Colors<'py>>),
    directed: Directed<'py>,
    multigraph: bool,
    threads: Option<usize>,
    explain: &Object<'py>,
) -> PyResult<(PyPacked, Option<Array<'py, i64>>, usize)> {
    let (py, ends) = (explain.py(), [ends.0.column()?, ends.1.column()?]);
    let raise = |fault| {
        let culprit = match fault {
            Fault::UnknownGraph(row) => ("graph", row),
            Fault::UnknownSource(row) => ("source", row),
            Fault::UnknownTarget(row) => ("target", row),
            Fault::RepeatedNode(row) => ("node", row),
            Fault::ColorConflict(row) => ("color", row),
            Fault::Other(error) => return to_py(error),
        };
        explain.call1(culprit).map_or_else(|error| error, PyErr::from_value)
    };
    let node_colors = colors.0.as_ref().map(color_column).transpose()?;
    let edge_colors = colors.1.as_ref().map(color_column).transpose()?;
    let grouped = layout.group(py, ends[0], threads)?.map_err(raise)?;
    let directed = match &directed {
        Directed::Each(each) => each.as_slice()?,
        Directed::All(all) => &vec![*all; grouped.edges.graph_count()],
    };
    let repeats = if multigraph { Repeats::Count } else { Repeats::Merge };
    let edges = EdgeRows { groups: &grouped.edges, ends, colors: edge_colors, directed, repeats };
    let nodes = grouped.nodes.as_ref();
    let nodes =
        nodes.map(|(groups, naming)| NodeRows { groups, naming: *naming, colors: node_colors });
    let size = ends[0].len() + nodes.as_ref().map_or(0, |nodes| nodes.groups.row_count());
    let assemble = |workers: Workers| Ok(rows::assemble(&edges, nodes.as_ref(), workers));
    let assembled = over_rows(py, size, threads, assemble)?.map_err(raise)?;
    let ids = grouped.ids.map(|ids| PyArray1::from_vec(py, ids));
    Ok((PyPacked::new(assembled.packed), ids, assembled.exact_repeats))
}
