//! The way in for whatever a Python adapter has taken apart. See `_adapters/parts.py`.

use std::time::Instant;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::attrs::{Attr, Columns};
use super::builder::{Builder, Subject};
use super::entries::Layout;
use super::options::Options;
use super::{edges, matrix};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, adapter};
use crate::runtime::pacer::Pacer;

/// A `Parts`, or a built-in container that means the same as `value`.
pub fn adapt<'py>(
    value: &Object<'py>,
    options: &Options<'py>,
    pacer: &Pacer<'py>,
) -> PyResult<Object<'py>> {
    let left = pacer.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    let seconds = left.map_or(f64::INFINITY, |left| left.as_secs_f64());
    let Options { directed, multigraph, edge_attr, .. } = options;
    let arguments = (value, directed, multigraph, edge_attr.is_given(), seconds);
    adapter!(pacer.py, "recognize", "adapt")?.call1(arguments)
}

#[derive(FromPyObject)]
pub struct Parts<'py> {
    edges: Object<'py>,
    n: Option<usize>,
    directed: bool,
    multigraph: Option<bool>,
    matrix: Option<Object<'py>>,
    names: Option<Object<'py>>,
    node_rows: Vec<Rows<'py>>,
    edge_rows: Vec<Rows<'py>>,
    warnings: Vec<String>,
}

#[derive(FromPyObject)]
struct Rows<'py> {
    length: usize,
    columns: Object<'py>,
    of_type: Option<Object<'py>>,
}

pub fn read<'py>(
    parts: Parts<'py>,
    options: &mut Options<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Graph> {
    if parts.matrix.is_some() || parts.n.is_some() {
        options.refuse_keywords("a matrix or a library's graph")?;
    }
    let mut nodes = NodeIndex::default();
    let mut builder = match &parts.matrix {
        Some(matrix) if parts.names.is_none() && parts.warnings.is_empty() => {
            return matrix::read_adjacency(matrix, options, pacer);
        }
        Some(matrix) => matrix::read_entries(matrix, Layout::Adjacency, pacer)?.into_builder()?,
        None => Builder::new(parts.directed, parts.multigraph),
    };
    if let Some(n) = parts.n {
        builder.set_n(n)?;
        edges::read_numbered(&parts.edges, &mut builder, pacer)?;
    } else if parts.matrix.is_none() {
        options.lists_only_edges = true;
        edges::read_named(&parts.edges, &mut nodes, &mut builder, pacer)?;
    }
    if let Some(names) = &parts.names {
        for name in names.try_iter()? {
            nodes.number(&name?)?;
            pacer.advance(1)?;
        }
    }
    color(Subject::Node, &parts.node_rows, &mut options.node_attr, &mut builder, pacer)?;
    color(Subject::Edge, &parts.edge_rows, &mut options.edge_attr, &mut builder, pacer)?;
    parts.warnings.iter().try_for_each(|message| options.warn(pacer.py, message))?;
    options.finish(builder, options.names(&nodes)?, pacer)
}

/// A colour is the one that the keyword chooses, the type, or a pair of both.
fn color<'py>(
    subject: Subject,
    runs: &[Rows<'py>],
    attr: &mut Attr<'py>,
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    let mut first = 0;
    for rows in runs {
        let colors = attr.colors(rows, rows.length, pacer)?;
        for row in 0..rows.length {
            let color = match (&rows.of_type, &colors) {
                (None, None) => break,
                (None, Some(colors)) => colors.get_item(row)?,
                (Some(of_type), None) => of_type.clone(),
                (Some(of_type), Some(colors)) => objects::pair(of_type, &colors.get_item(row)?)?,
            };
            builder.color(subject, first + row, &color)?;
            pacer.advance(1)?;
        }
        first += rows.length;
    }
    Ok(())
}

impl<'py> Columns<'py> for Rows<'py> {
    fn names(&self) -> PyResult<Vec<Object<'py>>> {
        self.columns.getattr(intern!(self.columns.py(), "names"))?.try_iter()?.collect()
    }

    fn column(
        &self,
        name: &Object<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        let values = self.columns.call_method1(intern!(pacer.py, "values"), (name,))?;
        (!values.is_none()).then(|| pacer.collect(&values)).transpose()
    }
}
