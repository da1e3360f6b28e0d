//! The only driver: it reduces, refines, splits off components, and searches what is left.
//!
//! It takes one graph for a group or a canonical form, or two in step for a match. For two, the
//! orders that it returns correspond position by position if the graphs are isomorphic at all.

mod in_step;
mod survey;
#[cfg(test)]
mod tests;

use std::cell::RefCell;

use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::invariant;
use crate::reached::Strategy;
use crate::reduce::{
    Chains, Components, Hanging, Memo, Outline, Pieces, Reduction, Residual, Scope, SolvePart,
    Trees, Twins, order_dead_cells, solve_cycle,
};
use crate::refine::{Buffers, Refiner};
use crate::scheme::{Contraction, Rules, components, peeling};
use crate::search::sparse::{self, Attempt::Declined};
use crate::search::{self, Ending, Findings};
use crate::small::{Attempt, SmallSolver};
use crate::solution::{Goal, Solution};
use crate::verify::Verifier;
use in_step::{
    Outcome, Solved, Stop, all_or_none, alone, each, refine_in_step, require_alike, zip,
};
use survey::Survey;

/// Buffers for more vertices than this are freed after use.
const MAX_KEPT_VERTICES: usize = 1 << 15;

/// Within a search, a smaller component is faster to solve again than to look up.
const MIN_RECURRING_VERTICES: usize = 16;
/// Small components are no longer looked up once the misses outnumber the hits by this many.
const MAX_MEMO_LOSS: usize = 16;

/// Buffers that are not in use.
#[derive(Default)]
pub(crate) struct Spares {
    #[expect(clippy::vec_box, reason = "they are large, and are moved for every component")]
    buffers: RefCell<Vec<Box<Buffers>>>,
    small: RefCell<SmallSolver>,
    /// The small components that the current call has solved.
    small_components: RefCell<Memo>,
}

/// The stage at which a reduction's parts enter the driver.
#[derive(Clone, Copy)]
enum Start {
    Fresh,
    Peeled,
    Equitable { is_lone: bool },
}

/// What the short cut for small graphs came to.
enum ShortCut<const N: usize> {
    Solved(Solved<N>),
    /// With the order of a leaf of the first graph, unless the short cut was not tried.
    Unsolved {
        leaf: Option<Vec<u32>>,
    },
}

#[derive(Clone, Copy)]
pub(crate) struct Driver<'a> {
    rules: &'a Rules,
    context: &'a Context<'a>,
    spares: &'a Spares,
    nesting: usize,
    /// If false, only reductions are made, and the orders mean nothing.
    searches: bool,
}

impl<'a> Driver<'a> {
    pub fn new(rules: &'a Rules, context: &'a Context<'a>, spares: &'a Spares) -> Self {
        spares.small_components.borrow_mut().clear();
        context.note_rules(rules);
        Self { rules, context, spares, nesting: 0, searches: true }
    }

    pub fn solve(&self, graph: &Structure, goal: Goal) -> Result<Solution> {
        let is_free = self.rules.reduces && !goal.canonical;
        let solution =
            match if is_free { sparse::find_group(graph, self.context)? } else { Declined } {
                sparse::Attempt::Solved(group) => Solution { order: Vec::new(), group },
                sparse::Attempt::Colored(colors) => {
                    alone(self.solve_colored([graph], colors, goal))?
                }
                Declined => alone(self.solve_whole([graph], goal))?,
            };
        debug_assert!(!goal.group || crate::verify::are_automorphisms(graph, &solution.group));
        Ok(solution)
    }

    /// Notes in the context which rules [`Self::solve`] would use, without searching.
    pub fn look_for_hard_core(&self, graph: &Structure) -> Result<()> {
        if self.rules.hard_core.is_some_and(|core| graph.n >= core.min_vertices) {
            Self { searches: false, ..*self }.solve(graph, Goal::LABELING)?;
        }
        Ok(())
    }

