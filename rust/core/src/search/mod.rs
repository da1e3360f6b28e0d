//! The search tree: individualise a vertex of a pivot cell, refine, and go on.
//!
//! Each strategy is a struct that owns its state, and moves through one shared [`tree::Tree`].
//! Only the selector shapes the tree; a strategy changes how soon an answer comes, never which.
//! docs/algorithm.md says why each is sound.

mod arrival;
mod backjump;
mod breadth;
mod candidate;
mod compare;
mod cursor;
mod dive;
mod early_end;
mod eliminate;
mod exhaustive;
mod extend;
mod guess;
mod improve;
mod looks;
mod monitor;
mod pair;
mod path;
mod path_orbits;
mod pivot;
mod rank;
mod schreier;
mod selector;
mod settle;
mod shorten;
mod siblings;
mod stabilizers;
mod strays;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod tree;
mod walks;

pub(crate) use monitor::Halt;
pub(crate) use selector::Rules;

use crate::group::Group;
use crate::refine::Refiner;
use crate::solution::{Goal, Solution};
use improve::Improver;
use monitor::Step;
use path::Level;
use settle::Settler;
use tree::Tree;

/// Solves one graph, or finds corresponding orders of two unless they differ. The partitions are
/// equitable, and are left as they were. `known` holds automorphisms of each graph, and gains those
/// that a halted search has found.
pub(crate) fn solve<const N: usize>(
    refiners: &mut [Refiner; N],
    known: &mut [Group; N],
    rules: Rules,
    goal: Goal,
) -> Step<Option<[Solution; N]>> {
    let trees = refiners.iter_mut().zip(known.iter_mut());
    let mut trees: Vec<_> =
        trees.map(|(refiner, known)| Tree::new(refiner, rules, known)).collect();
    trees.iter_mut().for_each(|tree| tree.selector.root_goal = goal);
    let solutions = match &mut trees[..] {
        [tree] => Some(vec![solve_one(tree, goal)?]),
        [a, b] => pair::find_mapping(a, b)?.map(|image| {
            let orders = [(0..image.len() as u32).collect(), image];
            orders.map(|order| Solution { order, group: Group::default() }).into()
        }),
        _ => unreachable!("graphs come singly or in pairs"),
    };
    Ok(solutions.and_then(|solutions| solutions.try_into().ok()))
}

fn solve_one(tree: &mut Tree, goal: Goal) -> Step<Solution> {
    let mut settler = Settler::default();
    let mut path = tree.first_path()?;
    if !goal.canonical {
        shorten::shorten(tree, &mut path)?;
    }
    let mut order = tree.known.take_order();
    if path.is_transitive_under(&order) {
        path.levels.iter_mut().for_each(Level::settle_as_one_orbit);
    } else {
        settler.find_group(tree, &mut path)?;
        order = path.group_order();
    }
    let count = tree.known.generator_count();
    // The group comes first because the best path tends to be a rare kind, slow to reproduce.
    if goal.canonical {
        // A group is the same with or without invariants; a canonical order is not.
        if path.levels.first().is_some_and(|root| root.orbit_size < root.size) {
            // The group is whole, and with its order the next search may need no more than a path.
            tree.known.multiply_order_by(&order);
            tree.monitor.end_sampling(tree.known, true)?;
            tree.known.take_order();
        }
        tree.monitor.set_sampling(None);
        if tree.policy.ranks {
            rank::follow_ranks(tree, &mut path, &mut settler)?;
        }
        Improver::new(&mut settler).make_canonical(tree, &mut path)?;
    }
    let mut group = std::mem::take(tree.known);
    group.retain_generators(|index| index < count && tree.products.binary_search(&index).is_err());
    group.multiply_order_by(&order);
    Ok(Solution { order: path.leaf.order, group })
}
