//! A file as Python hands it over, and messages that say where in it something is.

use std::io::{self, Read};

use conauto_core::Error;
use conauto_core::formats::{Cause, FormatError, Note};
use pyo3::exceptions::{PyMemoryError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyIterator;

use crate::errors::to_py;
use crate::runtime::pacer::Pacer;
use crate::warnings;

/// An iterator of `bytes` as a stream. Each chunk gives signal handlers and other threads a turn.
pub struct Chunks {
    iterator: Py<PyIterator>,
    current: Option<PyBackedBytes>,
    taken: usize,
}

impl Chunks {
    pub fn new(chunks: &Bound<'_, PyAny>) -> PyResult<Self> {
        let iterator = chunks.try_iter()?.unbind();
        Ok(Self { iterator, current: None, taken: 0 })
    }

    fn next_chunk(&self) -> PyResult<Option<PyBackedBytes>> {
        Python::attach(|py| {
            let chunk = self.iterator.bind(py).clone().next().transpose()?;
            chunk.map(|chunk| Ok(chunk.extract()?)).transpose()
        })
    }
}

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(chunk) = &self.current
                && self.taken < chunk.len()
            {
                let count = (&chunk[self.taken..]).read(buffer)?;
                self.taken += count;
                return Ok(count);
            }
            self.current = self.next_chunk().map_err(io::Error::other)?;
            self.taken = 0;
            if self.current.is_none() {
                return Ok(0);
            }
        }
    }
}

/// The exception for `error`, whose message starts with `place`.
pub fn raise(place: &str, error: FormatError) -> PyErr {
    match error.cause {
        // This unwraps an exception that Python raised while reading.
        Cause::Io(error) => error.into(),
        _ => describe(place, &error),
    }
}

/// [`raise`] for an error that did not come from Python.
pub fn describe(place: &str, error: &FormatError) -> PyErr {
    let separator = if error.line.is_some() { ',' } else { ':' };
    let message = shortened(&format!("{place}{separator} {error}"));
    match error.cause {
        Cause::Graph(Error::OutOfMemory) => PyMemoryError::new_err(message),
        Cause::Graph(Error::TimedOut) => PyTimeoutError::new_err(message),
        Cause::Graph(Error::Interrupted) => to_py(Error::Interrupted),
        _ => PyValueError::new_err(message),
    }
}

/// Warns whoever is iterating over `read`.
pub fn warn(py: Python<'_>, file: &str, note: &Note) -> PyResult<()> {
    warnings::warn(py, &shortened(&format!("{file}, line {}: {}", note.line, note.message)))
}

/// The same for a doubt of the Python side, whose `message` names the file.
#[pyfunction(name = "_warn_of_file")]
pub fn warn_of_file(py: Python<'_>, message: &str) -> PyResult<()> {
    Pacer::enter(py);
    warnings::warn(py, &shortened(message))
}

/// A message can quote a name of any length. Its start has the place, and its end the advice.
#[pyfunction(name = "_shortened")]
pub fn shortened(message: &str) -> String {
    const KEPT_CHARS: usize = 400;
    let starts = || message.char_indices().map(|(at, _)| at);
    match (starts().nth(KEPT_CHARS), starts().nth_back(KEPT_CHARS)) {
        (Some(head), Some(tail)) if 2 * head < tail => {
            format!("{}...{}", &message[..head], &message[tail..])
        }
        _ => message.into(),
    }
}
