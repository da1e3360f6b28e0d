//! The built-in values that others stand for. `_adapters/scalars.py` knows all but the usual ones.

use conauto_core::color::MAX_DEPTH;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyString, PyTuple};

use crate::kinds::Kind;
use crate::objects::{Object, adapter};

/// The built-in value that `value` equals, or else `value` itself.
pub fn plain<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    adapter!(value.py(), "scalars", "converter")?.call1((value.get_type(),))?.call1((value,))
}

/// Whether a dict finds the value as it is, with no tensor, date or NaN in it.
#[inline]
pub fn is_sound_key(value: &Object<'_>, depth: usize) -> bool {
    if value.is_exact_instance_of::<PyInt>() || value.is_instance_of::<PyString>() {
        true
    } else if let Ok(items) = value.cast_exact::<PyTuple>() {
        depth < MAX_DEPTH && items.iter_borrowed().all(|item| is_sound_key(&item, depth + 1))
    } else if let Ok(number) = value.cast::<PyFloat>() {
        !number.value().is_nan()
    } else {
        matches!(Kind::of(value), Ok(Kind::Unknown | Kind::NumpyInteger))
    }
}

/// Whether it is a number of any class.
pub fn is_number(value: &Object<'_>) -> PyResult<bool> {
    Ok(value.is_instance_of::<PyInt>()
        || value.is_exact_instance_of::<PyFloat>()
        || adapter!(value.py(), "scalars", "is_number")?.call1((value,))?.is_truthy()?)
}
