//! A ragged array: many lists in one allocation.

use std::ops::Range;

use crate::error::{Error, Result};

/// Makes room in a vector whose length is not bounded by the number of vertices.
#[inline]
pub(crate) fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    list.try_reserve(more).map_err(|_| Error::OutOfMemory)
}

/// Lists numbered from 0. Only the list after the last can grow, until it is closed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Ragged<T = u32> {
    /// Where each list starts, and where the last one ends. It is empty while there are no lists,
    /// so that an empty array allocates nothing.
    offsets: Vec<usize>,
    items: Vec<T>,
}

impl<T> Default for Ragged<T> {
    fn default() -> Self {
        Self { offsets: Vec::new(), items: Vec::new() }
    }
}

impl<T> Ragged<T> {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        Self { offsets: Vec::with_capacity(lists + 1), items: Vec::with_capacity(items) }
    }

    pub fn clear(&mut self) {
        self.offsets.clear();
        self.items.clear();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.offsets.len().saturating_sub(1)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.offsets.is_empty()
    }

    /// The items of all lists, including the one that is not closed yet.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The same, for appending to the list that is not closed yet.
    #[inline]
    pub fn items_mut(&mut self) -> &mut Vec<T> {
        &mut self.items
    }

    /// Makes a list of the items that were appended since the last one.
    #[inline]
    pub fn close(&mut self) {
        if self.offsets.is_empty() {
            self.offsets.push(0);
        }
        self.offsets.push(self.items.len());
    }

    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.items.extend(list);
        self.close();
    }

    #[inline]
    fn range(&self, index: u32) -> Range<usize> {
        let end = self.offsets[index as usize + 1];
        self.offsets[index as usize]..end
    }

    #[inline]
    pub fn get(&self, index: u32) -> &[T] {
        &self.items[self.range(index)]
    }

    #[inline]
    pub fn get_mut(&mut self, index: u32) -> &mut [T] {
        let range = self.range(index);
        &mut self.items[range]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.offsets.windows(2).map(|ends| &self.items[ends[0]..ends[1]])
    }
}

impl<T: Copy> Ragged<T> {
    /// Like [`Self::push`], where the total length is not bounded by the number of vertices.
    #[inline]
    pub fn try_push(&mut self, list: &[T]) -> Result<()> {
        u32::try_from(self.offsets.len()).map_err(|_| Error::OutOfMemory)?;
        reserve(&mut self.items, list.len())?;
        reserve(&mut self.offsets, 2)?;
        self.push(list.iter().copied());
        Ok(())
    }

    /// Drops the lists whose indices fail a test.
    pub fn retain(&mut self, is_kept: impl Fn(usize) -> bool) {
        let (mut kept, mut start, mut length) = (0, 0, 0);
        for index in 0..self.len() {
            let list = start..self.offsets[index + 1];
            start = list.end;
            if is_kept(index) {
                if list.start > length {
                    self.items.copy_within(list.clone(), length);
                }
                (kept, length) = (kept + 1, length + list.len());
                self.offsets[kept] = length;
            }
        }
        self.offsets.truncate(if kept == 0 { 0 } else { kept + 1 });
        self.items.truncate(length);
    }
}

impl Ragged {
    /// For each key below `key_count`, the values that are paired with it, in their order.
    pub fn grouped(key_count: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut sort = CountingSort::new(key_count, pairs.clone().map(|(key, _)| key));
        pairs.for_each(|(key, value)| sort.place(key, value));
        sort.finish()
    }

    /// For each item below `bound`, the lists that hold it.
    pub fn transposed(&self, bound: usize) -> Self {
        let lists = self.iter().zip(0..);
        Self::grouped(bound, lists.flat_map(|(list, at)| list.iter().map(move |&item| (item, at))))
    }
}

/// [`Ragged::grouped`] in steps, for a caller that checks its limits between them.
pub(crate) struct CountingSort {
    /// At `key + 1`, the place of the key's next value.
    offsets: Vec<usize>,
    items: Vec<u32>,
}

impl CountingSort {
    /// `keys` holds the key of every value that will be placed.
    #[inline]
    pub fn new(key_count: usize, keys: impl Iterator<Item = u32>) -> Self {
        let mut offsets = vec![0; key_count + 2];
        keys.for_each(|key| offsets[key as usize + 2] += 1);
        (2..offsets.len()).for_each(|at| offsets[at] += offsets[at - 1]);
        Self { items: vec![0; offsets[key_count + 1]], offsets }
    }

    #[inline]
    pub fn place(&mut self, key: u32, value: u32) {
        let next = &mut self.offsets[key as usize + 1];
        self.items[*next] = value;
        *next += 1;
    }

    pub fn finish(self) -> Ragged {
        let Self { mut offsets, items } = self;
        offsets.pop();
        if offsets.len() == 1 { Ragged::default() } else { Ragged { offsets, items } }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ragged(lists: &[&[u32]]) -> Ragged {
        let mut ragged = Ragged::default();
        lists.iter().for_each(|list| ragged.push(list.iter().copied()));
        ragged
    }

    #[test]
    fn equal_lists_make_equal_arrays_however_they_were_built() {
        let mut lists = ragged(&[&[1, 2], &[], &[2], &[0, 2]]);
        assert_eq!(lists.transposed(4), ragged(&[&[3], &[0], &[0, 2, 3], &[]]));
        lists.retain(|index| index % 2 == 1);
        assert_eq!(lists, ragged(&[&[], &[0, 2]]));
        lists.retain(|_| false);
        assert_eq!([&lists, &lists.transposed(0)], [&Ragged::default(); 2]);
    }
}
