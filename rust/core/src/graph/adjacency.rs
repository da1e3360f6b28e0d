//! Lets a hot loop be compiled once for lists of one kind, and once for any storage.

use super::structure::{Links, Structure};

pub(crate) trait Adjacency: Copy {
    /// As [`Structure::for_each_link`].
    fn for_each_link(self, v: u32, visit: impl FnMut(u32, u32));
}

impl Adjacency for &Structure {
    #[inline(always)]
    fn for_each_link(self, v: u32, visit: impl FnMut(u32, u32)) {
        Structure::for_each_link(self, v, visit)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct PlainLists<'a> {
    offsets: &'a [u32],
    targets: &'a [u32],
}

impl<'a> PlainLists<'a> {
    /// `None` unless the graph is stored as lists of one kind.
    #[inline]
    pub fn of(graph: &'a Structure) -> Option<Self> {
        match &graph.links {
            Links::Lists(lists) if lists.kinds.is_empty() => {
                Some(Self { offsets: &lists.offsets, targets: &lists.targets })
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub fn neighbors(self, v: u32) -> &'a [u32] {
        let end = self.offsets[v as usize + 1] as usize;
        &self.targets[self.offsets[v as usize] as usize..end]
    }

    /// Reads the head of each list with no branch between, so that the cache misses overlap.
    #[inline(always)]
    pub fn fetch(self, vertices: impl Iterator<Item = u32>) {
        let heads = vertices.filter_map(|v| self.targets.get(self.offsets[v as usize] as usize));
        std::hint::black_box(heads.fold(0, |any, head| any | head));
    }

    /// Lists the links of `vertices` one after another, each with its vertex's index plus `first`.
    /// A loop over these has no branch at the end of each list.
    pub fn flatten(
        self,
        vertices: &[u32],
        first: u32,
        owners: &mut Vec<u32>,
        targets: &mut Vec<u32>,
    ) {
        /// A copy of this constant length is faster than a shorter one of variable length.
        const SHORT: usize = 16;
        self.fetch(vertices.iter().copied());
        owners.clear();
        targets.clear();
        for (owner, &v) in (first..).zip(vertices) {
            let list = self.neighbors(v);
            let end = targets.len() + list.len();
            match self.targets[self.offsets[v as usize] as usize..].first_chunk::<SHORT>() {
                Some(short) if list.len() <= SHORT => {
                    targets.extend_from_slice(short);
                    owners.extend_from_slice(&[owner; SHORT]);
                    targets.truncate(end);
                    owners.truncate(end);
                }
                _ => {
                    targets.extend_from_slice(list);
                    owners.resize(end, owner);
                }
            }
        }
    }
}

impl Adjacency for PlainLists<'_> {
    #[inline(always)]
    fn for_each_link(self, v: u32, mut visit: impl FnMut(u32, u32)) {
        for &u in self.neighbors(v) {
            visit(u, 0);
        }
    }
}
