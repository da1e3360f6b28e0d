//! One thread's work: it takes a frequent pattern, and finds its frequent children.

use std::sync::Arc;

use conauto_core::{Error, Solver};

use super::Query;
use super::candidates::{Legs, add_closing_edges};
use super::database::Database;
use super::found::Findings;
use super::growth::Stage;
use super::parent::ParentTest;
use super::pattern::{Edge, Orbit, Pattern};
use super::support::SupportCounter;
use crate::Meter;

pub(super) struct Task {
    stage: Arc<Stage>,
    /// The graphs that contain the pattern.
    graphs: Vec<u32>,
    /// The parent's legs, without those that were found to be infrequent.
    inherited: Arc<[u64]>,
}

impl Task {
    pub fn new(stage: Stage, graphs: Vec<u32>) -> Self {
        Self { stage: Arc::new(stage), graphs, inherited: Arc::default() }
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
            degrees: Vec::new(),
            leaves: Vec::new(),
            orbit: Orbit::default(),
        })
    }

    /// Notes the task's pattern if it is wanted, and pushes a task for each of its children.
    pub fn work(&mut self, task: Task, tasks: &mut Vec<Task>, meter: &Meter) -> Result<(), Error> {
        let (Task { stage, graphs, inherited }, first_child) = (&task, tasks.len());
        self.legs.inherit(stage, inherited, self.database);
        meter.spend(self.legs.bits().len() + graphs.len())?;
        if stage.pattern.edges.len() < self.query.max_edges {
            self.push_children(&task, tasks, meter)?;
        }
        let children = &mut tasks[first_child..];
        if !children.is_empty() {
            let legs: Arc<[u64]> = self.legs.bits().into();
            children.iter_mut().for_each(|child| child.inherited = legs.clone());
        }
        let all_lose_a_graph = children.iter().all(|child| child.graphs.len() < graphs.len());
        let is_wanted = stage.parent.is_some()
            && (!self.query.closed || all_lose_a_graph && self.is_closed(&task, meter)?);
        if is_wanted { self.findings.push(&stage.pattern, graphs, self.database) } else { Ok(()) }
    }

    /// Counts the extensions whose new edge can be a last one, and drops the legs that are infrequent.
    fn push_children(
        &mut self,
        Task { stage, graphs, .. }: &Task,
        tasks: &mut Vec<Task>,
        meter: &Meter,
    ) -> Result<(), Error> {
        let Self { database, query, candidates, orbit, .. } = self;
        stage.pattern.list_leaves(database, &mut self.degrees, &mut self.leaves);
        candidates.clear();
        self.legs.list(candidates, stage, &self.leaves, database);
        add_closing_edges(candidates, stage, &self.leaves, orbit, database, meter)?;
        let supports = self.counter.count(stage, graphs, candidates, query.min_support, meter)?;
        for (&edge, graphs) in candidates.iter().zip(supports) {
            if let Some(graphs) = graphs {
                self.child.set_child(&stage.pattern, edge, database);
                if let Some(symmetry) = self.parent_test.accept(&self.child, database, meter)? {
                    let child = Stage::child(stage, &self.child, symmetry, orbit, database, meter)?;
                    tasks.push(Task::new(child, graphs.to_vec()));
                }
            } else if !stage.pattern.has(edge.to) {
                self.legs.remove(edge, database);
            }
        }
        Ok(())
    }

    /// Whether every extension loses a graph, be its new edge a last one or not.
    fn is_closed(
        &mut self,
        Task { stage, graphs, .. }: &Task,
        meter: &Meter,
    ) -> Result<bool, Error> {
        let Self { database, counter, candidates, orbit, .. } = self;
        candidates.clear();
        self.legs.list(candidates, stage, &[], database);
        add_closing_edges(candidates, stage, &[], orbit, database, meter)?;
        let mut supports = counter.count(stage, graphs, candidates, graphs.len(), meter)?;
        Ok(supports.all(|graphs| graphs.is_none()))
    }
}
