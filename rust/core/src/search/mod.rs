//! The search by individualisation and refinement.
//!
//! | Folder | Job | A change there |
//! |---|---|---|
//! | [`tree`] | defines the search tree, and moves through it | is **frozen**: it can change certificates |
//! | [`canonical`] | finds the best leaf | is **frozen** too |
//! | [`group`] | finds the automorphism group | is **free**, if the group stays exact |
//! | [`matching`] | finds an isomorphism between two graphs | is **free** |
//! | [`sparse`] | tries both of these first, on hashes and with no tree | is **free** |
//!
//! `group` uses only `tree`, `canonical` and `matching` use both, and `sparse` uses none.
//! `tests/layout.rs` checks that.

mod canonical;
mod group;
mod matching;
pub(crate) mod sparse;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod tree;

use crate::error::Result;
use crate::group::{Generators, Group, Order};
use crate::invariant::Finding;
use crate::reached::Strategy;
use crate::reduce::SolvePart;
use crate::refine::Refiner;
use crate::solution::{Goal, Solution};
use group::OrbitSearch;
use tree::{Halt, Step, Tree};

/// On a shorter path, the tree itself gives the group as soon as the search by hashes would.
const MIN_LEVELS_FOR_HASHES: usize = 2;

/// What the searches of one graph have found so far. It stays true after a restart.
#[derive(Default)]
pub(crate) struct Findings {
    pub generators: Generators,
    /// The group's order, if the generators are known to generate all of it.
    order: Option<Order>,
}

pub(crate) enum Ending<const N: usize> {
    /// For two graphs, the orders correspond and have been checked link by link.
    Solved([Solution; N]),
    /// The two graphs are not isomorphic.
    Differ,
    /// An invariant splits the root's target cell. The caller applies it, and searches again.
    Restart(Finding),
    /// The same with a key for each vertex of each graph.
    Split(Vec<Vec<u32>>),
}

/// Solves one graph, or matches two. The partitions are equitable, and are left as they were.
/// Without `solve_component`, the search does not split nodes into components.
pub(crate) fn solve<const N: usize>(
    refiners: &mut [Refiner; N],
    findings: &mut [Findings; N],
    solve_component: Option<SolvePart>,
    goal: Goal,
) -> Result<Ending<N>> {
    let mut searches: Vec<_> = (refiners.iter_mut().zip(findings))
        .map(|(refiner, Findings { generators, order })| {
            (Tree::new(refiner, solve_component, goal, generators), order)
        })
        .collect();
    let keys: Vec<_> =
        searches.iter_mut().map(|(tree, _)| tree.free_split()).collect::<Result<_>>()?;
    if keys.iter().any(Option::is_some) {
        Strategy::ClassesRoundHubs.note();
        return Ok(keys.into_iter().collect::<Option<_>>().map_or(Ending::Differ, Ending::Split));
    }
    let ending = match &mut searches[..] {
        [(tree, order)] => solve_one(tree, order, goal),
        [(a, _), (b, _)] => solve_pair(a, b),
        _ => unreachable!("graphs come singly or in pairs"),
    };
    match ending {
        Ok(ending) => Ok(ending),
        Err(Halt::Failed(error)) => Err(error),
        // A whole search runs out of budget only when an invariant has become the cheaper way on.
        Err(Halt::OverBudget) => {
            let finding =
                searches.iter_mut().find_map(|(tree, _)| tree.reason_to_restart().transpose());
            Ok(Ending::Restart(finding.expect("every other budget ends where it is set")?))
        }
    }
}

fn solve_one<const N: usize>(
    tree: &mut Tree,
    known_order: &mut Option<Order>,
    goal: Goal,
) -> Step<Ending<N>> {
    let mut orbit_search = OrbitSearch::default();
    let (graph, context) = (tree.cursor.graph(), tree.cursor.context());
    let may_hash = goal.canonical && tree.known.count() == 0 && sparse::suits(graph);
    let root_cells = may_hash.then(|| tree.cursor.partition().cell_of_each().to_vec());
    let mut path = tree.first_path()?;
    if let Some(cells) = root_cells.filter(|_| path.levels.len() >= MIN_LEVELS_FOR_HASHES)
        && let Some(group) = sparse::find_group_in_cells(graph, &cells, context)?
    {
        Strategy::KnownGroup.note();
        (*tree.known, *known_order) = (group.generators, Some(group.order));
    }
    if !goal.canonical {
        group::shorten(tree, &mut path)?;
    }
    // The group comes first, since the best path tends to be of a rare kind that is slow to find again.
    let order = match known_order.take().filter(|order| path.is_transitive_under(order)) {
        Some(order) => {
            path.settle_as_single_orbits(0);
            order
        }
        None => {
            orbit_search.find_group(tree, &mut path)?;
            path.group_order()
        }
    };
    let count = tree.known.count();
    if goal.canonical {
        // The group is the same with or without invariants, but the canonical leaf is not.
        if let Some(finding) = tree.splitting_invariant(&path)? {
            *known_order = Some(order);
            return Ok(Ending::Restart(finding));
        }
        canonical::move_to_best_leaf(tree, &mut path, &mut orbit_search)?;
    }
    let mut generators = std::mem::take(tree.known);
    generators.retain(|index| index < count && tree.products.binary_search(&index).is_err());
    Ok(solved([Solution { order: path.leaf.order, group: Group { generators, order } }]))
}

fn solve_pair<const N: usize>(a: &mut Tree, b: &mut Tree) -> Step<Ending<N>> {
    Ok(matching::find_mapping(a, b)?.map_or(Ending::Differ, |image| {
        let orders = [(0..image.len() as u32).collect(), image];
        solved(orders.map(|order| Solution { order, group: Group::default() }))
    }))
}

fn solved<const N: usize>(solutions: impl IntoIterator<Item = Solution>) -> Ending<N> {
    let mut solutions = solutions.into_iter();
    Ending::Solved(std::array::from_fn(|_| solutions.next().expect("there is one for each graph")))
}
