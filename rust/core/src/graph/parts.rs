//! A graph with only some of its vertices, or without its colours.

use std::collections::HashMap;

use super::Graph;
use super::build::Repeats;
use super::builder::GraphBuilder;
use super::legend::Bundle;
use crate::error::{Error, Result};

impl Graph {
    /// The subgraph that some distinct vertices induce, in which `vertices[i]` is called `i`. It
    /// takes time for their links, and not for the rest of the graph.
    pub fn induced(&self, vertices: &[u32]) -> Result<Self> {
        let mut positions = HashMap::new();
        positions.try_reserve(vertices.len()).map_err(|_| Error::OutOfMemory)?;
        for (position, &v) in (0..).zip(vertices) {
            if v as usize >= self.n() || positions.insert(v, position).is_some() {
                return Err(Error::BadSetting(format!("vertex {v} is repeated or out of range")));
            }
        }
        self.part(vertices.iter().copied(), |v| positions.get(&v).copied(), [true; 2])
    }

    /// The graph without the colours of its vertices, of its edges, or of both. Parallel edges
    /// still count.
    pub fn without_colors(&self, nodes: bool, edges: bool) -> Result<Self> {
        self.part(0..self.n() as u32, Some, [!nodes, !edges])
    }

    fn part(
        &self,
        vertices: impl Iterator<Item = u32>,
        position: impl Fn(u32) -> Option<u32>,
        [has_node_colors, has_edge_colors]: [bool; 2],
    ) -> Result<Self> {
        let (mut part, mut links) = (GraphBuilder::default(), Vec::new());
        (part.directed, part.repeats) = (self.directed, Repeats::Count);
        let add = |part: &mut GraphBuilder, u, v, bundle: Bundle| {
            for (color, copies) in bundle.colors() {
                for _ in 0..copies {
                    let edge = part.add_edge(u, v)?;
                    part.edge_colors
                        .set_encoded(edge, if has_edge_colors { color } else { &[] })?;
                }
            }
            Ok::<_, Error>(())
        };
        for (u, vertex) in (0..).zip(vertices) {
            let (loops, color) = self.legend.class(self.structure.class(vertex));
            part.node_colors.set_encoded(part.n, if has_node_colors { color } else { &[] })?;
            part.n += 1;
            add(&mut part, u, u, loops)?;
            self.structure.for_each_link(vertex, |neighbor, kind| links.push((neighbor, kind)));
            for (neighbor, kind) in links.drain(..) {
                if let Some(v) = position(neighbor).filter(|&v| self.directed || u < v) {
                    add(&mut part, u, v, self.legend.kinds.forward(kind))?;
                }
            }
        }
        part.build()
    }
}
