//! The search tree: individualise a vertex of a pivot cell, refine, and go on.
//!
//! Each strategy is a struct that owns its state, and moves through one shared [`tree::Tree`].
//! Only the selector shapes the tree; a strategy changes how soon an answer comes, never which.
//! docs/algorithm.md says why each is sound.

mod arrival;
mod backjump;
mod candidate;
mod cursor;
mod dive;
mod early_end;
mod exhaustive;
mod improve;
mod looks;
mod monitor;
mod pair;
mod path;
mod path_orbits;
mod pivot;
mod schreier;
mod selector;
mod settle;
mod shorten;
mod siblings;
#[cfg(test)]
mod testing;
mod tree;

pub(crate) use monitor::Halt;
pub(crate) use selector::Rules;

use crate::group::Group;
use crate::refine::Refiner;
use crate::solution::{Goal, Solution};
use improve::Improver;
use monitor::Step;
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
    settler.find_group(tree, &mut path)?;
    let (count, order) = (tree.known.generator_count(), path.group_order());
    // The group comes first because the best path tends to be a rare kind, slow to reproduce.
    if goal.canonical {
        Improver::new(&mut settler).make_canonical(tree, &mut path)?;
    }
    let mut group = std::mem::take(tree.known);
    group.keep_generators(count);
    group.multiply_order_by(&order);
    Ok(Solution { order: path.leaf.order, group })
}
