//! Certifies blocks of graphs on several threads and hands them back in order.
//!
//! The caller's thread keeps a window of blocks ahead of the helpers, so that they never sleep
//! while it converts graphs or hands out results, and it solves blocks itself instead of waiting.
//! The helpers belong to one pipeline: no pool outlives its batch to be broken by a later fork.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::block::Block;
use super::settings::{Settings, thread_count};
use super::task::Task;
use crate::error::Error;

/// The most graphs in a block. Blocks start at one and grow, so that few hard graphs are shared
/// too.
const MAX_BLOCK_LEN: usize = 64;
/// Blocks in the window for each thread, and in all unless that leaves a thread fewer than two.
const BLOCKS_PER_THREAD: usize = 32;
const MAX_BLOCKS: usize = 512;
/// Vertices and edges in the window beyond one block for each thread.
const MAX_WINDOW_SIZE: usize = 1 << 22;
/// How long a finished block may wait while the caller's thread reads or solves later ones.
const TURN: Duration = Duration::from_millis(5);
/// How long to spin for a helper's block before sleeping, which takes longer than most blocks.
const SPIN: Duration = Duration::from_micros(300);

struct Helpers {
    pool: ThreadPool,
    cancelled: Arc<AtomicBool>,
}

/// A queue of blocks of graphs, which come out in order with their certificates.
///
/// [`push`](Self::push) while it [`wants_more`](Self::wants_more), then [`pop`](Self::pop), and
/// repeat. Dropping it stops its threads without waiting. It can be used on in a forked process.
pub struct Pipeline<B: Block> {
    threads: usize,
    settings: Settings,
    window: VecDeque<Arc<Task<B>>>,
    window_size: usize,
    pushed: usize,
    turn_start: Instant,
    /// Started with the second block.
    helpers: Option<Helpers>,
    /// The process that the helpers run in.
    process: u32,
}

impl<B: Block> Pipeline<B> {
    /// An empty pipeline, which has started no thread yet.
    pub fn new(settings: Settings) -> Self {
        Self {
            threads: thread_count(settings.threads),
            settings,
            window: VecDeque::new(),
            window_size: 0,
            pushed: 0,
            turn_start: Instant::now(),
            helpers: None,
            process: 0,
        }
    }

    /// How many small graphs the next block should have.
    pub fn block_len(&self) -> usize {
        1 << (self.pushed / (2 * self.threads)).min(MAX_BLOCK_LEN.ilog2() as usize)
    }

    /// Whether to `push` another block before calling `pop`.
    pub fn wants_more(&self) -> bool {
        let Some(front) = self.window.front() else {
            return true;
        };
        let blocks = self.window.len();
        let max_blocks = (BLOCKS_PER_THREAD * self.threads).min(MAX_BLOCKS).max(2 * self.threads);
        let is_full =
            blocks >= max_blocks || (blocks >= self.threads && self.window_size >= MAX_WINDOW_SIZE);
        let could_go_on = front.is_done() || blocks >= 2 * self.threads - 1;
        !(is_full || (could_go_on && self.turn_start.elapsed() >= TURN))
    }

    /// Adds a block at the end.
    pub fn push(&mut self, block: B) {
        self.recover_from_fork();
        self.enqueue(Arc::new(block));
    }

    fn enqueue(&mut self, block: Arc<B>) {
        self.window_size += block.size();
        self.window.push_back(Arc::new(Task::new(block)));
        self.pushed += 1;
        if self.helpers.is_some() {
            self.offer(self.window.len() - 1);
        } else if self.threads > 1 && self.pushed > 1 {
            self.start_helpers();
        }
    }

    fn start_helpers(&mut self) {
        self.process = std::process::id();
        match ThreadPoolBuilder::new().num_threads(self.threads - 1).build() {
            Ok(pool) => self.helpers = Some(Helpers { pool, cancelled: Arc::default() }),
            // Where the system refuses more threads, the caller's does all the work.
            Err(_) => self.threads = 1,
        }
        (0..self.window.len()).for_each(|position| self.offer(position));
    }

