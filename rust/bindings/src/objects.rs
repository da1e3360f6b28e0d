//! Python objects, made fallibly: PyO3's own constructors panic when memory runs out.

use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::sync::critical_section::with_critical_section;
use pyo3::types::{PyBytes, PyDict, PyFrozenSet, PyList, PyMapping, PySet, PyString, PyTuple};

pub type Object<'py> = Bound<'py, PyAny>;

/// An attribute of a module, which is imported on first use only.
macro_rules! imported {
    ($py:expr, $module:expr, $name:literal) => {{
        static VALUE: pyo3::sync::PyOnceLock<Py<PyAny>> = pyo3::sync::PyOnceLock::new();
        VALUE.import($py, $module, $name)
    }};
}
pub(crate) use imported;

/// A function of a module in `conauto_rs._adapters`, which is imported on first use only.
macro_rules! adapter {
    ($py:expr, $module:literal, $name:literal) => {
        $crate::objects::imported!($py, concat!("conauto_rs._adapters.", $module), $name)
    };
}
pub(crate) use adapter;

#[inline]
pub fn is_builtin_sequence(value: &Object<'_>) -> bool {
    value.is_exact_instance_of::<PyList>() || value.is_exact_instance_of::<PyTuple>()
}

#[inline]
pub fn is_set(value: &Object<'_>) -> bool {
    value.is_instance_of::<PySet>() || value.is_instance_of::<PyFrozenSet>()
}

pub fn is_mapping(value: &Object<'_>) -> bool {
    !is_builtin_sequence(value) && value.is_instance_of::<PyMapping>()
}

#[inline]
pub fn is_text(value: &Object<'_>) -> bool {
    value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>()
}

#[inline]
pub fn int(py: Python<'_>, value: impl Into<i64>) -> PyResult<Object<'_>> {
    // SAFETY: the call returns a new reference, or null with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyLong_FromLongLong(value.into())) }
}

pub fn float(py: Python<'_>, value: f64) -> PyResult<Object<'_>> {
    // SAFETY: the call returns a new reference, or null with an exception set.
    unsafe { Bound::from_owned_ptr_or_err(py, ffi::PyFloat_FromDouble(value)) }
}

pub fn pair<'py>(first: &Object<'py>, second: &Object<'py>) -> PyResult<Object<'py>> {
    // SAFETY: both are live objects; the call returns a new reference, or null with an exception.
    unsafe {
        let pair = ffi::PyTuple_Pack(2, first.as_ptr(), second.as_ptr());
        Bound::from_owned_ptr_or_err(first.py(), pair)
    }
}

/// The name `(word, number)` of a node that is one of many.
pub fn numbered<'py>(word: &Object<'py>, number: usize) -> PyResult<Object<'py>> {
    pair(word, &int(word.py(), number as i64)?)
}

pub fn list(py: Python<'_>) -> PyResult<Bound<'_, PyList>> {
    // SAFETY: the call returns a new list, or null with an exception set.
    unsafe { Ok(Bound::from_owned_ptr_or_err(py, ffi::PyList_New(0))?.cast_into_unchecked()) }
}

pub fn dict(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    // SAFETY: the call returns a new dict, or null with an exception set.
    unsafe { Ok(Bound::from_owned_ptr_or_err(py, ffi::PyDict_New())?.cast_into_unchecked()) }
}

pub fn tuple<'py>(items: &Object<'py>) -> PyResult<Bound<'py, PyTuple>> {
    // SAFETY: `items` is live; the call returns a new tuple, or null with an exception set.
    unsafe {
        let tuple = ffi::PySequence_Tuple(items.as_ptr());
        Ok(Bound::from_owned_ptr_or_err(items.py(), tuple)?.cast_into_unchecked())
    }
}

#[inline]
pub fn bytes<'py>(py: Python<'py>, data: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    // SAFETY: the call copies `data` and returns new bytes, or null with an exception set.
    unsafe {
        let bytes = ffi::PyBytes_FromStringAndSize(data.as_ptr().cast(), data.len() as isize);
        Ok(Bound::from_owned_ptr_or_err(py, bytes)?.cast_into_unchecked())
    }
}

/// The numbers in the machine's byte order.
pub fn native_bytes<'py>(py: Python<'py>, numbers: &[u32]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, size_of_val(numbers), |out| {
        let places = out.as_chunks_mut().0.iter_mut();
        places.zip(numbers).for_each(|(place, number)| *place = number.to_ne_bytes());
        Ok(())
    })
}

/// The value of an exact `int` that fits; cheaper than `extract`, and never runs Python code.
#[inline]
pub fn small_int(value: &Object<'_>) -> Option<i64> {
    let mut overflow = 0;
    // SAFETY: `value` is live, and for an exact int the call cannot raise.
    let number = unsafe {
        if ffi::PyLong_CheckExact(value.as_ptr()) == 0 {
            return None;
        }
        ffi::PyLong_AsLongLongAndOverflow(value.as_ptr(), &mut overflow)
    };
    (overflow == 0).then_some(number)
}

/// The item at `index` if it is an exact tuple of two [`small_int`]s. It counts no references,
/// which under the stable ABI would be half of the work.
#[inline]
pub fn small_int_pair(list: &Bound<'_, PyList>, index: usize) -> Option<[i64; 2]> {
    // SAFETY: both indices are in range. While the items are borrowed, no Python code runs and no
    // other thread can change the list.
    with_critical_section(list, || unsafe {
        if index >= list.len() {
            return None;
        }
        let pair = ffi::PyList_GetItem(list.as_ptr(), index as isize);
        if ffi::PyTuple_CheckExact(pair) == 0 || ffi::PyTuple_Size(pair) != 2 {
            return None;
        }
        let item = |at| Borrowed::from_ptr(list.py(), ffi::PyTuple_GetItem(pair, at));
        Some([small_int(&item(0))?, small_int(&item(1))?])
    })
}

/// The items of a dict. PyO3's iterator panics if a callback changes the dict; this one does not.
///
/// Without `with_values` each value is `None`, which spares a cache miss on each.
#[inline]
pub fn items<'py>(
    dict: &Bound<'py, PyDict>,
    with_values: bool,
) -> impl Iterator<Item = (Object<'py>, Option<Object<'py>>)> {
    let mut position = 0;
    std::iter::from_fn(move || {
        let (py, mut key, mut value) = (dict.py(), std::ptr::null_mut(), std::ptr::null_mut());
        // SAFETY: the call checks `position` against the dict's present size, and the borrowed
        // references become owned before any other code or thread can change the dict.
        with_critical_section(dict, || unsafe {
            (ffi::PyDict_Next(dict.as_ptr(), &mut position, &mut key, &mut value) != 0).then(|| {
                let value = with_values.then(|| Bound::from_borrowed_ptr(py, value));
                (Bound::from_borrowed_ptr(py, key), value)
            })
        })
    })
}
