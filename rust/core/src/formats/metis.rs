//! METIS: `N M [FORMAT [WEIGHTS]]`, then a line for each vertex with its neighbours, counted from 1.
//! A blank line is a vertex without neighbours.

use std::io::Read;

use super::error::{Result, refuse, show, try_collect};
use super::lines::{Lines, is_blank_or_comment};
use super::listing::{EdgeListing, counted_from_one};
use super::options::Options;
use super::record::Pending;
use super::token::{
    color_of, expect_end, is_number, natural, vertex_count, vertex_from_one, words,
};
use crate::graph::GraphBuilder;

/// How many numbers open a vertex's line, as its size and its weights, and how many follow each
/// neighbour. `words` are those after the counts in the header.
fn numbers_per_item<'a>(mut words: impl Iterator<Item = &'a [u8]>) -> Result<(usize, usize)> {
    let format = natural(words.next().or(Some(b"0")), "the format")?;
    let [sizes, weights, edge_weights] = [format / 100, format / 10 % 10, format % 10];
    if sizes.max(weights).max(edge_weights) > 1 {
        refuse!("the METIS format has up to three digits, each 0 or 1, not {format}")
    }
    let weights_each = natural(words.next().or(Some(b"1")), "the number of vertex weights")?;
    expect_end(words)?;
    let numbers = sizes.saturating_add(weights * weights_each.max(1));
    Ok((usize::try_from(numbers).unwrap_or(usize::MAX), edge_weights as usize))
}

/// Each edge as its lower end lists it, and as its higher end does.
pub struct Lists {
    pub n: usize,
    pub edge_count: u64,
    /// Whether each vertex has its line; an editor may drop blank ones at the end.
    pub is_complete: bool,
    line: u64,
    upward: EdgeListing,
    downward: EdgeListing,
}

impl Lists {
    fn read(lines: &mut Lines<impl Read>, options: &Options) -> Result<Self> {
        lines.advance_to_content()?;
        let mut header = words(lines.text());
        let n = vertex_count(natural(header.next(), "the number of vertices")?)?;
        let edge_count = natural(header.next(), "the number of edges")?;
        let (vertex_numbers, edge_numbers) = numbers_per_item(header)?;
        let (mut upward, mut downward) = (EdgeListing::new(n, false), EdgeListing::default());
        let (line, mut vertex, mut buffer) = (lines.number(), 0, Vec::new());
        while lines.advance()? {
            let (text, is_complete) = (lines.text(), vertex as usize == n);
            if is_blank_or_comment(text) && (is_complete || !text.is_empty()) {
                continue;
            } else if is_complete {
                refuse!("the METIS header promises {n} vertices, but more lines follow")
            }
            let mut words = words(text);
            let color = weights(&mut words, vertex_numbers, options.node_labels, &mut buffer)?;
            upward.graph.node_colors.set_encoded(vertex as usize, color)?;
            while let Some(word) = words.next() {
                let neighbor = vertex_from_one(Some(word), n, "METIS")?;
                let color = weights(&mut words, edge_numbers, options.edge_labels, &mut buffer)?;
                let listing = if neighbor >= vertex { &mut upward } else { &mut downward };
                let ends = [vertex.min(neighbor), vertex.max(neighbor)];
                listing.add_edge(ends, color, lines.number())?;
            }
            vertex += 1;
        }
        let is_complete = vertex as usize == n;
        if vertex_numbers > 0 && !is_complete {
            refuse!(at line, "the METIS header promises {n} vertices, but {vertex} follow")
        }
        let ends = (upward.graph.edges.len() + downward.graph.edges.len()) as u64;
        let loops = upward.graph.edges.iter().filter(|[u, v]| u == v).count() as u64;
        // The format has no loops. Files that do list each once, and count it as one end or two.
        if ![ends / 2, (ends + loops) / 2].contains(&edge_count) {
            refuse!(
                at line,
                "the METIS header promises {edge_count} edges, each listed at both ends, but \
                 {ends} neighbours follow"
            )
        }
        Ok(Self { n, edge_count, is_complete, line, upward, downward })
    }

    fn check_symmetry(&self) -> Result<()> {
        let (up, down) = (sorted_links(&self.upward.graph)?, sorted_links(&self.downward.graph)?);
        let agreed = up.iter().zip(&down).take_while(|(up, down)| up == down).count();
        if let Some((ends, _)) = up.get(agreed).into_iter().chain(down.get(agreed)).min() {
            let [u, v] = ends.map(counted_from_one);
            refuse!(
                "METIS lists each edge at both ends with one weight, but vertices {u} and {v} \
                 disagree"
            )
        }
        Ok(())
    }
}

/// The edges other than loops, with their colours.
fn sorted_links(graph: &GraphBuilder) -> Result<Vec<([u32; 2], &[u8])>> {
    let colors = (0..graph.edges.len()).map(|edge| graph.edge_colors.get(edge));
    let mut links = try_collect(graph.edges.iter().copied().zip(colors))?;
    links.retain(|([u, v], _)| u != v);
    links.sort_unstable();
    Ok(links)
}

/// Takes `count` numbers from `words`, and gives their colour if it is wanted.
fn weights<'a, 'b>(
    words: &mut (impl Iterator<Item = &'a [u8]> + Clone),
    count: usize,
    is_wanted: bool,
    buffer: &'b mut Vec<u8>,
) -> Result<&'b [u8]> {
    let labels = words.clone().take(if is_wanted { count } else { 0 });
    for _ in 0..count {
        let Some(word) = words.next() else {
            refuse!("a weight is missing at the end of the line")
        };
        if !is_number(word) {
            refuse!("the weight {} is not a number", show(word))
        }
    }
    color_of(labels, buffer)
}

pub fn read(lines: &mut Lines<impl Read>, options: &Options) -> Result<Pending> {
    let lists = Lists::read(lines, options)?;
    let (size, line) = (lists.upward.size(), lists.line);
    let (directed, multigraph) = (options.directed.unwrap_or(false), options.multigraph);
    let finish = move || {
        lists.check_symmetry()?;
        Ok(lists.upward.finish(multigraph, counted_from_one)?.with_directed(directed))
    };
    Ok(Pending::new(size, finish).at(line))
}

/// Reads the rest of the file if it keeps every rule. The format has no banner, but few other files
/// keep its counts and list each edge twice.
pub fn fit(lines: &mut Lines<impl Read>) -> Result<Lists> {
    let lists = Lists::read(lines, &Options::default())?;
    if lists.downward.graph.edges.is_empty() && !lists.upward.graph.edges.is_empty() {
        refuse!("no edge is listed at both ends")
    }
    lists.check_symmetry().map(|()| lists)
}
