//! The labelled patterns that one thread has met while it counts for each vertex.

use conauto_core::Error;

use super::coding::Coding;
use super::columns::{ColumnFinder, Columns};
use super::quotient::Quotient;
use super::tables::KeyTable;
use crate::control::Meter;

/// Labelled patterns at which a thread forgets them, so that its table stays small.
const MAX_ENTRIES: usize = 1 << 20;
/// What finding a labelled pattern's columns costs, in links visited.
const WORK_PER_ENTRY: usize = 1 << 8;

pub(super) struct Entry {
    pub columns: Columns,
    /// Those of the pattern without the link between its last two vertices, if there is one and
    /// the pattern holds together without it.
    pub unlinked: Option<Columns>,
}

/// What the inner loops need of an entry: the columns of its last two vertices.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Ends {
    /// Of the last but one, in the unlinked pattern if there is one.
    pub near: u32,
    pub far: u32,
    /// The entry's index plus one.
    number: u32,
    /// Tails that the vertices of the prefix have yet to be credited with.
    noted: u64,
}

pub(super) struct Entries<'a, K: Coding> {
    quotient: &'a Quotient,
    pub finder: ColumnFinder<'a>,
    ends: KeyTable<K, Ends>,
    list: Vec<Entry>,
    /// The first `noted_len` are the keys with noted tails. There is room for one more than all.
    noted: Vec<K::Key>,
    noted_len: usize,
}

impl<'a, K: Coding> Entries<'a, K> {
    pub fn new(quotient: &'a Quotient, coding: &K, finder: ColumnFinder<'a>) -> Self {
        let (ends, noted) =
            (KeyTable::new(coding, quotient.most_subgraphs), vec![K::Key::default()]);
        Self { quotient, finder, ends, list: Vec::new(), noted, noted_len: 0 }
    }

    /// Notes tails that complete the prefix to the pattern of `key`.
    #[inline(always)]
    pub fn note(
        &mut self,
        key: K::Key,
        tails: u64,
        coding: &mut K,
        meter: &Meter,
    ) -> Result<Ends, Error> {
        let mut ends = self.ends.at(key);
        if ends.number == 0 {
            self.insert(key, coding, meter)?;
            ends = self.ends.at(key);
        }
        // Without a branch, which could not be predicted.
        self.noted[self.noted_len] = key;
        self.noted_len += usize::from((ends.noted == 0) & (tails != 0));
        ends.noted += tails;
        Ok(*ends)
    }

    #[cold]
    fn insert(&mut self, key: K::Key, coding: &mut K, meter: &Meter) -> Result<(), Error> {
        meter.spend(WORK_PER_ENTRY)?;
        let Quotient { size, ref legend, .. } = *self.quotient;
        let columns = self.finder.columns(&coding.pattern(key, size, legend))?;
        let columns = columns.expect("each vertex of a tail is linked to an earlier one");
        let unlinked = match coding.without_link(key, size - 2, size - 1) {
            same if same == key => None,
            other => self.finder.columns(&coding.pattern(other, size, legend))?,
        };
        self.list.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        self.list.push(Entry { columns, unlinked });
        self.noted.push(key);
        let (near, far) = (unlinked.unwrap_or(columns)[size - 2], columns[size - 1]);
        *self.ends.at(key) = Ends { near, far, number: self.list.len() as u32, noted: 0 };
        Ok(())
    }

    /// Hands over each entry that has noted tails, with their number.
    #[inline(always)]
    pub fn drain(&mut self, mut visit: impl FnMut(&Entry, u64)) {
        for &key in &self.noted[..std::mem::take(&mut self.noted_len)] {
            let ends = self.ends.at(key);
            visit(&self.list[ends.number as usize - 1], std::mem::take(&mut ends.noted));
        }
        if self.list.len() >= MAX_ENTRIES {
            self.list.clear();
            self.noted.truncate(1);
            self.ends.drain();
        }
    }
}
