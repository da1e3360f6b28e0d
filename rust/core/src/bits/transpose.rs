//! Transposes a block of 64 by 64 bits by swapping ever smaller off-diagonal squares.

use super::WORD;

/// For a block of a matrix with `n` rows. The many tiny graphs of a data set fill one corner only.
#[inline]
pub(super) fn transpose(block: &mut [u64; WORD], n: usize) {
    match n {
        ..=16 => transpose_16(&mut block[..16]),
        17..=32 => {
            swap_squares::<16>(&mut block[..32], 0x0000_ffff_0000_ffff);
            transpose_16(&mut block[..32]);
        }
        _ => transpose_whole(block),
    }
}

/// The most rows of a matrix that fits four words.
pub(crate) const TINY: usize = u16::BITS as usize;

/// The columns of such a matrix, by the same swaps with four rows to a word.
#[inline(always)]
pub(crate) fn transpose_tiny(rows: impl Iterator<Item = u64>) -> [u16; TINY] {
    let mut words = [0u64; 4];
    rows.enumerate().for_each(|(row, bits)| words[row / 4 % 4] |= bits << (TINY * (row % 4)));
    let (eights, fours) = ((8, 0x00ff_00ff_00ff_00ff), (4, 0x0f0f_0f0f_0f0f_0f0f));
    for (a, b, (side, low)) in [(0, 2, eights), (1, 3, eights), (0, 1, fours), (2, 3, fours)] {
        let difference = (words[a] >> side ^ words[b]) & low;
        (words[a], words[b]) = (words[a] ^ difference << side, words[b] ^ difference);
    }
    for word in &mut words {
        for (distance, upper) in [(30, 0xcccc_cccc), (15, 0xaaaa_0000_aaaa)] {
            let difference = (*word >> distance ^ *word) & upper;
            *word ^= difference | difference << distance;
        }
    }
    std::array::from_fn(|row| (words[row / 4] >> (TINY * (row % 4))) as u16)
}

fn transpose_whole(block: &mut [u64; WORD]) {
    #[cfg(target_arch = "x86_64")]
    if super::x86::transpose(block) {
        return;
    }
    transpose_by_words(block);
}

fn transpose_by_words(block: &mut [u64; WORD]) {
    swap_squares::<32>(block, 0x0000_0000_ffff_ffff);
    swap_squares::<16>(block, 0x0000_ffff_0000_ffff);
    transpose_16(block);
}

#[inline(always)]
fn transpose_16(rows: &mut [u64]) {
    swap_squares::<8>(rows, 0x00ff_00ff_00ff_00ff);
    swap_squares::<4>(rows, 0x0f0f_0f0f_0f0f_0f0f);
    swap_squares::<2>(rows, 0x3333_3333_3333_3333);
    swap_squares::<1>(rows, 0x5555_5555_5555_5555);
}

#[inline(always)]
fn swap_squares<const SIDE: usize>(rows: &mut [u64], low_halves: u64) {
    for pair in rows.chunks_exact_mut(2 * SIDE) {
        let (upper, lower) = pair.split_at_mut(SIDE);
        for (a, b) in upper.iter_mut().zip(lower) {
            let difference = (*a >> SIDE ^ *b) & low_halves;
            *a ^= difference << SIDE;
            *b ^= difference;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tiny_matrix_has_each_bit_moved_across_the_diagonal() {
        for (u, v) in (0..TINY * TINY).map(|at| (at / TINY, at % TINY)) {
            let columns = transpose_tiny((0..TINY).map(|row| u64::from(row == u) << v));
            assert_eq!(columns, std::array::from_fn(|row| u16::from(row == v) << u));
        }
    }

    #[test]
    fn each_way_moves_every_bit_across_the_diagonal() {
        let block: [u64; WORD] = std::array::from_fn(|row| crate::random::scramble(row as u64));
        for way in [transpose_whole, transpose_by_words] {
            let mut transposed = block;
            way(&mut transposed);
            assert!(
                (0..WORD).all(|u| (0..WORD).all(|v| block[u] >> v & 1 == transposed[v] >> u & 1))
            );
        }
    }
}
