//! Numbers each graph's nodes, merges its repeated edges, and packs it.

use std::ops::Range;

use super::column::Rows;
use super::fault::{Fault, zeros};
use super::numbering::Numbering;
use super::tables::{ColorColumn, EdgeRows, NodeRows, Nodes, check_lengths};
use super::workers::{ROWS_PER_PIECE, Workers, pieces};
use crate::batch::packed::{Packed, extend};
use crate::batch::source::Source;
use crate::bits::WORD;
use crate::error::{Error, MAX_EDGES, MAX_VERTICES, Result};
use crate::graph::Repeats;

/// Names, or pairs of nodes, that one graph can look up without hashing.
const WINDOW: usize = 1 << 16;
/// Graphs whose rows are brought into the cache together.
const GRAPHS_PER_FETCH: usize = 32;

/// The result of [`assemble`].
pub struct Assembled {
    /// The graphs.
    pub packed: Packed,
    /// How many rows were merged for repeating an earlier one exactly. Listing an undirected edge
    /// once in each direction is no such repeat.
    pub exact_repeats: usize,
}

/// Packs the graphs of the tables, in linear time. Without `nodes`, a graph's nodes are the ends
/// of its edges, by first appearance.
pub fn assemble(
    edges: &EdgeRows,
    nodes: Option<&NodeRows>,
    workers: Workers,
) -> Result<Assembled, Fault> {
    check_lengths(edges.groups, edges.columns(), edges.directed.len())?;
    if let Some(nodes) = nodes {
        check_lengths(nodes.groups, nodes.columns(), edges.directed.len())?;
    }
    let rows = edges.groups.row_count() + nodes.map_or(0, |nodes| nodes.groups.row_count());
    // The ends are most of the result, so each thread writes its own in place.
    let mut ends = zeros(edges.groups.row_count())?;
    let mut rest = &mut ends[..];
    let shares = workers.shares(edges.directed.len(), rows).into_iter().map(|graphs| {
        let rows = graphs.clone().map(|graph| edges.groups.places(graph).len()).sum();
        (graphs, rest.split_off_mut(..rows).expect("each row is in one graph"))
    });
    let shares = workers.each(shares, |(graphs, ends), workers| {
        let mut assembler = Assembler::new(edges, nodes, ends, workers)?;
        for start in graphs.clone().step_by(GRAPHS_PER_FETCH) {
            let mut some = start..graphs.end.min(start + GRAPHS_PER_FETCH);
            edges.groups.fetch(some.clone(), edges.columns());
            nodes.inspect(|nodes| nodes.groups.fetch(some.clone(), nodes.columns()));
            some.try_for_each(|graph| assembler.add(graph))?;
        }
        Ok::<_, Fault>((assembler.result, assembler.ends.len()))
    })?;
    let mut shares = shares.into_iter();
    let (mut all, mut start) = shares.next().expect("there is a share");
    for (share, rows) in shares {
        // Merged repeats have left a gap.
        let gap = start - all.packed.edge_count();
        for piece in pieces(start..start + share.packed.edge_count()).filter(|_| gap > 0) {
            ends.copy_within(piece.clone(), piece.start - gap);
            workers.poll()?;
        }
        for graphs in pieces(0..share.packed.count()) {
            all.packed.append_without_ends(&share.packed, graphs, [true; 2])?;
            workers.poll()?;
        }
        all.exact_repeats += share.exact_repeats;
        start += rows;
    }
    ends.truncate(all.packed.edge_count());
    ends.shrink_to_fit();
    all.packed.ends = ends;
    Ok(all)
}

/// How the current graph's edges find their nodes.
#[derive(Clone, Copy)]
enum Lookup {
    /// So many nodes have consecutive names from `first` on.
    Consecutive { first: i64, n: usize },
    /// They are all in `names`.
    Listed,
    /// They are added to `names` as they appear.
    Appearing,
}

struct Assembler<'a> {
    edges: &'a EdgeRows<'a>,
    nodes: Option<&'a NodeRows<'a>>,
    workers: Workers<'a>,
    rows_since_poll: usize,
    names: Numbering,
    pairs: Numbering,
    /// For each edge that is kept, whether a row has listed it backwards.
    seen_backwards: Vec<bool>,
    small_rows: [u64; WORD],
    buffers: [Vec<i64>; 2],
    /// Room for the ends of all rows, which `result` is without.
    ends: &'a mut [[u32; 2]],
    result: Assembled,
}

