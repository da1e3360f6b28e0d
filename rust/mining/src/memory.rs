//! Growth that can fail.

use conauto_core::Error;

/// Makes room for `more` items, with an error in place of an abort.
#[inline]
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<(), Error> {
    items.try_reserve(more).map_err(|_| Error::OutOfMemory)
}
