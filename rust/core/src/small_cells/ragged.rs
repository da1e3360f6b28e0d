//! Many short lists of numbers in one allocation, and room for lists to grow.

use crate::error::{Error, Result};

/// Makes room in a list whose length the number of vertices does not bound.
#[inline]
pub(super) fn reserve<T>(list: &mut Vec<T>, more: usize) -> Result<()> {
    list.try_reserve(more).map_err(|_| Error::OutOfMemory)
}

pub(super) struct Ragged {
    bounds: Vec<u32>,
    items: Vec<u32>,
}

impl Default for Ragged {
    fn default() -> Self {
        Self::with_capacity(0, 0)
    }
}

impl Ragged {
    pub fn with_capacity(lists: usize, items: usize) -> Self {
        let mut bounds = Vec::with_capacity(lists + 1);
        bounds.push(0);
        Self { bounds, items: Vec::with_capacity(items) }
    }

    /// For each key below `keys`, the values that are paired with it, in their order.
    pub fn grouped(keys: usize, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let mut bounds = vec![0u32; keys + 2];
        pairs.clone().for_each(|(key, _)| bounds[key as usize + 2] += 1);
        (2..bounds.len()).for_each(|at| bounds[at] += bounds[at - 1]);
        let mut items = vec![0; bounds[keys + 1] as usize];
        pairs.for_each(|(key, value)| {
            let next = &mut bounds[key as usize + 1];
            items[*next as usize] = value;
            *next += 1;
        });
        bounds.pop();
        Self { bounds, items }
    }

    /// For each item below `bound`, the lists that hold it.
    pub fn transposed(&self, bound: usize) -> Self {
        let lists = self.iter().zip(0..);
        Self::grouped(bound, lists.flat_map(|(list, at)| list.iter().map(move |&item| (item, at))))
    }

    #[inline]
    pub fn push(&mut self, list: impl IntoIterator<Item = u32>) {
        self.items.extend(list);
        self.bounds.push(self.items.len() as u32);
    }

    /// For lists whose total length the number of vertices does not bound.
    #[inline]
    pub fn try_push(&mut self, list: &[u32]) -> Result<()> {
        u32::try_from(self.items.len() + list.len()).map_err(|_| Error::OutOfMemory)?;
        reserve(&mut self.items, list.len())?;
        reserve(&mut self.bounds, 1)?;
        self.push(list.iter().copied());
        Ok(())
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    #[inline]
    pub fn get(&self, index: u32) -> &[u32] {
        &self.items[self.bounds[index as usize] as usize..self.bounds[index as usize + 1] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u32]> + Clone {
        self.bounds.windows(2).map(|bounds| &self.items[bounds[0] as usize..bounds[1] as usize])
    }
}
