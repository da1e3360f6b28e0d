//! The keywords that say how to solve, and the kernel that a test has forced.

use std::sync::{PoisonError, RwLock};

use conauto_core::batch::Settings;
use conauto_core::{Kernel, Scheme};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBool;

use crate::errors::{OrRaise, show};
use crate::objects::Object;
use crate::runtime::pacer::parse_timeout;

static FORCED_KERNEL: RwLock<Option<Kernel>> = RwLock::new(None);

#[inline]
pub fn parse_settings(
    timeout: Option<&Object<'_>>,
    scheme: Option<&Object<'_>>,
    threads: Option<usize>,
) -> PyResult<Settings> {
    let timeout = parse_timeout(timeout)?;
    let kernel = *FORCED_KERNEL.read().unwrap_or_else(PoisonError::into_inner);
    Ok(Settings { threads, timeout, kernel, scheme: parse_scheme(scheme)? })
}

#[inline]
pub fn parse_scheme(scheme: Option<&Object<'_>>) -> PyResult<Scheme> {
    let Some(scheme) = scheme else {
        return Ok(Scheme::default());
    };
    let newest = Scheme::default().number();
    let message = || format!("scheme must be an integer from 1 to {newest}, not {}", show(scheme));
    if scheme.is_instance_of::<PyBool>() || !scheme.hasattr("__index__")? {
        return Err(PyTypeError::new_err(message()));
    }
    let known = scheme.extract().ok().and_then(Scheme::from_number);
    known.ok_or_else(|| PyValueError::new_err(message()))
}

/// For tests: the names of the kernels that this CPU can run.
#[pyfunction]
pub fn _kernels() -> Vec<&'static str> {
    Kernel::available().iter().map(|kernel| kernel.name()).collect()
}

/// For tests: forces a kernel on all threads, or with None stops doing so.
#[pyfunction]
pub fn _use_kernel(name: Option<&str>) -> PyResult<()> {
    let kernel = name.map(Kernel::named).transpose().or_raise()?;
    *FORCED_KERNEL.write().unwrap_or_else(PoisonError::into_inner) = kernel;
    Ok(())
}
