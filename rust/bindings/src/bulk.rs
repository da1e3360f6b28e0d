//! Results of millions of Python objects. Neither a full garbage collection over them nor freeing
//! them heeds Ctrl-C, and each can take a second.

use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::Relaxed};

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::types::{PyCFunction, PyDict, PyList};

use crate::objects::{Object, imported};
use crate::runtime::pacer::Pacer;

/// Nodes and edges from which a result could keep Ctrl-C waiting.
const BULK_SIZE: usize = 1 << 17;
/// The collector's third threshold while full collections are postponed.
const NEVER: i32 = i32::MAX - 1;
/// What freeing one item counts for: it may hold several objects, far apart in memory.
const STEPS_PER_FREED_ITEM: usize = 8;

/// Runs `fill`, which puts `size` nodes and edges into `result`: a list, or an object with dicts.
/// If that is interrupted, a large result is emptied in the background.
pub fn fill(result: &Object<'_>, size: usize, fill: impl FnOnce() -> PyResult<()>) -> PyResult<()> {
    if size < BULK_SIZE {
        return fill();
    }
    let postponed = Postponed::new(result.py())?;
    fill().inspect_err(|error| {
        if !error.is_instance_of::<PyMemoryError>(result.py()) {
            // Without a thread, the caller frees it at once.
            let _ = empty_aside(result, postponed);
        }
    })
}

fn empty_aside(result: &Object<'_>, postponed: Postponed) -> PyResult<()> {
    let (py, result) = (result.py(), result.clone().unbind());
    let work = PyCFunction::new_closure(py, None, None, move |arguments, _| {
        let _until_the_thread_ends = &postponed;
        empty(result.bind(arguments.py()), &mut Pacer::new(arguments.py(), None))
    })?;
    imported!(py, "_thread", "start_new_thread")?.call1((work, ())).map(drop)
}

/// Item by item, so that other threads get their turns.
fn empty(result: &Object<'_>, pacer: &mut Pacer<'_>) -> PyResult<()> {
    let mut drain = |container: &Object<'_>, method: &str| {
        let remove_last = container.getattr(method)?;
        while container.is_truthy()? {
            remove_last.call0()?;
            pacer.advance(STEPS_PER_FREED_ITEM)?;
        }
        Ok(())
    };
    if result.is_instance_of::<PyList>() {
        return drain(result, "pop");
    }
    let members = result.getattr("__dict__")?.cast_into::<PyDict>()?.values();
    members.iter().filter(|m| m.is_instance_of::<PyDict>()).try_for_each(|m| drain(&m, "popitem"))
}

/// While any of these lives, Python collects only young objects.
struct Postponed;

static HOLDERS: AtomicUsize = AtomicUsize::new(0);
static OWN_THRESHOLD: AtomicI32 = AtomicI32::new(0);

impl Postponed {
    fn new(py: Python<'_>) -> PyResult<Self> {
        HOLDERS.fetch_add(1, Relaxed);
        let holder = Self;
        let (young, middle, old) = thresholds(py)?;
        if old != NEVER {
            OWN_THRESHOLD.store(old, Relaxed);
            set_thresholds(py, (young, middle, NEVER))?;
        }
        Ok(holder)
    }

    fn resume(py: Python<'_>) -> PyResult<()> {
        // The program may have chosen another threshold since.
        let (young, middle, NEVER) = thresholds(py)? else { return Ok(()) };
        set_thresholds(py, (young, middle, OWN_THRESHOLD.load(Relaxed)))
    }
}

impl Drop for Postponed {
    fn drop(&mut self) {
        if HOLDERS.fetch_sub(1, Relaxed) == 1 {
            Python::try_attach(|py| Self::resume(py).map_err(|e| e.write_unraisable(py, None)));
        }
    }
}

fn thresholds(py: Python<'_>) -> PyResult<(i32, i32, i32)> {
    imported!(py, "gc", "get_threshold")?.call0()?.extract()
}

fn set_thresholds(py: Python<'_>, thresholds: (i32, i32, i32)) -> PyResult<()> {
    imported!(py, "gc", "set_threshold")?.call1(thresholds).map(drop)
}
