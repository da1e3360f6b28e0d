//! Permutation groups as sparse generators with a known order, and their orbits.

pub(crate) mod chain;
mod edge_orbits;
mod generators;
mod given;
mod orbits;
pub(crate) mod order;

pub(crate) use generators::Generators;
pub(crate) use orbits::Orbits;
pub(crate) use order::Order;

use dashu_int::UBig;

use crate::error::Result;

/// An automorphism group: generators, and numbers whose product is its order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Group {
    pub(crate) generators: Generators,
    pub(crate) order: Order,
}

impl Group {
    /// Each generator as the `[vertex, image]` pairs of the vertices that it moves.
    pub fn generators(&self) -> impl ExactSizeIterator<Item = &[[u32; 2]]> {
        self.generators.iter()
    }

    /// The exact number of elements. Fails only if that number does not fit in memory.
    pub fn order(&self) -> Result<UBig> {
        order::product_of_powers(&self.order_factors())
    }

    /// The order, as primes with their exponents.
    pub fn order_factors(&self) -> Vec<(u32, u64)> {
        self.order.prime_powers()
    }

    /// For each of `n` vertices, the least vertex of its orbit.
    pub fn orbits(&self, n: usize) -> Vec<u32> {
        self.generators.orbits(n)
    }

    /// Adds a generator that has at most `max_moves` moves.
    pub(crate) fn add(
        &mut self,
        max_moves: usize,
        moves: impl IntoIterator<Item = [u32; 2]>,
    ) -> Result<()> {
        self.generators.add(max_moves, moves)
    }

    /// Adds the generator that exchanges two lists of vertices, and multiplies the order by `nth`.
    /// Called for the 2nd, 3rd, ... of some interchangeable lists, it builds their symmetric group.
    pub(crate) fn add_exchange(&mut self, a: &[u32], b: &[u32], nth: usize) -> Result<()> {
        self.order.multiply(nth);
        self.add(2 * a.len(), a.iter().zip(b).flat_map(|(&u, &v)| [[u, v], [v, u]]))
    }

    /// Adds the symmetric group on some twins.
    pub(crate) fn add_twins(&mut self, twins: &[u32]) -> Result<()> {
        let mut pairs = twins.windows(2).zip(2..);
        pairs.try_for_each(|(pair, nth)| self.add_exchange(&pair[..1], &pair[1..], nth))
    }

    /// This group with each vertex `v` called `names[v]`.
    pub(crate) fn renamed(&self, names: &[u32]) -> Result<Self> {
        let mut renamed = Self::default();
        renamed.multiply_by(self, |v| names[v as usize]).map(|()| renamed)
    }

    /// Makes this the direct product with `other`, whose vertices are renamed.
    pub(crate) fn multiply_by(&mut self, other: &Self, name: impl Fn(u32) -> u32) -> Result<()> {
        self.order.multiply_by(&other.order);
        self.generators.add_renamed(&other.generators, name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_factored() {
        let mut group = Group::default();
        (1..=10).chain([49]).for_each(|factor| group.order.multiply(factor));
        assert_eq!(group.order_factors(), [(2, 8), (3, 4), (5, 2), (7, 3)]);
    }

    #[test]
    fn orbits_are_named_by_their_least_vertex() {
        let mut group = Group::default();
        group.add_exchange(&[4, 1], &[2, 3], 2).unwrap();
        assert_eq!(group.orbits(5), [0, 1, 2, 1, 2]);
    }
}
