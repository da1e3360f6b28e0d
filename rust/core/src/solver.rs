//! The only driver: reduce, refine, take apart, and search what will not come apart.
//!
//! It takes one graph for a group or a canonical form, or two in step for a match. For two, the
//! orders that it returns correspond position by position if the graphs are isomorphic at all.

mod in_step;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use crate::certificate::scheme1::{self, components};
use crate::certificate::scheme2::{MAX_SOFT_VERTICES, contraction};
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::group::Group;
use crate::invariant;
use crate::policy::Policy;
use crate::reached::Strategy;
use crate::reduce::{
    Chains, Components, Hanging, Memo, Outline, Pieces, Reduction, Residual, SolvePart, Trees,
    Twins, order_dead_cells, solve_cycle,
};
use crate::refine::{Buffers, Refiner};
use crate::search::{self, Halt};
use crate::small::SmallSolver;
use crate::solution::{Goal, Solution};
use crate::verify::Verifier;
use in_step::{
    Outcome, Solved, Stop, all_or_none, alone, each, refine_in_step, require_alike, zip,
};

/// Buffers for more vertices than this are freed after use.
const MAX_KEPT_VERTICES: usize = 1 << 15;

/// Below a search, smaller components are solved again sooner than looked up.
const MIN_RECURRING_VERTICES: usize = 16;
/// Small components are no longer looked up once so many more were missed than found.
const MAX_MEMO_LOSS: usize = 16;

/// Buffers that are not in use.
#[derive(Default)]
pub(crate) struct Spares {
    #[expect(clippy::vec_box, reason = "they are large, and are moved for every component")]
    buffers: RefCell<Vec<Box<Buffers>>>,
    small: RefCell<SmallSolver>,
    /// Small components of the call in hand.
    look_alikes: RefCell<Memo>,
}

/// How far along the pipeline a reduction's parts are.
#[derive(Clone, Copy)]
enum Start {
    Fresh,
    Peeled,
    Equitable { is_lone: bool },
}

#[derive(Clone, Copy)]
pub(crate) struct Driver<'a> {
    policy: &'a Policy,
    context: &'a Context<'a>,
    spares: &'a Spares,
    nesting: usize,
    /// Without it, only reductions are made, and the orders mean nothing.
    searches: bool,
}

impl<'a> Driver<'a> {
    pub fn new(policy: &'a Policy, context: &'a Context<'a>, spares: &'a Spares) -> Self {
        spares.look_alikes.borrow_mut().clear();
        Self { policy, context, spares, nesting: 0, searches: true }
    }

    pub fn solve(&self, graph: &Structure, goal: Goal) -> Result<Solution> {
        let solution = alone(self.solve_whole([graph], goal))?;
        debug_assert!(!goal.group || crate::verify::are_automorphisms(graph, &solution.group));
        Ok(solution)
    }

    /// Notes in the context whether [`Self::solve`] would meet a hard core.
    pub fn look_for_hard_core(&self, graph: &Structure) -> Result<()> {
        if graph.n > MAX_SOFT_VERTICES {
            Self { searches: false, ..*self }.solve(graph, Goal::LABELING)?;
        }
        Ok(())
    }

    /// An isomorphism between graphs whose classes and kinds mean the same, checked link by link.
    pub fn find_mapping(&self, a: &Structure, b: &Structure) -> Result<Option<Vec<u32>>> {
        let Solved { solutions: [from, to], is_checked } =
            match self.solve_whole([a, b], Goal::MATCH) {
                Ok(solved) => solved,
                Err(Stop::Differ) => return Ok(None),
                Err(Stop::Failed(error)) => return Err(error),
            };
        let mut image = vec![0; a.n];
        from.order.iter().zip(to.order).for_each(|(&from, to)| image[from as usize] = to);
        let holds = is_checked
            || Verifier::default().is_isomorphism((a, b), &image, &self.context.meter)?;
        Ok(holds.then_some(image))
    }

