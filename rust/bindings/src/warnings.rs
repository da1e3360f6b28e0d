//! Warnings, shown at the user's own line.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use pyo3::exceptions::PyUserWarning;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyString};

use crate::objects::Object;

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

/// A context variable. While it holds a list, messages go there instead of being shown, so that a
/// Dask worker can send them to its client.
pub fn sink(py: Python<'_>) -> PyResult<&Object<'_>> {
    static SINK: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let sink = SINK.get_or_try_init(py, || {
        let (module, keywords) = (py.import("contextvars")?, [("default", py.None())]);
        let sink = module.call_method("ContextVar", ("sink",), Some(&keywords.into_py_dict(py)?));
        sink.map(Bound::unbind)
    })?;
    Ok(sink.bind(py))
}

/// Warns at the nearest line outside this package.
#[cold]
pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    static WARN: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let messages = sink(py)?.call_method0(intern!(py, "get"))?;
    if !messages.is_none() {
        return messages.call_method1("append", (message,)).map(drop);
    }
    let arguments = (message, py.get_type::<PyUserWarning>(), 1 + own_frames(py)?);
    WARN.import(py, "warnings", "warn")?.call1(arguments).map(drop)
}

/// How many of the innermost Python frames belong to this package.
fn own_frames(py: Python<'_>) -> PyResult<usize> {
    static GET_FRAME: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    // A thread that was started on a built-in function has no frame.
    let Ok(mut frame) = GET_FRAME.import(py, "sys", "_getframe")?.call0() else {
        return Ok(0);
    };
    let mut count = 0;
    while !frame.is_none() {
        let globals = frame.getattr(intern!(py, "f_globals"))?;
        let module = globals.call_method1(intern!(py, "get"), (intern!(py, "__name__"),))?;
        let name = module.cast::<PyString>().ok().and_then(|name| name.to_str().ok());
        if name.and_then(|name| name.split('.').next()) != Some("conauto_rs") {
            break;
        }
        (count, frame) = (count + 1, frame.getattr(intern!(py, "f_back"))?);
    }
    Ok(count)
}
