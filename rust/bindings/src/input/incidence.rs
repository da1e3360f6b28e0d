//! `Graph.from_hyperedges` and `Graph.from_biadjacency`.

use conauto_core::{GraphBuilder, encodings};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyString};

use super::builder::Builder;
use super::entries::Layout;
use super::given::{self, StrayLabels};
use super::table::{self, Table};
use super::{arrays, frames, matrix};
use crate::errors::{OrRaise, push, show};
use crate::graph::Graph;
use crate::kinds::Kind;
use crate::nodes::{Names, NodeIndex};
use crate::objects::{self, Object, imported, is_builtin_sequence, is_set, is_text};
use crate::pacer::Pacer;
use crate::plain;

/// Points that Python sorts at a time; Ctrl-C waits for that.
const POINTS_AT_ONCE: usize = 1 << 15;

pub fn read_biadjacency<'py>(value: &Object<'py>, pacer: &mut Pacer<'py>) -> PyResult<Graph> {
    let (py, value, layout) = (pacer.py, &table::without_xarray(value)?, Layout::Biadjacency);
    let entries = if let Some(table) = Table::of(value)? {
        let places: Vec<u32> = (0..table.columns.len() as u32).collect();
        frames::read_entries(&table, layout, &places, pacer)?
    } else if Kind::of(value)? == Kind::IgraphMatrix {
        matrix::read_rows(&value.getattr("data")?, layout, pacer)?
    } else if Kind::of(value)? == Kind::ScipySparse || arrays::is_array(value)? {
        matrix::read_entries(&matrix::standard_form(value)?, layout, pacer)?
    } else if is_builtin_sequence(value) && are_rows(value)? {
        matrix::read_rows(value, layout, pacer)?
    } else {
        return Err(PyTypeError::new_err(format!(
            "expected an array, a sparse matrix, a data frame or a list of rows, not {}",
            show(value)
        )));
    };
    let (rows, builder, names) = (entries.rows(), entries.into_builder()?, objects::list(py)?);
    for vertex in 0..builder.n {
        match vertex.checked_sub(rows) {
            None => names.append(objects::numbered(intern!(py, "row"), vertex)?)?,
            Some(column) => names.append(objects::numbered(intern!(py, "column"), column)?)?,
        }
        pacer.advance(1)?;
    }
    Ok(builder.finish(Some(objects::tuple(&names)?.unbind()), pacer)?.0)
}

/// Whether each item lists its entries by position.
fn are_rows(rows: &Object<'_>) -> PyResult<bool> {
    for row in rows.try_iter()? {
        let row = row?;
        let is_unlabelled = table::row_labels(&row)?.is_none_or(table::are_positions);
        if !(is_builtin_sequence(&row) || (arrays::is_array(&row)? && is_unlabelled)) {
            return Ok(false);
        }
    }
    Ok(true)
}

pub fn read_hyperedges<'py>(
    sets: &Object<'py>,
    node_colors: Option<&Object<'py>>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let (mut members, mut seen, has_order) = read_sets(sets, pacer)?;
    let mut node_colors = node_colors.map(given::with_keys).transpose()?;
    let mut listed = None;
    if let Some(colors) = &mut node_colors {
        // A colour is also the way to name a point that lies in no hyperedge.
        let labels = if given::is_mapping(colors) {
            Some(colors.clone())
        } else {
            table::row_labels(colors)?
                .filter(|labels| !table::are_positions(labels))
                .map(Bound::into_any)
        };
        if let Some(labels) = labels {
            for label in labels.try_iter()? {
                seen.number_value(&label?)?;
                pacer.advance(1)?;
            }
        } else {
            let list = arrays::collect(given::in_order("node_colors", colors, pacer)?, pacer)?;
            listed = Some(list.len());
            *colors = list.into_any();
        }
    }
    let points = seen.to_list(pacer.py)?;
    let mut nodes = NodeIndex::default();
    for point in ordered(&points, listed, has_order, pacer)? {
        nodes.number(&point)?;
        pacer.advance(1)?;
    }
    let mut vertices = Vec::new();
    for point in points {
        push(&mut vertices, nodes.number(&point)?)?;
        pacer.advance(1)?;
    }
    for set in &mut members {
        set.iter_mut().for_each(|point| *point = vertices[*point as usize]);
        pacer.advance(1)?;
    }

    let mut builder = Builder::new(false, Some(false));
    builder.set_n(nodes.len())?;
    if let Some(colors) = &node_colors {
        given::read_node_colors(colors, &nodes, StrayLabels::Refused, &mut builder, pacer)?;
    }
    let hyperedges = add_hyperedges(&mut builder, members, pacer)?;
    let names = with_hyperedge_names(&nodes, &hyperedges, pacer)?;
    Ok(builder.finish(names, pacer)?.0)
}

/// The new names differ from each other, so they stay out of the index, whose growth would keep
/// Ctrl-C waiting.
fn with_hyperedge_names<'py>(
    points: &NodeIndex<'py>,
    hyperedges: &[usize],
    pacer: &mut Pacer<'py>,
) -> PyResult<Names> {
    if hyperedges.is_empty() {
        return points.names();
    }
    let names = points.to_list(pacer.py)?;
    for &index in hyperedges {
        let mut word = intern!(pacer.py, "hyperedge").as_any().clone();
        let mut name = objects::numbered(&word, index)?;
        // The points may have any names, also those of another hypergraph's hyperedges.
        while points.is_named() && points.find(&name)?.is_some() {
            word = intern!(pacer.py, "_").add(word)?;
            name = objects::numbered(&word, index)?;
        }
        names.append(name)?;
        pacer.advance(1)?;
    }
    Ok(Some(objects::tuple(&names)?.unbind()))
}

