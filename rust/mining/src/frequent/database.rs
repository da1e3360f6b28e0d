//! The collection as the miner reads it: only frequent edges, each with one number for its type.

use std::cmp::Reverse;

use conauto_core::Error;
use conauto_core::batch::Source;
use foldhash::HashMap;

use super::query::Query;
use super::rows::{Link, RowStore, Rows};
use crate::memory::reserve;
use crate::twins::first_twins;
use crate::{Bundle, Legend, Meter, Network};

/// What reading a link costs, in links visited.
const WORK_PER_LINK: usize = 16;

/// How an edge lies, seen from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Direction {
    Both,
    Out,
    In,
    Loop,
}

/// A pattern of one edge, seen from one of its ends. Colours are the legend's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct EdgeType {
    pub from: u32,
    pub to: u32,
    pub color: u32,
    pub direction: Direction,
    /// Parallel edges that are otherwise alike are numbered from 0, and each has a type of its own.
    pub copy: u32,
}

impl EdgeType {
    pub fn can_be_leg(self) -> bool {
        self.direction != Direction::Loop && self.copy == 0
    }

    fn reversed(self) -> Self {
        let direction = match self.direction {
            Direction::Out => Direction::In,
            Direction::In => Direction::Out,
            same => same,
        };
        Self { from: self.to, to: self.from, direction, ..self }
    }
}

pub(super) struct Database {
    pub legend: Legend,
    /// Whether any graph is. An undirected edge is then an arc each way.
    pub directed: bool,
    /// The frequent types, from the rarest to the commonest.
    pub types: Vec<EdgeType>,
    /// For each type, the same edge seen from its other end.
    pub reverse: Vec<u32>,
    /// For each colour, the types that start at it, in increasing order.
    pub types_from: Vec<Vec<u32>>,
    pub max_types_per_color: usize,
    /// The smallest graph comes first: it is the cheapest to search, and the likeliest to fail.
    pub graphs: RowStore,
    /// For each of `graphs`, its position in the collection.
    pub positions: Vec<u32>,
}

impl Database {
    pub fn new(source: &dyn Source, query: Query, meter: &Meter) -> Result<Self, Error> {
        let (mut legend, mut networks) = (Legend::default(), Vec::new());
        reserve(&mut networks, source.count())?;
        for index in 0..source.count() {
            let network = Network::new(&source.graph(index)?, &mut legend)?;
            networks.push(with_twins_together(&network, &legend, meter)?);
            meter.spend(WORK_PER_LINK * (1 + source.size(index)))?;
        }
        let directed = networks.iter().any(|(network, _)| network.is_directed());
        let mut positions: Vec<u32> = (0..networks.len() as u32).collect();
        positions.sort_by_cached_key(|&position| networks[position as usize].0.n());
        // `closed` looks one edge past the largest pattern.
        let max_copies = u32::try_from(query.max_edges.saturating_add(1)).unwrap_or(u32::MAX);
        let mut census = TypeCensus { max_copies, ..TypeCensus::default() };
        for &position in &positions {
            census.add(&networks[position as usize].0, &legend, directed, meter)?;
        }

        let mut frequent: Vec<_> =
            census.types.iter().filter(|seen| seen.support >= query.min_support).collect();
        frequent.sort_unstable_by_key(|seen| (seen.support, seen.edge_type));
        let types: Vec<_> = frequent.iter().map(|seen| seen.edge_type).collect();
        let numbers: HashMap<EdgeType, u32> = types.iter().copied().zip(0..).collect();
        let reverse = types.iter().map(|edge_type| numbers[&edge_type.reversed()]).collect();
        let mut types_from = vec![Vec::new(); legend.palette().len()];
        (0..)
            .zip(&types)
            .for_each(|(number, edge_type)| types_from[edge_type.from as usize].push(number));

        let numbers: Vec<_> =
            census.types.iter().map(|seen| numbers.get(&seen.edge_type)).collect();
        let (mut graphs, mut kept, mut start) = (RowStore::new(types.len()), Vec::new(), 0);
        for (&position, &end) in positions.iter().zip(&census.ends) {
            meter.spend(1 + end - start)?;
            kept.clear();
            reserve(&mut kept, end - start)?;
            kept.extend(census.links[start..end].iter().filter_map(|&(from, link)| {
                Some((from, Link { edge_type: *numbers[link.edge_type as usize]?, ..link }))
            }));
            kept.chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);
            graphs.push(&networks[position as usize].1, &kept)?;
            start = end;
        }
        let max_types_per_color = types_from.iter().map(Vec::len).max().unwrap_or(0);
        Ok(Self {
            legend,
            directed,
            types,
            reverse,
            types_from,
            max_types_per_color,
            graphs,
            positions,
        })
    }

    /// The colour of a graph's vertex, if it has a frequent edge.
    pub fn color(&self, rows: &Rows, v: u32) -> Option<u32> {
        Some(self.types[rows.links(v).first()?.edge_type as usize].from)
    }

    /// For each colour, the graphs in which it has a frequent edge.
    pub fn graphs_by_color(&self, meter: &Meter) -> Result<Vec<Vec<u32>>, Error> {
        let mut by_color = vec![Vec::new(); self.types_from.len()];
        for graph in 0..self.graphs.len() as u32 {
            let rows = self.graphs.get(graph);
            meter.spend(1 + rows.n() as usize)?;
            for color in (0..rows.n()).filter_map(|v| self.color(&rows, v)) {
                let graphs = &mut by_color[color as usize];
                if graphs.last() != Some(&graph) {
                    graphs.push(graph);
                }
            }
        }
        Ok(by_color)
    }
}

