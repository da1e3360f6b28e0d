//! Binomial coefficients.

use conauto_core::UBig;

/// The ways to choose `k` of `n`.
#[inline]
pub fn binomial(n: u32, k: u32) -> UBig {
    match k {
        1 => n.into(),
        _ if k > n => UBig::ZERO,
        _ => (0..k).fold(UBig::ONE, |ways, i| ways * (n - i) / (i + 1)),
    }
}
