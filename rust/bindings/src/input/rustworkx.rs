//! rustworkx's graphs, whose nodes are named by their indices.

use pyo3::intern;
use pyo3::prelude::*;

use super::builder::Builder;
use super::edges;
use super::options::Options;
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

pub fn read<'py>(
    graph: &Object<'py>,
    directed: bool,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let py = pacer.py;
    let (mut builder, mut nodes) = (Builder::new(directed, Some(true)), NodeIndex::default());
    let indices = graph.call_method0(intern!(py, "node_indices"))?;
    let (n, pairs) = (indices.len()?, graph.call_method0(intern!(py, "edge_list"))?);
    // The indices ascend, so the last tells whether removing nodes has left gaps among them.
    if n == 0 || indices.get_item(n - 1)?.eq(n - 1)? {
        builder.set_n(n)?;
        // One array takes a third of the time of a tuple for each edge.
        let export = pairs.getattr_opt(intern!(py, "__array__"))?;
        let pairs = export.map_or(Ok(pairs), |export| export.call0())?;
        edges::read_numbered(&pairs, &mut builder, pacer)?;
    } else {
        for index in indices.try_iter()? {
            nodes.number(&index?)?;
            pacer.advance(1)?;
        }
        edges::read_named(&pairs, &mut nodes, &mut builder, pacer)?;
    }
    options.node_attr.read_all(|| graph.call_method0("nodes"), &mut builder, pacer)?;
    options.edge_attr.read_all(|| graph.call_method0("edges"), &mut builder, pacer)?;
    options.finish(builder, options.names(&nodes)?, pacer)
}
