//! The orbits of the known automorphisms that fix the path down to the level in hand.

use super::schreier::moves_only;
use super::tree::Tree;
use crate::error::Result;
use crate::group::Orbits;

pub(super) struct PathOrbits {
    orbits: Orbits,
    /// The generators that do not fix that much, by index.
    waiting: Vec<usize>,
    /// The generators that have been absorbed or are waiting.
    seen: usize,
}

impl PathOrbits {
    pub fn new(tree: &Tree) -> Self {
        let mut orbits = Orbits::default();
        orbits.reset(tree.cursor.graph().n);
        Self { orbits, waiting: Vec::new(), seen: 0 }
    }

    pub fn least(&mut self, v: u32) -> u32 {
        self.orbits.least(v)
    }

    /// Goes back to the top frame's node, and takes in the generators that fix the way to it.
    pub fn rise(&mut self, tree: &mut Tree) -> Result<()> {
        tree.cursor.rewind();
        let count = tree.known.generator_count();
        self.waiting.extend(std::mem::replace(&mut self.seen, count)..count);
        tree.cursor.context().meter.spend(self.waiting.len())?;
        self.waiting.retain(|&index| {
            let moves = tree.known.generator(index);
            // An automorphism fixes the chosen vertices exactly when it fixes all single ones.
            let fixes = moves_only(moves, tree.cursor.partition().loose());
            if fixes {
                self.orbits.absorb(moves);
            }
            !fixes
        });
        Ok(())
    }

    /// Keeps an automorphism that fixes the way to the top frame.
    pub fn keep(&mut self, tree: &mut Tree, moves: &[[u32; 2]]) -> Result<()> {
        self.waiting.extend(self.seen..tree.known.generator_count());
        tree.known.add(moves.len(), moves.iter().copied())?;
        self.seen = tree.known.generator_count();
        self.orbits.absorb(moves);
        Ok(())
    }
}
