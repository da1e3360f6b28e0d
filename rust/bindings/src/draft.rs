//! A graph while it is being read. Its buffers serve the thread's next graph too.

use std::cell::Cell;

use conauto_core::{Error, GraphSpec, MAX_EDGES, MAX_VERTICES, Repeats};
use pyo3::prelude::*;

use crate::colors::{ColorList, ColorTable};
use crate::errors::{OrRaise, push, to_py};
use crate::graph::{Graph, Names};
use crate::watch::Pacer;

/// Vertices, edges and palette bytes up to which the buffers are kept.
const KEPT_SIZE: usize = 1 << 18;

thread_local! {
    // Taken, not borrowed: a callback or a signal handler may read another graph meanwhile.
    static SPARE: Cell<Option<Box<Draft>>> = const { Cell::new(None) };
}

#[derive(Default)]
pub struct Draft {
    pub n: usize,
    pub directed: bool,
    /// As the keyword: `None` merges repeats and warns.
    pub multigraph: Option<bool>,
    pub edges: Vec<[u32; 2]>,
    pub node_colors: ColorList,
    pub edge_colors: ColorList,
}

impl Draft {
    pub fn new(directed: bool, multigraph: Option<bool>) -> Box<Self> {
        let mut draft = SPARE.take().unwrap_or_default();
        (draft.n, draft.directed, draft.multigraph) = (0, directed, multigraph);
        draft.edges.clear();
        draft.node_colors.clear();
        draft.edge_colors.clear();
        draft
    }

    pub fn set_n(&mut self, n: usize) -> PyResult<()> {
        if n > MAX_VERTICES {
            return Err(to_py(Error::TooManyVertices(n as u64)));
        }
        self.n = n;
        Ok(())
    }

    #[inline]
    pub fn push_edge(&mut self, u: u32, v: u32) -> PyResult<()> {
        if self.edges.len() == MAX_EDGES {
            return Err(to_py(Error::TooManyEdges(MAX_EDGES as u64 + 1)));
        }
        push(&mut self.edges, [u, v])
    }

    pub fn finish(mut self: Box<Self>, names: Names, pacer: &mut Pacer<'_>) -> PyResult<Graph> {
        let py = pacer.py;
        let mut color_table = None;
        let unstorable =
            self.node_colors.first_unstorable().or(self.edge_colors.first_unstorable());
        if let Some(unstorable) = unstorable {
            let table = ColorTable::starting_with(unstorable.bind(py))?;
            self.node_colors.renumber(&table, pacer)?;
            self.edge_colors.renumber(&table, pacer)?;
            color_table = Some(table.values()?);
        }
        let palette_bytes = self.node_colors.palette_bytes() + self.edge_colors.palette_bytes();
        let size = self.n + self.edges.len() + palette_bytes;
        let (built, spare) =
            pacer.abandonable(size, move || (self.build(), (size <= KEPT_SIZE).then_some(self)))?;
        SPARE.set(spare);
        let (core, repeats) = built.or_raise()?;
        if repeats > 0 {
            let message = format!(
                "{repeats} repeated edge(s) merged: pass multigraph=True to Graph or as_graph to \
                 count repeats, or multigraph=False to merge them silently"
            );
            crate::warnings::warn(py, &message)?;
        }
        Ok(Graph { color_table, ..Graph::from_core(core, names) })
    }

    /// The graph, and the number of exact repeats to warn of.
    fn build(&self) -> Result<(conauto_core::Graph, usize), Error> {
        let (n, edges) = (self.n, &self.edges[..]);
        let graph = conauto_core::Graph::build(&GraphSpec {
            n,
            directed: self.directed,
            edges,
            node_colors: self.node_colors.coloring(),
            edge_colors: self.edge_colors.coloring(),
            repeats: if self.multigraph == Some(true) { Repeats::Count } else { Repeats::Merge },
        })?;
        let mut merged =
            if self.multigraph.is_none() { edges.len() - graph.edge_count() } else { 0 };
        if merged > 0 && !self.directed {
            // Listing an edge in both directions is no repeat.
            let arcs = GraphSpec { n, directed: true, edges, ..GraphSpec::default() };
            merged = edges.len() - conauto_core::Graph::build(&arcs)?.edge_count();
        }
        Ok((graph, merged))
    }
}
