//! Runs numbered tasks on several threads, within limits, and counts the progress.

use std::cell::{Cell, RefCell};
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use conauto_core::{Error, Kernel, Limits};

/// Work between two looks at the limits. A unit is about one link visited.
const WORK_PER_POLL: usize = 1 << 16;
/// What a task is charged beside its own work, so that a run of empty tasks polls too.
const WORK_PER_TASK: usize = 1 << 6;
/// How often the caller's thread polls while it waits for the others.
const WAIT: Duration = Duration::from_millis(5);
/// More threads than this would only fill the memory with stacks.
const MAX_THREADS: usize = 1024;

/// Counts one thread's work, and polls its limits every so often.
pub struct Meter<'a> {
    limits: Limits<'a>,
    until_poll: Cell<usize>,
}

impl<'a> Meter<'a> {
    /// A meter that has counted nothing.
    pub fn new(limits: &Limits<'a>) -> Self {
        Self { limits: *limits, until_poll: Cell::new(WORK_PER_POLL) }
    }

    /// The limits, to hand to the core's solver.
    pub fn limits(&self) -> &Limits<'a> {
        &self.limits
    }

    /// Counts `work` units, each about one link visited. Fails when it is time to stop.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Error> {
        let left = self.until_poll.get().saturating_sub(work);
        self.until_poll.set(left);
        if left > 0 { Ok(()) } else { self.poll() }
    }

    /// Looks at the limits now.
    #[cold]
    pub fn poll(&self) -> Result<(), Error> {
        self.until_poll.set(WORK_PER_POLL);
        if self.limits.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::TimedOut);
        }
        if self.limits.interrupt.is_some_and(|interrupted| interrupted()) {
            return Err(Error::Interrupted);
        }
        Ok(())
    }
}

/// How many tasks have been announced, and how many finished. Any thread may read it meanwhile.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    total: AtomicU64,
}

impl Progress {
    /// The tasks that are finished, and all that have been announced.
    pub fn get(&self) -> (u64, u64) {
        (self.done.load(Relaxed), self.total.load(Relaxed))
    }

    /// Announces more tasks.
    pub fn expect(&self, tasks: usize) {
        self.total.fetch_add(tasks as u64, Relaxed);
    }

    /// Counts finished tasks.
    pub fn advance(&self, tasks: usize) {
        self.done.fetch_add(tasks as u64, Relaxed);
    }
}

/// How a job is run. The default uses every core and never gives up.
#[derive(Clone, Copy, Default)]
pub struct Control<'a> {
    /// When to give up. The interrupt is polled on the caller's thread alone.
    pub limits: Limits<'a>,
    /// Threads that work, the caller's included. `None` is one for each core that may be used.
    pub threads: Option<usize>,
    /// `None` lets [`Kernel::from_env`] choose.
    pub kernel: Option<Kernel>,
    /// Where [`run`](Self::run) counts its tasks.
    pub progress: Option<&'a Progress>,
}

impl<'a> Control<'a> {
    /// The most threads that [`run`](Self::run) uses.
    pub fn thread_count(&self) -> usize {
        let cores = || thread::available_parallelism().map_or(1, Into::into);
        self.threads.unwrap_or_else(cores).clamp(1, MAX_THREADS)
    }

    /// The kernel that was asked for, or else the default one.
    pub fn kernel(&self) -> Result<Kernel, Error> {
        self.kernel.map_or_else(Kernel::from_env, Ok)
    }

