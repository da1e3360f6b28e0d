//! Counts the ways to map the pattern's tail, once its core is mapped.

use std::ops::Range;

use conauto_core::UBig;

use super::domains::{Blame, Domains};
use super::pattern::Pattern;
use super::sets::intersect;
use crate::binomial::binomial;

/// The number of ways, with twins in increasing order; or the choices that leave none.
///
/// Vertices of different colours never want the same image, so the colours' numbers multiply.
#[inline(always)]
pub(super) fn count_tail(pattern: &Pattern, domains: &mut Domains) -> Result<UBig, Blame> {
    let mut product = UBig::ONE;
    for classes in &pattern.tail {
        domains.work +=
            classes.iter().map(|twins| domains.blocks(twins.start).len()).sum::<usize>();
        let ways = match &classes[..] {
            [a, b] => count_two_classes(a, b, domains),
            _ => binomial(domains.count(classes[0].start), classes[0].len() as u32),
        };
        if ways.is_zero() {
            return Err(classes.iter().fold(0, |blame, twins| blame | domains.blame(twins.start)));
        }
        product = if product.is_one() { ways } else { product * ways };
    }
    Ok(product)
}

/// A sum over the number of images that the first class takes from those that both could.
#[inline(always)]
fn count_two_classes(a: &Range<u32>, b: &Range<u32>, domains: &Domains) -> UBig {
    let (for_a, for_b, mut shared) = (domains.count(a.start), domains.count(b.start), 0);
    intersect(domains.blocks(a.start), domains.blocks(b.start), |block| {
        shared += domains.free(a.start, domains.free(b.start, block)).bits.count_ones();
    });
    let (a, b) = (a.len() as u32, b.len() as u32);
    if (a, b) == (1, 1) {
        return (u64::from(for_a) * u64::from(for_b) - u64::from(shared)).into();
    }
    let ways = |taken| {
        binomial(shared, taken) * binomial(for_a - shared, a - taken) * binomial(for_b - taken, b)
    };
    (0..=a.min(shared)).map(ways).sum()
}
