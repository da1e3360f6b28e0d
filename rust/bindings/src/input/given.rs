//! Values that the caller gives for all nodes or edges: in order, in a dict, or under labels.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyMapping, PySet, PyTuple};

use super::arrays::{self, Values};
use super::builder::{Builder, Subject};
use super::table::{self, Table};
use crate::array::Array;
use crate::errors::{OrRaise, push, show};
use crate::kinds::Kind;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, imported, is_builtin_sequence};
use crate::pacer::Pacer;
use crate::plain::{self, comparable};

/// What to make of a Series of which only some labels are nodes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum StrayLabels {
    /// `Graph` has no names for its labels to be, and a slice of a frame keeps its row numbers.
    MeanPositions,
    Refused,
}

pub fn is_mapping(value: &Object<'_>) -> bool {
    !is_builtin_sequence(value) && value.is_instance_of::<PyMapping>()
}

/// A dict for whatever holds values by key without being a `Mapping`, and pandas for an xarray.
/// Iterating over such an object would give its keys, or pairs that hold them.
pub fn with_keys<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    let py = value.py();
    if is_builtin_sequence(value) || is_mapping(value) {
        return Ok(value.clone());
    }
    let pairs = match Kind::of(value)? {
        Kind::NetworkxNodeValues => value.clone(),
        Kind::Unknown if value.is_instance(imported!(py, "collections.abc", "ItemsView")?)? => {
            value.clone()
        }
        Kind::Unknown | Kind::OtherOfLibrary
            if value.hasattr("keys")? && value.hasattr("items")? && !arrays::is_array(value)? =>
        {
            value.call_method0("items")?
        }
        _ => return table::without_xarray(value),
    };
    py.get_type::<PyDict>().call1((pairs,))
}

/// The items of anything that has an order. `what` is the argument's name.
pub fn in_order<'py>(
    what: &str,
    value: &Object<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Values<'py>> {
    if is_builtin_sequence(value) {
        return Ok(Box::new(value.try_iter()?));
    } else if let Some(table) = Table::of(value)? {
        return table.row_tuples(pacer);
    } else if arrays::is_array(value)? || Kind::of(value)? == Kind::ScipySparse {
        let array = arrays::exact_array(value)?;
        if !arrays::shape(&array)?.is_empty() {
            return arrays::values(&array);
        }
    } else if !objects::is_set(value)
        && let Ok(items) = value.try_iter()
    {
        return Ok(Box::new(items));
    }
    let message =
        format!("{what} must list its values in order, or be a dict, not {}", show(value));
    Err(PyTypeError::new_err(message))
}

/// The node of each row of a Series or DataFrame, or `None` if its rows go by position.
fn nodes_of_rows<'py>(
    what: &str,
    value: &Object<'py>,
    nodes: &NodeIndex<'py>,
    stray_labels: StrayLabels,
    pacer: &mut Pacer<'py>,
) -> PyResult<Option<Vec<u32>>> {
    let Some(labels) = table::row_labels(value)? else {
        return Ok(None);
    };
    let (mut places, mut is_taken, mut stray) = (Vec::new(), vec![false; nodes.len()], None);
    for label in &labels {
        match nodes.find(&label)? {
            Some(node) if !std::mem::replace(&mut is_taken[node as usize], true) => {
                push(&mut places, node)?;
            }
            _ => _ = stray.get_or_insert(label),
        }
        pacer.advance(1)?;
    }
    let Some(stray) = stray else {
        return Ok(Some(places));
    };
    let are_unrelated = places.is_empty() && (!nodes.is_named() || table::are_positions(&labels));
    if labels.len() == nodes.len() && (are_unrelated || stray_labels == StrayLabels::MeanPositions)
    {
        return Ok(None);
    }
    Err(PyValueError::new_err(format!(
        "{what} has the label {}, which is not a node or is repeated; to go by position, pass its \
         .tolist()",
        show(&stray)
    )))
}

/// The items of a mapping, which may not be a dict.
pub fn items<'py>(
    mapping: &Object<'py>,
) -> PyResult<impl Iterator<Item = PyResult<(Object<'py>, Object<'py>)>> + use<'py>> {
    Ok(mapping.call_method0("items")?.try_iter()?.map(|item| item?.extract()))
}

