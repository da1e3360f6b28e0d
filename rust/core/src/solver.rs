//! The only driver: reduce, refine, take apart, and search what will not come apart.
//!
//! It takes one graph for a group or a canonical form, or two in step for a match. For two, the
//! orders that it returns correspond position by position if the graphs are isomorphic at all.

mod in_step;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use crate::certificate::scheme1::{self, components};
use crate::certificate::scheme2::MAX_SOFT_VERTICES;
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::group::Group;
use crate::invariant;
use crate::policy::Policy;
use crate::reduce::{
    Components, Memo, Part, Pieces, Reduction, Residual, SolvePart, Trees, order_dead_cells,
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

/// Buffers that are not in use.
#[derive(Default)]
pub(crate) struct Spares {
    #[expect(clippy::vec_box, reason = "they are large, and are moved for every component")]
    buffers: RefCell<Vec<Box<Buffers>>>,
    small: RefCell<SmallSolver>,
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

    fn solve_whole<const N: usize>(&self, graphs: [&Structure; N], goal: Goal) -> Outcome<N> {
        if let Some(solved) = self.solve_small(graphs, goal)? {
            return Ok(solved);
        }
        if self.policy.reduces && require_alike(graphs.map(scheme1::peels))? {
            let trees = each(graphs, |graph| Trees::peel(graph, goal, &self.context.meter))?;
            return self.solve_parts(trees, Self::solve_unrefined, Self::solve_unrefined);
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
            self.solve_refined(refiners, goal)
        })
    }

    /// A component's classes are already equitable.
    fn solve_component<const N: usize>(&self, graphs: [&Structure; N], goal: Goal) -> Outcome<N> {
        if let Some(solved) = self.solve_small(graphs, goal)? {
            return Ok(solved);
        }
        require_alike(graphs.map(|graph| &graph.classes))?;
        let deeper = Self { nesting: self.nesting + 1, ..*self };
        deeper.with_refiners(graphs, |refiners| deeper.solve_refined(refiners, goal))
    }

    fn solve_refined<const N: usize>(&self, refiners: &mut [Refiner; N], goal: Goal) -> Outcome<N> {
        let mut driver = *self;
        let memo = Memo::default();
        let mut known: [Group; N] = std::array::from_fn(|_| Group::default());
        loop {
            if require_alike(refiners.each_ref().map(|refiner| refiner.partition().is_discrete()))?
            {
                return as_dead_cells(refiners, goal);
            }
            if self.may_split() {
                let residuals = each(refiners.each_mut(), Residual::new)?;
                let live_count = require_alike(residuals.each_ref().map(|rest| rest.live_count))?;
                let splits = each(zip(refiners.each_ref(), residuals), take_apart)?;
                if let Some(splits) = all_or_none(splits)? {
                    let components = each(zip(refiners.each_ref(), splits), |(refiner, split)| {
                        Components::new(refiner, split.0, split.1, goal)
                    })?;
                    let solve = (Self::solve_component, Self::solve_component);
                    return driver.solve_parts(components, solve.0, solve.1);
                }
                if let (Some(policy), true) =
                    (driver.policy.in_hard_cores, live_count > MAX_SOFT_VERTICES)
                {
                    self.context.met_hard_core.set(true);
                    driver.policy = policy;
                }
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
        }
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
            memo.solve(component, goal, &self.context.meter, |goal| {
                alone(self.solve_component([component], goal))
            })
        };
        let solve_component = self.may_split().then_some(&solve_recurring as SolvePart);
        search::solve(refiners, known, search::Rules { policy: self.policy, solve_component }, goal)
    }

    /// Solves the parts of each reduction, `together` unless they need canonical orders.
    fn solve_parts<const N: usize>(
        &self,
        mut reductions: [impl Reduction; N],
        together: impl Fn(&Self, [&Structure; N], Goal) -> Outcome<N>,
        singly: impl Fn(&Self, [&Structure; 1], Goal) -> Outcome<1>,
    ) -> Outcome<N> {
        while let Some(parts) = all_or_none(each(reductions.each_mut(), Reduction::next_part)?)? {
            let (goal, ..) = require_alike(parts.each_ref().map(|Part { graph, goal }| {
                (*goal, graph.n, graph.link_count, graph.kind_count())
            }))?;
            let graphs = parts.each_ref().map(|part| &part.graph);
            let solutions = if goal.canonical {
                each(graphs, |graph| alone(singly(self, [graph], goal)))?
            } else {
                require_alike(graphs.map(|graph| &graph.reverse))?;
                together(self, graphs, goal)?.solutions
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
fn take_apart((refiner, residual): (&Refiner, Residual)) -> Result<Option<(Residual, Pieces)>> {
    let graph = refiner.graph;
    let shrinks = components::is_worth_copying(residual.live_count, graph.n)
        || components::is_worth_copying(graph.link_count - residual.links_saved, graph.link_count);
    let most = if shrinks { graph.n } else { residual.live_count.saturating_sub(1) };
    Ok(residual.components(refiner, most)?.map(|pieces| (residual, pieces)))
}
