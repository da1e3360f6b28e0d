//! Dicts from each node to its neighbours, and the other dicts that could pass for one.

use conauto_core::formats::end_columns;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::builder::Builder;
use super::given::{is_mapping, items};
use super::options::Options;
use super::table;
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, is_builtin_sequence};
use crate::pacer::Pacer;
use crate::plain::{is_nan, is_number};

/// Keys of a dict that describes a graph in parts.
const PARTS: [&str; 3] = ["edges", "links", "edge_index"];
/// A dict with more keys than this is not looked at for being a table's columns.
const MAX_COLUMNS: usize = 64;

pub fn read<'py>(
    graph: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let directed = options.directed == Some(true);
    if options.multigraph == Some(true) && !directed {
        return Err(PyValueError::new_err(
            "a dict of neighbours may list an undirected edge at one end or at both, so its edges \
             cannot be counted: pass pairs of nodes with multigraph=True",
        ));
    }
    let (mut builder, mut nodes) =
        (Builder::new(directed, options.multigraph), NodeIndex::default());
    for node in graph.try_iter()? {
        nodes.number_value(&node?)?;
        pacer.advance(1)?;
    }
    let keys = nodes.len();
    refuse_parts(graph, &nodes)?;
    let mut doubts = Doubts {
        all_weighted: true,
        has_edges_as_keys: keys > 0,
        all_keyed: true,
        ..Doubts::default()
    };
    for item in items(graph)? {
        let (node, neighbors) = item?;
        let (u, has_data) = (nodes.number_value(&node)?, is_mapping(&neighbors));
        let is_full_row = has_data && neighbors.len()? == keys;
        doubts.has_short_row |= !is_full_row;
        doubts.has_edges_as_keys &=
            has_data && node.cast::<PyTuple>().is_ok_and(|ends| matches!(ends.len(), 2 | 3));
        for neighbor in iterate(&node, &neighbors)? {
            let neighbor = neighbor?;
            let v = nodes.number_value(&neighbor)?;
            let edge = builder.add_edge(u, v).or_raise()?;
            doubts.note_neighbor(&neighbor, (v as usize) < keys, &nodes, keys)?;
            if is_full_row && !doubts.has_short_row && !doubts.has_zero {
                let value = neighbors.get_item(&neighbor)?;
                doubts.has_zero = !is_mapping(&value)
                    && is_number(&value).unwrap_or(false)
                    && (value.eq(0)? || is_nan(&value)?);
            }
            doubts.all_keyed &= has_data;
            if doubts.all_keyed {
                doubts.note_data(&neighbors.get_item(&neighbor)?)?;
            }
            if options.edge_attr.is_given() {
                let data = if has_data {
                    neighbors.get_item(&neighbor)?
                } else {
                    objects::dict(pacer.py)?.into_any()
                };
                options.edge_attr.read(edge, &data, &mut builder, pacer)?;
            }
            pacer.after_callback()?;
        }
        pacer.advance(1)?;
    }
    builder.set_n(nodes.len())?;
    if let Some(message) = doubts.warning(options.edge_attr.is_given()) {
        options.warn(pacer.py, message)?;
    } else if !doubts.links_keys && nodes.is_named() && could_be_columns(graph, keys)? {
        let message = "the keys of this dict are read as nodes, though they could also name the \
            columns of an edge table: for that write pandas.DataFrame(columns)";
        options.warn(pacer.py, message)?;
    }
    options.finish(builder, options.names(&nodes)?, pacer)
}

fn iterate<'py>(
    node: &Object<'py>,
    neighbors: &Object<'py>,
) -> PyResult<Bound<'py, pyo3::types::PyIterator>> {
    let is_refused = !is_builtin_sequence(neighbors)
        && (objects::is_text(neighbors) || Kind::of(neighbors)? == Kind::PandasFrame);
    match neighbors.try_iter() {
        Ok(neighbors) if !is_refused => Ok(neighbors),
        _ => Err(PyTypeError::new_err(format!(
            "the neighbours of {} must be a collection of nodes, not {}",
            show(node),
            show(neighbors)
        ))),
    }
}

/// Refuses a dict that holds the columns of a table, or the parts of a graph.
fn refuse_parts<'py>(graph: &Object<'py>, nodes: &NodeIndex<'py>) -> PyResult<()> {
    if !is_frame_by_column(graph, nodes.len())? && !has_names_of_parts(graph, nodes)? {
        return Ok(());
    }
    Err(PyTypeError::new_err(format!(
        "a dict is read as each node's neighbours, but the keys {} look like the names of columns \
         or parts: pass pandas.DataFrame(columns), or the edges alone",
        show(objects::tuple(graph)?.as_any())
    )))
}

