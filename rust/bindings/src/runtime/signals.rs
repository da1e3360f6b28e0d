//! Gives signal handlers and other threads their turn, and knows which thread gets signals.
//!
//! `threading` cannot tell: gevent and eventlet make it speak of greenlets, and it takes whichever
//! thread imported it for the main one. But Python runs its pending calls where it runs handlers.

use std::ffi::{c_int, c_void};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{IntoPyDict, PyDict};

const UNKNOWN: usize = 0;

static MAIN_THREAD: AtomicUsize = AtomicUsize::new(UNKNOWN);
/// A Python function that does nothing.
static BYTECODE: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

/// Runs when the module is imported, so that nothing here needs an import during shutdown.
pub fn set_up(module: &Bound<'_, PyModule>) -> PyResult<()> {
    let py = module.py();
    let nothing = py.eval(c"lambda: None", Some(&PyDict::new(py)), None)?;
    BYTECODE.get_or_init(py, || nothing.unbind());
    if let Ok(register) = py.import("os")?.getattr("register_at_fork") {
        let hooks = [("after_in_child", wrap_pyfunction!(become_main_thread, py)?)];
        register.call((), Some(&hooks.into_py_dict(py)?))?;
    }
    extern "C" fn pending(_: *mut c_void) -> c_int {
        become_main_thread();
        0
    }
    // SAFETY: the function ignores its argument. If it is refused, the main thread stays unknown.
    unsafe { ffi::Py_AddPendingCall(Some(pending), std::ptr::null_mut()) };
    Ok(())
}

#[pyfunction]
fn become_main_thread() {
    MAIN_THREAD.store(this_thread(), Relaxed);
}

fn this_thread() -> usize {
    // SAFETY: the call has no preconditions.
    unsafe { ffi::PyThread_get_thread_ident() as usize }
}

/// Whether signal handlers may run on this thread.
pub fn can_arrive_here() -> bool {
    [UNKNOWN, this_thread()].contains(&MAIN_THREAD.load(Relaxed))
}

/// Runs signal handlers, and hands over the GIL if another thread has asked for it.
pub fn take_turn(py: Python<'_>) -> PyResult<()> {
    py.check_signals()?;
    // Only running bytecode heeds such a request. Releasing the GIL unasked would cost 5 ms.
    BYTECODE.get(py).map_or(Ok(()), |nothing| nothing.call0(py).map(drop))
}
