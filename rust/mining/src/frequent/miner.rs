//! One thread's work: it takes a frequent pattern, and finds its frequent children.

use std::ops::Range;
use std::sync::Arc;

use conauto_core::{Error, Solver};

use super::candidates::{Legs, add_closing_edges};
use super::database::Database;
use super::found::Findings;
use super::growth::Stage;
use super::parent::ParentTest;
use super::pattern::{Edge, Orbit, Pattern};
use super::query::Query;
use super::support::SupportCounter;
use crate::Meter;
use crate::memory::reserve;

/// What a pattern's children share.
#[derive(Default)]
struct Family {
    /// The parent's legs, without those that were found to be infrequent.
    legs: Vec<u64>,
    /// The parent's extensions that were found to be frequent, with their parts of `graphs`.
    frequent: Vec<(Edge, Range<usize>)>,
    graphs: Vec<u32>,
}

pub(super) struct Task {
    stage: Arc<Stage>,
    family: Arc<Family>,
    /// The family's graphs that contain the pattern.
    graphs: Range<usize>,
}

impl Task {
    pub fn root(color: u32, graphs: Vec<u32>) -> Self {
        let (stage, all) = (Arc::new(Stage::root(color)), 0..graphs.len());
        Self { stage, family: Arc::new(Family { graphs, ..Family::default() }), graphs: all }
    }

    fn graphs(&self) -> &[u32] {
        &self.family.graphs[self.graphs.clone()]
    }

    /// The graphs that contain the parent with the same leg, if it was counted there.
    fn bound(&self, edge: Edge) -> Option<&[u32]> {
        let parent = self.stage.parent.as_ref().filter(|_| !self.stage.pattern.has(edge.to))?;
        let from = *parent.representatives.get(edge.from as usize)?;
        let same = Edge { from, to: parent.pattern.n() as u32, ..edge };
        let Family { frequent, graphs, .. } = &*self.family;
        let position = frequent.binary_search_by_key(&same, |&(edge, _)| edge).ok()?;
        Some(&graphs[frequent[position].1.clone()])
    }
}

pub(super) struct Miner<'a> {
    database: &'a Database,
    query: Query,
    counter: SupportCounter<'a>,
    parent_test: ParentTest,
    pub findings: Findings,
    // The rest is scratch space.
    legs: Legs,
    candidates: Vec<Edge>,
    child: Pattern,
    children: Vec<(Arc<Stage>, Range<usize>)>,
    degrees: Vec<u32>,
    leaves: Vec<Edge>,
    orbit: Orbit,
}

impl<'a> Miner<'a> {
    pub fn new(
        database: &'a Database,
        query: Query,
        list_bytes: usize,
        solver: Solver,
    ) -> Result<Self, Error> {
        Ok(Self {
            database,
            query,
            counter: SupportCounter::new(database, list_bytes)?,
            parent_test: ParentTest::new(solver),
            findings: Findings::default(),
            legs: Legs::default(),
            candidates: Vec::new(),
            child: Pattern::default(),
            children: Vec::new(),
            degrees: Vec::new(),
            leaves: Vec::new(),
            orbit: Orbit::default(),
        })
    }

    /// Notes the task's pattern if it is wanted, and pushes a task for each of its children.
    pub fn work(&mut self, task: Task, tasks: &mut Vec<Task>, meter: &Meter) -> Result<(), Error> {
        let (stage, graphs, first_child) = (&task.stage, task.graphs(), tasks.len());
        self.legs.inherit(stage, &task.family.legs, self.database);
        meter.spend(self.legs.bits().len() + graphs.len())?;
        if stage.pattern.edges.len() < self.query.max_edges {
            self.push_children(&task, tasks, meter)?;
        }
        let all_lose_a_graph =
            tasks[first_child..].iter().all(|child| child.graphs.len() < graphs.len());
        let is_wanted = stage.parent.is_some()
            && (!self.query.closed || all_lose_a_graph && self.is_closed(&task, meter)?);
        if is_wanted { self.findings.push(&stage.pattern, graphs, self.database) } else { Ok(()) }
    }

    /// Counts the extensions whose new edge can be a last one, and drops the legs that are infrequent.
    fn push_children(
        &mut self,
        task: &Task,
        tasks: &mut Vec<Task>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let Self { database, query, counter, candidates, children, orbit, .. } = self;
        let (stage, bound) = (&task.stage, |edge| task.bound(edge));
        stage.pattern.list_leaves(database, &mut self.degrees, &mut self.leaves);
        candidates.clear();
        self.legs.list(candidates, stage, &self.leaves, database);
        add_closing_edges(candidates, stage, &self.leaves, orbit, database, meter)?;
        let supports =
            counter.count(stage, task.graphs(), candidates, bound, query.min_support, meter)?;
        let mut family = Family::default();
        reserve(&mut family.graphs, supports.clone().flatten().map(<[_]>::len).sum())?;
        for (&edge, graphs) in candidates.iter().zip(supports) {
            if let Some(graphs) = graphs {
                let part = family.graphs.len()..family.graphs.len() + graphs.len();
                family.graphs.extend_from_slice(graphs);
                family.frequent.push((edge, part.clone()));
                self.child.set_child(&stage.pattern, edge, database);
                if let Some(symmetry) =
                    self.parent_test.accept(&self.child, &stage.symmetry, database, meter)?
                {
                    let child = Stage::child(stage, &self.child, symmetry, orbit, database, meter)?;
                    children.push((Arc::new(child), part));
                }
            } else if !stage.pattern.has(edge.to) {
                self.legs.remove(edge, database);
            }
        }
        if !children.is_empty() {
            family.frequent.sort_unstable_by_key(|&(edge, _)| edge);
            let family = Arc::new(Family { legs: self.legs.bits().into(), ..family });
            let with_family = |(stage, graphs)| Task { stage, family: family.clone(), graphs };
            tasks.extend(children.drain(..).map(with_family));
        }
        Ok(())
    }

    /// Whether every extension loses a graph, be its new edge a last one or not.
    fn is_closed(&mut self, task: &Task, meter: &Meter) -> Result<bool, Error> {
        let Self { database, counter, candidates, orbit, .. } = self;
        let (stage, graphs, bound) = (&task.stage, task.graphs(), |edge| task.bound(edge));
        candidates.clear();
        self.legs.list(candidates, stage, &[], database);
        add_closing_edges(candidates, stage, &[], orbit, database, meter)?;
        let mut supports = counter.count(stage, graphs, candidates, bound, graphs.len(), meter)?;
        Ok(supports.all(|graphs| graphs.is_none()))
    }
}
