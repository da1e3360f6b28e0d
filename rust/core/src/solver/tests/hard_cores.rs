//! The rules for hard cores, on graphs so small that a plain search can check them.

use std::cell::Cell;

use super::drafts::Draft;
use crate::context::Context;
use crate::graph::structure::{Structure, inverse};
use crate::random::Random;
use crate::reduce::{Chains, Hanging, Memo, Reduction, Scope, Twins, solve_cycle};
use crate::refine::{Buffers, Refiner};
use crate::scheme::named::{CONTRACTION, HARD_CORE, SCHEME_ONE};
use crate::scheme::{Rules, components};
use crate::solution::{Goal, Solution};
use crate::solver::{Driver, Spares, alone};
use crate::testing::{
    context, cycles, latin_square_graph, match_under, multipede, order_of, plain, relation, rook,
    rook_and_shrikhande, shuffle, shuffled, with_refiner,
};
use crate::verify::are_automorphisms;
use crate::{Limits, Method, StabilizerChain, Storage};

const SEEDS: u64 = 200;
/// No reduction, no invariant, and none of the strategies for wide searches.
const PLAIN: Setup = (&Rules { reduces: false, invariants: None, ..SCHEME_ONE }, Method::Conauto12);
/// Components keep it quick where there are many pieces.
const REFERENCE: Setup = (&Rules { invariants: None, ..SCHEME_ONE }, Method::Conauto12);
/// The search has to do it all.
const SEARCH: Setup =
    (&Rules { reduces: false, invariants: None, elimination: None, ..HARD_CORE }, Method::Auto);
const WHOLE: Setup = (&HARD_CORE, Method::Auto);

