//! Products of many permutations side by side, in vector lanes where the processor has them.

use super::perm::{self, Perm};
use crate::bits::Kernel;

pub(super) const LANES: usize = 32;
pub(super) type Lanes = [Perm; LANES];

/// A way to multiply that this processor has. All give the same products.
#[derive(Clone, Copy)]
pub(super) struct Multiplier(unsafe fn(&[Lanes], &mut [Lanes]));

impl Multiplier {
    pub fn new(#[cfg_attr(not(target_arch = "x86_64"), expect(unused))] kernel: Kernel) -> Self {
        #[cfg(target_arch = "x86_64")]
        if kernel.name().starts_with("avx") && is_x86_feature_detected!("avx2") {
            return Self(avx2::multiply);
        }
        Self(by_table)
    }

    /// Replaces each permutation of `right` by that of `left` applied after it.
    #[inline]
    pub fn multiply(self, left: &[Lanes], right: &mut [Lanes]) {
        // SAFETY: the functions need only processor features, which `new` has detected.
        unsafe { self.0(left, right) }
    }
}

fn by_table(left: &[Lanes], right: &mut [Lanes]) {
    for (left, right) in left.iter().zip(right).filter(|pair| *pair.0 != [perm::IDENTITY; LANES]) {
        left.iter().zip(right).for_each(|(&a, b)| *b = perm::product(a, *b));
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::*;
    use std::mem::transmute;

    use super::super::perm::{product, table};
    use super::{LANES, Lanes};

    const SIGN: u8 = 0b1_0000;
    const TURN: u8 = 0b1100;
    const SHIFT: u8 = 0b11;

    // A shuffle looks up four bits, in each half of the vector alike.
    /// This table holds the bits of an even permutation that change when a conjugation is moved
    /// past it.
    const CONJUGATION: Lanes =
        table!(0; LANES, |at| product(product(SIGN, at as u8 % 16), SIGN) ^ (at as u8 % 16));
    /// Indexed by a turn and a shift: the turned shift.
    const TURNED: Lanes = table!(0; LANES, |at| product(at as u8 & TURN, at as u8 & SHIFT) & SHIFT);
    /// Indexed by two turns: their product.
    const TURNS: Lanes = table!(0; LANES, |at| product(at as u8 & TURN, (at as u8 & SHIFT) << 2));

    #[inline]
    #[target_feature(enable = "avx2")]
    fn vector(lanes: Lanes) -> __m256i {
        // SAFETY: both types are 32 bytes, and any bytes are valid in either.
        unsafe { transmute(lanes) }
    }

    #[target_feature(enable = "avx2")]
    pub(super) fn multiply(left: &[Lanes], right: &mut [Lanes]) {
        let keep = |bytes, mask: u8| _mm256_and_si256(bytes, _mm256_set1_epi8(mask as i8));
        let look_up = |table, index| _mm256_shuffle_epi8(vector(table), index);
        for (left, right) in left.iter().zip(right) {
            let (a, b) = (vector(*left), vector(*right));
            let odd = _mm256_cmpgt_epi8(a, _mm256_set1_epi8(SIGN as i8 - 1));
            let b = _mm256_xor_si256(b, _mm256_and_si256(odd, look_up(CONJUGATION, b)));
            let turn = keep(a, TURN);
            let shift = look_up(TURNED, _mm256_or_si256(turn, keep(b, SHIFT)));
            let turns = look_up(TURNS, _mm256_or_si256(turn, keep(_mm256_srli_epi16(b, 2), SHIFT)));
            let rest = _mm256_xor_si256(_mm256_xor_si256(a, turn), keep(b, SIGN));
            let result = _mm256_xor_si256(rest, _mm256_or_si256(shift, turns));
            // SAFETY: as in `vector`.
            *right = unsafe { transmute::<__m256i, Lanes>(result) };
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kernel_gives_every_product_in_every_lane() {
        let all: Vec<Perm> = perm::members(perm::ALL).collect();
        let pairs = all.len() * all.len();
        let lanes = |pick: &dyn Fn(Perm, Perm) -> Perm| -> Vec<Lanes> {
            let at = |pair: usize| pick(all[pair / all.len()], all[pair % all.len()]);
            (0..pairs).map(|row| std::array::from_fn(|lane| at((row + lane) % pairs))).collect()
        };
        for kernel in Kernel::available() {
            let mut right = lanes(&|_, b| b);
            Multiplier::new(kernel).multiply(&lanes(&|a, _| a), &mut right);
            assert_eq!(right, lanes(&perm::product), "{}", kernel.name());
        }
    }
}
