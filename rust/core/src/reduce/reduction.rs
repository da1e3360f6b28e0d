//! What every reduction offers.

use crate::error::Result;
use crate::graph::structure::Structure;
use crate::solution::{Goal, Solution};

/// A smaller graph, and what the reduction needs to know of it.
pub(crate) struct Part {
    pub graph: Structure,
    pub goal: Goal,
}

pub(crate) type SolvePart<'a> = &'a dyn Fn(&Structure, Goal) -> Result<Solution>;

/// Parts come one at a time, since there may be millions.
///
/// The reductions of two isomorphic graphs hand out parts of the same sizes and goals, in the same
/// order. Where they ask for no canonical order, the two parts are isomorphic, and corresponding
/// orders of the parts lift to corresponding orders of the graphs.
pub(crate) trait Reduction: Sized {
    fn next_part(&mut self) -> Result<Option<Part>>;

    /// Takes the solution of the part last handed out.
    fn absorb(&mut self, part: &Structure, solution: Solution) -> Result<()>;

    /// The whole graph's solution, once there are no more parts.
    fn lift(self) -> Result<Solution>;

    fn solve_parts(&mut self, solve: SolvePart) -> Result<()> {
        while let Some(Part { graph, goal }) = self.next_part()? {
            self.absorb(&graph, solve(&graph, goal)?)?;
        }
        Ok(())
    }

    fn solve_with(mut self, solve: SolvePart) -> Result<Solution> {
        self.solve_parts(solve)?;
        self.lift()
    }
}
