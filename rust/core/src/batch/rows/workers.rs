//! Passes over many rows, shared among threads, that stop soon after an interrupt.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc;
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

    /// Cuts `0..count`, which stands for so many `rows`, into a share for each thread, and returns
    /// the result for each share in order. There is at least one.
    pub(crate) fn share<T: Send, E: Send + From<Error>>(
        &self,
        count: usize,
        rows: usize,
        work: impl Fn(Range<usize>, Workers) -> Result<T, E> + Sync,
    ) -> Result<Vec<T>, E> {
        let shares = match (rows / MIN_ROWS_PER_THREAD).min(count) {
            0 | 1 => 1,
            useful => useful.min(thread_count(self.threads)),
        };
        let share = |index: usize| count * index / shares..count * (index + 1) / shares;
        let stopped = AtomicBool::new(false);
        let help = |index: usize| {
            work(share(index), Workers { threads: Some(1), interrupt: &|| stopped.load(Relaxed) })
        };
        thread::scope(|scope| {
            let start = |index: usize| {
                let (sender, result) = mpsc::channel();
                let help = &help;
                let thread = thread::Builder::new();
                thread
                    .spawn_scoped(scope, move || _ = sender.send(help(index)))
                    .ok()
                    .map(|_| result)
            };
            let helpers: Vec<_> = std::iter::once(None).chain((1..shares).map(start)).collect();
            // The caller takes the first share, and any for which the system refused a thread.
            let results = helpers.into_iter().enumerate().map(|(index, helper)| match helper {
                Some(result) => self.wait_for(&result)?,
                None => work(share(index), Workers { threads: Some(1), ..*self }),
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
