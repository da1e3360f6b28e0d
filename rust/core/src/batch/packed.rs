//! Many graphs in a few flat arrays.

use std::borrow::Borrow;
use std::ops::Range;
use std::sync::Arc;

use super::classes::Classes;
use super::source::Source;
use crate::error::Result;
use crate::graph::{Coloring, Graph, GraphSpec, Palette, Repeats};
use crate::ragged::reserve;

/// A graph copies its own colours out of a palette that takes more bytes than this, so that
/// building it does not take time for the colours of all other graphs.
const MAX_SHARED_PALETTE_BYTES: usize = 1 << 11;

/// Appends items, or fails where `extend` would abort.
#[inline]
pub(super) fn extend<T>(list: &mut Vec<T>, items: impl ExactSizeIterator<Item = T>) -> Result<()> {
    reserve(list, items.len())?;
    list.extend(items);
    Ok(())
}

/// The colours of all nodes, or of all edges, of a [`Packed`].
#[derive(Clone, Debug, Default)]
pub(super) struct Colors {
    /// Distinct, valid colours.
    pub palette: Arc<Palette>,
    /// Empty if nothing has a colour.
    pub ids: Vec<u32>,
}

impl Colors {
    fn of(&self, items: Range<usize>) -> Option<Coloring<'_>> {
        let ids = self.ids.get(items).filter(|ids| !ids.is_empty())?;
        Some(Coloring { palette: &self.palette, ids })
    }

    fn without_items(&self) -> Self {
        Self { palette: self.palette.clone(), ids: Vec::new() }
    }
}

/// A collection of graphs, each of which is built from slices when it is wanted.
///
/// Every listed edge counts, and its ends are numbered within its graph.
#[derive(Clone, Debug)]
pub struct Packed {
    pub(super) node_offsets: Vec<usize>,
    pub(super) edge_offsets: Vec<usize>,
    pub(super) directed: Vec<bool>,
    pub(super) ends: Vec<[u32; 2]>,
    pub(super) node_colors: Colors,
    pub(super) edge_colors: Colors,
    /// Empty if each node is named by its position in its graph.
    pub(super) names: Vec<i64>,
}

impl Default for Packed {
    fn default() -> Self {
        Self {
            node_offsets: vec![0],
            edge_offsets: vec![0],
            directed: Vec::new(),
            ends: Vec::new(),
            node_colors: Colors::default(),
            edge_colors: Colors::default(),
            names: Vec::new(),
        }
    }
}

impl Packed {
    /// Packs graphs, in time linear in their size.
    pub fn from_graphs(graphs: impl IntoIterator<Item: Borrow<Graph>>) -> Result<Self> {
        let mut packer = Packer::default();
        graphs.into_iter().try_for_each(|graph| packer.push(graph.borrow(), None))?;
        Ok(packer.finish())
    }

    /// Where each graph's nodes start, and the last one's end.
    pub fn node_offsets(&self) -> &[usize] {
        &self.node_offsets
    }

    /// Where each graph's edges start, and the last one's end.
    pub fn edge_offsets(&self) -> &[usize] {
        &self.edge_offsets
    }

    /// For each graph, whether its edges are arcs.
    pub fn directed(&self) -> &[bool] {
        &self.directed
    }

    /// The ends of all edges.
    pub fn ends(&self) -> &[[u32; 2]] {
        &self.ends
    }