    fn solve_from<const N: usize>(
        &self,
        start: Start,
        graphs: [&Structure; N],
        goal: Goal,
    ) -> Outcome<N> {
        match start {
            Start::Fresh => self.solve_whole(graphs, goal),
            Start::Peeled => self.solve_unrefined(graphs, goal),
            Start::Equitable { is_lone } => self.solve_component(graphs, is_lone, goal),
        }
    }

    fn solve_whole<const N: usize>(&self, graphs: [&Structure; N], goal: Goal) -> Outcome<N> {
        if let Some(solved) = self.solve_small(graphs, goal)? {
            return Ok(solved);
        }
        if self.policy.reduces && require_alike(graphs.map(scheme1::peels))? {
            let trees = each(graphs, |graph| Trees::peel(graph, goal, &self.context.meter))?;
            Strategy::Trees.note();
            return self.solve_parts(trees, Start::Peeled);
        }
        self.solve_unrefined(graphs, goal)
    }

    /// The solutions, if the short cut for small graphs finds them.
    #[inline]
    fn solve_small<const N: usize>(
        &self,
        graphs: [&Structure; N],
        goal: Goal,
    ) -> Result<Option<Solved<N>>, Stop> {
        if !self.policy.reduces || !SmallSolver::suits(graphs[0]) {
            return Ok(None);
        }
        let mut small = self.spares.small.borrow_mut();
        Strategy::ShortCut.note();
        let mut has_failed = false;
        // Once it has failed, the full search tells whether the graphs differ.
        let solutions = each(graphs, |graph| {
            let solution =
                if has_failed { None } else { small.solve(graph, goal, self.context)? };
            has_failed = solution.is_none();
            Ok(solution)
        })?;
        Ok(all_or_none(solutions)?.map(Solved::unchecked))
    }

    fn solve_unrefined<const N: usize>(&self, graphs: [&Structure; N], goal: Goal) -> Outcome<N> {
        self.with_refiners(graphs, |refiners| {
            refine_in_step(refiners, |_, refiner, tracer| refiner.refine_root(tracer))?;
            self.solve_refined(refiners, false, goal)
        })
    }

    /// A component's classes are already equitable.
    fn solve_component<const N: usize>(
        &self,
        graphs: [&Structure; N],
        is_lone: bool,
        goal: Goal,
    ) -> Outcome<N> {
        if let Some(solved) = self.solve_small(graphs, goal)? {
            return Ok(solved);
        }
        require_alike(graphs.map(|graph| &graph.classes))?;
        let deeper = Self { nesting: self.nesting + 1, ..*self };
        let solve = |goal| {
            deeper.with_refiners(graphs, |refiners| deeper.solve_refined(refiners, is_lone, goal))
        };
        let memo = self.spares.look_alikes.borrow();
        if N > 1 || !SmallSolver::suits(graphs[0]) || memo.loss() > MAX_MEMO_LOSS {
            return solve(goal);
        }
        // A symmetric component has few unlike leaves, so the short cut's one often has been seen.
        let order = self.spares.small.borrow().leaf_order(graphs[0].n);
        let rules = 2 * self.nesting + usize::from(self.policy.contracts);
        let solve = || alone(solve(Goal::BOTH));
        let mut solution =
            Some(memo.solve(graphs[0], &order, rules, &self.context.meter, solve)?);
        Ok(Solved::unchecked(graphs.map(|_| solution.take().unwrap_or_default())))
    }

    /// `is_lone` says that the graphs are known to be their own residual graphs, and connected.
    fn solve_refined<const N: usize>(
        &self,
        refiners: &mut [Refiner; N],
        mut is_lone: bool,
        goal: Goal,
    ) -> Outcome<N> {
        let (mut driver, mut is_first_round) = (*self, true);
        let memo = Memo::default();
        let mut known: [Group; N] = std::array::from_fn(|_| Group::default());
        loop {
            if require_alike(refiners.each_ref().map(|one| one.partition().is_discrete()))? {
                return as_dead_cells(refiners, goal);
            }
            if self.may_split()
                && let Some(solved) = driver.reduce(refiners, is_lone, is_first_round, goal)?
            {
                return Ok(solved);
            }
            if !self.searches {
                return as_dead_cells(refiners, goal);
            }
            match driver.search(refiners, &mut known, &memo, goal) {
                Ok(Some(solutions)) => return Ok(Solved { solutions, is_checked: true }),
                Ok(None) => return Err(Stop::Differ),
                Err(Halt::InvariantSplits(found)) => {
                    refine_in_step(refiners, |index, refiner, tracer| {
                        invariant::refine_by(found, &known[index], refiner, tracer)
                    })?
                }
                Err(Halt::Failed(error)) => return Err(error.into()),
                Err(Halt::OverBudget) => unreachable!("budgets end where they are set"),
            }
            (is_lone, is_first_round) = (false, false);
        }
    }

