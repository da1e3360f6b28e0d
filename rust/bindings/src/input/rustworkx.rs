//! rustworkx's graphs, whose nodes are named by their indices.

use pyo3::intern;
use pyo3::prelude::*;

use super::attrs::Subject;
use super::builder::Builder;
use super::edges;
use crate::objects::Object;

pub fn read<'py>(graph: &Object<'py>, directed: bool, builder: &mut Builder<'py>) -> PyResult<()> {
    let py = graph.py();
    builder.describe(directed, true)?;
    let indices = graph.call_method0(intern!(py, "node_indices"))?;
    let (n, pairs) = (indices.len()?, graph.call_method0(intern!(py, "edge_list"))?);
    // The indices ascend, so the last tells whether removing nodes has left gaps among them.
    if n == 0 || indices.get_item(n - 1)?.eq(n - 1)? {
        builder.set_n(n)?;
        // One array takes a third of the time of a tuple for each edge.
        let export = pairs.getattr_opt(intern!(py, "__array__"))?;
        edges::read_numbered(&export.map_or(Ok(pairs), |export| export.call0())?, builder)?;
    } else {
        builder.add_nodes(&indices)?;
        edges::read_between_known(&pairs, builder)?;
    }
    for (subject, payloads) in [(Subject::Node, "nodes"), (Subject::Edge, "edges")] {
        if builder.wants_data(subject) {
            builder.read_all_data(subject, &graph.call_method0(payloads)?)?;
        }
    }
    Ok(())
}
