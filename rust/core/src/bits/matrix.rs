//! A square matrix of bits, and its transposition in blocks of 64 by 64.

use super::transpose::transpose;
use super::{WORD, words_for};
use crate::error::{Error, MAX_VERTICES, Result};
use crate::limits::{Limits, Meter, ensure_memory};

/// Below this many ones per block, moving bits one by one is faster than transposing blocks.
const MIN_ONES_PER_BLOCK: usize = 12;

/// A square bit matrix. Column `v` of a row is bit `v % 64` of word `v / 64`; padding stays zero.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitMatrix {
    n: usize,
    width: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    /// A matrix of `n` rows with no bit set.
    pub fn zeros(n: usize) -> Result<Self> {
        if n > MAX_VERTICES {
            return Err(Error::TooManyVertices(n as u64));
        }
        let width = words_for(n);
        ensure_memory(n.saturating_mul(width).saturating_mul(size_of::<u64>()))?;
        Ok(Self { n, width, words: vec![0; n * width] })
    }

    /// The number of rows, and of columns.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The bit in row `u` and column `v`.
    #[inline]
    pub fn get(&self, u: usize, v: usize) -> bool {
        self.words[u * self.width + v / WORD] >> (v % WORD) & 1 != 0
    }

    /// Sets the bit in row `u` and column `v`.
    #[inline]
    pub fn set(&mut self, u: usize, v: usize) {
        self.words[u * self.width + v / WORD] |= 1 << (v % WORD);
    }

    /// The words of row `u`.
    #[inline]
    pub fn row(&self, u: usize) -> &[u64] {
        &self.words[u * self.width..][..self.width]
    }

    /// The words of row `u`. The bits past the last column must stay 0.
    #[inline]
    pub fn row_mut(&mut self, u: usize) -> &mut [u64] {
        &mut self.words[u * self.width..][..self.width]
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    pub(crate) fn words_mut(&mut self) -> &mut [u64] {
        &mut self.words
    }

    /// A copy with rows and columns exchanged.
    pub fn transposed(&self) -> Result<Self> {
        let mut result = Self::zeros(self.n)?;
        self.transpose_into(&mut result, |u| u, |v| v, &Meter::new(&Limits::default()))?;
        Ok(result)
    }

    /// Adds the transpose, in place.
    pub fn symmetrize(&mut self) {
        for band in 0..self.width {
            for column in 0..=band {
                self.add_transposed_block(band, column);
                if column < band {
                    self.add_transposed_block(column, band);
                }
            }
        }
    }

    /// Whether it equals its transpose.
    pub fn is_symmetric(&self) -> bool {
        (0..self.width).all(|band| {
            (0..=band).all(|column| {
                let mut block = self.block(band, column);
                transpose(&mut block, self.n);
                block == self.block(column, band)
            })
        })
    }

    /// The transpose with rows and columns renumbered. `order` is the inverse of `label`, and
    /// `ones` about the number of bits set.
    pub(crate) fn renumbered_transpose(
        &self,
        label: &[u32],
        order: &[u32],
        ones: usize,
        meter: &Meter,
    ) -> Result<Self> {
        let mut result = Self::zeros(self.n)?;
        if ones > MIN_ONES_PER_BLOCK * self.width * self.width {
            self.transpose_into(&mut result, |u| order[u] as usize, |v| label[v] as usize, meter)?;
            return Ok(result);
        }
        for (u, &column) in label.iter().enumerate() {
            meter.spend(self.width)?;
            super::for_each(self.row(u), |v| {
                result.set(label[v as usize] as usize, column as usize)
            });
        }
        Ok(result)
    }

    /// Makes `result` the transpose of these rows, taken in the given order.
    pub(crate) fn transpose_rows(
        &self,
        order: &[u32],
        result: &mut Self,
        meter: &Meter,
    ) -> Result<()> {
        if result.n != self.n {
            *result = Self::zeros(self.n)?;
        }
        self.transpose_into(result, |u| order[u] as usize, |v| v, meter)
    }

    /// The 64 columns of one word of at most 64 rows; bit `i` of each is that of row `rows[i]`.
    #[inline(always)]
    pub(crate) fn columns_in_order(&self, rows: &[u32], word: usize) -> [u64; WORD] {
        let mut block = [0; WORD];
        for (slot, &u) in block.iter_mut().zip(rows) {
            *slot = self.words[u as usize * self.width + word];
        }
        transpose(&mut block, self.n);
        block
    }

    fn transpose_into(
        &self,
        result: &mut Self,
        source_row: impl Fn(usize) -> usize,
        target_row: impl Fn(usize) -> usize,
        meter: &Meter,
    ) -> Result<()> {
        let (width, sources, targets) = (self.width, &self.words[..], &mut result.words[..]);
        let start_of = |row: usize, words: usize| {
            assert!(row < self.n && (row + 1) * width <= words);
            row * width
        };
        let target_starts: Vec<usize> =
            (0..self.n).map(|v| start_of(target_row(v), targets.len())).collect();
        let (mut starts, mut block) = ([0; WORD], [0; WORD]);
        for band in 0..width {
            meter.spend(self.n)?;
            let rows = WORD.min(self.n - band * WORD);
            (0..rows).for_each(|row| {
                starts[row] = start_of(source_row(band * WORD + row), sources.len())
            });
            for (column, target_starts) in (0..width).zip(target_starts.chunks(WORD)) {
                for (word, &start) in block.iter_mut().zip(&starts[..rows]) {
                    // SAFETY: `start_of` has checked that `width` words follow, and `column` is less.
                    *word = unsafe { *sources.get_unchecked(start + column) };
                }
                block[rows..].fill(0);
                transpose(&mut block, self.n);
                for (&word, &start) in block.iter().zip(target_starts) {
                    // SAFETY: the same holds for `band`.
                    unsafe { *targets.get_unchecked_mut(start + band) = word };
                }
            }
        }
        Ok(())
    }

    fn add_transposed_block(&mut self, band: usize, column: usize) {
        let mut block = self.block(band, column);
        transpose(&mut block, self.n);
        for (v, word) in (column * WORD..self.n).zip(block) {
            self.words[v * self.width + band] |= word;
        }
    }

    #[inline]
    fn block(&self, band: usize, column: usize) -> [u64; WORD] {
        let mut block = [0; WORD];
        for (u, word) in (band * WORD..self.n).zip(&mut block) {
            *word = self.words[u * self.width + column];
        }
        block
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn block_operations_agree_with_single_bits() {
        for n in [0, 1, 9, 16, 17, 64, 65, 200] {
            let arc = |u: usize, v: usize| (u * u + 3 * v * v * u + v) % 7 < 2;
            let pairs = || (0..n).flat_map(|u| (0..n).map(move |v| (u, v)));
            let mut matrix = BitMatrix::zeros(n).unwrap();
            pairs().filter(|&(u, v)| arc(u, v)).for_each(|(u, v)| matrix.set(u, v));
            let transposed = matrix.transposed().unwrap();
            assert!(pairs().all(|(u, v)| transposed.get(v, u) == arc(u, v)));
            assert_eq!(matrix.is_symmetric(), matrix == transposed);
            matrix.symmetrize();
            assert!(pairs().all(|(u, v)| matrix.get(u, v) == (arc(u, v) || arc(v, u))));
            assert!(matrix.is_symmetric());
        }
    }
}
