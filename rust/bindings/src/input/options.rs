//! The keywords that say how an input is read.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::attrs::Attr;
use super::builder::{Builder, Subject};
use crate::errors::show;
use crate::graph::Graph;
use crate::nodes::{Names, NodeIndex};
use crate::objects::Object;
use crate::runtime::pacer::Pacer;
use crate::warnings::{self, Warned};

pub struct Options<'py> {
    pub(super) node_attr: Attr<'py>,
    pub(super) edge_attr: Attr<'py>,
    /// The keywords of `as_graph`, for inputs that do not say what they are.
    pub(super) directed: Option<bool>,
    pub(super) multigraph: Option<bool>,
    /// Whether the input has no order of its nodes but that in which the edges name them.
    pub(super) lists_only_edges: bool,
    /// False when the result will show no node names.
    keep_names: bool,
    warned: Option<&'py Warned>,
}

impl<'py> Options<'py> {
    #[inline]
    pub fn new(node_attr: Option<&Object<'py>>, edge_attr: Option<&Object<'py>>) -> PyResult<Self> {
        Ok(Self {
            node_attr: Attr::parse(Subject::Node, node_attr)?,
            edge_attr: Attr::parse(Subject::Edge, edge_attr)?,
            directed: None,
            multigraph: None,
            lists_only_edges: false,
            keep_names: true,
            warned: None,
        })
    }

    #[inline]
    pub fn nameless(self) -> Self {
        Self { keep_names: false, ..self }
    }

    /// Leaves out warnings that another input of the same call has given.
    #[inline]
    pub fn once(self, warned: &'py Warned) -> Self {
        Self { warned: Some(warned), ..self }
    }

    pub(super) fn has_keywords(&self) -> bool {
        self.directed.is_some() || self.multigraph.is_some()
    }

    /// For an input that says what it is. Its directions can still be forgotten.
    pub(super) fn refuse_keywords(&self, input: &str) -> PyResult<()> {
        if self.directed != Some(true) && self.multigraph.is_none() {
            return Ok(());
        }
        Err(PyTypeError::new_err(format!(
            "directed=True and multigraph are for edge lists, edge tables and dicts, not for {input}"
        )))
    }

    pub(super) fn names(&self, nodes: &NodeIndex<'py>) -> PyResult<Names> {
        if self.keep_names { nodes.names() } else { Ok(None) }
    }

    pub(super) fn warn(&self, py: Python<'_>, message: &str) -> PyResult<()> {
        match self.warned {
            Some(warned) if !warned.is_new(message) => Ok(()),
            _ => warnings::warn(py, message),
        }
    }

    /// Warns if the keyword was given, but found nothing on any of `count` nodes or edges.
    #[inline]
    pub(super) fn warn_if_unused(&self, subject: Subject, count: usize) -> PyResult<()> {
        let attr = if subject == Subject::Node { &self.node_attr } else { &self.edge_attr };
        let Some(py) = attr.given().map(Bound::py).filter(|_| count > 0) else {
            return Ok(());
        };
        if let Some(warned) = self.warned {
            warned.note_data(subject as usize);
        }
        attr.complaints().iter().try_for_each(|message| self.warn(py, message))
    }

    /// A `Graph` keeps its colours, so that it can be compared with a graph whose attributes are
    /// named. The keyword is idle only if the call has no such graph.
    pub(super) fn warn_if_idle(&self, subject: Subject) -> PyResult<()> {
        let attr = if subject == Subject::Node { &self.node_attr } else { &self.edge_attr };
        let Some(value) = attr.given() else {
            return Ok(());
        };
        let message = || {
            let rule = "a Graph keeps its own colours, and has no attributes";
            format!("{subject}_attr={} has no effect: {rule}", show(value))
        };
        let Some(warned) = self.warned else {
            return warnings::warn(value.py(), &message());
        };
        warned.unless_data_follows(subject as usize, message);
        Ok(())
    }

    /// Builds the graph, and gives the warnings that are due.
    pub(super) fn finish(
        &self,
        builder: Builder<'py>,
        names: Names,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<Graph> {
        self.warn_if_unused(Subject::Node, builder.n)?;
        self.warn_if_unused(Subject::Edge, builder.edges.len())?;
        let (graph, repeats) = builder.finish(names, pacer)?;
        if repeats > 0 {
            let message = format!(
                "{repeats} repeated edge(s) merged: pass multigraph=True to Graph or as_graph to \
                 count repeats, or multigraph=False to merge them silently"
            );
            self.warn(pacer.py, &message)?;
        }
        Ok(graph)
    }
}