    /// An isomorphism between graphs whose classes and kinds mean the same, checked link by link.
    pub fn find_mapping(&self, a: &Structure, b: &Structure) -> Result<Option<Vec<u32>>> {
        let is_free = self.rules.reduces;
        let outcome =
            match if is_free { sparse::find_mapping([a, b], self.context)? } else { Declined } {
                sparse::Attempt::Solved(image) => return Ok(image),
                sparse::Attempt::Colored(colors) => self.solve_colored([a, b], colors, Goal::MATCH),
                Declined => self.solve_whole([a, b], Goal::MATCH),
            };
        let Solved { solutions: [from, to], is_checked } = match outcome {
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
        if let ShortCut::Solved(solved) = self.solve_small(graphs, goal)? {
            return Ok(solved);
        }
        if self.rules.reduces && require_alike(graphs.map(peeling::applies))? {
            let trees = each(graphs, |graph| Trees::peel(graph, goal, &self.context.meter))?;
            Strategy::Trees.note();
            return self.solve_parts(trees, Start::Peeled);
        }
        self.solve_unrefined(graphs, goal)
    }

    /// Goes on from the colours that the search by hashes has left.
    fn solve_colored<const N: usize>(
        &self,
        graphs: [&Structure; N],
        colors: [Vec<u32>; N],
        goal: Goal,
    ) -> Outcome<N> {
        if require_alike(graphs.map(peeling::applies))? {
            return self.solve_whole(graphs, goal);
        }
        self.with_refiners(graphs, |refiners| {
            refine_in_step(refiners, |index, refiner, tracer| {
                refiner.refine_root_from(Some(&colors[index]), tracer)
            })?;
            self.solve_refined(refiners, false, goal)
        })
    }

    #[inline]
    fn solve_small<const N: usize>(
        &self,
        graphs: [&Structure; N],
        goal: Goal,
    ) -> Result<ShortCut<N>, Stop> {
        if !self.rules.reduces || !SmallSolver::suits(graphs[0]) {
            return Ok(ShortCut::Unsolved { leaf: None });
        }
        let mut small = self.spares.small.borrow_mut();
        Strategy::ShortCut.note();
        let mut failed_leaf = None;
        let solutions = each(graphs, |graph| {
            // Once it has failed on the first graph, the full search tells whether the graphs differ.
            if failed_leaf.is_some() {
                return Ok(None);
            }
            match small.solve(graph, goal, self.context)? {
                Attempt::Solved(solution) => return Ok(Some(solution)),
                Attempt::Failed { leaf } => failed_leaf = Some(leaf),
            }
            Ok(None)
        })?;
        Ok(match all_or_none(solutions)? {
            Some(solutions) => ShortCut::Solved(Solved::unchecked(solutions)),
            None => ShortCut::Unsolved { leaf: failed_leaf },
        })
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
        let leaf = match self.solve_small(graphs, goal)? {
            ShortCut::Solved(solved) => return Ok(solved),
            ShortCut::Unsolved { leaf } => leaf,
        };
        require_alike(graphs.map(|graph| &graph.classes))?;
        let deeper = Self { nesting: self.nesting + 1, ..*self };
        let solve = |goal| {
            deeper.with_refiners(graphs, |refiners| deeper.solve_refined(refiners, is_lone, goal))
        };
        let memo = self.spares.small_components.borrow();
        // A symmetric component has few inequivalent leaves, so an isomorphic component has often
        // been remembered under the same one.
        let Some(leaf) = leaf.filter(|_| N == 1 && memo.loss() <= MAX_MEMO_LOSS) else {
            return solve(goal);
        };
        let solve = || alone(solve(Goal::BOTH));
        let mut solution =
            Some(memo.solve(graphs[0], &leaf, self.scope(), &self.context.meter, solve)?);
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
        let mut findings: [Findings; N] = std::array::from_fn(|_| Findings::default());
        // Each round after the first starts from a root that an invariant has split.
        loop {
            if require_alike(refiners.each_ref().map(|one| one.partition().is_discrete()))? {
                return as_dead_cells(refiners, goal);
            }
            if self.may_split() {
                let Some(survey) = Survey::of(refiners, is_lone)? else {
                    return as_dead_cells(refiners, goal);
                };
                if let Some(core) = driver.rules.hard_core
                    && survey.pieces.is_none()
                    && survey.live_count >= core.min_vertices
                {
                    driver = driver.under(core.rules, refiners);
                }
                if let Some(solved) = driver.reduce(refiners, survey, is_first_round, goal)? {
                    return Ok(solved);
                }
            }
            if !self.searches {
                return as_dead_cells(refiners, goal);
            }
            match driver.search(refiners, &mut findings, &memo, goal)? {
                Ending::Solved(solutions) => return Ok(Solved { solutions, is_checked: true }),
                Ending::Differ => return Err(Stop::Differ),
                Ending::Split(keys) => refine_in_step(refiners, |index, refiner, tracer| {
                    refiner.refine_by(&keys[index], tracer)
                })?,
                Ending::Restart(split) => refine_in_step(refiners, |index, refiner, tracer| {
                    invariant::refine_by(split, &findings[index].generators, refiner, tracer)
                })?,
            }
            (is_lone, is_first_round) = (false, false);
        }
    }

    /// A driver that goes on under other rules, as the refiners then do.
    fn under(self, rules: &'static Rules, refiners: &mut [Refiner]) -> Self {
        self.context.note_rules(rules);
        refiners.iter_mut().for_each(|refiner| refiner.adopt(rules));
        Self { rules, ..self }
    }

    /// Solves refined graphs by a reduction, if one applies.
    fn reduce<const N: usize>(
        &self,
        refiners: &mut [Refiner; N],
        Survey { residuals, live_count, largest_cell, links_saved, mut pieces }: Survey<N>,
        may_contract: bool,
        goal: Goal,
    ) -> Result<Option<Solved<N>>, Stop> {
        let graph = refiners[0].graph;
        let contraction = self.rules.contraction.filter(|_| self.searches && pieces.is_none());
        // Dead cells go first, so that no invariant looks through a hub.
        if let Some(rules) = contraction
            && largest_cell >= rules.min_largest_cell
            && (live_count < graph.n || (rules.is_worth_flipping)(links_saved, graph.link_count))
        {
            pieces = Some(residuals.each_ref().map(Residual::as_one_piece));
        }
        if let Some(pieces) = pieces {
            let is_lone = require_alike(pieces.each_ref().map(Pieces::count))? == 1;
            let parts = zip(refiners.each_ref(), zip(residuals, pieces));
            let components = each(parts, |(refiner, (residual, pieces))| {
                Components::new(refiner, residual, pieces, goal)
            })?;
            Strategy::Components.note();
            return self.solve_parts(components, Start::Equitable { is_lone }).map(Some);
        }
        let Some(rules) = contraction.filter(|_| may_contract && live_count == graph.n) else {
            return Ok(None);
        };
        let cycles = each(refiners.each_ref(), |one| solve_cycle(one, goal))?;
        match all_or_none(cycles)? {
            Some(solutions) => {
                Strategy::Cycle.note();
                Ok(Some(Solved::unchecked(solutions)))
            }
            None if largest_cell >= rules.min_largest_cell => self.contract(refiners, rules, goal),
            None => Ok(None),
        }
    }

    /// Solves connected graphs without dead cells by the first contraction that applies.
    fn contract<const N: usize>(
        &self,
        refiners: &mut [Refiner; N],
        rules: &Contraction,
        goal: Goal,
    ) -> Result<Option<Solved<N>>, Stop> {
        if self.nesting >= rules.max_nesting {
            return Ok(None);
        }
        let outline = require_alike(each(refiners.each_mut(), Outline::of)?)?;
        let (refiners, n) = (refiners.each_ref(), refiners[0].graph.n);
        let deeper = Self { nesting: self.nesting + 1, ..*self };
        if (rules.is_worth_it)(n - outline.leaves, n) {
            let trees = each(refiners, |one| Trees::peel(one.graph, goal, &self.context.meter))?;
            Strategy::Trees.note();
            return deeper.solve_parts(trees, Start::Fresh).map(Some);
        }
        if let Some(twins) = all_or_none(each(refiners, |one| Twins::find(one, rules, goal))?)? {
            Strategy::Twins.note();
            return deeper.solve_parts(twins, Start::Fresh).map(Some);
        }
        let chains = |one| Chains::find(one, rules, outline.has_implied_kinds, goal);
        if let Some(chains) = all_or_none(each(refiners, chains)?)? {
            Strategy::Chains.note();
            return deeper.solve_parts(chains, Start::Fresh).map(Some);
        }
        if outline.may_hang
            && let Some(pieces) =
                all_or_none(each(refiners, |one| Hanging::find(one, rules, goal))?)?
        {
            Strategy::Hanging.note();
            return deeper.solve_parts(pieces, Start::Fresh).map(Some);
        }
        Ok(None)
    }

    fn may_split(&self) -> bool {
        self.rules.reduces && self.nesting < components::MAX_NESTING
    }

    /// What a component's solution depends on, beside the component.
    fn scope(&self) -> Scope {
        Scope { scheme: self.rules.first_scheme, nesting: self.nesting }
    }

    fn search<const N: usize>(
        &self,
        refiners: &mut [Refiner; N],
        findings: &mut [Findings; N],
        memo: &Memo,
        goal: Goal,
    ) -> Result<Ending<N>> {
        // A search meets the same components below many of its nodes.
        let solve_recurring = |component: &Structure, goal| {
            let solve = |goal| alone(self.solve_component([component], false, goal));
            if component.n < MIN_RECURRING_VERTICES {
                return solve(goal);
            }
            let identity: Vec<u32> = (0..component.n as u32).collect();
            memo.solve(component, &identity, self.scope(), &self.context.meter, || {
                solve(Goal::BOTH)
            })
        };
        let solve_component = self.may_split().then_some(&solve_recurring as SolvePart);
        search::solve(refiners, findings, solve_component, goal)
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
            Refiner::new(graph, self.rules, self.context, buffers)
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
