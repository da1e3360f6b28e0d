//! The keywords that say how an input is read.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::attrs::{Attr, Subject};
use crate::errors::show;
use crate::graph::Graph;
use crate::objects::Object;
use crate::warnings::{self, Warned};

pub struct Options<'py> {
    /// `node_attr` and `edge_attr`, by [`Subject`].
    pub(super) attrs: [Attr<'py>; 2],
    /// The keywords of `as_graph`, for inputs that do not say what they are.
    pub(super) directed: Option<bool>,
    pub(super) multigraph: Option<bool>,
    /// What `as_graph` will apply afterwards.
    pub(super) node_colors: Option<Object<'py>>,
    /// False when the result will show no node names.
    pub keeps_names: bool,
    /// Leaves out warnings that another input of the same call has given.
    pub warned: Option<&'py Warned>,
}

impl<'py> Options<'py> {
    #[inline]
    pub fn new(node_attr: Option<&Object<'py>>, edge_attr: Option<&Object<'py>>) -> PyResult<Self> {
        let attrs = [Attr::new(Subject::Node, node_attr)?, Attr::new(Subject::Edge, edge_attr)?];
        let (directed, multigraph, node_colors, warned) = Default::default();
        Ok(Self { attrs, directed, multigraph, node_colors, keeps_names: true, warned })
    }

    #[inline]
    pub fn nameless(self) -> Self {
        Self { keeps_names: false, ..self }
    }

    #[inline]
    pub fn once(self, warned: &'py Warned) -> Self {
        Self { warned: Some(warned), ..self }
    }

    /// For an input that says what it is. Its directions can still be forgotten.
    #[inline]
    pub(super) fn refuse_keywords(&self) -> PyResult<()> {
        if self.directed != Some(true) && self.multigraph.is_none() {
            return Ok(());
        }
        Err(PyTypeError::new_err(
            "directed=True and multigraph are for edge lists, edge tables and dicts, not for a \
             Graph, a matrix or a library's graph",
        ))
    }

    pub(super) fn warn(&self, py: Python<'_>, message: &str) -> PyResult<()> {
        match self.warned {
            Some(warned) if !warned.is_new(message) => Ok(()),
            _ => warnings::warn(py, message),
        }
    }

    /// Gives the warning that an adapter has returned, unless that is `None`.
    pub(super) fn warn_of(&self, doubt: &Object<'_>) -> PyResult<()> {
        doubt.extract::<Option<&str>>()?.map_or(Ok(()), |message| self.warn(doubt.py(), message))
    }

    /// Warns if the keyword was given, but found nothing on any of `count` nodes or edges.
    #[inline]
    pub(super) fn warn_if_unused(&self, attr: &Attr<'_>, count: usize) -> PyResult<()> {
        let Some(py) = attr.value.as_ref().map(Bound::py).filter(|_| count > 0) else {
            return Ok(());
        };
        if let Some(warned) = self.warned {
            warned.note_data(attr.subject as usize);
        }
        attr.complaints(py)?.iter().try_for_each(|message| self.warn(py, message))
    }

    /// A `Graph` keeps its colours, so that it can be compared with a graph whose attributes are
    /// named. The keyword is idle only if the call has no such graph.
    #[inline]
    pub(super) fn check_against(&self, Graph { core, .. }: &Graph) -> PyResult<()> {
        for attr in &self.attrs {
            let (subject, Some(value)) = (attr.subject, &attr.value) else {
                continue;
            };
            let (count, has_colors) = match subject {
                Subject::Node => (core.n(), core.has_node_colors()),
                Subject::Edge => (core.edge_count(), core.has_edge_colors()),
            };
            let rule = "a Graph keeps its own colours, and has no attributes";
            let message = || format!("{subject}_attr={} has no effect: {rule}", show(value));
            match self.warned {
                _ if !has_colors => self.warn_if_unused(attr, count)?,
                Some(warned) => warned.unless_data_follows(subject as usize, message),
                None => warnings::warn(value.py(), &message())?,
            }
        }
        self.refuse_keywords()
    }
}
