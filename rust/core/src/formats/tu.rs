//! TU datasets: one adjacency matrix for a whole collection, in a folder of text files.
//!
//! Line `i` of `NAME_graph_indicator.txt` is the graph of node `i`, `NAME_A.txt` has an arc on
//! each line, and the two label files run parallel to them. Everything counts from 1. The lines
//! can come in any order, so the dataset is held in memory while its graphs are taken out.

use std::io::Read;

use super::error::{FormatError, Result, refuse, show, try_collect, try_push};
use super::lines::Lines;
use super::listing::Listing;
use super::options::Options;
use super::record::Record;
use super::token::{expect_end, natural, push_label};
use crate::error::{Error, MAX_EDGES};
use crate::graph::{ColorList, color};

struct Node {
    graph: u32,
    /// Its number within that graph.
    vertex: u32,
}

struct ListedArc {
    graph: u32,
    /// Its place among the arcs of the file.
    index: u32,
    ends: [u32; 2],
    line: u64,
}

/// A dataset, fed one file at a time so that the caller knows which file an error is about.
pub struct Dataset {
    nodes: Vec<Node>,
    /// The indices of `nodes`, sorted by graph.
    members: Vec<u32>,
    /// Sorted by graph.
    arcs: Vec<ListedArc>,
    node_labels: ColorList,
    edge_labels: ColorList,
    next_graph: u32,
    next_member: usize,
    next_arc: usize,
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
    let mut lines = Lines::new(source);
    let mut count = 0;
    while lines.advance_to_content()? {
        let number = lines.number();
        if count == MAX_EDGES {
            return Err(FormatError::from(Error::TooManyEdges(count as u64 + 1)).at(number));
        }
        visit(count, lines.text(), number).map_err(|e| e.at(number))?;
        count += 1;
    }
    Ok(count)
}

/// A row of several values is a tuple.
fn read_labels(source: impl Read, expected: usize, items: &str) -> Result<ColorList> {
    let mut labels = ColorList::default();
    let mut color = Vec::new();
    let count = for_each_row(source, |index, row, _| {
        if index == expected {
            refuse!("there are more labels than the {expected} {items}")
        }
        color.clear();
        match fields(row).count() {
            0 => refuse!("{} is not a label", show(row)),
            1 => {}
            length => color::push_tuple(&mut color, length),
        }
        fields(row).try_for_each(|field| push_label(&mut color, field))?;
        Ok(labels.set_encoded(index, &color)?)
    })?;
    if count < expected {
        refuse!("the file ends after {count} labels, but there are {expected} {items}")
    }
    Ok(labels)
}

impl Dataset {
    /// Starts a dataset from its `graph_indicator` file.
    pub fn new(indicator: impl Read) -> Result<Self> {
        let mut nodes = Vec::new();
        let mut highest = (0, 0);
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
            let graph = (number - 1) as u32;
            try_push(&mut nodes, Node { graph, vertex: 0 })
        })?;
        // A skipped number is a graph without vertices, which keeps later graphs in step with
        // their class labels. Unbounded, one line could claim billions of them.
        let (graphs, line) = highest;
        if graphs > count as u64 {
            let message = format!("there is no graph {graphs} among only {count} nodes");
            return Err(FormatError::new(message).at(line));
        }

        let mut members = try_collect(0..count as u32)?;
        members.sort_unstable_by_key(|&node| (nodes[node as usize].graph, node));
        for pair in members.windows(2) {
            let (before, node) = (pair[0] as usize, pair[1] as usize);
            if nodes[before].graph == nodes[node].graph {
                nodes[node].vertex = nodes[before].vertex + 1;
            }
        }
        Ok(Self {
            nodes,
            members,
            arcs: Vec::new(),
            node_labels: ColorList::default(),
            edge_labels: ColorList::default(),
            next_graph: 0,
            next_member: 0,
            next_arc: 0,
        })
    }

    fn node(&self, field: Option<&[u8]>) -> Result<&Node> {
        let (number, count) = (natural(field, "a node")?, self.nodes.len() as u64);
        if !(1..=count).contains(&number) {
            refuse!("node {number} is out of range: nodes run from 1 to {count}")
        }
        Ok(&self.nodes[number as usize - 1])
    }

    /// Reads the `A` file.
    pub fn read_arcs(&mut self, source: impl Read) -> Result<()> {
        let mut arcs = Vec::new();
        for_each_row(source, |index, row, line| {
            let mut fields = fields(row);
            let (from, to) = (self.node(fields.next())?, self.node(fields.next())?);
            expect_end(fields)?;
            if from.graph != to.graph {
                let (a, b) = (from.graph + 1, to.graph + 1);
                refuse!("{} joins graph {a} to graph {b}", show(row))
            }
            let arc = ListedArc {
                graph: from.graph,
                index: index as u32,
                ends: [from.vertex, to.vertex],
                line,
            };
            try_push(&mut arcs, arc)
        })?;
        arcs.sort_unstable_by_key(|arc| (arc.graph, arc.index));
        self.arcs = arcs;
        Ok(())
    }

    /// Reads the `node_labels` file.
    pub fn read_node_labels(&mut self, source: impl Read) -> Result<()> {
        self.node_labels = read_labels(source, self.nodes.len(), "nodes")?;
        Ok(())
    }

    /// Reads the `edge_labels` file, after [`Self::read_arcs`].
    pub fn read_edge_labels(&mut self, source: impl Read) -> Result<()> {
        self.edge_labels = read_labels(source, self.arcs.len(), "arcs")?;
        Ok(())
    }

    /// The next graph; the lines in an error are those of the `A` file. Unless the options say
    /// otherwise, a symmetric relation is undirected, and a repeated matrix entry counts once.
    pub fn next_graph(&mut self, options: &Options) -> Result<Option<Record>> {
        if self.next_member == self.members.len() {
            return Ok(None);
        }
        let graph = self.next_graph;
        let members = &self.members[self.next_member..];
        let size = members.partition_point(|&node| self.nodes[node as usize].graph == graph);
        let arcs = &self.arcs[self.next_arc..];
        let arcs = &arcs[..arcs.partition_point(|arc| arc.graph == graph)];
        self.next_graph += 1;
        self.next_member += size;
        self.next_arc += arcs.len();

        let mut listing = Listing::new(size, options.directed.unwrap_or(true));
        for (vertex, &node) in members[..size].iter().enumerate() {
            let color = self.node_labels.get(node as usize);
            listing.graph.node_colors.set_encoded(vertex, color)?;
        }
        for arc in arcs {
            listing.add_edge(arc.ends, self.edge_labels.get(arc.index as usize), arc.line)?;
        }
        let name = |v: u32| (members[v as usize] + 1).to_string();
        let record = listing.finish(options.multigraph.or(Some(false)), name)?;
        let directed = options.directed.unwrap_or(false);
        Ok(Some(record.graph.with_directed(directed).into()))
    }
}
