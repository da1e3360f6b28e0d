//! The two types that a census counts in.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use conauto_core::UBig;

/// No count comes near 2 to this power: there are fewer than 2^200 sets of 8 vertices.
const WIDE_BITS: usize = 256;

/// An integer modulo a power of two. Sums may wrap on the way, if the final one is in range.
pub(super) trait Count: Clone + Default + PartialEq + Send + Sync + 'static {
    /// The same, for several threads to add to.
    type Shared: Default + Send + Sync;

    fn from_big(value: UBig) -> Self;
    fn into_big(self) -> UBig;
    fn add(&mut self, other: &Self);
    fn times(&self, factor: u64) -> Self;
    fn times_count(&self, factor: &Self) -> Self;
    fn negated(&self) -> Self;
    /// Divides a final sum.
    fn over(&self, divisor: u64) -> Self;
    fn add_to(&self, shared: &Self::Shared);
    fn from_shared(shared: Self::Shared) -> Self;

    #[inline(always)]
    fn is_zero(&self) -> bool {
        *self == Self::default()
    }
}

impl Count for u64 {
    type Shared = AtomicU64;

    fn from_big(value: UBig) -> Self {
        value & u64::MAX
    }

    fn into_big(self) -> UBig {
        self.into()
    }

    #[inline(always)]
    fn add(&mut self, other: &Self) {
        *self = self.wrapping_add(*other);
    }

    #[inline(always)]
    fn times(&self, factor: u64) -> Self {
        self.wrapping_mul(factor)
    }

    #[inline(always)]
    fn times_count(&self, factor: &Self) -> Self {
        self.wrapping_mul(*factor)
    }

    #[inline(always)]
    fn negated(&self) -> Self {
        self.wrapping_neg()
    }

    fn over(&self, divisor: u64) -> Self {
        self / divisor
    }

    #[inline(always)]
    fn add_to(&self, shared: &AtomicU64) {
        shared.fetch_add(*self, Relaxed);
    }

    fn from_shared(shared: AtomicU64) -> Self {
        shared.into_inner()
    }
}

/// Reduced only when it is read, so that small values stay small and need no allocation.
impl Count for UBig {
    type Shared = Mutex<UBig>;

    fn from_big(value: UBig) -> Self {
        value
    }

    fn into_big(mut self) -> UBig {
        self.clear_high_bits(WIDE_BITS);
        self
    }

    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn times(&self, factor: u64) -> Self {
        self * factor
    }

    fn times_count(&self, factor: &Self) -> Self {
        self * factor
    }

    fn negated(&self) -> Self {
        (UBig::ONE << WIDE_BITS) - self.clone().into_big()
    }

    fn over(&self, divisor: u64) -> Self {
        self.clone().into_big() / divisor
    }

    fn add_to(&self, shared: &Mutex<UBig>) {
        *shared.lock().expect("adding does not panic") += self;
    }

    fn from_shared(shared: Mutex<UBig>) -> Self {
        shared.into_inner().expect("adding does not panic")
    }
}
