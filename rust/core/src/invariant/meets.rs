//! An invariant of a child, for wide levels below which refinement is slow to tell children apart:
//! how many neighbours it shares with its parent and with each two of its siblings.
//!
//! In a symmetric design these are the sizes of intersections of three or four blocks, and in a sign
//! matrix the products of four rows.

use crate::bits::{self, WORD, words_for};
use crate::certificate::hash::count_term;
use crate::context::{Context, refill};
use crate::error::Result;
use crate::graph::structure::Structure;

/// Counting common bits in this many words takes about the work of following a link.
const WORDS_A_LINK: usize = 12;

#[derive(Default)]
pub(crate) struct Meets {
    /// By vertex, one more than its index among the siblings; all 0 between calls.
    index: Vec<u32>,
    shared: Vec<u32>,
    /// Word by word, each for all siblings: their links to the shared neighbours.
    words: Vec<u64>,
    counts: Vec<u32>,
}

impl Meets {
    /// About the work for one of so many siblings.
    pub fn cost(graph: &Structure, siblings: usize) -> u64 {
        let degree = graph.mean_degree();
        (graph.n + degree * degree / 4 + siblings * siblings * words_for(degree / 2) / WORDS_A_LINK)
            as u64
    }

    /// The value at `child`, one of `siblings`, whose node was reached by fixing `parent`.
    pub fn measure(
        &mut self,
        graph: &Structure,
        siblings: &[u32],
        parent: Option<u32>,
        child: u32,
        context: &Context,
    ) -> Result<u32> {
        self.list_shared(graph, parent, child);
        let count = siblings.len();
        refill(&mut self.words, count * words_for(self.shared.len()), 0);
        self.index.resize(graph.n, 0);
        (1..).zip(siblings).for_each(|(index, &v)| self.index[v as usize] = index);
        for (bit, &u) in self.shared.iter().enumerate() {
            let words = &mut self.words[bit / WORD * count..][..count];
            graph.for_each_link(u, |v, _| {
                if let Some(word) = words.get_mut((self.index[v as usize] as usize).wrapping_sub(1))
                {
                    *word |= 1 << (bit % WORD);
                }
            });
        }
        siblings.iter().for_each(|&v| self.index[v as usize] = 0);
        context.kernel.vectorized(
            #[inline(always)]
            || {
                let mut sum = 0u32;
                for second in 1..count {
                    context.meter.spend(second)?;
                    refill(&mut self.counts, second, 0);
                    for words in self.words.chunks(count) {
                        for (common, &first) in self.counts.iter_mut().zip(words) {
                            *common += (first & words[second]).count_ones();
                        }
                    }
                    let row = self.counts.iter().map(|&common| count_term(common));
                    sum = row.fold(sum, u32::wrapping_add);
                }
                Ok(sum)
            },
        )
    }

    fn list_shared(&mut self, graph: &Structure, parent: Option<u32>, child: u32) {
        let mut near = vec![if parent.is_some() { 0 } else { u64::MAX }; words_for(graph.n)];
        parent.into_iter().for_each(|v| graph.for_each_link(v, |u, _| bits::insert(&mut near, u)));
        self.shared.clear();
        graph.for_each_link_into(child, &near, |u, _| self.shared.push(u));
    }
}
