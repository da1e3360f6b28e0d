//! Row-AND-popcount, once for each family of processors. All give the same counts.

use super::portable::count_by_words;
use crate::error::{Error, Result};

/// The environment variable that forces a kernel.
const SETTING: &str = "CONAUTO_RS_KERNEL";

/// `(words, rows, mask, counts)`, as in [`Kernel::count_common`].
type CountCommon = unsafe fn(&[u64], &[u32], &[u64], &mut [u32]);

/// A set of processor instructions to count with. Only those that this processor has can be made.
#[derive(Clone, Copy, Debug)]
pub struct Kernel {
    name: &'static str,
    count_common: CountCommon,
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    has_avx2: bool,
}

impl Kernel {
    /// The kernels that run here, fastest first.
    pub fn available() -> Vec<Self> {
        let mut kernels = Vec::new();
        #[cfg(target_arch = "x86_64")]
        kernels.extend(super::x86::supported().map(|(name, count_common)| Self {
            name,
            count_common,
            has_avx2: name.starts_with("avx"),
        }));
        #[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
        kernels.push(Self {
            name: "neon",
            count_common: super::neon::count_common,
            has_avx2: false,
        });
        kernels.push(Self { name: "portable", count_common: count_by_words, has_avx2: false });
        kernels
    }

    /// The kernel of this name, or an error that lists those which run here.
    pub fn named(name: &str) -> Result<Self> {
        let kernels = Self::available();
        kernels.iter().copied().find(|kernel| kernel.name == name).ok_or_else(|| {
            let names: Vec<_> = kernels.iter().map(|kernel| kernel.name).collect();
            Error::BadSetting(format!(
                "{SETTING}: this processor has no kernel {name:?}; choose from {}",
                names.join(", ")
            ))
        })
    }

    /// The kernel that `CONAUTO_RS_KERNEL` names, or else the fastest.
    pub fn from_env() -> Result<Self> {
        match std::env::var_os(SETTING) {
            Some(name) if !name.is_empty() => Self::named(&name.to_string_lossy()),
            _ => Ok(Self::available()[0]),
        }
    }

    /// The name that [`named`](Self::named) and `CONAUTO_RS_KERNEL` take.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Runs `work`, compiled for wide vectors if this kernel has them. That takes effect only
    /// as far as `work` is inlined.
    #[inline(always)]
    pub(crate) fn vectorized<T>(&self, work: impl FnOnce() -> T) -> T {
        #[cfg(target_arch = "x86_64")]
        if self.has_avx2 {
            // SAFETY: `available` lists an AVX kernel only where it has detected these features.
            return unsafe { super::x86::with_avx2(work) };
        }
        work()
    }

    /// Sets `counts[i]` to the number of bits that row `rows[i]` shares with `mask`. `words` holds
    /// the rows one after another, each as wide as the mask.
    #[inline]
    pub(crate) fn count_common(
        &self,
        words: &[u64],
        rows: &[u32],
        mask: &[u64],
        counts: &mut [u32],
    ) {
        // SAFETY: the functions need only processor features, which `available` has detected.
        unsafe { (self.count_common)(words, rows, mask, counts) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::scramble;

    #[test]
    fn every_kernel_agrees_with_counting_bit_by_bit() {
        for width in (1..40).chain([313]) {
            let word = |index: usize| {
                if index < width { u64::MAX } else { scramble(index as u64) }
            };
            let words: Vec<u64> = (0..5 * width).map(word).collect();
            let rows = [4, 0, 2, 2];
            for mask in words.chunks(width) {
                let shared = |row: u32| {
                    let row = &words[row as usize * width..];
                    (0..64 * width)
                        .filter(|bit| (row[bit / 64] & mask[bit / 64]) >> (bit % 64) & 1 == 1)
                        .count() as u32
                };
                for kernel in Kernel::available() {
                    let mut counts = [0; 4];
                    kernel.count_common(&words, &rows, mask, &mut counts);
                    assert_eq!(counts, rows.map(shared), "{} at width {width}", kernel.name());
                }
            }
        }
    }

    #[test]
    fn an_unknown_kernel_is_refused_by_name() {
        assert!(Kernel::named("abacus").unwrap_err().to_string().contains("abacus"));
    }
}
