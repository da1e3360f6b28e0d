//! A graph's colours and edges, spelled out again.

use super::Graph;
use super::legend::Bundle;
use super::palette::Palette;
use crate::error::Result;
use crate::limits::ensure_memory;

/// An upper bound on the bytes that listing takes for each edge.
const BYTES_PER_EDGE: usize = 16;

/// Edges in increasing order, parallel ones repeated; `u <= v` if the graph is undirected.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EdgeList {
    /// The ends of each edge.
    pub edges: Vec<[u32; 2]>,
    /// A sorted palette and each edge's colour, unless no edge has one.
    pub colors: Option<(Palette, Vec<u32>)>,
}

impl Graph {
    /// Whether some vertex has a colour. It looks only at the distinct ones.
    pub fn has_node_colors(&self) -> bool {
        (0..self.legend.classes.len() as u32).any(|class| !self.legend.class(class).1.is_empty())
    }

    /// Whether some edge has a colour. It looks only at the distinct ones.
    pub fn has_edge_colors(&self) -> bool {
        let loops = (0..self.legend.classes.len() as u32).map(|class| self.legend.class(class).0);
        let arcs = (0..self.legend.kinds.len() as u32).map(|kind| self.legend.kinds.forward(kind));
        loops.chain(arcs).flat_map(Bundle::colors).any(|(color, _)| !color.is_empty())
    }

    /// A sorted palette and each vertex's colour, unless no vertex has one.
    pub fn node_colors(&self) -> Option<(Palette, Vec<u32>)> {
        let mut palette = Palette::new();
        let mut ids: Vec<u32> = (0..self.legend.classes.len() as u32)
            .map(|class| palette.push(self.legend.class(class).1))
            .collect();
        let palette = palette.ranked(&mut ids);
        any_color(&palette).then(|| {
            (palette, (0..self.n() as u32).map(|v| ids[self.structure.class(v) as usize]).collect())
        })
    }

    /// All edges with their colours, in linear time but for sorting each vertex's neighbours.
    pub fn edges(&self) -> Result<EdgeList> {
        ensure_memory(BYTES_PER_EDGE * self.edge_count())?;
        let mut palette = Palette::new();
        let mut spell = |bundle: Bundle| -> Vec<(u32, usize)> {
            bundle
                .colors()
                .map(|(color, multiplicity)| (palette.push(color), multiplicity))
                .collect()
        };
        let loops: Vec<_> = (0..self.legend.classes.len().max(1) as u32)
            .map(|class| spell(self.legend.class(class).0))
            .collect();
        let arcs: Vec<_> = (0..self.legend.kinds.len() as u32)
            .map(|kind| spell(self.legend.kinds.forward(kind)))
            .collect();
        let colored = any_color(&palette);

        let (mut edges, mut ids) = (
            Vec::with_capacity(self.edge_count()),
            Vec::with_capacity(if colored { self.edge_count() } else { 0 }),
        );
        let mut row = Vec::new();
        for v in 0..self.n() as u32 {
            self.structure.sorted_links(v, |u| u, &mut row);
            let (below, above) = row.split_at(row.partition_point(|&(u, _)| u < v));
            let along = |&(u, kind): &(u32, u32)| (u, &arcs[kind as usize]);
            let below = below.iter().filter(|_| self.directed).map(along);
            let own = (v, &loops[self.structure.class(v) as usize]);
            for (u, bundle) in below.chain([own]).chain(above.iter().map(along)) {
                for &(color, multiplicity) in bundle {
                    edges.extend(std::iter::repeat_n([v, u], multiplicity));
                    if colored {
                        ids.resize(edges.len(), color);
                    }
                }
            }
        }
        let colors = colored.then(|| (palette.ranked(&mut ids), ids));
        Ok(EdgeList { edges, colors })
    }
}

fn any_color(palette: &Palette) -> bool {
    palette.iter().any(|color| !color.is_empty())
}
