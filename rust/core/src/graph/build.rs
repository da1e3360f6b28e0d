//! Checks a description of a graph and puts its parts together.

use super::legend::{Kinds, Legend, NO_ARCS, ONE_PLAIN_ARC};
use super::palette::{Coloring, Palette};
use super::{Graph, color, colored, plain};
use crate::bits::{BitMatrix, WORD};
use crate::error::{Error, MAX_EDGES, MAX_VERTICES, Result};
use crate::graph::structure::Structure;
use crate::limits::ensure_memory;
use plain::Wiring;

/// An upper bound on the bytes that numbering the classes takes for each vertex.
const CLASS_BYTES_PER_VERTEX: usize = 64;

/// What to do with an edge that is listed more than once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Repeats {
    /// Keep one. In an undirected graph `(v, u)` repeats `(u, v)`. The colours must agree.
    #[default]
    Merge,
    /// Keep all, as parallel edges.
    Count,
}

/// A graph as a list of edges, borrowed. [`GraphBuilder`](super::GraphBuilder) owns its parts.
#[derive(Clone, Copy, Debug, Default)]
pub struct GraphSpec<'a> {
    /// The number of vertices.
    pub n: usize,
    /// Whether `edges` are arcs.
    pub directed: bool,
    /// Pairs of vertices below `n`.
    pub edges: &'a [[u32; 2]],
    /// One colour for each vertex.
    pub node_colors: Option<Coloring<'a>>,
    /// One colour for each of `edges`.
    pub edge_colors: Option<Coloring<'a>>,
    /// What to do with an edge that is listed more than once.
    pub repeats: Repeats,
}

impl Graph {
    /// Builds a graph in linear time, or with a logarithmic factor for sorting colours.
    ///
    /// # Errors
    /// If the graph is past a limit, a vertex or a colour's index is out of range, the number of
    /// colours is wrong, a colour's bytes are not [an encoding](super::color), or merged edges
    /// differ in colour.
    pub fn build(spec: &GraphSpec) -> Result<Self> {
        check(spec)?;
        Self::build_valid(spec)
    }

    /// [`build`](Self::build) for callers whose description is right by construction.
    pub(crate) fn build_valid(spec: &GraphSpec) -> Result<Self> {
        let mut simple = None;
        if spec.edge_colors.is_none() {
            let wiring = plain::from_edges(spec.n, spec.edges, spec.directed)?;
            let kept =
                wiring.loop_count + if spec.directed { wiring.arcs } else { wiring.arcs / 2 };
            simple = (spec.repeats == Repeats::Merge || kept == spec.edges.len()).then_some(wiring);
        }
        let wiring = match simple {
            Some(wiring) => wiring,
            None => colored::from_edges(
                spec.n,
                spec.edges,
                spec.edge_colors,
                spec.directed,
                spec.repeats == Repeats::Merge,
            )?,
        };
        assemble(spec.n, wiring, spec.directed, spec.node_colors)
    }

    /// Builds a graph from its arcs, with loops on the diagonal.
    ///
    /// # Errors
    /// If the graph is undirected and the matrix is not symmetric, if a bit past the last column
    /// is set, and for colours and limits as [`build`](Self::build).
    pub fn from_matrix(
        arcs: BitMatrix,
        directed: bool,
        node_colors: Option<Coloring>,
    ) -> Result<Self> {
        check_colors("node", node_colors, arcs.n())?;
        check_padding(&arcs)?;
        if !directed && !arcs.is_symmetric() {
            return Err(Error::BadSetting("an undirected graph needs a symmetric matrix".into()));
        }
        Self::from_valid_matrix(arcs, directed, node_colors)
    }

    /// The same without colours, and undirected exactly if the matrix is symmetric.
    pub fn from_adjacency(arcs: BitMatrix) -> Result<Self> {
        check_padding(&arcs)?;
        let directed = !arcs.is_symmetric();
        Self::from_valid_matrix(arcs, directed, None)
    }

    /// [`from_matrix`](Self::from_matrix) for callers whose matrix is right by construction.
    pub(crate) fn from_valid_matrix(
        arcs: BitMatrix,
        directed: bool,
        node_colors: Option<Coloring>,
    ) -> Result<Self> {
        let n = arcs.n();
        debug_assert!(directed || arcs.is_symmetric());
        let graph = assemble(n, plain::from_matrix(arcs, directed)?, directed, node_colors)?;
        if graph.edge_count() > MAX_EDGES {
            return Err(Error::TooManyEdges(graph.edge_count() as u64));
        }
        Ok(graph)
    }
}