/// Whether each value is a Series with an entry for every key, as in an adjacency matrix.
fn is_frame_by_column(graph: &Object<'_>, keys: usize) -> PyResult<bool> {
    for item in items(graph)? {
        let (_, values) = item?;
        if is_builtin_sequence(&values)
            || Kind::of(&values)? != Kind::PandasSeries
            || values.len()? != keys
        {
            return Ok(false);
        }
    }
    Ok(keys > 1)
}

/// Whether the keys are such as "edges", or "source" and "target" over columns of one length, and
/// none of them is another's neighbour.
fn has_names_of_parts<'py>(graph: &Object<'py>, nodes: &NodeIndex<'py>) -> PyResult<bool> {
    if !nodes.is_named() || nodes.len() > MAX_COLUMNS {
        return Ok(false);
    }
    let titles = table::titles(&graph.try_iter()?.collect::<PyResult<Vec<_>>>()?);
    let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
    let has_part = titles.iter().any(|title| PARTS.contains(title));
    if !has_part && end_columns(&titles).is_none() {
        return Ok(false);
    }
    let mut first_length = None;
    for item in items(graph)? {
        let (_, values) = item?;
        // An iterator could be read only once, and no table has one as a column.
        let Ok(length) = values.len() else {
            return Ok(false);
        };
        if !has_part && (length == 0 || length != *first_length.get_or_insert(length)) {
            return Ok(false);
        }
        for value in values.try_iter()? {
            if nodes.find(&value?).is_ok_and(|node| node.is_some()) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether the keys are such as "u" and "v", over columns of one length.
fn could_be_columns(graph: &Object<'_>, keys: usize) -> PyResult<bool> {
    if keys > MAX_COLUMNS
        || !table::has_short_end_names(&graph.try_iter()?.collect::<PyResult<Vec<_>>>()?)
    {
        return Ok(false);
    }
    let lengths = items(graph)?.map(|item| Ok(item?.1.len().unwrap_or(0)));
    let lengths = lengths.collect::<PyResult<Vec<_>>>()?;
    Ok(lengths.iter().all(|&length| length > 0 && length == lengths[0]))
}

/// Signs that a dict which can be read was meant otherwise.
#[derive(Default)]
struct Doubts {
    /// Whether every neighbour is a tuple and no key, and whether one of those holds a key.
    all_weighted: bool,
    holds_a_key: bool,
    /// Whether some node has no value for some key, and whether a value is 0 or NaN.
    has_short_row: bool,
    has_zero: bool,
    /// Whether every key is a tuple like an edge, over a dict without any, as in `dict(graph.edges)`.
    has_edges_as_keys: bool,
    /// Whether each edge's data is a dict of dicts, as a multigraph's is, and whether one has several.
    all_keyed: bool,
    has_parallel: bool,
    /// Whether some neighbour is a key.
    links_keys: bool,
}

impl Doubts {
    fn note_neighbor<'py>(
        &mut self,
        neighbor: &Object<'py>,
        is_key: bool,
        nodes: &NodeIndex<'py>,
        keys: usize,
    ) -> PyResult<()> {
        self.links_keys |= is_key;
        self.has_edges_as_keys &= !neighbor.is_instance_of::<PyTuple>();
        match neighbor.cast::<PyTuple>() {
            Ok(pair) if self.all_weighted && !is_key && pair.len() == 2 => {
                for item in pair {
                    self.holds_a_key |= nodes.find(&item)?.is_some_and(|v| (v as usize) < keys);
                }
            }
            _ => self.all_weighted = false,
        }
        Ok(())
    }

    fn note_data(&mut self, data: &Object<'_>) -> PyResult<()> {
        self.all_keyed = is_mapping(data) && data.len()? > 0;
        if self.all_keyed {
            self.has_parallel |= data.len()? > 1;
            for item in items(data)? {
                self.all_keyed &= is_mapping(&item?.1);
            }
        }
        Ok(())
    }

    fn warning(&self, reads_values: bool) -> Option<&'static str> {
        if self.all_weighted && self.holds_a_key {
            Some(
                "each tuple in this dict is read as the name of a neighbour: for neighbours with \
                 weights write {node: {neighbour: weight}} and edge_attr=lambda weight: weight",
            )
        } else if self.has_zero && !self.has_short_row && !reads_values {
            Some(
                "every key of an inner dict is a neighbour, even if its value is 0 or NaN: for an \
                 adjacency matrix write pandas.DataFrame(rows)",
            )
        } else if self.has_edges_as_keys {
            Some(
                "each key of this dict is read as a node, though it could be an edge: for edges \
                 write list(edges)",
            )
        } else if self.all_keyed && self.has_parallel && !reads_values {
            Some(
                "each neighbour in this dict is read as one edge, though it seems to hold parallel \
                 ones: pass the multigraph itself, or its edges with multigraph=True",
            )
        } else {
            None
        }
    }
}
