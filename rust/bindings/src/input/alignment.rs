//! Which node each row and each column of an adjacency table is, and whether that is in doubt.
//!
//! The numbers 0, 1, 2 on one side may be labels, or only what pandas puts where there are none.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::builder::Builder;
use super::table::{Table, are_positions};
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, small_int};

pub struct Alignment<'py> {
    pub nodes: NodeIndex<'py>,
    pub vertex_of_column: Vec<u32>,
}

/// The alignment if the rows and the columns have the same labels.
pub fn align<'py>(
    rows: &[Object<'py>],
    columns: &[Object<'py>],
) -> PyResult<Option<Alignment<'py>>> {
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
pub fn align_by_position<'py>(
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

/// Whether numbers name all columns but the first, which then holds the labels of the rows, as after
/// polars's `pivot`.
pub fn starts_with_labels(table: &Table<'_>) -> bool {
    let is_number = |name: &Object| match name.cast::<PyString>() {
        Ok(text) => text.to_string_lossy().parse::<i64>().is_ok(),
        Err(_) => small_int(name).is_some(),
    };
    matches!(&table.names[..], [first, rest @ ..] if rest.len() > 2 && !is_number(first) && rest.iter().all(is_number))
}

/// The traits that most adjacency matrices have and a misreading loses; more of them is greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Look {
    pub is_symmetric: bool,
    pub is_loopless: bool,
}

impl Look {
    /// That of the builder's arcs, with each head moved to its `place`.
    pub fn of(builder: &Builder<'_>, place: impl Fn(u32) -> u32) -> Self {
        let mut arcs: Vec<_> =
            (0..).zip(&builder.edges).map(|(edge, &[u, v])| ([u, place(v)], edge)).collect();
        arcs.sort_unstable();
        let color = |edge: usize| builder.edge_colors.get(edge);
        let is_symmetric = arcs.iter().all(|&([u, v], edge)| {
            let back = arcs.binary_search_by_key(&[v, u], |arc| arc.0);
            back.is_ok_and(|back| color(arcs[back].1) == color(edge))
        });
        Self { is_symmetric, is_loopless: arcs.iter().all(|([u, v], _)| u != v) }
    }

    pub fn is_simple(self) -> bool {
        self.is_symmetric && self.is_loopless
    }

    /// Whether a square table with labels on one side only is unlike a list of edges. The fewer its
    /// columns, the likelier those are two ends and a weight.
    pub fn is_like_adjacency(self, builder: &Builder<'_>) -> bool {
        let is_binary = builder.edge_colors.is_empty();
        match builder.n {
            ..=2 => self.is_simple() && is_binary,
            3 => is_binary || self.is_simple(),
            _ => is_binary || self.is_symmetric || self.is_loopless,
        }
    }
}

/// The warning for a table whose columns were moved to match its rows, if one side may just be
/// numbered while the other names the same nodes in their own order.
pub fn doubt_of_labels(
    table: &Table<'_>,
    rows: &[Object<'_>],
    vertex_of_column: &[u32],
    builder: &Builder<'_>,
) -> PyResult<Option<&'static str>> {
    const DOUBT: &str = "one side of this table has the labels 0, 1, 2 and so on, and the other the \
        same in another order: pass its .to_numpy() if row i is column i, or put both sides in one \
        order to go by the labels";
    let is_numbered = |labels: &[Object]| are_positions(labels.iter().cloned());
    if table.is_pivoted
        || vertex_of_column.is_sorted()
        || !(is_numbered(rows) || is_numbered(&table.names))
    {
        return Ok(None);
    }
    let mut column_of_vertex = vec![0; vertex_of_column.len()];
    (0..).zip(vertex_of_column).for_each(|(column, &v)| column_of_vertex[v as usize] = column);
    let by_label = Look::of(builder, |vertex| vertex);
    let by_position = Look::of(builder, |vertex| column_of_vertex[vertex as usize]);
    // A header of text comes from a file, which need not have had labels for its rows.
    let is_header = table.names[0].is_instance_of::<PyString>();
    if is_header && by_position.is_symmetric && !by_label.is_symmetric {
        return Err(PyValueError::new_err(DOUBT));
    }
    Ok((by_position > by_label || (is_header && by_position == by_label)).then_some(DOUBT))
}

/// The warning for a table that was aligned by position, if the numbers on one side may be nodes
/// like those on the other.
pub fn doubt_of_positions(
    table: &Table<'_>,
    rows: &[Object<'_>],
    look: Look,
) -> Option<&'static str> {
    let has_position = |labels: &[Object]| {
        labels.iter().filter_map(small_int).any(|label| (label as u64) < table.rows as u64)
    };
    (!look.is_simple() && has_position(rows) && has_position(&table.names)).then_some(
        "the rows and columns of this table share only some of their labels, so row i is read as \
         column i: reindex both sides with all nodes to go by the labels, or pass its .to_numpy()",
    )
}
