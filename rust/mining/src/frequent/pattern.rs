//! A connected pattern as the edges that it grew by, and its automorphisms.

use conauto_core::{Coloring, Error, Graph, GraphSpec, Palette, Repeats};
use foldhash::HashSet;

use super::database::{Database, Direction, EdgeType};
use crate::Meter;

/// An edge of a pattern, or one that it may grow by. Then `to` may be the next new vertex.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Edge {
    pub from: u32,
    pub to: u32,
    pub edge_type: u32,
}

impl Edge {
    #[inline]
    pub fn reversed(self, database: &Database) -> Self {
        Self { from: self.to, to: self.from, edge_type: database.reverse[self.edge_type as usize] }
    }

    /// The ends as an edge list has them: an arc's tail comes first.
    pub fn ends(self, database: &Database) -> [u32; 2] {
        match database.types[self.edge_type as usize].direction {
            Direction::In => [self.to, self.from],
            _ => [self.from, self.to],
        }
    }

    /// Its image under a permutation.
    #[inline]
    pub fn moved(self, image: impl Fn(u32) -> u32) -> Self {
        Self { from: image(self.from), to: image(self.to), ..self }
    }
}

/// Vertices are numbered as they came, so each edge starts at a vertex that was there before it.
#[derive(Clone, Debug, Default)]
pub(super) struct Pattern {
    pub colors: Vec<u32>,
    pub edges: Vec<Edge>,
}

impl Pattern {
    pub fn n(&self) -> usize {
        self.colors.len()
    }

    #[inline]
    pub fn has(&self, v: u32) -> bool {
        (v as usize) < self.n()
    }

    /// Becomes `parent` with one more edge.
    pub fn set_child(&mut self, parent: &Self, edge: Edge, database: &Database) {
        self.colors.clone_from(&parent.colors);
        self.edges.clone_from(&parent.edges);
        self.edges.push(edge);
        if edge.to as usize == parent.n() {
            self.colors.push(database.types[edge.edge_type as usize].to);
        }
    }

    /// How many of its edges are parallel to `edge`, with the same colour and direction.
    pub fn copies(&self, edge: Edge, database: &Database) -> usize {
        let plain = |edge: Edge| EdgeType { copy: 0, ..database.types[edge.edge_type as usize] };
        let is_copy =
            |old: Edge| (old.from, old.to) == (edge.from, edge.to) && plain(old) == plain(edge);
        self.edges.iter().filter(|&&old| is_copy(old) || is_copy(old.reversed(database))).count()
    }

    /// Lists the edges whose `to` has no other edge. A pattern of one edge has two.
    pub fn list_leaves(&self, database: &Database, degrees: &mut Vec<u32>, leaves: &mut Vec<Edge>) {
        degrees.clear();
        degrees.resize(self.n(), 0);
        for edge in &self.edges {
            degrees[edge.from as usize] += 1;
            degrees[edge.to as usize] += 1;
        }
        leaves.clear();
        // Every vertex but the first came as the `to` of an edge.
        let first = self.edges.first().map(|edge| edge.reversed(database));
        let edges = first.into_iter().chain(self.edges.iter().copied());
        leaves.extend(edges.filter(|edge| degrees[edge.to as usize] == 1));
    }

    pub fn to_graph(&self, database: &Database) -> Result<Graph, Error> {
        let edges: Vec<_> = self.edges.iter().map(|edge| edge.ends(database)).collect();
        let edge_colors =
            self.edges.iter().map(|edge| database.types[edge.edge_type as usize].color);
        let palette = database.legend.palette();
        let colors =
            [own_palette(self.colors.iter().copied(), palette), own_palette(edge_colors, palette)];
        let [node_colors, edge_colors] =
            colors.each_ref().map(|(palette, ids)| Some(Coloring { palette, ids }));
        let (n, directed, repeats) = (self.n(), database.directed, Repeats::Count);
        Graph::build(&GraphSpec { n, directed, edges: &edges, node_colors, edge_colors, repeats })
    }
}

