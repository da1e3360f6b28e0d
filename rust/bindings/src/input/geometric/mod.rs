//! PyTorch Geometric's data, and other objects with an `edge_index` and `num_nodes`.

mod arcs;
mod store;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::arrays;
use super::attrs::Attr;
use super::builder::{Builder, Subject};
use super::options::Options;
use crate::errors::show;
use crate::graph::Graph;
use crate::objects::{self, Object};
use crate::pacer::Pacer;
use arcs::read_arcs;
use store::{Order, Rows, Store};

pub fn is_like_data(value: &Object<'_>) -> PyResult<bool> {
    Ok(value.hasattr("edge_index")? && value.hasattr("num_nodes")?)
}

pub fn read<'py>(
    data: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let store = Store::of(data)?;
    if store.get("x_s")?.is_some() && store.get("x_t")?.is_some() {
        return Err(PyTypeError::new_err(
            "this data has x_s and x_t, so it is bipartite or a pair of graphs: pass a HeteroData, \
             or each graph on its own",
        ));
    }
    warn_of_batch(&store, options)?;
    let mut builder = Builder::new(true, Some(true));
    let padded = node_count(data)?;
    builder.set_n(padded)?;
    let edge_columns = read_arcs(&store, [0..padded, 0..padded], &mut builder, pacer)?;
    if edge_columns.order == Order::Lost {
        builder.n = unpadded(&store, &builder, pacer)?;
    }
    let node_columns = Rows { used: builder.n, ..Rows::of(&store, Subject::Node, padded) };
    options.node_attr.read_columns(&node_columns, &mut builder, pacer)?;
    options.edge_attr.read_columns(&edge_columns, &mut builder, pacer)?;
    edge_columns.warn_of_weights(options)?;
    options.finish(builder, None, pacer)
}

/// A loader yields batches, each of which would pass for one graph of a collection.
fn warn_of_batch<'py>(store: &Store<'py>, options: &Options<'py>) -> PyResult<()> {
    let data = &store.data;
    if !data.get_type().hasattr("to_data_list")?
        || data.getattr_opt("num_graphs")?.map_or(Ok(false), |count| count.le(1))?
    {
        return Ok(());
    }
    let message = "a Batch is read as the union of its graphs: its to_data_list() gives each one";
    if store.get("adj")?.is_some() {
        return Err(PyTypeError::new_err(format!("adj holds several matrices, but {message}")));
    }
    options.warn(data.py(), message)
}

/// Nodes are named `(type, index)`. A colour is the type, or a pair of it and the keyword's colour.
pub fn read_heterogeneous<'py>(
    data: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let py = pacer.py;
    let (mut builder, names, ranges) =
        (Builder::new(true, Some(true)), objects::list(py)?, objects::dict(py)?);
    warn_of_batch(&Store::of(data)?, options)?;
    for item in data.call_method0("node_items")?.try_iter()? {
        let (node_type, nodes): (Object, Object) = item?.extract()?;
        let (first, count, store) = (builder.n, node_count(&nodes)?, Store::of(&nodes)?);
        builder.set_n(first.saturating_add(count))?;
        ranges.set_item(&node_type, (first, builder.n))?;
        for index in 0..count {
            names.append(objects::numbered(&node_type, index)?)?;
            pacer.advance(1)?;
        }
        let rows = Rows::of(&store, Subject::Node, count);
        color_by_type(&node_type, first, &rows, &mut options.node_attr, &mut builder, pacer)?;
    }
    for item in data.call_method0("edge_items")?.try_iter()? {
        let ((tail, relation, head), arcs): ((Object, Object, Object), Object) = item?.extract()?;
        let range = |node_type: &Object| match ranges.get_item(node_type)? {
            Some(range) => range.extract().map(|(first, end)| first..end),
            None => Err(PyValueError::new_err(format!(
                "the node type {} has edges, but no num_nodes",
                show(node_type)
            ))),
        };
        let (first, store) = (builder.edges.len(), Store::of(&arcs)?);
        let rows = read_arcs(&store, [range(&tail)?, range(&head)?], &mut builder, pacer)?;
        color_by_type(&relation, first, &rows, &mut options.edge_attr, &mut builder, pacer)?;
        rows.warn_of_weights(options)?;
    }
    options.finish(builder, Some(objects::tuple(&names)?.unbind()), pacer)
}

fn color_by_type<'py>(
    of_type: &Object<'py>,
    first: usize,
    rows: &Rows<'_, 'py>,
    attr: &mut Attr<'py>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let colors = attr.colors(rows, rows.count, pacer)?;
    for row in 0..rows.count {
        let color = match &colors {
            Some(colors) => objects::pair(of_type, &colors.get_item(row)?)?,
            None => of_type.clone(),
        };
        builder.color(rows.subject, first + row, &color)?;
        pacer.advance(1)?;
    }
    Ok(())
}

fn node_count(data: &Object<'_>) -> PyResult<usize> {
    let count = data.getattr("num_nodes")?;
    if !count.hasattr("__index__")? {
        return Err(PyTypeError::new_err(format!(
            "num_nodes must be an integer, not {}",
            show(&count)
        )));
    }
    count.extract().map_err(|_| {
        let count = show(&count);
        PyValueError::new_err(format!(
            "num_nodes is {count}, which is not a possible number of vertices"
        ))
    })
}

/// The number of nodes before those that `ToDense` adds as padding and masks out.
fn unpadded<'py>(
    store: &Store<'py>,
    builder: &Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<usize> {
    let Some(mask) = store.get("mask")? else {
        return Ok(builder.n);
    };
    let mask = arrays::to_array(&mask)?;
    if arrays::shape(&mask)? != [builder.n] || arrays::item_kind(&mask)? != 'b' {
        return Ok(builder.n);
    }
    let mask: Vec<bool> = arrays::to_list(&mask, pacer)?.extract()?;
    let n = mask.iter().take_while(|&&is_node| is_node).count();
    let is_padding = !mask[n..].contains(&true)
        && builder.edges.as_flattened().iter().all(|&v| (v as usize) < n);
    Ok(if is_padding { n } else { builder.n })
}
