//! A graph as sorted lists of neighbours, with a kind for each link and a class for each vertex.

use std::ops::Range;

use conauto_core::{Error, Graph, Palette, ensure_memory};

use crate::legend::{Legend, NO_ARCS, NO_COLOR};

/// Upper bounds on the memory that building takes.
const BYTES_PER_VERTEX: usize = 24;
const BYTES_PER_EDGE: usize = 56;
/// The same for the legend: a colour may bring a bundle, a class and two kinds.
const BYTES_PER_COLOR: usize = 512;

/// A graph as mining reads it. Links are symmetric: `u` lists `v` exactly when `v` lists `u`, with
/// the reverse kind. No vertex lists itself. A [`Legend`] says what kinds and classes mean.
#[derive(Clone, Debug, Default)]
pub struct Network {
    directed: bool,
    offsets: Vec<u32>,
    neighbors: Vec<u32>,
    kinds: Vec<u32>,
    classes: Vec<u32>,
}

impl Network {
    /// Reads a graph, adding its kinds and classes to `legend`. It polls no limits, and takes linear
    /// time but for sorting each vertex's neighbours.
    pub fn new(graph: &Graph, legend: &mut Legend) -> Result<Self, Error> {
        let (n, directed) = (graph.n(), graph.is_directed());
        let list = graph.edges()?;
        ensure_memory(BYTES_PER_VERTEX * n + BYTES_PER_EDGE * list.edges.len())?;
        let node_colors = renumbered(graph.node_colors(), legend)?;
        let mut edge_colors = renumbered(list.colors, legend)?;

        // Each run of equal pairs is one bundle. Both of its ends get a half link for it.
        let runs = || list.edges.chunk_by(|a, b| a == b);
        let mut starts = vec![0u32; n + 2];
        for [u, v] in runs().map(|run| run[0]).filter(|[u, v]| u != v) {
            starts[u as usize + 2] += 1;
            starts[v as usize + 2] += 1;
        }
        (2..n + 2).for_each(|v| starts[v] += starts[v - 1]);
        let mut halves = vec![HalfLink::default(); starts[n + 1] as usize];
        let mut loops = vec![NO_ARCS; n];
        let plain_arc = legend.number_bundle(&[(NO_COLOR, 1)]);
        let (mut first, mut bundle) = (0, Vec::new());
        for run in runs() {
            let arcs = match edge_colors.get_mut(first..first + run.len()) {
                None if run.len() == 1 => plain_arc,
                None => legend.number_bundle(&[(NO_COLOR, run.len() as u32)]),
                Some(colors) => {
                    colors.sort_unstable();
                    let equal = colors.chunk_by(|a, b| a == b);
                    bundle.clear();
                    bundle.extend(equal.map(|same| (same[0], same.len() as u32)));
                    legend.number_bundle(&bundle)
                }
            };
            first += run.len();
            let ([u, v], back) = (run[0], if directed { NO_ARCS } else { arcs });
            if u == v {
                loops[u as usize] = arcs;
                continue;
            }
            for (from, to, bundles) in [(u, v, [arcs, back]), (v, u, [back, arcs])] {
                let next = &mut starts[from as usize + 1];
                halves[*next as usize] = HalfLink { to, bundles };
                *next += 1;
            }
        }
        drop(list.edges);

        let mut network = Self::with_capacity(directed, n, halves.len());
        let (mut last_kind, mut last_class) = (None, None);
        for v in 0..n {
            let row = &mut halves[starts[v] as usize..starts[v + 1] as usize];
            row.sort_unstable_by_key(|half| half.to);
            for link in row.chunk_by(|a, b| a.to == b.to) {
                // Of two halves, one has the arcs there and the other those back.
                let (a, b) = (link[0].bundles, link[link.len() - 1].bundles);
                let bundles = [a[0].max(b[0]), a[1].max(b[1])];
                network.neighbors.push(link[0].to);
                network
                    .kinds
                    .push(cached(&mut last_kind, bundles, |a, b| legend.number_kind(a, b)));
            }
            let class = [node_colors.get(v).copied().unwrap_or(NO_COLOR), loops[v]];
            network.classes.push(cached(&mut last_class, class, |a, b| legend.number_class(a, b)));
            network.offsets.push(network.neighbors.len() as u32);
        }
        Ok(network)
    }

    fn with_capacity(directed: bool, n: usize, links: usize) -> Self {
        let [mut offsets, classes, neighbors, kinds] =
            [n + 1, n, links, links].map(Vec::with_capacity);
        offsets.push(0);
        Self { directed, offsets, neighbors, kinds, classes }
    }

    /// The network on the vertices in `order`, in which `order[v]` is called `v`. Takes linear time.
    pub fn reordered(&self, order: &[u32], legend: &Legend) -> Result<Self, Error> {
        const LEFT_OUT: u32 = u32::MAX;
        ensure_memory(size_of::<u32>() * (3 * self.n() + 2 * self.link_count()))?;
        let mut network = Self::with_capacity(self.directed, order.len(), 0);
        let mut next = vec![LEFT_OUT; self.n()];
        order.iter().for_each(|&old| next[old as usize] = 0);
        let mut links = 0;
        for &old in order {
            next[old as usize] = links;
            let kept = self.neighbors(old).iter().filter(|&&u| next[u as usize] != LEFT_OUT);
            links += kept.count() as u32;
            network.offsets.push(links);
            network.classes.push(self.class(old));
        }
        (network.neighbors, network.kinds) = (vec![0; links as usize], vec![0; links as usize]);
        // Each vertex enters itself in its neighbours' lists, which therefore come out sorted.
        for (v, &old) in (0..).zip(order) {
            for (u, kind) in self.links(old) {
                let slot = &mut next[u as usize];
                if *slot != LEFT_OUT {
                    network.neighbors[*slot as usize] = v;
                    network.kinds[*slot as usize] = legend.reverse(kind);
                    *slot += 1;
                }
            }
        }
        Ok(network)
    }

