//! METIS: `N M [FORMAT [WEIGHTS]]`, then a line for each vertex with its neighbours, counted from 1.
//! A blank line is a vertex without neighbours.

use std::io::Read;

use super::error::{Cause, FormatError, Result, refuse, show, try_collect};
use super::lines::{Lines, is_blank_or_comment};
use super::listing::{Listing, counted_from_one};
use super::options::Options;
use super::record::Pending;
use super::token::{
    check_color_size, expect_end, natural, push_number, utf8, vertex_count, vertex_from_one, words,
};
use crate::graph::{GraphBuilder, color};

struct Header {
    n: usize,
    edge_count: u64,
    /// How many numbers open a vertex's line: its size and its weights.
    vertex_numbers: usize,
    has_edge_weights: bool,
}

impl Header {
    fn parse(line: &[u8]) -> Result<Self> {
        let mut words = words(line);
        let n = vertex_count(natural(words.next(), "the number of vertices")?)?;
        let edge_count = natural(words.next(), "the number of edges")?;
        let format = natural(words.next().or(Some(b"0")), "the format")?;
        let [sizes, weights, edge_weights] = [format / 100, format / 10 % 10, format % 10];
        if sizes.max(weights).max(edge_weights) > 1 {
            refuse!("the METIS format has up to three digits, each 0 or 1, not {format}")
        }
        let weights_each = natural(words.next().or(Some(b"1")), "the number of vertex weights")?;
        expect_end(words)?;
        let numbers = sizes.saturating_add(weights * weights_each.max(1));
        let vertex_numbers = usize::try_from(numbers).unwrap_or(usize::MAX);
        Ok(Self { n, edge_count, vertex_numbers, has_edge_weights: edge_weights == 1 })
    }
}

/// Each edge as its lower end lists it, and as its higher end does.
struct Lists {
    header: Header,
    header_line: u64,
    upward: Listing,
    downward: GraphBuilder,
    /// The lines that were there for the vertices; an editor may drop blank ones at the end.
    vertex_lines: usize,
}

impl Lists {
    fn read(lines: &mut Lines<impl Read>, options: &Options) -> Result<Self> {
        lines.advance_to_content()?;
        let header_line = lines.number().max(1);
        let header = Header::parse(lines.text()).map_err(|e| e.at(header_line))?;
        let (upward, downward) = (Listing::new(header.n, false), GraphBuilder::default());
        let mut lists = Self { header, header_line, upward, downward, vertex_lines: 0 };
        let mut color = Vec::new();
        while lines.advance()? {
            let (line, number) = (lines.text(), lines.number());
            let is_complete = lists.vertex_lines == lists.header.n;
            if is_blank_or_comment(line) && (is_complete || !line.is_empty()) {
                continue;
            }
            lists.add_vertex(line, number, options, &mut color).map_err(|e| e.at(number))?;
        }
        lists.check_counts().map_err(|e| e.at(header_line))?;
        Ok(lists)
    }

    fn add_vertex(
        &mut self,
        line: &[u8],
        number: u64,
        options: &Options,
        color: &mut Vec<u8>,
    ) -> Result<()> {
        let Header { n, vertex_numbers, has_edge_weights, .. } = self.header;
        if self.vertex_lines == n {
            refuse!("the METIS header promises {n} vertices, but more lines follow")
        }
        let vertex = self.vertex_lines as u32;
        self.vertex_lines += 1;
        let mut words = words(line);
        color.clear();
        if vertex_numbers > 1 {
            color::push_tuple(color, vertex_numbers);
        }
        (0..vertex_numbers).try_for_each(|_| push_weight(color, words.next()))?;
        if options.node_labels {
            check_color_size(color.len())?;
            self.upward.graph.node_colors.set_encoded(vertex as usize, color)?;
        }
        while let Some(word) = words.next() {
            let neighbor = vertex_from_one(Some(word), n, "METIS")?;
            color.clear();
            if has_edge_weights {
                push_weight(color, words.next())?;
            }
            let color = if options.edge_labels { &color[..] } else { &[] };
            if neighbor >= vertex {
                self.upward.add_edge([vertex, neighbor], color, number)?;
            } else {
                let edge = self.downward.add_edge(neighbor, vertex)?;
                self.downward.edge_colors.set_encoded(edge, color)?;
            }
        }
        Ok(())
    }

