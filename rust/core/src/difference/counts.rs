//! What can be counted in one graph.

use crate::error::Result;
use crate::graph::Graph;
use crate::group::Orbits;
use crate::limits::Meter;

/// The most steps that counting triangles may take: about a second.
const TRIANGLE_BUDGET: u64 = 1 << 29;

pub(super) fn node_color(graph: &Graph, v: u32) -> &[u8] {
    graph.legend.class(graph.structure.class(v)).1
}

/// Edge colours with how often each occurs; a colour may be listed several times. An edge that is
/// no loop counts twice if `as_arcs`.
pub(super) fn edge_colors(graph: &Graph, as_arcs: bool) -> Vec<(&[u8], u64)> {
    let (structure, legend) = (&graph.structure, &graph.legend);
    let mut links = vec![0; legend.kinds.len()];
    let mut members = vec![0; legend.classes.len().max(1)];
    for v in 0..graph.n() as u32 {
        members[structure.class(v) as usize] += 1;
        structure.for_each_link(v, |u, kind| links[kind as usize] += u64::from(as_arcs || v < u));
    }
    let loops = (0..).zip(members).map(|(class, count)| (legend.class(class).0, count));
    let arcs = (0..).zip(links).map(|(kind, count)| (legend.kinds.forward(kind), count));
    let spelled = loops.chain(arcs).flat_map(|(bundle, count)| {
        bundle.colors().map(move |(color, multiplicity)| (color, count * multiplicity as u64))
    });
    spelled.collect()
}

/// The arcs out of and into each vertex.
pub(super) fn degrees(graph: &Graph) -> Vec<[u64; 2]> {
    let (structure, legend) = (&graph.structure, &graph.legend);
    let arcs: Vec<u64> =
        (0..legend.kinds.len() as u32).map(|kind| legend.kinds.forward(kind).arcs()).collect();
    let degree = |v| {
        let mut degree = [legend.class(structure.class(v)).0.arcs(); 2];
        structure.for_each_link(v, |_, kind| {
            degree[0] += arcs[kind as usize];
            degree[1] += arcs[structure.reverse[kind as usize] as usize];
        });
        degree
    };
    (0..graph.n() as u32).map(degree).collect()
}

pub(super) fn component_sizes(graph: &Graph) -> Vec<u64> {
    let (mut components, mut sizes) = (Orbits::default(), vec![0; graph.n()]);
    components.reset(graph.n());
    (0..graph.n() as u32)
        .for_each(|v| graph.structure.for_each_link(v, |u, _| components.join(u, v)));
    (0..graph.n() as u32).for_each(|v| sizes[components.least(v) as usize] += 1);
    sizes.retain(|&size| size > 0);
    sizes
}

/// The triangles at each vertex, unless counting them would take too long.
pub(super) fn triangles(graph: &Graph, meter: &Meter) -> Result<Option<Vec<u64>>> {
    let (structure, vertices) = (&graph.structure, 0..graph.n() as u32);
    let steps = |v| (structure.degree(v) as u64).pow(2);
    if vertices.clone().map(steps).fold(0, u64::saturating_add) > TRIANGLE_BUDGET {
        return Ok(None);
    }
    let mut last_neighbor = vec![u32::MAX; graph.n()];
    let count = |v| {
        let (mut twice, mut work) = (0, 1);
        structure.for_each_link(v, |u, _| last_neighbor[u as usize] = v);
        structure.for_each_link(v, |u, _| {
            structure.for_each_link(u, |w, _| twice += u64::from(last_neighbor[w as usize] == v));
            work += structure.degree(u);
        });
        meter.spend(work).map(|()| twice / 2)
    };
    vertices.map(count).collect::<Result<_>>().map(Some)
}
