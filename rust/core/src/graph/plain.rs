//! Links of graphs without edge colours or parallel edges: the fast, common case.

pub(crate) use super::grouping::group_by_end;
use super::legend::{INWARD, Kinds, MUTUAL, OUTWARD};
use super::palette::Palette;
use crate::bits::{self, BitMatrix};
use crate::error::Result;
use crate::graph::structure::{Links, Lists, Storage};
use crate::limits::ensure_memory;

/// Marks on list entries, above the bits of any vertex: the arc points here; the list starts here.
const HEAD: u32 = 1 << 31;
const FIRST: u32 = 1 << 30;
/// The size of the table that sifts lists for repeats, which stays in the cache.
const SIEVE_SLOTS: usize = 1 << 15;

/// The edges of a graph, sorted into links and loops.
pub(super) struct Wiring {
    pub links: Links,
    pub link_count: usize,
    pub kinds: Kinds,
    pub arcs: usize,
    /// The vertices with loops.
    pub looped: Vec<u32>,
    /// Their bundles, or nothing if each has one plain loop.
    pub loop_bundles: Palette,
    pub loop_count: usize,
}

impl Wiring {
    fn plain(links: Links, one_way: usize, mutual: usize, looped: Vec<u32>) -> Self {
        let present =
            if one_way > 0 { INWARD | OUTWARD } else { 0 } | if mutual > 0 { MUTUAL } else { 0 };
        Self {
            links,
            link_count: one_way + mutual,
            kinds: Kinds::Plain(present),
            arcs: one_way / 2 + mutual,
            loop_count: looped.len(),
            looped,
            loop_bundles: Palette::new(),
        }
    }
}

pub(super) fn from_edges(n: usize, edges: &[[u32; 2]], directed: bool) -> Result<Wiring> {
    if Storage::preferred(n, 2 * edges.len(), if directed { 2 } else { 1 }) == Storage::Dense {
        let mut arcs = BitMatrix::zeros(n)?;
        for &[u, v] in edges {
            arcs.set(u as usize, v as usize);
            if !directed {
                arcs.set(v as usize, u as usize);
            }
        }
        return from_matrix(arcs, directed);
    }
    ensure_memory(size_of::<u32>() * (5 * n + 5 * edges.len()))?;
    Ok(if directed { lists::<true>(n, edges) } else { lists::<false>(n, edges) })
}

pub(super) fn from_matrix(mut arcs: BitMatrix, directed: bool) -> Result<Wiring> {
    let looped: Vec<u32> =
        (0..arcs.n() as u32).filter(|&v| arcs.get(v as usize, v as usize)).collect();
    looped.iter().for_each(|&v| bits::remove(arcs.row_mut(v as usize), v));
    let mut layers = Vec::with_capacity(if directed { 3 } else { 1 });
    let mut one_way = 0;
    if directed && !arcs.is_symmetric() {
        let (mut inward, mut outward) = (arcs.transposed()?, BitMatrix::zeros(arcs.n())?);
        for ((both, back), there) in
            arcs.words_mut().iter_mut().zip(inward.words_mut()).zip(outward.words_mut())
        {
            (*back, *there, *both) = (*back & !*both, *both & !*back, *both & *back);
        }
        one_way = 2 * bits::count(outward.words());
        layers.extend([inward, outward]);
    }
    let mutual = bits::count(arcs.words());
    if mutual > 0 {
        layers.push(arcs);
    }
    Ok(Wiring::plain(Links::Layers(layers), one_way, mutual, looped))
}

/// The vertices, in order, whose lists may name a vertex twice, as a loop does. In a large graph
/// vertices share slots, so a few of these lists do not.
///
/// It is one pass over all lists with their starts marked: a loop for each list would be
/// mispredicted at every end.
fn suspect_lists(offsets: &[u32], targets: &mut [u32]) -> Vec<u32> {
    for &offset in offsets {
        if let Some(entry) = targets.get_mut(offset as usize) {
            *entry |= FIRST;
        }
    }
    // One past the place where a vertex of this slot was last seen.
    let mut seen_at = vec![0u32; offsets.len().next_power_of_two().min(SIEVE_SLOTS)];
    let mask = seen_at.len() - 1;
    let (mut suspects, mut row_start) = (Suspects { offsets, vertices: Vec::new() }, 0);
    for (index, entry) in (0..).zip(targets) {
        row_start = std::hint::select_unpredictable(*entry & FIRST != 0, index, row_start);
        *entry &= !FIRST;
        if std::mem::replace(&mut seen_at[*entry as usize & mask], index + 1) > row_start {
            suspects.add_owner_of(index);
        }
    }
    suspects.vertices
}