impl<'a> Assembler<'a> {
    fn new(
        edges: &'a EdgeRows,
        nodes: Option<&'a NodeRows>,
        ends: &'a mut [[u32; 2]],
        workers: Workers<'a>,
    ) -> Result<Self> {
        let mut packed = Packed::default();
        let palette = |colors: &ColorColumn| colors.palette.clone();
        let node_colors = nodes.and_then(|nodes| nodes.colors.as_ref());
        packed.node_colors.palette = node_colors.map(palette).unwrap_or_default();
        packed.edge_colors.palette = edges.colors.as_ref().map(palette).unwrap_or_default();
        let window = WINDOW.min(ROWS_PER_PIECE + ends.len());
        Ok(Self {
            edges,
            nodes,
            workers,
            rows_since_poll: 0,
            names: Numbering::new(window)?,
            pairs: Numbering::new(window)?,
            seen_backwards: Vec::new(),
            small_rows: [0; WORD],
            buffers: Default::default(),
            ends,
            result: Assembled { packed, exact_repeats: 0 },
        })
    }

    #[inline]
    fn advance(&mut self, rows: usize) -> Result<()> {
        self.rows_since_poll += rows;
        if self.rows_since_poll < ROWS_PER_PIECE {
            return Ok(());
        }
        self.rows_since_poll = 0;
        self.workers.poll()
    }

    fn add(&mut self, graph: usize) -> Result<(), Fault> {
        let lookup = match self.nodes {
            Some(nodes) => self.add_nodes(nodes, graph)?,
            None => Lookup::Appearing,
        };
        let (places, first_edge) =
            (self.edges.groups.places(graph), self.result.packed.edge_count());
        if places.len() > MAX_EDGES {
            return Err(Error::TooManyEdges(places.len() as u64).into());
        }
        if matches!(lookup, Lookup::Appearing) && places.is_empty() {
            self.names.restart_near(0);
        }
        for piece in pieces(places.clone()) {
            self.advance(piece.len())?;
            let (before, rows) = (piece.start - places.start, self.edges.groups.rows(piece));
            self.add_edges(first_edge + before, before == 0, &rows, lookup)?;
        }
        let n = match lookup {
            Lookup::Consecutive { n, .. } => n,
            _ => self.names.values().len(),
        };
        if n > MAX_VERTICES {
            return Err(Error::TooManyVertices(n as u64).into());
        }
        let directed = self.edges.directed[graph];
        let m = match self.edges.repeats {
            Repeats::Merge => self.merge_repeats(first_edge, n, directed, places)?,
            _ => places.len(),
        };
        let is_named = self.nodes.is_none_or(|nodes| matches!(nodes.naming, Nodes::Named(_)))
            && !matches!(lookup, Lookup::Consecutive { first: 0, .. });
        self.result.packed.close_graph([n, m], directed, is_named.then(|| self.names.values()))?;
        Ok(self.advance(1)?)
    }

    fn add_nodes(&mut self, nodes: &NodeRows, graph: usize) -> Result<Lookup, Fault> {
        let places = nodes.groups.places(graph);
        let (n, mut first, mut is_consecutive) = (places.len(), 0, true);
        if let Nodes::ByRow = nodes.naming {
            first = places.start as i64;
        }
        for piece in pieces(places.clone()) {
            self.advance(piece.len())?;
            let (rows, before) = (nodes.groups.rows(piece.clone()), piece.start - places.start);
            if let Some(colors) = &nodes.colors {
                let ids = &mut self.result.packed.node_colors.ids;
                colors.append(&rows, &mut self.buffers[0], ids)?;
            }
            let Nodes::Named(column) = nodes.naming else {
                continue;
            };
            let names = column.read(&rows, &mut self.buffers[0]);
            if before == 0 {
                first = names[0];
                if names.len() == n && names.iter().copied().eq(0..n as i64) {
                    break;
                }
                self.names.restart_near(first);
            }
            for (position, &name) in (before..).zip(names) {
                is_consecutive &= name == first.wrapping_add(position as i64);
                if self.names.number(name)? as usize != position {
                    return Err(Fault::RepeatedNode(rows.get(position - before)));
                }
            }
        }
        Ok(if is_consecutive { Lookup::Consecutive { first, n } } else { Lookup::Listed })
    }