type Setup = (&'static Rules, Method);

fn solve_under((rules, method): Setup, nesting: usize, graph: &Structure, goal: Goal) -> Solution {
    let (context, spares) = (context().with_method(method), Spares::default());
    let driver = Driver { nesting, ..Driver::new(rules, &context, &spares) };
    alone(driver.solve_unrefined([graph], goal)).unwrap()
}

/// Each vertex's class and links, under an order.
fn relabeled(graph: &Structure, order: &[u32]) -> Vec<(u32, Vec<(u32, u32)>)> {
    let position = inverse(order);
    assert!((0..graph.n).all(|v| order[position[v] as usize] as usize == v), "no permutation");
    let row = |&v: &u32| {
        let mut row = Vec::new();
        graph.sorted_links(v, |u| position[u as usize], &mut row);
        (graph.class(v), row)
    };
    order.iter().map(row).collect()
}

/// Checks a strategy on shuffles of a graph in both storages, and returns whether it applies.
fn check(graph: &Structure, strategy: impl Fn(&Structure) -> Option<Solution>) -> bool {
    let order = solve_under(REFERENCE, 0, graph, Goal::GROUP).group.order_factors();
    let form = |seed: u64| {
        let storage = [Storage::Sparse, Storage::Dense][seed as usize % 2];
        let copy = shuffled(graph, seed).into_storage(storage).unwrap();
        let solution = strategy(&copy)?;
        assert_eq!(solution.group.order_factors(), order, "the order is wrong");
        assert!(are_automorphisms(&copy, &solution.group), "a generator is wrong");
        let chain = StabilizerChain::new(&solution.group, copy.n, &Limits::default());
        assert!(chain.is_ok(), "a generator is missing");
        Some(relabeled(&copy, &solution.order))
    };
    let first = form(0);
    assert!((1..4).all(|seed| form(seed) == first), "the form depends on labels");
    first.is_some()
}

fn check_reduction(draft: fn(u64) -> Draft, reduce: impl Fn(&Refiner) -> Option<Solution>) {
    let applies = |&seed: &u64| {
        check(&draft(seed).build(), |graph| with_refiner(graph, |refiner| reduce(refiner)))
    };
    assert!((0..SEEDS).filter(applies).count() as u64 > SEEDS / 2);
}

fn lift(reduction: Option<impl Reduction>) -> Option<Solution> {
    Some(reduction?.solve_with(&|part, goal| Ok(solve_under(PLAIN, 0, part, goal))).unwrap())
}

#[test]
fn a_cycle_is_solved_as_by_search() {
    check_reduction(Draft::cycle, |refiner| solve_cycle(refiner, Goal::BOTH).unwrap());
}

#[test]
fn merging_twins_changes_no_answer() {
    check_reduction(Draft::with_twins, |refiner| {
        lift(Twins::find(refiner, &CONTRACTION, Goal::BOTH).unwrap())
    });
}

#[test]
fn contracting_chains_changes_no_answer() {
    check_reduction(Draft::with_chains, |refiner| {
        let is_cycle = (0..refiner.graph.n as u32).all(|v| refiner.graph.degree(v) == 2);
        if is_cycle {
            None
        } else {
            lift(Chains::find(refiner, &CONTRACTION, true, Goal::BOTH).unwrap())
        }
    });
}

#[test]
fn long_chains_poll_the_limits() {
    const LENGTH: u32 = 25_000;
    let chain = |first: u32| {
        let last = first + LENGTH - 1;
        (first..last).map(|v| [v, v + 1]).chain([[0, first], [last, 1]])
    };
    let graph = plain(2 + 3 * LENGTH, (0..3).flat_map(|nth| chain(2 + nth * LENGTH)));
    let polls = Cell::new(0);
    let interrupt = || {
        polls.set(polls.get() + 1);
        false
    };
    let limits = Limits { interrupt: Some(&interrupt), ..Limits::default() };
    let (context, mut buffers) = (Context::new(context().kernel, &limits), Buffers::default());
    let mut refiner = Refiner::new(&graph, &HARD_CORE, &context, &mut buffers).unwrap();
    refiner.refine_root(&mut ()).unwrap();
    polls.set(0);
    assert!(Chains::find(&refiner, &CONTRACTION, false, Goal::BOTH).unwrap().is_some());
    // The chains are walked twice from each end.
    assert!(polls.get() >= 4);
}

#[test]
fn peeling_hanging_pieces_changes_no_answer() {
    check_reduction(Draft::with_hanging_pieces, |refiner| {
        let [group, both] = [Goal::GROUP, Goal::BOTH]
            .map(|goal| lift(Hanging::find(refiner, &CONTRACTION, goal).unwrap()));
        Some(Solution { order: both?.order, group: group?.group })
    });
}

#[test]
fn all_rules_together_agree_with_a_plain_search_at_any_nesting() {
    let limits = [0, CONTRACTION.max_nesting - 1, components::MAX_NESTING - 1];
    for draft in [Draft::core, Draft::with_twins, Draft::with_chains, Draft::with_hanging_pieces] {
        for seed in 0..SEEDS / 2 {
            let (graph, nesting) = (draft(seed).build(), limits[seed as usize % 5 % 3]);
            check(&graph, |graph| Some(solve_under(WHOLE, nesting, graph, Goal::BOTH)));
            assert!(match_under(WHOLE, &graph, &shuffled(&graph, seed)).0.is_some());
        }
    }
}

/// Three random matchings, alike on each sheet of a cyclic cover but for their shifts.
fn cover(base: u32, sheets: u32, seed: u64) -> Structure {
    let (mut random, mut edges) = (Random::new(seed), Vec::new());
    for _ in 0..3 {
        for ends in shuffle(base as usize, &mut random).chunks(2) {
            let shift = random.below(sheets as usize) as u32;
            let lifted = |at| [ends[0] * sheets + at, ends[1] * sheets + (at + shift) % sheets];
            edges.extend((0..sheets).map(lifted));
        }
    }
    plain(base * sheets, edges)
}

/// Graphs whose cells hold several orbits, at the root or below.
fn deceptive_graphs() -> Vec<Structure> {
    let mut graphs = vec![rook(5), cycles(&[3, 3, 6, 4, 4, 8]), cycles(&[5, 7, 5, 7, 7])];
    graphs.extend([&[1][..], &[0, 1], &[1, 1], &[0, 1, 1]].map(rook_and_shrikhande));
    graphs.extend((0..12).map(|seed| latin_square_graph(5 + seed as u32 % 4, seed)));
    graphs.extend((0..12).map(|seed| multipede(10, 9 + seed as u32 % 5, seed)));
    graphs.extend((0..24).map(|seed| cover(4 + seed as u32 % 4 * 2, 2 + seed as u32 % 5, seed)));
    // The Latin squares of cyclic groups, whose stabilisers have several orbits.
    graphs.extend((5..9).map(|side| {
        let roles = |v: u32| [v / side, v % side, (v / side + v) % side];
        relation(side * side, |u, v| roles(u).iter().zip(roles(v)).any(|(&a, b)| a == b))
    }));
    graphs
}

#[test]
fn ranked_children_lead_to_one_form() {
    for graph in deceptive_graphs() {
        check(&graph, |graph| Some(solve_under(SEARCH, 0, graph, Goal::BOTH)));
    }
}

#[test]
fn a_wide_search_agrees_with_a_plain_one() {
    /// Isolated vertices, each in a class of its own, make a graph large enough for it.
    const PADDING: u32 = 100;
    for graph in deceptive_graphs() {
        let (n, mut edges) = (graph.n as u32, Vec::new());
        (0..n).for_each(|v| graph.for_each_link(v, |u, _| edges.extend((u < v).then_some([u, v]))));
        let classes = (0..n + PADDING).map(|v| (v + 1).saturating_sub(n)).collect();
        let padded = Structure { classes, ..plain(n + PADDING, edges) };
        for setup in [SEARCH, (&Rules { reduces: false, ..SCHEME_ONE }, Method::Auto)] {
            check(&padded, |graph| Some(solve_under(setup, 0, graph, Goal::BOTH)));
            assert!(match_under(setup, &padded, &shuffled(&padded, 0)).0.is_some());
        }
    }
}

#[test]
fn a_remembered_component_is_renamed_and_has_the_same_classes() {
    let (memo, meter) = (Memo::default(), &context().meter);
    for (period, group_order) in [(2, 6), (3, 2), (6, 1)] {
        let classes = (0..6).map(|v| v % period).collect();
        let graph = Structure { classes, ..cycles(&[6]) };
        let form = |seed| {
            // Each copy is looked up in the order that undoes its shuffle.
            let (copy, order) = (shuffled(&graph, seed), shuffle(6, &mut Random::new(seed)));
            let solve = || Ok(solve_under(PLAIN, 0, &copy, Goal::BOTH));
            let solution = memo.solve(&copy, &order, Scope::default(), meter, solve).unwrap();
            assert!(are_automorphisms(&copy, &solution.group));
            (order_of(&solution.group), relabeled(&copy, &solution.order))
        };
        let first = form(0);
        assert_eq!(first.0, group_order);
        assert!((1..4).all(|seed| form(seed) == first));
    }
}
