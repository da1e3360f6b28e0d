//! Solves one graph: refine, take apart, and search what will not come apart.

use std::cell::RefCell;

use super::memo::Memo;
use crate::context::Context;
use crate::decompose::{Components, Residual, order_dead_cells};
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::group::Group;
use crate::invariant;
use crate::peel::Peeled;
use crate::refine::{Buffers, Refiner};
use crate::search::{Halt, Rules, Walker};
use crate::small::SmallSolver;
use crate::solution::{Goal, Solution};

/// Components within components are followed this deep, which bounds the stack. Below that, the
/// search alone does the work.
const MAX_NESTING: usize = 24;
/// A lone component is copied out if that leaves at most this share of the vertices or the links.
const WORTH_COPYING: (usize, usize) = (3, 4);
/// Buffers for more vertices than this are freed after use.
const MAX_KEPT_VERTICES: usize = 1 << 15;

/// Buffers that are not in use.
#[derive(Default)]
pub(super) struct Spares {
    buffers: RefCell<Vec<Buffers>>,
    small: RefCell<SmallSolver>,
}

#[derive(Clone, Copy)]
pub(super) struct Engine<'a> {
    pub context: &'a Context<'a>,
    spares: &'a Spares,
    nesting: usize,
}

impl<'a> Engine<'a> {
    pub fn new(context: &'a Context<'a>, spares: &'a Spares) -> Self {
        Self { context, spares, nesting: 0 }
    }

    pub fn with_refiner<T>(
        &self,
        graph: &Structure,
        work: impl FnOnce(&mut Refiner) -> Result<T>,
    ) -> Result<T> {
        let mut buffers = self.spares.buffers.borrow_mut().pop().unwrap_or_default();
        let result = Refiner::new(graph, self.context, &mut buffers)
            .and_then(|mut refiner| work(&mut refiner));
        if buffers.capacity() <= MAX_KEPT_VERTICES {
            self.spares.buffers.borrow_mut().push(buffers);
        }
        result
    }

    pub fn solve(&self, graph: &Structure, goal: Goal) -> Result<Solution> {
        if let Some(solution) = self.solve_small(graph, goal)? {
            return Ok(solution);
        }
        if !Peeled::suits(graph) {
            return self.solve_unpeeled(graph, goal);
        }
        let meter = &self.context.meter;
        Peeled::new(graph, meter)?.solve(graph, goal, meter, |core| self.solve_unpeeled(core, goal))
    }

    /// The solution, if the short cut for small graphs finds it.
    pub fn solve_small(&self, graph: &Structure, goal: Goal) -> Result<Option<Solution>> {
        if SmallSolver::suits(graph) {
            self.spares.small.borrow_mut().solve(graph, goal, self.context)
        } else {
            Ok(None)
        }
    }

    pub fn solve_unpeeled(&self, graph: &Structure, goal: Goal) -> Result<Solution> {
        self.with_refiner(graph, |refiner| {
            refiner.refine_root(&mut ())?;
            self.solve_refined(refiner, goal)
        })
    }

    /// A component's classes are already equitable.
    pub fn solve_component(&self, component: &Structure, goal: Goal) -> Result<Solution> {
        if let Some(solution) = self.solve_small(component, goal)? {
            return Ok(solution);
        }
        let deeper = Self { nesting: self.nesting + 1, ..*self };
        deeper.with_refiner(component, |refiner| deeper.solve_refined(refiner, goal))
    }

    /// Solves the components that a search meets. The memo must serve one nesting depth only.
    pub fn solve_recurring(
        &self,
        memo: &Memo,
        component: &Structure,
        goal: Goal,
    ) -> Result<Solution> {
        memo.solve(component, goal, &self.context.meter, |goal| {
            self.solve_component(component, goal)
        })
    }

    fn solve_refined(&self, refiner: &mut Refiner, goal: Goal) -> Result<Solution> {
        let may_split = self.nesting < MAX_NESTING;
        let memo = Memo::default();
        let solve_recurring =
            |component: &Structure, goal| self.solve_recurring(&memo, component, goal);
        let rules = Rules {
            backjump: true,
            paper: false,
            components: may_split.then_some(&solve_recurring),
        };
        let mut known = Group::default();
        loop {
            if refiner.partition().is_discrete() {
                return order_dead_cells(refiner, None, goal);
            }
            if may_split && let Some(components) = root_components(refiner, true)? {
                return components.solve(refiner, goal, &|component, goal| {
                    self.solve_component(component, goal)
                });
            }
            let mut walker = Walker::new(refiner, rules, known);
            let searched = walker.first_path().and_then(|mut path| {
                if goal.canonical {
                    walker.complete(&mut path)?;
                    walker.make_canonical(&mut path)?;
                } else {
                    walker.complete_any(&mut path)?;
                }
                Ok(walker.solution(path))
            });
            known = walker.into_generators();
            match searched {
                Ok(solution) => return Ok(solution),
                Err(Halt::Uneven(found)) => invariant::refine_by(found, &known, refiner, &mut ())?,
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::OverBudget) => unreachable!("no budget was set"),
            }
        }
    }
}

/// The components of an equitable partition, unless there is just one. With `copy_lone`, a lone
/// one is returned too if it is much smaller than the graph.
pub(super) fn root_components(
    refiner: &mut Refiner,
    copy_lone: bool,
) -> Result<Option<Components>> {
    let residual = Residual::new(refiner)?;
    let graph = refiner.graph;
    let small = |part: usize, whole: usize| part * WORTH_COPYING.1 <= whole * WORTH_COPYING.0;
    let shrinks = small(residual.live_count, graph.n)
        || small(graph.link_count - residual.links_saved, graph.link_count);
    let most = if copy_lone && shrinks { graph.n } else { residual.live_count.saturating_sub(1) };
    Components::find(refiner, residual, most)
}
