//! A graph as the solver sees it: numbered vertex classes, and links of numbered kinds.
//!
//! Two distinct vertices are *linked* when any arc joins them. The *kind* of the link from `u` to
//! `v` stands for all arcs between them, both ways, with their colours; the link back has the
//! reverse kind. So one symmetric structure holds graphs, digraphs and multigraphs alike.

use std::borrow::Cow;

use crate::bits::{self, BitMatrix};
use crate::error::Result;
use crate::limits::ensure_memory;

/// More kinds than this are kept in lists, however dense the graph.
const MAX_LAYERS: usize = 4;
/// Bit rows are chosen when they take at most this many bits per link, which is what lists take.
const BITS_PER_LINK: usize = 32;

/// How links are kept. It never changes a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    /// A matrix of bits for each kind of link.
    Dense,
    /// A list of neighbours for each vertex.
    Sparse,
}

impl Storage {
    pub(crate) fn preferred(n: usize, links: usize, kinds: usize) -> Self {
        let fits = n.saturating_mul(n).saturating_mul(kinds) <= links.saturating_mul(BITS_PER_LINK);
        if (1..=MAX_LAYERS).contains(&kinds) && fits { Self::Dense } else { Self::Sparse }
    }
}

/// Adjacency lists, in no particular order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists {
    pub offsets: Vec<u32>,
    pub targets: Vec<u32>,
    /// Parallel to `targets`, or empty when every link has kind 0.
    pub kinds: Vec<u32>,
}

impl Lists {
    #[inline]
    pub fn range(&self, v: u32) -> std::ops::Range<usize> {
        self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize
    }