pub fn read_node_colors<'py>(
    colors: &Object<'py>,
    nodes: &NodeIndex<'py>,
    stray_labels: StrayLabels,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let colors = &with_keys(colors)?;
    if is_builtin_sequence(colors) {
        return read_in_order(Subject::Node, colors, builder, pacer);
    } else if is_mapping(colors) {
        for item in items(colors)? {
            let (key, color) = item?;
            let Some(node) = nodes.find(&key)? else {
                let message =
                    format!("node_colors has the key {}, which is not a node", show(&key));
                return Err(PyValueError::new_err(message));
            };
            builder.color(Subject::Node, node as usize, &color)?;
            pacer.after_callback()?;
        }
        return Ok(());
    }
    let Some(places) = nodes_of_rows("node_colors", colors, nodes, stray_labels, pacer)? else {
        return read_in_order(Subject::Node, colors, builder, pacer);
    };
    for (node, color) in places.into_iter().zip(in_order("node_colors", colors, pacer)?) {
        builder.color(Subject::Node, node as usize, &color?)?;
        pacer.advance(1)?;
    }
    Ok(())
}

/// Colours the builder's edges, which were read from `edges`.
pub fn read_edge_colors<'py>(
    colors: &Object<'py>,
    edges: Option<&Object<'py>>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let mut colors = with_keys(colors)?;
    if is_mapping(&colors) {
        let by_pair = objects::dict(pacer.py)?;
        for item in items(&colors)? {
            let (pair, color) = item?;
            by_pair.set_item(plain::node_name(&pair, 0)?, color)?;
            pacer.after_callback()?;
        }
        return read_by_pair(&by_pair, builder, pacer);
    }
    refuse_edges_with_data(&colors)?;
    if let Some(labels) = table::row_labels(&colors)? {
        let rows = edges.map(table::row_labels).transpose()?.flatten();
        if let Some(rows) = &rows
            && rows.eq(&labels)?
        {
            return read_in_order(Subject::Edge, &colors, builder, pacer);
        }
        let shared = rows.as_ref().map(|rows| shared_labels(rows, &labels)).transpose()?.flatten();
        if shared == Some(labels.len()) {
            colors = colors.call_method1("reindex", (rows,))?;
        } else if let Some(places) = edges_of_rows(&labels, builder, pacer)? {
            for (edge, color) in places.into_iter().zip(in_order("edge_colors", &colors, pacer)?) {
                builder.color(Subject::Edge, edge, &color?)?;
                pacer.advance(1)?;
            }
            return Ok(());
        } else if shared.is_some() {
            return Err(PyValueError::new_err(
                "edge_colors has the labels of the edges in another order, and some are repeated; \
                 to go by position, pass its .tolist()",
            ));
        }
    }
    read_in_order(Subject::Edge, &colors, builder, pacer)
}

/// Refuses a library's listing of edges with their data, whose ends would become part of the colours.
fn refuse_edges_with_data(colors: &Object<'_>) -> PyResult<()> {
    if matches!(Kind::of(colors)?, Kind::NetworkxEdges { .. } | Kind::RustworkxWeightedEdges)
        && let Some(first) = colors.try_iter()?.next().transpose()?
        && first.len()? > 2
    {
        return Err(PyTypeError::new_err(format!(
            "edge_colors lists whole edges, such as {}: write [edge[-1] for edge in edges]",
            show(&first)
        )));
    }
    Ok(())
}

/// The number of distinct labels, if both lists are of one length and hold the same ones.
fn shared_labels<'py>(a: &Bound<'py, PyList>, b: &Bound<'py, PyList>) -> PyResult<Option<usize>> {
    let (first, second) = (PySet::new(a.py(), a)?, PySet::new(b.py(), b)?);
    Ok((a.len() == b.len() && first.eq(second)?).then(|| first.len()))
}

/// The edge of each row, if the labels are the builder's edges. Which of some parallel edges gets
/// which row makes no difference.
fn edges_of_rows(
    labels: &Bound<'_, PyList>,
    builder: &Builder<'_>,
    pacer: &mut Pacer<'_>,
) -> PyResult<Option<Vec<usize>>> {
    let mut pairs = Vec::new();
    for label in labels {
        let Some(pair) = label.cast::<PyTuple>().ok().and_then(|pair| pair.extract().ok()) else {
            return Ok(None);
        };
        push(&mut pairs, pair)?;
        pacer.advance(1)?;
    }
    let (edges, directed) = (builder.edges.clone(), builder.directed);
    let sorted = move |pairs: Vec<[u32; 2]>| {
        let ends = |[u, v]: [u32; 2]| if directed || u < v { [u, v] } else { [v, u] };
        let mut pairs: Vec<([u32; 2], usize)> = pairs.into_iter().map(ends).zip(0..).collect();
        pairs.sort_unstable();
        pairs
    };
    pacer.abandonable(pairs.len() + edges.len(), move || {
        let (rows, edges) = (sorted(pairs), sorted(edges));
        rows.iter().map(|row| row.0).eq(edges.iter().map(|edge| edge.0)).then(|| {
            let mut places = vec![0; rows.len()];
            rows.iter().zip(edges).for_each(|(row, edge)| places[row.1] = edge.1);
            places
        })
    })
}