    /// A meter for work on the caller's thread.
    pub fn meter(&self) -> Meter<'a> {
        Meter::new(&self.limits)
    }

    /// Calls `work(state, task, meter)` for each task in `0..tasks`, and returns the states.
    ///
    /// Each thread makes its state with `start`, and takes the lowest task that is left, so put long
    /// tasks first. The other threads start at the caller's first poll: a short job has none. The
    /// first error stops them all.
    pub fn run<S: Send>(
        &self,
        tasks: usize,
        start: impl Fn() -> Result<S, Error> + Sync,
        work: impl Fn(&mut S, usize, &Meter) -> Result<(), Error> + Sync,
    ) -> Result<Vec<S>, Error> {
        let Self { limits: Limits { deadline, interrupt }, progress, .. } = *self;
        progress.inspect(|progress| progress.expect(tasks));
        let (next, failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        let take_tasks = |meter: &Meter| {
            let mut state = start()?;
            loop {
                let task = next.fetch_add(1, Relaxed);
                if task >= tasks {
                    return Ok(state);
                }
                meter.spend(WORK_PER_TASK)?;
                work(&mut state, task, meter)?;
                progress.inspect(|progress| progress.advance(1));
            }
        };
        let serve = |interrupt: &dyn Fn() -> bool| {
            let meter = Meter::new(&Limits { deadline, interrupt: Some(interrupt) });
            take_tasks(&meter).inspect_err(|_| failed.store(true, Relaxed))
        };
        let (serve, has_failed) = (&serve, &|| failed.load(Relaxed));

        let outcomes: Vec<Result<S, Error>> = thread::scope(|scope| {
            // Nothing is sent: the channel closes when the last thread that holds an end has ended.
            let (running, ended) = mpsc::channel::<()>();
            let (running, helpers) = (Cell::new(Some(running)), RefCell::new(Vec::new()));
            let must_stop = || {
                if let Some(running) = running.take() {
                    let left = tasks.saturating_sub(next.load(Relaxed));
                    // Where the system refuses a thread, the others do its share.
                    helpers.borrow_mut().extend((1..self.thread_count()).take(left).flat_map(
                        |_| {
                            let running = running.clone();
                            thread::Builder::new().spawn_scoped(scope, move || {
                                let _running = running;
                                serve(has_failed)
                            })
                        },
                    ));
                }
                has_failed() || interrupt.is_some_and(|interrupted| interrupted())
            };
            let mut own = serve(&must_stop);
            drop(running.take());
            while ended.recv_timeout(WAIT) == Err(RecvTimeoutError::Timeout) {
                if !has_failed() && must_stop() {
                    failed.store(true, Relaxed);
                    own = Err(Error::Interrupted);
                }
            }
            let joined = helpers.take().into_iter().map(|helper| {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            });
            std::iter::once(own).chain(joined).collect()
        });
        // A thread that was stopped by another's failure says `Interrupted`, which is not the cause.
        let mut errors = outcomes.iter().filter_map(|outcome| outcome.as_ref().err());
        match errors.find(|&error| *error != Error::Interrupted) {
            Some(cause) => Err(cause.clone()),
            None => outcomes.into_iter().collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spin(meter: &Meter) -> Result<(), Error> {
        loop {
            meter.spend(1)?;
        }
    }

    #[test]
    fn every_task_is_done_once_and_counted() {
        let progress = Progress::default();
        let control = Control { threads: Some(3), progress: Some(&progress), ..Control::default() };
        let note = |seen: &mut Vec<usize>, task, meter: &Meter| {
            seen.push(task);
            meter.poll()
        };
        let states = control.run(100, || Ok(Vec::new()), note).unwrap();
        let mut seen = states.concat();
        seen.sort_unstable();
        assert_eq!((states.len(), seen, progress.get()), (3, (0..100).collect(), (100, 100)));
    }

    #[test]
    fn one_failure_stops_the_other_threads_and_is_the_error() {
        let control = Control { threads: Some(2), ..Control::default() };
        let work = |_: &mut (), task, meter: &Meter| match task {
            0 => spin(meter),
            _ => Err(Error::OutOfMemory),
        };
        assert_eq!(control.run(2, || Ok(()), work), Err(Error::OutOfMemory));
    }

    #[test]
    fn an_interrupt_is_heard_while_the_caller_waits() {
        let (began, waiting) = (AtomicBool::new(false), AtomicBool::new(false));
        let limits = Limits { deadline: None, interrupt: Some(&|| waiting.load(Relaxed)) };
        let work = |_: &mut (), task, meter: &Meter| {
            if task == 1 {
                began.store(true, Relaxed);
                return spin(meter);
            }
            while !began.load(Relaxed) {
                meter.poll()?;
            }
            waiting.store(true, Relaxed);
            Ok(())
        };
        let control = Control { limits, threads: Some(2), ..Control::default() };
        assert_eq!(control.run(2, || Ok(()), work), Err(Error::Interrupted));
    }
}
