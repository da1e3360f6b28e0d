//! What the strategies share, and the moves that involve more than the cursor.

use super::cursor::Cursor;
use super::monitor::{Halt, Monitor, Step};
use super::path::{Level, Path};
use super::selector::{Choice, Decision, Rules, Selector};
use crate::error::Result;
use crate::group::Group;
use crate::invariant::Sampling;
use crate::policy::Policy;
use crate::refine::{Deviation, Follower, Refiner, Tracer};

pub(super) struct Tree<'t, 'a> {
    pub policy: &'t Policy,
    pub cursor: Cursor<'t, 'a>,
    pub selector: Selector<'t>,
    pub monitor: Monitor<'a>,
    /// The automorphisms found so far. The order is not kept here.
    pub known: &'t mut Group,
}

impl<'t, 'a> Tree<'t, 'a> {
    pub fn new(refiner: &'t mut Refiner<'a>, rules: Rules<'t>, known: &'t mut Group) -> Self {
        let monitor = Monitor::new(refiner.graph.n);
        let (cursor, selector) = (Cursor::new(refiner), Selector::new(rules));
        Self { policy: rules.policy, cursor, selector, monitor, known }
    }

    pub fn decide(&mut self) -> Result<Choice> {
        self.selector.decide(&mut self.cursor)
    }

    /// Goes to the child `v` of the top frame.
    pub fn enter(&mut self, v: u32, tracer: &mut impl Tracer) -> Step<()> {
        self.monitor.check(self.cursor.work(), self.known)?;
        Ok(self.cursor.enter(v, tracer)?)
    }

    /// Goes to the child `v`, as far as its trace agrees with the path's.
    pub fn follow(&mut self, v: u32, path: &Path) -> Step<Option<Deviation>> {
        let mut follower = Follower::new(path.trace_below(self.cursor.depth() - 1));
        self.enter(v, &mut follower)?;
        Ok(follower.deviation())
    }

    /// Goes to the child `v` by the path's splitters; see [`Refiner::replay`].
    pub fn replay(&mut self, v: u32, path: &Path) -> Step<bool> {
        self.monitor.check(self.cursor.work(), self.known)?;
        let start = path.levels[self.cursor.depth() - 1].trace_start;
        Ok(self.cursor.replay(v, &path.trace, start)?)
    }

    /// Branches as the path does here and returns a child, unless the path ends or the node has no
    /// such cell.
    pub fn branch_like(&mut self, path: &Path) -> Option<u32> {
        let level = path.levels.get(self.cursor.depth())?;
        let partition = self.cursor.partition();
        if partition.cell_at(level.cell) != level.cell || partition.size(level.cell) != level.size {
            return None;
        }
        // Keeping the path's own vertex where possible keeps automorphisms sparse.
        let v = if partition.cell_of(level.vertex) == level.cell {
            level.vertex
        } else {
            self.cursor.least_member(level.cell)
        };
        self.cursor.branch(level.cell, v, level.looks);
        Some(v)
    }

    /// The path that always takes the least vertex: the paper's `GenerateSequenceOfPartitions`.
    pub fn first_path(&mut self) -> Step<Path> {
        self.cursor.return_to_root();
        let mut path = Path::default();
        let choice = self.decide()?;
        if let (Decision::Branch { cell }, true) = (&choice.decision, self.policy.uses_invariants) {
            self.monitor.set_sampling(Sampling::new(self.cursor.refiner(), *cell));
        }
        self.descend(&mut path, choice)?;
        Ok(path)
    }

    /// Makes the present node, for which `choice` was made, part of `path`, and goes on to a leaf.
    /// The path holds the levels and the trace down to this node, and no more.
    pub fn descend(&mut self, path: &mut Path, mut choice: Choice) -> Step<()> {
        loop {
            path.trace.accept(choice.decision.entry(), 0);
            let Decision::Branch { cell } = choice.decision else {
                path.leaf = self.selector.leaf(&self.cursor, choice.decision)?;
                return Ok(());
            };
            let vertex = self.cursor.least_member(cell);
            self.cursor.branch(cell, vertex, choice.looks);
            path.levels.push(Level::of(&self.cursor, path.levels.len(), path.trace.entries.len()));
            self.enter(vertex, &mut path.trace)?;
            choice = self.decide()?;
        }
    }

    /// Rebuilds the frames of the path down to `deepest`, and stands at that frame's node.
    pub fn retrace(&mut self, path: &Path, deepest: usize) -> Result<()> {
        self.cursor.return_to_root();
        for (depth, level) in path.levels[..=deepest].iter().enumerate() {
            self.cursor.branch(level.cell, level.vertex, level.looks);
            if depth < deepest {
                self.cursor.replay(level.vertex, &path.trace, level.trace_start)?;
            }
        }
        Ok(())
    }

    /// The result of `search`, if it can be had with this much more work.
    pub fn within<T>(
        &mut self,
        work: u64,
        search: impl FnOnce(&mut Self) -> Step<T>,
    ) -> Step<Option<T>> {
        let limit = self.cursor.work().saturating_add(work);
        let outer = self.monitor.set_budget(limit);
        self.monitor.set_budget(limit.min(outer));
        let outcome = search(self);
        self.monitor.set_budget(outer);
        match outcome {
            Err(Halt::OverBudget) if limit < outer => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}
