//! The edges of one graph, gathered from rows whose columns are known.

use super::assumptions::Assumptions;
use super::colors::Colors;
use super::columns::Columns;
use super::names::Names;
use super::preamble::Preamble;
use super::rows::{Cell, Row, Rows};
use super::small_names::SmallNames;
use crate::formats::error::{Result, try_push};
use crate::formats::listing::EdgeListing;
use crate::formats::options::Options;
use crate::formats::record::{Name, Record};
use crate::formats::token::integer;
use crate::graph::color;
use crate::limits::ensure_memory;

/// The colours of the two sides of a bipartite graph, and what their names start with.
const SIDES: [&str; 2] = ["row", "column"];
/// About what the text of such a name takes.
const BYTES_PER_SIDE_NAME: usize = 64;

pub struct Edges<'a> {
    listing: EdgeListing,
    /// Quotes mean text.
    is_exact: bool,
    /// While this is there, the ends in `listing` are the names themselves, and `names` are empty.
    small_names: Option<SmallNames>,
    /// One set of names, or one for each side of a bipartite graph.
    pub names: Vec<Names<'a>>,
    colors: Colors,
    /// The edges that a column calls undirected, with their lines.
    two_way: Vec<(usize, u64)>,
}

impl<'a> Edges<'a> {
    /// The rows take about `size` bytes.
    pub fn new(preamble: &Preamble, size: usize, options: &Options) -> Self {
        let new_names = || Names::new(preamble.is_exact, size);
        Self {
            listing: EdgeListing::new(0, options.directed.unwrap_or(preamble.directed)),
            names: std::iter::repeat_with(new_names)
                .take(1 + usize::from(preamble.is_bipartite))
                .collect(),
            is_exact: preamble.is_exact,
            small_names: (!preamble.is_bipartite && preamble.side_sizes.is_empty())
                .then(|| SmallNames::new(size)),
            colors: Colors::new(preamble.is_exact, options.decimal),
            two_way: Vec::new(),
        }
    }

    /// Reads on as long as the rows are plain and have `width` cells.
    pub fn add_plain_rows(
        &mut self,
        rows: &mut Rows,
        width: usize,
        is_colored: bool,
    ) -> Result<()> {
        rows.for_each_plain(Some(width), |row, line| {
            let ends = match self.as_small(row.ends)? {
                Some(ends) => ends,
                None => self.look_up(|names, end| names.vertex_of(row.ends[end].into()))?,
            };
            let has_color = is_colored && !row.number.is_empty();
            let color = if has_color { self.colors.read_one(row.number, line)? } else { &[] };
            self.listing.add_edge(ends, color, line)
        })
    }

    pub fn add_row(&mut self, row: &Row<'a>, columns: &Columns, options: &Options) -> Result<()> {
        let cells = columns.ends(row)?;
        let natural = |cell: &Cell| {
            let value = integer(&cell.text).filter(|_| !(self.is_exact && cell.quoted));
            value.and_then(|value| u64::try_from(value).ok()).unwrap_or(u64::MAX)
        };
        let ends = match self.as_small(cells.map(natural))? {
            Some(ends) => ends,
            None => self.look_up(|names, end| names.vertex(cells[end], row.line))?,
        };
        if options.directed.is_none() {
            match columns.is_arc(row)? {
                Some(true) => self.listing.graph.directed = true,
                Some(false) => {
                    try_push(&mut self.two_way, (self.listing.graph.edges.len(), row.line))?
                }
                None => {}
            }
        }
        self.listing.add_edge(ends, self.colors.read(row, &columns.colors)?, row.line)
    }

    /// Adds a row of an adjacency list, and returns its own vertex.
    pub fn add_neighbors(&mut self, row: &Row<'a>) -> Result<Option<u32>> {
        self.small_names = None;
        let mut vertex = None;
        for cell in row.cells.iter().filter(|cell| !cell.is_empty()) {
            let side = if vertex.is_some() { self.names.len() - 1 } else { 0 };
            let named = self.names[side].vertex(cell, row.line)?;
            match vertex {
                Some(vertex) => self.listing.add_edge([vertex, named], &[], row.line)?,
                None => vertex = Some(named),
            }
        }
        Ok(vertex)
    }

    #[inline(always)]
    fn as_small(&mut self, ends: [u64; 2]) -> Result<Option<[u32; 2]>> {
        match &mut self.small_names {
            Some(names) => names.add(ends),
            None => Ok(None),
        }
    }

    /// The vertices that `find` gives for end 0 and end 1, among the names of that end's side.
    fn look_up(&mut self, find: impl Fn(&mut Names<'a>, usize) -> Result<u32>) -> Result<[u32; 2]> {
        if self.small_names.take().is_some() {
            for end in self.listing.graph.edges.as_flattened_mut() {
                *end = self.names[0].vertex_of((*end).into())?;
            }
        }
        let target_side = self.names.len() - 1;
        Ok([find(&mut self.names[0], 0)?, find(&mut self.names[target_side], 1)?])
    }

    pub fn finish(
        mut self,
        preamble: &Preamble,
        options: &Options,
        assumptions: &mut Assumptions,
    ) -> Result<Record> {
        for (names, &count) in self.names.iter_mut().zip(&preamble.side_sizes) {
            names.complete(count)?;
        }
        for names in &self.names {
            assumptions.extend(names.notes()?);
        }
        assumptions.extend(self.colors.note());
        let mut listing = self.listing;
        let (row_count, is_directed) = (listing.graph.edges.len(), listing.graph.directed);
        let names = match self.small_names {
            Some(names) => names.finish(listing.graph.edges.as_flattened_mut())?,
            None => number_vertices(self.names, &mut listing, options)?,
        };
        listing.graph.n = names.len();
        assumptions.extend(preamble.size_note(names.len(), row_count));

        // Among arcs, an undirected edge is an arc each way.
        for (edge, line) in self.two_way.into_iter().filter(|_| is_directed) {
            let [u, v] = listing.graph.edges[edge];
            let color = listing.graph.edge_colors.get(edge).to_vec();
            if u != v {
                listing.add_edge([v, u], &color, line)?;
            }
        }
        // networkx lists a neighbour twice only for a parallel edge.
        let counts_repeats = preamble.is_exact
            || (preamble.is_from_networkx && listing.graph.first_exact_repeat()?.is_some());
        let multigraph = options.multigraph.or(counts_repeats.then_some(true));
        let mut record = listing.finish(multigraph, |v| names[v as usize].to_string())?;
        assumptions.extend(record.notes.drain(..));
        Ok(record.named(names))
    }
}

/// Gives the vertices their final numbers, one side after the other, and returns their names.
fn number_vertices(
    mut sides: Vec<Names>,
    listing: &mut EdgeListing,
    options: &Options,
) -> Result<Vec<Name>> {
    let graph = &mut listing.graph;
    if sides.len() == 1 {
        return sides.remove(0).finish(graph.edges.as_flattened_mut().iter_mut());
    }
    let mut all = Vec::new();
    for (end, (side, names)) in SIDES.iter().zip(sides).enumerate() {
        let names = names.finish(graph.edges.iter_mut().map(|edge| &mut edge[end]))?;
        graph.edges.iter_mut().for_each(|edge| edge[end] += all.len() as u32);
        let mut color = Vec::new();
        if options.node_labels {
            color::push_str(&mut color, side);
        }
        ensure_memory(names.len() * BYTES_PER_SIDE_NAME)?;
        for name in names {
            graph.node_colors.set_encoded(all.len(), &color)?;
            try_push(&mut all, Name::Text(format!("{side} {name}")))?;
        }
    }
    Ok(all)
}