    #[inline]
    fn add_edges(
        &mut self,
        at: usize,
        are_first: bool,
        rows: &Rows,
        lookup: Lookup,
    ) -> Result<(), Fault> {
        let (packed, names) = (&mut self.result.packed, &mut self.names);
        let [buffer, other_buffer] = &mut self.buffers;
        if let Some(colors) = &self.edges.colors {
            colors.append(rows, buffer, &mut packed.edge_colors.ids)?;
        }
        let sources = self.edges.ends[0].read(rows, buffer);
        let targets = self.edges.ends[1].read(rows, other_buffer);
        let ends = &mut self.ends[at..at + sources.len()];
        match lookup {
            Lookup::Consecutive { first, n } => put_found(ends, [sources, targets], rows, |name| {
                let position = name.wrapping_sub(first) as u64;
                (position < n as u64).then_some(position as u32)
            }),
            Lookup::Listed => put_found(ends, [sources, targets], rows, |name| names.find(name)),
            Lookup::Appearing => {
                if are_first {
                    names.restart_near(sources[0]);
                }
                for ((edge, &source), &target) in ends.iter_mut().zip(sources).zip(targets) {
                    *edge = [names.number(source)?, names.number(target)?];
                }
                Ok(())
            }
        }
    }

    /// Keeps the first listing of each edge from `first` on, which came from the rows at `places`.
    /// Returns how many are left.
    fn merge_repeats(
        &mut self,
        first: usize,
        n: usize,
        directed: bool,
        places: Range<usize>,
    ) -> Result<usize, Fault> {
        let Assembled { packed, exact_repeats } = &mut self.result;
        let ends = &mut self.ends[first..first + places.len()];
        if n <= WORD && !has_repeats(ends, directed, &mut self.small_rows[..n]) {
            return Ok(ends.len());
        }
        let colors = packed.edge_colors.ids.get_mut(first..).unwrap_or_default();
        self.pairs.restart_near(0);
        self.seen_backwards.clear();
        extend(&mut self.seen_backwards, std::iter::repeat_n(false, ends.len()))?;
        let mut kept = 0;
        for position in 0..ends.len() {
            let [u, v] = ends[position];
            let (low, high) = if directed { (u, v) } else { (u.min(v), u.max(v)) };
            let edge = self.pairs.number(i64::from(low) * n as i64 + i64::from(high))? as usize;
            if edge == kept {
                ends[kept] = [u, v];
                if !colors.is_empty() {
                    colors[kept] = colors[position];
                }
                kept += 1;
            } else if colors.get(edge) != colors.get(position) {
                return Err(Fault::ColorConflict(self.edges.groups.rows(places).get(position)));
            } else if ends[edge] == [u, v]
                || std::mem::replace(&mut self.seen_backwards[edge], true)
            {
                *exact_repeats += 1;
            }
            if (position + 1).is_multiple_of(ROWS_PER_PIECE) {
                self.workers.poll()?;
            }
        }
        packed.edge_colors.ids.truncate(first + kept);
        Ok(kept)
    }
}

/// Fills `ends` with the numbers that `find` gives.
#[inline]
fn put_found(
    ends: &mut [[u32; 2]],
    [sources, targets]: [&[i64]; 2],
    rows: &Rows,
    find: impl Fn(i64) -> Option<u32>,
) -> Result<(), Fault> {
    const UNKNOWN: u32 = u32::MAX;
    for ((edge, &source), &target) in ends.iter_mut().zip(sources).zip(targets) {
        *edge = [find(source).unwrap_or(UNKNOWN), find(target).unwrap_or(UNKNOWN)];
    }
    let added = ends.as_flattened();
    // The fold has no early exit, so it is vectorised.
    if !added.iter().fold(false, |any, &end| any | (end == UNKNOWN)) {
        return Ok(());
    }
    let at = added.iter().take_while(|&&end| end != UNKNOWN).count();
    Err([Fault::UnknownSource, Fault::UnknownTarget][at % 2](rows.get(at / 2)))
}

/// Whether an edge of a small graph is listed twice. `rows` has a word for each vertex.
#[inline]
fn has_repeats(ends: &[[u32; 2]], directed: bool, rows: &mut [u64]) -> bool {
    rows.fill(0);
    ends.iter().any(|&[u, v]| {
        let (low, high) = if directed { (u, v) } else { (u.min(v), u.max(v)) };
        let row = &mut rows[low as usize];
        std::mem::replace(row, *row | 1 << high) >> high & 1 == 1
    })
}
