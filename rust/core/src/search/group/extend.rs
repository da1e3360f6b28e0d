//! Extends a mapping between two partitions greedily, assuming that it moves only the mismatched
//! vertices. It takes time linear in their links, and may well be wrong.
//!
//! Each mismatched vertex gets a key on each side, from its cell and from its neighbours that are
//! mapped. A neighbour of a mapped vertex goes to the neighbour of the image that has the same key.
//! If there are several, the choice is put off until nothing else is left.

use super::candidate::Candidate;
use super::mismatched::Sides;
use crate::ragged::Ragged;
use crate::random::scramble;

/// It gives up after visiting each link of the mismatched vertices about this often.
const VISITS_PER_LINK: usize = 12;
/// The index of a vertex that is not mismatched, and the layer of one that has not been reached.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    vertex: u32,
    layer: u32,
    /// The vertex's key on the left side, and its key on the right.
    keys: [u64; 2],
    is_taken: [bool; 2],
}

#[derive(Default)]
pub(super) struct Extender {
    /// For each vertex, its index in `entries`.
    index: Vec<u32>,
    entries: Vec<Entry>,
    /// The links among those vertices, each as an index and an odd weight for its kind.
    links: Ragged<(u32, u64)>,
    /// Those mapped so far, by index.
    pairs: Vec<[u32; 2]>,
    around: [Vec<(u64, u32, u32)>; 2],
    work: usize,
}

impl Extender {
    /// Fills in a mapping of the vertices `mismatched`, unless it gets stuck.
    pub fn extend(&mut self, sides: Sides, mismatched: &[u32], mapping: &mut Candidate) -> bool {
        self.index.resize(sides.graph.n, NONE);
        (0..).zip(mismatched).for_each(|(index, &v)| self.index[v as usize] = index);
        self.load(sides, mismatched);
        let is_whole = self.pair_all(sides);
        mismatched.iter().for_each(|&v| self.index[v as usize] = NONE);
        for pair in self.pairs.iter().filter(|_| is_whole) {
            mapping.set(mismatched[pair[0] as usize], mismatched[pair[1] as usize]);
        }
        is_whole
    }

    /// Gives each mismatched vertex its first keys. They hash its links to fixed vertices, and are
    /// passed on from those by a breadth-first search.
    fn load(&mut self, Sides { graph, left, right }: Sides, mismatched: &[u32]) {
        self.entries.clear();
        self.links.clear();

        let mut queue = Vec::new();
        for (own, &vertex) in (0..).zip(mismatched) {
            let mut anchors = 0u64;
            graph.for_each_link(vertex, |u, kind| match self.index[u as usize] {
                NONE => {
                    anchors = anchors.wrapping_add(scramble(u64::from(!kind) << 32 | u64::from(u)))
                }
                index => self.links.items_mut().push((index, u64::from(kind) << 1 | 1)),
            });
            self.links.close();
            let keys =
                [left, right].map(|side| scramble(anchors ^ u64::from(side.cell_of(vertex))));
            let layer = if anchors == 0 { NONE } else { 0 };
            queue.extend((layer == 0).then_some(own));
            self.entries.push(Entry { vertex, layer, keys, is_taken: [false; 2] });
        }
        let mut next = 0;
        while let Some(&own) = queue.get(next) {
            let Entry { layer, keys, .. } = self.entries[own as usize];
            let hash = keys.map(scramble);
            for &(index, weight) in self.links.get(own) {
                let entry = &mut self.entries[index as usize];
                if entry.layer == NONE {
                    entry.layer = layer + 1;
                    queue.push(index);
                }
                if entry.layer > layer {
                    entry.keys = [0, 1]
                        .map(|side| entry.keys[side].wrapping_add(hash[side].wrapping_mul(weight)));
                }
            }
            next += 1;
        }
    }