/// [`encodings::add_hyperedges`], whose sorting never polls.
fn add_hyperedges(
    builder: &mut GraphBuilder,
    mut sets: Vec<Vec<u32>>,
    pacer: &Pacer<'_>,
) -> PyResult<Vec<usize>> {
    let mut lent = std::mem::take(builder);
    let size = sets.iter().map(|set| 1 + set.len()).sum();
    let (lent, firsts) = pacer.abandonable(size, move || {
        let firsts = encodings::add_hyperedges(&mut lent, &mut sets);
        (lent, firsts)
    })?;
    *builder = lent;
    firsts.or_raise()
}

/// Each hyperedge's points by first appearance, and whether that order is the same in every run.
fn read_sets<'py>(
    sets: &Object<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<(Vec<Vec<u32>>, NodeIndex<'py>, bool)> {
    let mut has_order = !is_set(sets);
    let all: arrays::Values = match Kind::of(sets)? {
        Kind::Unknown if given::is_mapping(sets) => {
            Box::new(sets.call_method0("values")?.try_iter()?)
        }
        Kind::Unknown if is_set(sets) => Box::new(sets.try_iter()?),
        Kind::NumpyArray if arrays::has_masked_entries(sets)? => {
            return Err(PyValueError::new_err("the array of hyperedges has masked entries"));
        }
        Kind::Unknown
        | Kind::NumpyArray
        | Kind::Torch
        | Kind::OtherTensor
        | Kind::PandasSeries
        | Kind::NetworkxEdges { multigraph: false, directed: false }
            if !is_text(sets) =>
        {
            given::in_order("sets", sets, pacer)?
        }
        _ => {
            return Err(PyTypeError::new_err(format!(
                "expected a collection of sets of points, not {}; for an incidence matrix write \
                 Graph.from_biadjacency(matrix)",
                show(sets)
            )));
        }
    };
    let (mut members, mut points) = (Vec::new(), NodeIndex::default());
    for (index, set) in all.enumerate() {
        let set = set?;
        let (false, Ok(items)) = (is_text(&set) || given::is_mapping(&set), set.try_iter()) else {
            let message =
                format!("hyperedge {index} must be a collection of points, not {}", show(&set));
            return Err(PyTypeError::new_err(message));
        };
        has_order &= !is_set(&set);
        let mut numbers = Vec::new();
        for point in items {
            push(&mut numbers, points.number_value(&point?)?)?;
            pacer.after_callback()?;
        }
        numbers.sort_unstable();
        if let Some(pair) = numbers.windows(2).find(|pair| pair[0] == pair[1]) {
            return Err(PyValueError::new_err(format!(
                "hyperedge {index} lists the point {} twice; for an incidence matrix write \
                 Graph.from_biadjacency(matrix)",
                show(&points.to_list(pacer.py)?.get_item(pair[0] as usize)?)
            )));
        }
        push(&mut members, numbers)?;
        pacer.advance(1)?;
    }
    Ok((members, points, has_order))
}

/// The points in the order of the graph's nodes: sorted if all are integers or all are text.
/// `listed` colours in a sequence belong to the points 0, 1, 2 and so on, if there are no others.
fn ordered<'py>(
    points: &Bound<'py, PyList>,
    listed: Option<usize>,
    has_order: bool,
    pacer: &mut Pacer<'py>,
) -> PyResult<Bound<'py, PyList>> {
    let sorted = objects::list(points.py())?;
    for point in points {
        let mut point = plain::plain(&point)?;
        // `numpy.loadtxt` gives whole numbers as floats, and they too tell whose colour is which.
        if listed.is_some() && point.cast_exact::<PyFloat>().is_ok_and(|v| v.value().fract() == 0.0)
        {
            point = point.call_method0("__int__")?;
        }
        sorted.append(point)?;
        pacer.advance(1)?;
    }
    let is_below = |point: Object, count: usize| {
        objects::small_int(&point).is_some_and(|v| (v as u64) < count as u64)
    };
    if let Some(count) = listed.filter(|&count| sorted.iter().all(|point| is_below(point, count))) {
        return objects::numbers(points.py(), count);
    }
    if sorted.iter().all(|point| point.is_exact_instance_of::<PyInt>())
        || sorted.iter().all(|point| point.is_exact_instance_of::<PyString>())
    {
        return sort_in_steps(sorted, pacer);
    } else if listed.is_some() && !has_order {
        let message = "these points have no order, so node_colors must be a dict by point";
        return Err(PyTypeError::new_err(message));
    }
    Ok(points.clone())
}

fn sort_in_steps<'py>(
    points: Bound<'py, PyList>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Bound<'py, PyList>> {
    if points.len() <= POINTS_AT_ONCE {
        return points.sort().map(|()| points);
    }
    let runs = objects::list(pacer.py)?;
    for start in (0..points.len()).step_by(POINTS_AT_ONCE) {
        let run = points.get_slice(start, points.len().min(start + POINTS_AT_ONCE));
        run.sort()?;
        runs.append(run)?;
        pacer.advance(POINTS_AT_ONCE)?;
    }
    let merged = imported!(pacer.py, "heapq", "merge")?.call1(objects::tuple(&runs)?)?;
    arrays::collect(Box::new(merged.try_iter()?), pacer)
}
