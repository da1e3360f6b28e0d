//! TU datasets: one adjacency matrix for a whole collection, in a folder of text files.
//!
//! Line `i` of `NAME_graph_indicator.txt` is the graph of node `i`, `NAME_A.txt` has an arc on
//! each line, and the two label files run parallel to them. Everything counts from 1. The lines
//! can come in any order, so the dataset is held in memory while its graphs are taken out.

use std::io::Read;

use super::error::{Result, refuse, show, try_filled, try_push};
use super::lines::Lines;
use super::listing::{EdgeListing, counted_from_one};
use super::options::Options;
use super::record::Record;
use super::token::{color_of, expect_end, natural};
use crate::error::{Error, MAX_EDGES};
use crate::graph::ColorList;

/// What belongs to one graph, by the places in the files.
#[derive(Clone, Default)]
struct Part {
    nodes: Vec<u32>,
    /// The place, the ends within the graph, and the line of each arc.
    arcs: Vec<(u32, [u32; 2], u64)>,
}

/// A dataset, fed one file at a time so that the caller knows which file an error is about.
pub struct Dataset {
    /// The graph of each node, and its number within that graph.
    nodes: Vec<(u32, u32)>,
    parts: Vec<Part>,
    arc_count: usize,
    node_labels: ColorList,
    edge_labels: ColorList,
    taken: usize,
}

fn fields(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(|&byte| byte == b',' || byte == b';' || byte.is_ascii_whitespace())
        .filter(|field| !field.is_empty())
}

/// Calls `visit` with the index, text and line number of each row, and returns how many there are.
fn for_each_row(
    source: impl Read,
    mut visit: impl FnMut(usize, &[u8], u64) -> Result<()>,
) -> Result<usize> {
    let (mut lines, mut count) = (Lines::new(source), 0);
    while lines.advance_to_content()? {
        if count == MAX_EDGES {
            return Err(lines.blame(Error::TooManyEdges(count as u64 + 1).into()));
        }
        visit(count, lines.text(), lines.number()).map_err(|e| lines.blame(e))?;
        count += 1;
    }
    Ok(count)
}

/// A row of several values is a tuple.
fn read_labels(source: impl Read, expected: usize, items: &str) -> Result<ColorList> {
    let (mut labels, mut buffer) = (ColorList::default(), Vec::new());
    let count = for_each_row(source, |index, row, _| {
        if index == expected {
            refuse!("there are more labels than the {expected} {items}")
        }
        match color_of(fields(row), &mut buffer)? {
            [] => refuse!("{} is not a label", show(row)),
            color => Ok(labels.set_encoded(index, color)?),
        }
    })?;
    if count < expected {
        refuse!("the file ends after {count} labels, but there are {expected} {items}")
    }
    Ok(labels)
}

impl Dataset {
    /// Starts a dataset from its `graph_indicator` file.
    pub fn new(indicator: impl Read) -> Result<Self> {
        let (mut nodes, mut highest) = (Vec::new(), (0, 0));
        let count = for_each_row(indicator, |_, row, line| {
            let mut fields = fields(row);
            let number = natural(fields.next(), "a graph's number")?;
            expect_end(fields)?;
            if number == 0 {
                refuse!("graphs are numbered from 1, not 0")
            }
            if number > highest.0 {
                highest = (number, line);
            }
            try_push(&mut nodes, ((number - 1) as u32, 0))
        })?;
        // A skipped number is a graph without vertices, which keeps later graphs in step with
        // their class labels. Unbounded, one line could claim billions of them.
        let (graphs, line) = highest;
        if graphs > count as u64 {
            refuse!(at line, "there is no graph {graphs} among only {count} nodes")
        }
        let mut parts = try_filled(Part::default(), graphs as usize)?;
        for (node, (graph, vertex)) in (0..).zip(&mut nodes) {
            let members = &mut parts[*graph as usize].nodes;
            *vertex = members.len() as u32;
            try_push(members, node)?;
        }
        let (node_labels, edge_labels) = Default::default();
        Ok(Self { nodes, parts, arc_count: 0, node_labels, edge_labels, taken: 0 })
    }

    fn node(&self, field: Option<&[u8]>) -> Result<(u32, u32)> {
        let (number, count) = (natural(field, "a node")?, self.nodes.len() as u64);
        if !(1..=count).contains(&number) {
            refuse!("node {number} is out of range: nodes run from 1 to {count}")
        }
        Ok(self.nodes[number as usize - 1])
    }

    /// Reads the `A` file.
    pub fn read_arcs(&mut self, source: impl Read) -> Result<()> {
        self.parts.iter_mut().for_each(|part| part.arcs.clear());
        self.arc_count = for_each_row(source, |index, row, line| {
            let mut fields = fields(row);
            let ((graph, u), (other, v)) = (self.node(fields.next())?, self.node(fields.next())?);
            expect_end(fields)?;
            if graph != other {
                refuse!("{} joins graph {} to graph {}", show(row), graph + 1, other + 1)
            }
            try_push(&mut self.parts[graph as usize].arcs, (index as u32, [u, v], line))
        })?;
        Ok(())
    }

    /// Reads the `node_labels` file.
    pub fn read_node_labels(&mut self, source: impl Read) -> Result<()> {
        self.node_labels = read_labels(source, self.nodes.len(), "nodes")?;
        Ok(())
    }

    /// Reads the `edge_labels` file, after [`Self::read_arcs`].
    pub fn read_edge_labels(&mut self, source: impl Read) -> Result<()> {
        self.edge_labels = read_labels(source, self.arc_count, "arcs")?;
        Ok(())
    }

    /// The next graph; the lines in an error are those of the `A` file. Unless the options say
    /// otherwise, a symmetric relation is undirected, and a repeated matrix entry counts once.
    pub fn next_graph(&mut self, options: &Options) -> Result<Option<Record>> {
        let Some(Part { nodes, arcs }) = self.parts.get(self.taken) else {
            return Ok(None);
        };
        self.taken += 1;
        let mut listing = EdgeListing::new(nodes.len(), options.directed.unwrap_or(true));
        for (vertex, &node) in nodes.iter().enumerate() {
            listing.graph.node_colors.set_encoded(vertex, self.node_labels.get(node as usize))?;
        }
        for &(arc, ends, line) in arcs {
            listing.add_edge(ends, self.edge_labels.get(arc as usize), line)?;
        }
        let name = |v: u32| counted_from_one(nodes[v as usize]);
        let record = listing.finish(options.multigraph.or(Some(false)), name)?;
        Ok(Some(record.with_directed(options.directed.unwrap_or(false))))
    }
}
