//! Groups and matches of sparse graphs, found on hashed colours with no ordered partition.
//!
//! Nothing here shapes a certificate. `movable` drops the vertices that their colours fix, `primal`
//! keeps those that determine the rest, and `search` finds their group along one `path`. It is fast
//! where nothing needs backtracking, and leaves all other graphs to the full search.

mod attempt;
mod coloring;
mod lift;
mod matching;
mod movable;
mod pairing;
mod path;
mod primal;
mod search;
mod table;

pub(crate) use attempt::Attempt;

use crate::context::Context;
use crate::error::Result;
use crate::graph::adjacency::{Adjacency, PlainLists};
use crate::graph::structure::{Storage, Structure};
use crate::group::Group;
use crate::reached::Strategy;
use movable::Movable;
use path::Choice;

/// Smaller graphs are refined sooner than hashed, and denser ones by rows of bits.
const MIN_VERTICES: usize = 256;
const MAX_MEAN_DEGREE: usize = 64;
/// Where Schreier-Sims is the other way, a dense graph is searched too, up to this size.
const MAX_DENSE_LINKS: usize = 1 << 23;
/// A graph with one cycle for so many vertices, or fewer, is better peeled.
const VERTICES_PER_CYCLE: usize = 12;

pub(crate) fn suits(graph: &Structure) -> bool {
    graph.n >= MIN_VERTICES
        && graph.mean_degree() <= MAX_MEAN_DEGREE
        && graph.link_count / 2 > graph.n + graph.n / VERTICES_PER_CYCLE
        && Storage::preferred(graph.n, graph.link_count, graph.kind_count()) == Storage::Sparse
}

/// The whole group. Each generator has been checked link by link.
pub(crate) fn find_group(graph: &Structure, context: &Context) -> Result<Attempt<Group, 1>> {
    match PlainLists::of(graph) {
        _ if !suits(graph) => Ok(Attempt::Declined),
        Some(rows) => find_group_in(graph, rows, context),
        None => find_group_in(graph, graph, context),
    }
}

/// A checked isomorphism, or proof that there is none. The graphs agree in size and kinds.
pub(crate) fn find_mapping(
    [a, b]: [&Structure; 2],
    context: &Context,
) -> Result<Attempt<Option<Vec<u32>>, 2>> {
    match PlainLists::of(a).zip(PlainLists::of(b)) {
        _ if !suits(a) => Ok(Attempt::Declined),
        Some((rows_a, rows_b)) => matching::find_mapping([(a, rows_a), (b, rows_b)], context),
        None => matching::find_mapping([(a, a), (b, b)], context),
    }
}

/// The group of a graph whose root partition has these cells, if it is found without going astray.
pub(crate) fn find_group_in_cells(
    graph: &Structure,
    cells: &[u32],
    context: &Context,
) -> Result<Option<Group>> {
    search_any(graph, &Movable::in_cells(cells)?, Choice::SmallCells, context)
}

/// The same group by other generators, which are mostly strong for the vertices in order of `rank`.
///
/// With its orbits for colours, the graph has at least that group, so equal orders prove equality.
pub(crate) fn find_strong_group(
    graph: &Structure,
    group: &Group,
    rank: &[u32],
    context: &Context,
) -> Result<Option<Group>> {
    if graph.link_count > MAX_DENSE_LINKS.max(MAX_MEAN_DEGREE * graph.n) {
        return Ok(None);
    }
    let orbits = group.orbits(graph.n);
    let found = search_any(graph, &Movable::in_cells(&orbits)?, Choice::Ranked(rank), context)?;
    let keeps_orbits = |found: &Group| {
        found.generators().flatten().all(|&[v, image]| orbits[v as usize] == orbits[image as usize])
    };
    Ok(found.filter(|found| found.order_factors() == group.order_factors() && keeps_orbits(found)))
}

fn find_group_in(
    graph: &Structure,
    rows: impl Adjacency,
    context: &Context,
) -> Result<Attempt<Group, 1>> {
    let Some(movable) = Movable::find(graph, rows, context, |_, _| {})? else {
        return Ok(Attempt::Declined);
    };
    let group = search_any(graph, &movable, Choice::SmallCells, context)?;
    group.as_ref().inspect(|_| Strategy::SparseGroup.note());
    Ok(group.map_or(Attempt::Colored([movable.colors]), Attempt::Solved))
}

fn search_any(
    graph: &Structure,
    movable: &Movable,
    choice: Choice,
    context: &Context,
) -> Result<Option<Group>> {
    match PlainLists::of(graph) {
        _ if movable.vertices.is_empty() => Ok(Some(Group::default())),
        Some(rows) => search::find_group(graph, rows, movable, choice, context),
        None => search::find_group(graph, graph, movable, choice, context),
    }
}
