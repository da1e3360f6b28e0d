//! The rounds of `coloring`, with all lanes in AVX2 registers. The results are the same.
//!
//! Where no vertex has more than a few neighbours, as in molecules, byte shuffles fetch their
//! terms, and a hash costs a few instructions instead of one row of the table for each vertex.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::table::{
    FEW, GROUP, LANE_BITS, Lanes, MAX_VERTICES, Table, at, first_vertices, members,
};
use crate::bits::Kernel;
use crate::scheme::hash::rank_term;
use crate::scheme::short_cut::HASH_BITS;

/// Vertices per step, so that additions need not wait for one another.
const UNROLL: usize = 4;

/// A value of this type exists only if the processor has the instructions.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

/// The number of rounds, the first positions of the cells with several vertices, and their vertices.
type Refined = (u64, u64, u64);

impl Avx2 {
    pub fn of(kernel: Kernel) -> Option<Self> {
        let is_there = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2");
        (is_there && kernel.name().starts_with("avx")).then_some(Self(()))
    }

    #[inline(always)]
    pub fn refine(self, rank: &mut Lanes, table: &Table, active: u64, before: &Lanes) -> Refined {
        // SAFETY: `of` has detected the features.
        unsafe {
            match table.n.div_ceil(GROUP) {
                ..=1 => refine::<1>(rank, table, active, before),
                2 => refine::<2>(rank, table, active, before),
                3 => refine::<3>(rank, table, active, before),
                _ => refine::<4>(rank, table, active, before),
            }
        }
    }
}

#[inline(always)]
fn vector(lanes: [u16; GROUP]) -> __m256i {
    // SAFETY: both are 32 bytes, and any bits are valid for either.
    unsafe { transmute(lanes) }
}

#[inline(always)]
fn byte_vector(bytes: [u8; 2 * GROUP]) -> __m256i {
    // SAFETY: as above.
    unsafe { transmute(bytes) }
}

#[inline(always)]
fn lanes(vector: __m256i) -> [u16; GROUP] {
    // SAFETY: as above.
    unsafe { transmute(vector) }
}

#[inline(always)]
fn load(all: &Lanes, group: usize) -> __m256i {
    vector(all.as_chunks().0[group])
}

#[inline(always)]
fn store(all: &mut Lanes, group: usize, vector: __m256i) {
    all.as_chunks_mut().0[group] = lanes(vector);
}

/// All ones in the lanes of a set's vertices.
#[inline]
#[target_feature(enable = "avx2")]
fn mask(set: u64, group: usize) -> __m256i {
    let (bits, own) = (_mm256_set1_epi16((set >> (GROUP * group)) as i16), vector(LANE_BITS));
    _mm256_cmpeq_epi16(_mm256_and_si256(bits, own), own)
}

#[target_feature(enable = "avx2,bmi1,bmi2")]
fn refine<const GROUPS: usize>(
    rank: &mut Lanes,
    table: &Table,
    active: u64,
    others_before: &Lanes,
) -> Refined {
    let (n, everyone) = (table.n, first_vertices(table.n));
    let discrete = (n * n.saturating_sub(1) / 2) as i32;
    let mut ranks = [_mm256_setzero_si256(); GROUPS];
    for (group, ranks) in ranks.iter_mut().enumerate() {
        *ranks = load(rank, group);
    }
    let (mut before, mut rounds) = (sum(&ranks, everyone), 0);
    let after = loop {
        rounds += 1;
        let mut terms = ranks;
        for (group, terms) in terms.iter_mut().enumerate() {
            let mut values = lanes(*terms);
            for value in &mut values {
                *value = rank_term(*value);
            }
            *terms = _mm256_and_si256(vector(values), mask(active, group));
        }
        let mut keys = match GROUPS > 1 && table.has_few_neighbors {
            true => sums_by_shuffles(table, &terms),
            false => sums_by_rows(table, &terms),
        };
        for (group, keys) in keys.iter_mut().enumerate() {
            let hashes = _mm256_srli_epi16::<{ (u16::BITS - HASH_BITS) as i32 }>(*keys);
            *keys =
                _mm256_or_si256(_mm256_slli_epi16::<{ HASH_BITS as i32 }>(ranks[group]), hashes);
            ranks[group] = load(others_before, group);
        }
        count_lesser(&mut ranks, &keys, active, n);
        let after = sum(&ranks, everyone);
        if after == std::mem::replace(&mut before, after) || after == discrete {
            break after;
        }
    };
    for (group, &ranks) in ranks.iter().enumerate() {
        store(rank, group, ranks);
    }
    if after == discrete {
        return (rounds, 0, 0);
    }
    let (mut taken, mut cells) = (0u64, 0);
    for v in members(active) {
        let position = 1 << at(rank[at(v)]);
        cells |= taken & position;
        taken |= position;
    }
    (rounds, cells, vertices_at(&ranks, cells) & active)
}

