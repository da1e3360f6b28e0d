//! The names of a table while all are small integers, as in most large files.
//!
//! Such a name stands for itself until the end, when it is replaced by its rank. A bit for each
//! integer stays in the cache, where a table of vertices would miss it at every edge.

use crate::bits::{self, WORD};
use crate::formats::error::{Result, try_collect};
use crate::formats::record::Name;
use crate::formats::token::vertex_count;

pub struct SmallNames {
    seen: Vec<u64>,
    limit: u64,
}

impl SmallNames {
    pub fn new(file_size: usize) -> Self {
        // The bits then take no more memory than the text.
        let limit = file_size.saturating_mul(8).min(u32::MAX as usize);
        Self { seen: Vec::new(), limit: limit as u64 }
    }

    /// Notes the ends of an edge, unless one of them is too large.
    #[inline(always)]
    pub fn add(&mut self, ends: [u64; 2]) -> Result<Option<[u32; 2]>> {
        let highest = ends[0].max(ends[1]);
        if highest >= self.limit {
            return Ok(None);
        } else if highest as usize / WORD >= self.seen.len() {
            self.grow_to(highest as usize / WORD + 1)?;
        }
        let ends = ends.map(|end| end as u32);
        ends.iter().for_each(|&end| bits::insert(&mut self.seen, end));
        Ok(Some(ends))
    }

    #[cold]
    fn grow_to(&mut self, words: usize) -> Result<()> {
        self.seen.try_reserve(words - self.seen.len())?;
        self.seen.resize(words, 0);
        Ok(())
    }

    /// The names in rising order. Each of `ends` is replaced by its position among them.
    pub fn finish(self, ends: &mut [u32]) -> Result<Vec<Name>> {
        let count = vertex_count(bits::count(&self.seen) as u64)?;
        let mut names = Vec::new();
        names.try_reserve_exact(count)?;
        bits::for_each(&self.seen, |value| names.push(Name::Integer(value.into())));
        if let (Some(&Name::Integer(first)), Some(&Name::Integer(last))) =
            (names.first(), names.last())
            && last - first + 1 == count as i128
        {
            ends.iter_mut().for_each(|end| *end -= first as u32);
            return Ok(names);
        }
        let mut below = 0;
        let ranks = try_collect(self.seen.iter().map(|&word| {
            below += word.count_ones();
            (word, below - word.count_ones())
        }))?;
        for end in ends {
            let (word, below) = ranks[*end as usize / WORD];
            *end = below + (word & ((1 << (*end as usize % WORD)) - 1)).count_ones();
        }
        Ok(names)
    }
}
