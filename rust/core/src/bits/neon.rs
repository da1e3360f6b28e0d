//! The AArch64 kernel.

use std::arch::aarch64::*;

use super::portable::{count_by_words, count_rows};

/// The words in one step: two vectors.
const STEP: usize = 4;

#[target_feature(enable = "neon")]
pub(super) fn count_common(words: &[u64], rows: &[u32], mask: &[u64], counts: &mut [u32]) {
    if mask.len() < STEP {
        return count_by_words(words, rows, mask, counts);
    }
    // SAFETY: the array is two vectors long, and the load needs no alignment.
    let load = |chunk: &[u64; STEP]| unsafe { vld1q_u8_x2(chunk.as_ptr().cast()) };
    count_rows(words, rows, mask, counts, |row, mask| {
        let ((row, row_rest), (mask, mask_rest)) = (row.as_chunks(), mask.as_chunks());
        let mut sums = vdupq_n_u32(0);
        for (a, b) in row.iter().zip(mask) {
            let (a, b) = (load(a), load(b));
            let ones = vaddq_u8(vcntq_u8(vandq_u8(a.0, b.0)), vcntq_u8(vandq_u8(a.1, b.1)));
            sums = vpadalq_u16(sums, vpaddlq_u8(ones));
        }
        let rest = row_rest.iter().zip(mask_rest).map(|(a, b)| (a & b).count_ones());
        vaddvq_u32(sums) + rest.sum::<u32>()
    });
}