fn check(spec: &GraphSpec) -> Result<()> {
    if spec.n > MAX_VERTICES {
        return Err(Error::TooManyVertices(spec.n as u64));
    }
    if spec.edges.len() > MAX_EDGES {
        return Err(Error::TooManyEdges(spec.edges.len() as u64));
    }
    check_colors("node", spec.node_colors, spec.n)?;
    check_colors("edge", spec.edge_colors, spec.edges.len())?;
    let ends = spec.edges.as_flattened();
    let outside = |&v: &u32| v >= spec.n as u32;
    // The fold has no early exit, so it is vectorised.
    if ends.iter().fold(false, |any, v| any | outside(v))
        && let Some(index) = ends.iter().position(outside)
    {
        return Err(Error::VertexOutOfRange {
            edge: index / 2,
            vertex: ends[index].into(),
            n: spec.n,
        });
    }
    Ok(())
}

fn check_colors(what: &'static str, colors: Option<Coloring>, expected: usize) -> Result<()> {
    let Some(Coloring { palette, ids }) = colors else {
        return Ok(());
    };
    if ids.len() != expected {
        return Err(Error::ColorCount { what, expected, found: ids.len() });
    }
    if let Some(id) = ids.iter().copied().max().filter(|&id| id as usize >= palette.len()) {
        let count = palette.len();
        return Err(Error::BadSetting(format!(
            "{what} colour {id} is not in a palette of {count}"
        )));
    }
    let check = |id: u32| {
        color::validate(palette.get(id))
            .map_err(|why| Error::BadSetting(format!("{what} colour {id} is invalid: {why}")))
    };
    // Unused entries may hold anything, and a palette may be shared by many small graphs.
    if palette.len() <= ids.len() + 1 && (0..palette.len() as u32).all(|id| check(id).is_ok()) {
        return Ok(());
    }
    ids.iter().copied().try_for_each(check)
}

fn check_padding(arcs: &BitMatrix) -> Result<()> {
    let (n, used) = (arcs.n(), arcs.n() % WORD);
    match (0..n).find(|&u| used > 0 && arcs.row(u)[n / WORD] >> used != 0) {
        Some(u) => Err(Error::BadSetting(format!("row {u} has a bit past its {n} columns"))),
        None => Ok(()),
    }
}

fn assemble(
    n: usize,
    wiring: Wiring,
    directed: bool,
    node_colors: Option<Coloring>,
) -> Result<Graph> {
    let (table, classes) = number_classes(n, &wiring, node_colors)?;
    let Wiring { links, link_count, kinds, arcs, loop_count, .. } = wiring;
    let structure = Structure { n, classes, reverse: Kinds::reverse(&kinds)?, links, link_count };
    let legend = Legend { classes: table, kinds };
    Ok(Graph {
        structure: structure.into_preferred_storage()?,
        legend,
        directed,
        arcs,
        loops: loop_count,
    })
}

/// The sorted table of classes and each vertex's class; both empty if no vertex has a loop or a
/// colour.
fn number_classes(
    n: usize,
    wiring: &Wiring,
    node_colors: Option<Coloring>,
) -> Result<(Palette, Vec<u32>)> {
    if node_colors.is_none() && wiring.looped.is_empty() {
        return Ok(Default::default());
    }
    let color =
        |v: u32| node_colors.map_or(&[][..], |colors| colors.palette.get(colors.ids[v as usize]));
    let looped_bytes: usize = wiring.looped.iter().map(|&v| color(v).len()).sum();
    let color_bytes = node_colors.map_or(0, |colors| colors.palette.footprint());
    ensure_memory(
        n * CLASS_BYTES_PER_VERTEX
            + 4 * (color_bytes + looped_bytes + wiring.loop_bundles.footprint()),
    )?;

    if let Some(colors) = node_colors.filter(|_| wiring.looped.is_empty()) {
        // All classes start alike, so they are in the order of their colours.
        let mut classes = colors.ids.to_vec();
        let table = colors.palette.ranked_after(NO_ARCS, &mut classes);
        return Ok(unless_plain(table, classes));
    }
    let mut table = Palette::new();
    let mut add = |loops: &[u8], color: &[u8]| {
        table.push_with(|entry| {
            entry.extend_from_slice(loops);
            entry.extend_from_slice(color);
        })
    };
    let mut classes = match node_colors {
        Some(colors) => {
            colors.palette.iter().for_each(|color| _ = add(NO_ARCS, color));
            colors.ids.to_vec()
        }
        None => vec![add(NO_ARCS, &[]); n],
    };
    for (index, &v) in wiring.looped.iter().enumerate() {
        let loops = if wiring.loop_bundles.is_empty() {
            ONE_PLAIN_ARC
        } else {
            wiring.loop_bundles.get(index as u32)
        };
        classes[v as usize] = add(loops, color(v));
    }
    let table = table.ranked(&mut classes);
    Ok(unless_plain(table, classes))
}

fn unless_plain(table: Palette, classes: Vec<u32>) -> (Palette, Vec<u32>) {
    if table.iter().all(|entry| entry == NO_ARCS) { Default::default() } else { (table, classes) }
}
