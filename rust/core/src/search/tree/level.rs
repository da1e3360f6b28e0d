//! One level of a path: where it is in the tree, what is known of its children, and what it cost.

use super::component_checks::ComponentChecks;
use super::cursor::Cursor;
use crate::refine::Deviation;

/// The signature of a child whose trace agrees with the path's, and that fails further down.
pub(crate) const DEEP_FAILURE: u64 = 0;

/// The signature of a child that is known to be like none of the path's. If a real signature
/// happens to equal it, a search only goes on for longer.
pub(crate) const UNLIKE_ALL: u64 = 1;

/// A node that branches, which the paper calls a BACKTRACK level.
pub(crate) struct Level {
    pub(super) position: Position,
    settled: Option<Settled>,
    pub hints: Hints,
    pub costs: Costs,
}

/// The node, and the child that the path takes.
pub(super) struct Position {
    /// The serial number of the node's frame, which identifies the node.
    pub serial: u64,
    pub cell: u32,
    pub size: usize,
    pub vertex: u32,
    /// The cuts that lead to this node from its parent.
    pub cuts: Vec<u32>,
    /// Where the refinement by `vertex` starts in the trace. The decision stands just before.
    pub trace_start: usize,
    pub component_checks: ComponentChecks,
}

/// What is known once every child has been compared with the path's.
struct Settled {
    /// The number of children that are equivalent to the path's.
    orbit_size: usize,
    /// `None` if the method does not use them, or the path has since taken another child.
    failures: Option<Failures>,
    rivals: Rivals,
}

/// How the other children fail.
#[derive(Default)]
struct Failures {
    /// Sorted, without repeats.
    signatures: Vec<u64>,
    /// One child of each orbit whose trace leaves the path's.
    deviating: Vec<u32>,
    /// Their fingerprints, sorted, if they have been listed.
    fingerprints: Option<Vec<u64>>,
}

/// The children that may lead to a better leaf than the path's.
#[derive(Default)]
pub(crate) struct Rivals {
    /// One of each orbit, greatest first.
    pub children: Vec<u32>,
    /// Whether their traces are already better than the path's. Otherwise they equal it.
    pub are_better: bool,
}

/// What the strategies have noted to save work. It may be forgotten at any time.
#[derive(Default)]
pub(crate) struct Hints {
    /// The invariant `Intersections` of the path's child, once that is the cheaper way to refute
    /// other children.
    pub intersections: Option<u32>,
    /// How many levels the Components Theorem left standing when this one was last refuted.
    pub standing: Option<usize>,
}

/// In units of [`Cursor::work`].
#[derive(Default)]
pub(crate) struct Costs {
    /// The work so far when the path took its child.
    pub start: u64,
    /// Refining by that child.
    pub child: u64,
    /// Finding the group below that child.
    pub below: u64,
    /// Settling this level after that.
    pub settling: u64,
}

/// A child whose trace has been compared with the path's.
///
/// Only [`Tree::trace_child`](super::Tree::trace_child) makes one. So however a strategy refutes a
/// child, the level's rivals follow from true traces.
#[derive(Clone, Copy)]
pub(crate) struct Traced {
    pub(super) vertex: u32,
    pub(super) deviation: Option<Deviation>,
}

impl Traced {
    pub fn vertex(&self) -> u32 {
        self.vertex
    }

    /// Whether its trace leaves the path's, which proves that it is not equivalent.
    pub fn deviates(&self) -> bool {
        self.deviation.is_some()
    }

    fn signature(&self) -> u64 {
        self.deviation.map_or(DEEP_FAILURE, |deviation| deviation.signature())
    }
}

impl Failures {
    fn of(refuted: &[Traced]) -> Self {
        let mut signatures: Vec<u64> = refuted.iter().map(Traced::signature).collect();
        signatures.sort_unstable();
        signatures.dedup();
        let deviating = refuted.iter().filter(|child| child.deviates()).map(Traced::vertex);
        Self { signatures, deviating: deviating.collect(), fingerprints: None }
    }
}

impl Rivals {
    fn among(refuted: &[Traced]) -> Self {
        let is_no_worse = |child: &&Traced| child.deviation.is_none_or(|how| how.better);
        let lead = |child: &Traced| child.deviation.map(|how| how.lead());
        let best = refuted.iter().filter(is_no_worse).map(lead).max().flatten();
        let rivals = refuted.iter().rev().filter(is_no_worse).filter(|child| lead(child) == best);
        Self { children: rivals.map(Traced::vertex).collect(), are_better: best.is_some() }
    }
}

