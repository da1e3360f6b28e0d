//! The connected components of a residual graph.

use std::ops::Range;

use super::residual::Residual;
use crate::bits;
use crate::error::Result;
use crate::graph::structure::{Links, Lists};
use crate::limits::Meter;
use crate::refine::Refiner;

/// Vertices between two checks of the limits and of the component's size.
const BATCH: usize = 64;

pub(crate) struct Pieces {
    pub(super) vertices: Vec<u32>,
    /// Each component's range in `vertices`, in the order of their least vertices.
    pub(super) ranges: Vec<Range<usize>>,
}

impl Pieces {
    pub fn count(&self) -> usize {
        self.ranges.len()
    }

    pub fn largest(&self) -> usize {
        self.ranges.iter().map(Range::len).max().unwrap_or(0)
    }
}

impl Residual {
    /// The components, unless one has more than `max_size` vertices.
    pub fn components(&self, refiner: &Refiner, max_size: usize) -> Result<Option<Pieces>> {
        if let (Links::Lists(lists), false) = (&refiner.graph.links, self.has_flips()) {
            return self.components_in_lists(lists, max_size, &refiner.context.meter);
        }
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
                && vertices.len() - start <= max_size
            {
                refiner.context.meter.spend(cost)?;
                let known = vertices.len();
                self.for_each_link(refiner, vertices[next], &unseen, &mut scratch, |u, _| {
                    vertices.push(u)
                });
                vertices[known..].iter().for_each(|&u| bits::remove(&mut unseen, u));
                next += 1;
            }
            if vertices.len() - start > max_size {
                return Ok(None);
            }
            ranges.push(start..vertices.len());
        }
        Ok(Some(Pieces { vertices, ranges }))
    }

    /// The same without a branch for each link.
    fn components_in_lists(
        &self,
        lists: &Lists,
        max_size: usize,
        meter: &Meter,
    ) -> Result<Option<Pieces>> {
        let mut is_unseen = vec![false; lists.offsets.len() - 1];
        bits::for_each(&self.live, |v| is_unseen[v as usize] = true);
        // One spare slot, since each vertex is written before it is known to be new.
        let (mut vertices, mut ranges) = (vec![0; self.live_count + 1], Vec::new());
        let (mut count, mut from) = (0, 0);
        while let Some(offset) = is_unseen[from..].iter().position(|&is_unseen| is_unseen) {
            from += offset;
            let (start, mut next) = (count, count);
            (vertices[count], is_unseen[from]) = (from as u32, false);
            count += 1;
            while next < count && count < self.live_count && count - start <= max_size {
                let (end, mut links) = (count.min(next + BATCH), 0);
                for index in next..end {
                    for &u in lists.neighbors(vertices[index]) {
                        vertices[count] = u;
                        count += usize::from(std::mem::take(&mut is_unseen[u as usize]));
                        links += 1;
                    }
                }
                meter.spend(1 + links)?;
                next = end;
            }
            if count - start > max_size {
                return Ok(None);
            }
            ranges.push(start..count);
        }
        vertices.pop();
        Ok(Some(Pieces { vertices, ranges }))
    }

    /// All live vertices, which must be connected.
    pub fn as_one_piece(&self) -> Pieces {
        let mut vertices = Vec::with_capacity(self.live_count);
        bits::for_each(&self.live, |v| vertices.push(v));
        Pieces { vertices, ranges: std::iter::once(0..self.live_count).collect() }
    }

    /// A copy without some live vertices, to see whether the rest falls apart.
    pub fn without<'v>(&self, vertices: impl Iterator<Item = &'v u32>) -> Self {
        let mut rest = self.clone();
        for &v in vertices {
            bits::remove(&mut rest.live, v);
            rest.live_count -= 1;
        }
        rest
    }
}
