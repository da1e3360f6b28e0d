//! A tree to try a strategy on.

use super::selector::Rules;
use super::tree::Tree;
use crate::certificate::scheme1;
use crate::graph::structure::Structure;
use crate::group::Group;
use crate::policy::Policy;
use crate::testing::with_refiner;

/// The plain search tree, without components or invariants.
pub(super) fn with_tree<T>(graph: &Structure, test: impl FnOnce(&mut Tree) -> T) -> T {
    with_tree_under(&Policy { invariants: None, ..scheme1::POLICY }, graph, test)
}

pub(super) fn with_sampled_tree<T>(graph: &Structure, test: impl FnOnce(&mut Tree) -> T) -> T {
    with_tree_under(&scheme1::POLICY, graph, test)
}

pub(super) fn with_tree_under<T>(
    policy: &Policy,
    graph: &Structure,
    test: impl FnOnce(&mut Tree) -> T,
) -> T {
    with_refiner(graph, |refiner| {
        let rules = Rules { policy, solve_component: None };
        test(&mut Tree::new(refiner, rules, &mut Group::default()))
    })
}
