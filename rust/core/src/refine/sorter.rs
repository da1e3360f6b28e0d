//! Sorts vertices by keys that are mostly hashes.

use crate::context::refill;

/// Fewer pairs than this are sorted by comparison.
const MIN_BUCKETED: usize = 96;
/// Buckets up to this size are left for one final insertion sort.
const MAX_INSERTED: u32 = 12;

#[derive(Default)]
pub(super) struct Sorter {
    /// A key in the high half, and its vertex.
    pairs: Vec<u64>,
    spread: Vec<u64>,
    buckets: Vec<u32>,
}

#[inline(always)]
pub(super) fn key_of(pair: u64) -> u32 {
    (pair >> 32) as u32
}

impl Sorter {
    /// The `(key, vertex)` items, each packed into a word, by increasing key.
    #[inline]
    pub fn sort(&mut self, items: impl Iterator<Item = (u32, u32)>) -> &[u64] {
        self.pairs.clear();
        self.pairs.extend(items.map(|(key, v)| u64::from(key) << 32 | u64::from(v)));
        match &mut self.pairs[..] {
            [a, b] => (*a, *b) = ((*a).min(*b), (*a).max(*b)),
            few if few.len() < MIN_BUCKETED => few.sort_unstable_by_key(|&pair| key_of(pair)),
            _ => self.sort_by_buckets(),
        }
        &self.pairs
    }

    #[inline(never)]
    fn sort_by_buckets(&mut self) {
        let count = 2 * self.pairs.len();
        let bucket = |pair: u64| ((u64::from(key_of(pair)) * count as u64) >> 32) as usize;
        refill(&mut self.buckets, count, 0);
        self.pairs.iter().for_each(|&pair| self.buckets[bucket(pair)] += 1);
        let (mut next, mut crowded) = (0, Vec::new());
        for size in &mut self.buckets {
            if *size > MAX_INSERTED {
                crowded.push(next as usize..(next + *size) as usize);
            }
            next += std::mem::replace(size, next);
        }
        self.spread.resize(self.pairs.len(), 0);
        for &pair in &self.pairs {
            let slot = &mut self.buckets[bucket(pair)];
            self.spread[*slot as usize] = pair;
            *slot += 1;
        }
        std::mem::swap(&mut self.pairs, &mut self.spread);
        let pairs = &mut self.pairs[..];
        crowded
            .into_iter()
            .for_each(|range| pairs[range].sort_unstable_by_key(|&pair| key_of(pair)));
        for index in 1..pairs.len() {
            let (pair, mut slot) = (pairs[index], index);
            while slot > 0 && key_of(pairs[slot - 1]) > key_of(pair) {
                pairs[slot] = pairs[slot - 1];
                slot -= 1;
            }
            pairs[slot] = pair;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::scramble;

    #[test]
    fn any_keys_come_out_in_order() {
        for (len, distinct, shift) in
            [(2, 2, 32), (50, 9, 32), (900, 900, 32), (900, 7, 32), (900, 900, 56)]
        {
            let items = (0..len).map(|v| ((scramble(v % distinct) >> shift) as u32, v as u32));
            let mut sorted = Sorter::default().sort(items.clone()).to_vec();
            assert!(sorted.is_sorted_by_key(|&pair| key_of(pair)));
            sorted.sort_unstable_by_key(|&pair| pair as u32);
            assert!(sorted.iter().map(|&pair| (key_of(pair), pair as u32)).eq(items));
        }
    }
}
