//! `conauto_mining`, for `conauto_rs.mining`.

mod census;
mod counts;
mod embeddings;
mod frequent;
mod job;
mod neighborhoods;

use pyo3::prelude::*;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<job::Job>()?;
    module.add_class::<census::PyCensus>()?;
    module.add_class::<neighborhoods::PyNeighborhoods>()?;
    embeddings::register(module)?;
    frequent::register(module)
}
