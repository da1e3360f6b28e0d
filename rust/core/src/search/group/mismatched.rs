//! Where two partitions of one graph differ, and where to branch so that they differ less.

use crate::graph::structure::Structure;
use crate::random::scramble;
use crate::refine::Partition;

/// Two partitions with the same cuts.
#[derive(Clone, Copy)]
pub(super) struct Sides<'a> {
    pub graph: &'a Structure,
    pub left: &'a Partition,
    pub right: &'a Partition,
}

/// The *mismatched* vertices, which lie in different cells on the two sides. They stay mismatched
/// further down.
#[derive(Default)]
pub(super) struct Mismatched {
    all: Vec<u32>,
    /// The first this many mismatched vertices are in an order that does not depend on storage.
    ordered: usize,
    is_noted: Vec<bool>,
    /// This many of `all` are singletons on the left.
    mapped: usize,
    /// Those that have become singletons on the right, and so are the images of others.
    images: Vec<u32>,
}

impl Mismatched {
    pub fn reset(&mut self, n: usize) {
        self.all.drain(..).for_each(|v| self.is_noted[v as usize] = false);
        self.is_noted.resize(n, false);
        (self.mapped, self.ordered) = (0, 0);
        self.images.clear();
    }

    pub fn note(&mut self, left: &Partition, right: &Partition, mark: usize) {
        for cell in left.cuts_since(mark) {
            for &v in left.members(cell).iter().chain(right.members(cell)) {
                if left.cell_of(v) != right.cell_of(v)
                    && !std::mem::replace(&mut self.is_noted[v as usize], true)
                {
                    self.all.push(v);
                }
            }
            for cell in [cell, right.cell_at(cell - 1)] {
                if let &[v] = right.members(cell)
                    && left.members(cell) != [v]
                {
                    self.images.push(v);
                }
            }
        }
    }

    pub fn all(&self) -> &[u32] {
        &self.all
    }

    /// A hash of the links from `v` to the vertices that are taken to stay fixed.
    fn anchors(&self, graph: &Structure, v: u32) -> u64 {
        let mut sum = 0u64;
        graph.for_each_link(v, |u, kind| {
            let term = scramble(u64::from(u) << 32 | u64::from(!kind));
            sum = sum.wrapping_add(if self.is_noted[u as usize] { 0 } else { term });
        });
        sum
    }

    /// A vertex to individualise on each side. A pair that closes a transposition is preferred,
    /// since that moves least.
    pub fn next_pair(&mut self, Sides { graph, left, right }: Sides) -> Option<[u32; 2]> {
        let is_non_singleton = |v: u32| left.size(left.cell_of(v)) > 1;
        while let Some(image) = self.images.pop() {
            let source = left.order()[right.position(image) as usize];
            if is_non_singleton(image) && right.cell_of(source) == left.cell_of(image) {
                return Some([image, source]);
            }
        }
        let ordered = std::mem::replace(&mut self.ordered, self.all.len());
        self.all[ordered..].sort_unstable();
        self.mapped += self.all[self.mapped..].iter().position(|&v| is_non_singleton(v))?;
        let from = self.all[self.mapped];
        let (cell, anchors) = (left.cell_of(from), self.anchors(graph, from));
        let pool = if right.size(cell) < self.all.len() { right.members(cell) } else { &self.all };
        let images = pool.iter().filter(|&&v| right.cell_of(v) == cell && left.cell_of(v) != cell);
        let misfit = |&&v: &&u32| {
            (self.anchors(graph, v) != anchors, left.cell_of(v) != right.cell_of(from), v)
        };
        Some([from, *images.min_by_key(misfit)?])
    }
}
