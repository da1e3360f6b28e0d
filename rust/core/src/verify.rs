//! Checks a mapping link by link. Every "yes" and every generator found by search passes here.

use crate::bits;
use crate::error::Result;
use crate::graph::adjacency::{Adjacency, PlainLists};
use crate::graph::structure::{Links, Structure, inverse};
use crate::group::Group;
use crate::limits::{Limits, Meter};

/// With more than this many links per block of 64 by 64 pairs, whole matrices are renumbered and
/// compared.
const LINKS_PER_BLOCK: usize = 16;
/// The vertices whose lists are fetched together.
const BATCH: usize = 128;

#[derive(Default)]
pub(crate) struct Verifier {
    /// For each vertex of the second graph, the kind of the last link seen to it, plus that row's
    /// `base`. The base grows with each row, so nothing needs clearing.
    seen: Vec<u32>,
    base: u32,
}

impl Verifier {
    /// Whether the bijection `image` from `a` to `b` keeps the class and all links of each of
    /// `vertices`. If these are all that an automorphism moves, that checks all of it.
    pub fn keeps_links_of(
        &mut self,
        (a, b): (&Structure, &Structure),
        image: &[u32],
        vertices: impl IntoIterator<Item = u32>,
        meter: &Meter,
    ) -> Result<bool> {
        let cost = 1 + a.mean_degree();
        let keeps_class = |v: u32| {
            meter.spend(cost)?;
            Ok(a.class(v) == b.class(image[v as usize]))
        };
        self.seen.resize(self.seen.len().max(b.n), 0);
        let (vertices, kinds) = (vertices.into_iter(), b.kind_count().max(1) as u32);
        match (PlainLists::of(a), PlainLists::of(b)) {
            (Some(a), Some(b)) => self.keeps_rows((a, b), 1, image, vertices, keeps_class),
            _ => self.keeps_rows((a, b), kinds, image, vertices, keeps_class),
        }
    }

    /// Whether the bijection `image` is an isomorphism. The graphs agree in size and kinds.
    pub fn is_isomorphism(
        &mut self,
        (a, b): (&Structure, &Structure),
        image: &[u32],
        meter: &Meter,
    ) -> Result<bool> {
        let (Links::Layers(layers_a), Links::Layers(layers_b)) = (&a.links, &b.links) else {
            return self.keeps_all_lists((a, b), image, meter);
        };
        if !prefers_matrices(a, a.n) {
            return self.keeps_links_of((a, b), image, 0..a.n as u32, meter);
        }
        // A wrong mapping nearly always shows in the first row.
        if !self.keeps_links_of((a, b), image, [0], meter)?
            || (0..a.n as u32).any(|v| a.class(v) != b.class(image[v as usize]))
        {
            return Ok(false);
        }
        let preimage = inverse(image);
        for (kind, &back) in
            a.reverse.iter().enumerate().filter(|&(kind, &back)| kind <= back as usize)
        {
            if layers_a[kind].renumbered_transpose(
                image,
                &preimage,
                a.link_count / layers_a.len(),
                meter,
            )? != layers_b[back as usize]
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `image`, which moves just the vertices `moved`, is an automorphism.
    pub fn is_automorphism(
        &mut self,
        graph: &Structure,
        image: &[u32],
        moved: &[u32],
        meter: &Meter,
    ) -> Result<bool> {
        if prefers_matrices(graph, moved.len()) {
            self.is_isomorphism((graph, graph), image, meter)
        } else {
            self.keeps_links_of((graph, graph), image, moved.iter().copied(), meter)
        }
    }

    fn keeps_all_lists(
        &mut self,
        (a, b): (&Structure, &Structure),
        image: &[u32],
        meter: &Meter,
    ) -> Result<bool> {
        for (first, images) in (0u32..).step_by(BATCH).zip(image.chunks(BATCH)) {
            PlainLists::of(b).inspect(|lists| lists.fetch(images.iter().copied()));
            if !self.keeps_links_of((a, b), image, first..first + images.len() as u32, meter)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn keeps_rows(
        &mut self,
        (a, b): (impl Adjacency, impl Adjacency),
        kinds: u32,
        image: &[u32],
        vertices: impl Iterator<Item = u32>,
        keeps_class: impl Fn(u32) -> Result<bool>,
    ) -> Result<bool> {
        let seen = &mut self.seen[..];
        for v in vertices {
            if self.base > u32::MAX - 2 * kinds {
                seen.fill(0);
                self.base = 0;
            }
            self.base += kinds;
            let (base, mut surplus, mut differences) = (self.base, 0isize, 0);
            b.for_each_link(image[v as usize], |u, kind| {
                seen[u as usize] = base + kind;
                surplus += 1;
            });
            a.for_each_link(v, |u, kind| {
                differences |= seen[image[u as usize] as usize] ^ (base + kind);
                surplus -= 1;
            });
            if differences != 0 || surplus != 0 || !keeps_class(v)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// Whether every generator is an automorphism. Debug builds check this of each result.
pub(crate) fn are_automorphisms(graph: &Structure, group: &Group) -> bool {
    let (mut verifier, meter) = (Verifier::default(), Meter::new(&Limits::default()));
    let mut image: Vec<u32> = (0..graph.n as u32).collect();
    group.generators().all(|moves| {
        let sorted = |end: usize| {
            let mut vertices: Vec<u32> = moves.iter().map(|pair| pair[end]).collect();
            vertices.sort_unstable();
            vertices
        };
        let moved = sorted(0);
        moves.iter().for_each(|&[v, to]| image[v as usize] = to);
        let holds = moved == sorted(1)
            && verifier.is_automorphism(graph, &image, &moved, &meter) == Ok(true);
        moved.iter().for_each(|&v| image[v as usize] = v);
        holds
    })
}

fn prefers_matrices(graph: &Structure, rows: usize) -> bool {
    matches!(graph.links, Links::Layers(_))
        && rows * graph.mean_degree() > LINKS_PER_BLOCK * bits::words_for(graph.n).pow(2)
}
