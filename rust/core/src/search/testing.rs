//! A tree to try a strategy on.

use super::tree::Tree;
use crate::graph::structure::Structure;
use crate::group::Generators;
use crate::scheme::Rules;
use crate::scheme::named::SCHEME_ONE;
use crate::solution::Goal;
use crate::testing::with_refiner;

const PLAIN: Rules = Rules { invariants: None, ..SCHEME_ONE };

/// The plain search tree, without components or invariants.
pub(super) fn with_tree<T>(graph: &Structure, test: impl FnOnce(&mut Tree) -> T) -> T {
    with_tree_for(&PLAIN, Goal::BOTH, graph, test)
}

/// The same for a search that needs no canonical form.
pub(super) fn with_group_tree<T>(graph: &Structure, test: impl FnOnce(&mut Tree) -> T) -> T {
    with_tree_for(&PLAIN, Goal::GROUP, graph, test)
}

pub(super) fn with_sampled_tree<T>(graph: &Structure, test: impl FnOnce(&mut Tree) -> T) -> T {
    with_tree_for(&SCHEME_ONE, Goal::BOTH, graph, test)
}

fn with_tree_for<T>(
    rules: &'static Rules,
    goal: Goal,
    graph: &Structure,
    test: impl FnOnce(&mut Tree) -> T,
) -> T {
    with_refiner(graph, |refiner| {
        refiner.adopt(rules);
        test(&mut Tree::new(refiner, None, goal, &mut Generators::default()))
    })
}
