//! Many graphs in a few flat arrays, for `conauto_rs._collections`.

mod packed;
pub mod parts;
mod rows;
mod source;

use conauto_core::batch::Packed;
use pyo3::prelude::*;

pub use source::{PySource, source_of};

use crate::objects::{Object, imported};

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PySource>()?;
    module.add_class::<packed::PyPacked>()?;
    module.add_function(wrap_pyfunction!(rows::_assemble, module)?)?;
    module.add_function(wrap_pyfunction!(rows::_decode_color, module)?)?;
    module.add_function(wrap_pyfunction!(rows::_encode_color, module)?)?;
    module.add_function(wrap_pyfunction!(rows::_number_integers, module)?)?;
    module.add_function(wrap_pyfunction!(rows::_number_strings, module)?)
}

/// A `Graphs` that holds these graphs.
pub fn packed_to_python(py: Python<'_>, packed: Packed) -> PyResult<Object<'_>> {
    let packed = packed::PyPacked::new(packed);
    imported!(py, "conauto_rs._collections", "Graphs")?.call_method1("_of", (packed,))
}
