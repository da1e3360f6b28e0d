//! Proposes an isomorphism between two graphs, by the hashes that find a group.

use super::attempt::Attempt;
use super::coloring::Coloring;
use super::lift::signature;
use super::movable::Movable;
use super::path::{Choice, Level, Path};
use super::primal::Primal;
use super::table::Table;
use crate::context::Context;
use crate::error::Result;
use crate::graph::adjacency::Adjacency;
use crate::graph::structure::Structure;
use crate::limits::Meter;
use crate::random::scramble;
use crate::reached::Strategy;
use crate::verify::Verifier;

const NONE: u32 = u32::MAX;

/// A vertex with a hash that every isomorphism keeps.
type Named = (u32, u64);

/// A checked isomorphism, or `None` if the hashes prove that there is none.
pub(super) fn find_mapping<A: Adjacency>(
    graphs: [(&Structure, A); 2],
    context: &Context,
) -> Result<Attempt<Option<Vec<u32>>, 2>> {
    let mut fixed = [Vec::new(), Vec::new()];
    let mut hash = |side: usize| {
        let ((graph, rows), mut round) = (graphs[side], 0u64);
        Movable::find(graph, rows, context, |vertices, colors| {
            round += 1 << u32::BITS;
            let name = |&v: &u32| (v, scramble(round | u64::from(colors[v as usize])));
            fixed[side].extend(vertices.iter().map(name));
        })
    };
    let movable = match (hash(0)?, hash(1)?) {
        (None, None) => return Ok(Attempt::Declined),
        (Some(a), Some(b)) if a.hash() == b.hash() => [a, b],
        _ => return Ok(Attempt::Solved(None)),
    };
    let (mut image, meter) = (vec![NONE; graphs[0].0.n], &context.meter);
    let holds = match_movable(graphs, &movable, &fixed, &mut image, context)?
        && Verifier::default().is_isomorphism((graphs[0].0, graphs[1].0), &image, meter)?;
    if !holds {
        return Ok(Attempt::Colored(movable.map(|movable| movable.colors)));
    }
    Strategy::SparseMatch.note();
    Ok(Attempt::Solved(Some(image)))
}

/// Makes `image` a bijection, by one descent in each graph. A failure proves nothing.
fn match_movable<A: Adjacency>(
    graphs: [(&Structure, A); 2],
    movable: &[Movable; 2],
    fixed: &[Vec<Named>; 2],
    image: &mut [u32],
    context: &Context,
) -> Result<bool> {
    let meter = &context.meter;
    if movable.iter().all(|movable| movable.vertices.is_empty()) {
        return pair_by_name(fixed, image, meter);
    }
    let primal =
        |side: usize| Primal::of(graphs[side].0, graphs[side].1, &movable[side], true, meter);
    let Some(a) = &primal(0)? else { return Ok(false) };
    let Some(mut coloring) = Coloring::refined(a, meter)? else { return Ok(false) };
    let Some(path) = Path::descend(&mut coloring, a, Choice::SmallCells, context)? else {
        return Ok(false);
    };
    let Some(b) = &primal(1)? else { return Ok(false) };
    let Some(mut coloring) = Coloring::refined(b, meter)? else { return Ok(false) };
    let open = coloring.points().filter(|&point| !coloring.is_single(point));
    let mut open: Vec<_> = open.map(|point| (coloring.color_of(point), point)).collect();
    open.sort_unstable();
    let in_root_cell = |&Level { root_color, .. }: &Level| {
        let from = &open[open.partition_point(|&(color, _)| color < root_color)..];
        from.iter().map_while(move |&(color, point)| (color == root_color).then_some(point))
    };
    if !path.dive(0, in_root_cell, &mut coloring, context)? {
        return Ok(false);
    }
    let points = [
        a.points.iter().copied().zip(path.leaf_colors).collect(),
        (0..).zip(&b.points).map(|(point, &v)| (v, coloring.color_of(point))).collect(),
    ];
    if !pair_by_name(fixed, image, meter)? || !pair_by_name(&points, image, meter)? {
        return Ok(false);
    }
    let [(graph_a, rows_a), (graph_b, rows_b)] = graphs;
    let name_in_a = |&v: &u32| (v, signature(graph_a, rows_a, v, |u| image[u as usize]));
    let name_in_b = |&v: &u32| (v, signature(graph_b, rows_b, v, |u| u));
    let blocks =
        [a.blocks.iter().map(name_in_a).collect(), b.blocks.iter().map(name_in_b).collect()];
    pair_by_name(&blocks, image, meter)
}

/// Takes the first vertices one to one onto the second, if their names allow it.
fn pair_by_name([from, to]: &[Vec<Named>; 2], image: &mut [u32], meter: &Meter) -> Result<bool> {
    // Those of one name make a stack, whose top is kept at the first of them.
    let (mut firsts, mut top, mut below) = (Table::default(), vec![NONE; to.len()], Vec::new());
    firsts.reset(to.len());
    for (index, &(_, name)) in (0..).zip(to) {
        meter.spend(1)?;
        let first = firsts.get_or_insert(name, index, |_| true);
        below.push(std::mem::replace(&mut top[first as usize], index));
    }
    for &(v, name) in from {
        meter.spend(1)?;
        let top = firsts.get(name).map(|first| &mut top[first as usize]);
        let Some(top) = top.filter(|top| **top != NONE) else { return Ok(false) };
        (image[v as usize], *top) = (to[*top as usize].0, below[*top as usize]);
    }
    Ok(from.len() == to.len())
}
