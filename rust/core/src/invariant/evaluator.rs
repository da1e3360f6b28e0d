//! Computes an invariant at one vertex or at many, and says what that costs.

use std::borrow::Cow;

use super::ball::Ball;
use super::dense::Dense;
use super::induced::Induced;
use super::sign_matrix::SignMatrix;
use super::signs;
use super::two_steps::TwoSteps;
use crate::bits::BitMatrix;
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::{Storage, Structure};
use crate::refine::Refiner;
use crate::scheme::{Invariant, hash};

/// Reading a row takes about the work of following this many links.
const ROW_COST: usize = 2;

/// Computes invariants of a graph under the partition that it had at the root.
pub(super) struct InvariantEvaluator<'a> {
    graph: &'a Structure,
    context: &'a Context<'a>,
    pub cells: Vec<u32>,
    pub target: u32,
    ball: Ball,
    two_steps: TwoSteps,
    dense: Dense,
    layers: Option<Cow<'a, [BitMatrix]>>,
    induced: Option<Induced>,
}

impl<'a> InvariantEvaluator<'a> {
    pub fn new(refiner: &Refiner<'a>, target: u32) -> Self {
        let Refiner { graph, context, .. } = *refiner;
        let cells = refiner.partition().cell_of_each().to_vec();
        let (ball, two_steps, dense, layers, induced) = Default::default();
        Self { graph, context, cells, target, ball, two_steps, dense, layers, induced }
    }

    /// About the work for the first vertex, before any has been measured.
    pub fn min_cost(&self, invariant: Invariant) -> u64 {
        let (graph, degree) = (self.graph, self.graph.mean_degree());
        let cliques = |degree: usize| ROW_COST * degree * (1 + degree * degree / graph.n / 2);
        let is_listed =
            Storage::preferred(graph.n, graph.link_count, graph.kind_count()) == Storage::Sparse;
        let cost = match invariant {
            Invariant::Ball { links } => links.max(degree * degree),
            Invariant::TwoSteps => degree * degree,
            Invariant::Triangles if is_listed => graph.link_count / 8,
            Invariant::Triangles => ROW_COST * degree,
            Invariant::Cliques => cliques(degree),
            Invariant::InducedCliques { reach, .. } => graph.n * reach / 2 + cliques(reach),
            Invariant::Quadruples => graph.n * degree,
        };
        cost as u64
    }

    /// Measuring all vertices together costs as much as measuring this many one by one.
    pub fn vertices_for_all(&self, invariant: Invariant) -> usize {
        /// Each triangle is met once instead of from its three corners.
        const CORNERS: usize = 3;
        /// Each product is taken once instead of from its four rows and their negatives.
        const SIGNED_ROWS: usize = 8;
        match invariant {
            Invariant::Cliques if self.graph.reverse[0] == 0 => self.graph.n / CORNERS,
            Invariant::InducedCliques { .. } => self.graph.n / CORNERS,
            Invariant::Quadruples => self.graph.n / SIGNED_ROWS,
            _ => self.graph.n,
        }
    }

    /// The invariant's values at those vertices that are best measured together.
    pub fn measure_together(
        &mut self,
        invariant: Invariant,
        wanted: &[u32],
    ) -> Result<Vec<Option<u32>>> {
        let Context { kernel, meter, .. } = self.context;
        let mut values = vec![None; self.graph.n];
        if wanted.len() <= self.vertices_for_all(invariant) {
            return Ok(values);
        }
        let mut all_cliques = |matrix| {
            kernel.vectorized(
                #[inline(always)]
                || self.dense.all_cliques(matrix, *kernel, meter),
            )
        };
        match invariant {
            Invariant::Cliques => {
                values = all_cliques(first_layer(&mut self.layers, self.graph)?)?
                    .into_iter()
                    .map(Some)
                    .collect();
            }
            Invariant::InducedCliques { common, max_degree, .. } => {
                let induced = Induced::new(
                    self.graph,
                    &self.cells,
                    self.target,
                    (common, max_degree),
                    meter,
                )?;
                let found = induced.members.iter().zip(all_cliques(&induced.matrix)?);
                found.for_each(|(&v, value)| values[v as usize] = Some(value));
            }
            _ => {
                let matrix = first_layer(&mut self.layers, self.graph)?;
                while let Some(&v) = wanted.iter().find(|&&v| values[v as usize].is_none())
                    && let Some(signs) = SignMatrix::around(matrix, v, *kernel, meter)?
                    && signs.vertices.as_flattened().contains(&v)
                {
                    let sums = kernel.vectorized(
                        #[inline(always)]
                        || signs.quadruples(meter),
                    )?;
                    for (pair, sum) in signs.vertices.iter().zip(sums) {
                        pair.iter().for_each(|&v| values[v as usize] = Some(sum));
                    }
                }
            }
        }
        Ok(values)
    }

    /// The invariant's value at `v`, and the work that it took.
    pub fn measure(&mut self, invariant: Invariant, v: u32) -> Result<(u32, usize)> {
        let (graph, Context { kernel, meter, .. }) = (self.graph, self.context);
        let in_links = |(measure, rows): (u64, usize)| (measure, ROW_COST * rows);
        let mut cliques = |matrix, symmetric, v| {
            kernel.vectorized(
                #[inline(always)]
                || self.dense.cliques(matrix, symmetric, v, *kernel, meter),
            )
        };
        let (measure, cost) = match invariant {
            Invariant::Ball { links } => self.ball.measure(graph, &self.cells, v, links),
            Invariant::TwoSteps => self.two_steps.measure(graph, &self.cells, v),
            Invariant::Triangles => {
                in_links(self.dense.triangles(first_layer(&mut self.layers, graph)?, v, *kernel))
            }
            Invariant::Cliques => {
                in_links(cliques(first_layer(&mut self.layers, graph)?, graph.reverse[0] == 0, v)?)
            }
            Invariant::InducedCliques { common, max_degree, .. } => {
                let induced = match &mut self.induced {
                    Some(induced) => induced,
                    empty => empty.insert(Induced::new(
                        graph,
                        &self.cells,
                        self.target,
                        (common, max_degree),
                        meter,
                    )?),
                };
                in_links(cliques(&induced.matrix, true, induced.row_of(v))?)
            }
            Invariant::Quadruples => in_links(signs::quadruples(
                first_layer(&mut self.layers, graph)?,
                v,
                *kernel,
                meter,
            )?),
        };
        meter.spend(1 + cost)?;
        Ok((hash::fold(measure), 1 + cost))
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
