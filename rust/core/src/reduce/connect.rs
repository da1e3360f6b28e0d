//! The connected components of a residual graph.

use std::ops::Range;

use super::residual::Residual;
use crate::bits;
use crate::error::Result;
use crate::refine::Refiner;

pub(crate) struct Pieces {
    pub(super) vertices: Vec<u32>,
    /// Into `vertices`, by least vertex.
    pub(super) ranges: Vec<Range<usize>>,
}

impl Pieces {
    pub fn largest(&self) -> usize {
        self.ranges.iter().map(Range::len).max().unwrap_or(0)
    }
}

impl Residual {
    /// The components, unless one has more than `most` vertices.
    pub fn components(&self, refiner: &Refiner, most: usize) -> Result<Option<Pieces>> {
        let mut unseen = self.live.clone();
        let mut scratch = vec![0; unseen.len()];
        let mut vertices = Vec::with_capacity(self.live_count);
        let mut ranges = Vec::new();
        let cost = 1 + refiner.graph.mean_degree();
        let mut from = 0;
        while let Some(seed) = bits::next(&unseen, from) {
            from = seed;
            let start = vertices.len();
            vertices.push(seed);
            bits::remove(&mut unseen, seed);
            let mut next = start;
            while next < vertices.len()
                && vertices.len() < self.live_count
                && vertices.len() - start <= most
            {
                refiner.context.meter.spend(cost)?;
                let known = vertices.len();
                self.for_each_link(refiner, vertices[next], &unseen, &mut scratch, |u, _| {
                    vertices.push(u)
                });
                vertices[known..].iter().for_each(|&u| bits::remove(&mut unseen, u));
                next += 1;
            }
            if vertices.len() - start > most {
                return Ok(None);
            }
            ranges.push(start..vertices.len());
        }
        Ok(Some(Pieces { vertices, ranges }))
    }

    /// A copy without some live vertices, to see what holds the rest together.
    pub fn without<'v>(&self, vertices: impl Iterator<Item = &'v u32>) -> Self {
        let mut rest = self.clone();
        for &v in vertices {
            bits::remove(&mut rest.live, v);
            rest.live_count -= 1;
        }
        rest
    }
}
