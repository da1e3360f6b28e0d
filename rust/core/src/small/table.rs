//! A graph of at most 64 vertices as a table with a 16-bit lane for each pair.

use crate::bits::WORD;
use crate::graph::structure::Structure;
use crate::scheme::hash::kind_weight;

pub(super) const MAX_VERTICES: usize = WORD;
/// Lanes are worked on in groups of this many.
pub(super) const GROUP: usize = 16;
/// The most neighbours that are also listed by number.
pub(super) const FEW: usize = 4;
/// The weight of a link in a graph that has one kind.
const PLAIN_WEIGHT: u16 = kind_weight(0) as u16;
pub(super) const LANE_BITS: [u16; GROUP] =
    [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

/// A value for each vertex. Lanes past the graph's size hold anything.
pub(super) type Lanes = [u16; MAX_VERTICES];
pub(super) type Permutation = [u8; MAX_VERTICES];

/// Keeps an index below 64 without a bounds check.
#[inline(always)]
pub(super) fn at(index: impl Into<usize>) -> usize {
    index.into() % MAX_VERTICES
}

/// The set of the vertices below `n`.
#[inline(always)]
pub(super) fn first_vertices(n: usize) -> u64 {
    u64::MAX.unbounded_shr((MAX_VERTICES - n) as u32)
}

/// The members of a set of vertices or positions, least first.
#[inline(always)]
pub(super) fn members(mut set: u64) -> impl Iterator<Item = u8> {
    std::iter::from_fn(move || {
        let least = (set != 0).then(|| set.trailing_zeros() as u8);
        set &= set.wrapping_sub(1);
        least
    })
}

#[repr(C, align(64))]
pub(super) struct Table {
    /// 0 where there is no link, and otherwise an odd number that stands for the link's kind.
    pub weights: [Lanes; MAX_VERTICES],
    /// Each vertex's first, second, ... neighbour, or [`MAX_VERTICES`], and the weight of the link
    /// from it. They hold anything unless `has_few_neighbors`.
    pub nth_neighbors: [[u8; MAX_VERTICES]; FEW],
    pub nth_weights: [Lanes; FEW],
    neighbors: [u64; MAX_VERTICES],
    pub n: usize,
    pub has_few_neighbors: bool,
}

impl Default for Table {
    fn default() -> Self {
        Self {
            weights: [[0; MAX_VERTICES]; MAX_VERTICES],
            nth_neighbors: [[0; MAX_VERTICES]; FEW],
            nth_weights: [[0; MAX_VERTICES]; FEW],
            neighbors: [0; MAX_VERTICES],
            n: 0,
            has_few_neighbors: false,
        }
    }
}

impl Table {
    #[inline(always)]
    pub fn load(&mut self, graph: &Structure) {
        self.n = graph.n;
        let groups = graph.n.div_ceil(GROUP);
        let rows = self.weights.iter_mut().zip(&mut self.neighbors).take(graph.n);
        if let Some(words) = graph.single_word_rows() {
            for ((weights, neighbors), &word) in rows.zip(words) {
                *neighbors = word;
                for (index, group) in
                    weights.as_chunks_mut::<GROUP>().0.iter_mut().take(groups).enumerate()
                {
                    let bits = (word >> (GROUP * index)) as u16;
                    for lane in 0..GROUP {
                        group[lane] = PLAIN_WEIGHT * u16::from(bits & LANE_BITS[lane] != 0);
                    }
                }
            }
            // With just one group of lanes, summing rows is as fast as fetching neighbours.
            self.has_few_neighbors = graph.n > GROUP && self.list_neighbors(words);
            return;
        }
        self.nth_neighbors = [[MAX_VERTICES as u8; MAX_VERTICES]; FEW];
        let mut listed = [0u8; MAX_VERTICES];
        for (u, (weights, neighbors)) in (0..).zip(rows) {
            (*weights, *neighbors) = ([0; MAX_VERTICES], 0);
            graph.for_each_link(u, |v, kind| {
                weights[at(v as u8)] = kind_weight(kind) as u16;
                *neighbors |= 1 << v;
                let (v, nth) = (at(v as u8), usize::from(listed[at(v as u8)]) % FEW);
                (self.nth_neighbors[nth][v], self.nth_weights[nth][v]) = (u as u8, weights[v]);
                listed[v] += 1;
            });
        }
        self.has_few_neighbors = usize::from(listed.into_iter().fold(0, u8::max)) <= FEW;
    }

    /// For links of one kind. Tells whether all were listed.
    #[inline(always)]
    fn list_neighbors(&mut self, rows: &[u64]) -> bool {
        self.nth_weights = [[PLAIN_WEIGHT; MAX_VERTICES]; FEW];
        let mut unlisted = 0;
        for (v, &row) in rows.iter().enumerate() {
            let mut left = row;
            for nth in &mut self.nth_neighbors {
                nth[at(v)] = left.trailing_zeros() as u8;
                left &= left.wrapping_sub(1);
            }
            unlisted |= left;
        }
        unlisted == 0
    }

    /// Whether `image`, a permutation that moves no vertex outside `moved`, keeps every link.
    #[inline(always)]
    pub fn is_automorphism(&self, image: &Permutation, moved: u64) -> bool {
        members(moved).all(|u| {
            let (from, to) = (&self.weights[at(u)], &self.weights[at(image[at(u)])]);
            members(self.neighbors[at(u)]).all(|v| from[at(v)] == to[at(image[at(v)])])
        })
    }

    /// Whether the vertices of `cell` can be permuted at will, with all others fixed.
    #[inline(always)]
    pub fn are_twins(&self, cell: u64) -> bool {
        let first = cell.trailing_zeros() as u8;
        members(cell & (cell - 1)).all(|v| {
            let others = !(1 << first | 1 << v);
            let (weights_first, weights_v) = (&self.weights[at(first)], &self.weights[at(v)]);
            (self.neighbors[at(first)] ^ self.neighbors[at(v)]) & others == 0
                && weights_first[at(v)] == weights_v[at(first)]
                && members(self.neighbors[at(v)] & others)
                    .all(|u| weights_first[at(u)] == weights_v[at(u)])
        })
    }
}
