//! Vertices and edges as a file lists them: a [`GraphBuilder`] that knows each edge's line.

use super::error::{FormatError, Result, try_filled, try_push};
use super::record::{Note, Record};
use crate::bits;
use crate::error::Error;
use crate::graph::{Graph, GraphBuilder, Repeats};

#[derive(Default)]
pub struct EdgeListing {
    pub graph: GraphBuilder,
    /// `(edge, line)` wherever an edge is not on the line after the one before it.
    line_jumps: Vec<(usize, u64)>,
    last_line: u64,
}

impl EdgeListing {
    pub fn new(n: usize, directed: bool) -> Self {
        let mut listing = Self::default();
        (listing.graph.n, listing.graph.directed) = (n, directed);
        listing
    }

    pub fn size(&self) -> usize {
        self.graph.n + self.graph.edges.len()
    }

    #[inline(always)]
    pub fn add_edge(&mut self, [u, v]: [u32; 2], color: &[u8], line: u64) -> Result<()> {
        let edge = self.graph.add_edge(u, v)?;
        if edge == 0 || line != self.last_line + 1 {
            try_push(&mut self.line_jumps, (edge, line))?;
        }
        self.last_line = line;
        if !color.is_empty() {
            self.graph.edge_colors.set_encoded(edge, color)?;
        }
        Ok(())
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
            && let Some(edge) = self.first_exact_repeat(&record.graph)?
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

    /// The first edge that repeats an earlier one in the same direction. Only edges between vertices
    /// that have fewer links in `built` than were listed can, so as a rule few need sorting.
    fn first_exact_repeat(&self, built: &Graph) -> Result<Option<usize>> {
        let edges = &self.graph.edges;
        if edges.is_sorted_by(|a, b| a < b) {
            return Ok(None);
        }
        let mut listed = try_filled(0u32, self.graph.n)?;
        edges.as_flattened().iter().for_each(|&end| listed[end as usize] += 1);
        let mut lost_links = try_filled(0, bits::words_for(self.graph.n))?;
        for (vertex, count) in (0..).zip(listed) {
            if count as usize != built.structure.degree(vertex) {
                bits::insert(&mut lost_links, vertex);
            }
        }
        let mut suspects = Vec::new();
        for (&[u, v], edge) in edges.iter().zip(0u32..) {
            if bits::contains(&lost_links, u) && bits::contains(&lost_links, v) {
                try_push(&mut suspects, (u64::from(u) << 32 | u64::from(v), edge))?;
            }
        }
        suspects.sort_unstable();
        let repeats = suspects.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        Ok(repeats.map(|pair| pair[1].1 as usize).min())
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