    /// The colours of all nodes, if they were given any.
    pub fn node_colors(&self) -> Option<Coloring<'_>> {
        self.node_colors.of(0..self.node_count())
    }

    /// The colours of all edges, if they were given any.
    pub fn edge_colors(&self) -> Option<Coloring<'_>> {
        self.edge_colors.of(0..self.ends.len())
    }

    /// A number that names each node, unless each is named by its position in its graph.
    pub fn names(&self) -> Option<&[i64]> {
        (!self.names.is_empty()).then_some(&self.names)
    }

    /// The positions of a graph's nodes among all nodes.
    #[inline]
    pub fn nodes_of(&self, index: usize) -> Range<usize> {
        self.node_offsets[index]..self.node_offsets[index + 1]
    }

    #[inline]
    pub(super) fn edges_of(&self, index: usize) -> Range<usize> {
        self.edge_offsets[index]..self.edge_offsets[index + 1]
    }

    pub(super) fn node_count(&self) -> usize {
        self.node_offsets[self.count()]
    }

    pub(super) fn edge_count(&self) -> usize {
        self.edge_offsets[self.count()]
    }

    /// A copy of the graphs in each of the ranges, with or without their colours.
    ///
    /// # Panics
    /// If a range goes past the last graph.
    pub fn select(
        &self,
        ranges: impl IntoIterator<Item = Range<usize>>,
        node_colors: bool,
        edge_colors: bool,
    ) -> Result<Self> {
        let mut chosen = Self {
            node_colors: self.node_colors.without_items(),
            edge_colors: self.edge_colors.without_items(),
            ..Self::default()
        };
        for graphs in ranges {
            let edges = self.edge_offsets[graphs.start]..self.edge_offsets[graphs.end];
            extend(&mut chosen.ends, self.ends[edges].iter().copied())?;
            chosen.append_without_ends(self, graphs, [node_colors, edge_colors])?;
        }
        Ok(chosen)
    }

    /// Appends graphs of a collection that has the same palettes.
    pub(super) fn append_without_ends(
        &mut self,
        other: &Self,
        graphs: Range<usize>,
        [node_colors, edge_colors]: [bool; 2],
    ) -> Result<()> {
        let nodes = other.node_offsets[graphs.start]..other.node_offsets[graphs.end];
        let edges = other.edge_offsets[graphs.start]..other.edge_offsets[graphs.end];
        if let Some(names) = other.names() {
            self.spell_out_names()?;
            extend(&mut self.names, names[nodes.clone()].iter().copied())?;
        } else if !self.names.is_empty() {
            for graph in graphs.clone() {
                extend(&mut self.names, positions(other.nodes_of(graph).len()))?;
            }
        }
        for (own, theirs) in [
            (&mut self.node_offsets, &other.node_offsets),
            (&mut self.edge_offsets, &other.edge_offsets),
        ] {
            let (total, first) = (own[own.len() - 1], theirs[graphs.start]);
            let ends = &theirs[graphs.start + 1..graphs.end + 1];
            extend(own, ends.iter().map(|end| end - first + total))?;
        }
        extend(&mut self.directed, other.directed[graphs].iter().copied())?;
        if let Some(colors) = other.node_colors.of(nodes).filter(|_| node_colors) {
            extend(&mut self.node_colors.ids, colors.ids.iter().copied())?;
        }
        if let Some(colors) = other.edge_colors.of(edges).filter(|_| edge_colors) {
            extend(&mut self.edge_colors.ids, colors.ids.iter().copied())?;
        }
        Ok(())
    }

    /// Ends the graph whose `m` edges and colours were just appended. Its `n` nodes have these names.
    #[inline]
    pub(super) fn close_graph(
        &mut self,
        [n, m]: [usize; 2],
        directed: bool,
        names: Option<&[i64]>,
    ) -> Result<()> {
        if let Some(names) = names {
            self.spell_out_names()?;
            extend(&mut self.names, names.iter().copied())?;
        } else if !self.names.is_empty() {
            extend(&mut self.names, positions(n))?;
        }
        let (nodes, edges) = (self.node_count() + n, self.edge_count() + m);
        extend(&mut self.node_offsets, [nodes].into_iter())?;
        extend(&mut self.edge_offsets, [edges].into_iter())?;
        extend(&mut self.directed, [directed].into_iter())
    }

    #[inline]
    fn spell_out_names(&mut self) -> Result<()> {
        if self.names.len() < self.node_count() {
            for graph in 0..self.count() {
                let n = self.nodes_of(graph).len();
                extend(&mut self.names, positions(n))?;
            }
        }
        Ok(())
    }
}

