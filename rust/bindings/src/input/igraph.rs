//! igraph's graphs, read through their bulk exports.

use pyo3::exceptions::PyKeyError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use super::attrs::Columns;
use super::builder::Builder;
use super::edges;
use super::options::Options;
use crate::graph::Graph;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

pub fn read<'py>(
    graph: &Object<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    let py = pacer.py;
    let mut builder = Builder::new(is_directed(graph)?, Some(true));
    builder.set_n(graph.call_method0(intern!(py, "vcount"))?.extract()?)?;
    edges::read_numbered(&graph.call_method0(intern!(py, "get_edgelist"))?, &mut builder, pacer)?;
    for (attr, items) in
        [(&mut options.node_attr, intern!(py, "vs")), (&mut options.edge_attr, intern!(py, "es"))]
    {
        if attr.is_given() {
            attr.read_columns(&Attributes(graph.getattr(items)?), &mut builder, pacer)?;
        }
    }
    options.finish(builder, None, pacer)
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

/// A graph's `vs` or `es`.
struct Attributes<'py>(Object<'py>);

impl<'py> Columns<'py> for Attributes<'py> {
    fn names(&self) -> PyResult<Vec<Object<'py>>> {
        self.0.call_method0("attribute_names")?.try_iter()?.collect()
    }

    fn column(
        &self,
        name: &Object<'py>,
        _: &mut Pacer<'py>,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        if !name.is_instance_of::<PyString>() {
            return Ok(None);
        }
        match self.0.call_method1(intern!(name.py(), "get_attribute_values"), (name,)) {
            Err(error) if error.is_instance_of::<PyKeyError>(name.py()) => Ok(None),
            values => Ok(Some(values?.cast_into()?)),
        }
    }
}
