//! A list of permutations, each kept as the vertices that it moves.

use super::Orbits;
use crate::error::Result;
use crate::limits::ensure_memory;
use crate::ragged::Ragged;

/// Each generator is the list of its `[vertex, image]` pairs that differ, called its *moves*.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Generators(Ragged<[u32; 2]>);

impl Generators {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// The number of moves in all generators together.
    pub fn weight(&self) -> usize {
        self.0.items().len()
    }

    pub fn get(&self, index: usize) -> &[[u32; 2]] {
        self.0.get(index as u32)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[[u32; 2]]> {
        self.0.iter()
    }

    /// For each of `n` vertices, the least vertex of its orbit.
    pub fn orbits(&self, n: usize) -> Vec<u32> {
        let mut orbits = Orbits::default();
        orbits.reset(n);
        orbits.absorb(self.0.items());
        (0..n as u32).map(|v| orbits.least(v)).collect()
    }

    /// Adds a generator that has at most `max_moves` moves.
    pub fn add(
        &mut self,
        max_moves: usize,
        moves: impl IntoIterator<Item = [u32; 2]>,
    ) -> Result<()> {
        let all = self.0.items_mut();
        if all.len() + max_moves > all.capacity() {
            // The offsets and a group's factors grow no faster than the moves.
            ensure_memory(4 * size_of::<[u32; 2]>() * (all.len() + max_moves))?;
            all.reserve(max_moves);
        }
        self.0.push(moves);
        Ok(())
    }

    /// Adds all of `other`, with its vertices renamed.
    pub fn add_renamed(&mut self, other: &Self, name: impl Fn(u32) -> u32) -> Result<()> {
        other
            .iter()
            .try_for_each(|moves| self.add(moves.len(), moves.iter().map(|pair| pair.map(&name))))
    }

    pub fn add_all(&mut self, other: &Self) -> Result<()> {
        self.add_renamed(other, |v| v)
    }

    /// Drops the generators whose indices fail a test.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        self.0.retain(is_kept);
    }
}