    #[inline]
    pub fn neighbors(&self, v: u32) -> &[u32] {
        &self.targets[self.range(v)]
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Links {
    Lists(Lists),
    /// One matrix for each kind.
    Layers(Vec<BitMatrix>),
}

#[derive(Clone, Debug)]
pub(crate) struct Structure {
    pub n: usize,
    /// Each vertex's class, numbered from 0 without gaps; may be empty when all are 0.
    pub classes: Vec<u32>,
    /// Each kind's reverse. Every kind occurs.
    pub reverse: Cow<'static, [u32]>,
    pub links: Links,
    /// Ordered pairs of linked vertices.
    pub link_count: usize,
}

impl Structure {
    #[inline]
    pub fn class(&self, v: u32) -> u32 {
        self.classes.get(v as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn kind_count(&self) -> usize {
        self.reverse.len()
    }

    #[inline]
    pub fn mean_degree(&self) -> usize {
        self.link_count.div_ceil(self.n.max(1))
    }

    #[inline]
    pub fn degree(&self, v: u32) -> usize {
        match &self.links {
            Links::Lists(lists) => lists.range(v).len(),
            Links::Layers(layers) => {
                layers.iter().map(|layer| bits::count(layer.row(v as usize))).sum()
            }
        }
    }

    /// The vertices of degree 1.
    pub fn leaf_count(&self) -> usize {
        match &self.links {
            Links::Lists(lists) => {
                lists.offsets.windows(2).filter(|ends| ends[1] - ends[0] == 1).count()
            }
            Links::Layers(_) => (0..self.n as u32).filter(|&v| self.degree(v) == 1).count(),
        }
    }

    /// Calls `visit(neighbor, kind)` for each link from `v`, in an order that depends on storage.
    #[inline(always)]
    pub fn for_each_link(&self, v: u32, mut visit: impl FnMut(u32, u32)) {
        match &self.links {
            Links::Lists(lists) if lists.kinds.is_empty() => {
                lists.neighbors(v).iter().for_each(|&u| visit(u, 0))
            }
            Links::Lists(lists) => {
                let kinds = &lists.kinds[lists.range(v)];
                lists.neighbors(v).iter().zip(kinds).for_each(|(&u, &kind)| visit(u, kind));
            }
            Links::Layers(layers) => {
                for (kind, layer) in layers.iter().enumerate() {
                    bits::for_each(layer.row(v as usize), |u| visit(u, kind as u32));
                }
            }
        }
    }

    /// The same for the links into a set of vertices.
    #[inline(always)]
    pub fn for_each_link_into(&self, v: u32, set: &[u64], mut visit: impl FnMut(u32, u32)) {
        let Links::Layers(layers) = &self.links else {
            return self.for_each_link(
                v,
                #[inline(always)]
                |u, kind| {
                    if bits::contains(set, u) {
                        visit(u, kind)
                    }
                },
            );
        };
        for (kind, layer) in layers.iter().enumerate() {
            bits::for_each_in(layer.row(v as usize).iter().zip(set).map(|(a, b)| a & b), |u| {
                visit(u, kind as u32)
            });
        }
    }

    /// Replaces `row` by the `(neighbor, kind)` pairs of `v`, renumbered by `label` and sorted.
    pub fn sorted_links(&self, v: u32, label: impl Fn(u32) -> u32, row: &mut Vec<(u32, u32)>) {
        row.clear();
        self.for_each_link(v, |u, kind| row.push((label(u), kind)));
        row.sort_unstable();
    }

    /// The rows, if they are kept as one word each and there is one kind of link.
    #[inline]
    pub fn single_word_rows(&self) -> Option<&[u64]> {
        match &self.links {
            Links::Layers(layers) if layers.len() == 1 && self.n <= bits::WORD => {
                Some(layers[0].words())
            }
            _ => None,
        }
    }

    pub fn clone_links(&self) -> Result<Links> {
        ensure_memory(match &self.links {
            Links::Lists(lists) => {
                size_of::<u32>() * (self.n + self.link_count + lists.kinds.len())
            }
            Links::Layers(layers) => layers.iter().map(|layer| size_of_val(layer.words())).sum(),
        })?;
        Ok(self.links.clone())
    }

    pub fn storage(&self) -> Storage {
        match self.links {
            Links::Lists(_) => Storage::Sparse,
            Links::Layers(_) => Storage::Dense,
        }
    }

    pub fn into_preferred_storage(self) -> Result<Self> {
        let storage = Storage::preferred(self.n, self.link_count, self.kind_count());
        self.into_storage(storage)
    }

    pub fn into_storage(mut self, storage: Storage) -> Result<Self> {
        if storage != self.storage() {
            self.links = match storage {
                Storage::Dense => Links::Layers(self.to_layers()?),
                Storage::Sparse => Links::Lists(self.to_lists(|v| v, |v| v)?),
            };
        }
        Ok(self)
    }

    /// The bit matrices, built on the spot if the links are kept in lists.
    pub fn layers(&self) -> Result<Cow<'_, [BitMatrix]>> {
        Ok(match &self.links {
            Links::Layers(layers) => Cow::Borrowed(layers),
            Links::Lists(_) => Cow::Owned(self.to_layers()?),
        })
    }

    fn to_layers(&self) -> Result<Vec<BitMatrix>> {
        let mut layers =
            (0..self.kind_count()).map(|_| BitMatrix::zeros(self.n)).collect::<Result<Vec<_>>>()?;
        for v in 0..self.n {
            self.for_each_link(v as u32, |u, kind| layers[kind as usize].set(v, u as usize));
        }
        Ok(layers)
    }

    /// Replaces `copy` by the lists of `vertices`, which may lie far apart in memory.
    pub fn copy_lists(&self, vertices: &[u32], copy: &mut Lists) {
        const SHORT: usize = 8;
        copy.offsets.clear();
        copy.offsets.push(0);
        copy.targets.clear();
        copy.kinds.clear();
        let Links::Lists(lists) = &self.links else {
            for &v in vertices {
                self.for_each_link(v, |u, kind| {
                    copy.targets.push(u);
                    copy.kinds.push(kind);
                });
                copy.offsets.push(copy.targets.len() as u32);
            }
            return;
        };
        // A first touch of each list with no branch between, so that the cache misses overlap.
        let heads =
            vertices.iter().filter_map(|&v| lists.targets.get(lists.offsets[v as usize] as usize));
        std::hint::black_box(heads.fold(0, |any, head| any | head));
        for &v in vertices {
            let range = lists.range(v);
            let end = copy.targets.len() + range.len();
            // A copy of constant length is faster than a shorter one of variable length.
            match lists.targets[range.start..].first_chunk::<SHORT>() {
                Some(short) if range.len() <= SHORT => copy.targets.extend_from_slice(short),
                _ => copy.targets.extend_from_slice(&lists.targets[range.clone()]),
            }
            copy.targets.truncate(end);
            if !lists.kinds.is_empty() {
                copy.kinds.extend_from_slice(&lists.kinds[range]);
            }
            copy.offsets.push(end as u32);
        }
    }

    /// Lists in which `v` is called `label(v)`; `order` is the inverse of `label`.
    pub fn to_lists(
        &self,
        label: impl Fn(u32) -> u32,
        order: impl Fn(u32) -> u32,
    ) -> Result<Lists> {
        let kinded = self.kind_count() > 1;
        let kind_entries = if kinded { self.link_count } else { 0 };
        ensure_memory(size_of::<u32>() * (self.n + self.link_count + kind_entries))?;
        let mut lists = Lists {
            offsets: Vec::with_capacity(self.n + 1),
            targets: Vec::with_capacity(self.link_count),
            kinds: Vec::with_capacity(kind_entries),
        };
        lists.offsets.push(0);
        for v in 0..self.n as u32 {
            self.for_each_link(order(v), |u, kind| {
                lists.targets.push(label(u));
                if kinded {
                    lists.kinds.push(kind);
                }
            });
            lists.offsets.push(lists.targets.len() as u32);
        }
        Ok(lists)
    }
}

/// The inverse of a permutation.
pub(crate) fn inverse(permutation: &[u32]) -> Vec<u32> {
    let mut result = vec![0; permutation.len()];
    for (index, &image) in permutation.iter().enumerate() {
        result[image as usize] = index as u32;
    }
    result
}
