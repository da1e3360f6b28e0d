//! Comparing two graphs: common colour bytes for the solver, and `==` and `hash`.

use std::hash::BuildHasher;
use std::sync::Arc;

use conauto_core::Palette;
use foldhash::quality::FixedState;
use pyo3::prelude::*;

use crate::errors::{OrRaise, push};
use crate::graph::Graph;
use crate::input::Builder;
use crate::nodes::name;
use crate::objects::adapter;
use crate::plain::is_sound_key;
use crate::runtime::pacer::Pacer;

/// Two graphs whose colours are their numbers in one table.
pub struct CommonColors {
    pub cores: [Arc<conauto_core::Graph>; 2],
    /// A graph that knows what the numbers stand for.
    pub legend: Graph,
}

/// Both graphs with colour bytes that are equal exactly when the colours are, or `None` if theirs
/// already are.
#[inline]
pub fn with_common_colors(
    a: &Graph,
    b: &Graph,
    pacer: &mut Pacer,
) -> PyResult<Option<CommonColors>> {
    let Some(values) = a.color_table.as_ref().or(b.color_table.as_ref()) else {
        return Ok(None);
    };
    let first = values.bind(pacer.py).get_item(0)?;
    let table = adapter!(pacer.py, "scalars", "ColorTable")?.call1((first,))?;
    let renumbered = |graph| {
        let mut builder = Builder::copy_of(graph, pacer)?;
        builder.table = Some(table.clone());
        builder.finish()
    };
    let (a, b) = (renumbered(a)?, renumbered(b)?);
    Ok(Some(CommonColors { cores: [a.core, b.core.clone()], legend: b }))
}

/// Whether both have the same nodes, edges and colours, in whatever order the nodes are listed.
pub fn equal(a: &Graph, b: &Graph, pacer: &mut Pacer<'_>) -> PyResult<bool> {
    let outline = |graph: &Graph| (graph.core.n(), graph.size(), graph.core.is_directed());
    if outline(a) != outline(b) {
        return Ok(false);
    }
    let mut a_of_b = Vec::new();
    if a.names.is_some() || b.names.is_some() {
        let (n, mut nodes) = (a.core.n() as u32, a.node_index(pacer)?);
        for vertex in 0..n {
            match nodes.number(&name(pacer.py, &b.names, vertex)?)? {
                number if number < n => push(&mut a_of_b, number)?,
                _ => return Ok(false),
            }
            pacer.advance(1)?;
        }
    }
    let common = with_common_colors(a, b, pacer)?;
    let [first, second] =
        common.map_or_else(|| [a.core.clone(), b.core.clone()], |common| common.cores);
    let verdict = pacer.abandonable(a.size(), move || match a_of_b.is_sorted() {
        true => Ok(first == second),
        false => Ok(*first == second.relabel(&a_of_b)?),
    })?;
    verdict.or_raise()
}

/// A sum over nodes and edges, so that it ignores their order as `equal` does.
pub fn hash(graph: &Graph, pacer: &mut Pacer<'_>) -> PyResult<u64> {
    let (mut names, mut sum) = (Vec::new(), u64::from(graph.core.is_directed()));
    let mixer = FixedState::default();
    let node_colors = color_hashes(graph, graph.node_colors()?, pacer)?;
    for vertex in 0..graph.core.n() {
        let name = name(pacer.py, &graph.names, vertex as u32)?.hash()?;
        sum = sum.wrapping_add(mixer.hash_one((name, node_colors(vertex))));
        push(&mut names, name)?;
        pacer.advance(1)?;
    }
    let list = graph.edge_list(pacer)?;
    let edge_colors = color_hashes(graph, list.colors, pacer)?;
    for (edge, ends) in list.edges.iter().enumerate() {
        let [u, v] = ends.map(|vertex| names[vertex as usize]);
        let (u, v) = if graph.core.is_directed() { (u, v) } else { (u.min(v), u.max(v)) };
        sum = sum.wrapping_add(mixer.hash_one((u, v, edge_colors(edge))));
        pacer.advance(1)?;
    }
    Ok(sum)
}

/// The hash of the colour of each node or edge.
fn color_hashes(
    graph: &Graph,
    colors: Option<(Palette, Vec<u32>)>,
    pacer: &mut Pacer<'_>,
) -> PyResult<impl Fn(usize) -> isize + use<>> {
    let (palette, ids) = colors.unwrap_or_default();
    let mut hashes = Vec::new();
    for bytes in palette.iter() {
        let mut key = graph.color(pacer.py, bytes)?;
        if graph.color_table.is_some() || !is_sound_key(&key, 0) {
            key = adapter!(pacer.py, "scalars", "comparable")?.call1((key,))?;
        }
        push(&mut hashes, if key.is_none() { 0 } else { key.hash()? })?;
        pacer.advance(1)?;
    }
    Ok(move |index| ids.get(index).map_or(0, |&id: &u32| hashes[id as usize]))
}
