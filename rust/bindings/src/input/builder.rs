//! One graph while it is read: the core's builder, with Python values as names and colours.

use std::cell::Cell;

use conauto_core::{ColorList, Error, GraphBuilder, MAX_VERTICES, Palette, Repeats, color};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::attrs::Subject;
use super::options::Options;
use crate::errors::{OrRaise, push, show, to_py};
use crate::graph::Graph;
use crate::nodes::NodeIndex;
use crate::objects::{self, Object, adapter};
use crate::runtime::pacer::Pacer;
use crate::values;

/// Vertices, edges and colour bytes up to which the buffers serve the thread's next graph too.
const KEPT_SIZE: usize = 1 << 18;
/// Starts a stand-in for a colour that cannot be stored. No colour's bytes start so.
const UNSTORABLE: u8 = 0x7f;

thread_local! {
    // Taken, not borrowed: a callback or a signal handler may read another graph meanwhile.
    static SPARE: Cell<Option<Box<GraphBuilder>>> = const { Cell::new(None) };
}

pub struct Builder<'py> {
    pub(super) graph: Box<GraphBuilder>,
    /// The nodes that have names. There may be more than `graph.n`.
    pub(super) nodes: NodeIndex<'py>,
    pub(super) options: Options<'py>,
    pub(super) pacer: Pacer<'py>,
    /// Whether the graph is to be undirected after all if every arc has its reverse.
    pub(super) undirected_if_symmetric: bool,
    /// A `ColorTable` of `_adapters/scalars.py` that is to number all colours, storable or not.
    pub table: Option<Object<'py>>,
    /// What the stand-ins stand for.
    unstorable: Vec<Object<'py>>,
    scratch: Vec<u8>,
}

impl<'py> Builder<'py> {
    #[inline]
    pub(super) fn new(options: Options<'py>, pacer: &Pacer<'py>) -> Self {
        let (mut graph, pacer) = (SPARE.take().unwrap_or_default(), pacer.clone());
        graph.clear();
        graph.directed = options.directed == Some(true);
        let (nodes, undirected_if_symmetric, table, unstorable, scratch) = Default::default();
        Self { graph, nodes, options, pacer, undirected_if_symmetric, table, unstorable, scratch }
    }

    /// A builder that holds the edges and colours of a graph.
    pub fn copy_of(graph: &Graph, pacer: &Pacer<'py>) -> PyResult<Self> {
        let (list, node_colors) = (graph.edge_list(pacer)?, graph.node_colors()?);
        let mut copy = Self::new(Options::new(None, None)?, pacer);
        copy.describe(graph.core.is_directed(), true)?;
        (copy.graph.n, copy.graph.edges) = (graph.core.n(), list.edges);
        for (subject, colors) in [(Subject::Node, node_colors), (Subject::Edge, list.colors)] {
            let ((palette, ids), mut encoded) = (colors.unwrap_or_default(), Palette::new());
            for bytes in palette.iter() {
                copy.encode(&graph.color(pacer.py, bytes)?)?;
                encoded.push(&copy.scratch);
                copy.pacer.after_callback()?;
            }
            for (item, id) in ids.into_iter().enumerate() {
                let colors = colors_of(&mut copy.graph, subject);
                colors.set_encoded(item, encoded.get(id)).or_raise()?;
                copy.pacer.advance(1)?;
            }
        }
        Ok(copy)
    }

    /// For an input that says itself whether it has arcs, and whether repeated ones count.
    #[inline]
    pub(super) fn describe(&mut self, directed: bool, multigraph: bool) -> PyResult<()> {
        self.options.refuse_keywords()?;
        (self.graph.directed, self.options.multigraph) = (directed, Some(multigraph));
        Ok(())
    }

    pub(super) fn set_n(&mut self, n: usize) -> PyResult<()> {
        self.graph.n = n;
        if n <= MAX_VERTICES { Ok(()) } else { Err(to_py(Error::TooManyVertices(n as u64))) }
    }

    /// The number of nodes or of edges.
    pub(super) fn count(&self, subject: Subject) -> usize {
        match subject {
            Subject::Node => self.graph.n.max(self.nodes.len()),
            Subject::Edge => self.graph.edges.len(),
        }
    }

    /// Adds nodes under the names that a library has for them.
    pub(super) fn add_nodes(&mut self, names: &Object<'py>) -> PyResult<()> {
        names.try_iter()?.try_for_each(|name| self.nodes.number(&name?).and(self.pacer.advance(1)))
    }

    #[inline]
    pub(super) fn add_edge(&mut self, u: u32, v: u32) -> PyResult<usize> {
        self.graph.add_edge(u, v).or_raise()
    }

    #[inline]
    pub(super) fn color(&mut self, of: Subject, item: usize, value: &Object<'py>) -> PyResult<()> {
        self.encode(value)?;
        colors_of(&mut self.graph, of).set_encoded(item, &self.scratch).or_raise()?;
        self.pacer.after_callback()
    }

    /// Colours the nodes or edges in turn.
    pub(super) fn color_all(&mut self, of: Subject, colors: &Object<'py>) -> PyResult<()> {
        (0..).zip(colors.try_iter()?).try_for_each(|(item, color)| self.color(of, item, &color?))
    }

