//! Bit sets as slices of words, square bit matrices, and the CPU kernels that count in them.

mod kernel;
mod matrix;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
mod portable;
mod transpose;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use kernel::Kernel;
pub use matrix::BitMatrix;
pub(crate) use transpose::{TINY, transpose_tiny};

pub(crate) const WORD: usize = 64;

#[inline]
pub(crate) fn words_for(bits: usize) -> usize {
    bits.div_ceil(WORD)
}

#[inline]
pub(crate) fn contains(set: &[u64], index: u32) -> bool {
    set[index as usize / WORD] >> (index as usize % WORD) & 1 != 0
}

#[inline]
pub(crate) fn insert(set: &mut [u64], index: u32) {
    set[index as usize / WORD] |= 1 << (index as usize % WORD);
}

#[inline]
pub(crate) fn remove(set: &mut [u64], index: u32) {
    set[index as usize / WORD] &= !(1 << (index as usize % WORD));
}

pub(crate) fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

/// Visits the members of a set, given word by word, in increasing order.
#[inline]
pub(crate) fn for_each_in(words: impl Iterator<Item = u64>, mut visit: impl FnMut(u32)) {
    for (index, mut word) in words.enumerate() {
        while word != 0 {
            visit((index * WORD) as u32 + word.trailing_zeros());
            word &= word - 1;
        }
    }
}

#[inline]
pub(crate) fn for_each(set: &[u64], visit: impl FnMut(u32)) {
    for_each_in(set.iter().copied(), visit);
}

/// The least member that is at least `from`.
#[inline]
pub(crate) fn next(set: &[u64], from: u32) -> Option<u32> {
    let mut index = from as usize / WORD;
    let mut word = set.get(index)? & u64::MAX << (from as usize % WORD);
    while word == 0 {
        index += 1;
        word = *set.get(index)?;
    }
    Some((index * WORD) as u32 + word.trailing_zeros())
}
