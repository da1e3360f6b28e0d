//! The orbits of the known automorphisms that fix the path down to the current level.

use super::schreier::Permutation;
use crate::error::Result;
use crate::group::Orbits;
use crate::search::tree::{Path, Tree};

pub(crate) struct PathOrbits {
    orbits: Orbits,
    /// The generators that do not fix that much, by index, after the first level that each moves.
    waiting: Vec<(u32, usize)>,
}

impl PathOrbits {
    pub fn new(tree: &Tree, path: &Path) -> Result<Self> {
        let (n, mut orbits) = (tree.cursor.graph().n, Orbits::default());
        orbits.reset(n);
        let mut waiting = Vec::new();
        if tree.known.count() > 0 {
            tree.cursor.context().meter.spend(n + tree.known.weight())?;
            let mut level_of = vec![u32::MAX; n];
            (0..)
                .zip(&path.levels)
                .for_each(|(depth, level)| level_of[level.vertex() as usize] = depth);
            let first_level = |moves: &[[u32; 2]]| {
                moves.iter().fold(u32::MAX, |first, &[v, _]| first.min(level_of[v as usize]))
            };
            waiting.extend(tree.known.iter().map(first_level).zip(0..));
            waiting.sort_unstable();
        }
        Ok(Self { orbits, waiting })
    }

    pub fn least(&mut self, v: u32) -> u32 {
        self.orbits.least(v)
    }

    /// How many of `vertices` lie in the orbit of `v`.
    pub fn count(&mut self, v: u32, vertices: &[u32]) -> usize {
        let orbit = self.least(v);
        vertices.iter().filter(|&&u| self.least(u) == orbit).count()
    }

    pub fn is_one_orbit(&mut self, vertices: &[u32]) -> bool {
        let orbit = self.least(vertices[0]);
        vertices.iter().all(|&v| self.least(v) == orbit)
    }

    /// Takes in the generators that fix the path down to the level at `depth`.
    pub fn rise_to(&mut self, tree: &Tree, depth: usize) -> Result<()> {
        while let Some((_, index)) = self.waiting.pop_if(|(level, _)| *level as usize >= depth) {
            tree.cursor.context().meter.spend(tree.known.get(index).len())?;
            self.orbits.absorb(tree.known.get(index));
        }
        Ok(())
    }

    /// Keeps an automorphism that fixes the path down to the current level.
    pub fn keep(&mut self, tree: &mut Tree, moves: &[[u32; 2]]) -> Result<()> {
        self.orbits.absorb(moves);
        tree.known.add(moves.len(), moves.iter().copied())
    }

    /// Keeps such a product of known automorphisms if it joins two orbits of the level's `cell`.
    pub fn offer(&mut self, tree: &mut Tree, element: &Permutation, cell: &[u32]) -> Result<()> {
        if cell.iter().all(|&v| self.least(v) == self.least(element[v as usize])) {
            return Ok(());
        }
        tree.products.push(tree.known.count());
        let moves = (0..).zip(element).map(|(v, &to)| [v, to]).filter(|[v, to]| v != to);
        self.keep(tree, &moves.collect::<Vec<_>>())
    }
}
