//! The core's builder with Python values as colours. Its buffers serve the thread's next graph too.

use std::cell::Cell;
use std::fmt;
use std::ops::{Deref, DerefMut};

use conauto_core::{ColorList, Error, GraphBuilder, MAX_VERTICES, Repeats, color};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::colors::ColorTable;
use crate::errors::{OrRaise, push, show, to_py};
use crate::graph::Graph;
use crate::nodes::Names;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;
use crate::values;

/// Vertices, edges and colour bytes up to which the buffers are kept.
const KEPT_SIZE: usize = 1 << 18;
/// Starts a stand-in for a colour that cannot be stored. No colour's bytes start so.
const UNSTORABLE: u8 = 0x7f;

thread_local! {
    // Taken, not borrowed: a callback or a signal handler may read another graph meanwhile.
    static SPARE: Cell<Option<Box<Buffers>>> = const { Cell::new(None) };
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Node,
    Edge,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Node { "node" } else { "edge" })
    }
}

#[derive(Default)]
struct Buffers {
    graph: GraphBuilder,
    color: Vec<u8>,
}

impl Buffers {
    fn colors(&mut self, subject: Subject) -> (&mut ColorList, &[u8]) {
        match subject {
            Subject::Node => (&mut self.graph.node_colors, &self.color),
            Subject::Edge => (&mut self.graph.edge_colors, &self.color),
        }
    }
}

pub struct Builder<'py> {
    buffers: Box<Buffers>,
    counts_merged_repeats: bool,
    /// Whether the graph is to be undirected after all if every arc has its reverse.
    pub undirected_if_symmetric: bool,
    /// What the stand-ins stand for.
    unstorable: Vec<Object<'py>>,
}

impl Deref for Builder<'_> {
    type Target = GraphBuilder;

    #[inline]
    fn deref(&self) -> &GraphBuilder {
        &self.buffers.graph
    }
}

impl DerefMut for Builder<'_> {
    #[inline]
    fn deref_mut(&mut self) -> &mut GraphBuilder {
        &mut self.buffers.graph
    }
}

impl<'py> Builder<'py> {
    /// `multigraph` is as the keyword: `None` merges repeats, and counts them for a warning.
    pub fn new(directed: bool, multigraph: Option<bool>) -> Self {
        let mut buffers = SPARE.take().unwrap_or_default();
        buffers.graph.clear();
        buffers.graph.directed = directed;
        buffers.graph.repeats =
            if multigraph == Some(true) { Repeats::Count } else { Repeats::Merge };
        Self {
            buffers,
            counts_merged_repeats: multigraph.is_none(),
            undirected_if_symmetric: false,
            unstorable: Vec::new(),
        }
    }

    pub fn set_n(&mut self, n: usize) -> PyResult<()> {
        if n > MAX_VERTICES {
            return Err(to_py(Error::TooManyVertices(n as u64)));
        }
        self.n = n;
        Ok(())
    }

    /// The number of nodes or of edges.
    pub fn count(&self, subject: Subject) -> usize {
        if subject == Subject::Node { self.n } else { self.edges.len() }
    }

    pub fn colors(&mut self, subject: Subject) -> &mut ColorList {
        self.buffers.colors(subject).0
    }

    #[inline]
    pub fn color(&mut self, subject: Subject, item: usize, value: &Object<'py>) -> PyResult<()> {
        self.buffers.color.clear();
        if !values::encode(value, &mut self.buffers.color)? {
            self.stand_in_for(value)?;
        }
        let (colors, bytes) = self.buffers.colors(subject);
        colors.set_encoded(item, bytes).or_raise()
    }

    #[cold]
    fn stand_in_for(&mut self, value: &Object<'py>) -> PyResult<()> {
        match value.hash() {
            Err(error) if error.is_instance_of::<PyTypeError>(value.py()) => {
                let message = format!("a colour must be hashable, and {} is not", show(value));
                return Err(PyTypeError::new_err(message));
            }
            hash => hash?,
        };
        let bytes = &mut self.buffers.color;
        bytes.clear();
        bytes.push(UNSTORABLE);
        color::push_int(bytes, self.unstorable.len() as i64);
        push(&mut self.unstorable, value.clone())
    }

    /// Replaces every colour by its number in a table, if some colour cannot be stored.
    fn number_colors(&mut self, pacer: &mut Pacer<'py>) -> PyResult<Option<ColorTable<'py>>> {
        let Some(first) = self.unstorable.first() else {
            return Ok(None);
        };
        let (py, table) = (pacer.py, ColorTable::starting_with(first)?);
        for subject in [Subject::Node, Subject::Edge] {
            self.buffers.colors(subject).0.replace_colors(|bytes, out| {
                let value = match bytes {
                    [UNSTORABLE, index @ ..] => {
                        self.unstorable[values::decode(py, index)?.extract::<usize>()?].clone()
                    }
                    _ => values::decode(py, bytes)?,
                };
                table.encode(&value, out)?;
                pacer.after_callback()
            })?;
        }
        Ok(Some(table))
    }

    /// The graph, and the number of exact repeats to warn of.
    pub fn finish(mut self, names: Names, pacer: &mut Pacer<'py>) -> PyResult<(Graph, usize)> {
        let color_table = self.number_colors(pacer)?.map(|table| table.values()).transpose()?;
        let colors = self.node_colors.footprint() + self.edge_colors.footprint();
        let size = self.n + self.edges.len() + colors;
        let Self { buffers, counts_merged_repeats, undirected_if_symmetric, .. } = self;
        let (built, spare) = pacer.abandonable(size, move || {
            let built = buffers.graph.build().and_then(|graph| {
                let repeats =
                    if counts_merged_repeats { buffers.graph.exact_repeats(&graph)? } else { 0 };
                Ok((
                    if undirected_if_symmetric { graph.with_directed(false) } else { graph },
                    repeats,
                ))
            });
            (built, (size <= KEPT_SIZE).then_some(buffers))
        })?;
        SPARE.set(spare);
        let (core, repeats) = built.or_raise()?;
        Ok((Graph { color_table, ..Graph::from_core(core, names) }, repeats))
    }
}
