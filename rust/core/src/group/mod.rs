//! Permutation groups as sparse generators with a known order, and their orbits.

pub(crate) mod chain;
mod edge_orbits;
mod given;
pub(crate) mod order;

use std::collections::BTreeMap;

use crate::error::Result;
use crate::limits::ensure_memory;

/// An automorphism group: generators, and numbers whose product is its order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Group {
    moves: Vec<[u32; 2]>,
    ends: Vec<usize>,
    factors: Vec<u32>,
}

impl Group {
    /// Each generator as the `[vertex, image]` pairs of the vertices that it moves.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = &[[u32; 2]]> {
        (0..self.ends.len()).map(|index| self.generator(index))
    }

    /// The order, as primes with their exponents.
    pub fn order_factors(&self) -> Vec<(u32, u64)> {
        let mut exponents = BTreeMap::new();
        let largest = self.factors.iter().copied().max().unwrap_or(0) as usize;
        let mut times = vec![0u64; largest + 1];
        self.factors.iter().for_each(|&factor| times[factor as usize] += 1);
        let mut composite = vec![false; largest + 1];
        for prime in 2..=largest {
            if composite[prime] {
                continue;
            }
            (prime..=largest).step_by(prime).for_each(|multiple| composite[multiple] = true);
            let powers = std::iter::successors(Some(prime), |power| power.checked_mul(prime))
                .take_while(|&power| power <= largest);
            let exponent: u64 = powers.flat_map(|power| times[power..].iter().step_by(power)).sum();
            if exponent > 0 {
                exponents.insert(prime as u32, exponent);
            }
        }
        exponents.into_iter().collect()
    }

    /// For each of `n` vertices, the least vertex of its orbit.
    pub fn orbits(&self, n: usize) -> Vec<u32> {
        let mut orbits = Orbits::default();
        orbits.reset(n);
        orbits.absorb(&self.moves);
        (0..n as u32).map(|v| orbits.least(v)).collect()
    }

    pub(crate) fn generator(&self, index: usize) -> &[[u32; 2]] {
        &self.moves[if index == 0 { 0 } else { self.ends[index - 1] }..self.ends[index]]
    }

    pub(crate) fn generator_count(&self) -> usize {
        self.ends.len()
    }

    /// Drops the generators whose indices fail a test.
    pub(crate) fn retain_generators(&mut self, is_kept: impl Fn(usize) -> bool) {
        let (mut index, mut start, mut length) = (0, 0, 0);
        self.ends.retain_mut(|end| {
            let (moves, keeps) = (std::mem::replace(&mut start, *end)..*end, is_kept(index));
            if keeps && moves.start > length {
                self.moves.copy_within(moves.clone(), length);
            }
            length += if keeps { moves.len() } else { 0 };
            (*end, index) = (length, index + 1);
            keeps
        });
        self.moves.truncate(length);
    }

    /// The number of moves in all generators together.
    pub(crate) fn weight(&self) -> usize {
        self.moves.len()
    }

    /// Adds a generator, which moves at most `most` vertices.
    pub(crate) fn add(
        &mut self,
        most: usize,
        moves: impl IntoIterator<Item = [u32; 2]>,
    ) -> Result<()> {
        if self.moves.len() + most > self.moves.capacity() {
            // The other two lists grow no faster than this one.
            ensure_memory(4 * size_of::<[u32; 2]>() * (self.moves.len() + most))?;
            self.moves.reserve(most);
        }
        self.moves.extend(moves);
        self.ends.push(self.moves.len());
        Ok(())
    }

    /// Adds the generator that exchanges two lists of vertices, and the factor for the `nth` of
    /// a run of interchangeable lists.
    pub(crate) fn add_exchange(&mut self, a: &[u32], b: &[u32], nth: usize) -> Result<()> {
        self.multiply_order(nth);
        self.add(2 * a.len(), a.iter().zip(b).flat_map(|(&u, &v)| [[u, v], [v, u]]))
    }

    /// Adds the generators of `other`, with its vertices renamed.
    pub(crate) fn add_generators(&mut self, other: &Self, name: impl Fn(u32) -> u32) -> Result<()> {
        other
            .generators()
            .try_for_each(|moves| self.add(moves.len(), moves.iter().map(|pair| pair.map(&name))))
    }

    pub(crate) fn multiply_order(&mut self, factor: usize) {
        if factor > 1 {
            self.factors.push(factor as u32);
        }
    }

    /// The order, if it fits.
    pub(crate) fn small_order(&self) -> Option<u128> {
        self.factors.iter().try_fold(1u128, |order, &factor| order.checked_mul(factor.into()))
    }

    /// A group without generators that has this one's order, which becomes 1.
    pub(crate) fn take_order(&mut self) -> Self {
        Self { factors: std::mem::take(&mut self.factors), ..Self::default() }
    }

    pub(crate) fn multiply_order_by(&mut self, other: &Self) {
        self.factors.extend_from_slice(&other.factors);
    }
}

/// Disjoint sets of vertices, each named by its least member.
#[derive(Default)]
pub(crate) struct Orbits {
    parent: Vec<u32>,
}

impl Orbits {
    pub fn reset(&mut self, n: usize) {
        self.parent.clear();
        self.parent.extend(0..n as u32);
    }

    #[inline]
    pub fn least(&mut self, mut v: u32) -> u32 {
        while self.parent[v as usize] != v {
            let grandparent = self.parent[self.parent[v as usize] as usize];
            self.parent[v as usize] = grandparent;
            v = grandparent;
        }
        v
    }

    #[inline]
    pub fn join(&mut self, u: u32, v: u32) {
        let (u, v) = (self.least(u), self.least(v));
        self.parent[u.max(v) as usize] = u.min(v);
    }

    pub fn absorb(&mut self, moves: &[[u32; 2]]) {
        moves.iter().for_each(|&[u, v]| self.join(u, v));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_factored() {
        let mut group = Group::default();
        (1..=10).chain([49]).for_each(|factor| group.multiply_order(factor));
        assert_eq!(group.order_factors(), [(2, 8), (3, 4), (5, 2), (7, 3)]);
    }

    #[test]
    fn orbits_are_named_by_their_least_vertex() {
        let mut group = Group::default();
        group.add_exchange(&[4, 1], &[2, 3], 2).unwrap();
        assert_eq!(group.orbits(5), [0, 1, 2, 1, 2]);
    }
}
