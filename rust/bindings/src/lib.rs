//! `conauto_rs._core`: conversion, the GIL and signals. The algorithms are in `conauto_core`.

#[cfg(target_os = "linux")]
mod allocator;
mod array;
mod batch;
mod bijection;
mod blame;
mod collections;
mod colors;
mod compare;
mod elements;
mod errors;
mod files;
mod graph;
mod graph_methods;
mod group;
mod input;
mod kinds;
mod mining;
mod nodes;
mod objects;
mod plain;
mod reason;
mod runtime;
mod settings;
mod solve;
mod stored;
mod values;
mod warnings;

use pyo3::prelude::*;

#[pymodule(gil_used = true)]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    // Or PyO3 would check for an interpreter on first need, and panic if that is during shutdown.
    Python::initialize();
    runtime::signals::set_up(module)?;
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("_MAX_VERTICES", conauto_core::MAX_VERTICES)?;
    module.add("_SMILES_COLUMNS", conauto_core::formats::SMILES_COLUMNS)?;
    module.add("_WARNING_SINK", warnings::sink(module.py())?)?;
    module.add_class::<graph::Graph>()?;
    module.add_class::<batch::Batch>()?;
    module.add_class::<bijection::Bijection>()?;
    module.add_class::<elements::Elements>()?;
    module.add_class::<group::Group>()?;
    module.add_function(wrap_pyfunction!(input::as_graph, module)?)?;
    module.add_function(wrap_pyfunction!(plain::_comparable, module)?)?;
    module.add_function(wrap_pyfunction!(solve::are_isomorphic, module)?)?;
    module.add_function(wrap_pyfunction!(solve::find_isomorphism, module)?)?;
    module.add_function(wrap_pyfunction!(solve::certificate, module)?)?;
    module.add_function(wrap_pyfunction!(solve::_match, module)?)?;
    module.add_function(wrap_pyfunction!(solve::_isomorphisms, module)?)?;
    module.add_function(wrap_pyfunction!(solve::_automorphisms, module)?)?;
    module.add_function(wrap_pyfunction!(solve::_canonical_form, module)?)?;
    module.add_function(wrap_pyfunction!(group::_product, module)?)?;
    module.add_function(wrap_pyfunction!(reason::_difference, module)?)?;
    module.add_function(wrap_pyfunction!(stored::_load_graph, module)?)?;
    module.add_function(wrap_pyfunction!(settings::_kernels, module)?)?;
    module.add_function(wrap_pyfunction!(settings::_use_kernel, module)?)?;
    module.add_function(wrap_pyfunction!(solve::_take_reached, module)?)?;
    module.add_function(wrap_pyfunction!(blame::blame, module)?)?;
    collections::register(module)?;
    files::register(module)?;
    mining::register(module)?;
    // PyO3 lists every name there, but this module exports nothing.
    module.delattr("__all__")
}
