//! Vertices and edges as a file lists them: a [`GraphBuilder`] that knows each edge's line.

use super::error::{FormatError, Result, try_push};
use super::record::{Note, Record};
use crate::error::Error;
use crate::graph::{GraphBuilder, Repeats};

#[derive(Default)]
pub struct Listing {
    pub graph: GraphBuilder,
    /// `(edge, line)` wherever an edge is not on the line after the one before it.
    line_jumps: Vec<(usize, u64)>,
    last_line: u64,
}

impl Listing {
    pub fn new(n: usize, directed: bool) -> Self {
        let mut listing = Self::default();
        (listing.graph.n, listing.graph.directed) = (n, directed);
        listing
    }

    pub fn size(&self) -> usize {
        self.graph.n + self.graph.edges.len()
    }

    #[inline]
    pub fn add_edge(&mut self, [u, v]: [u32; 2], color: &[u8], line: u64) -> Result<()> {
        let edge = self.graph.add_edge(u, v)?;
        if edge == 0 || line != self.last_line + 1 {
            try_push(&mut self.line_jumps, (edge, line))?;
        }
        self.last_line = line;
        Ok(self.graph.edge_colors.set_encoded(edge, color)?)
    }

    fn line_of(&self, edge: usize) -> u64 {
        let jumps = self.line_jumps.partition_point(|&(first, _)| first <= edge);
        let (first, line) = self.line_jumps[jumps - 1];
        line + (edge - first) as u64
    }

    /// Builds the graph. `name` spells a vertex as the file does, for messages.
    pub fn finish(
        mut self,
        multigraph: Option<bool>,
        name: impl Fn(u32) -> String,
    ) -> Result<Record> {
        self.graph.repeats = if multigraph == Some(true) { Repeats::Count } else { Repeats::Merge };
        let mut record = match self.graph.build() {
            Err(Error::ColorConflict { u, v }) => return Err(self.conflict([u, v], name)),
            built => Record::from(built?),
        };
        if multigraph.is_none()
            && record.graph.edge_count() < self.graph.edges.len()
            && let Some(edge) = self.graph.first_exact_repeat()?
        {
            let [u, v] = self.graph.edges[edge].map(name);
            record.notes.push(Note {
                line: self.line_of(edge),
                message: format!(
                    "the edge from {u} to {v} is repeated, and repeats were merged; pass \
                     multigraph=True to count them or multigraph=False to merge them silently"
                ),
            });
        }
        Ok(record)
    }

    fn conflict(&self, [u, v]: [u32; 2], name: impl Fn(u32) -> String) -> FormatError {
        let GraphBuilder { edges, edge_colors, directed, .. } = &self.graph;
        let joins = |ends| ends == [u, v] || (!directed && ends == [v, u]);
        let mut copies = (0..edges.len()).filter(|&edge| joins(edges[edge]));
        let first_color = copies.next().map(|edge| edge_colors.get(edge));
        let clash = copies.find(|&edge| Some(edge_colors.get(edge)) != first_color);
        let arcs = if *directed { "" } else { "directed=True if the rows are arcs, " };
        let mut error = FormatError::new(format!(
            "the edge from {} to {} is listed with two labels; pass multigraph=True to keep \
             both, {arcs}or edge_labels=False to ignore labels",
            name(u),
            name(v)
        ));
        error.line = clash.map(|edge| self.line_of(edge));
        error
    }
}

/// How a format that counts from 1 spells a vertex.
pub fn counted_from_one(vertex: u32) -> String {
    (vertex + 1).to_string()
}
