//! Reading, writing and classifying files. Unpacking and decoding are in `_files`, in Python.

mod classify;
mod encode;
mod options;
mod reader;
mod reading;
mod source;

use pyo3::prelude::*;

pub use encode::encoder;
pub use source::raise;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("_MAX_UNLISTED_NAMES", conauto_core::formats::Record::MAX_UNLISTED_NAMES)?;
    module.add_class::<reader::FileReader>()?;
    module.add_class::<classify::FileClassifier>()?;
    module.add_function(wrap_pyfunction!(reading::_titled_ends, module)?)?;
    module.add_function(wrap_pyfunction!(reading::_names_color, module)?)?;
    module.add_function(wrap_pyfunction!(reading::_say_arc, module)?)?;
    module.add_function(wrap_pyfunction!(reading::_square_reading, module)?)?;
    module.add_function(wrap_pyfunction!(source::shortened, module)?)?;
    module.add_function(wrap_pyfunction!(source::warn_of_file, module)?)?;
    module.add_function(wrap_pyfunction!(encode::encode_graph, module)?)
}
