//! The search tree, and the moves through it that all strategies share. **Frozen:** a change here
//! can change certificates.
//!
//! The [`Selector`] alone shapes the tree: at each node it picks the target cell, or makes the node
//! a leaf. It is private to this folder, so no strategy can change the tree that is labelled.

mod budget;
mod component_checks;
mod cursor;
mod eliminate;
mod level;
mod monitor;
mod path;
mod selector;
mod target_cell;

pub(super) use cursor::{Cursor, Frame};
pub(super) use level::{DEEP_FAILURE, Level, Rivals, Traced, UNLIKE_ALL};
pub(super) use monitor::{Halt, Step};
pub(super) use path::{Leaf, LeafSort, Path};
pub(super) use selector::Decision;

use crate::error::Result;
use crate::group::Generators;
use crate::invariant::{Intersections, Sampling};
use crate::method::Method;
use crate::random::Random;
use crate::reduce::SolvePart;
use crate::refine::{Deviation, Fingerprinter, Follower, Refiner, Tracer};
use crate::solution::Goal;
use monitor::Monitor;
use selector::{Choice, Selector};

pub(crate) struct Tree<'t, 'a> {
    pub cursor: Cursor<'t, 'a>,
    /// The automorphisms found so far.
    pub known: &'t mut Generators,
    /// The indices of those that are products of others, and so are left out of the result.
    pub products: Vec<usize>,
    selector: Selector<'t>,
    monitor: Monitor<'a>,
    intersections: Intersections,
}

impl<'t, 'a> Tree<'t, 'a> {
    pub fn new(
        refiner: &'t mut Refiner<'a>,
        solve_component: Option<SolvePart<'t>>,
        goal: Goal,
        known: &'t mut Generators,
    ) -> Self {
        Self {
            selector: Selector::new(refiner.rules, solve_component, goal),
            monitor: Monitor::new(refiner.graph.n),
            cursor: Cursor::new(refiner),
            known,
            products: Vec::new(),
            intersections: Intersections::default(),
        }
    }

    pub fn method(&self) -> Method {
        self.cursor.context().method
    }

    /// The present node as a leaf, for which `decision` was made.
    pub fn leaf(&self, decision: Decision) -> Result<Leaf> {
        self.selector.leaf(&self.cursor, decision)
    }

    /// The order of the present node, if it is a leaf of the same sort as `model`.
    pub fn order_like(&mut self, model: &Leaf) -> Result<Vec<u32>> {
        self.selector.order_like(&mut self.cursor, model)
    }

    /// Changes to another tree, which has other target cells unless `variant` is 0.
    pub fn vary_target_cells(&mut self, variant: usize) {
        assert!(!self.selector.goal().canonical, "a canonical form has just one tree");
        self.selector.target_cells.set_variant(variant);
    }

    /// Keys by which a free search splits the root before it starts, if there are any.
    pub fn free_split(&mut self) -> Result<Option<Vec<u32>>> {
        if !self.cursor.context().is_free {
            return Ok(None);
        }
        self.selector.classes_round_hubs(&mut self.cursor)
    }

    /// Decides whether the present node branches, and on which cell.
    pub fn decide(&mut self) -> Result<Choice> {
        self.selector.decide(&mut self.cursor)
    }

    /// Halts the search if it has spent its budget.
    #[inline]
    pub fn check_budget(&mut self) -> Step<()> {
        self.monitor.check(self.cursor.work(), self.known)
    }

    /// Goes to the child `v` of the top frame.
    pub fn enter(&mut self, v: u32, tracer: &mut impl Tracer) -> Step<()> {
        self.check_budget()?;
        Ok(self.cursor.enter(v, tracer)?)
    }

    /// Goes to the child `v`, as far as its trace agrees with the path's.
    pub fn follow(&mut self, v: u32, path: &Path) -> Step<Option<Deviation>> {
        let mut follower = Follower::new(path.trace_below(self.cursor.depth() - 1));
        self.enter(v, &mut follower)?;
        Ok(follower.deviation())
    }

