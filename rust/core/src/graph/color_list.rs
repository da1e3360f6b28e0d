//! The colours of all vertices or of all edges, while they are collected.

use std::borrow::Cow;

use super::color::{Color, encode_into};
use super::palette::Palette;
use crate::error::{Error, Result};
use crate::limits::ensure_memory;
use crate::ragged::reserve;

/// Slots in the cache of recent colours: at first, and once there are many colours.
const FEW_SLOTS: usize = 1 << 6;
const MANY_SLOTS: usize = 1 << 10;
/// The palette's entry for "no colour".
const UNCOLORED: u32 = 0;

/// A colour for each of a row of items. It takes no memory until one of them has a colour.
#[derive(Clone, Debug, Default)]
pub struct ColorList {
    palette: Palette,
    ids: Vec<u32>,
    /// Guesses at ids, by hash, which keep most repeats out of the palette. Each is checked before
    /// use, so old ones do no harm.
    recent: Vec<u32>,
    /// The size that the palette may reach before memory is checked again.
    granted_bytes: usize,
    scratch: Vec<u8>,
}

impl ColorList {
    /// Whether no item has been given a colour.
    pub fn is_empty(&self) -> bool {
        self.ids.is_empty()
    }

    /// Takes all colours away, but keeps the memory.
    pub fn clear(&mut self) {
        self.palette.clear();
        self.ids.clear();
    }

    /// The [bytes](super::color) of an item's colour; empty if it has none.
    pub fn get(&self, item: usize) -> &[u8] {
        self.ids.get(item).map_or(&[], |&id| self.palette.get(id))
    }

    /// Gives an item a colour.
    #[inline]
    pub fn set(&mut self, item: usize, color: impl Color) -> Result<()> {
        let mut bytes = std::mem::take(&mut self.scratch);
        encode_into(&color, &mut bytes);
        let outcome = self.set_encoded(item, &bytes);
        self.scratch = bytes;
        outcome
    }

    /// Gives an item the colour that has these [bytes](super::color).
    #[inline]
    pub fn set_encoded(&mut self, item: usize, color: &[u8]) -> Result<()> {
        if color.is_empty() && self.is_empty() {
            return Ok(());
        }
        let id = self.entry(color)?;
        if item == self.ids.len() {
            reserve(&mut self.ids, 1)?;
            self.ids.push(id);
        } else {
            self.grow_to(item.saturating_add(1))?;
            self.ids[item] = id;
        }
        Ok(())
    }

    /// Gives the colour that has these bytes to each of the first `count` items that has none.
    pub fn fill_gaps(&mut self, count: usize, color: &[u8]) -> Result<()> {
        let filler = self.entry(color)?;
        self.grow_to(count)?;
        self.ids[..count].iter_mut().filter(|id| **id == UNCOLORED).for_each(|id| *id = filler);
        Ok(())
    }

    /// The bytes of every colour that has been given, some perhaps more than once.
    pub fn colors(&self) -> impl Iterator<Item = &[u8]> {
        self.palette.iter().skip(1)
    }

    /// Replaces each of [`colors`](Self::colors) by the bytes that `replace` appends for it.
    pub fn replace_colors<E>(
        &mut self,
        mut replace: impl FnMut(&[u8], &mut Vec<u8>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        if self.palette.is_empty() {
            return Ok(());
        }
        let mut replaced = Palette::new();
        replaced.push(&[]);
        for color in self.palette.iter().skip(1) {
            self.scratch.clear();
            replace(color, &mut self.scratch)?;
            replaced.push(&self.scratch);
        }
        self.palette = replaced;
        Ok(())
    }

    /// About how many bytes the distinct colours take.
    pub fn footprint(&self) -> usize {
        self.palette.footprint()
    }

    pub(super) fn palette(&self) -> &Palette {
        &self.palette
    }

    /// An id for each of at least `count` items, unless none has a colour.
    pub(super) fn padded_ids(&self, count: usize) -> Result<Option<Cow<'_, [u32]>>> {
        if self.is_empty() || self.ids.len() >= count {
            return Ok((!self.is_empty()).then_some(Cow::Borrowed(&self.ids)));
        }
        let mut ids = Vec::new();
        ids.try_reserve_exact(count).map_err(|_| Error::OutOfMemory)?;
        ids.extend_from_slice(&self.ids);
        ids.resize(count, UNCOLORED);
        Ok(Some(Cow::Owned(ids)))
    }

    #[inline]
    fn entry(&mut self, color: &[u8]) -> Result<u32> {
        if self.palette.is_empty() {
            self.palette.push(&[]);
            self.recent.resize(self.recent.len().max(FEW_SLOTS), UNCOLORED);
        }
        if color.is_empty() {
            return Ok(UNCOLORED);
        }
        let mix = |hash: u32, &byte: &u8| (hash ^ u32::from(byte)).wrapping_mul(0x9e37_79b1);
        let slot = ((color.iter().fold(1, mix) as u64 * self.recent.len() as u64) >> 32) as usize;
        let guess = self.recent[slot];
        if (guess as usize) < self.palette.len() && self.palette.get(guess).iter().eq(color) {
            return Ok(guess);
        }
        self.recent[slot] = self.new_entry(color)?;
        Ok(self.recent[slot])
    }

    fn new_entry(&mut self, color: &[u8]) -> Result<u32> {
        let bytes = self.palette.footprint() + color.len();
        if bytes > self.granted_bytes {
            // Until the next check the content doubles, and a growing buffer doubles once more.
            ensure_memory(4 * bytes)?;
            self.granted_bytes = 2 * bytes;
        }
        if self.palette.len() == FEW_SLOTS / 2 {
            self.recent.resize(MANY_SLOTS, UNCOLORED);
        }
        Ok(self.palette.push(color))
    }

    fn grow_to(&mut self, count: usize) -> Result<()> {
        if count > self.ids.len() {
            let more = count - self.ids.len();
            reserve(&mut self.ids, more)?;
            self.ids.resize(count, UNCOLORED);
        }
        Ok(())
    }
}