/// The sum of the ranks of `vertices`. They add up to less than 256 in each lane.
#[inline]
#[target_feature(enable = "avx2")]
fn sum<const GROUPS: usize>(ranks: &[__m256i; GROUPS], vertices: u64) -> i32 {
    let mut total = _mm256_and_si256(ranks[GROUPS - 1], mask(vertices, GROUPS - 1));
    for &whole in &ranks[..GROUPS - 1] {
        total = _mm256_add_epi16(total, whole);
    }
    let quarters = _mm256_sad_epu8(total, _mm256_setzero_si256());
    let halves =
        _mm_add_epi64(_mm256_castsi256_si128(quarters), _mm256_extracti128_si256::<1>(quarters));
    _mm_cvtsi128_si32(_mm_add_epi64(halves, _mm_unpackhi_epi64(halves, halves)))
}

/// Rows past the graph's size hold anything, but their terms are 0.
#[inline]
#[target_feature(enable = "avx2")]
fn sums_by_rows<const GROUPS: usize>(
    table: &Table,
    terms: &[__m256i; GROUPS],
) -> [__m256i; GROUPS] {
    let mut listed = [0; MAX_VERTICES];
    for (group, &terms) in terms.iter().enumerate() {
        store(&mut listed, group, terms);
    }
    let mut sums = [_mm256_setzero_si256(); GROUPS];
    let (rows, listed) = (table.weights.as_chunks::<UNROLL>().0, listed.as_chunks::<UNROLL>().0);
    for step in 0..table.n.div_ceil(UNROLL).min(GROUPS * GROUP / UNROLL) {
        for (group, sums) in sums.iter_mut().enumerate() {
            let mut part = _mm256_setzero_si256();
            for u in 0..UNROLL {
                let term = _mm256_set1_epi16(listed[step][u] as i16);
                part =
                    _mm256_add_epi16(part, _mm256_mullo_epi16(load(&rows[step][u], group), term));
            }
            *sums = _mm256_add_epi16(*sums, part);
        }
    }
    sums
}

