//! Many graphs in a few flat arrays, for `conauto_rs._collections`.

mod packed;
mod rows;
mod source;

use conauto_core::batch::Packed;
use pyo3::prelude::*;

pub use source::{PySource, source_of};

use crate::errors::OrRaise;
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
#[allow(dead_code)]
pub fn to_python<'py>(py: Python<'py>, graphs: &[conauto_core::Graph]) -> PyResult<Object<'py>> {
    let packed = packed::PyPacked::new(Packed::from_graphs(graphs).or_raise()?);
    imported!(py, "conauto_rs._collections", "Graphs")?.call_method1("_of", (packed,))
}