    /// Solves refined graphs by a reduction, if one applies. At a hard core, the policy changes.
    fn reduce<const N: usize>(
        &mut self,
        refiners: &mut [Refiner; N],
        is_lone: bool,
        may_contract: bool,
        goal: Goal,
    ) -> Result<Option<Solved<N>>, Stop> {
        let residuals = each(refiners.each_mut(), Residual::new)?;
        let (live_count, largest_cell, links_saved) = require_alike(
            residuals.each_ref().map(|rest| (rest.live_count, rest.largest_cell, rest.links_saved)),
        )?;
        if live_count == 0 {
            return as_dead_cells(refiners, goal).map(Some);
        }
        let mut splits = match is_lone {
            true => None,
            false => {
                all_or_none(each(zip(refiners.each_ref(), residuals.each_ref()), take_apart)?)?
            }
        };
        if let (None, Some(policy)) = (&splits, self.policy.in_hard_cores)
            && live_count > MAX_SOFT_VERTICES
        {
            self.context.met_hard_core.set(true);
            self.policy = policy;
            refiners.iter_mut().for_each(|refiner| refiner.adopt(policy));
        }
        let (graph, has_large_cells) = (refiners[0].graph, largest_cell > contraction::MODEST_CELL);
        let contracts = self.policy.contracts && self.searches && splits.is_none();
        if contracts
            && has_large_cells
            && (live_count < graph.n
                || contraction::is_worth_flipping(links_saved, graph.link_count))
        {
            splits = Some(residuals.each_ref().map(Residual::as_one_piece));
        }
        if let Some(splits) = splits {
            let is_lone = require_alike(splits.each_ref().map(Pieces::count))? == 1;
            let parts = zip(refiners.each_ref(), zip(residuals, splits));
            let components = each(parts, |(refiner, (residual, pieces))| {
                Components::new(refiner, residual, pieces, goal)
            })?;
            Strategy::Components.note();
            return self.solve_parts(components, Start::Equitable { is_lone }).map(Some);
        }
        if !(contracts && may_contract && live_count == graph.n) {
            return Ok(None);
        }
        let cycles = each(refiners.each_ref(), |one| solve_cycle(one, goal))?;
        match all_or_none(cycles)? {
            Some(solutions) => {
                Strategy::Cycle.note();
                Ok(Some(Solved::unchecked(solutions)))
            }
            None if has_large_cells => self.contract(refiners, goal),
            None => Ok(None),
        }
    }

    /// Solves connected graphs without dead cells by the first contraction that applies.
    fn contract<const N: usize>(
        &self,
        refiners: &mut [Refiner; N],
        goal: Goal,
    ) -> Result<Option<Solved<N>>, Stop> {
        if self.nesting >= contraction::MAX_NESTING {
            return Ok(None);
        }
        let outline = require_alike(each(refiners.each_mut(), Outline::of)?)?;
        let (refiners, n) = (refiners.each_ref(), refiners[0].graph.n);
        let deeper = Self { nesting: self.nesting + 1, ..*self };
        if contraction::is_worth_it(n - outline.leaves, n) {
            let trees = each(refiners, |one| Trees::peel(one.graph, goal, &self.context.meter))?;
            Strategy::Trees.note();
            return deeper.solve_parts(trees, Start::Fresh).map(Some);
        }
        if let Some(twins) = all_or_none(each(refiners, |one| Twins::find(one, goal))?)? {
            Strategy::Twins.note();
            return deeper.solve_parts(twins, Start::Fresh).map(Some);
        }
        let chains = |one| Chains::find(one, outline.has_implied_kinds, goal);
        if let Some(chains) = all_or_none(each(refiners, chains)?)? {
            Strategy::Chains.note();
            return deeper.solve_parts(chains, Start::Fresh).map(Some);
        }
        if outline.may_hang
            && let Some(pieces) = all_or_none(each(refiners, |one| Hanging::find(one, goal))?)?
        {
            Strategy::Hanging.note();
            return deeper.solve_parts(pieces, Start::Fresh).map(Some);
        }
        Ok(None)
    }

