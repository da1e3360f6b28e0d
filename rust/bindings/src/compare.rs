//! Comparing two graphs: common colour bytes for the solver, and `==` and `hash`.

use std::sync::Arc;

use conauto_core::{Coloring, GraphSpec, Palette, Repeats};
use pyo3::prelude::*;

use crate::colors::ColorTable;
use crate::errors::{OrRaise, push};
use crate::graph::Graph;
use crate::nodes::name;
use crate::plain::comparable;
use crate::runtime::pacer::Pacer;

type Core = Arc<conauto_core::Graph>;

/// Two graphs whose colours are their numbers in one table.
pub struct CommonColors<'py> {
    pub cores: [Core; 2],
    pub table: ColorTable<'py>,
}

/// Both graphs with colour bytes that are equal exactly when the colours are, or `None` if theirs
/// already are.
#[inline]
pub fn with_common_colors<'py>(
    a: &Graph,
    b: &Graph,
    pacer: &mut Pacer<'py>,
) -> PyResult<Option<CommonColors<'py>>> {
    let Some(values) = a.color_table.as_ref().or(b.color_table.as_ref()) else {
        return Ok(None);
    };
    let table = ColorTable::starting_with(&values.bind(pacer.py).get_item(0)?)?;
    let cores = [renumbered(a, &table, pacer)?, renumbered(b, &table, pacer)?];
    Ok(Some(CommonColors { cores, table }))
}

/// The graph with each colour replaced by its number in `table`.
pub fn renumbered<'py>(
    graph: &Graph,
    table: &ColorTable<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Core> {
    let list = graph.edge_list(pacer)?;
    let mut renumber = |colors: Option<(Palette, Vec<u32>)>| {
        let Some((palette, ids)) = colors else {
            return Ok(None);
        };
        let values = graph.color_values(&palette, pacer)?;
        PyResult::Ok(Some((table.palette(&values, pacer)?, ids)))
    };
    let (node_colors, edge_colors) = (renumber(graph.node_colors()?)?, renumber(list.colors)?);
    let (n, directed, edges) = (graph.core.n(), graph.core.is_directed(), list.edges);
    let core = pacer.abandonable(graph.size(), move || {
        conauto_core::Graph::build(&GraphSpec {
            n,
            directed,
            edges: &edges,
            node_colors: node_colors.as_ref().map(|(palette, ids)| Coloring { palette, ids }),
            edge_colors: edge_colors.as_ref().map(|(palette, ids)| Coloring { palette, ids }),
            repeats: Repeats::Count,
        })
    })?;
    Ok(Arc::new(core.or_raise()?))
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
    let node_colors = color_hashes(graph, graph.node_colors()?, pacer)?;
    for vertex in 0..graph.core.n() {
        let name = mix(name(pacer.py, &graph.names, vertex as u32)?.hash()? as u64);
        sum = sum.wrapping_add(mix(name ^ node_colors(vertex)));
        push(&mut names, name)?;
        pacer.advance(1)?;
    }
    let list = graph.edge_list(pacer)?;
    let edge_colors = color_hashes(graph, list.colors, pacer)?;
    for (edge, ends) in list.edges.iter().enumerate() {
        let [u, v] = ends.map(|vertex| names[vertex as usize]);
        let (u, v) = if graph.core.is_directed() { (u, v) } else { (u.min(v), u.max(v)) };
        sum = sum.wrapping_add(mix(mix(u).wrapping_add(v) ^ edge_colors(edge)));
        pacer.advance(1)?;
    }
    Ok(sum)
}

/// The hash of the colour of each node or edge.
fn color_hashes(
    graph: &Graph,
    colors: Option<(Palette, Vec<u32>)>,
    pacer: &mut Pacer<'_>,
) -> PyResult<impl Fn(usize) -> u64 + use<>> {
    let (palette, ids) = colors.unwrap_or_default();
    let mut hashes = Vec::new();
    for value in graph.color_values(&palette, pacer)? {
        let key = comparable(&value, 0)?;
        push(&mut hashes, if key.is_none() { 0 } else { mix(key.hash()? as u64) })?;
        pacer.advance(1)?;
    }
    Ok(move |index| ids.get(index).map_or(0, |&id: &u32| hashes[id as usize]))
}

fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}
