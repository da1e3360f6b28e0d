//! Groups and canonical forms by elimination, for graphs whose cells are tiny. **Frozen:**
//! certificates depend on the order in which it takes cells, blocks and equations.
//!
//! It takes an equitable partition in which each live cell has at most four vertices, or is
//! determined by such cells. docs/algorithm-small-cells.md has the method and its proof.
//!
//! Each module uses only those in the paragraphs above it.

mod perm;

mod cells;
mod orbit;
mod product;
mod schedule;
mod subgroup;

mod blocks;
mod element;
mod linear;
mod rows;

mod clusters;
mod sequence;

mod large;

mod labeling;

mod parity;
mod solvable;

#[cfg(test)]
mod tests;

use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::limits::ensure_memory;
use crate::reached::Strategy;
use crate::refine::Partition;
use crate::scheme::hash;
use crate::scheme::small_cells::{MAX_CELL, MAX_LARGE_PER_SMALL};
use crate::solution::{Goal, Solution};
use cells::Cells;
use clusters::Clusters;
use labeling::Problem;
use large::Tables;
use parity::Equations;

/// Upper bounds on what is kept, apart from the lists that check for themselves as they grow.
const BYTES_PER_VERTEX: usize = 16;
const BYTES_PER_NON_SINGLETON: usize = 288;
const BYTES_PER_CONSTRAINED_CLUSTER: usize = 80;

/// `false` only where [`solve`] would decline. It looks at the open cells' sizes, and at the links
/// of two vertices in each of those that are too large.
pub(crate) fn could_apply(graph: &Structure, partition: &Partition) -> bool {
    let is_large = |&cell: &u32| partition.size(cell) > perm::POINTS;
    let mut large = 0;
    for cell in partition.open_cells().filter(is_large) {
        if partition.size(cell) > MAX_CELL && is_surely_live(graph, partition.members(cell)) {
            return false;
        }
        large += partition.size(cell);
    }
    let room = MAX_LARGE_PER_SMALL * (partition.non_singleton_count() - large);
    let mut live = 0;
    large <= room
        || partition.open_cells().filter(is_large).all(|cell| {
            let members = partition.members(cell);
            live += if is_surely_live(graph, members) { members.len() } else { 0 };
            live <= room
        })
}

/// Whether a hash shows that a cell's least and greatest vertex are not twins. The order within a
/// cell depends on storage, and the counters must not.
fn is_surely_live(graph: &Structure, cell: &[u32]) -> bool {
    let links = |v: u32, other: u32| {
        let mut sum = 0u64;
        graph.for_each_link(v, |u, kind| {
            sum = sum.wrapping_add(if u == other { 0 } else { hash::term(u, kind) });
        });
        sum
    };
    let (least, greatest) = cell.iter().fold((u32::MAX, 0), |(a, b), &v| (a.min(v), b.max(v)));
    links(least, greatest) != links(greatest, least)
}

/// The canonical order of a graph within the cells of an equitable partition, whatever the goal,
/// and the group that keeps the cells, if the goal asks for it.
///
/// Whether it declines depends on the unlabelled graph and the ordered partition alone. The time is
/// at most cubic in the number of cells, and nearly linear in the links for most graphs.
pub(crate) fn solve(
    graph: &Structure,
    partition: &Partition,
    goal: Goal,
    context: &Context,
) -> Result<Option<Solution>> {
    let meter = &context.meter;
    let for_vertices =
        BYTES_PER_VERTEX * graph.n + BYTES_PER_NON_SINGLETON * partition.non_singleton_count();
    ensure_memory(for_vertices)?;
    meter.spend(graph.n)?;
    let cells = &Cells::new(graph, partition);
    let Some(mut tables) = Tables::new(cells, meter)? else {
        return Ok(None);
    };
    let clusters = &Clusters::new(cells, meter)?;
    if !tables.find_scopes(clusters, meter)? {
        return Ok(None);
    }
    let constrained =
        2 * clusters.parities.len() + tables.scopes.items().len() + tables.scopes.len();
    ensure_memory(for_vertices + BYTES_PER_CONSTRAINED_CLUSTER * constrained)?;
    let labels = clusters.all.iter().map(|cluster| cluster.base).collect();
    let mut problem = Problem { cells, clusters, tables, labels };
    if let Some(equations) = Equations::new(&mut problem, context)? {
        Strategy::Parities.note();
        return equations.solve(problem, goal.group, context).map(Some);
    }
    Strategy::SolvableGroups.note();
    solvable::solve(problem, goal.group, context)
}