/// The network renumbered so that twins are consecutive, and each vertex's first twin.
fn with_twins_together(
    network: &Network,
    legend: &Legend,
    meter: &Meter,
) -> Result<(Network, Vec<u32>), Error> {
    let (mut firsts, vertices) = (first_twins(network)?, 0..network.n() as u32);
    // Those twins are not linked. Others are, by a kind that is the same both ways.
    let other_links = |u, v| network.links(u).filter(move |&(to, _)| to != v);
    for v in vertices.clone() {
        for (u, kind) in network.links(v).take_while(|&(u, _)| u < v) {
            let traits = |v| (network.degree(v), network.class(v));
            if firsts[u as usize] == u && traits(u) == traits(v) && legend.reverse(kind) == kind {
                meter.spend(network.degree(v))?;
                if other_links(u, v).eq(other_links(v, u)) {
                    firsts[v as usize] = u;
                    break;
                }
            }
        }
    }
    let mut order: Vec<u32> = vertices.collect();
    // A search that starts among the hubs finds its first occurrence soonest.
    order.sort_unstable_by_key(|&v| (Reverse(network.degree(v)), firsts[v as usize]));
    let mut new_firsts = Vec::with_capacity(order.len());
    for twins in order.chunk_by(|&u, &v| firsts[u as usize] == firsts[v as usize]) {
        new_firsts.extend(std::iter::repeat_n(new_firsts.len() as u32, twins.len()));
    }
    Ok((network.reordered(&order, legend)?, new_firsts))
}

/// A type, and the graphs that were seen to have it.
struct Counted {
    edge_type: EdgeType,
    support: usize,
    last_graph: Option<usize>,
}

/// All links of all graphs, with their types numbered by first appearance.
#[derive(Default)]
struct TypeCensus {
    max_copies: u32,
    types: Vec<Counted>,
    numbers: HashMap<EdgeType, u32>,
    links: Vec<(u32, Link)>,
    /// Where each graph's links end.
    ends: Vec<usize>,
}

impl TypeCensus {
    #[cold]
    fn add_type(&mut self, edge_type: EdgeType) -> Result<u32, Error> {
        let number = self.types.len() as u32;
        reserve(&mut self.types, 1)?;
        self.numbers.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        self.types.push(Counted { edge_type, support: 0, last_graph: None });
        self.numbers.insert(edge_type, number);
        Ok(number)
    }

    fn add(
        &mut self,
        network: &Network,
        legend: &Legend,
        directed: bool,
        meter: &Meter,
    ) -> Result<(), Error> {
        let (graph, color_of) = (Some(self.ends.len()), |v| legend.color(network.class(v)));
        let max_copies = self.max_copies;
        let mut add = |from: u32, to: u32, direction, bundle: &Bundle| {
            let copies = |&(color, count): &(u32, u32)| {
                (0..count.min(max_copies)).map(move |copy| (color, copy))
            };
            for (color, copy) in bundle.iter().flat_map(copies) {
                meter.spend(WORK_PER_LINK)?;
                reserve(&mut self.links, 1)?;
                let edge_type =
                    EdgeType { from: color_of(from), to: color_of(to), color, direction, copy };
                let number = match self.numbers.get(&edge_type) {
                    Some(&number) => number,
                    None => self.add_type(edge_type)?,
                };
                let seen = &mut self.types[number as usize];
                seen.support +=
                    usize::from(std::mem::replace(&mut seen.last_graph, graph) != graph);
                self.links.push((from, Link { edge_type: number, to }));
            }
            Ok::<_, Error>(())
        };
        for from in 0..network.n() as u32 {
            meter.spend(1)?;
            add(from, from, Direction::Loop, legend.loops(network.class(from)))?;
            for (to, kind) in network.links(from) {
                if directed {
                    add(from, to, Direction::Out, legend.arcs(kind))?;
                    add(from, to, Direction::In, legend.arcs(legend.reverse(kind)))?;
                } else {
                    add(from, to, Direction::Both, legend.arcs(kind))?;
                }
            }
        }
        self.ends.push(self.links.len());
        Ok(())
    }
}
