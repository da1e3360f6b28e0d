//! A group's order: as factors while it is worked out, and as one exact integer.

use dashu_int::UBig;

use crate::error::Result;
use crate::limits::ensure_memory;

/// Room for the multiplication's scratch space, in sizes of the result.
const SCRATCH_FACTOR: usize = 24;

/// The order of a group, as numbers whose product it is. The default is 1.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Order {
    factors: Vec<u32>,
}

impl Order {
    pub fn multiply(&mut self, factor: usize) {
        if factor > 1 {
            self.factors.push(factor as u32);
        }
    }

    pub fn multiply_by(&mut self, other: &Self) {
        self.factors.extend_from_slice(&other.factors);
    }

    /// The order, if it fits.
    #[cfg(test)]
    pub fn to_u128(&self) -> Option<u128> {
        self.factors.iter().try_fold(1u128, |order, &factor| order.checked_mul(factor.into()))
    }

    /// The primes in increasing order, with their exponents.
    pub fn prime_powers(&self) -> Vec<(u32, u64)> {
        let mut exponents = Vec::new();
        let largest = self.factors.iter().copied().max().unwrap_or(0) as usize;
        let mut times = vec![0u64; largest + 1];
        self.factors.iter().for_each(|&factor| times[factor as usize] += 1);
        let mut composite = vec![false; largest + 1];
        for prime in 2..=largest {
            if composite[prime] {
                continue;
            }
            (prime..=largest).step_by(prime).for_each(|multiple| composite[multiple] = true);
            let powers = std::iter::successors(Some(prime), |power| power.checked_mul(prime))
                .take_while(|&power| power <= largest);
            let exponent: u64 = powers.flat_map(|power| times[power..].iter().step_by(power)).sum();
            if exponent > 0 {
                exponents.push((prime as u32, exponent));
            }
        }
        exponents
    }
}

/// The product of each base to its exponent, as for the pairs of
/// [`Group::order_factors`](super::Group::order_factors).
///
/// It squares and multiplies on all exponents at once, so the order of a million twins takes about
/// as long as one multiplication of numbers of that size.
pub fn product_of_powers(powers: &[(u32, u64)]) -> Result<UBig> {
    let bits = powers.iter().fold(0u64, |bits, &(base, exponent)| {
        bits.saturating_add(exponent.saturating_mul((u32::BITS - base.leading_zeros()).into()))
    });
    ensure_memory(usize::try_from(bits / 8).unwrap_or(usize::MAX).saturating_mul(SCRATCH_FACTOR))?;
    let largest = powers.iter().map(|&(_, exponent)| exponent).max().unwrap_or(0);
    Ok((0..u64::BITS - largest.leading_zeros()).rev().fold(UBig::ONE, |so_far, bit| {
        let having_bit = powers.iter().filter(|(_, exponent)| exponent >> bit & 1 == 1);
        so_far.sqr() * balanced_product(&having_bit.map(|&(base, _)| base).collect::<Vec<_>>())
    }))
}

fn balanced_product(numbers: &[u32]) -> UBig {
    match numbers {
        [] => UBig::ONE,
        &[number] => number.into(),
        _ => {
            let (low, high) = numbers.split_at(numbers.len() / 2);
            balanced_product(low) * balanced_product(high)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Error;
    use crate::group::Group;

    #[test]
    fn the_order_is_exact() {
        let mut group = Group::default();
        assert_eq!(group.order(), Ok(UBig::ONE));
        (1..=25).for_each(|factor| group.order.multiply(factor));
        assert_eq!(group.order().unwrap().to_string(), "15511210043330985984000000");
    }

    #[test]
    fn an_absurd_order_is_refused() {
        assert_eq!(product_of_powers(&[(3, u64::MAX)]), Err(Error::OutOfMemory));
    }
}
