//! The products of four rows for a whole sign matrix at once, each product taken a single time.
//!
//! The values are those of [`super::signs::quadruples`], at an eighth of the cost. That holds if
//! every row sees the same matrix, up to signs, which is checked first.

use super::signs::{halving_rows, terms};
use crate::bits::{self, BitMatrix, Kernel, WORD, words_for};
use crate::error::Result;
use crate::limits::Meter;
use crate::scheme::invariants::MAX_SIGN_ROWS;

pub(super) struct SignMatrix {
    /// Each row's vertex, and its negative's.
    pub vertices: Vec<[u32; 2]>,
    columns: usize,
    /// For each word of a row, that word of all rows.
    words: Vec<Vec<u64>>,
}

impl SignMatrix {
    /// The matrix that `v` is a row of, if its rows and its columns all come with their negatives.
    pub fn around(
        matrix: &BitMatrix,
        v: u32,
        kernel: Kernel,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let half = |u: u32| bits::count(matrix.row(u as usize)) / 2;
        let mut rows = halving_rows(matrix, v, kernel);
        let Some(&other) = rows.first() else {
            return Ok(None);
        };
        rows.extend(halving_rows(matrix, other, kernel));
        rows.sort_unstable();
        rows.dedup();
        if half(v) == 0 || !(6..=2 * MAX_SIGN_ROWS).contains(&rows.len()) {
            return Ok(None);
        }
        let (mut vertices, mut reached) = (Vec::new(), vec![0; matrix.n()]);
        for &u in &rows {
            meter.spend(matrix.n() * words_for(matrix.n()))?;
            let halving = halving_rows(matrix, u, kernel);
            let mut rest = rows.iter().filter(|&&w| w != u && halving.binary_search(&w).is_err());
            match (rest.next(), rest.next()) {
                (Some(&negative), None)
                    if halving.len() + 2 == rows.len() && half(u) == half(v) =>
                {
                    vertices.extend((u < negative).then_some([u, negative]))
                }
                _ => return Ok(None),
            }
            bits::for_each(matrix.row(u as usize), |column| reached[column as usize] += 1);
        }
        let columns: Vec<usize> = (0..matrix.n()).filter(|&column| reached[column] > 1).collect();
        let signs = |side: usize| {
            let column = |&column: &usize| -> Vec<bool> {
                vertices.iter().map(|pair| matrix.get(pair[side] as usize, column)).collect()
            };
            columns.iter().map(column).collect::<Vec<_>>()
        };
        let (mut own, mut negated) = (signs(0), signs(1));
        let are_opposite = own.iter().flatten().zip(negated.iter().flatten()).all(|(a, b)| a != b);
        own.sort_unstable();
        negated.sort_unstable();
        if 2 * vertices.len() != rows.len()
            || columns.len() != 4 * half(v)
            || !are_opposite
            || own != negated
        {
            return Ok(None);
        }
        // The first half holds one of each two opposite columns.
        let columns = own.len() / 2;
        let mut words = vec![vec![0; vertices.len()]; words_for(columns)];
        for (index, column) in own[..columns].iter().enumerate() {
            for (word, &sign) in words[index / WORD].iter_mut().zip(column) {
                *word |= u64::from(sign) << (index % WORD);
            }
        }
        Ok(Some(Self { vertices, columns, words }))
    }

    /// The invariant of each row.
    #[inline(always)]
    pub fn quadruples(&self, meter: &Meter) -> Result<Vec<u32>> {
        // With a constant width, the compiler unrolls the inner loop.
        match self.words.len() {
            1 => self.sum_terms(&self.words[..1], meter),
            2 => self.sum_terms(&self.words[..2], meter),
            3 => self.sum_terms(&self.words[..3], meter),
            4 => self.sum_terms(&self.words[..4], meter),
            _ => self.sum_terms(&self.words, meter),
        }
    }

    #[inline(always)]
    fn sum_terms(&self, words: &[Vec<u64>], meter: &Meter) -> Result<Vec<u32>> {
        let (count, terms) = (self.vertices.len(), terms(self.columns as u32));
        let (mut sums, mut ones) = (vec![0u32; count], vec![0u64; count]);
        for a in 0..count {
            for b in 0..a {
                meter.spend(b * b)?;
                for c in 1..b {
                    let ones = &mut ones[..c];
                    ones.fill(0);
                    for word in words {
                        let product = word[a] ^ word[b] ^ word[c];
                        for (ones, &fourth) in ones.iter_mut().zip(word) {
                            *ones += u64::from((product ^ fourth).count_ones());
                        }
                    }
                    let mut total = 0u32;
                    for (sum, &ones) in sums.iter_mut().zip(&*ones) {
                        *sum = sum.wrapping_add(terms[ones as usize]);
                        total = total.wrapping_add(terms[ones as usize]);
                    }
                    [a, b, c].into_iter().for_each(|row| sums[row] = sums[row].wrapping_add(total));
                }
            }
        }
        Ok(sums)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::invariant::signs::quadruples;
    use crate::testing::{context, relation};

    #[test]
    fn all_rows_together_get_the_values_of_each_alone() {
        // Sylvester's matrix of order 32, with a block negated where four rows have one product.
        let negative = |row: u32, column: u32| {
            ((row & column).count_ones() % 2 == 1) != (row < 4 && column.is_multiple_of(4))
        };
        let graph = relation(128, |column, row| {
            column ^ row == 1
                || (column >= 64
                    && row < 64
                    && negative(row / 2, column / 2 % 32) == ((row ^ column) % 2 == 1))
        });
        let (context, layers) = (context(), graph.layers().unwrap());
        let mut values = Vec::new();
        for start in [0, 80] {
            let all = SignMatrix::around(&layers[0], start, context.kernel, &context.meter);
            let all = all.unwrap().unwrap();
            for (pair, value) in all.vertices.iter().zip(all.quadruples(&context.meter).unwrap()) {
                for &v in pair {
                    let alone = quadruples(&layers[0], v, context.kernel, &context.meter).unwrap();
                    assert_eq!(alone.0, u64::from(value));
                }
                values.push(value);
            }
        }
        assert!(values.iter().any(|&value| value != values[0]));
    }
}
