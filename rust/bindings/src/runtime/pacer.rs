//! Deadlines and Ctrl-C during one call from Python.

use std::time::{Duration, Instant};

use conauto_core::batch::run_aside;
use conauto_core::{Error, Limits};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::gil::{RELEASE_SIZE, interruptible};
use super::shutdown::guard_thread;
use super::signals;
use crate::errors::{show, to_py};
use crate::objects::{self, Object};

/// Vertices and edges from which work that never polls could outlast Ctrl-C's 0.1 s.
const ABANDON_SIZE: usize = 1 << 19;
/// Steps of conversion between checks: about a millisecond.
const STEPS_PER_CHECK: usize = 1 << 14;

/// Keeps a loop that holds the GIL responsive. A call from Python makes one before anything else,
/// which also protects its thread at exit.
#[derive(Clone)]
pub struct Pacer<'py> {
    pub py: Python<'py>,
    pub deadline: Option<Instant>,
    steps: usize,
}

impl<'py> Pacer<'py> {
    #[inline]
    pub fn new(py: Python<'py>, timeout: Option<Duration>) -> Self {
        guard_thread();
        let deadline = timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        Self { py, deadline, steps: 0 }
    }

    /// For a call without a deadline or long loops of its own.
    #[inline]
    pub fn enter(py: Python<'py>) -> Python<'py> {
        Self::new(py, None).py
    }

    /// The time until the deadline, for an adapter.
    pub fn seconds_left(&self) -> Option<f64> {
        self.deadline.map(|end| end.saturating_duration_since(Instant::now()).as_secs_f64())
    }

    /// Counts steps of some tens of nanoseconds.
    #[inline]
    pub fn advance(&mut self, steps: usize) -> PyResult<()> {
        self.steps += steps;
        if self.steps < STEPS_PER_CHECK { Ok(()) } else { self.check() }
    }

    /// Counts a step that ran the user's code, and so may have taken any time.
    #[inline]
    pub fn after_callback(&mut self) -> PyResult<()> {
        self.check_deadline()?;
        self.advance(1)
    }

    /// A new list of the items.
    pub fn list(
        &mut self,
        items: impl IntoIterator<Item = PyResult<Object<'py>>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let list = objects::list(self.py)?;
        for item in items {
            list.append(item?)?;
            self.advance(1)?;
        }
        Ok(list)
    }

    #[cold]
    fn check(&mut self) -> PyResult<()> {
        self.steps = 0;
        signals::take_turn(self.py)?;
        self.check_deadline()
    }

    #[inline]
    fn check_deadline(&self) -> PyResult<()> {
        match self.deadline {
            Some(deadline) if Instant::now() >= deadline => Err(to_py(Error::TimedOut)),
            _ => Ok(()),
        }
    }

    /// Runs work that never polls, on `size` vertices and edges. Big work gets a thread of its own,
    /// which Ctrl-C or the deadline leaves to finish unheard.
    pub fn abandonable<T: Send + 'static>(
        &self,
        size: usize,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> PyResult<T> {
        if size < RELEASE_SIZE {
            return Ok(work());
        } else if size < ABANDON_SIZE {
            return Ok(self.py.detach(work));
        }
        self.stoppable(size, |_| Ok(work()))
    }

    /// [`Self::abandonable`] for work that polls its limits, though only between passes over all
    /// its data.
    pub fn stoppable<T: Send + 'static>(
        &self,
        size: usize,
        work: impl FnOnce(&Limits) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        interruptible(self.py, size, self.deadline, move |limits| {
            if size < ABANDON_SIZE { work(limits) } else { run_aside(limits, work)? }
        })
    }
}

/// The keyword `timeout`, which is read before there is a `Pacer`, and can run Python code.
#[inline]
pub fn parse_timeout(seconds: Option<&Object<'_>>) -> PyResult<Option<Duration>> {
    guard_thread();
    let Some(seconds) = seconds else {
        return Ok(None);
    };
    let message =
        || format!("timeout must be a number of seconds, 0 or more, not {}", show(seconds));
    match seconds.extract::<f64>() {
        Ok(value) if value >= 0.0 => Ok(Duration::try_from_secs_f64(value).ok()),
        Ok(_) => Err(PyValueError::new_err(message())),
        Err(_) => Err(PyTypeError::new_err(message())),
    }
}

/// [`Pacer::abandonable`] without a deadline.
pub fn abandonable<T: Send + 'static>(
    py: Python<'_>,
    size: usize,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    Pacer::new(py, None).abandonable(size, work)
}
