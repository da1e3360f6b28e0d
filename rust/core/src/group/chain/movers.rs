//! For each vertex, the generators that move it.

use crate::error::Result;
use crate::group::Generators;
use crate::limits::{Meter, ensure_memory};
use crate::ragged::{CountingSort, Ragged};

pub(super) struct Movers(Ragged);

impl Movers {
    pub fn new(n: usize, generators: &Generators, meter: &Meter) -> Result<Self> {
        ensure_memory(size_of::<usize>() * n + size_of::<u32>() * generators.weight())?;
        let mut sort = CountingSort::new(n, generators.iter().flatten().map(|&[v, _]| v));
        for (generator, moves) in (0..).zip(generators.iter()) {
            moves.iter().for_each(|&[v, _]| sort.place(v, generator));
            meter.spend(moves.len())?;
        }
        Ok(Self(sort.finish()))
    }

    /// The generators that move a vertex, in increasing order.
    pub fn of(&self, v: u32) -> &[u32] {
        self.0.get(v)
    }
}
