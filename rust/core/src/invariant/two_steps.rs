//! The ways from a vertex to each other in two steps, with their kinds and cells.

use crate::certificate::hash;
use crate::graph::structure::Structure;

#[derive(Default)]
pub(super) struct TwoSteps {
    /// By vertex, a hash of the ways there; all zero between calls.
    ways: Vec<u32>,
}

impl TwoSteps {
    /// A hash, and the links followed.
    pub fn measure(&mut self, graph: &Structure, cells: &[u32], center: u32) -> (u64, usize) {
        self.ways.resize(graph.n, 0);
        let (ways, mut followed) = (&mut self.ways[..], 0);
        graph.for_each_link(center, |middle, first| {
            let weight = hash::next_color(cells[middle as usize], first) | 1;
            ways[middle as usize] = ways[middle as usize].wrapping_add(hash::count_term(weight));
            graph.for_each_link(middle, |end, second| {
                let way = weight.wrapping_mul(hash::kind_weight(second));
                ways[end as usize] = ways[end as usize].wrapping_add(way);
                followed += 1;
            });
        });
        let term = |ways: &mut u32, cell: u32| {
            let ways = std::mem::take(ways);
            hash::count_term(ways ^ cell).wrapping_mul(ways)
        };
        let mut sum = 0u32;
        // A vertex without ways adds nothing, so both loops give the same.
        if followed * size_of::<u32>() >= graph.n {
            sum = ways
                .iter_mut()
                .zip(cells)
                .fold(0, |sum, (ways, &cell)| sum.wrapping_add(term(ways, cell)));
        } else {
            let mut add =
                |v: u32| sum = sum.wrapping_add(term(&mut ways[v as usize], cells[v as usize]));
            graph.for_each_link(center, |middle, _| {
                add(middle);
                graph.for_each_link(middle, |end, _| add(end));
            });
        }
        (sum.into(), followed)
    }
}
