//! A table as a graph: an adjacency matrix aligned by its labels, or edges found by column names.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::arrays;
use super::builder::Builder;
use super::entries::{Entries, Layout};
use super::options::{Options, keywords_refused};
use super::table::{Table, are_positions};
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object};
use crate::pacer::Pacer;

/// Which node each row and each column of an adjacency table is.
struct Alignment<'py> {
    nodes: NodeIndex<'py>,
    vertex_of_column: Vec<u32>,
}

pub fn read<'py>(
    table: &Table<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let is_square = table.rows == table.columns.len();
    let labels: Vec<Object<'py>> = match table.index.as_ref().filter(|_| is_square) {
        Some(index) => index.call_method0("tolist")?.try_iter()?.collect::<PyResult<_>>()?,
        None => Vec::new(),
    };
    let mut alignment = if is_square { align(&labels, &table.names)? } else { None };
    let is_by_label = alignment.is_some();
    if !is_by_label && let Some(ends) = table.ends()? {
        return read_edges(table, ends, options, pacer);
    } else if !is_by_label && is_square {
        alignment = align_by_position(&labels, &table.names)?;
    }
    let Some(Alignment { nodes, vertex_of_column }) = alignment else {
        return Err(unrecognized(pacer.py, table));
    };
    if options.has_keywords() {
        return Err(keywords_refused("an adjacency table"));
    }
    let builder =
        read_entries(table, Layout::Adjacency, &vertex_of_column, pacer)?.into_builder()?;
    if !is_by_label && !looks_like_adjacency(&builder) {
        return Err(unrecognized(pacer.py, table));
    }
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// Reads the table column by column, so that each keeps its type.
pub fn read_entries<'py>(
    table: &Table<'py>,
    layout: Layout,
    place_of_column: &[u32],
    pacer: &mut Pacer<'py>,
) -> PyResult<Entries<'py>> {
    let mut entries = Entries::new(layout, &[table.rows, table.columns.len()])?;
    for (column, &place) in table.columns.iter().zip(place_of_column) {
        let values = arrays::exact_array(column)?;
        if arrays::shape(&values)? != [table.rows] {
            return Err(PyValueError::new_err("each cell of a matrix must hold one value"));
        }
        entries.add_array(&values, |row, _| [row as u32, place], pacer)?;
    }
    Ok(entries)
}