    /// Like [`Self::follow`], in the form in which a level records a refuted child.
    pub fn trace_child(&mut self, v: u32, path: &Path) -> Step<Traced> {
        Ok(Traced { vertex: v, deviation: self.follow(v, path)? })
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

    /// The invariant [`Intersections`] of a child of the top frame.
    pub fn intersections(&mut self, child: u32) -> Result<u32> {
        let (frame, cursor) = (*self.cursor.top(), &mut self.cursor);
        cursor.charge(Intersections::cost(cursor.graph(), frame.size) as usize);
        let parent = cursor.frames().iter().rev().nth(1).map(|above| above.chosen);
        let siblings = &cursor.partition().order()[frame.cell as usize..][..frame.size];
        self.intersections.measure(cursor.graph(), siblings, parent, child, cursor.context())
    }

    /// Whether the top frame's child has the same [`Intersections`] as the path's, if that was measured.
    pub fn intersections_agree(&mut self, path: &Path) -> Result<bool> {
        match path.levels[self.cursor.depth() - 1].hints.intersections {
            Some(expected) => Ok(self.intersections(self.cursor.top().chosen)? == expected),
            None => Ok(true),
        }
    }

    /// Goes to the child `v` by the path's splitters; see [`Refiner::replay`].
    pub fn replay(&mut self, v: u32, path: &Path) -> Step<bool> {
        self.check_budget()?;
        let start = path.levels[self.cursor.depth() - 1].trace_start();
        Ok(self.cursor.replay(v, &path.trace, start)?)
    }

    /// Branches on the same cell as the path does at this depth, and returns a child. Returns
    /// `None` if the path ends here or the node has no such cell.
    pub fn branch_like(&mut self, path: &Path) -> Option<u32> {
        let level = path.levels.get(self.cursor.depth())?;
        let partition = self.cursor.partition();
        if partition.cell_at(level.cell()) != level.cell()
            || partition.size(level.cell()) != level.size()
        {
            return None;
        }
        // Keeping the path's own vertex where possible keeps automorphisms sparse.
        let v = if partition.cell_of(level.vertex()) == level.cell() {
            level.vertex()
        } else {
            self.cursor.least_member(level.cell())
        };
        self.cursor.branch(level.cell(), v, level.position.component_checks);
        Some(v)
    }

    /// The path that always takes the least vertex: the paper's `GenerateSequenceOfPartitions`.
    pub fn first_path(&mut self) -> Step<Path> {
        self.cursor.return_to_root();
        let mut path = Path::default();
        let choice = self.decide()?;
        if let (Decision::Branch { cell }, Some(rules)) =
            (&choice.decision, self.cursor.refiner().rules.invariants)
        {
            self.monitor.set_sampling(Sampling::new(
                self.cursor.refiner(),
                *cell,
                rules,
                self.selector.goal().canonical,
            ));
            self.check_budget()?;
        }
        self.descend(&mut path, choice)?;
        self.check_budget()?;
        Ok(path)
    }

    /// Makes the present node, for which `choice` was made, part of `path`, and goes on to a leaf.
    /// The path holds the levels and the trace down to this node, and no more.
    pub fn descend(&mut self, path: &mut Path, choice: Choice) -> Step<()> {
        self.descend_by(path, choice, None)
    }

    /// Another path from the root, through random children.
    pub fn random_path(&mut self, random: &mut Random) -> Step<Path> {
        self.cursor.return_to_root();
        let (mut path, choice) = (Path::default(), self.decide()?);
        self.descend_by(&mut path, choice, Some(random)).map(|()| path)
    }

    fn descend_by(
        &mut self,
        path: &mut Path,
        mut choice: Choice,
        mut random: Option<&mut Random>,
    ) -> Step<()> {
        loop {
            path.trace.accept(choice.decision.entry(), 0);
            let Decision::Branch { cell } = choice.decision else {
                path.leaf = self.leaf(choice.decision)?;
                return Ok(());
            };
            self.cursor.context().meter.spend(self.cursor.partition().size(cell))?;
            let mut vertex = self.cursor.least_member(cell);
            self.cursor.branch(cell, vertex, choice.component_checks);
            if let Some(random) = &mut random {
                vertex = self.cursor.random_child(random)?;
                self.cursor.choose(vertex);
            }
            path.levels.push(Level::of(&self.cursor, path.levels.len(), path.trace.entries.len()));
            self.enter(vertex, &mut path.trace)?;
            if let Some(level) = path.levels.last_mut() {
                level.costs.child = self.cursor.work() - level.costs.start;
            }
            choice = self.decide()?;
        }
    }

    /// Replaces the path below the top frame by one through `child`. The top frame must be the
    /// path's node at `depth`.
    pub fn move_path(&mut self, path: &mut Path, depth: usize, child: u32) -> Step<()> {
        path.trace.truncate(path.levels[depth].trace_start());
        path.levels.truncate(depth + 1);
        let level = &mut path.levels[depth];
        level.move_to(child, self.cursor.work());
        self.enter(child, &mut path.trace)?;
        level.costs.child = self.cursor.work() - level.costs.start;
        let choice = self.decide()?;
        self.descend(path, choice)
    }

    /// Moves the cursor to the path's node at `depth`, which becomes the top frame.
    pub fn stand_at(&mut self, path: &Path, depth: usize) -> Result<()> {
        let cursor = &mut self.cursor;
        let serial = path.levels[depth].position.serial;
        if cursor.frames().get(depth).is_none_or(|frame| frame.serial != serial) {
            cursor.go_to_bookmark(depth, serial);
        }
        // The deepest frame that is the path's own.
        let reach = cursor.depth().min(depth + 1);
        let shared =
            (0..reach).rfind(|&at| cursor.frames()[at].serial == path.levels[at].position.serial);
        match shared {
            Some(at) => cursor.truncate(at + 1),
            None => cursor.return_to_root(),
        }
        for at in cursor.depth()..=depth {
            if let Some(above) = path.levels[..at].last() {
                cursor.replay(above.vertex(), &path.trace, above.trace_start())?;
            }
            let level = &path.levels[at];
            cursor.branch(level.cell(), level.vertex(), level.position.component_checks);
            cursor.mark_as(level.position.serial);
        }
        cursor.choose(path.levels[depth].vertex());
        Ok(())
    }
}
