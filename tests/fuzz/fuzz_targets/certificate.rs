//! Certificates, which are also the graphs inside pickles.
#![no_main]

use conauto_core::Graph;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(graph) = Graph::from_certificate(data) {
        conauto_fuzz::check_graph(&graph);
        conauto_fuzz::check_graph(&graph.with_directed(true));
    }
});
