//! `Graph.from_hyperedges` and `Graph.from_biadjacency`.

use conauto_core::{GraphBuilder, encodings};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::builder::Builder;
use super::entries::Layout;
use super::given::{self, StrayLabels};
use super::matrix;
use crate::errors::{OrRaise, push, show};
use crate::graph::Graph;
use crate::nodes::{Names, NodeIndex};
use crate::objects::{self, Object, adapter, is_builtin_sequence, is_mapping, is_set, is_text};
use crate::runtime::pacer::Pacer;

pub fn read_biadjacency<'py>(value: &Object<'py>, pacer: &mut Pacer<'py>) -> PyResult<Graph> {
    let (py, layout) = (pacer.py, Layout::Biadjacency);
    let matrix = &adapter!(py, "incidence", "biadjacency")?.call1((value,))?;
    let entries = match matrix.is_exact_instance_of::<PyList>() {
        true => matrix::read_rows(matrix, layout, pacer)?,
        false => matrix::read_entries(matrix, layout, pacer)?,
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

pub fn read_hyperedges<'py>(
    sets: &Object<'py>,
    node_colors: Option<&Object<'py>>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let (mut members, seen, has_order) = read_sets(sets, pacer)?;
    let (points, mut nodes) = (seen.to_list(pacer.py)?, NodeIndex::default());
    let (ordered, node_colors): (Object, Option<Object>) =
        adapter!(pacer.py, "incidence", "points_and_colors")?
            .call1((&points, node_colors, has_order))?
            .extract()?;
    for point in ordered.try_iter()? {
        nodes.number_value(&point?)?;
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