/// The core's work grows with the palette, so it gets only the colours that are used.
fn own_palette(colors: impl Iterator<Item = u32>, all: &Palette) -> (Palette, Vec<u32>) {
    let (mut palette, mut used) = (Palette::new(), Vec::new());
    let number = |color| match used.iter().position(|&known| known == color) {
        Some(position) => position as u32,
        None => {
            used.push(color);
            palette.push(all.get(color))
        }
    };
    let ids = colors.map(number).collect();
    (palette, ids)
}

/// Generators of a pattern's automorphism group.
#[derive(Clone, Debug, Default)]
pub(super) struct Symmetry {
    /// For each generator in turn: its number, a vertex that it moves, and that vertex's image.
    moves: Vec<[u32; 3]>,
}

impl Symmetry {
    /// Adds a generator, as the `[vertex, image]` pairs of the vertices that it moves.
    pub fn add(&mut self, moves: &[[u32; 2]]) {
        let number = self.moves.last().map_or(0, |last| last[0] + 1);
        self.moves.extend(moves.iter().map(|&[v, image]| [number, v, image]));
    }

    pub fn fixes(&self, v: u32) -> bool {
        self.moves.iter().all(|&[_, moved, _]| moved != v)
    }

    fn generators(&self) -> impl Iterator<Item = impl Fn(u32) -> u32> {
        self.moves.chunk_by(|a, b| a[0] == b[0]).map(|moves| {
            move |v| moves.iter().find(|&&[_, moved, _]| moved == v).map_or(v, |found| found[2])
        })
    }

    /// For each of `n` vertices, the least of its orbit.
    pub fn representatives(&self, n: usize) -> Vec<u32> {
        let mut least: Vec<u32> = (0..n as u32).collect();
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &[_, v, image] in &self.moves {
                has_changed |= least[v as usize] < least[image as usize];
                least[image as usize] = least[image as usize].min(least[v as usize]);
            }
        }
        least
    }
}

/// The images of an edge under a pattern's automorphisms.
#[derive(Default)]
pub(super) struct Orbit {
    edges: Vec<Edge>,
    /// For each of `edges` but the first: an earlier one, and the generator that takes it there.
    steps: Vec<(usize, usize)>,
    seen: HashSet<[u32; 2]>,
}

impl Orbit {
    /// The orbit of `edge`, which comes first. All are seen from the same end, so they have its type.
    #[inline]
    pub fn find(
        &mut self,
        edge: Edge,
        is_leg: bool,
        symmetry: &Symmetry,
        database: &Database,
        meter: &Meter,
    ) -> Result<&[Edge], Error> {
        let is_reversible = !is_leg && edge.reversed(database).edge_type == edge.edge_type;
        let ends = |Edge { from, to, .. }| match is_reversible {
            true => [from.min(to), from.max(to)],
            false => [from, to],
        };
        self.edges.clear();
        self.steps.clear();
        self.seen.clear();
        self.edges.push(edge);
        let mut next = 0;
        while let Some(&old) = self.edges.get(next) {
            meter.spend(symmetry.moves.len())?;
            for (number, generator) in symmetry.generators().enumerate() {
                let image = old.moved(generator);
                if image != old && ends(image) != ends(edge) && self.seen.insert(ends(image)) {
                    self.edges.push(image);
                    self.steps.push((next, number));
                }
            }
            next += 1;
        }
        Ok(&self.edges)
    }

    /// The edges last found but the first, each with an automorphism that takes the first there.
    pub fn with_automorphisms(&self, n: usize, symmetry: &Symmetry) -> Vec<(Edge, Vec<u32>)> {
        let mut found: Vec<(Edge, Vec<u32>)> = Vec::new();
        for (&edge, &(earlier, number)) in self.edges[1..].iter().zip(&self.steps) {
            let generator = symmetry.generators().nth(number).expect("it found the edge");
            let so_far = |v| if earlier == 0 { v } else { found[earlier - 1].1[v as usize] };
            let automorphism = (0..n as u32).map(|v| generator(so_far(v))).collect();
            found.push((edge, automorphism));
        }
        found
    }
}
