//! The public graph: a [`Structure`] for the solver, and a legend that gives its numbers meaning.

pub(crate) mod adjacency;
mod build;
mod builder;
pub mod color;
mod color_list;
mod colored;
mod grouping;
pub(crate) mod legend;
mod palette;
mod parts;
pub(crate) mod plain;
pub(crate) mod structure;
#[cfg(test)]
mod tests;
mod view;
pub(crate) mod wire;

use std::hash::{Hash, Hasher};

pub use build::{GraphSpec, Repeats};
pub use builder::GraphBuilder;
pub use color_list::ColorList;
pub use palette::{Coloring, Palette};
pub use view::EdgeList;

use crate::error::{Error, Result};
use crate::graph::structure::{Links, Storage, Structure, inverse};
use crate::limits::{Limits, Meter, ensure_memory};
use legend::Legend;

/// An immutable graph on the vertices `0..n`, with loops, colours and parallel edges.
///
/// Graphs compare and hash by their labelled content, whatever their storage.
#[derive(Clone, Debug)]
pub struct Graph {
    pub(crate) structure: Structure,
    pub(crate) legend: Legend,
    pub(crate) directed: bool,
    /// Arcs between distinct vertices; an undirected edge is two.
    pub(crate) arcs: usize,
    pub(crate) loops: usize,
}

impl Graph {
    /// The number of vertices.
    pub fn n(&self) -> usize {
        self.structure.n
    }

    /// Whether the edges are arcs. It changes how they are listed and counted, but no answer.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// Edges, or arcs if the graph is directed, with loops and parallel ones.
    pub fn edge_count(&self) -> usize {
        self.loops + if self.directed { self.arcs } else { self.arcs / 2 }
    }

    /// The same links, as a directed or an undirected graph. Only a symmetric graph can become
    /// undirected.
    pub fn with_directed(mut self, directed: bool) -> Self {
        self.directed = directed
            || self.structure.reverse.iter().enumerate().any(|(kind, &back)| back != kind as u32);
        self
    }

    /// How the links are kept.
    pub fn storage(&self) -> Storage {
        self.structure.storage()
    }

    /// A copy in the given storage, for tests and measurements.
    pub fn with_storage(&self, storage: Storage) -> Result<Self> {
        Ok(self.with_structure(self.structure.clone().into_storage(storage)?))
    }

    /// The graph in which vertex `v` is called `new_of_old[v]`. Takes time linear in its size.
    pub fn relabel(&self, new_of_old: &[u32]) -> Result<Self> {
        let old = &self.structure;
        let order = self.checked_inverse(new_of_old)?;
        let links = match &old.links {
            Links::Lists(_) => {
                Links::Lists(old.to_lists(|v| new_of_old[v as usize], |v| order[v as usize])?)
            }
            Links::Layers(layers) => {
                let meter = Meter::new(&Limits::default());
                let layer = |&back: &u32| {
                    layers[back as usize].renumbered_transpose(
                        new_of_old,
                        &order,
                        old.link_count,
                        &meter,
                    )
                };
                Links::Layers(old.reverse.iter().map(layer).collect::<Result<_>>()?)
            }
        };
        let classes = order.iter().filter_map(|&v| old.classes.get(v as usize).copied()).collect();
        Ok(self.with_structure(Structure { classes, reverse: old.reverse.clone(), links, ..*old }))
    }

    fn with_structure(&self, structure: Structure) -> Self {
        Self { structure, legend: self.legend.clone(), ..*self }
    }

    pub(crate) fn checked_inverse(&self, labeling: &[u32]) -> Result<Vec<u32>> {
        if labeling.len() != self.n() || labeling.iter().any(|&v| v as usize >= self.n()) {
            return Err(Error::NotAPermutation);
        }
        ensure_memory(2 * size_of_val(labeling))?;
        let order = inverse(labeling);
        let onto =
            order.iter().enumerate().all(|(position, &v)| labeling[v as usize] == position as u32);
        if onto { Ok(order) } else { Err(Error::NotAPermutation) }
    }
}

impl PartialEq for Graph {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.structure, &other.structure);
        if (self.directed, a.n, a.link_count, &self.legend)
            != (other.directed, b.n, b.link_count, &other.legend)
        {
            return false;
        }
        let (mut row_a, mut row_b) = (Vec::new(), Vec::new());
        (0..a.n as u32).all(|v| {
            a.class(v) == b.class(v)
                && if let (Links::Layers(a), Links::Layers(b)) = (&a.links, &b.links) {
                    a.iter().zip(b).all(|(a, b)| a.row(v as usize) == b.row(v as usize))
                } else {
                    a.sorted_links(v, |u| u, &mut row_a);
                    b.sorted_links(v, |u| u, &mut row_b);
                    row_a == row_b
                }
        })
    }
}

impl Eq for Graph {}

impl Hash for Graph {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.directed, self.n(), &self.legend).hash(state);
        for v in 0..self.n() as u32 {
            // A sum, because the order of links depends on storage.
            let mut row = 0u64;
            self.structure.for_each_link(v, |u, kind| {
                row =
                    row.wrapping_add(crate::random::scramble(u64::from(u) << 32 | u64::from(kind)))
            });
            (self.structure.class(v), row).hash(state);
        }
    }
}
