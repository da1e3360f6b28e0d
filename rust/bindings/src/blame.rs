//! Says in an exception which graph of a batch is at fault.

use pyo3::exceptions::{PyBaseException, PyMemoryError, PyTimeoutError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::runtime::pacer::Pacer;

/// Names the culprit in the error's message, or in a note where that could break its type or
/// `reword` is false.
#[pyfunction(name = "_blame")]
pub fn blame(error: &Bound<'_, PyBaseException>, culprit: &str, reword: bool) -> PyResult<()> {
    let py = Pacer::enter(error.py());
    let is_plain = error.is_exact_instance_of::<PyValueError>()
        || error.is_exact_instance_of::<PyTypeError>()
        || error.is_exact_instance_of::<PyTimeoutError>()
        || error.is_exact_instance_of::<PyMemoryError>();
    if reword && is_plain {
        return error.setattr("args", (format!("{culprit}: {}", error.str()?.to_string_lossy()),));
    }
    // Python 3.10 has no `add_note`.
    let fresh = ("__notes__", PyList::empty(py));
    let notes = error.getattr("__dict__")?.call_method1("setdefault", fresh)?;
    notes.call_method1("append", (format!("while reading {culprit}"),)).map(drop)
}
