//! Long work without the GIL, which Ctrl-C can still stop.
//!
//! Free-threaded Python has no GIL, but the same calls let its collector stop all threads.

use std::cell::Cell;
use std::ptr::null_mut;
use std::time::{Duration, Instant};

use conauto_core::batch::rows::Workers;
use conauto_core::{Error, Limits};
use pyo3::ffi;
use pyo3::prelude::*;

use super::shutdown::guard_thread;
use super::signals;
use crate::errors::OrRaise;

/// Vertices and edges from which the GIL is released at once. Taking it back from a busy thread
/// costs 5 ms, so smaller work keeps it until the first poll shows that it is taking long.
pub const RELEASE_SIZE: usize = 1 << 13;
/// How often the GIL is taken back to run signal handlers.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(20);

/// Runs `work` on `size` vertices and edges, handing it limits that tell when to stop.
///
/// The GIL can be released at any poll, so `work` must neither use nor drop a Python object.
#[inline]
pub fn interruptible<T>(
    py: Python<'_>,
    size: usize,
    deadline: Option<Instant>,
    work: impl FnOnce(&Limits) -> Result<T, Error> + Send,
) -> PyResult<T> {
    guard_thread();
    let gil = Gil {
        py,
        released: Cell::new(null_mut()),
        next_check: Cell::new(None),
        raised: Cell::new(None),
    };
    if size >= RELEASE_SIZE {
        gil.release();
    }
    let result = work(&Limits { deadline, interrupt: Some(&|| gil.poll()) });
    gil.acquire();
    match gil.raised.take() {
        Some(error) => Err(error),
        None => result.or_raise(),
    }
}

/// `Python::detach`, but able to start in the middle of the work.
struct Gil<'py> {
    py: Python<'py>,
    /// This thread's state while the GIL is released, or null.
    released: Cell<*mut ffi::PyThreadState>,
    /// `None` on a thread that gets no signals, and once a handler has raised.
    next_check: Cell<Option<Instant>>,
    raised: Cell<Option<PyErr>>,
}

impl Gil<'_> {
    fn release(&self) {
        self.next_check.set(signals::can_arrive_here().then(|| Instant::now() + SIGNAL_INTERVAL));
        // SAFETY: the GIL is held. `py` is next used after `acquire`, which `drop` also calls, and
        // the work is `Send`, so it holds no `Python` or `Bound`.
        self.released.set(unsafe { ffi::PyEval_SaveThread() });
    }

    #[inline]
    fn acquire(&self) {
        let state = self.released.replace(null_mut());
        if !state.is_null() {
            // SAFETY: `state` came from `release` on this thread, and is restored once.
            unsafe { ffi::PyEval_RestoreThread(state) };
        }
    }

    fn poll(&self) -> bool {
        if self.released.get().is_null() {
            self.release();
        } else if self.next_check.get().is_some_and(|due| Instant::now() >= due) {
            self.acquire();
            let raised = signals::take_turn(self.py).err();
            let stop = raised.is_some();
            self.raised.set(raised);
            self.release();
            if stop {
                self.next_check.set(None);
            }
            return stop;
        }
        false
    }
}

impl Drop for Gil<'_> {
    fn drop(&mut self) {
        self.acquire();
    }
}

/// Runs a pass over so many rows, without the GIL if they are many.
pub fn over_rows<T>(
    py: Python<'_>,
    rows: usize,
    threads: Option<usize>,
    work: impl FnOnce(Workers) -> Result<T, Error> + Send,
) -> PyResult<T> {
    interruptible(py, rows, None, |limits| {
        work(Workers { threads, interrupt: limits.interrupt.unwrap_or(&|| false) })
    })
}
