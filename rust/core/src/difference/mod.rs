//! Why two graphs are not isomorphic, in terms that a person can check.

mod counts;
mod feature;
mod surroundings;

use std::collections::BTreeMap;

pub use feature::{Difference, Feature};

use crate::error::Result;
use crate::graph::Graph;
use crate::limits::{Limits, Meter, ensure_memory};

/// Upper bounds on the bytes needed for each vertex of either graph, and for each kind of link.
const BYTES_PER_VERTEX: usize = 160;
const BYTES_PER_KIND: usize = 256;

impl Graph {
    /// The simplest difference from another graph, in the order of [`Feature`].
    ///
    /// `None` says only that it takes a search to tell whether they are isomorphic. It takes
    /// near-linear time, and up to about a second more for triangles.
    pub fn difference(&self, other: &Self, limits: &Limits) -> Result<Option<Difference>> {
        let graphs = [self, other];
        let pair = Pair { graphs, directed: self.directed || other.directed };
        if let Some(found) = pair.sizes() {
            return Ok(Some(found));
        }
        let kinds: usize = graphs.iter().map(|graph| graph.legend.kinds.len()).sum();
        ensure_memory(BYTES_PER_VERTEX * self.n() + BYTES_PER_KIND * kinds)?;
        let meter = Meter::new(limits);
        for count in [Pair::colors, Pair::degrees, Pair::components] {
            meter.spend(self.n() + self.structure.link_count)?;
            if let Some(found) = count(&pair) {
                return Ok(Some(found));
            }
        }
        match surroundings::compare(graphs, pair.directed, &meter)? {
            None => pair.triangles(&meter),
            found => Ok(found),
        }
    }
}

struct Pair<'a> {
    graphs: [&'a Graph; 2],
    directed: bool,
}

impl Pair<'_> {
    fn sizes(&self) -> Option<Difference> {
        let count = |feature, count: &dyn Fn(&Graph) -> usize| {
            self.unequal(feature, self.graphs.map(|graph| count(graph) as u64))
        };
        let edges = |graph: &Graph| match self.directed {
            true => graph.arcs + graph.loops,
            false => graph.edge_count(),
        };
        count(Feature::Nodes, &Graph::n)
            .or_else(|| count(Feature::Edges, &edges))
            .or_else(|| count(Feature::Loops, &|graph| graph.loops))
    }

    fn colors(&self) -> Option<Difference> {
        // "No colour" sorts last, since naming a colour says more.
        let node_color = |side: usize, v| sort_key(counts::node_color(self.graphs[side], v));
        self.by_vertex(node_color, |(_, color)| Feature::NodesColored(color.into())).or_else(|| {
            let colors = self.graphs.map(|graph| {
                let colors = counts::edge_colors(graph, self.directed).into_iter();
                colors.map(|(color, count)| (sort_key(color), count, None))
            });
            self.compare_counts(colors, |(_, color)| Feature::EdgesColored(color.into()))
        })
    }

    fn degrees(&self) -> Option<Difference> {
        let pairs = self.graphs.map(|graph| graph.structure.link_count as u64 / 2);
        let degrees = self.graphs.map(counts::degrees);
        let one_way =
            |way: usize, feature| self.by_vertex(|side, v| degrees[side][v as usize][way], feature);
        let total = |side: usize, v: u32| {
            let (graph, [out, into]) = (self.graphs[side], degrees[side][v as usize]);
            let loops = || graph.legend.class(graph.structure.class(v)).0.arcs();
            out + if self.directed { into } else { loops() }
        };
        let colored = |side: usize, v| (counts::node_color(self.graphs[side], v), total(side, v));
        self.unequal(Feature::AdjacentPairs, pairs)
            .or_else(|| match self.directed {
                true => one_way(0, Feature::OutDegree as fn(u64) -> Feature)
                    .or_else(|| one_way(1, Feature::InDegree)),
                false => self.by_vertex(total, Feature::Degree),
            })
            .or_else(|| {
                self.by_vertex(colored, |(color, degree)| match color {
                    [] if !self.graphs[0].has_node_colors() => Feature::Degree(degree),
                    _ => Feature::ColoredDegree(color.into(), degree),
                })
            })
    }

    fn components(&self) -> Option<Difference> {
        let sizes = self.graphs.map(counts::component_sizes);
        self.unequal(Feature::Components, sizes.each_ref().map(|sizes| sizes.len() as u64)).or_else(
            || {
                let sizes = sizes.map(|sizes| sizes.into_iter().map(|size| (size, 1, None)));
                self.compare_counts(sizes, Feature::ComponentsOfSize)
            },
        )
    }

    fn triangles(&self, meter: &Meter) -> Result<Option<Difference>> {
        let [a, b] = self.graphs.map(|graph| counts::triangles(graph, meter));
        let (Some(a), Some(b)) = (a?, b?) else {
            return Ok(None);
        };
        let at = [a, b];
        let totals = at.each_ref().map(|counts| counts.iter().sum::<u64>() / 3);
        let by_vertex = || self.by_vertex(|side, v| at[side][v as usize], Feature::InTriangles);
        Ok(self.unequal(Feature::Triangles, totals).or_else(by_vertex))
    }

    fn unequal(&self, feature: Feature, counts: [u64; 2]) -> Option<Difference> {
        let directed = self.directed;
        (counts[0] != counts[1]).then_some(Difference { feature, counts, witness: None, directed })
    }

    fn by_vertex<K: Ord>(
        &self,
        value: impl Fn(usize, u32) -> K,
        feature: impl FnOnce(K) -> Feature,
    ) -> Option<Difference> {
        let (n, value) = (self.graphs[0].n() as u32, &value);
        self.compare_counts(
            [0, 1].map(|side| (0..n).map(move |v| (value(side, v), 1, Some(v)))),
            feature,
        )
    }

    /// Adds up each graph's values, given with a count and a witness. Of those with unequal sums it
    /// picks the rarest, and so one that a graph lacks if there is any.
    fn compare_counts<K: Ord>(
        &self,
        values: [impl Iterator<Item = (K, u64, Option<u32>)>; 2],
        feature: impl FnOnce(K) -> Feature,
    ) -> Option<Difference> {
        let mut sums: BTreeMap<K, ([u64; 2], [Option<u32>; 2])> = BTreeMap::new();
        for (side, values) in values.into_iter().enumerate() {
            for (value, count, witness) in values {
                let (counts, witnesses) = sums.entry(value).or_default();
                counts[side] += count;
                witnesses[side] = witnesses[side].or(witness);
            }
        }
        let unequal = sums.into_iter().filter(|(_, ([a, b], _))| a != b);
        let (value, (counts, witnesses)) = unequal.min_by_key(|&(_, ([a, b], _))| a.min(b))?;
        let found = self.unequal(feature(value), counts)?;
        Some(Difference { witness: witnesses[found.more()], ..found })
    }
}

fn sort_key(color: &[u8]) -> (bool, &[u8]) {
    (color.is_empty(), color)
}
