//! Computes an invariant at a vertex, and says what that costs.

use std::borrow::Cow;

use super::ball::Ball;
use super::dense::Dense;
use super::signs;
use crate::bits::BitMatrix;
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::policy::Invariant;
use crate::refine::Refiner;

/// Reading a row takes about the work of following this many links.
const ROW_COST: usize = 2;

impl Invariant {
    /// About the work for one vertex, before any has been measured.
    pub fn least_cost(self, graph: &Structure) -> u64 {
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
    pub fn vertices_for_all(self, graph: &Structure) -> usize {
        const CORNERS: usize = 3;
        if self == Self::Cliques && graph.reverse[0] == 0 { graph.n / CORNERS } else { graph.n }
    }
}

/// Computes invariants of a graph under the partition that it had at the root.
pub(super) struct Gauge<'a> {
    pub graph: &'a Structure,
    context: &'a Context<'a>,
    pub cells: Vec<u32>,
    ball: Ball,
    dense: Dense,
    layers: Option<Cow<'a, [BitMatrix]>>,
}

impl<'a> Gauge<'a> {
    pub fn new(refiner: &Refiner<'a>) -> Self {
        let Refiner { graph, context, .. } = *refiner;
        let cells = (0..graph.n as u32).map(|v| refiner.partition().cell_of(v)).collect();
        Self { graph, context, cells, ball: Ball::default(), dense: Dense::default(), layers: None }
    }

    pub fn all_cliques(&mut self) -> Result<Vec<u32>> {
        let matrix = first_layer(&mut self.layers, self.graph)?;
        let Context { kernel, meter, .. } = self.context;
        kernel.vectorized(
            #[inline(always)]
            || self.dense.all_cliques(matrix, *kernel, meter),
        )
    }

    /// The invariant's value at `v`, and the work that it took.
    pub fn measure(&mut self, invariant: Invariant, v: u32) -> Result<(u32, usize)> {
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
