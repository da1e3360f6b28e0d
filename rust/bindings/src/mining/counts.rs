//! Counts of any size, as Python's integers.

use conauto_core::UBig;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::objects::{self, Object};
use crate::runtime::pacer::Pacer;
use crate::values::big_int;

pub fn to_int<'py>(py: Python<'py>, count: &UBig) -> PyResult<Object<'py>> {
    i64::try_from(count).map_or_else(|_| big_int(py, &count.to_be_bytes()), |n| objects::int(py, n))
}

pub fn int_list<'py>(counts: &[UBig], pacer: &mut Pacer<'py>) -> PyResult<Bound<'py, PyList>> {
    let py = pacer.py;
    pacer.list(counts.iter().map(|count| to_int(py, count)))
}