fn read_by_pair<'py>(
    colors: &Bound<'py, PyDict>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let unused = colors.copy()?;
    for edge in 0..builder.edges.len() {
        let [u, v] = builder.edges[edge];
        let there = colors.get_item((u, v))?;
        let back = if builder.directed { None } else { colors.get_item((v, u))? };
        if let (Some(there), Some(back)) = (&there, &back) {
            let keys = PySet::new(pacer.py, [comparable(there, 0)?, comparable(back, 0)?])?;
            if keys.len() > 1 {
                let message = format!("edge_colors gives the edge ({u}, {v}) two colours");
                return Err(PyValueError::new_err(message));
            }
        }
        for (pair, color) in [((u, v), there), ((v, u), back)] {
            if let Some(color) = color {
                unused.call_method1("pop", (pair, ()))?;
                builder.color(Subject::Edge, edge, &color)?;
            }
        }
        pacer.after_callback()?;
    }
    match unused.iter().next() {
        Some((key, _)) => {
            let message = format!("edge_colors has the key {}, which is not an edge", show(&key));
            Err(PyValueError::new_err(message))
        }
        None => Ok(()),
    }
}

/// Reads exactly one colour for each node, or for each edge.
fn read_in_order<'py>(
    subject: Subject,
    values: &Object<'py>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let expected = builder.count(subject);
    let wrong_count = |found: String| {
        let message = format!("{subject}_colors has {found} colours for {expected} {subject}s");
        Err(PyValueError::new_err(message))
    };
    if let Ok(length) = values.len()
        && length != expected
    {
        return wrong_count(length.to_string());
    }
    let is_vector = |array: &Array| array.dimensions == 1 && array.has_native_numbers();
    if let Some(array) = Array::of(values)?.filter(is_vector) {
        let colors = builder.colors(subject);
        return array.for_each_number(pacer, |item, _, number| colors.set(item, number).or_raise());
    }
    let (what, mut count) =
        (if subject == Subject::Node { "node_colors" } else { "edge_colors" }, 0);
    for value in in_order(what, values, pacer)? {
        let value = value?;
        if count == expected {
            return wrong_count(format!("more than {expected}"));
        }
        builder.color(subject, count, &value)?;
        count += 1;
        pacer.after_callback()?;
    }
    if count < expected { wrong_count(count.to_string()) } else { Ok(()) }
}

/// The new name of each of `old` nodes, from the argument of `Graph.relabel`.
pub fn new_names<'py>(
    old: &Object<'py>,
    nodes: &NodeIndex<'py>,
    mapping: &Object<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Bound<'py, PyTuple>> {
    let (mut names, mapping) = (objects::list(pacer.py)?, &with_keys(mapping)?);
    if is_mapping(mapping) {
        for node in old.try_iter()? {
            let node = node?;
            names.append(mapping.call_method1(pyo3::intern!(pacer.py, "get"), (&node, &node))?)?;
            pacer.after_callback()?;
        }
    } else {
        names = arrays::collect(in_order("relabel's mapping", mapping, pacer)?, pacer)?;
        if let Some(places) =
            nodes_of_rows("the mapping", mapping, nodes, StrayLabels::MeanPositions, pacer)?
        {
            let all = arrays::collect(Box::new(old.try_iter()?), pacer)?;
            places
                .into_iter()
                .zip(names)
                .try_for_each(|(node, name)| all.set_item(node as usize, name))?;
            names = all;
        }
    }
    if names.len() != nodes.len() {
        let message = format!("relabel got {} names for {} nodes", names.len(), nodes.len());
        return Err(PyValueError::new_err(message));
    }
    for (node, name) in names.iter().enumerate() {
        if objects::small_int(&name).is_none() {
            let is_numpy_integer = Kind::of(&name)? == Kind::NumpyScalar
                && matches!(arrays::item_kind(&name)?, 'i' | 'u');
            let name =
                if is_numpy_integer { plain::plain(&name) } else { plain::node_name(&name, 0) };
            names.set_item(node, name?)?;
        }
        pacer.advance(1)?;
    }
    objects::tuple(&names)
}
