//! For each vertex, the generators that move it.

use crate::error::Result;
use crate::group::Group;
use crate::limits::{Meter, ensure_memory};

pub(super) struct Movers {
    starts: Vec<usize>,
    generators: Vec<u32>,
}

impl Movers {
    pub fn new(n: usize, group: &Group, meter: &Meter) -> Result<Self> {
        ensure_memory(size_of::<usize>() * n + size_of::<u32>() * group.weight())?;
        let mut starts = vec![0; n + 1];
        group.generators().flatten().for_each(|&[v, _]| starts[v as usize] += 1);
        (1..=n).for_each(|v| starts[v] += starts[v - 1]);
        let mut generators = vec![0; group.weight()];
        for generator in (0..group.generator_count()).rev() {
            for &[v, _] in group.generator(generator) {
                starts[v as usize] -= 1;
                generators[starts[v as usize]] = generator as u32;
            }
            meter.spend(group.generator(generator).len())?;
        }
        Ok(Self { starts, generators })
    }

    /// In increasing order.
    pub fn of(&self, v: u32) -> &[u32] {
        &self.generators[self.starts[v as usize]..self.starts[v as usize + 1]]
    }
}
