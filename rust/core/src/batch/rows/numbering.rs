//! Numbers for distinct integers, from 0 by first appearance.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::column::{Column, Rows};
use super::fault::zeros;
use crate::batch::packed::extend;
use crate::error::{Error, Result};

/// Numbers integers. Those in a window round the first are found by position, the rest by hash.
pub(super) struct Numbering {
    /// One more than the number of each integer from `window_start` on, or 0.
    window: Vec<u32>,
    window_start: i64,
    others: HashMap<i64, u32, RandomState>,
    values: Vec<i64>,
}

impl Numbering {
    pub fn new(window: usize) -> Result<Self> {
        let (others, values) = Default::default();
        Ok(Self { window: zeros(window)?, window_start: 0, others, values })
    }

    /// For the values of a whole column.
    pub fn for_column(column: Column) -> Result<Self> {
        let mut numbering = Self::new(2 * column.len())?;
        if !column.is_empty() {
            numbering.restart_near(column.read(&Rows::Range(0..1), &mut Vec::new())[0]);
        }
        Ok(numbering)
    }

    /// Forgets all values, and expects the next ones to be near this one.
    #[inline]
    pub fn restart_near(&mut self, value: i64) {
        for &value in &self.values {
            let place = self.place(value);
            if let Some(slot) = self.window.get_mut(place) {
                *slot = 0;
            }
        }
        self.values.clear();
        if !self.others.is_empty() {
            // Clearing takes time for the capacity, which an earlier, larger graph may have left.
            let used = self.others.len();
            self.others.clear();
            self.others.shrink_to(4 * used);
        }
        let half = self.window.len() as i64 / 2;
        self.window_start = if (0..half).contains(&value) { 0 } else { value.wrapping_sub(half) };
    }

    /// The distinct values, by number.
    #[inline]
    pub fn values(&self) -> &[i64] {
        &self.values
    }

    #[inline]
    fn place(&self, value: i64) -> usize {
        usize::try_from(value.wrapping_sub(self.window_start) as u64).unwrap_or(usize::MAX)
    }

    #[inline]
    pub fn find(&self, value: i64) -> Option<u32> {
        match self.window.get(self.place(value)) {
            Some(slot) => slot.checked_sub(1),
            None => self.others.get(&value).copied(),
        }
    }

    /// The number of a value, which is added if it is new.
    #[inline]
    pub fn number(&mut self, value: i64) -> Result<u32> {
        let (place, next) = (self.place(value), self.values.len() as u32);
        let number = match self.window.get_mut(place) {
            Some(slot) => {
                if *slot == 0 {
                    *slot = next + 1;
                }
                *slot - 1
            }
            None => self.number_by_hash(value, next)?,
        };
        if number == next {
            extend(&mut self.values, [value].into_iter())?;
        }
        Ok(number)
    }

    #[inline(never)]
    fn number_by_hash(&mut self, value: i64, next: u32) -> Result<u32> {
        self.others.try_reserve(1).map_err(|_| Error::OutOfMemory)?;
        Ok(*self.others.entry(value).or_insert(next))
    }
}
