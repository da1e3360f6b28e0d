//! A table as a graph: an adjacency matrix aligned by its labels, or edges found by column names.

use conauto_core::color;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::alignment::{
    Alignment, Look, align, align_by_position, doubt_of_labels, doubt_of_positions,
    starts_with_labels,
};
use super::arrays;
use super::builder::Builder;
use super::entries::{Entries, Layout};
use super::options::{Options, keywords_refused};
use super::table::{self, Table, are_positions};
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object};
use crate::pacer::Pacer;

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
        let says_edges = options.has_keywords() || options.edge_attr.is_given();
        match if says_edges { Meaning::Edges } else { meaning_of_ends(table, &labels, pacer)? } {
            Meaning::Edges => return read_edges(table, ends, options, pacer),
            Meaning::Matrix => {}
            Meaning::Either => {
                return Err(PyValueError::new_err(
                    "two columns of this table are named like the ends of an edge, but it looks \
                     like an adjacency matrix: for a matrix give its rows the labels of its \
                     columns, and for edges pass directed=False or directed=True to as_graph",
                ));
            }
        }
    }
    if !is_by_label && is_square && !table.is_pivoted {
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
    let mut doubt = doubt_of_labels(table, &labels, &vertex_of_column, &builder)?;
    if !is_by_label {
        let look = Look::of(&builder, |column| column);
        if !look.is_like_adjacency(&builder) || (!look.is_symmetric && starts_with_labels(table)) {
            return Err(unrecognized(pacer.py, table));
        }
        doubt = doubt.or(doubt_of_positions(table, &labels, look));
    }
    if let Some(message) = doubt {
        options.warn(pacer.py, message)?;
    }
    if has_gaps(&builder) {
        let message = "each gap in this adjacency table is read as an edge of the colour NaN: \
            fill the gaps with 0, or pass its .to_numpy() if they are meant as edges";
        options.warn(pacer.py, message)?;
    }
    options.finish(builder, options.names(&nodes)?, pacer)
}

fn has_gaps(builder: &Builder<'_>) -> bool {
    let (colors, nan) = (&builder.edge_colors, color::encode(f64::NAN));
    !colors.is_empty() && (0..builder.edges.len()).any(|edge| colors.get(edge) == &nan[..])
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

enum Meaning {
    Edges,
    Matrix,
    Either,
}

/// Columns such as "i" and "j" may be the ends of edges, or two nodes of a matrix.
fn meaning_of_ends<'py>(
    table: &Table<'py>,
    labels: &[Object<'py>],
    pacer: &mut Pacer<'py>,
) -> PyResult<Meaning> {
    let n = table.columns.len();
    if n < 3 || table.rows > n * n || !table::has_short_end_names(&table.names) {
        return Ok(Meaning::Edges);
    }
    // A frame that was read without `index_col` has its labels in the first column.
    let is_first_an_end = !table::has_short_end_names(&table.names[1..]);
    let first = table.columns.first().filter(|_| !is_first_an_end);
    for column in table.index.iter().chain(first) {
        let labels = arrays::to_list(column, pacer)?;
        let mut shared = 0;
        for label in labels.iter().filter(|label| label.is_instance_of::<PyString>()) {
            let text = label.cast::<PyString>()?.to_string_lossy();
            let is_it = |name: &Object| {
                name.cast::<PyString>().is_ok_and(|name| name.to_string_lossy() == text)
            };
            shared += usize::from(table.names.iter().any(is_it));
            pacer.advance(n)?;
        }
        if shared >= 2 && 2 * shared >= labels.len().min(n) {
            return Ok(Meaning::Either);
        }
    }
    if table.rows != n || !are_positions(labels.iter().cloned()) {
        return Ok(Meaning::Edges);
    }
    for column in &table.columns {
        let values = arrays::to_array(column)?;
        if arrays::shape(&values)? != [n]
            || !matches!(arrays::item_kind(&values)?, 'b' | 'i' | 'u' | 'f')
        {
            return Ok(Meaning::Edges);
        }
    }
    let places: Vec<u32> = (0..n as u32).collect();
    let builder = read_entries(table, Layout::Adjacency, &places, pacer)?.into_builder()?;
    let look = Look::of(&builder, |column| column);
    Ok(if look.is_simple() {
        Meaning::Matrix
    } else if look.is_like_adjacency(&builder) && (n > 4 || look.is_loopless) {
        Meaning::Either
    } else {
        Meaning::Edges
    })
}

fn unrecognized<'py>(py: Python<'py>, table: &Table<'py>) -> PyErr {
    let names = objects::list_of(py, &table.names).map_or("[]".into(), |names| show(&names));
    PyValueError::new_err(format!(
        "the table of {} rows with the columns {names} is neither edges nor an adjacency matrix: \
         edges need columns named like 'source' and 'target', and a matrix the same labels on its \
         rows and columns (reindex adds missing ones); for rows and columns of two kinds write \
         Graph.from_biadjacency(table)",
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
    let mut mixes_text = false;
    let values = |column| arrays::values(&arrays::exact_array(column)?);
    for (row, (source, target)) in values(&sources)?.zip(values(&targets)?).enumerate() {
        let (source, target) = (source?, target?);
        mixes_text |=
            row == 0 && source.is_instance_of::<PyString>() != target.is_instance_of::<PyString>();
        let mut number = |end: Object<'py>| match arrays::is_missing(&end)? {
            true => Err(PyValueError::new_err(format!("row {row} of the table lacks an end"))),
            false => nodes.number_value(&end),
        };
        builder.add_edge(number(source)?, number(target)?).or_raise()?;
        pacer.advance(1)?;
    }
    builder.set_n(nodes.len())?;
    if mixes_text && has_number_as_text(&nodes, pacer)? {
        let message = "one end column of this table holds numbers and the other the same as text, \
            which are read as different nodes: give both columns one type";
        options.warn(pacer.py, message)?;
    }
    options.edge_attr.read_columns(table, &mut builder, pacer)?;
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// Whether both 1 and "1" are nodes, as after `melt` on a matrix from a CSV file.
fn has_number_as_text<'py>(nodes: &NodeIndex<'py>, pacer: &mut Pacer<'py>) -> PyResult<bool> {
    for name in nodes.to_list(pacer.py)? {
        if objects::small_int(&name).is_some() && nodes.find(name.str()?.as_any())?.is_some() {
            return Ok(true);
        }
        pacer.advance(1)?;
    }
    Ok(false)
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