#[inline]
#[target_feature(enable = "avx2")]
fn sums_by_shuffles<const GROUPS: usize>(
    table: &Table,
    terms: &[__m256i; GROUPS],
) -> [__m256i; GROUPS] {
    // A shuffle looks up 16 bytes, so each group's terms become a table of low bytes and one of high.
    let apart = _mm_setr_epi8(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
    let (mut lows, mut highs) = (*terms, *terms);
    for group in 0..GROUPS {
        let bytes = _mm256_shuffle_epi8(terms[group], _mm256_broadcastsi128_si256(apart));
        lows[group] = _mm256_permute4x64_epi64::<0b10_00_10_00>(bytes);
        highs[group] = _mm256_permute4x64_epi64::<0b11_01_11_01>(bytes);
    }
    let mut sums = [_mm256_setzero_si256(); GROUPS];
    for half in 0..GROUPS.div_ceil(2) {
        for nth in 0..FEW {
            // The bytes are permuted in advance, since unpacking permutes them back.
            let neighbors = byte_vector(table.nth_neighbors[nth].as_chunks().0[half]);
            let neighbors = _mm256_permute4x64_epi64::<0b11_01_10_00>(neighbors);
            let (mut low, mut high) = (_mm256_setzero_si256(), _mm256_setzero_si256());
            for group in 0..GROUPS {
                // A neighbour outside the group gets the top bit, for which a shuffle gives 0.
                let inside = _mm256_sub_epi8(neighbors, _mm256_set1_epi8((GROUP * group) as i8));
                let index = _mm256_adds_epu8(inside, _mm256_set1_epi8(0x70));
                low = _mm256_or_si256(low, _mm256_shuffle_epi8(lows[group], index));
                high = _mm256_or_si256(high, _mm256_shuffle_epi8(highs[group], index));
            }
            let found = [_mm256_unpacklo_epi8(low, high), _mm256_unpackhi_epi8(low, high)];
            for group in 2 * half..GROUPS.min(2 * half + 2) {
                let weighted =
                    _mm256_mullo_epi16(found[group % 2], load(&table.nth_weights[nth], group));
                sums[group] = _mm256_add_epi16(sums[group], weighted);
            }
        }
    }
    sums
}

/// Adds to each lane the number of active vertices with a lesser key.
#[inline]
#[target_feature(enable = "avx2,bmi1")]
fn count_lesser<const GROUPS: usize>(
    counts: &mut [__m256i; GROUPS],
    keys: &[__m256i; GROUPS],
    active: u64,
    n: usize,
) {
    let mut listed = [0; MAX_VERTICES];
    for (group, &keys) in keys.iter().enumerate() {
        store(
            &mut listed,
            group,
            _mm256_blendv_epi8(_mm256_set1_epi16(i16::MAX), keys, mask(active, group)),
        );
    }
    if GROUPS > 1 && active != first_vertices(n) {
        for u in members(active) {
            let key = _mm256_set1_epi16(listed[at(u)] as i16);
            for group in 0..GROUPS {
                counts[group] =
                    _mm256_sub_epi16(counts[group], _mm256_cmpgt_epi16(keys[group], key));
            }
        }
        return;
    }
    let listed = listed.as_chunks::<UNROLL>().0;
    for step in &listed[..n.div_ceil(UNROLL).min(GROUPS * GROUP / UNROLL)] {
        for group in 0..GROUPS {
            let mut part = _mm256_setzero_si256();
            for &key in step {
                part = _mm256_add_epi16(
                    part,
                    _mm256_cmpgt_epi16(keys[group], _mm256_set1_epi16(key as i16)),
                );
            }
            counts[group] = _mm256_sub_epi16(counts[group], part);
        }
    }
}

/// The lanes whose rank is one of `positions`.
#[inline]
#[target_feature(enable = "avx2")]
fn vertices_at<const GROUPS: usize>(ranks: &[__m256i; GROUPS], positions: u64) -> u64 {
    let mut vertices = 0;
    for half in 0..GROUPS.div_ceil(2) {
        let packed = _mm256_packus_epi16(ranks[2 * half], ranks[(2 * half + 1).min(GROUPS - 1)]);
        let ranks = _mm256_permute4x64_epi64::<0b11_01_10_00>(packed);
        let seven = _mm256_set1_epi8(7);
        let byte = _mm256_and_si256(_mm256_srli_epi16::<3>(ranks), seven);
        let byte = _mm256_shuffle_epi8(_mm256_set1_epi64x(positions as i64), byte);
        let powers = _mm256_set1_epi64x(i64::from_le_bytes([1, 2, 4, 8, 16, 32, 64, 128]));
        let bit = _mm256_shuffle_epi8(powers, _mm256_and_si256(ranks, seven));
        let found = _mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_and_si256(byte, bit), bit));
        vertices |= u64::from(found as u32) << (2 * GROUP * half);
    }
    vertices
}
