//! The graph that a cell induces through common neighbours. For the blocks of a design it is the
//! block graph, so the dense invariants see a design alike in either encoding.

use crate::bits::{self, BitMatrix};

use crate::error::Result;
use crate::graph::structure::Structure;
use crate::limits::Meter;

/// Setting a bit costs as much as joining this many words of two rows.
const BIT_COST: usize = 2;

pub(super) struct Induced {
    /// The cell, sorted; a vertex's index there is its row.
    pub members: Vec<u32>,
    pub matrix: BitMatrix,
}

impl Induced {
    /// Links the vertices that have at least `common` neighbours in common. If the mean degree
    /// would pass `max_degree`, it links none.
    pub fn new(
        graph: &Structure,
        cells: &[u32],
        cell: u32,
        (common, max_degree): (u32, usize),
        meter: &Meter,
    ) -> Result<Self> {
        let members: Vec<u32> =
            (0..graph.n as u32).filter(|&v| cells[v as usize] == cell).collect();
        let mut rows = vec![u32::MAX; graph.n];
        (0..).zip(&members).for_each(|(row, &v)| rows[v as usize] = row);
        let (mut matrix, mut around) = (BitMatrix::zeros(members.len())?, Vec::new());
        // Plane k holds the pairs that have been met more than k times; the last is the matrix.
        let mut planes =
            (1..common).map(|_| BitMatrix::zeros(members.len())).collect::<Result<Vec<_>>>()?;
        let mut mask = vec![0; bits::words_for(members.len())];
        for middle in 0..graph.n as u32 {
            around.clear();
            graph.for_each_link(middle, |v, _| {
                around.extend(Some(rows[v as usize]).filter(|&row| row != u32::MAX))
            });
            meter.spend(graph.mean_degree() + around.len() * mask.len())?;
            if planes.is_empty() && BIT_COST * around.len() < mask.len() {
                for &row in &around {
                    let row = matrix.row_mut(row as usize);
                    around.iter().for_each(|&other| bits::insert(row, other));
                }
                continue;
            }
            around.iter().for_each(|&row| bits::insert(&mut mask, row));
            for row in around.iter().map(|&row| row as usize) {
                let mut met = &mut matrix;
                for fewer in planes.iter_mut().rev() {
                    let words = met.row_mut(row).iter_mut().zip(fewer.row(row)).zip(&mask);
                    words.for_each(|((word, fewer), mask)| *word |= fewer & mask);
                    met = fewer;
                }
                met.row_mut(row).iter_mut().zip(&mask).for_each(|(word, mask)| *word |= mask);
            }
            around.iter().for_each(|&row| bits::remove(&mut mask, row));
        }
        (0..members.len()).for_each(|row| bits::remove(matrix.row_mut(row), row as u32));
        if bits::count(matrix.words()) / members.len() > max_degree {
            matrix.words_mut().fill(0);
        }
        Ok(Self { members, matrix })
    }

    pub fn row_of(&self, v: u32) -> u32 {
        self.members.partition_point(|&member| member < v) as u32
    }
}

/// Counts the walks of length two from `v` to the other vertices of its cell.
pub(super) fn reach(graph: &Structure, cells: &[u32], v: u32) -> usize {
    let mut walks = 0;
    graph.for_each_link(v, |middle, _| {
        graph.for_each_link(middle, |end, _| {
            walks += usize::from(end != v && cells[end as usize] == cells[v as usize]);
        })
    });
    walks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{context, plain};

    #[test]
    fn triples_are_linked_by_the_points_that_they_share() {
        let triples: Vec<u32> = (0..1u32 << 22).filter(|set| set.count_ones() == 3).collect();
        let holds = |&[point, index]: &[u32; 2]| triples[index as usize - 22] >> point & 1 == 1;
        let n = 22 + triples.len() as u32;
        let graph =
            plain(n, (0..22).flat_map(|point| (22..n).map(move |v| [point, v])).filter(holds));
        let cells: Vec<u32> = (0..n).map(|v| u32::from(v >= 22)).collect();
        let induced = Induced::new(&graph, &cells, 1, (2, 500), &context().meter).unwrap();
        for (row, set) in triples.iter().enumerate() {
            assert_eq!(induced.matrix.get(7, row), (set & triples[7]).count_ones() == 2);
        }
    }
}
