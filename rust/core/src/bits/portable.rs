//! The loops that every kernel shares.

/// The plain loop. It is inlined into the other kernels, which compile it with their instructions.
#[inline(always)]
pub(super) fn count_by_words(words: &[u64], rows: &[u32], mask: &[u64], counts: &mut [u32]) {
    let by_words =
        |row: &[u64], mask: &[u64]| row.iter().zip(mask).map(|(a, b)| (a & b).count_ones()).sum();
    // Constant widths unroll.
    match mask.len() {
        1 => count_rows(words, rows, &mask[..1], counts, by_words),
        2 => count_rows(words, rows, &mask[..2], counts, by_words),
        3 => count_rows(words, rows, &mask[..3], counts, by_words),
        _ => count_rows(words, rows, mask, counts, by_words),
    }
}

#[inline(always)]
pub(super) fn count_rows(
    words: &[u64],
    rows: &[u32],
    mask: &[u64],
    counts: &mut [u32],
    common: impl Fn(&[u64], &[u64]) -> u32,
) {
    for (&row, count) in rows.iter().zip(counts) {
        *count = common(&words[row as usize * mask.len()..][..mask.len()], mask);
    }
}
