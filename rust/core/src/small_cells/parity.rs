//! The common case: every constraint is a set of linear equations over GF(2).
//!
//! A cluster's label is its base followed by a *flip*, up to squares, which change no parity. The
//! flip is a vector of up to two bits, and each nonzero sum of these bits is a variable.

use super::clusters::{Cluster, Clusters, Half};
use super::labeling::{Labeling, Problem};
use super::linear::{System, ZERO};
use super::orbit::{Orbit, Step, Tuple};
use super::perm::{self, Perm};
use crate::context::Context;
use crate::error::Result;
use crate::limits::Meter;
use crate::solution::Solution;

/// Past both, a cell's tables are imposed one by one instead, so that the first shortens the orbits
/// of the others.
const MAX_FREE_ORBIT: usize = 32;
const MAX_FREE_SLOTS: usize = 32;

#[inline]
fn flipped(cluster: &Cluster, vector: u8) -> Perm {
    perm::product(cluster.group.flips[vector as usize % 4], cluster.base)
}

pub(super) struct Equations<'a> {
    clusters: &'a Clusters,
    system: System,
    /// For each cluster, its first variable, or `ZERO` while no constraint has named it.
    first: Vec<u32>,
    /// For each variable, its cluster and the bit of the flip that it is, or 0 for the sum of both.
    meanings: Vec<(u32, u8)>,
}

impl<'a> Equations<'a> {
    /// `None` if a table depends on a cluster whose group has squares, or has too long an orbit. A
    /// free search also gives up where many tables would each walk a long orbit.
    pub fn new(problem: &mut Problem<'a>, context: &Context) -> Result<Option<Self>> {
        let (clusters, meter) = (problem.clusters, &context.meter);
        let has_squares = |&cluster: &u32| clusters.get(cluster).group.squares().order() > 1;
        if problem.tables.scopes.iter().flatten().any(has_squares) {
            return Ok(None);
        }
        let max_variables = 1 + 3 * clusters.all.len();
        let mut equations = Self {
            clusters,
            system: System::with_capacity(max_variables),
            first: vec![ZERO; clusters.all.len()],
            meanings: Vec::with_capacity(max_variables),
        };
        equations.meanings.push((0, 0));
        for &[a, b] in &clusters.parities {
            meter.spend(1)?;
            let (a, b) = (equations.side(a), equations.side(b));
            equations.system.equate(a.0, b.0, a.1 != b.1);
        }
        let (mut orbit, mut terms) = (Orbit::default(), Vec::new());
        for table in 0..problem.tables.scopes.len() as u32 {
            if !equations.add_table(table, problem, &mut orbit, &mut terms, meter)? {
                return Ok(None);
            }
            if context.is_free && orbit.len() > MAX_FREE_ORBIT {
                let tables = &problem.tables;
                if tables.rows.slots(tables.owners[table as usize]).len() > MAX_FREE_SLOTS {
                    return Ok(None);
                }
            }
        }
        Ok(Some(equations))
    }

    /// The variable for the sum of those bits of a cluster's flip that are in `bits`.
    #[inline]
    fn variable(&mut self, cluster: u32, bits: u8) -> u32 {
        if bits == 0 {
            return ZERO;
        }
        let first = &mut self.first[cluster as usize];
        if *first == ZERO {
            *first = self.system.add_variable();
            self.meanings.push((cluster, 1));
            if self.clusters.get(cluster).group.rank == 2 {
                let all = [*first, self.system.add_variable(), self.system.add_variable()];
                self.meanings.extend([(cluster, 2), (cluster, 0)]);
                self.system.add_equation(&all, false);
            }
        }
        *first + u32::from(bits) - 1
    }

    /// A half's side, as a variable and a constant to add to it.
    #[inline]
    fn side(&mut self, half: Half) -> (u32, bool) {
        let (clusters, cluster) = (self.clusters, self.clusters.of(half.cell));
        let side = |vector| clusters.side(half, flipped(clusters.get(cluster), vector));
        let (base, x, y) = (side(0), side(1), side(2));
        (self.variable(cluster, u8::from(base != x) | u8::from(base != y) << 1), base)
    }

    /// Adds the equations of the flips that give a table its least pattern, in reduced echelon
    /// form. Returns `false` if the pattern's orbit is too long.
    fn add_table(
        &mut self,
        table: u32,
        problem: &mut Problem,
        orbit: &mut Orbit,
        terms: &mut Vec<(u32, usize)>,
        meter: &Meter,
    ) -> Result<bool> {
        terms.clear();
        let whole = problem.tables.whole(table);
        orbit.start(&mut |tuple, out| problem.pattern(table, whole, tuple, out));
        for index in 0..problem.tables.scopes.get(table).len() {
            let cluster = problem.tables.scopes.get(table)[index];
            let Cluster { base, group, .. } = *self.clusters.get(cluster);
            for bit in 1..=group.rank {
                let flip = Tuple::single(index, perm::before(base, group.flips[bit as usize]));
                let length = orbit.len();
                let pattern = &mut |tuple, out: &mut _| problem.pattern(table, whole, tuple, out);
                // The bits of an index say which pivots lead to its pattern.
                let image = match orbit.step(flip, 2, pattern, meter)? {
                    Step::Within(image) => image,
                    Step::Pivot => length,
                    Step::TooLong => return Ok(false),
                };
                terms.push((self.variable(cluster, bit), image));
            }
        }
        let least = orbit.least();
        let mut equation = Vec::with_capacity(terms.len());
        for pivot in 0..orbit.len().ilog2() {
            equation.clear();
            equation
                .extend(terms.iter().filter(|term| term.1 >> pivot & 1 == 1).map(|term| term.0));
            self.system.add_equation(&equation, least >> pivot & 1 == 1);
        }
        Ok(true)
    }

    pub fn solve(
        self,
        mut problem: Problem<'a>,
        with_group: bool,
        context: &'a Context<'a>,
    ) -> Result<Solution> {
        let Self { clusters, system, first, meanings } = self;
        let solved = system.solve(with_group, context)?;
        let mut vectors = vec![0u8; clusters.all.len()];
        for (variable, &(cluster, bit)) in (0..).zip(&meanings).skip(1) {
            vectors[cluster as usize] |= bit * u8::from(solved.value(variable));
        }
        for ((label, cluster), &vector) in
            problem.labels.iter_mut().zip(&clusters.all).zip(&vectors)
        {
            *label = flipped(cluster, vector);
        }
        let mut labeling = Labeling::new(problem, with_group, &context.meter)?;
        if !with_group {
            return Ok(labeling.into_solution());
        }
        for ((index, cluster), first) in (0..).zip(&clusters.all).zip(first) {
            let unseen = if first == ZERO { cluster.group } else { cluster.group.squares() };
            labeling.add_local_group(index, unseen)?;
        }
        let (mut flips, mut changes) = (vec![0u8; clusters.all.len()], Vec::new());
        for nth in 0..solved.nullity() {
            changes.clear();
            solved.for_each_in_null_vector(nth, |variable| {
                let (cluster, bit) = meanings[variable as usize];
                if flips[cluster as usize] == 0 && bit != 0 {
                    changes.push((cluster, perm::IDENTITY));
                }
                flips[cluster as usize] |= bit;
            });
            for (cluster, label) in &mut changes {
                let vector =
                    vectors[*cluster as usize] ^ std::mem::take(&mut flips[*cluster as usize]);
                *label = flipped(clusters.get(*cluster), vector);
            }
            labeling.multiply_order(2);
            labeling.add_generator(&mut changes)?;
        }
        Ok(labeling.into_solution())
    }
}
