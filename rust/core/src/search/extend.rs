//! Extends a mapping between two partitions greedily, on the assumption that it fixes every vertex
//! that is not a stray. It takes time linear in the strays' links, and may well be wrong.
//!
//! Each stray gets a key on each side, from its cell and from what is mapped around it. A neighbour
//! of a mapped vertex goes to the neighbour of the image that has its key. Where several have, the
//! choice is put off until nothing else is left.

use super::candidate::Candidate;
use super::strays::Sides;
use crate::random::scramble;

/// It gives up after looking at each link of the strays about this often.
const LOOKS_A_LINK: usize = 12;
/// Stands for a vertex that is not a stray, and for the layer of one that has not been reached.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Stray {
    vertex: u32,
    layer: u32,
    /// On the left and on the right.
    keys: [u64; 2],
    is_taken: [bool; 2],
}

#[derive(Default)]
pub(super) struct Extender {
    /// By vertex, its index in `strays`.
    index: Vec<u32>,
    strays: Vec<Stray>,
    /// The links among the strays, as indices with a hash of the kind.
    offsets: Vec<usize>,
    links: Vec<(u32, u64)>,
    /// Those mapped so far, by index.
    pairs: Vec<[u32; 2]>,
    around: [Vec<(u64, u32, u32)>; 2],
    work: usize,
}

impl Extender {
    /// Fills in a mapping of the vertices `strays`, unless it gets stuck.
    pub fn extend(&mut self, sides: Sides, strays: &[u32], mapping: &mut Candidate) -> bool {
        self.index.resize(sides.graph.n, NONE);
        (0..).zip(strays).for_each(|(index, &v)| self.index[v as usize] = index);
        self.load(sides, strays);
        let is_whole = self.pair_all(sides);
        strays.iter().for_each(|&v| self.index[v as usize] = NONE);
        for pair in self.pairs.iter().filter(|_| is_whole) {
            mapping.set(strays[pair[0] as usize], strays[pair[1] as usize]);
        }
        is_whole
    }

    fn links_of(&self, stray: u32) -> std::ops::Range<usize> {
        self.offsets[stray as usize]..self.offsets[stray as usize + 1]
    }

    /// Gives each stray its first keys, which carry the links to fixed vertices inwards.
    fn load(&mut self, Sides { graph, left, right }: Sides, strays: &[u32]) {
        self.strays.clear();
        self.links.clear();
        self.offsets.clear();
        self.offsets.push(0);
        let mut queue = Vec::new();
        for (own, &vertex) in (0..).zip(strays) {
            let mut anchors = 0u64;
            graph.for_each_link(vertex, |u, kind| match self.index[u as usize] {
                NONE => {
                    anchors = anchors.wrapping_add(scramble(u64::from(!kind) << 32 | u64::from(u)))
                }
                index => self.links.push((index, u64::from(kind) << 1 | 1)),
            });
            self.offsets.push(self.links.len());
            let keys =
                [left, right].map(|side| scramble(anchors ^ u64::from(side.cell_of(vertex))));
            let layer = if anchors == 0 { NONE } else { 0 };
            queue.extend((layer == 0).then_some(own));
            self.strays.push(Stray { vertex, layer, keys, is_taken: [false; 2] });
        }
        let mut next = 0;
        while let Some(&own) = queue.get(next) {
            let Stray { layer, keys, .. } = self.strays[own as usize];
            let news = keys.map(scramble);
            for &(index, weight) in &self.links[self.links_of(own)] {
                let stray = &mut self.strays[index as usize];
                if stray.layer == NONE {
                    stray.layer = layer + 1;
                    queue.push(index);
                }
                if stray.layer > layer {
                    stray.keys = [0, 1]
                        .map(|side| stray.keys[side].wrapping_add(news[side].wrapping_mul(weight)));
                }
            }
            next += 1;
        }
    }

    fn pair_all(&mut self, Sides { left, right, .. }: Sides) -> bool {
        self.pairs.clear();
        self.work = 0;
        let mut singles: Vec<u32> = self.strays.iter().map(|stray| stray.vertex).collect();
        singles.retain(|&v| left.size(left.cell_of(v)) == 1);
        singles.sort_unstable();
        for v in singles {
            self.pair(
                [v, right.order()[left.position(v) as usize]].map(|v| self.index[v as usize]),
            );
        }
        let (mut examined, mut undecided) = (0, Vec::new());
        while self.pairs.len() < self.strays.len() {
            let goes_on = if let Some(&pair) = self.pairs.get(examined) {
                examined += 1;
                self.pair_neighbors(pair, false, &mut undecided)
            } else if let Some(pair) = undecided.pop() {
                self.pair_neighbors(pair, true, &mut undecided)
            } else {
                self.pair_anywhere()
            };
            if !goes_on || self.work > LOOKS_A_LINK * (self.strays.len() + self.links.len()) {
                return false;
            }
        }
        true
    }

    fn pair(&mut self, pair: [u32; 2]) {
        self.pairs.push(pair);
        let news = scramble(!u64::from(self.strays[pair[1] as usize].vertex));
        for (side, own) in pair.into_iter().enumerate() {
            self.strays[own as usize].is_taken[side] = true;
            for &(index, weight) in &self.links[self.links_of(own)] {
                let key = &mut self.strays[index as usize].keys[side];
                *key = key.wrapping_add(news.wrapping_mul(weight));
            }
        }
    }

    /// Pairs the neighbours whose keys leave no choice. If there are none, it `may_choose` once.
    fn pair_neighbors(
        &mut self,
        pair: [u32; 2],
        may_choose: bool,
        undecided: &mut Vec<[u32; 2]>,
    ) -> bool {
        let mut around = std::mem::take(&mut self.around);
        for (side, around) in around.iter_mut().enumerate() {
            let links = &self.links[self.links_of(pair[side])];
            self.work += links.len();
            around.clear();
            for &(index, _) in links {
                let stray = &self.strays[index as usize];
                if !stray.is_taken[side] {
                    around.push((stray.keys[side], stray.vertex, index));
                }
            }
            around.sort_unstable();
        }
        let [from, to] = &around;
        let agrees = from.iter().map(|stray| stray.0).eq(to.iter().map(|stray| stray.0));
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

    /// Starts on a part of the strays that nothing mapped is linked to.
    fn pair_anywhere(&mut self) -> bool {
        self.work += self.strays.len();
        let least = |side: usize, key: Option<u64>| {
            let free = (0u32..).zip(&self.strays).filter(|(_, stray)| {
                !stray.is_taken[side] && key.is_none_or(|key| key == stray.keys[side])
            });
            free.min_by_key(|(_, stray)| stray.vertex)
                .map(|(index, stray)| (index, stray.keys[side]))
        };
        let pair = least(0, None).and_then(|(from, key)| Some([from, least(1, Some(key))?.0]));
        pair.map(|pair| self.pair(pair)).is_some()
    }
}

#[cfg(test)]
mod tests {
    use crate::search::guess::Guesser;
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
