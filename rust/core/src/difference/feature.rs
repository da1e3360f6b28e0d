//! A difference as data, and as a sentence.

use std::fmt;

use crate::graph::color;

/// Something that two graphs can have different numbers of.
///
/// Colours are their bytes. Where one graph is directed, an edge of the other is two arcs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// Vertices.
    Nodes,
    /// Edges or arcs, with loops and parallel ones.
    Edges,
    /// Edges from a vertex to itself.
    Loops,
    /// Vertices of this colour.
    NodesColored(Vec<u8>),
    /// Edges or arcs of this colour.
    EdgesColored(Vec<u8>),
    /// Pairs of distinct vertices with any edge or arc between them.
    AdjacentPairs,
    /// Vertices of this degree, to which a loop adds 2.
    Degree(u64),
    /// Vertices that this many arcs leave.
    OutDegree(u64),
    /// Vertices that this many arcs enter.
    InDegree(u64),
    /// Vertices of this colour and degree; in a digraph that counts arcs both in and out.
    ColoredDegree(Vec<u8>, u64),
    /// Connected components, whatever the direction of arcs.
    Components,
    /// Components of this many vertices.
    ComponentsOfSize(u64),
    /// Vertices that this many rounds of colour refinement do not tell from the witness. What lies
    /// within so many steps of a vertex decides that.
    Surroundings(u32),
    /// Sets of three vertices that are all adjacent.
    Triangles,
    /// Vertices in this many triangles.
    InTriangles(u64),
}

/// Proof that two graphs are not isomorphic: they have different numbers of something.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// What was counted.
    pub feature: Feature,
    /// How many the first graph has, and the second.
    pub counts: [u64; 2],
    /// If vertices were counted, one of them from the graph that has [`more`](Self::more).
    pub witness: Option<u32>,
    /// Whether arcs were counted and not edges.
    pub directed: bool,
}

impl Difference {
    /// The graph that has more of the feature: 0 or 1.
    pub fn more(&self) -> usize {
        usize::from(self.counts[1] > self.counts[0])
    }

    /// The colour that the feature names.
    pub fn color(&self) -> Option<&[u8]> {
        match &self.feature {
            Feature::NodesColored(color)
            | Feature::EdgesColored(color)
            | Feature::ColoredDegree(color, _) => Some(color),
            _ => None,
        }
    }

    /// A sentence that spells the witness and the colour as given.
    pub fn sentence(&self, witness: &str, color: &str) -> String {
        let [first, second] = self.counts;
        let (own, other) = if self.more() == 0 { ("first", "second") } else { ("second", "first") };
        let node = format!("node {witness} of the {own} graph");
        let has_no_counterpart = self.witness.is_some() && first.min(second) == 0;
        let edge = if self.directed { "arc" } else { "edge" };
        let (noun, property) = match &self.feature {
            Feature::Nodes => ("node", String::new()),
            Feature::Edges => (edge, String::new()),
            Feature::Loops => ("loop", String::new()),
            Feature::NodesColored(_) => ("node", format!(" of colour {color}")),
            Feature::EdgesColored(_) => (edge, format!(" of colour {color}")),
            Feature::AdjacentPairs => ("pair", " of adjacent nodes".into()),
            Feature::Degree(degree) => ("node", format!(" of degree {degree}")),
            Feature::OutDegree(degree) => ("node", format!(" of out-degree {degree}")),
            Feature::InDegree(degree) => ("node", format!(" of in-degree {degree}")),
            Feature::ColoredDegree(_, degree) => {
                ("node", format!(" of colour {color} and degree {degree}"))
            }
            Feature::Components => ("connected component", String::new()),
            Feature::ComponentsOfSize(size) => {
                ("connected component", format!(" of {}", counted(*size, "node")))
            }
            Feature::Surroundings(steps) => {
                let what = match steps {
                    0 => "colour and loops".into(),
                    _ => format!("surroundings within {}", counted((*steps).into(), "step")),
                };
                if has_no_counterpart {
                    return format!(
                        "{node} has no counterpart: no node of the {other} has the same {what}"
                    );
                }
                ("node", format!(" whose {what} look like those of {node},"))
            }
            Feature::Triangles => ("triangle", String::new()),
            Feature::InTriangles(count) => ("node", format!(" in {}", counted(*count, "triangle"))),
        };
        let counts = format!(
            "the first graph has {}{property} and the second has {second}",
            counted(first, noun)
        );
        if has_no_counterpart { format!("{counts}: {node} has no counterpart") } else { counts }
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bytes = self.color().unwrap_or_default();
        let color =
            color::decode(bytes).map_or_else(|_| format!("{bytes:?}"), |c| format!("{c:?}"));
        f.write_str(&self.sentence(&self.witness.unwrap_or(0).to_string(), &color))
    }
}
