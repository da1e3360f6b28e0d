//! Invariants of dense graphs that come down to counting common bits.

use crate::bits::{self, BitMatrix, Kernel, WORD, words_for};
use crate::error::Result;
use crate::limits::Meter;
use crate::scheme::hash::count_term;

/// Transposing a block costs about as much as reading this many rows.
const ROWS_PER_BLOCK: usize = 32;

/// Each invariant is returned as a hash, with its cost in rows read.
#[derive(Default)]
pub(super) struct Dense {
    neighbors: Vec<u32>,
    /// The graph among `neighbors`. Its rows are a fraction as wide as the whole graph's.
    local: Vec<u64>,
    rows: Vec<u32>,
    counts: Vec<u32>,
}

impl Dense {
    fn list_neighbors(&mut self, matrix: &BitMatrix, v: u32) {
        self.neighbors.clear();
        bits::for_each(matrix.row(v as usize), |u| self.neighbors.push(u));
        self.counts.resize(self.neighbors.len(), 0);
    }

    /// Fills the first `count` rows of `local`, transposed. Returns the cost.
    #[inline(always)]
    fn localize(&mut self, matrix: &BitMatrix, count: usize) -> usize {
        let width = words_for(self.neighbors.len());
        self.local.resize(count * width, 0);
        let (mut row, mut blocks) = (0, 0);
        for wanted in
            self.neighbors[..count].chunk_by(|a, b| *a as usize / WORD == *b as usize / WORD)
        {
            for (index, band) in self.neighbors.chunks(WORD).enumerate() {
                let columns = matrix.columns_in_order(band, wanted[0] as usize / WORD);
                for (offset, &u) in wanted.iter().enumerate() {
                    self.local[(row + offset) * width + index] = columns[u as usize % WORD];
                }
                blocks += 1;
            }
            row += wanted.len();
        }
        blocks * ROWS_PER_BLOCK
    }

    /// Lists in `rows` the neighbours before `limit` that form a triangle with neighbour `u`, and
    /// in `counts` a term for each triangle's 4-cliques. Returns the sum of the terms.
    #[inline(always)]
    fn triangles_with(&mut self, u: usize, limit: usize, kernel: Kernel) -> u32 {
        let width = words_for(self.neighbors.len());
        let row = &self.local[u * width..][..width];
        self.rows.clear();
        let before = |(index, &word): (usize, &u64)| {
            word & !u64::MAX.unbounded_shl((limit - index * WORD) as u32)
        };
        bits::for_each_in(row[..words_for(limit)].iter().enumerate().map(before), |w| {
            self.rows.push(w)
        });
        let counts = &mut self.counts[..self.rows.len()];
        kernel.count_common(&self.local, &self.rows, row, counts);
        let mut sum = 0u32;
        for count in counts {
            *count = count_term(*count);
            sum = sum.wrapping_add(*count);
        }
        sum
    }

    /// How many triangles each link of `v` lies in.
    pub fn triangles(&mut self, matrix: &BitMatrix, v: u32, kernel: Kernel) -> (u64, usize) {
        self.list_neighbors(matrix, v);
        kernel.count_common(
            matrix.words(),
            &self.neighbors,
            matrix.row(v as usize),
            &mut self.counts,
        );
        let sum = self.counts.iter().fold(0u32, |sum, &count| sum.wrapping_add(count_term(count)));
        (sum.into(), self.neighbors.len() * (1 + words_for(matrix.n()) / size_of::<u64>()))
    }

    /// How many 4-cliques each triangle at `v` lies in. A triangle of a symmetric matrix is met
    /// from both its other corners, so then one of them is skipped.
    #[inline(always)]
    pub fn cliques(
        &mut self,
        matrix: &BitMatrix,
        symmetric: bool,
        v: u32,
        kernel: Kernel,
        meter: &Meter,
    ) -> Result<(u64, usize)> {
        self.list_neighbors(matrix, v);
        let degree = self.neighbors.len();
        let (mut sum, mut cost) = (0u32, self.localize(matrix, degree));
        for u in 0..degree {
            sum = sum.wrapping_add(self.triangles_with(
                u,
                if symmetric { u } else { degree },
                kernel,
            ));
            meter.spend(degree)?;
            cost += 1 + self.rows.len();
        }
        Ok((sum.into(), cost))
    }

    /// [`Self::cliques`] for every vertex of a symmetric matrix, meeting each triangle only once.
    #[inline(always)]
    pub fn all_cliques(
        &mut self,
        matrix: &BitMatrix,
        kernel: Kernel,
        meter: &Meter,
    ) -> Result<Vec<u32>> {
        let mut sums = vec![0u32; matrix.n()];
        let mut add = |corner: u32, share: u32| {
            sums[corner as usize] = sums[corner as usize].wrapping_add(share)
        };
        for v in 0..matrix.n() as u32 {
            self.list_neighbors(matrix, v);
            let earlier = self.neighbors.partition_point(|&u| u < v);
            meter.spend(self.localize(matrix, earlier))?;
            for u in 0..earlier {
                let sum = self.triangles_with(u, u, kernel);
                add(v, sum);
                add(self.neighbors[u], sum);
                for (&w, &share) in self.rows.iter().zip(&self.counts) {
                    add(self.neighbors[w as usize], share);
                }
                meter.spend(u)?;
            }
        }
        Ok(sums)
    }
}
