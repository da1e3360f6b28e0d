//! An invariant of a child: the sizes of the intersections of its neighbourhood with its parent's
//! and with those of each two siblings. It serves wide levels whose children refinement is slow to
//! tell apart.
//!
//! In a symmetric design these are the intersection numbers of three or four blocks, and in a sign
//! matrix the products of four rows.

use crate::bits::{self, WORD, words_for};
use crate::context::{Context, refill};
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::scheme::hash::count_term;

/// Counting common bits in this many words takes about the work of following a link.
const WORDS_PER_LINK: usize = 12;

#[derive(Default)]
pub(crate) struct Intersections {
    /// For each vertex, one more than its index among the siblings; all 0 between calls.
    index: Vec<u32>,
    shared: Vec<u32>,
    /// The siblings' links to the shared neighbours, as bit rows: first word 0 of every row, then
    /// word 1, and so on.
    words: Vec<u64>,
    counts: Vec<u32>,
}

impl Intersections {
    /// About the work of measuring one child in a cell of this many.
    pub fn cost(graph: &Structure, siblings: usize) -> u64 {
        let degree = graph.mean_degree();
        (graph.n
            + degree * degree / 4
            + siblings * siblings * words_for(degree / 2) / WORDS_PER_LINK) as u64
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
