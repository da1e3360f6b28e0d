//! The common case: every constraint is a set of linear equations over GF(2).
//!
//! A bundle's label is a flip applied after its base, up to squares, which no parity sees. The flip
//! is a vector of up to two bits, and each nonzero sum of these is a variable.

use super::bundles::{Bundle, Bundles, Half};
use super::labeling::{Labeling, Problem};
use super::linear::{System, ZERO};
use super::orbit::{Orbit, Step, Tuple};
use super::perm::{self, Perm};
use crate::context::Context;
use crate::error::Result;
use crate::limits::Meter;
use crate::solution::Solution;

#[inline]
fn flipped(bundle: &Bundle, vector: u8) -> Perm {
    perm::product(bundle.group.flips[vector as usize % 4], bundle.base)
}

pub(super) struct Equations<'a> {
    bundles: &'a Bundles,
    system: System,
    /// By bundle, its first variable, or `ZERO` while no constraint has named it.
    first: Vec<u32>,
    /// By variable, its bundle and the bit of the flip that it is, or 0 for the sum of both.
    meanings: Vec<(u32, u8)>,
}

impl<'a> Equations<'a> {
    /// `None` if a table depends on a bundle whose group has squares, or has too long an orbit.
    pub fn new(problem: &mut Problem<'a>, meter: &Meter) -> Result<Option<Self>> {
        let bundles = problem.bundles;
        let has_squares = |&bundle: &u32| bundles.get(bundle).group.squares().order() > 1;
        if problem.tables.scopes.iter().flatten().any(has_squares) {
            return Ok(None);
        }
        let most_variables = 1 + 3 * bundles.all.len();
        let mut equations = Self {
            bundles,
            system: System::with_capacity(most_variables),
            first: vec![ZERO; bundles.all.len()],
            meanings: Vec::with_capacity(most_variables),
        };
        equations.meanings.push((0, 0));
        for &[a, b] in &bundles.parities {
            meter.spend(1)?;
            let (a, b) = (equations.side(a), equations.side(b));
            equations.system.equate(a.0, b.0, a.1 != b.1);
        }
        let (mut orbit, mut terms) = (Orbit::default(), Vec::new());
        for table in 0..problem.tables.scopes.len() as u32 {
            if !equations.add_table(table, problem, &mut orbit, &mut terms, meter)? {
                return Ok(None);
            }
        }
        Ok(Some(equations))
    }

    /// The variable for the sum of those bits of a bundle's flip that are in `bits`.
    #[inline]
    fn variable(&mut self, bundle: u32, bits: u8) -> u32 {
        if bits == 0 {
            return ZERO;
        }
        let first = &mut self.first[bundle as usize];
        if *first == ZERO {
            *first = self.system.add_variable();
            self.meanings.push((bundle, 1));
            if self.bundles.get(bundle).group.rank == 2 {
                let all = [*first, self.system.add_variable(), self.system.add_variable()];
                self.meanings.extend([(bundle, 2), (bundle, 0)]);
                self.system.add_equation(&all, false);
            }
        }
        *first + u32::from(bits) - 1
    }

    /// A half's side, as a variable and a constant to add to it.
    #[inline]
    fn side(&mut self, half: Half) -> (u32, bool) {
        let (bundles, bundle) = (self.bundles, self.bundles.of(half.cell));
        let side = |vector| bundles.side(half, flipped(bundles.get(bundle), vector));
        let (base, x, y) = (side(0), side(1), side(2));
        (self.variable(bundle, u8::from(base != x) | u8::from(base != y) << 1), base)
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
            let bundle = problem.tables.scopes.get(table)[index];
            let Bundle { base, group, .. } = *self.bundles.get(bundle);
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
                terms.push((self.variable(bundle, bit), image));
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
        let Self { bundles, system, first, meanings } = self;
        let solved = system.solve(with_group, context)?;
        let mut vectors = vec![0u8; bundles.all.len()];
        for (variable, &(bundle, bit)) in (0..).zip(&meanings).skip(1) {
            vectors[bundle as usize] |= bit * u8::from(solved.value(variable));
        }
        for ((label, bundle), &vector) in problem.labels.iter_mut().zip(&bundles.all).zip(&vectors)
        {
            *label = flipped(bundle, vector);
        }
        let mut labeling = Labeling::new(problem, with_group, &context.meter)?;
        if !with_group {
            return Ok(labeling.into_solution());
        }
        for ((index, bundle), first) in (0..).zip(&bundles.all).zip(first) {
            let unseen = if first == ZERO { bundle.group } else { bundle.group.squares() };
            labeling.add_local_group(index, unseen)?;
        }
        let (mut flips, mut changes) = (vec![0u8; bundles.all.len()], Vec::new());
        for nth in 0..solved.nullity() {
            changes.clear();
            solved.for_each_in_null_vector(nth, |variable| {
                let (bundle, bit) = meanings[variable as usize];
                if flips[bundle as usize] == 0 && bit != 0 {
                    changes.push((bundle, perm::IDENTITY));
                }
                flips[bundle as usize] |= bit;
            });
            for (bundle, label) in &mut changes {
                let vector =
                    vectors[*bundle as usize] ^ std::mem::take(&mut flips[*bundle as usize]);
                *label = flipped(bundles.get(*bundle), vector);
            }
            labeling.multiply_order(2);
            labeling.add_generator(&mut changes)?;
        }
        Ok(labeling.into_solution())
    }
}
