//! A table from hashes to numbers, of a size that is known beforehand.

use crate::context::refill;

const EMPTY: [u32; 2] = [0, u32::MAX];
const PLACES_PER_ENTRY: usize = 2;

/// The low half of a hash gives the place, and the high half is kept there.
#[derive(Default)]
pub(super) struct Table(Vec<[u32; 2]>);

impl Table {
    /// Empties it, and makes room for `count` entries.
    pub fn reset(&mut self, count: usize) {
        refill(&mut self.0, (PLACES_PER_ENTRY * count + 1).next_power_of_two(), EMPTY);
    }

    /// The first number that may have `hash` and passes the test, or else the place for one.
    #[inline(always)]
    fn find(&self, hash: u64, is_meant: impl Fn(u32) -> bool) -> Result<u32, usize> {
        let mut place = hash as usize;
        loop {
            place &= self.0.len() - 1;
            match self.0[place] {
                EMPTY => return Err(place),
                [tag, number] if tag == (hash >> 32) as u32 && is_meant(number) => {
                    return Ok(number);
                }
                _ => place += 1,
            }
        }
    }

    /// A number that was entered with `hash`. By rare chance it is another's.
    #[inline(always)]
    pub fn get(&self, hash: u64) -> Option<u32> {
        self.find(hash, |_| true).ok()
    }

    /// An earlier number with `hash` that passes the test, or else `number`, which is entered.
    #[inline(always)]
    pub fn get_or_insert(&mut self, hash: u64, number: u32, is_meant: impl Fn(u32) -> bool) -> u32 {
        self.find(hash, is_meant).unwrap_or_else(|place| {
            self.0[place] = [(hash >> 32) as u32, number];
            number
        })
    }
}