    fn check_counts(&self) -> Result<()> {
        let Header { n, edge_count, vertex_numbers, .. } = self.header;
        if vertex_numbers > 0 && self.vertex_lines < n {
            refuse!("the METIS header promises {n} vertices, but {} follow", self.vertex_lines)
        }
        let ends = (self.upward.graph.edges.len() + self.downward.edges.len()) as u64;
        let loops = self.upward.graph.edges.iter().filter(|[u, v]| u == v).count() as u64;
        // The format has no loops. Files that do list each once, and count it as one end or two.
        if ![ends / 2, (ends + loops) / 2].contains(&edge_count) {
            refuse!(
                "the METIS header promises {edge_count} edges, each listed at both ends, but \
                 {ends} neighbours follow"
            )
        }
        Ok(())
    }

    fn check_symmetry(&self) -> Result<()> {
        let (upward, downward) = (&self.upward.graph, &self.downward);
        let (mut up, down) = (sorted_edges(upward)?, sorted_edges(downward)?);
        up.retain(|([u, v], _)| u != v);
        let up = up.iter().map(|&(ends, edge)| (ends, upward.edge_colors.get(edge as usize)));
        let down = down.iter().map(|&(ends, edge)| (ends, downward.edge_colors.get(edge as usize)));
        let end = std::iter::once(([u32::MAX; 2], &[][..]));
        let mut pairs = up.chain(end.clone()).zip(down.chain(end));
        match pairs.find(|(up, down)| up != down).map(|(up, down)| up.0.min(down.0)) {
            None => Ok(()),
            Some([u, v]) => {
                let message = format!(
                    "METIS lists each edge at both ends with one weight, but vertices {} and {} \
                     disagree",
                    u + 1,
                    v + 1
                );
                Err(FormatError::new(message).at(self.header_line))
            }
        }
    }
}

/// The edges with their positions, by ends and then by colour.
fn sorted_edges(graph: &GraphBuilder) -> Result<Vec<([u32; 2], u32)>> {
    let mut edges = try_collect(graph.edges.iter().copied().zip(0..u32::MAX))?;
    let color = |edge: u32| graph.edge_colors.get(edge as usize);
    edges.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| color(a.1).cmp(color(b.1))));
    Ok(edges)
}

fn push_weight(color: &mut Vec<u8>, word: Option<&[u8]>) -> Result<()> {
    match word {
        Some(word) if push_number(color, utf8(word)?) => Ok(()),
        Some(word) => refuse!("the weight {} is not a number", show(word)),
        None => refuse!("a weight is missing at the end of the line"),
    }
}

pub fn read(lines: &mut Lines<impl Read>, options: &Options) -> Result<Pending> {
    let lists = Lists::read(lines, options)?;
    let (directed, multigraph) = (options.directed.unwrap_or(false), options.multigraph);
    Ok(Pending::new(lists.upward.size(), move || {
        lists.check_symmetry()?;
        let record = lists.upward.finish(multigraph, counted_from_one);
        let mut record = record.map_err(|e| e.at(lists.header_line))?;
        record.graph = record.graph.with_directed(directed);
        Ok(record)
    }))
}

/// What a file that keeps every rule of the format holds.
pub struct Fit {
    pub n: usize,
    pub edge_count: u64,
    /// Whether each vertex has its line.
    pub is_complete: bool,
}

/// Tries the rest of the file as METIS. The format has no banner, but few other files keep its
/// counts and list each edge twice.
pub fn fit(lines: &mut Lines<impl Read>) -> Result<Option<Fit>> {
    let checked = Lists::read(lines, &Options::default()).and_then(|lists| {
        lists.check_symmetry()?;
        let Header { n, edge_count, .. } = lists.header;
        let has_loops = lists.upward.graph.edges.iter().any(|[u, v]| u == v);
        let is_only_loops = has_loops && lists.downward.edges.is_empty();
        Ok((!is_only_loops).then_some(Fit { n, edge_count, is_complete: lists.vertex_lines == n }))
    });
    match checked {
        Err(error) if !matches!(error.cause, Cause::Io(_)) => Ok(None),
        outcome => outcome,
    }
}
