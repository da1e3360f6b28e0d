//! The one place where a graph is collected piece by piece, whatever it is read from.

use super::Graph;
use super::build::{GraphSpec, Repeats};
use super::color::Color;
use super::color_list::ColorList;
use super::palette::Coloring;
use crate::error::{Error, MAX_EDGES, Result};
use crate::ragged::reserve;

/// A graph under construction. Nothing is checked before [`build`](Self::build), and running out
/// of memory is an error, not an abort.
///
/// ```
/// use conauto_core::GraphBuilder;
///
/// let mut ethanal = GraphBuilder::default();
/// let [a, b, oxygen] = [ethanal.add_node("C")?, ethanal.add_node("C")?, ethanal.add_node("O")?];
/// ethanal.add_colored_edge(a, b, 1)?;
/// ethanal.add_colored_edge(b, oxygen, 2)?;
/// assert_eq!(ethanal.build()?.edge_count(), 2);
/// # Ok::<(), conauto_core::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GraphBuilder {
    /// The number of vertices.
    pub n: usize,
    /// Whether `edges` are arcs.
    pub directed: bool,
    /// What to do with an edge that is listed more than once.
    pub repeats: Repeats,
    /// Pairs of vertices below `n`.
    pub edges: Vec<[u32; 2]>,
    /// Colours by vertex. Vertices past its end have none.
    pub node_colors: ColorList,
    /// Colours by position in `edges`. Edges past its end have none.
    pub edge_colors: ColorList,
}

impl GraphBuilder {
    /// An undirected graph of `n` vertices, without edges or colours.
    pub fn new(n: usize) -> Self {
        Self { n, ..Self::default() }
    }

    /// Goes back to the default, but keeps the memory for the next graph.
    pub fn clear(&mut self) {
        (self.n, self.directed, self.repeats) = Default::default();
        self.edges.clear();
        self.node_colors.clear();
        self.edge_colors.clear();
    }

    /// Adds a vertex and returns its number. The colour `()` is no colour.
    pub fn add_node(&mut self, color: impl Color) -> Result<u32> {
        self.node_colors.set(self.n, color)?;
        self.n += 1;
        Ok(self.n as u32 - 1)
    }

    /// Adds an edge and returns its position in `edges`.
    #[inline]
    pub fn add_edge(&mut self, u: u32, v: u32) -> Result<usize> {
        let edge = self.edges.len();
        if edge >= MAX_EDGES {
            return Err(Error::TooManyEdges(edge as u64 + 1));
        }
        reserve(&mut self.edges, 1)?;
        self.edges.push([u, v]);
        Ok(edge)
    }

    /// Adds an edge with a colour and returns its position in `edges`.
    #[inline]
    pub fn add_colored_edge(&mut self, u: u32, v: u32, color: impl Color) -> Result<usize> {
        let edge = self.add_edge(u, v)?;
        self.edge_colors.set(edge, color)?;
        Ok(edge)
    }

    /// Builds the graph, with the cost and the errors of [`Graph::build`].
    pub fn build(&self) -> Result<Graph> {
        let node_ids = self.node_colors.padded_ids(self.n)?;
        let edge_ids = self.edge_colors.padded_ids(self.edges.len())?;
        let (of_nodes, of_edges) = (self.node_colors.palette(), self.edge_colors.palette());
        Graph::build(&GraphSpec {
            n: self.n,
            directed: self.directed,
            edges: &self.edges,
            node_colors: node_ids.as_deref().map(|ids| Coloring { palette: of_nodes, ids }),
            edge_colors: edge_ids.as_deref().map(|ids| Coloring { palette: of_edges, ids }),
            repeats: self.repeats,
        })
    }

    /// How many edges were merged in `built` for repeating an earlier one exactly. Listing an
    /// undirected edge once in each direction is no such repeat.
    pub fn exact_repeats(&self, built: &Graph) -> Result<usize> {
        let merged = self.edges.len().saturating_sub(built.edge_count());
        if merged == 0 || self.directed {
            return Ok(merged);
        }
        let arcs =
            GraphSpec { n: self.n, directed: true, edges: &self.edges, ..Default::default() };
        Ok(self.edges.len() - Graph::build(&arcs)?.edge_count())
    }

    /// The position of the first edge that repeats an earlier one exactly. Sorts a copy of `edges`.
    pub fn first_exact_repeat(&self) -> Result<Option<usize>> {
        let mut sorted = Vec::new();
        sorted.try_reserve_exact(self.edges.len()).map_err(|_| Error::OutOfMemory)?;
        sorted.extend(self.edges.iter().copied().zip(0..u32::MAX));
        sorted.sort_unstable();
        let repeats = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        Ok(repeats.map(|pair| pair[1].1 as usize).min())
    }
}
