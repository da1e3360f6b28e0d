//! `conauto_rs._core`: conversion, the GIL and signals. The algorithms are in `conauto_core`.

#[cfg(target_os = "linux")]
mod allocator;
mod array;
mod batch;
mod bijection;
mod blame;
mod collections;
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

#[pyo3::pymodule(gil_used = false)]
mod _core {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        batch::Batch, bijection::Bijection, blame::blame, elements::Elements, graph::Graph,
        group::_product, group::Group, input::as_graph, reason::_difference, settings::_kernels,
        settings::_use_kernel, solve::_automorphisms, solve::_canonical_form, solve::_isomorphisms,
        solve::_match, solve::_take_reached, solve::are_isomorphic, solve::certificate,
        solve::find_isomorphism, stored::_load_graph,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // Or PyO3 would check for an interpreter on first need, and panic if that is during shutdown.
        Python::initialize();
        crate::runtime::signals::set_up(module)?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))?;
        module.add("_MAX_DEPTH", conauto_core::color::MAX_DEPTH)?;
        module.add("_MAX_VERTICES", conauto_core::MAX_VERTICES)?;
        module.add("_SMILES_COLUMNS", conauto_core::formats::SMILES_COLUMNS)?;
        crate::collections::register(module)?;
        crate::files::register(module)?;
        crate::mining::register(module)?;
        // PyO3 lists every name there, but this module exports nothing.
        module.delattr("__all__")
    }
}
