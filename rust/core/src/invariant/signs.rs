//! An invariant for graphs of sign matrices, such as Hadamard matrices, in which each row comes
//! with its negative: the products of a row with every three others.

use crate::bits::{self, BitMatrix, Kernel, WORD, words_for};
use crate::error::Result;
use crate::limits::Meter;
use crate::scheme::hash::count_term;
use crate::scheme::invariants::MAX_SIGN_ROWS;

/// This many words of products cost about as much as reading one row of the graph.
const WORDS_PER_ROW: usize = 4;

/// A hash, which is 0 where `v` is no such row, and its cost in rows read.
pub(super) fn quadruples(
    matrix: &BitMatrix,
    v: u32,
    kernel: Kernel,
    meter: &Meter,
) -> Result<(u64, usize)> {
    let Some(rows) = sign_rows(matrix, v, kernel) else {
        return Ok((0, matrix.n()));
    };
    let columns = bits::count(matrix.row(v as usize)) as u32 / 2 * 2;
    let terms = terms(columns);
    // The products of the pairs of rows so far.
    let mut products = Vec::new();
    let (mut sum, mut cost) = (0u32, 0);
    for (third, row) in rows.iter().enumerate() {
        meter.spend(products.len())?;
        cost += products.len();
        // With a constant width, the compiler unrolls the inner loop.
        sum = sum.wrapping_add(kernel.vectorized(
            #[inline(always)]
            || match row.len() {
                1 => sum_terms(&products, &row[..1], &terms),
                2 => sum_terms(&products, &row[..2], &terms),
                _ => sum_terms(&products, row, &terms),
            },
        ));
        products.extend(
            rows[..third].iter().flat_map(|other| row.iter().zip(other).map(|(a, b)| a ^ b)),
        );
    }
    Ok((sum.into(), cost / WORDS_PER_ROW))
}

/// A hash term for each number of ones in a product. Negating a row complements the product, so
/// only its distance from half counts.
pub(super) fn terms(columns: u32) -> Vec<u32> {
    (0..=columns).map(|ones| count_term((2 * ones).abs_diff(columns))).collect()
}

/// The rows, in order, that meet exactly half of `v`'s neighbours.
pub(super) fn halving_rows(matrix: &BitMatrix, v: u32, kernel: Kernel) -> Vec<u32> {
    let own = matrix.row(v as usize);
    let half = bits::count(own) / 2;
    let mut rows: Vec<u32> = (0..matrix.n() as u32).collect();
    let mut counts = vec![0; rows.len()];
    kernel.count_common(matrix.words(), &rows, own, &mut counts);
    rows.retain(|&u| counts[u as usize] as usize == half);
    rows
}

#[inline(always)]
fn sum_terms(products: &[u64], row: &[u64], terms: &[u32]) -> u32 {
    let mut sum = 0u32;
    for product in products.chunks_exact(row.len()) {
        let mut ones = 0;
        for (a, b) in product.iter().zip(row) {
            ones += (a ^ b).count_ones();
        }
        sum = sum.wrapping_add(terms[ones as usize]);
    }
    sum
}

/// The rows that meet exactly half of `v`'s neighbours, cut down to the neighbours that any meets,
/// one for each pair of complements. `None` unless they all come in such pairs.
fn sign_rows(matrix: &BitMatrix, v: u32, kernel: Kernel) -> Option<Vec<Vec<u64>>> {
    let own = matrix.row(v as usize);
    let half = bits::count(own) / 2;
    let rows = halving_rows(matrix, v, kernel);
    let mut counts = vec![0; rows.len()];

    // Most other graphs fail this cheap test, which looks for the first row's complement.
    let first: Vec<u64> =
        matrix.row(*rows.first()? as usize).iter().zip(own).map(|(a, b)| a & b).collect();
    kernel.count_common(matrix.words(), &rows, &first, &mut counts);
    if half == 0 || rows.len() > 2 * MAX_SIGN_ROWS || !counts.contains(&0) {
        return None;
    }
    let mut columns = Vec::new();
    bits::for_each(own, |column| columns.push(column as usize));
    columns.retain(|&column| rows.iter().any(|&u| matrix.get(u as usize, column)));
    let normalized = |&u: &u32| {
        let negated = matrix.get(u as usize, columns[0]);
        let mut row = vec![0; words_for(columns.len())];
        for (index, &column) in columns.iter().enumerate() {
            row[index / WORD] |=
                u64::from(matrix.get(u as usize, column) != negated) << (index % WORD);
        }
        (row, negated)
    };
    let mut signed: Vec<(Vec<u64>, bool)> = rows.iter().map(normalized).collect();
    signed.sort_unstable();
    let paired =
        signed.chunk_by(|a, b| a.0 == b.0).all(|pair| pair.len() == 2 && pair[0].1 != pair[1].1);
    (paired && columns.len() == 2 * half)
        .then(|| signed.into_iter().step_by(2).map(|(row, _)| row).collect())
}
