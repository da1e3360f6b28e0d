//! Passes over many rows, shared among threads, that stop soon after an interrupt.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::Duration;

use crate::batch::settings::thread_count;
use crate::error::{Error, Result};

/// Rows between two polls. Their values fit the cache.
pub(super) const ROWS_PER_PIECE: usize = 1 << 12;
/// Fewer rows than this take less time than starting a thread for them.
const MIN_ROWS_PER_THREAD: usize = 1 << 15;
const POLL_INTERVAL: Duration = Duration::from_millis(10);

/// Who works on a table, and when they stop.
#[derive(Clone, Copy)]
pub struct Workers<'a> {
    /// The most threads, the caller's included. `None` is one for each core that may be used.
    pub threads: Option<usize>,
    /// Polled on the caller's thread; returning `true` stops the work.
    pub interrupt: &'a dyn Fn() -> bool,
}

/// Cuts a range into pieces of [`ROWS_PER_PIECE`].
#[inline]
pub(super) fn pieces(rows: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut start = rows.start;
    std::iter::from_fn(move || {
        let piece = start..rows.end.min(start + ROWS_PER_PIECE);
        start = piece.end;
        (!piece.is_empty()).then_some(piece)
    })
}

impl Workers<'_> {
    pub(crate) fn poll(&self) -> Result<()> {
        if (self.interrupt)() { Err(Error::Interrupted) } else { Ok(()) }
    }

    /// Cuts `0..count`, which stands for so many `rows`, into one share or more, one for each thread.
    pub(super) fn shares(&self, count: usize, rows: usize) -> Vec<Range<usize>> {
        let shares = match (rows / MIN_ROWS_PER_THREAD).min(count) {
            0 | 1 => 1,
            useful => useful.min(thread_count(self.threads)),
        };
        (0..shares).map(|index| count * index / shares..count * (index + 1) / shares).collect()
    }

    /// The result for each of the [`shares`](Self::shares), in order.
    pub(crate) fn share<T: Send, E: Send + From<Error>>(
        &self,
        count: usize,
        rows: usize,
        work: impl Fn(Range<usize>, Workers) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        self.each(self.shares(count, rows), work)
    }

    /// Does each job on a thread of its own, and returns the results in order.
    pub(super) fn each<J: Send, T: Send, E: Send + From<Error>>(
        &self,
        jobs: impl IntoIterator<Item = J>,
        work: impl Fn(J, Workers) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let jobs: Vec<_> = jobs.into_iter().map(|job| Mutex::new(Some(job))).collect();
        let claim = |index: usize| jobs[index].lock().ok()?.take();
        let stopped = AtomicBool::new(false);
        let help = |index: usize| {
            let workers = Workers { threads: Some(1), interrupt: &|| stopped.load(Relaxed) };
            claim(index).map(|job| work(job, workers))
        };
        thread::scope(|scope| {
            let start = |index: usize| {
                let ((sender, result), help) = (mpsc::channel(), &help);
                if index > 0 {
                    let send = move || _ = help(index).map(|result| sender.send(result));
                    _ = thread::Builder::new().spawn_scoped(scope, send);
                }
                result
            };
            let results: Vec<_> = (0..jobs.len()).map(start).collect();
            // The caller takes the first job, and any whose thread is late or was refused.
            let results = results.iter().enumerate().map(|(index, result)| match claim(index) {
                Some(job) => work(job, Workers { threads: Some(1), ..*self }),
                None => self.wait_for(result)?,
            });
            let results = results.collect();
            stopped.store(true, Relaxed);
            results
        })
    }

    fn wait_for<T>(&self, result: &mpsc::Receiver<T>) -> Result<T> {
        loop {
            match result.recv_timeout(POLL_INTERVAL) {
                Err(mpsc::RecvTimeoutError::Timeout) => self.poll()?,
                outcome => return Ok(outcome.expect("a worker panicked")),
            }
        }
    }
}
