//! `conauto_mining`, for `conauto_rs.mining`.

mod embeddings;
mod frequent;
mod job;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<job::Job>()?;
    embeddings::register(module)?;
    frequent::register(module)
}
