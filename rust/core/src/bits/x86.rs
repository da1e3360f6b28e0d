//! The x86-64 kernels.

use std::arch::x86_64::*;

use super::portable::{count_by_words, count_rows};

/// Rows narrower than this many words are counted faster without vectors.
const NARROW: usize = 4;

type Named = (&'static str, unsafe fn(&[u64], &[u32], &[u64], &mut [u32]));

/// The kernels whose features this processor has, fastest first.
pub(super) fn supported() -> impl Iterator<Item = Named> {
    let has_popcnt = is_x86_feature_detected!("popcnt");
    let has_bmi = is_x86_feature_detected!("bmi1") && is_x86_feature_detected!("bmi2");
    let has_avx2 = has_popcnt && has_bmi && is_x86_feature_detected!("avx2");
    let has_avx512 =
        has_avx2 && is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw");
    let kernels: [(bool, Named); 4] = [
        (has_avx512 && is_x86_feature_detected!("avx512vpopcntdq"), ("avx512", avx512)),
        (has_avx512, ("avx512bw", avx512bw)),
        (has_avx2, ("avx2", avx2)),
        (has_popcnt, ("popcnt", popcnt)),
    ];
    kernels.into_iter().filter_map(|(runs, kernel)| runs.then_some(kernel))
}

#[target_feature(enable = "popcnt,avx2,bmi1,bmi2")]
pub(super) fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[target_feature(enable = "popcnt")]
fn popcnt(words: &[u64], rows: &[u32], mask: &[u64], counts: &mut [u32]) {
    count_by_words(words, rows, mask, counts);
}

/// The number of ones in each value of four bits.
#[inline]
#[target_feature(enable = "sse2")]
fn nibble_table() -> __m128i {
    _mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4)
}

#[target_feature(enable = "popcnt,avx2")]
fn avx2(words: &[u64], rows: &[u32], mask: &[u64], counts: &mut [u32]) {
    if mask.len() < NARROW {
        return popcnt(words, rows, mask, counts);
    }
    let (table, nibble) = (_mm256_broadcastsi128_si256(nibble_table()), _mm256_set1_epi8(0x0f));
    // SAFETY: the array is one vector long, and the load needs no alignment.
    let load = |chunk: &[u64; 4]| unsafe { _mm256_loadu_si256(chunk.as_ptr().cast()) };
    count_rows(words, rows, mask, counts, |row, mask| {
        let ((row, row_rest), (mask, mask_rest)) = (row.as_chunks(), mask.as_chunks());
        let mut sums = _mm256_setzero_si256();
        for (a, b) in row.iter().zip(mask) {
            let both = _mm256_and_si256(load(a), load(b));
            let low = _mm256_shuffle_epi8(table, _mm256_and_si256(both, nibble));
            let high =
                _mm256_shuffle_epi8(table, _mm256_and_si256(_mm256_srli_epi16::<4>(both), nibble));
            sums = _mm256_add_epi64(
                sums,
                _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256()),
            );
        }
        let halves =
            _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
        let total =
            _mm_cvtsi128_si32(_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves))) as u32;
        row_rest
            .iter()
            .zip(mask_rest)
            .take(3)
            .fold(total, |total, (a, b)| total + (a & b).count_ones())
    });
}

#[target_feature(enable = "popcnt,avx512f,avx512bw,avx512vpopcntdq")]
fn avx512(words: &[u64], rows: &[u32], mask: &[u64], counts: &mut [u32]) {
    if mask.len() < NARROW {
        return popcnt(words, rows, mask, counts);
    }
    count_rows(words, rows, mask, counts, |row, mask| {
        common_512(row, mask, |both| _mm512_popcnt_epi64(both))
    });
}

#[target_feature(enable = "popcnt,avx512f,avx512bw")]
fn avx512bw(words: &[u64], rows: &[u32], mask: &[u64], counts: &mut [u32]) {
    if mask.len() < NARROW {
        return popcnt(words, rows, mask, counts);
    }
    let (table, nibble) = (_mm512_broadcast_i32x4(nibble_table()), _mm512_set1_epi8(0x0f));
    let ones = |both| {
        let low = _mm512_shuffle_epi8(table, _mm512_and_si512(both, nibble));
        let high =
            _mm512_shuffle_epi8(table, _mm512_and_si512(_mm512_srli_epi16::<4>(both), nibble));
        _mm512_sad_epu8(_mm512_add_epi8(low, high), _mm512_setzero_si512())
    };
    count_rows(words, rows, mask, counts, |row, mask| common_512(row, mask, ones));
}

