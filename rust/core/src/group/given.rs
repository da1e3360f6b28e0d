//! A group from generators and an order that were stored.

use crate::error::{Error, Result};
use crate::group::Group;
use crate::limits::ensure_memory;

impl Group {
    /// The group with what [`generators`](Self::generators) and
    /// [`order_factors`](Self::order_factors) gave.
    ///
    /// It checks that each generator is a permutation, but believes the order.
    pub fn from_parts<'a>(
        generators: impl IntoIterator<Item = &'a [[u32; 2]]>,
        order_factors: &[(u32, u64)],
    ) -> Result<Self> {
        let (mut group, mut ends) = (Self::default(), [Vec::new(), Vec::new()]);
        for moves in generators {
            ensure_memory(2 * size_of_val(moves))?;
            for (side, vertices) in ends.iter_mut().enumerate() {
                vertices.clear();
                vertices.extend(moves.iter().map(|pair| pair[side]));
                vertices.sort_unstable();
            }
            if ends[0] != ends[1] || !ends[0].is_sorted_by(|u, v| u < v) {
                return Err(Error::NotAPermutation);
            }
            group.add(moves.len(), moves.iter().copied().filter(|[v, image]| v != image))?;
        }
        // The order divides the factorial of the number of moved vertices.
        let max_moved = group.generators.weight() as u64;
        for &(prime, exponent) in order_factors {
            if prime < 2 || exponent.saturating_mul(u64::from(prime) - 1) >= max_moved {
                let why = format!("the generators' order has no factor {prime}^{exponent}");
                return Err(Error::BadSetting(why));
            }
            (0..exponent).for_each(|_| group.order.multiply(prime as usize));
        }
        Ok(group)
    }
}
