//! Short cycles in sparse graphs, seen as coincidences in a breadth-first search.

use crate::certificate::hash;
use crate::graph::structure::Structure;

#[derive(Default)]
pub(super) struct Ball {
    /// By vertex: the layer that reached it, numbered on from search to search, and by how many
    /// links.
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
        self.last_layer += 1;
        let first_layer = self.last_layer;
        self.seen[center as usize] = (first_layer, 0);
        self.queue[0] = center;
        let mut length = 1;
        let (mut shape, mut followed, mut start) = (0, 0, 0);
        let degree = graph.mean_degree();
        // Two layers at least: the first alone shows nothing that refinement has not seen.
        while start < length && (self.last_layer < first_layer + 2 || length * degree <= budget) {
            let layer = self.last_layer;
            self.last_layer += 1;
            let end = length;
            let mut coincidences = 0u64;
            for index in start..end {
                let v = self.queue[index];
                let mut sideways = 0;
                graph.for_each_link(v, |u, _| {
                    // Nearly every link leads on or back, at random; only the rare others branch.
                    let seen = &mut self.seen[u as usize];
                    let fresh = seen.0 < first_layer;
                    if seen.0 > layer {
                        seen.1 += 1;
                        coincidences =
                            coincidences.wrapping_add(hash::pair(cells[u as usize], seen.1));
                    }
                    sideways += u32::from(seen.0 == layer);
                    *seen = std::hint::select_unpredictable(fresh, (layer + 1, 1), *seen);
                    self.queue[length] = u;
                    length += usize::from(fresh);
                    followed += 1;
                });
                if sideways > 0 {
                    coincidences =
                        coincidences.wrapping_add(hash::pair(!cells[v as usize], sideways));
                }
            }
            shape = hash::chain(shape, coincidences);
            start = end;
        }
        (shape, followed)
    }
}