/// The alignment if the rows and the columns have the same labels.
fn align<'py>(rows: &[Object<'py>], columns: &[Object<'py>]) -> PyResult<Option<Alignment<'py>>> {
    if rows.len() != columns.len() {
        return Ok(None);
    }
    let (mut nodes, mut texts) = (NodeIndex::default(), NodeIndex::default());
    for label in rows {
        nodes.number(label)?;
        texts.number(label.str()?.as_any())?;
    }
    if nodes.len() < rows.len() {
        // Repeated labels name nothing, but can still show that the orders agree.
        let agree =
            objects::list_of(rows[0].py(), rows)?.eq(objects::list_of(rows[0].py(), columns)?)?;
        let vertex_of_column = (0..rows.len() as u32).collect();
        return Ok(agree.then(|| Alignment { nodes: NodeIndex::default(), vertex_of_column }));
    }
    let (mut vertex_of_column, mut is_taken) = (Vec::new(), vec![false; rows.len()]);
    for label in columns {
        let vertex = match nodes.find(label)? {
            // A CSV file gives numbers back as numbers in the index, and as text in the header.
            None if texts.len() == rows.len() => texts.find(label.str()?.as_any())?,
            vertex => vertex,
        };
        match vertex {
            Some(vertex) if !std::mem::replace(&mut is_taken[vertex as usize], true) => {
                vertex_of_column.push(vertex);
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(Alignment { nodes, vertex_of_column }))
}

/// The alignment if only the rows or only the columns have labels, which then serve both.
fn align_by_position<'py>(
    rows: &[Object<'py>],
    columns: &[Object<'py>],
) -> PyResult<Option<Alignment<'py>>> {
    if rows.is_empty() {
        // A library without an index may still have numbers as the names of its columns.
        let positions = (0..columns.len()).map(|row| objects::int(columns[row].py(), row as i64));
        if let Some(aligned) = align(&positions.collect::<PyResult<Vec<_>>>()?, columns)? {
            return Ok(Some(aligned));
        }
    }
    match (are_positions(rows.iter().cloned()), are_positions(columns.iter().cloned())) {
        (true, _) => align(columns, columns),
        (_, true) => align(rows, rows),
        _ => Ok(None),
    }
}

/// Whether a square table with labels on one side only is unlike a list of edges. The fewer its
/// columns, the likelier those are two ends and a weight.
fn looks_like_adjacency(builder: &Builder<'_>) -> bool {
    let (n, is_binary) = (builder.n, builder.edge_colors.is_empty());
    let has_loops = builder.edges.iter().any(|[u, v]| u == v);
    let mut arcs: Vec<_> = (0..).zip(&builder.edges).map(|(edge, &ends)| (ends, edge)).collect();
    arcs.sort_unstable();
    let color = |edge: usize| builder.edge_colors.get(edge);
    let is_symmetric = arcs.iter().all(|&([u, v], edge)| {
        let back = arcs.binary_search_by_key(&[v, u], |arc| arc.0);
        back.is_ok_and(|back| color(arcs[back].1) == color(edge))
    });
    match n {
        ..=2 => is_symmetric && !has_loops && is_binary,
        3 => is_binary || (is_symmetric && !has_loops),
        _ => is_binary || is_symmetric || !has_loops,
    }
}

fn unrecognized<'py>(py: Python<'py>, table: &Table<'py>) -> PyErr {
    let names = objects::list_of(py, &table.names).map_or("[]".into(), |names| show(&names));
    PyValueError::new_err(format!(
        "the table of {} rows with the columns {names} is neither edges nor an adjacency matrix: \
         edges need columns named like 'source' and 'target', and a matrix the same labels on its \
         rows and columns; for rows and columns of two kinds write Graph.from_biadjacency(table)",
        table.rows
    ))
}

fn read_edges<'py>(
    table: &Table<'py>,
    [sources, targets]: [Object<'py>; 2],
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let directed = match options.directed {
        Some(directed) => directed,
        None => says_directed(table, pacer)?,
    };
    let (mut builder, mut nodes) =
        (Builder::new(directed, options.multigraph), NodeIndex::default());
    let values = |column| arrays::values(&arrays::exact_array(column)?);
    for (row, (source, target)) in values(&sources)?.zip(values(&targets)?).enumerate() {
        let mut number = |end: Object<'py>| match arrays::is_missing(&end)? {
            true => Err(PyValueError::new_err(format!("row {row} of the table lacks an end"))),
            false => nodes.number_value(&end),
        };
        builder.add_edge(number(source?)?, number(target?)?).or_raise()?;
        pacer.advance(1)?;
    }
    builder.set_n(nodes.len())?;
    options.edge_attr.read_columns(table, &mut builder, pacer)?;
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// Whether the table has Gephi's column "Type" and calls every edge "Directed" there.
fn says_directed<'py>(table: &Table<'py>, pacer: &mut Pacer<'py>) -> PyResult<bool> {
    let is = |value: &Object, word: &str| {
        value.cast::<PyString>().is_ok_and(|text| text.to_string_lossy().eq_ignore_ascii_case(word))
    };
    let Some(column) = table.names.iter().position(|name| is(name, "type")) else {
        return Ok(false);
    };
    let types = arrays::to_list(&table.columns[column], pacer)?;
    let directed = types.iter().filter(|value| is(value, "directed")).count();
    if directed > 0 && directed < types.len() {
        return Err(PyValueError::new_err(
            "the table's column 'Type' calls only some edges 'Directed': list the others both ways \
             and pass directed=True to as_graph, or pass directed=False",
        ));
    }
    Ok(directed > 0)
}
