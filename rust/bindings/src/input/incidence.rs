//! `Graph.from_hyperedges` and `Graph.from_biadjacency`.

use conauto_core::encodings;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;

use super::builder::Builder;
use super::given;
use super::matrix::{self, Layout};
use super::options::Options;
use crate::errors::{push, show};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, adapter, is_builtin_sequence, is_mapping, is_set, is_text};
use crate::runtime::pacer::Pacer;

pub fn read_biadjacency(value: &Object<'_>, pacer: &mut Pacer<'_>) -> PyResult<Graph> {
    let (py, mut builder) = (pacer.py, Builder::new(Options::new(None, None)?, pacer));
    let matrix = adapter!(py, "incidence", "biadjacency")?.call1((value,))?;
    let rows = matrix::read(&matrix, Layout::Biadjacency, &mut builder)?;
    let names = pacer.list((0..builder.graph.n).map(|vertex| match vertex.checked_sub(rows) {
        None => objects::numbered(intern!(py, "row"), vertex),
        Some(column) => objects::numbered(intern!(py, "column"), column),
    }))?;
    Ok(Graph { names: Some(objects::tuple(&names)?.unbind()), ..builder.finish()? })
}

pub fn read_hyperedges<'py>(
    sets: &Object<'py>,
    colors: Option<&Object<'py>>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let (py, mut builder) = (pacer.py, Builder::new(Options::new(None, None)?, pacer));
    builder.describe(false, false)?;
    let (mut members, seen, has_order) = read_sets(sets, pacer)?;
    let (points, mut vertices) = (seen.to_list(py)?, Vec::new());
    let arranged =
        adapter!(py, "incidence", "points_and_colors")?.call1((&points, colors, has_order))?;
    let (ordered, colors): (Object, Option<Object>) = arranged.extract()?;
    builder.add_nodes(&ordered)?;
    for point in points {
        push(&mut vertices, builder.nodes.number(&point)?)?;
        pacer.advance(1)?;
    }
    builder.graph.n = builder.nodes.len();
    colors.map_or(Ok(()), |colors| given::read_node_colors(&colors, false, &mut builder))?;

    let (mut graph, size) = (builder.graph, members.iter().map(|set| 1 + set.len()).sum());
    let firsts;
    (builder.graph, firsts) = pacer.stoppable(size, move |_| {
        members.iter_mut().flatten().for_each(|point| *point = vertices[*point as usize]);
        encodings::add_hyperedges(&mut graph, &mut members).map(|firsts| (graph, firsts))
    })?;
    if firsts.is_empty() {
        return builder.finish();
    }
    // The new names differ from each other, so they stay out of the index, whose growth would keep
    // Ctrl-C waiting.
    let names = builder.nodes.to_list(py)?;
    for first in firsts {
        let mut name = objects::numbered(intern!(py, "hyperedge"), first)?;
        // The points may have any names, also those of another hypergraph's hyperedges.
        while builder.nodes.is_named() && builder.nodes.find(&name)?.is_some() {
            name = objects::numbered(&intern!(py, "_").add(name.get_item(0)?)?, first)?;
        }
        names.append(name)?;
        pacer.advance(1)?;
    }
    Ok(Graph { names: Some(objects::tuple(&names)?.unbind()), ..builder.finish()? })
}

/// Each hyperedge's points by first appearance, and whether that order is the same in every run.
fn read_sets<'py>(
    sets: &Object<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<(Vec<Vec<u32>>, NodeIndex<'py>, bool)> {
    let mut has_order = !is_set(sets);
    let all = match is_builtin_sequence(sets) {
        true => sets.try_iter()?,
        false => adapter!(pacer.py, "incidence", "hyperedges")?.call1((sets,))?.try_iter()?,
    };
    let (mut members, mut points) = (Vec::new(), NodeIndex::default());
    for (index, set) in all.enumerate() {
        let set = set?;
        let (false, Ok(items)) = (is_text(&set) || is_mapping(&set), set.try_iter()) else {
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
