//! Decides whether two graphs are isomorphic.

use super::engine::{Engine, root_components};
use super::memo::Memo;
use crate::error::Result;
use crate::graph::structure::{Structure, inverse};
use crate::group::Group;
use crate::invariant;
use crate::peel::Peeled;
use crate::refine::{Follower, Refiner, Trace};
use crate::search::{Halt, Path, Rules, Step, Walker};
use crate::solution::Goal;
use crate::verify::Verifier;

/// A match without a group may take this many times the work of the first path.
const HASTY_PATHS: u64 = 4;

/// Which parts of the engine a match uses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Everything.
    #[default]
    Auto,
    /// The paper's starting point, which backtracks level by level.
    Conauto,
    /// The paper's algorithm, which backjumps by the Components Theorem.
    Conauto12,
}

type Mapping = Option<Vec<u32>>;

pub(super) fn find_mapping(
    engine: Engine,
    a: &Structure,
    b: &Structure,
    method: Method,
) -> Result<Mapping> {
    if method == Method::Auto
        && let Some(small_a) = engine.solve_small(a, Goal::LABELING)?
    {
        let Some(small_b) = engine.solve_small(b, Goal::LABELING)? else {
            return Ok(None);
        };
        return match_orders(engine, (a, b), &small_a.order, &small_b.order);
    }
    if method == Method::Auto && Peeled::suits(a) {
        let (order_a, order_b) =
            (engine.solve(a, Goal::LABELING)?.order, engine.solve(b, Goal::LABELING)?.order);
        return match_orders(engine, (a, b), &order_a, &order_b);
    }
    engine.with_refiner(a, |a| {
        let mut trace = Trace::default();
        a.refine_root(&mut trace)?;
        engine.with_refiner(b, |b| {
            let mut follower = Follower::new(&trace.entries);
            b.refine_root(&mut follower)?;
            match method {
                _ if follower.deviation().is_some() => Ok(None),
                Method::Auto => match_auto(engine, a, b),
                _ => finished(match_as_in_paper(a, b, method == Method::Conauto12)),
            }
        })
    })
}

fn match_auto(engine: Engine, a: &mut Refiner, b: &mut Refiner) -> Result<Mapping> {
    let solve_component = |component: &Structure, goal| engine.solve_component(component, goal);
    let memo = Memo::default();
    let solve_recurring =
        |component: &Structure, goal| engine.solve_recurring(&memo, component, goal);
    let rules = Rules { backjump: true, paper: false, components: Some(&solve_recurring) };
    let mut known = [Group::default(), Group::default()];
    loop {
        if let Some(parts_a) = root_components(a, false)? {
            let Some(parts_b) =
                root_components(b, false)?.filter(|parts| parts.count() == parts_a.count())
            else {
                return Ok(None);
            };
            let order_a = parts_a.solve(a, Goal::LABELING, &solve_component)?.order;
            let order_b = parts_b.solve(b, Goal::LABELING, &solve_component)?.order;
            return match_orders(engine, (a.graph, b.graph), &order_a, &order_b);
        }
        let found = match match_by_search(a, b, rules, &mut known) {
            Err(Halt::Uneven(found)) => found,
            outcome => return finished(outcome),
        };
        let mut trace = Trace::default();
        invariant::refine_by(found, &known[0], a, &mut trace)?;
        let mut follower = Follower::new(&trace.entries);
        invariant::refine_by(found, &known[1], b, &mut follower)?;
        if follower.deviation().is_some() {
            return Ok(None);
        }
    }
}

/// Canonical orders match position by position, or the graphs differ.
pub(super) fn match_orders(
    engine: Engine,
    graphs: (&Structure, &Structure),
    order_a: &[u32],
    order_b: &[u32],
) -> Result<Mapping> {
    let mut image = vec![0; order_a.len()];
    order_a.iter().zip(order_b).for_each(|(&from, &to)| image[from as usize] = to);
    Ok(Verifier::default().is_isomorphism(graphs, &image, &engine.context.meter)?.then_some(image))
}

/// `known` holds automorphisms of the two graphs, and gains those that are found.
fn match_by_search(
    a: &mut Refiner,
    b: &mut Refiner,
    rules: Rules,
    known: &mut [Group; 2],
) -> Step<Mapping> {
    let source = a.graph;
    let [known_a, known_b] = std::mem::take(known);
    let (mut a, mut b) = (Walker::new(a, rules, known_a), Walker::new(b, rules, known_b));
    let outcome = match_in_stages(source, &mut a, &mut b);
    *known = [a.into_generators(), b.into_generators()];
    outcome
}

/// Most isomorphic pairs fall to the first descent, so each group is found only once the match
/// has failed for a while without it. `a`'s tells how branches may fail, and `b`'s prunes them.
fn match_in_stages(source: &Structure, a: &mut Walker, b: &mut Walker) -> Step<Mapping> {
    let start = a.work();
    let mut path = a.first_path()?;
    if let Some(mapping) = attempt(b, source, &mut path, HASTY_PATHS * (a.work() - start))? {
        return Ok(mapping);
    }
    a.complete_any(&mut path)?;
    if a.has_automorphisms() {
        if let Some(mapping) = attempt(b, source, &mut path, a.work() - start)? {
            return Ok(mapping);
        }
        let mut own_path = b.first_path()?;
        b.complete_any(&mut own_path)?;
    }
    b.find_mapping(source, &mut path)
}

/// The answer, if it can be had within the budget.
fn attempt(
    walker: &mut Walker,
    source: &Structure,
    path: &mut Path,
    budget: u64,
) -> Step<Option<Mapping>> {
    walker.allow(Some(budget));
    let outcome = walker.find_mapping(source, path);
    walker.allow(None);
    match outcome {
        Err(Halt::OverBudget) => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// The paper's `AreIsomorphic`.
fn match_as_in_paper(a: &mut Refiner, b: &mut Refiner, backjump: bool) -> Step<Mapping> {
    let rules = Rules { backjump, paper: true, components: None };
    (a.thorough, b.thorough) = (true, true);
    let (graph_a, graph_b) = (a.graph, b.graph);
    let (mut a, mut b) =
        (Walker::new(a, rules, Group::default()), Walker::new(b, rules, Group::default()));
    let mut path_a = extended_sequence(&mut a, graph_a.n)?;
    let mut path_b = extended_sequence(&mut b, graph_b.n)?;
    if path_a.backtrack_amount() <= path_b.backtrack_amount() {
        b.find_mapping(graph_a, &mut path_a)
    } else {
        Ok(a.find_mapping(graph_b, &mut path_b)?.map(|back| inverse(&back)))
    }
}

/// The paper's `GenerateSequenceOfPartitions` and `FindAutomorphisms`, which is a limited search:
/// here, one path's work for each vertex.
fn extended_sequence(walker: &mut Walker, n: usize) -> Step<Path> {
    let start = walker.work();
    let mut path = walker.first_path()?;
    walker.allow(Some((walker.work() - start).saturating_mul(n as u64)));
    let outcome = walker.complete(&mut path);
    walker.allow(None);
    match outcome {
        Ok(()) | Err(Halt::OverBudget) => Ok(path),
        Err(halt) => Err(halt),
    }
}

fn finished(outcome: Step<Mapping>) -> Result<Mapping> {
    outcome.map_err(|halt| match halt {
        Halt::Failed(error) => error,
        _ => unreachable!("budgets and invariants are dealt with where they are set"),
    })
}