    /// The number of vertices.
    #[inline]
    pub fn n(&self) -> usize {
        self.classes.len()
    }

    /// Whether the graph listed arcs. Kinds mean the same either way.
    pub fn is_directed(&self) -> bool {
        self.directed
    }

    /// Ordered pairs of linked vertices: each link counts from both ends.
    pub fn link_count(&self) -> usize {
        self.neighbors.len()
    }

    /// The positions of the links from `v` among all links, for tables with an entry for each.
    #[inline]
    pub fn link_range(&self, v: u32) -> Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    /// The number of vertices that are linked to `v`.
    #[inline]
    pub fn degree(&self, v: u32) -> usize {
        self.link_range(v).len()
    }

    /// The vertices that are linked to `v`, in increasing order.
    #[inline]
    pub fn neighbors(&self, v: u32) -> &[u32] {
        &self.neighbors[self.link_range(v)]
    }

    /// The kind of the link from `v` to each of its [`neighbors`](Self::neighbors).
    #[inline]
    pub fn kinds(&self, v: u32) -> &[u32] {
        &self.kinds[self.link_range(v)]
    }

    /// Each neighbour of `v`, with the kind of the link to it.
    #[inline]
    pub fn links(&self, v: u32) -> impl ExactSizeIterator<Item = (u32, u32)> + Clone + '_ {
        self.neighbors(v).iter().copied().zip(self.kinds(v).iter().copied())
    }

    /// The kind of the link from `u` to `v`, by binary search.
    #[inline]
    pub fn kind(&self, u: u32, v: u32) -> Option<u32> {
        self.neighbors(u).binary_search(&v).ok().map(|position| self.kinds(u)[position])
    }

    /// The class of `v`.
    #[inline]
    pub fn class(&self, v: u32) -> u32 {
        self.classes[v as usize]
    }

    /// The class of each vertex.
    pub fn classes(&self) -> &[u32] {
        &self.classes
    }
}

/// A neighbour, with the bundles there and back as far as one run of edges gives them.
#[derive(Clone, Copy, Default)]
struct HalfLink {
    to: u32,
    bundles: [u32; 2],
}

/// Each item's colour by the legend's numbers; empty if none has one.
fn renumbered(colors: Option<(Palette, Vec<u32>)>, legend: &mut Legend) -> Result<Vec<u32>, Error> {
    let (palette, mut ids) = colors.unwrap_or_default();
    ensure_memory(palette.iter().map(|color| BYTES_PER_COLOR + 3 * color.len()).sum())?;
    let numbers: Vec<u32> = palette.iter().map(|color| legend.number_color(color)).collect();
    ids.iter_mut().for_each(|id| *id = numbers[*id as usize]);
    Ok(ids)
}

/// Skips the look-up when a pair repeats, as nearly all do in a graph without colours.
fn cached(
    last: &mut Option<([u32; 2], u32)>,
    pair: [u32; 2],
    look_up: impl FnOnce(u32, u32) -> u32,
) -> u32 {
    match *last {
        Some((known, number)) if known == pair => number,
        _ => last.insert((pair, look_up(pair[0], pair[1]))).1,
    }
}

#[cfg(test)]
mod tests {
    use conauto_core::{GraphBuilder, Repeats};

    use super::*;

    fn spelled_out(network: &Network, legend: &Legend) -> Graph {
        let vertices = 0..network.n() as u32;
        let links = vertices.flat_map(|u| network.links(u).map(move |(v, kind)| (u, v, kind)));
        let links = links.filter(|(u, v, _)| u < v);
        legend.graph(network.is_directed(), network.classes(), links).unwrap()
    }

    #[test]
    fn a_network_keeps_all_of_its_graph_in_any_order() {
        let mut legend = Legend::default();
        for (directed, colors) in [(false, 0), (true, 0), (false, 3), (true, 3)] {
            let mut builder = GraphBuilder::new(5);
            (builder.directed, builder.repeats) = (directed, Repeats::Count);
            for i in 0..14u32 {
                let edge = builder.add_edge(i * i % 5, i * 7 / 3 % 5).unwrap();
                if colors > 0 {
                    builder.edge_colors.set(edge, i % colors).unwrap();
                    builder.node_colors.set(i as usize % 4, i % colors).unwrap();
                }
            }
            let graph = builder.build().unwrap();
            let network = Network::new(&graph, &mut legend).unwrap();
            assert_eq!(spelled_out(&network, &legend), graph);
            let moved = network.reordered(&[2, 0, 1, 4, 3], &legend).unwrap();
            assert!((0..5).all(|v| moved.neighbors(v).is_sorted()));
            assert_eq!(spelled_out(&moved, &legend), graph.relabel(&[1, 2, 0, 4, 3]).unwrap());
        }
    }
}
