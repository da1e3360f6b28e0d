//! The table of isomorphism classes.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::error::Error;

/// Tables that share the classes, so that growing one never takes long enough to delay Ctrl-C.
const SHARDS: usize = 64;

struct Entry {
    hash: u64,
    class: usize,
}

/// Numbers certificates from 0 by first appearance.
///
/// It compares whole certificates, and holds one of each class and about 40 bytes more.
pub struct Classes {
    shards: [HashTable<Entry>; SHARDS],
    hasher: RandomState,
    /// The certificates, one after the other, and where each ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
}

impl Default for Classes {
    fn default() -> Self {
        let shards = std::array::from_fn(|_| HashTable::new());
        Self { shards, hasher: RandomState::default(), bytes: Vec::new(), ends: Vec::new() }
    }
}

impl Classes {
    /// How many classes there are.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether nothing has been inserted.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The certificate's class, and whether it is the first of it.
    pub fn insert(&mut self, certificate: &[u8]) -> Result<(usize, bool), Error> {
        let (hash, class) = (self.hasher.hash_one(certificate), self.len());
        // The table itself uses the lowest and the highest bits.
        let shard = &mut self.shards[(hash >> 40) as usize % SHARDS];
        let known = shard.find(hash, |entry| {
            entry.hash == hash && {
                let start = entry.class.checked_sub(1).map_or(0, |before| self.ends[before]);
                &self.bytes[start..self.ends[entry.class]] == certificate
            }
        });
        if let Some(entry) = known {
            return Ok((entry.class, false));
        }
        shard.try_reserve(1, |entry| entry.hash).map_err(|_| Error::OutOfMemory)?;
        self.bytes.try_reserve(certificate.len()).map_err(|_| Error::OutOfMemory)?;
        self.ends.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        shard.insert_unique(hash, Entry { hash, class }, |entry| entry.hash);
        self.bytes.extend_from_slice(certificate);
        self.ends.push(self.bytes.len());
        Ok((class, true))
    }
}
