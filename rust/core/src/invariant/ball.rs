//! Short cycles in sparse graphs, seen as coincidences in a breadth-first search.

use crate::graph::adjacency::{Adjacency, PlainLists};
use crate::graph::structure::Structure;
use crate::scheme::hash;
use crate::scheme::invariants::MIN_BALL_LAYERS;

#[derive(Default)]
pub(super) struct Ball {
    /// For each vertex, the layer that reached it and the number of links by which it did. Layers
    /// are numbered on from search to search, so nothing needs clearing.
    seen: Vec<(u32, u32)>,
    last_layer: u32,
    queue: Vec<u32>,
}

impl Ball {
    /// Hashes the layers around `center` that can be expanded within about `budget` links.
    /// Also returns the links followed.
    pub fn measure(
        &mut self,
        graph: &Structure,
        cells: &[u32],
        center: u32,
        budget: usize,
    ) -> (u64, usize) {
        if self.seen.len() < graph.n || self.last_layer > u32::MAX / 2 {
            self.seen = vec![(0, 0); graph.n];
            self.queue = vec![0; graph.n + 1];
            self.last_layer = 0;
        }
        let max_reached = budget / graph.mean_degree().max(1);
        match PlainLists::of(graph) {
            Some(lists) => self.search(lists, cells, center, max_reached),
            None => self.search(graph, cells, center, max_reached),
        }
    }

    /// Expands a layer only while at most `max_reached` vertices have been reached.
    #[inline(always)]
    fn search(
        &mut self,
        graph: impl Adjacency,
        cells: &[u32],
        center: u32,
        max_reached: usize,
    ) -> (u64, usize) {
        let (seen, queue) = (&mut self.seen[..], &mut self.queue[..]);
        let first_layer = self.last_layer + 1;
        seen[center as usize] = (first_layer, 0);
        queue[0] = center;
        let (mut shape, mut followed, mut layer) = (0, 0, first_layer);
        let (mut start, mut end) = (0, 1);
        while start < end && (layer < first_layer + MIN_BALL_LAYERS || end <= max_reached) {
            let (reached, room) = queue.split_at_mut(end);
            let (mut coincidences, mut count) = (0u64, 0);
            for &v in &reached[start..] {
                let mut sideways = 0;
                graph.for_each_link(
                    v,
                    #[inline(always)]
                    |u, _| {
                        // Nearly every link leads outwards or back, unpredictably, so only the rare
                        // other cases take a branch.
                        let seen = &mut seen[u as usize];
                        if seen.0 >= layer {
                            if seen.0 == layer {
                                sideways += 1;
                            } else {
                                seen.1 += 1;
                                coincidences = coincidences
                                    .wrapping_add(hash::pair(cells[u as usize], seen.1));
                            }
                        }
                        let fresh = seen.0 < first_layer;
                        *seen = std::hint::select_unpredictable(fresh, (layer + 1, 1), *seen);
                        room[count] = u;
                        count += usize::from(fresh);
                        followed += 1;
                    },
                );
                if sideways > 0 {
                    coincidences =
                        coincidences.wrapping_add(hash::pair(!cells[v as usize], sideways));
                }
            }
            shape = hash::chain(shape, coincidences);
            (start, end, layer) = (end, end + count, layer + 1);
        }
        self.last_layer = layer;
        (shape, followed)
    }
}
