//! Numbered byte strings: colours on the way in and out, and the tables of a legend.

use super::color::{Color, encode};
use crate::ragged::Ragged;

/// A list of byte strings in one buffer. As a colour, the empty string means "none".
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Palette {
    entries: Ragged<u8>,
}

/// A colour for each node or edge, as an index into a palette. Entries may repeat or go unused.
#[derive(Clone, Copy, Debug)]
pub struct Coloring<'a> {
    /// The [bytes](super::color) of the colours.
    pub palette: &'a Palette,
    /// The index of each node's or edge's colour.
    pub ids: &'a [u32],
}

impl Coloring<'_> {
    /// The same colours in a palette of only those in use, at a cost that the rest do not add to.
    pub fn narrowed(&self) -> (Palette, Vec<u32>) {
        let mut used = self.ids.to_vec();
        used.sort_unstable();
        used.dedup();
        let mut palette = Palette::new();
        used.iter().for_each(|&id| _ = palette.push(self.palette.get(id)));
        let position = |id: &u32| used.partition_point(|other| other < id) as u32;
        (palette, self.ids.iter().map(position).collect())
    }
}

impl Palette {
    /// An empty palette.
    pub fn new() -> Self {
        Self::default()
    }

    /// Removes all entries, but keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// Appends an entry and returns its index.
    pub fn push(&mut self, entry: &[u8]) -> u32 {
        self.push_with(|bytes| bytes.extend_from_slice(entry))
    }

    /// Appends the bytes of a value and returns their index.
    pub fn push_color(&mut self, color: impl Color) -> u32 {
        self.push(&encode(color))
    }

    pub(crate) fn push_with(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> u32 {
        write(self.entries.items_mut());
        self.entries.close();
        self.entries.len() as u32 - 1
    }

    /// The entry with this index.
    ///
    /// # Panics
    /// If there is none.
    #[inline]
    pub fn get(&self, id: u32) -> &[u8] {
        self.entries.get(id)
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The entries, by index.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.entries.iter()
    }

    /// An upper bound on the bytes held.
    pub(crate) fn footprint(&self) -> usize {
        self.entries.items().len() + size_of::<usize>() * self.len()
    }

    /// The distinct entries that `ids` uses, sorted; `ids` is renumbered to match.
    pub(crate) fn ranked(&self, ids: &mut [u32]) -> Self {
        self.ranked_after(&[], ids)
    }

    /// The same, with a prefix before each entry.
    pub(crate) fn ranked_after(&self, prefix: &[u8], ids: &mut [u32]) -> Self {
        const UNUSED: u32 = u32::MAX;
        let mut rank = vec![UNUSED; self.len()];
        ids.iter().for_each(|&id| rank[id as usize] = 0);
        let mut used = Vec::with_capacity(self.len().min(ids.len()));
        used.extend((0..self.len() as u32).filter(|&id| rank[id as usize] != UNUSED));
        used.sort_unstable_by(|&a, &b| self.get(a).cmp(self.get(b)));
        let bytes = self.entries.items().len() + prefix.len() * used.len();
        let mut sorted = Self { entries: Ragged::with_capacity(used.len(), bytes) };
        for equal in used.chunk_by(|&a, &b| self.get(a) == self.get(b)) {
            let id = sorted.push_with(|entry| {
                entry.extend_from_slice(prefix);
                entry.extend_from_slice(self.get(equal[0]));
            });
            equal.iter().for_each(|&old| rank[old as usize] = id);
        }
        ids.iter_mut().for_each(|id| *id = rank[*id as usize]);
        sorted
    }

    /// The index of `entry` in a sorted palette.
    pub(crate) fn find(&self, entry: &[u8]) -> Option<u32> {
        let (mut low, mut high) = (0, self.len() as u32);
        while low < high {
            let middle = low + (high - low) / 2;
            match self.get(middle).cmp(entry) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }
}
