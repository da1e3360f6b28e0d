//! Solves the equations that are left after merging.
//!
//! In a good order most of them just define a new variable by older ones. The variables that no
//! equation defines are *parameters*, and the equations that define no variable are rows of bits
//! over the parameters.

use super::super::schedule::narrowest_first;
use crate::bits::{self, WORD, words_for};
use crate::context::{Context, refill};
use crate::error::Result;
use crate::limits::{Meter, ensure_memory};
use crate::ragged::Ragged;

const UNSEEN: u32 = u32::MAX;

/// Takes the variables that are 1 in a null vector.
pub(super) type Sink<'a> = &'a mut dyn FnMut(&mut Vec<u32>) -> Result<()>;

/// Sets the values of the equations' variables, and gives `sink` a basis of their null space.
pub(super) fn solve(
    equations: &Ragged,
    sums: &[bool],
    values: &mut [bool],
    mut sink: Option<Sink>,
    context: &Context,
) -> Result<()> {
    if equations.is_empty() {
        return Ok(());
    }
    let order = narrowest_first(equations, values.len(), &context.meter)?;
    let mut part = Part::new(equations, sums, values.len());
    let mut order = order.into_iter().peekable();
    while let Some(first) = order.next() {
        part.start(first);
        while let Some(next) = order.next_if(|&next| part.touches(next)) {
            part.add(next);
        }
        let echelon = context.kernel.vectorized(
            #[inline(always)]
            || part.eliminate(&context.meter),
        )?;
        part.assign(&echelon, values);
        if let Some(sink) = &mut sink {
            part.null_vectors(&echelon, sink, &context.meter)?;
        }
    }
    Ok(())
}

#[inline(always)]
fn add_row(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}

/// Independent rows, each kept under its first bit. The bit after the parameters is the sum.
struct Echelon {
    parameters: usize,
    words: usize,
    rows: Vec<u64>,
    rank: usize,
}

impl Echelon {
    #[inline(always)]
    fn row(&self, pivot: usize) -> Option<&[u64]> {
        Some(&self.rows[pivot * self.words..][..self.words]).filter(|row| row[pivot / WORD] != 0)
    }

    /// Adds a row unless it depends on the others. Returns the work.
    #[inline(always)]
    fn insert(&mut self, row: &mut [u64]) -> usize {
        let (mut from, mut work) = (0, 0);
        while let Some(pivot) =
            bits::next(row, from).filter(|&bit| (bit as usize) < self.parameters)
        {
            let Some(other) = self.row(pivot as usize) else {
                self.rows[pivot as usize * self.words..][..self.words].copy_from_slice(row);
                self.rank += 1;
                break;
            };
            add_row(row, other);
            (from, work) = (pivot, work + self.words);
        }
        work
    }

    /// The solution in which, of the free parameters and the sum's bit, only `one` is 1.
    fn solution(&self, one: usize) -> Vec<u64> {
        let mut solution = vec![0; self.words];
        bits::insert(&mut solution, one as u32);
        for pivot in (0..one).rev() {
            let Some(row) = self.row(pivot) else { continue };
            let common = row.iter().zip(&solution).fold(0, |sum, (a, b)| sum ^ a & b);
            solution[pivot / WORD] |= u64::from(common.count_ones() & 1) << (pivot % WORD);
        }
        solution
    }
}

/// A connected part of the system.
struct Part<'a> {
    equations: &'a Ragged,
    sums: &'a [bool],
    /// For each variable, its index in `variables` of the part that has it.
    indices: Vec<u32>,
    /// Each with the equation that defines it by earlier ones, or none for a parameter.
    variables: Vec<(u32, Option<u32>)>,
    parameters: usize,
    checks: Vec<u32>,
    lanes: Vec<u64>,
}

impl<'a> Part<'a> {
    fn new(equations: &'a Ragged, sums: &'a [bool], variables: usize) -> Self {
        let indices = vec![UNSEEN; variables];
        let (variables, checks, lanes) = Default::default();
        Self { equations, sums, indices, variables, parameters: 0, checks, lanes }
    }

    fn start(&mut self, equation: u32) {
        self.variables.clear();
        self.checks.clear();
        self.parameters = 0;
        self.add(equation);
    }

    fn touches(&self, equation: u32) -> bool {
        self.equations.get(equation).iter().any(|&term| self.indices[term as usize] != UNSEEN)
    }