    fn offer(&self, position: usize) {
        let Some(Helpers { pool, cancelled }) = &self.helpers else {
            return;
        };
        // Weak, so that a block that the caller has solved does not wait in the queue to be freed.
        let task = Arc::downgrade(&self.window[position]);
        let (cancelled, settings) = (cancelled.clone(), self.settings);
        pool.spawn(move || {
            if let Some(task) = task.upgrade()
                && task.claim()
            {
                task.solve(&settings, &|| cancelled.load(Relaxed));
            }
        });
    }

    /// A forked child has none of the helpers, so it starts the window's blocks again.
    fn recover_from_fork(&mut self) {
        if self.helpers.is_none() {
            return;
        }
        let process = std::process::id();
        if std::mem::replace(&mut self.process, process) != process {
            // Dropping the pool would take locks that a lost thread may hold.
            std::mem::forget(self.helpers.take());
            self.window_size = 0;
            for task in std::mem::take(&mut self.window) {
                self.enqueue(task.block.clone());
            }
        }
    }

    /// How many vertices and edges [`pop`](Self::pop) may work on: 0 if it will not work or wait.
    pub fn work_ahead(&self) -> usize {
        if self.window.front().is_some_and(|front| !front.is_done()) { self.window_size } else { 0 }
    }

    /// The oldest block, solved; `None` if none is left.
    ///
    /// It fails only when `interrupt` returns true. After that, or after a task with an
    /// [`error`](Task::error), the pipeline is spent.
    pub fn pop(&mut self, interrupt: &dyn Fn() -> bool) -> Result<Option<Arc<Task<B>>>, Error> {
        if self.window.front().is_some_and(|front| !front.is_done()) {
            self.recover_from_fork();
            work_until_front_is_done(&self.window, &self.settings, interrupt)?;
        }
        self.turn_start = Instant::now();
        let task = self.window.pop_front();
        self.window_size -= task.as_ref().map_or(0, |task| task.block.size());
        Ok(task)
    }
}

/// Solves unclaimed blocks, going on for up to half the window: the caller may have given up a lock
/// for this call, which is slow to get back.
fn work_until_front_is_done<B: Block>(
    window: &VecDeque<Arc<Task<B>>>,
    settings: &Settings,
    interrupt: &dyn Fn() -> bool,
) -> Result<(), Error> {
    let (front, start) = (&window[0], Instant::now());
    let stopped = std::cell::Cell::new(false);
    let has_failed = |task: &Task<B>| task.is_done() && task.error().is_some();
    // A failure is not kept waiting behind a later graph that could take any time.
    let poll = |position: usize| {
        stopped.set(stopped.get() || interrupt());
        stopped.get() || window.range(..position).any(|task| has_failed(task))
    };
    for (position, task) in window.iter().enumerate() {
        if front.is_done() && (2 * position >= window.len() || start.elapsed() >= TURN) {
            break;
        }
        if task.claim() {
            task.solve(settings, &|| poll(position));
            if has_failed(task) || (start.elapsed() >= TURN && poll(position)) {
                break;
            }
        }
    }
    let waiting_since = Instant::now();
    while !stopped.get() && !front.is_done() {
        match waiting_since.elapsed() {
            waited if waited < SPIN => thread::yield_now(),
            waited if !poll(0) => thread::sleep((waited / 8).min(TURN)),
            _ => {}
        }
    }
    if stopped.get() { Err(Error::Interrupted) } else { Ok(()) }
}

impl<B: Block> Drop for Pipeline<B> {
    fn drop(&mut self) {
        if let Some(helpers) = self.helpers.take() {
            helpers.cancelled.store(true, Relaxed);
            if self.process != std::process::id() {
                std::mem::forget(helpers);
            }
        }
    }
}
