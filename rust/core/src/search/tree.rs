//! What the strategies share, and the moves that involve more than the cursor.

use super::cursor::Cursor;
use super::monitor::{Halt, Monitor, Step};
use super::path::{Level, Path};
use super::selector::{Choice, Decision, Rules, Selector};
use crate::error::Result;
use crate::group::Group;
use crate::invariant::{Meets, Sampling};
use crate::policy::Policy;
use crate::refine::{Deviation, Fingerprinter, Follower, Refiner, Tracer};

const MIN_WIDE_VERTICES: usize = 100;

pub(super) struct Tree<'t, 'a> {
    pub policy: &'t Policy,
    pub cursor: Cursor<'t, 'a>,
    pub selector: Selector<'t>,
    pub monitor: Monitor<'a>,
    /// The automorphisms found so far. They have an order only if it is the whole group's.
    pub known: &'t mut Group,
    /// Those among them, by index, that are products of others.
    pub products: Vec<usize>,
    meets: Meets,
}

impl<'t, 'a> Tree<'t, 'a> {
    pub fn new(refiner: &'t mut Refiner<'a>, rules: Rules<'t>, known: &'t mut Group) -> Self {
        let monitor = Monitor::new(refiner.graph.n);
        let (cursor, selector) = (Cursor::new(refiner), Selector::new(rules));
        Self {
            policy: rules.policy,
            cursor,
            selector,
            monitor,
            known,
            products: Vec::new(),
            meets: Meets::default(),
        }
    }

    /// Whether to use the strategies that pay only on larger graphs.
    pub fn searches_widely(&self) -> bool {
        self.policy.prunes_deeply && self.cursor.graph().n >= MIN_WIDE_VERTICES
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

    /// Like [`Self::follow`], but a deviation comes with a fingerprint.
    pub fn fingerprint(&mut self, v: u32, path: &Path) -> Step<Option<(Deviation, u64)>> {
        let mut tracer = Fingerprinter::new(
            path.trace_below(self.cursor.depth() - 1),
            self.cursor.graph().mean_degree(),
        );
        self.enter(v, &mut tracer)?;
        Ok(tracer.result())
    }

    /// The invariant [`Meets`] of a child of the top frame.
    pub fn meets(&mut self, child: u32) -> Result<u32> {
        let (frame, cursor) = (*self.cursor.top(), &mut self.cursor);
        cursor.charge(Meets::cost(cursor.graph(), frame.size) as usize);
        let parent = cursor.frames().iter().rev().nth(1).map(|above| above.chosen);
        let siblings = &cursor.partition().order()[frame.cell as usize..][..frame.size];
        self.meets.measure(cursor.graph(), siblings, parent, child, cursor.context())
    }

    /// Whether the top frame's child has the same [`Meets`] as the path's, if that was measured.
    pub fn meets_like(&mut self, path: &Path) -> Result<bool> {
        match path.levels[self.cursor.depth() - 1].meets {
            Some(expected) => Ok(self.meets(self.cursor.top().chosen)? == expected),
            None => Ok(true),
        }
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
        if let (Decision::Branch { cell }, Some(candidates)) =
            (&choice.decision, self.policy.invariants)
        {
            self.monitor.set_sampling(Sampling::new(
                self.cursor.refiner(),
                *cell,
                candidates,
                self.selector.root_goal.canonical,
            ));
            self.monitor.check(self.cursor.work(), self.known)?;
        }
        self.descend(&mut path, choice)?;
        self.monitor.check(self.cursor.work(), self.known)?;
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
            self.cursor.context().meter.spend(self.cursor.partition().size(cell))?;
            let vertex = self.cursor.least_member(cell);
            self.cursor.branch(cell, vertex, choice.looks);
            path.levels.push(Level::of(&self.cursor, path.levels.len(), path.trace.entries.len()));
            self.enter(vertex, &mut path.trace)?;
            if let Some(level) = path.levels.last_mut() {
                level.work_of_child = self.cursor.work() - level.work_at_start;
            }
            choice = self.decide()?;
        }
    }

    /// Replaces the path below the top frame, which is its own at `depth`, by one through `child`.
    pub fn move_path(&mut self, path: &mut Path, depth: usize, child: u32) -> Step<()> {
        path.trace.truncate(path.levels[depth].trace_start);
        path.levels.truncate(depth + 1);
        let level = &mut path.levels[depth];
        level.move_to(child, self.cursor.work());
        self.enter(child, &mut path.trace)?;
        level.work_of_child = self.cursor.work() - level.work_at_start;
        let choice = self.decide()?;
        self.descend(path, choice)
    }

    /// Makes the frames those of the path down to `depth`, and stands at that frame's node.
    pub fn stand_at(&mut self, path: &Path, depth: usize) -> Result<()> {
        let cursor = &mut self.cursor;
        let serial = path.levels[depth].serial;
        if cursor.frames().get(depth).is_none_or(|frame| frame.serial != serial) {
            cursor.go_to_bookmark(depth, serial);
        }
        // The deepest frame that is the path's own.
        let reach = cursor.depth().min(depth + 1);
        let shared = (0..reach).rfind(|&at| cursor.frames()[at].serial == path.levels[at].serial);
        match shared {
            Some(at) => cursor.truncate(at + 1),
            None => cursor.return_to_root(),
        }
        for at in cursor.depth()..=depth {
            if let Some(above) = path.levels[..at].last() {
                cursor.replay(above.vertex, &path.trace, above.trace_start)?;
            }
            let level = &path.levels[at];
            cursor.branch(level.cell, level.vertex, level.looks);
            cursor.mark_as(level.serial);
        }
        cursor.choose(path.levels[depth].vertex);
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