    fn add(&mut self, equation: u32) {
        let known = self.variables.len();
        for &variable in self.equations.get(equation) {
            if self.indices[variable as usize] == UNSEEN {
                self.indices[variable as usize] = self.variables.len() as u32;
                self.variables.push((variable, None));
            }
        }
        match &mut self.variables[known..] {
            [] => self.checks.push(equation),
            [parameters @ .., defined] => {
                self.parameters += parameters.len();
                defined.1 = Some(equation);
            }
        }
    }

    /// The indices of an equation's variables.
    #[inline(always)]
    fn terms(&self, equation: u32) -> impl Iterator<Item = usize> {
        self.equations.get(equation).iter().map(|&term| self.indices[term as usize] as usize)
    }

    #[inline(always)]
    fn eliminate(&self, meter: &Meter) -> Result<Echelon> {
        let (parameters, words) = (self.parameters, words_for(self.parameters + 1));
        ensure_memory(size_of::<u64>() * words * (self.variables.len() + parameters))?;
        let mut echelon = Echelon { parameters, words, rows: vec![0; parameters * words], rank: 0 };
        // Each variable as a sum of parameters.
        let mut expressions = vec![0; self.variables.len() * words];
        let sum_up = |equation: u32, known: &[u64], row: &mut [u64]| {
            row[parameters / WORD] = u64::from(self.sums[equation as usize]) << (parameters % WORD);
            for index in self.terms(equation).filter(|index| index * words < known.len()) {
                add_row(row, &known[index * words..][..words]);
            }
            meter.spend(words * self.equations.get(equation).len())
        };
        // The newest parameter comes first: it is in the fewest rows.
        let mut parameter = parameters as u32;
        for (index, &(_, definition)) in self.variables.iter().enumerate() {
            let (known, rest) = expressions.split_at_mut(index * words);
            if let Some(equation) = definition {
                sum_up(equation, known, &mut rest[..words])?;
            } else {
                parameter -= 1;
                bits::insert(rest, parameter);
            }
        }
        let mut row = vec![0; words];
        for &equation in &self.checks {
            if echelon.rank == parameters {
                break;
            }
            row.fill(0);
            sum_up(equation, &expressions, &mut row)?;
            meter.spend(echelon.insert(&mut row))?;
        }
        Ok(echelon)
    }

    /// Works out every variable for up to 64 solutions at once, one in each bit of a lane.
    fn evaluate(&mut self, solutions: &[Vec<u64>]) {
        let mut lanes = std::mem::take(&mut self.lanes);
        refill(&mut lanes, self.variables.len(), 0);
        let lane_of = |bit: usize| {
            let set =
                solutions.iter().map(|solution| u64::from(bits::contains(solution, bit as u32)));
            set.rev().fold(0, |lane, bit| lane << 1 | bit)
        };
        let (with_sums, mut parameter) = (lane_of(self.parameters), self.parameters);
        for (index, &(_, definition)) in self.variables.iter().enumerate() {
            lanes[index] = if let Some(equation) = definition {
                let sum = with_sums * u64::from(self.sums[equation as usize]);
                self.terms(equation).fold(sum, |sum, term| sum ^ lanes[term])
            } else {
                parameter -= 1;
                lane_of(parameter)
            };
        }
        self.lanes = lanes;
    }

    fn assign(&mut self, echelon: &Echelon, values: &mut [bool]) {
        self.evaluate(&[echelon.solution(self.parameters)]);
        for (&(variable, _), &lane) in self.variables.iter().zip(&self.lanes) {
            values[variable as usize] = lane == 1;
        }
    }

    fn null_vectors(&mut self, echelon: &Echelon, sink: Sink, meter: &Meter) -> Result<()> {
        let free: Vec<usize> =
            (0..self.parameters).filter(|&bit| echelon.row(bit).is_none()).collect();
        for batch in free.chunks(WORD) {
            let solve =
                |&one: &usize| meter.spend(one * echelon.words).map(|()| echelon.solution(one));
            self.evaluate(&batch.iter().map(solve).collect::<Result<Vec<_>>>()?);
            meter.spend(self.variables.len())?;
            let mut vectors = vec![Vec::new(); batch.len()];
            for (&(variable, _), &lane) in self.variables.iter().zip(&self.lanes) {
                bits::for_each(&[lane], |nth| vectors[nth as usize].push(variable));
            }
            vectors.iter_mut().try_for_each(&mut *sink)?;
        }
        Ok(())
    }
}