    fn may_split(&self) -> bool {
        self.policy.reduces && self.nesting < components::MAX_NESTING
    }

    fn search<const N: usize>(
        &self,
        refiners: &mut [Refiner; N],
        known: &mut [Group; N],
        memo: &Memo,
        goal: Goal,
    ) -> Result<Option<[Solution; N]>, Halt> {
        // A search meets the same components below many of its nodes.
        let solve_recurring = |component: &Structure, goal| {
            let solve = |goal| alone(self.solve_component([component], false, goal));
            if component.n < MIN_RECURRING_VERTICES {
                return solve(goal);
            }
            let identity: Vec<u32> = (0..component.n as u32).collect();
            memo.solve(component, &identity, 0, &self.context.meter, || solve(Goal::BOTH))
        };
        let solve_component = self.may_split().then_some(&solve_recurring as SolvePart);
        search::solve(refiners, known, search::Rules { policy: self.policy, solve_component }, goal)
    }

    /// Solves the parts of each reduction, together unless they need canonical orders.
    fn solve_parts<const N: usize>(
        &self,
        mut reductions: [impl Reduction; N],
        start: Start,
    ) -> Outcome<N> {
        while let Some(parts) = all_or_none(each(reductions.each_mut(), Reduction::next_part)?)? {
            let (goal, _) = require_alike(parts.each_ref().map(|part| (part.goal, part.graph.n)))?;
            let graphs = parts.each_ref().map(|part| &part.graph);
            let solutions = if goal.canonical {
                each(graphs, |graph| alone(self.solve_from(start, [graph], goal)))?
            } else {
                require_alike(graphs.map(|graph| (graph.link_count, &graph.reverse)))?;
                self.solve_from(start, graphs, goal)?.solutions
            };
            for ((reduction, graph), solution) in reductions.iter_mut().zip(graphs).zip(solutions) {
                reduction.absorb(graph, solution)?;
            }
        }
        Ok(Solved::unchecked(each(reductions, Reduction::lift)?))
    }

    fn with_refiners<const N: usize>(
        &self,
        graphs: [&Structure; N],
        work: impl FnOnce(&mut [Refiner; N]) -> Outcome<N>,
    ) -> Outcome<N> {
        let mut buffers =
            graphs.map(|_| self.spares.buffers.borrow_mut().pop().unwrap_or_default());
        let outcome = work(&mut each(zip(graphs, buffers.each_mut()), |(graph, buffers)| {
            Refiner::new(graph, self.policy, self.context, buffers)
        })?);
        let kept = buffers.into_iter().filter(|buffers| buffers.capacity() <= MAX_KEPT_VERTICES);
        self.spares.buffers.borrow_mut().extend(kept);
        outcome
    }
}

fn as_dead_cells<const N: usize>(refiners: &[Refiner; N], goal: Goal) -> Outcome<N> {
    let leaf = |refiner| order_dead_cells(refiner, None, goal);
    Ok(Solved::unchecked(each(refiners.each_ref(), leaf)?))
}

/// The components of an equitable partition, unless there is just one. A lone one is returned too
/// if it is much smaller than the graph.
fn take_apart((refiner, residual): (&Refiner, &Residual)) -> Result<Option<Pieces>> {
    let graph = refiner.graph;
    let shrinks = components::is_worth_copying(residual.live_count, graph.n)
        || components::is_worth_copying(graph.link_count - residual.links_saved, graph.link_count);
    let most = if shrinks { graph.n } else { residual.live_count.saturating_sub(1) };
    residual.components(refiner, most)
}
