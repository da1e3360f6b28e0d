//! Hashes the walks of length two from a vertex to each other one, with their kinds and cells.

use crate::graph::structure::Structure;
use crate::scheme::hash;

#[derive(Default)]
pub(super) struct TwoSteps {
    /// For each vertex, a hash of the walks there; all zero between calls.
    walks: Vec<u32>,
}

impl TwoSteps {
    /// Returns a hash, and the number of links followed.
    pub fn measure(&mut self, graph: &Structure, cells: &[u32], center: u32) -> (u64, usize) {
        self.walks.resize(graph.n, 0);
        let (walks, mut followed) = (&mut self.walks[..], 0);
        graph.for_each_link(center, |middle, first| {
            let weight = hash::next_color(cells[middle as usize], first) | 1;
            walks[middle as usize] = walks[middle as usize].wrapping_add(hash::count_term(weight));
            graph.for_each_link(middle, |end, second| {
                let walk = weight.wrapping_mul(hash::kind_weight(second));
                walks[end as usize] = walks[end as usize].wrapping_add(walk);
                followed += 1;
            });
        });
        let term = |walks: &mut u32, cell: u32| {
            let walks = std::mem::take(walks);
            hash::count_term(walks ^ cell).wrapping_mul(walks)
        };
        let mut sum = 0u32;
        // A vertex without walks adds nothing, so both loops give the same.
        if followed * size_of::<u32>() >= graph.n {
            sum = walks
                .iter_mut()
                .zip(cells)
                .fold(0, |sum, (walks, &cell)| sum.wrapping_add(term(walks, cell)));
        } else {
            let mut add =
                |v: u32| sum = sum.wrapping_add(term(&mut walks[v as usize], cells[v as usize]));
            graph.for_each_link(center, |middle, _| {
                add(middle);
                graph.for_each_link(middle, |end, _| add(end));
            });
        }
        (sum.into(), followed)
    }
}
