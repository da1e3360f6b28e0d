//! Sorts very short lists, such as the cells that a splitter reaches or the members of a small
//! cell.

/// Sorts up to four numbers with no call and no branch on their values, and more as usual.
#[inline(always)]
pub(crate) fn sort_few(numbers: &mut [u32]) {
    let order = |a: &mut u32, b: &mut u32| (*a, *b) = (u32::min(*a, *b), u32::max(*a, *b));
    match numbers {
        [] | [_] => {}
        [a, b] => order(a, b),
        [a, b, c] => {
            order(a, b);
            order(b, c);
            order(a, b);
        }
        [a, b, c, d] => {
            order(a, b);
            order(c, d);
            order(a, c);
            order(b, d);
            order(b, c);
        }
        _ => numbers.sort_unstable(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_sequence_is_sorted() {
        for length in 0..=5 {
            for digits in 0..5u32.pow(length) {
                let mut numbers: Vec<_> = (0..length).map(|at| digits / 5u32.pow(at) % 5).collect();
                let mut sorted = numbers.clone();
                sorted.sort_unstable();
                sort_few(&mut numbers);
                assert_eq!(numbers, sorted);
            }
        }
    }
}
