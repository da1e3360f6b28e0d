//! The table of isomorphism classes.

use std::hash::BuildHasher;
use std::hint::black_box;

use foldhash::fast::RandomState;

use crate::error::Error;
use crate::ragged::reserve;

/// Tables that share the classes, so that growing one never takes long enough to delay Ctrl-C.
const SHARDS: usize = 64;
const FIRST_SLOTS: usize = 8;
/// Certificates that [`Classes::prepare`] looks up together.
const LOOK_AHEAD: usize = 64;

/// Part of a hash, and the class's number plus 1, or 0 if the slot is free.
#[derive(Clone, Copy, Default)]
struct Slot {
    tag: u32,
    class: u32,
}

/// Open addressing with linear probing, at most half full.
#[derive(Default)]
struct Shard {
    slots: Vec<Slot>,
    used: usize,
}

impl Shard {
    /// The first slot from the tag's home that is free or that `wanted` accepts.
    #[inline]
    fn probe(&self, tag: u32, wanted: impl Fn(Slot) -> bool) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = tag as usize & mask;
        while self.slots[at].class != 0 && !wanted(self.slots[at]) {
            at = (at + 1) & mask;
        }
        at
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Error> {
        let (mut slots, len) = (Vec::new(), FIRST_SLOTS.max(2 * self.slots.len()));
        slots.try_reserve_exact(len).map_err(|_| Error::OutOfMemory)?;
        slots.resize(len, Slot::default());
        for slot in std::mem::replace(&mut self.slots, slots) {
            if slot.class != 0 {
                let at = self.probe(slot.tag, |_| false);
                self.slots[at] = slot;
            }
        }
        Ok(())
    }
}

/// Numbers certificates from 0 by first appearance.
///
/// It compares whole certificates, and holds one of each class and up to 40 bytes more.
pub struct Classes {
    shards: [Shard; SHARDS],
    hasher: RandomState,
    /// The certificates, one after the other, and where each starts and the last ends.
    bytes: Vec<u8>,
    bounds: Vec<usize>,
}

impl Default for Classes {
    fn default() -> Self {
        let shards = std::array::from_fn(|_| Shard::default());
        Self { shards, hasher: RandomState::default(), bytes: Vec::new(), bounds: vec![0] }
    }
}

impl Classes {
    /// How many classes there are.
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Whether nothing has been inserted.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The certificate of a class.
    pub(super) fn get(&self, class: usize) -> &[u8] {
        &self.bytes[self.bounds[class]..self.bounds[class + 1]]
    }

    /// The certificate's class, and whether it is the first of it.
    pub fn insert(&mut self, certificate: &[u8]) -> Result<(usize, bool), Error> {
        let ((shard, tag), class) = (self.place(certificate), self.len());
        let shard = &mut self.shards[shard];
        if 2 * shard.used >= shard.slots.len() {
            shard.grow()?;
        }
        let stored = |end: usize| &self.bytes[self.bounds[end - 1]..self.bounds[end]];
        let at =
            shard.probe(tag, |slot| slot.tag == tag && stored(slot.class as usize) == certificate);
        if let Some(known) = shard.slots[at].class.checked_sub(1) {
            return Ok((known as usize, false));
        }
        let slot = Slot { tag, class: u32::try_from(class + 1).map_err(|_| Error::OutOfMemory)? };
        reserve(&mut self.bytes, certificate.len())?;
        reserve(&mut self.bounds, 1)?;
        (shard.slots[at], shard.used) = (slot, shard.used + 1);
        self.bytes.extend_from_slice(certificate);
        self.bounds.push(self.bytes.len());
        Ok((class, true))
    }

    /// Brings into the cache what inserting the first of these certificates will read.
    ///
    /// Each look-up is three loads that wait for one another. Here each step is taken for all.
    pub fn prepare<'a>(&self, certificates: impl Iterator<Item = &'a [u8]>) {
        let (mut places, mut found) = ([(0, 0); LOOK_AHEAD], [0; LOOK_AHEAD]);
        let count = places.iter_mut().zip(certificates).map(|(to, c)| *to = self.place(c)).count();
        for (found, &(shard, tag)) in found.iter_mut().zip(&places[..count]) {
            let slots = &self.shards[shard].slots;
            let slot = slots.get(tag as usize & slots.len().wrapping_sub(1));
            *found = slot.map_or(0, |slot| slot.class.saturating_sub(1) as usize);
        }
        found[..count].iter_mut().for_each(|found| *found = self.bounds[*found]);
        let firsts = found[..count].iter().filter_map(|&start| self.bytes.get(start));
        black_box(firsts.fold(0, |any, byte| any | byte));
    }

    /// The shard and the tag.
    #[inline]
    fn place(&self, certificate: &[u8]) -> (usize, u32) {
        let hash = self.hasher.hash_one(certificate);
        ((hash >> u32::BITS) as usize % SHARDS, hash as u32)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// So many share their tag that only the whole bytes can tell them apart.
    #[test]
    fn every_string_keeps_its_number() {
        let strings: Vec<_> = (0..2_000_000u32).map(u32::to_le_bytes).collect();
        let mut classes = Classes::default();
        for is_new in [true, false] {
            classes.prepare(strings.iter().map(|string| &string[..]));
            for (number, string) in strings.iter().enumerate() {
                assert_eq!(classes.insert(string), Ok((number, is_new)));
            }
        }
        assert_eq!(classes.insert(&[]), Ok((strings.len(), true)));
    }
}
