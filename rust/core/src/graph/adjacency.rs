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
    /// If the graph is kept so.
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
}

impl Adjacency for PlainLists<'_> {
    #[inline(always)]
    fn for_each_link(self, v: u32, mut visit: impl FnMut(u32, u32)) {
        for &u in self.neighbors(v) {
            visit(u, 0);
        }
    }
}
