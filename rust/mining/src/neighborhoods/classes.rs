//! The isomorphism classes of balls, with as few certificates as will prove them.
//!
//! Centres in one orbit of the graph have the same class. Balls with different hashes have not,
//! since a hash is the same for isomorphic ones. Certificates decide among the rest.

use std::cell::Cell;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use conauto_core::batch::Classes;
use conauto_core::{Error, Limits, Solver};
use foldhash::HashMap;

use super::Neighborhoods;
use super::ball::Ball;
use crate::control::{Control, Meter};
use crate::twins::first_twins;

/// The graph's group is sought only if at least one in so many vertices is a centre.
const MAX_VERTICES_PER_CENTER: usize = 4;
/// The search for it gets one poll of the solver for so many vertices and edges, and a few more.
const SIZE_PER_POLL: usize = 1 << 11;
const MIN_POLLS: usize = 4;
const BALLS_PER_TASK: usize = 16;
/// What a certificate costs for each vertex and link, in links visited.
const WORK_PER_LABEL: usize = 16;
/// Balls of up to this many vertices and links often recur as they are numbered, so each thread
/// remembers the classes of so many.
const MAX_REMEMBERED_SIZE: usize = 32;
const MAX_REMEMBERED: usize = 1 << 14;

/// What one thread uses again.
struct Worker {
    solver: Solver,
    ball: Ball,
    form: Vec<(u32, u32, u32)>,
    classes_by_form: HashMap<Vec<(u32, u32, u32)>, usize>,
}

impl Neighborhoods {
    /// Each ball's class, numbered from 0 by first appearance. `timeout` is for each certificate.
    pub fn classes(&self, timeout: Option<Duration>, control: &Control) -> Result<Vec<u32>, Error> {
        let kernel = control.kernel()?;
        let stand_ins = self.stand_ins(&mut Solver::with_kernel(kernel), &control.meter())?;
        let mut distinct: Vec<u32> = self.centers.iter().map(|&v| stand_ins[v as usize]).collect();
        distinct.sort_unstable();
        distinct.dedup();

        let (network, mut tied) = (&self.network, distinct);
        if self.radius > 1 {
            tied =
                ties(self.for_each_center(&tied, control, |Worker { ball, .. }, v, meter| {
                    meter.spend(ball.reach(network, v, self.radius - 1))?;
                    Ok(ball.degree_hash(network))
                })?);
        }
        tied = ties(self.for_each_center(&tied, control, |Worker { ball, .. }, v, meter| {
            meter.spend(ball.cut(network, v, self.radius))?;
            Ok(ball.hash(network, |kind| self.legend.reverse(kind)))
        })?);
        let classes = Mutex::new(Classes::default());
        let labelled = self.for_each_center(&tied, control, |worker, v, meter| {
            self.class(worker, v, &classes, timeout, meter)
        })?;

        // A ball that ties with none is a class of its own, named by its centre.
        let n = self.network.n();
        let mut names: Vec<usize> = (0..n).collect();
        labelled.into_iter().for_each(|(v, class)| names[v as usize] = n + class);
        let mut numbers = HashMap::default();
        let number = |&v: &u32| {
            let next = numbers.len() as u32;
            *numbers.entry(names[stand_ins[v as usize] as usize]).or_insert(next)
        };
        Ok(self.centers.iter().map(number).collect())
    }

    /// The number that `classes` has for the certificate of the ball round `center`.
    fn class(
        &self,
        Worker { solver, ball, form, classes_by_form }: &mut Worker,
        center: u32,
        classes: &Mutex<Classes>,
        timeout: Option<Duration>,
        meter: &Meter,
    ) -> Result<usize, Error> {
        meter.spend(ball.cut(&self.network, center, self.radius))?;
        let size = ball.vertices.len() + ball.links().len();
        if size <= MAX_REMEMBERED_SIZE {
            ball.write_form(&self.network, form);
            if let Some(&class) = classes_by_form.get(form) {
                return Ok(class);
            }
        }
        meter.spend(WORK_PER_LABEL * size)?;
        let own_deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let deadline = own_deadline.into_iter().chain(meter.limits().deadline).min();
        let (limits, mut certificate) = (Limits { deadline, ..*meter.limits() }, Vec::new());
        solver.class_key(&self.spell_out(ball)?, &limits, &mut certificate)?;
        let class = classes.lock().expect("inserting does not panic").insert(&certificate)?.0;
        if size <= MAX_REMEMBERED_SIZE && classes_by_form.len() < MAX_REMEMBERED {
            classes_by_form.insert(form.clone(), class);
        }
        Ok(class)
    }

    /// For each vertex, one of its orbit. Where the group is hard to find, twins have to do.
    fn stand_ins(&self, solver: &mut Solver, meter: &Meter) -> Result<Vec<u32>, Error> {
        let n = self.network.n();
        if n > MAX_VERTICES_PER_CENTER * self.centers.len() {
            return first_twins(&self.network);
        }
        let polls = Cell::new(MIN_POLLS + (n + self.graph.edge_count()) / SIZE_PER_POLL);
        let stopped = Cell::new(None);
        let gives_up = || match meter.poll() {
            Ok(()) => polls.replace(polls.get().saturating_sub(1)) == 0,
            Err(error) => {
                stopped.set(Some(error));
                true
            }
        };
        let limits = Limits { deadline: None, interrupt: Some(&gives_up) };
        let found = solver.automorphisms(&self.graph, &limits);
        if let Some(error) = stopped.take() {
            return Err(error);
        }
        let Ok(found) = found else {
            return first_twins(&self.network);
        };
        let (least, mut firsts) = (found.group.orbits(n), vec![None; n]);
        let stand_in = |(v, &original)| *firsts[least[original as usize] as usize].get_or_insert(v);
        Ok((0..).zip(&self.originals).map(stand_in).collect())
    }

    /// Each of `centers` with what `answer` says of it, in no particular order.
    fn for_each_center<T: Send>(
        &self,
        centers: &[u32],
        control: &Control,
        answer: impl Fn(&mut Worker, u32, &Meter) -> Result<T, Error> + Sync,
    ) -> Result<Vec<(u32, T)>, Error> {
        let (tasks, kernel) = (centers.len().div_ceil(BALLS_PER_TASK), control.kernel()?);
        let start = || {
            let (ball, form, classes_by_form) = Default::default();
            let solver = Solver::with_kernel(kernel);
            Ok((Worker { solver, ball, form, classes_by_form }, Vec::new()))
        };
        let workers = control.run(tasks, start, |(worker, answers), task, meter| {
            for &v in centers.iter().skip(task * BALLS_PER_TASK).take(BALLS_PER_TASK) {
                answers.push((v, answer(worker, v, meter)?));
            }
            Ok(())
        })?;
        Ok(workers.into_iter().flat_map(|(_, answers)| answers).collect())
    }
}

/// The centres that share their hash with another, in order.
fn ties(mut hashes: Vec<(u32, u64)>) -> Vec<u32> {
    hashes.sort_unstable_by_key(|&(_, hash)| hash);
    let ties = hashes.chunk_by(|a, b| a.1 == b.1).filter(|tie| tie.len() > 1);
    let mut tied: Vec<u32> = ties.flatten().map(|&(v, _)| v).collect();
    tied.sort_unstable();
    tied
}
