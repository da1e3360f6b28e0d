//! Vertex invariants for regular graphs, on which refinement stalls.
//!
//! The rule is: apply the first invariant that is not constant on the root's pivot cell. Finding
//! out by computing them everywhere would cost more than the whole search on a symmetric graph, so
//! a [`Watch`] samples them beside the search, and at the end on one vertex of each orbit. So a
//! difference, if there is one, always comes out, and *when* it does changes nothing.

mod ball;
mod dense;
mod signs;
mod watch;

use std::borrow::Cow;

use crate::bits::{self, BitMatrix};
use crate::context::Context;
use crate::error::Result;
use crate::group::Group;

use crate::graph::structure::{Storage, Structure};
use crate::refine::{Refiner, Tracer};
use ball::Ball;
use dense::Dense;
pub(crate) use watch::Watch;

/// Up to this mean degree a graph counts as sparse, however small it is.
const SPARSE_DEGREE: usize = 8;
/// The links that the small and the large ball may follow.
const BALL_LINKS: [usize; 2] = [32, 300];
/// Cliques are not counted when a vertex would cost more than about this many words.
const MAX_CLIQUE_WORDS: usize = 1 << 22;
/// Reading a row takes about the work of following this many links.
const ROW_COST: usize = 2;
/// A cell is large if it holds one live vertex in this many.
const LARGE_CELL_SHARE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Invariant {
    Ball { links: usize },
    Triangles,
    Cliques,
    Quadruples,
}

/// An invariant that splits a cell.
#[derive(Clone, Copy)]
pub(crate) struct Finding {
    invariant: Invariant,
    cell: u32,
}

impl Invariant {
    /// About the work for one vertex, before any has been measured.
    fn least_cost(self, graph: &Structure) -> u64 {
        let degree = graph.mean_degree();
        let cost = match self {
            Self::Ball { links } => links.max(degree * degree),
            Self::Triangles => ROW_COST * degree,
            Self::Cliques => ROW_COST * degree * (1 + degree * degree / graph.n / 2),
            Self::Quadruples => graph.n * degree,
        };
        cost as u64
    }

    /// Measuring all vertices together costs as much as measuring this many one by one.
    fn vertices_for_all(self, graph: &Structure) -> usize {
        const CORNERS: usize = 3;
        if self == Self::Cliques && graph.reverse[0] == 0 { graph.n / CORNERS } else { graph.n }
    }
}

/// The invariants that suit a graph, cheapest first.
fn candidates(graph: &Structure) -> Vec<Invariant> {
    let degree = graph.mean_degree();
    if degree <= SPARSE_DEGREE {
        return BALL_LINKS.map(|links| Invariant::Ball { links }).to_vec();
    }
    if Storage::preferred(graph.n, graph.link_count, graph.kind_count()) == Storage::Sparse {
        return vec![Invariant::Ball { links: 0 }];
    }
    // A vertex has about degree³ / n triangles, and each costs a row of n / 64 words.
    if degree.saturating_pow(3) / bits::WORD > MAX_CLIQUE_WORDS {
        return vec![Invariant::Triangles];
    }
    vec![Invariant::Triangles, Invariant::Cliques, Invariant::Quadruples]
}

/// Computes invariants of a graph under the partition that it had at the root.
struct Gauge<'a> {
    graph: &'a Structure,
    context: &'a Context<'a>,
    cells: Vec<u32>,
    ball: Ball,
    dense: Dense,
    layers: Option<Cow<'a, [BitMatrix]>>,
}

impl<'a> Gauge<'a> {
    fn new(refiner: &Refiner<'a>) -> Self {
        let Refiner { graph, context, .. } = *refiner;
        let cells = (0..graph.n as u32).map(|v| refiner.partition().cell_of(v)).collect();
        Self { graph, context, cells, ball: Ball::default(), dense: Dense::default(), layers: None }
    }

    fn all_cliques(&mut self) -> Result<Vec<u32>> {
        let matrix = first_layer(&mut self.layers, self.graph)?;
        let Context { kernel, meter, .. } = self.context;
        kernel.vectorized(
            #[inline(always)]
            || self.dense.all_cliques(matrix, *kernel, meter),
        )
    }

    /// The invariant's value at `v`, and the work that it took.
    fn measure(&mut self, invariant: Invariant, v: u32) -> Result<(u32, usize)> {
        let Context { kernel, meter, .. } = self.context;
        let (measure, cost) = if let Invariant::Ball { links } = invariant {
            self.ball.measure(self.graph, &self.cells, v, links)
        } else {
            let matrix = first_layer(&mut self.layers, self.graph)?;
            let (measure, rows) = match invariant {
                Invariant::Triangles => self.dense.triangles(matrix, v, *kernel),
                Invariant::Cliques => {
                    let symmetric = self.graph.reverse[0] == 0;
                    kernel.vectorized(
                        #[inline(always)]
                        || self.dense.cliques(matrix, symmetric, v, *kernel, meter),
                    )?
                }
                _ => signs::quadruples(matrix, v, *kernel, meter)?,
            };
            (measure, ROW_COST * rows)
        };
        meter.spend(1 + cost)?;
        Ok(((measure ^ measure >> 32) as u32, 1 + cost))
    }
}

/// Splits the live cells by an invariant, and refines. If the cell where it was found is large,
/// only that is measured, and refinement does the rest. One vertex is measured for each orbit of
/// the `known` automorphisms.
pub(crate) fn refine_by(
    Finding { invariant, cell }: Finding,
    known: &Group,
    refiner: &mut Refiner,
    tracer: &mut impl Tracer,
) -> Result<()> {
    let mut gauge = Gauge::new(refiner);
    let live = refiner.live_cells()?;
    let partition = refiner.partition();
    let live_count: usize = live.iter().map(|&cell| partition.size(cell)).sum();
    let only = (live.contains(&cell) && partition.size(cell) * LARGE_CELL_SHARE >= live_count)
        .then_some(cell);
    let is_wanted = |v: usize| {
        let cell = partition.cell_of(v as u32);
        partition.is_open(cell) && only.is_none_or(|only| only == cell)
    };
    let orbits = known.orbits(refiner.graph.n);
    let to_measure = (0..orbits.len()).filter(|&v| is_wanted(v) && orbits[v] as usize == v).count();
    let together = to_measure > invariant.vertices_for_all(refiner.graph);
    let mut keys = if together { gauge.all_cliques()? } else { vec![0; orbits.len()] };
    for (v, &least) in orbits.iter().enumerate() {
        keys[v] = match is_wanted(v) {
            false => 0,
            true if !together && least as usize == v => gauge.measure(invariant, least)?.0,
            true => keys[least as usize],
        };
    }
    refiner.refine_by(&keys, tracer)
}

/// The dense invariants look at links of one kind, as a matrix whatever the storage.
fn first_layer<'l, 'a>(
    layers: &'l mut Option<Cow<'a, [BitMatrix]>>,
    graph: &'a Structure,
) -> Result<&'l BitMatrix> {
    Ok(match layers {
        Some(layers) => &layers[0],
        empty => &empty.insert(graph.layers()?)[0],
    })
}
