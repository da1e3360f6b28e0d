//! The graph that a cell induces through common neighbours. For the blocks of a design it is the
//! block graph, so the dense invariants see a design alike in either encoding.

use crate::bits::BitMatrix;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::limits::Meter;

pub(super) struct Induced {
    /// The cell, sorted; a vertex's index there is its row.
    pub members: Vec<u32>,
    pub matrix: BitMatrix,
}

impl Induced {
    pub fn new(graph: &Structure, cells: &[u32], cell: u32, meter: &Meter) -> Result<Self> {
        let members: Vec<u32> =
            (0..graph.n as u32).filter(|&v| cells[v as usize] == cell).collect();
        let mut rows = vec![usize::MAX; graph.n];
        members.iter().enumerate().for_each(|(row, &v)| rows[v as usize] = row);
        let (mut matrix, mut around) = (BitMatrix::zeros(members.len())?, Vec::new());
        for middle in 0..graph.n as u32 {
            around.clear();
            graph.for_each_link(middle, |v, _| {
                around.extend(Some(rows[v as usize]).filter(|&row| row != usize::MAX))
            });
            meter.spend(graph.mean_degree() + around.len().pow(2))?;
            for &row in &around {
                around
                    .iter()
                    .filter(|&&other| other != row)
                    .for_each(|&other| matrix.set(row, other));
            }
        }
        Ok(Self { members, matrix })
    }

    pub fn row_of(&self, v: u32) -> u32 {
        self.members.partition_point(|&member| member < v) as u32
    }
}

/// The ways in two steps from `v` to the other vertices of its cell.
pub(super) fn reach(graph: &Structure, cells: &[u32], v: u32) -> usize {
    let mut ways = 0;
    graph.for_each_link(v, |middle, _| {
        graph.for_each_link(middle, |end, _| {
            ways += usize::from(end != v && cells[end as usize] == cells[v as usize]);
        })
    });
    ways
}
