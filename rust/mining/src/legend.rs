//! What the numbers of colours, link kinds and vertex classes stand for.

use std::borrow::Borrow;
use std::hash::Hash;

use conauto_core::{Coloring, Error, Graph, GraphSpec, Palette, Repeats};
use foldhash::HashMap;

/// The number of "no colour", in every legend.
pub const NO_COLOR: u32 = 0;
/// The number of the empty bundle.
pub(crate) const NO_ARCS: u32 = 0;

/// All arcs from one vertex to another, or all loops at one: each colour's number with its
/// multiplicity, sorted by number.
pub type Bundle = [(u32, u32)];

/// Numbers values as they turn up.
#[derive(Clone, Debug, Default)]
struct Numbering<T> {
    values: Vec<T>,
    numbers: HashMap<T, u32>,
}

impl<T: Clone + Hash + Eq> Numbering<T> {
    fn number<Q>(&mut self, value: &Q) -> u32
    where
        Q: ToOwned<Owned = T> + Hash + Eq + ?Sized,
        T: Borrow<Q>,
    {
        if let Some(&number) = self.numbers.get(value) {
            return number;
        }
        self.numbers.insert(value.to_owned(), self.values.len() as u32);
        self.values.push(value.to_owned());
        self.values.len() as u32 - 1
    }
}

/// Numbers the colours, link kinds and vertex classes of some [`Network`](crate::Network)s.
///
/// Two distinct vertices are *linked* when any arc joins them. The link's *kind* is the bundle there
/// and the bundle back; an undirected edge is an arc each way. A vertex's *class* is its colour and
/// its bundle of loops. Among networks that share a legend, equal numbers mean equal things. Numbers
/// go by first appearance, so they are not canonical.
#[derive(Clone, Debug)]
pub struct Legend {
    palette: Palette,
    colors: HashMap<Vec<u8>, u32>,
    bundles: Numbering<Vec<(u32, u32)>>,
    /// The bundles there and back.
    kinds: Numbering<[u32; 2]>,
    reverse: Vec<u32>,
    /// The colour and the bundle of loops.
    classes: Numbering<[u32; 2]>,
}

impl Default for Legend {
    fn default() -> Self {
        let mut legend = Self {
            palette: Palette::new(),
            colors: HashMap::default(),
            bundles: Numbering::default(),
            kinds: Numbering::default(),
            reverse: Vec::new(),
            classes: Numbering::default(),
        };
        legend.number_color(&[]);
        legend.number_bundle(&[]);
        legend
    }
}

impl Legend {
    /// The bytes of each colour, of nodes and edges alike.
    pub fn palette(&self) -> &Palette {
        &self.palette
    }

    /// Kinds are numbered from 0 to below this.
    pub fn kind_count(&self) -> usize {
        self.reverse.len()
    }

    /// Classes are numbered from 0 to below this.
    pub fn class_count(&self) -> usize {
        self.classes.values.len()
    }

    /// The kind of the same link, seen from its other end.
    #[inline]
    pub fn reverse(&self, kind: u32) -> u32 {
        self.reverse[kind as usize]
    }

    /// The arcs along a link of this kind. Those against it are the arcs of its reverse.
    pub fn arcs(&self, kind: u32) -> &Bundle {
        &self.bundles.values[self.kinds.values[kind as usize][0] as usize]
    }

    /// The colour of a vertex of this class.
    pub fn color(&self, class: u32) -> u32 {
        self.classes.values[class as usize][0]
    }

    /// The loops at a vertex of this class.
    pub fn loops(&self, class: u32) -> &Bundle {
        &self.bundles.values[self.classes.values[class as usize][1] as usize]
    }

    /// The graph with a vertex of each of `classes`, and each link `(u, v, kind)` listed from one end.
    pub fn graph(
        &self,
        directed: bool,
        classes: &[u32],
        links: impl IntoIterator<Item = (u32, u32, u32)>,
    ) -> Result<Graph, Error> {
        let (mut edges, mut edge_colors) = (Vec::new(), Vec::new());
        let mut add = |ends: [u32; 2], bundle: &Bundle| {
            for &(color, multiplicity) in bundle {
                edges.extend(std::iter::repeat_n(ends, multiplicity as usize));
                edge_colors.resize(edges.len(), color);
            }
        };
        (0..).zip(classes).for_each(|(v, &class)| add([v, v], self.loops(class)));
        for (u, v, kind) in links {
            add([u, v], self.arcs(kind));
            if directed {
                add([v, u], self.arcs(self.reverse(kind)));
            }
        }
        let node_colors: Vec<u32> = classes.iter().map(|&class| self.color(class)).collect();
        // The core's work grows with the palette, so it gets only the colours that are used.
        let [node_colors, edge_colors] = [node_colors, edge_colors].map(|ids| self.used(ids));
        let [node_colors, edge_colors] = [&node_colors, &edge_colors]
            .map(|colors| colors.as_ref().map(|(palette, ids)| Coloring { palette, ids }));
        let (n, edges, repeats) = (classes.len(), &edges, Repeats::Count);
        Graph::build(&GraphSpec { n, directed, edges, node_colors, edge_colors, repeats })
    }

    /// A palette no longer than `ids`, and `ids` renumbered for it, unless none is a colour.
    fn used(&self, mut ids: Vec<u32>) -> Option<(Palette, Vec<u32>)> {
        if ids.iter().all(|&id| id == NO_COLOR) {
            return None;
        } else if self.palette.len() <= ids.len() {
            return Some((self.palette.clone(), ids));
        }
        let mut palette = Palette::new();
        ids.iter_mut().for_each(|id| *id = palette.push(self.palette.get(*id)));
        Some((palette, ids))
    }

    pub(crate) fn number_color(&mut self, color: &[u8]) -> u32 {
        if let Some(&number) = self.colors.get(color) {
            return number;
        }
        self.colors.insert(color.to_vec(), self.palette.len() as u32);
        self.palette.push(color)
    }

    pub(crate) fn number_bundle(&mut self, bundle: &Bundle) -> u32 {
        self.bundles.number(bundle)
    }

    pub(crate) fn number_kind(&mut self, there: u32, back: u32) -> u32 {
        let kind = self.kinds.number(&[there, back]);
        if kind as usize == self.reverse.len() {
            let reverse = self.kinds.number(&[back, there]);
            self.reverse.push(reverse);
            if reverse != kind {
                self.reverse.push(kind);
            }
        }
        kind
    }

    pub(crate) fn number_class(&mut self, color: u32, loops: u32) -> u32 {
        self.classes.number(&[color, loops])
    }
}
