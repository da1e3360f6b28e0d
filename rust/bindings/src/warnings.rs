//! Warnings, shown at the user's own line.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use pyo3::prelude::*;

use crate::objects::adapter;

/// The warnings that the inputs of one call have given, so that a batch gives each once.
#[derive(Default)]
pub struct Warned {
    given: Mutex<Vec<String>>,
    /// For `node_attr` and `edge_attr`: whether an input had data for it, and what to say if none has.
    idle: [(AtomicBool, OnceLock<String>); 2],
}

impl Warned {
    /// Messages that hold a count can all differ, so only this many are kept.
    const KEPT: usize = 64;

    pub fn is_new(&self, message: &str) -> bool {
        let mut given = self.given.lock().unwrap_or_else(PoisonError::into_inner);
        let is_new = !given.iter().any(|earlier| earlier == message);
        if is_new && given.len() < Self::KEPT {
            given.push(message.to_owned());
        }
        is_new
    }

    pub fn note_data(&self, keyword: usize) {
        self.idle[keyword].0.store(true, Relaxed);
    }

    pub fn unless_data_follows(&self, keyword: usize, message: impl FnOnce() -> String) {
        self.idle[keyword].1.get_or_init(message);
    }

    /// Gives the warnings that had to wait for the call's last input.
    pub fn finish(&self, py: Python<'_>) -> PyResult<()> {
        let idle = self.idle.iter().filter(|(has_data, _)| !has_data.load(Relaxed));
        let mut messages = idle.filter_map(|(_, message)| message.get());
        messages.try_for_each(|text| if self.is_new(text) { warn(py, text) } else { Ok(()) })
    }
}

/// Warns at the nearest line outside this package.
#[cold]
pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    adapter!(py, "messages", "warn")?.call1((message,)).map(drop)
}