    fn pair_all(&mut self, Sides { left, right, .. }: Sides) -> bool {
        self.pairs.clear();
        self.work = 0;
        let mut singletons: Vec<u32> = self.entries.iter().map(|entry| entry.vertex).collect();
        singletons.retain(|&v| left.size(left.cell_of(v)) == 1);
        singletons.sort_unstable();
        for v in singletons {
            self.pair(
                [v, right.order()[left.position(v) as usize]].map(|v| self.index[v as usize]),
            );
        }
        let (mut examined, mut undecided) = (0, Vec::new());
        while self.pairs.len() < self.entries.len() {
            let goes_on = if let Some(&pair) = self.pairs.get(examined) {
                examined += 1;
                self.pair_neighbors(pair, false, &mut undecided)
            } else if let Some(pair) = undecided.pop() {
                self.pair_neighbors(pair, true, &mut undecided)
            } else {
                self.pair_anywhere()
            };
            if !goes_on
                || self.work > VISITS_PER_LINK * (self.entries.len() + self.links.items().len())
            {
                return false;
            }
        }
        true
    }

    fn pair(&mut self, pair: [u32; 2]) {
        self.pairs.push(pair);
        let hash = scramble(!u64::from(self.entries[pair[1] as usize].vertex));
        for (side, own) in pair.into_iter().enumerate() {
            self.entries[own as usize].is_taken[side] = true;
            for &(index, weight) in self.links.get(own) {
                let key = &mut self.entries[index as usize].keys[side];
                *key = key.wrapping_add(hash.wrapping_mul(weight));
            }
        }
    }

    /// Pairs the neighbours whose keys leave no choice. If there are none and it `may_choose`, it
    /// pairs two arbitrarily.
    fn pair_neighbors(
        &mut self,
        pair: [u32; 2],
        may_choose: bool,
        undecided: &mut Vec<[u32; 2]>,
    ) -> bool {
        let mut around = std::mem::take(&mut self.around);
        for (side, around) in around.iter_mut().enumerate() {
            let links = self.links.get(pair[side]);
            self.work += links.len();
            around.clear();
            for &(index, _) in links {
                let entry = &self.entries[index as usize];
                if !entry.is_taken[side] {
                    around.push((entry.keys[side], entry.vertex, index));
                }
            }
            around.sort_unstable();
        }
        let [from, to] = &around;
        let agrees = from.iter().map(|entry| entry.0).eq(to.iter().map(|entry| entry.0));
        if agrees && !from.is_empty() {
            let (known, mut start) = (self.pairs.len(), 0);
            for alike in from.chunk_by(|a, b| a.0 == b.0) {
                if alike.len() == 1 {
                    self.pair([from[start].2, to[start].2]);
                }
                start += alike.len();
            }
            if may_choose && self.pairs.len() == known {
                self.pair([from[0].2, to[0].2]);
            }
            undecided.extend((self.pairs.len() - known < from.len()).then_some(pair));
        }
        self.around = around;
        agrees
    }

    /// Starts on a component of the mismatched vertices that has no mapped vertex yet.
    fn pair_anywhere(&mut self) -> bool {
        self.work += self.entries.len();
        let least = |side: usize, key: Option<u64>| {
            let free = (0u32..).zip(&self.entries).filter(|(_, entry)| {
                !entry.is_taken[side] && key.is_none_or(|key| key == entry.keys[side])
            });
            free.min_by_key(|(_, entry)| entry.vertex)
                .map(|(index, entry)| (index, entry.keys[side]))
        };
        let pair = least(0, None).and_then(|(from, key)| Some([from, least(1, Some(key))?.0]));
        pair.map(|pair| self.pair(pair)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use crate::search::group::guess::Guesser;
    use crate::search::testing::with_tree;
    use crate::testing::{plain, shuffled};

    #[test]
    fn the_halves_of_a_butterfly_are_exchanged_without_a_descent() {
        let links = |v: u32| [0, 1 << (v / 64)].map(|bit| [v, (v ^ bit) + 64]);
        with_tree(&shuffled(&plain(7 * 64, (0..6 * 64).flat_map(links)), 0), |tree| {
            tree.first_path().unwrap();
            tree.cursor.truncate(3);
            tree.cursor.rewind();
            let (own, cell) = (tree.cursor.top().chosen, tree.cursor.top().cell);
            for v in
                tree.cursor.partition().members(cell).to_vec().into_iter().filter(|&v| v != own)
            {
                let before = tree.cursor.context().stats().nodes;
                assert!(Guesser::default().guess(&mut tree.cursor, own, v).unwrap().is_some());
                assert_eq!(tree.cursor.context().stats().nodes - before, 2);
            }
        });
    }
}