impl Level {
    /// The cursor's frame at `depth`, not yet settled.
    pub fn of(cursor: &Cursor, depth: usize, trace_start: usize) -> Self {
        let frame = &cursor.frames()[depth];
        let above = cursor.frames()[..depth].last().map_or(0, |above| above.mark);
        let position = Position {
            serial: frame.serial,
            cell: frame.cell,
            size: frame.size,
            vertex: frame.chosen,
            cuts: cursor.partition().cuts_between(above, frame.mark).collect(),
            trace_start,
            component_checks: frame.component_checks,
        };
        let costs = Costs { start: cursor.work(), ..Costs::default() };
        Self { position, settled: None, hints: Hints::default(), costs }
    }

    /// The target cell.
    pub fn cell(&self) -> u32 {
        self.position.cell
    }

    /// The size of the target cell.
    pub fn size(&self) -> usize {
        self.position.size
    }

    /// The child that the path takes.
    pub fn vertex(&self) -> u32 {
        self.position.vertex
    }

    pub fn cuts(&self) -> &[u32] {
        &self.position.cuts
    }

    pub fn trace_start(&self) -> usize {
        self.position.trace_start
    }

    /// Takes another child, and forgets how the others differed from the old one.
    pub fn move_to(&mut self, vertex: u32, work: u64) {
        (self.position.vertex, self.costs.start) = (vertex, work);
        self.hints = Hints::default();
        if let Some(settled) = &mut self.settled {
            settled.failures = None;
        }
    }

    /// Records the size of the path's orbit, and the least child of each other orbit, in increasing
    /// order. Without `keeps_failures`, it records only whether there is another orbit.
    pub fn settle(&mut self, orbit_size: usize, refuted: &[Traced], keeps_failures: bool) {
        let failures = (keeps_failures || refuted.is_empty()).then(|| Failures::of(refuted));
        self.settled = Some(Settled { orbit_size, failures, rivals: Rivals::among(refuted) });
    }

    /// The number of children that are equivalent to the path's, once the level is settled.
    pub fn orbit_size(&self) -> Option<usize> {
        self.settled.as_ref().map(|settled| settled.orbit_size)
    }

    pub fn is_settled(&self) -> bool {
        self.settled.is_some()
    }

    fn failures(&self) -> Option<&Failures> {
        self.settled.as_ref()?.failures.as_ref()
    }

    /// Whether some child is not equivalent to the path's, if that is known.
    pub fn has_failures(&self) -> Option<bool> {
        self.failures().map(|failures| !failures.signatures.is_empty())
    }

    /// Whether a node that is equivalent to this one may have a child that fails like this.
    pub fn allows(&self, signature: u64) -> bool {
        self.failures().is_none_or(|failures| failures.signatures.binary_search(&signature).is_ok())
    }

    /// One child of each orbit that is known to leave the path's trace.
    pub fn deviating(&self) -> &[u32] {
        self.failures().map_or(&[], |failures| &failures.deviating)
    }

    pub fn fingerprints(&self) -> Option<&[u64]> {
        self.failures()?.fingerprints.as_deref()
    }

    /// Takes the fingerprints of all of [`Self::deviating`].
    pub fn set_fingerprints(&mut self, mut fingerprints: Vec<u64>) {
        fingerprints.sort_unstable();
        if let Some(Settled { failures: Some(failures), .. }) = &mut self.settled {
            failures.fingerprints = Some(fingerprints);
        }
    }

    // The rest serves the canonical search.

    pub fn has_rivals(&self) -> bool {
        self.settled.as_ref().is_some_and(|settled| !settled.rivals.children.is_empty())
    }

    pub fn has_better_rivals(&self) -> bool {
        self.settled.as_ref().is_some_and(|settled| settled.rivals.are_better)
    }

    pub fn take_rivals(&mut self) -> Rivals {
        std::mem::take(&mut self.settled_mut().rivals)
    }

    /// Leaves these children to be searched later.
    pub fn set_rivals(&mut self, children: Vec<u32>) {
        self.settled_mut().rivals = Rivals { children, are_better: false };
    }

    /// For a path that moves to a child in another orbit.
    pub fn set_orbit_size(&mut self, orbit_size: usize) {
        self.settled_mut().orbit_size = orbit_size;
    }

    fn settled_mut(&mut self) -> &mut Settled {
        self.settled.as_mut().expect("the level is settled")
    }
}
