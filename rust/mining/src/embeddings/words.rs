//! A small target's sets, as one word each.

use std::ops::Range;

use super::sets::{Block, WORD};
use crate::Network;
use crate::prefetch::prefetch;

/// The words lie together, since fetching them takes longer than most searches.
pub(super) struct Words {
    /// Each run's class and vertices, then the vertices with at least 0, 1, ... neighbours, and then
    /// each vertex's neighbours.
    words: Box<[u64]>,
    ends: [usize; 2],
}

impl Words {
    /// `None` if the network is too large.
    pub fn new(network: &Network, runs: &[(u32, Range<u32>)]) -> Option<Self> {
        let vertices = (network.n() <= WORD as usize).then_some(0..network.n() as u32)?;
        let all = Block { index: 0, bits: u64::MAX };
        let by_run = |(class, run): &(u32, Range<u32>)| {
            [u64::from(*class), all.within(run.start, run.end).bits]
        };
        let mut words: Vec<u64> = runs.iter().flat_map(by_run).collect();
        let start = words.len();
        for v in vertices.clone() {
            words.resize(words.len().max(start + network.degree(v) + 1), 0);
            words[start..=start + network.degree(v)].iter_mut().for_each(|word| *word |= 1 << v);
        }
        let ends = [start, words.len()];
        words.extend(vertices.map(|v| row_of(network, v, |_| true)));
        Some(Self { words: words.into(), ends })
    }

    /// As far as a molecule's commonly go.
    pub fn prefetch(&self) {
        prefetch(&self.words, 6);
    }

    pub fn runs(&self) -> &[[u64; 2]] {
        self.words[..self.ends[0]].as_chunks().0
    }

    pub fn with_degree(&self, degree: usize) -> u64 {
        self.words[self.ends[0]..self.ends[1]].get(degree).copied().unwrap_or(0)
    }

    pub fn rows(&self) -> &[u64] {
        &self.words[self.ends[1]..]
    }
}

pub(super) fn row_of(network: &Network, v: u32, is_chosen: impl Fn(u32) -> bool) -> u64 {
    network.links(v).fold(0, |row, (u, kind)| row | u64::from(is_chosen(kind)) << u)
}
