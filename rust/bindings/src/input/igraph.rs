//! igraph's graphs, read through their bulk exports.

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyString;

use super::attrs::Subject;
use super::builder::Builder;
use super::edges;
use crate::objects::{Object, adapter};

pub fn read<'py>(graph: &Object<'py>, builder: &mut Builder<'py>) -> PyResult<()> {
    let py = graph.py();
    builder.describe(is_directed(graph)?, true)?;
    builder.set_n(graph.call_method0(intern!(py, "vcount"))?.extract()?)?;
    edges::read_numbered(&graph.call_method0(intern!(py, "get_edgelist"))?, builder)?;
    for (subject, items) in [(Subject::Node, intern!(py, "vs")), (Subject::Edge, intern!(py, "es"))]
    {
        let attr = &mut builder.options.attrs[subject as usize];
        let Some(name) = &attr.value else {
            continue;
        };
        let items = graph.getattr(items)?;
        if name.is_instance_of::<PyString>()
            && let Ok(colors) = items.call_method1(intern!(py, "get_attribute_values"), (name,))
        {
            attr.missing = Some(Vec::new());
            builder.color_all(subject, &colors)?;
        } else {
            let runs = adapter!(py, "attributes", "igraph_rows")?.call1((items,))?;
            builder.read_rows(subject, &runs)?;
        }
    }
    Ok(())
}

/// Whether the numbers of vertices, or of edges of the same sort, differ.
#[inline]
pub fn differ_in_size(a: &Object<'_>, b: &Object<'_>) -> PyResult<bool> {
    let differ = |count: &Bound<PyString>| a.call_method0(count)?.ne(b.call_method0(count)?);
    Ok(differ(intern!(a.py(), "vcount"))?
        || (differ(intern!(a.py(), "ecount"))? && is_directed(a)? == is_directed(b)?))
}

fn is_directed(graph: &Object<'_>) -> PyResult<bool> {
    graph.call_method0(intern!(graph.py(), "is_directed"))?.is_truthy()
}