/// The bits that two rows share, given a way to count the ones in each lane of a vector.
#[inline]
#[target_feature(enable = "avx512f")]
fn common_512(row: &[u64], mask: &[u64], ones: impl Fn(__m512i) -> __m512i) -> u32 {
    const LANES: usize = 8;
    let load = |chunk: &[u64]| {
        let lanes = ((1u32 << chunk.len().min(LANES)) - 1) as u8;
        // SAFETY: the load touches only the lanes in its mask, and those are inside the slice.
        unsafe { _mm512_maskz_loadu_epi64(lanes, chunk.as_ptr().cast()) }
    };
    let ((row, row_rest), (mask, mask_rest)) =
        (row.as_chunks::<LANES>(), mask.as_chunks::<LANES>());
    let mut sums = _mm512_setzero_si512();
    for (a, b) in row.iter().zip(mask) {
        sums = _mm512_add_epi64(sums, ones(_mm512_and_si512(load(a), load(b))));
    }
    if !mask_rest.is_empty() {
        sums = _mm512_add_epi64(sums, ones(_mm512_and_si512(load(row_rest), load(mask_rest))));
    }
    _mm512_reduce_add_epi64(sums) as u32
}

/// Transposes a block of bits, if the processor has AVX2. Returns whether it did.
#[inline]
pub(super) fn transpose(block: &mut [u64; 64]) -> bool {
    let has_avx2 = is_x86_feature_detected!("avx2");
    if has_avx2 {
        // SAFETY: the feature has just been detected.
        unsafe { transpose_avx2(block) };
    }
    has_avx2
}

#[target_feature(enable = "avx2")]
fn transpose_avx2(block: &mut [u64; 64]) {
    // SAFETY: both types are 512 bytes in which every bit pattern is valid.
    let mut rows: [__m256i; 16] = unsafe { std::mem::transmute(*block) };
    swap_between::<32>(&mut rows, 0x0000_0000_ffff_ffff);
    swap_between::<16>(&mut rows, 0x0000_ffff_0000_ffff);
    swap_between::<8>(&mut rows, 0x00ff_00ff_00ff_00ff);
    swap_between::<4>(&mut rows, 0x0f0f_0f0f_0f0f_0f0f);
    // The two smallest squares lie within one vector, so its rows are regrouped for them.
    for [a, b] in rows.as_chunks_mut().0 {
        let (upper, lower) = swap::<2>(
            _mm256_permute2x128_si256::<0x20>(*a, *b),
            _mm256_permute2x128_si256::<0x31>(*a, *b),
            0x3333_3333_3333_3333,
        );
        let (even, odd) = swap::<1>(
            _mm256_unpacklo_epi64(upper, lower),
            _mm256_unpackhi_epi64(upper, lower),
            0x5555_5555_5555_5555,
        );
        let (upper, lower) = (_mm256_unpacklo_epi64(even, odd), _mm256_unpackhi_epi64(even, odd));
        (*a, *b) = (
            _mm256_permute2x128_si256::<0x20>(upper, lower),
            _mm256_permute2x128_si256::<0x31>(upper, lower),
        );
    }
    // SAFETY: as above.
    *block = unsafe { std::mem::transmute::<[__m256i; 16], [u64; 64]>(rows) };
}

#[inline]
#[target_feature(enable = "avx2")]
fn swap_between<const SIDE: i32>(rows: &mut [__m256i; 16], low_halves: i64) {
    let apart = SIDE as usize / 4;
    for pair in 0..rows.len() / 2 {
        let upper = pair / apart * 2 * apart + pair % apart;
        (rows[upper], rows[upper + apart]) =
            swap::<SIDE>(rows[upper], rows[upper + apart], low_halves);
    }
}

#[inline]
#[target_feature(enable = "avx2")]
fn swap<const SIDE: i32>(upper: __m256i, lower: __m256i, low_halves: i64) -> (__m256i, __m256i) {
    let difference = _mm256_and_si256(
        _mm256_xor_si256(_mm256_srli_epi64::<SIDE>(upper), lower),
        _mm256_set1_epi64x(low_halves),
    );
    (
        _mm256_xor_si256(upper, _mm256_slli_epi64::<SIDE>(difference)),
        _mm256_xor_si256(lower, difference),
    )
}
