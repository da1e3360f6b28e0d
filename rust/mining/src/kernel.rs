//! Runs a loop with the instructions that the chosen kernel allows.

use conauto_core::Kernel;

/// Whether to count bits and shift in one instruction. Baseline x86-64 does neither.
#[derive(Clone, Copy)]
pub(crate) struct Instructions {
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    has_avx2: bool,
}

impl Instructions {
    pub fn of(kernel: Kernel) -> Self {
        let has_avx2 = kernel.name().starts_with("avx");
        #[cfg(target_arch = "x86_64")]
        let has_avx2 = has_avx2
            && is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("popcnt")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2");
        Self { has_avx2 }
    }

    /// It takes effect only as far as `work` is inlined.
    #[inline(always)]
    pub fn run<T>(self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            #[target_feature(enable = "avx2,popcnt,bmi1,bmi2")]
            fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
                work()
            }
            // SAFETY: `of` has detected these features.
            return unsafe { with_avx2(work) };
        }
        work()
    }
}
