//! A hint to the processor's cache.

/// Asks the processor to fetch the start of `items`, which will be read soon.
#[inline(always)]
pub(crate) fn prefetch<T>(items: &[T], cache_lines: usize) {
    for _line in 0..cache_lines {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: a prefetch reads nothing and never faults, whatever the address.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().cast::<i8>().wrapping_add(64 * _line));
        }
    }
}
