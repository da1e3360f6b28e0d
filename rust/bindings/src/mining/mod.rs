//! `conauto_mining`, for `conauto_rs.mining`.

mod embeddings;
mod frequent;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    embeddings::register(module)?;
    frequent::register(module)
}