    /// Whether `node_attr`, or `edge_attr`, was given.
    #[inline]
    pub(super) fn wants_data(&self, of: Subject) -> bool {
        self.options.attrs[of as usize].value.is_some()
    }

    /// Gives a node or edge the colour that the keyword chooses from its data.
    #[inline]
    pub(super) fn read_data(&mut self, of: Subject, at: usize, data: &Object<'py>) -> PyResult<()> {
        let color = self.options.attrs[of as usize].color(data)?;
        self.color(of, at, &color)
    }

    /// [`Self::read_data`] for the nodes or edges in turn, if the keyword was given.
    pub(super) fn read_all_data(&mut self, of: Subject, data: &Object<'py>) -> PyResult<()> {
        let wanted = if self.wants_data(of) { self.count(of) } else { 0 };
        (0..wanted).zip(data.try_iter()?).try_for_each(|(at, data)| self.read_data(of, at, &data?))
    }

    /// The same for data in columns: a list of the `Rows` of `_adapters/parts.py`.
    pub(super) fn read_rows(&mut self, of: Subject, runs: &Object<'py>) -> PyResult<()> {
        let (attr, py) = (&mut self.options.attrs[of as usize], runs.py());
        let chosen = adapter!(py, "attributes", "colors")?.call1((runs, &attr.value))?;
        let colors;
        (colors, attr.missing) = chosen.extract()?;
        self.color_all(of, &colors)
    }

    /// Puts the bytes of a colour, or of a stand-in for it, into `scratch`.
    #[inline]
    fn encode(&mut self, value: &Object<'py>) -> PyResult<()> {
        self.scratch.clear();
        if values::encode(value, &mut self.scratch)? { Ok(()) } else { self.stand_in_for(value) }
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
        self.scratch = [&[UNSTORABLE][..], &self.unstorable.len().to_ne_bytes()].concat();
        push(&mut self.unstorable, value.clone())
    }

    /// Replaces every colour by its number in a table, if some colour cannot be stored.
    fn number_colors(&mut self) -> PyResult<Option<Py<PyTuple>>> {
        if self.table.is_none() && self.unstorable.is_empty() {
            return Ok(None);
        }
        let Self { graph, pacer, unstorable, table, .. } = self;
        let py = pacer.py;
        let standing_for = |bytes: &[u8]| {
            let index = bytes.strip_prefix(&[UNSTORABLE])?.try_into().ok()?;
            Some(unstorable[usize::from_ne_bytes(index)].clone())
        };
        // Colours that have been replaced since do not count.
        let mut colors = graph.node_colors.colors().chain(graph.edge_colors.colors());
        let table = match (table.take(), colors.find_map(standing_for)) {
            (Some(table), _) => table,
            (_, Some(first)) => adapter!(py, "scalars", "ColorTable")?.call1((first,))?,
            _ => return Ok(None),
        };
        drop(colors);
        for colors in [&mut graph.node_colors, &mut graph.edge_colors] {
            colors.replace_colors(|bytes, out| {
                let value = standing_for(bytes).map_or_else(|| values::decode(py, bytes), Ok)?;
                let number = table.call_method1(intern!(py, "number"), (value,))?;
                color::push_int(out, number.extract()?);
                pacer.after_callback()
            })?;
        }
        Ok(Some(objects::tuple(&table.getattr("values")?)?.unbind()))
    }

    /// Builds the graph, and gives the warnings that are due.
    pub fn finish(mut self) -> PyResult<Graph> {
        for attr in &self.options.attrs {
            self.options.warn_if_unused(attr, self.count(attr.subject))?;
        }
        let color_table = self.number_colors()?;
        self.graph.n = self.count(Subject::Node);
        let Self { mut graph, nodes, options, pacer, undirected_if_symmetric, .. } = self;
        let multigraph = options.multigraph;
        graph.repeats = if multigraph == Some(true) { Repeats::Count } else { Repeats::Merge };
        let colors = graph.node_colors.footprint() + graph.edge_colors.footprint();
        let size = graph.n + graph.edges.len() + colors;
        let build = move || {
            let core = graph.build()?;
            let repeats = if multigraph.is_none() { graph.exact_repeats(&core)? } else { 0 };
            let core = if undirected_if_symmetric { core.with_directed(false) } else { core };
            Ok((core, repeats, (size <= KEPT_SIZE).then_some(graph)))
        };
        let (core, repeats, spare) = pacer.abandonable(size, build)?.or_raise()?;
        SPARE.set(spare);
        if repeats > 0 {
            let message = format!(
                "{repeats} repeated edge(s) merged: pass multigraph=True to Graph or as_graph to \
                 count repeats, or multigraph=False to merge them silently"
            );
            options.warn(pacer.py, &message)?;
        }
        let names = if options.keeps_names { nodes.names()? } else { None };
        Ok(Graph { color_table, ..Graph::from_core(core, names) })
    }
}

pub fn colors_of(graph: &mut GraphBuilder, subject: Subject) -> &mut ColorList {
    if subject == Subject::Node { &mut graph.node_colors } else { &mut graph.edge_colors }
}