struct Suspects<'a> {
    offsets: &'a [u32],
    vertices: Vec<u32>,
}

impl Suspects<'_> {
    /// Inlined, it leaves the loop short of registers, and what is spilled differs between builds.
    #[cold]
    #[inline(never)]
    fn add_owner_of(&mut self, index: u32) {
        let last = self.vertices.last().copied();
        let mut vertex = last.unwrap_or(0);
        while self.offsets[vertex as usize + 1] <= index {
            vertex += 1;
        }
        if last != Some(vertex) {
            self.vertices.push(vertex);
        }
    }
}

fn lists<const DIRECTED: bool>(n: usize, edges: &[[u32; 2]]) -> Wiring {
    let (mut offsets, mut targets) =
        group_by_end(n, edges, |_, v, is_head| if DIRECTED && is_head { v | HEAD } else { v });
    let suspects = suspect_lists(&offsets, &mut targets);
    // Inward, outward and both ways are 1, 2 and 3; as kinds they are 0, 1 and 2.
    let mut ways = Vec::new();
    if DIRECTED {
        ways.extend(
            targets.iter().map(|entry| u32::from(if entry & HEAD != 0 { INWARD } else { OUTWARD })),
        );
        targets.iter_mut().for_each(|entry| *entry &= !HEAD);
    }
    let looped = merge_repeats::<DIRECTED>(&suspects, &mut offsets, &mut targets, &mut ways);
    let one_way = ways.iter().filter(|&&way| way != u32::from(INWARD | OUTWARD)).count();
    let kinds =
        if one_way > 0 { ways.into_iter().map(|way| way - 1).collect() } else { Vec::new() };
    let mutual = targets.len() - one_way;
    Wiring::plain(Links::Lists(Lists { offsets, targets, kinds }), one_way, mutual, looped)
}

/// Takes loops and repeats out of the lists of `suspects`, and returns the vertices with loops.
fn merge_repeats<const DIRECTED: bool>(
    suspects: &[u32],
    offsets: &mut [u32],
    targets: &mut Vec<u32>,
    ways: &mut Vec<u32>,
) -> Vec<u32> {
    let mut looped = Vec::new();
    let Some(&first) = suspects.first() else {
        return looped;
    };
    let n = offsets.len() - 1;
    // One past the place where a neighbour was last kept, which exposes repeats without sorting.
    let mut kept_at = vec![0u32; n];
    let mut kept = offsets[first as usize] as usize;
    let next_suspects = suspects[1..].iter().map(|&v| v as usize).chain([n]);
    for (&v, next_suspect) in suspects.iter().zip(next_suspects) {
        let row_start = kept as u32;
        let row = offsets[v as usize] as usize..offsets[v as usize + 1] as usize;
        offsets[v as usize] = row_start;
        for index in row.clone() {
            let u = targets[index];
            if u == v {
                if looped.last() != Some(&u) {
                    looped.push(u);
                }
                continue;
            }
            let place = &mut kept_at[u as usize];
            if *place <= row_start {
                targets[kept] = u;
                if DIRECTED {
                    ways[kept] = ways[index];
                }
                kept += 1;
                *place = kept as u32;
            } else if DIRECTED {
                ways[*place as usize - 1] |= ways[index];
            }
        }
        // The lists up to the next suspect close the gap.
        let (clean, gap) = (row.end..offsets[next_suspect] as usize, (row.end - kept) as u32);
        if gap > 0 && !clean.is_empty() {
            targets.copy_within(clean.clone(), kept);
            if DIRECTED {
                ways.copy_within(clean.clone(), kept);
            }
        }
        offsets[v as usize + 1..next_suspect].iter_mut().for_each(|offset| *offset -= gap);
        kept += clean.len();
    }
    offsets[n] = kept as u32;
    targets.truncate(kept);
    ways.truncate(kept);
    looped
}
