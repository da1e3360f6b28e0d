//! Sparse linear systems over GF(2), which need not have a solution.
//!
//! A largest independent set of the equations is satisfied. It is chosen by the left sides alone,
//! which is what makes a labelling canonical, so every choice here shapes certificates.
//!
//! An equation of two variables merges those variables. A variable in two equations merges those
//! equations (`forest`). The rest is solved by substitution as far as that goes, and then by
//! Gaussian elimination on bit rows (`dense`).

mod cycles;
mod dense;
mod forest;
#[cfg(test)]
mod tests;

use crate::context::Context;
use crate::error::Result;
use crate::ragged::Ragged;
use forest::Forest;

/// A variable that is always 0.
pub(super) const ZERO: u32 = 0;

pub(super) struct System {
    /// For each variable, one that it equals and is no greater, and whether 1 must be added to that.
    parents: Vec<(u32, bool)>,
    equations: Ragged,
    sums: Vec<bool>,
}

pub(super) struct Solved {
    /// For each variable, its set of equal ones, counted from 1, and what to add to the value of that.
    sets: Vec<(u32, bool)>,
    members: Ragged,
    values: Vec<bool>,
    null_vectors: Ragged,
}

impl System {
    pub fn with_capacity(variables: usize) -> Self {
        let mut parents = Vec::with_capacity(variables);
        parents.push((ZERO, false));
        let equations = Ragged::with_capacity(variables / 3, variables);
        Self { parents, equations, sums: Vec::with_capacity(variables / 3) }
    }

    #[inline]
    pub fn add_variable(&mut self) -> u32 {
        let variable = self.parents.len() as u32;
        self.parents.push((variable, false));
        variable
    }

    #[inline]
    pub fn add_equation(&mut self, variables: &[u32], sum: bool) {
        match *variables {
            [a] => self.equate(a, ZERO, sum),
            [a, b] => self.equate(a, b, sum),
            _ => {
                self.equations.push(variables.iter().copied());
                self.sums.push(sum);
            }
        }
    }

    #[inline]
    pub fn equate(&mut self, a: u32, b: u32, sum: bool) {
        let (a, b) = (self.root(a), self.root(b));
        if a.0 != b.0 {
            self.parents[a.0.max(b.0) as usize] = (a.0.min(b.0), a.1 ^ b.1 ^ sum);
        }
    }

    #[inline]
    fn root(&mut self, mut variable: u32) -> (u32, bool) {
        let mut offset = false;
        loop {
            let (parent, near) = self.parents[variable as usize];
            let (grandparent, far) = self.parents[parent as usize];
            offset ^= near ^ far;
            if parent == grandparent {
                return (parent, offset);
            }
            self.parents[variable as usize] = (grandparent, near ^ far);
            variable = grandparent;
        }
    }

    pub fn solve(self, with_null_vectors: bool, context: &Context) -> Result<Solved> {
        let Self { parents: mut sets, equations: unmerged, mut sums } = self;
        context.meter.spend(sets.len() + unmerged.items().len())?;
        let mut count = 0;
        for variable in 1..sets.len() {
            let (parent, offset) = sets[variable];
            let (set, above) = sets[parent as usize];
            let is_root = parent as usize == variable;
            count += u32::from(is_root);
            sets[variable] = (if is_root { count } else { set }, offset ^ above);
        }
        let count = count as usize;
        let mut equations = Ragged::with_capacity(unmerged.len(), unmerged.items().len());
        let mut odd = vec![false; count + 1];
        for (equation, sum) in unmerged.iter().zip(&mut sums) {
            let terms = equation.iter().map(|&variable| sets[variable as usize]);
            for (set, offset) in terms.clone() {
                odd[set as usize] ^= set != ZERO;
                *sum ^= offset;
            }
            let left = terms.filter(|term| std::mem::take(&mut odd[term.0 as usize]));
            equations.push(left.map(|term| term.0 - 1));
        }
        let (values, null_vectors) =
            Forest::new(&equations, count).solve(&sums, with_null_vectors, context)?;
        let members = match null_vectors.len() {
            0 => Ragged::default(),
            _ => Ragged::grouped(count + 1, sets.iter().map(|set| set.0).zip(0..)),
        };
        Ok(Solved { sets, members, values, null_vectors })
    }
}

impl Solved {
    #[inline]
    pub fn value(&self, variable: u32) -> bool {
        let (set, offset) = self.sets[variable as usize];
        offset ^ (set != ZERO && self.values[set as usize - 1])
    }

    pub fn nullity(&self) -> u32 {
        self.null_vectors.len() as u32
    }

    /// Visits the variables that are 1 in a vector of the null space's basis.
    #[inline]
    pub fn for_each_in_null_vector(&self, nth: u32, mut visit: impl FnMut(u32)) {
        for &set in self.null_vectors.get(nth) {
            self.members.get(set + 1).iter().for_each(|&variable| visit(variable));
        }
    }
}