fn positions(n: usize) -> impl ExactSizeIterator<Item = i64> {
    (0..n).map(|position| position as i64)
}

impl Source for Packed {
    fn count(&self) -> usize {
        self.directed.len()
    }

    fn size(&self, index: usize) -> usize {
        self.nodes_of(index).len() + self.edges_of(index).len()
    }

    fn graph(&self, index: usize) -> Result<Graph> {
        let (nodes, edges) = (self.nodes_of(index), self.edges_of(index));
        let (mut own_node_colors, mut own_edge_colors) = (None, None);
        Graph::build_valid(&GraphSpec {
            n: nodes.len(),
            directed: self.directed[index],
            edges: &self.ends[edges.clone()],
            node_colors: narrowed(self.node_colors.of(nodes), &mut own_node_colors),
            edge_colors: narrowed(self.edge_colors.of(edges), &mut own_edge_colors),
            repeats: Repeats::Count,
        })
    }
}

/// The same colours, kept in `own` if their palette is large.
#[inline]
fn narrowed<'a>(
    colors: Option<Coloring<'a>>,
    own: &'a mut Option<(Palette, Vec<u32>)>,
) -> Option<Coloring<'a>> {
    let colors = colors?;
    if colors.palette.footprint() <= MAX_SHARED_PALETTE_BYTES {
        return Some(colors);
    }
    let (palette, ids) = own.insert(colors.narrowed());
    Some(Coloring { palette, ids })
}

/// Makes a [`Packed`] of graphs that come one by one.
#[derive(Default)]
pub struct Packer {
    packed: Packed,
    node_palette: GrowingPalette,
    edge_palette: GrowingPalette,
}

impl Packer {
    /// Adds a graph, perhaps with a [name](Packed::names) for each node.
    pub fn push(&mut self, graph: &Graph, names: Option<&[i64]>) -> Result<()> {
        assert!(names.is_none_or(|names| names.len() == graph.n()));
        let (packed, list) = (&mut self.packed, graph.edges()?);
        let nodes = packed.node_count()..packed.node_count() + graph.n();
        let edges = packed.ends.len()..packed.ends.len() + list.edges.len();
        self.node_palette.color(&mut packed.node_colors.ids, nodes, graph.node_colors())?;
        self.edge_palette.color(&mut packed.edge_colors.ids, edges.clone(), list.colors)?;
        extend(&mut packed.ends, list.edges.into_iter())?;
        packed.close_graph([graph.n(), edges.len()], graph.is_directed(), names)
    }

    /// The graphs so far.
    pub fn finish(mut self) -> Packed {
        self.packed.node_colors.palette = Arc::new(self.node_palette.palette);
        self.packed.edge_colors.palette = Arc::new(self.edge_palette.palette);
        self.packed
    }
}

/// A palette that takes each colour once.
#[derive(Default)]
pub(super) struct GrowingPalette {
    pub palette: Palette,
    numbers: Classes,
}

impl GrowingPalette {
    pub fn id(&mut self, color: &[u8]) -> Result<u32> {
        let (id, is_new) = self.numbers.insert(color)?;
        if is_new {
            self.palette.push(color);
        }
        Ok(id as u32)
    }

    /// Appends the ids of `items`. None are kept until some item has a colour.
    fn color(
        &mut self,
        all: &mut Vec<u32>,
        items: Range<usize>,
        colors: Option<(Palette, Vec<u32>)>,
    ) -> Result<()> {
        let uncolored_end = match colors {
            Some(_) => items.start,
            None if all.is_empty() => 0,
            None => items.end,
        };
        if uncolored_end > all.len() {
            extend(all, std::iter::repeat_n(self.id(&[])?, uncolored_end - all.len()))?;
        }
        let Some((palette, ids)) = colors else {
            return Ok(());
        };
        let shared = palette.iter().map(|color| self.id(color)).collect::<Result<Vec<_>>>()?;
        extend(all, ids.iter().map(|&id| shared[id as usize]))
    }
}
