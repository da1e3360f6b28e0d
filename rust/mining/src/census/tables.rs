//! Sums by key and by cell.

use foldhash::HashMap;

use super::coding::Coding;

/// The most keys that get an array: 16 MB of counts for each thread.
const MAX_ARRAY_LEN: usize = 1 << 21;
/// Up to this many cells, and no more than the items, looking at each is quicker than listing those
/// that turn up.
const FEW_CELLS: usize = 16;

/// A value for each key, at first the default: in an array if keys are few, and else hashed.
pub(super) struct KeyTable<K: Coding, V> {
    array: Vec<V>,
    hashed: HashMap<K::Key, V>,
}

impl<K: Coding, V: Clone + Default + PartialEq> KeyTable<K, V> {
    /// An array is made only if about `uses` look-ups would pay for it.
    pub fn new(coding: &K, uses: f64) -> Self {
        let len = coding.key_count().filter(|&len| len <= MAX_ARRAY_LEN && len as f64 <= uses);
        Self { array: vec![V::default(); len.unwrap_or(0)], hashed: HashMap::default() }
    }

    #[inline(always)]
    pub fn at(&mut self, key: K::Key) -> &mut V {
        match self.array.get_mut(K::index(key)) {
            Some(value) => value,
            None => hashed_entry(&mut self.hashed, key),
        }
    }

    #[inline(always)]
    pub fn hashed_len(&self) -> usize {
        self.hashed.len()
    }

    /// Takes out all values but the default ones.
    pub fn drain(&mut self) -> Vec<(K::Key, V)> {
        let is_set = |value: &V| *value != V::default();
        let listed = self.array.iter_mut().enumerate().filter(|(_, value)| is_set(value));
        let listed = listed.map(|(index, value)| (K::key_at(index), std::mem::take(value)));
        listed.chain(self.hashed.drain().filter(|(_, value)| is_set(value))).collect()
    }
}

#[inline(never)]
fn hashed_entry<Key: Eq + std::hash::Hash, V: Default>(
    table: &mut HashMap<Key, V>,
    key: Key,
) -> &mut V {
    table.entry(key).or_default()
}

/// Sums amounts by cell, in time that does not depend on the number of cells.
#[derive(Default)]
pub(super) struct Histogram {
    /// All zero between calls.
    sums: Vec<u64>,
    bins: Vec<(u32, u64)>,
    few_sums: [u64; FEW_CELLS],
    few_bins: [(u32, u64); FEW_CELLS],
}

impl Histogram {
    /// Each cell whose amounts are not all zero, with their sum. There are at most `most` items, and
    /// their cells are below `cell_count`.
    #[inline(always)]
    pub fn of(
        &mut self,
        cell_count: usize,
        most: usize,
        items: impl Iterator<Item = (u32, u64)>,
    ) -> &[(u32, u64)] {
        if cell_count <= FEW_CELLS.min(most) {
            let Self { few_sums, few_bins, .. } = self;
            for (cell, amount) in items {
                few_sums[cell as usize % FEW_CELLS] += amount;
            }
            let mut len = 0;
            for (cell, sum) in (0..).zip(&mut few_sums[..cell_count]) {
                few_bins[len % FEW_CELLS] = (cell, *sum);
                len += usize::from(std::mem::take(sum) != 0);
            }
            return &few_bins[..len];
        }
        if self.bins.len() < most {
            self.bins.resize(most, (0, 0));
        }
        let mut len = 0;
        for (cell, amount) in items {
            if cell as usize >= self.sums.len() {
                self.grow(cell);
            }
            // Without a branch, which could not be predicted.
            let sum = &mut self.sums[cell as usize];
            self.bins[len].0 = cell;
            len += usize::from((*sum == 0) & (amount != 0));
            *sum += amount;
        }
        for (cell, sum) in &mut self.bins[..len] {
            *sum = std::mem::take(&mut self.sums[*cell as usize]);
        }
        &self.bins[..len]
    }

    #[cold]
    fn grow(&mut self, cell: u32) {
        self.sums.resize((cell as usize + 1).next_power_of_two(), 0);
    }
}
