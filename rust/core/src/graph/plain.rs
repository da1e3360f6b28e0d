//! Links of graphs without edge colours or parallel edges: the fast, common case.

use super::legend::{INWARD, Kinds, MUTUAL, OUTWARD};
use super::palette::Palette;
use crate::bits::{self, BitMatrix};
use crate::error::Result;
use crate::graph::structure::{Links, Lists, Storage};
use crate::limits::ensure_memory;

/// Marks on list entries, above the bits of any vertex: the arc points here; the list starts here.
const HEAD: u32 = 1 << 31;
const FIRST: u32 = 1 << 30;
/// The edges that are filed together.
const BATCH: usize = 128;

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
    ensure_memory(size_of::<u32>() * (3 * n + 5 * edges.len()))?;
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

/// Files `entry(edge, neighbor, is_head)` under both ends of each edge. Returns offsets and
/// entries.
#[inline]
pub(crate) fn group_by_end<T: Copy + Default>(
    n: usize,
    edges: &[[u32; 2]],
    entry: impl Fn(usize, u32, bool) -> T,
) -> (Vec<u32>, Vec<T>) {
    let mut offsets = vec![0u32; n + 1];
    edges.as_flattened().iter().for_each(|&v| offsets[v as usize] += 1);
    let mut total = 0;
    for offset in &mut offsets {
        total += *offset;
        *offset = total;
    }
    let mut entries = vec![T::default(); 2 * edges.len()];
    // Finding places and filling them are kept apart, so that neither waits for the other's misses.
    let mut places = [[0; 2]; BATCH];
    for (first, batch) in (0..).step_by(BATCH).zip(edges.chunks(BATCH)) {
        for (place, &end) in places.as_flattened_mut().iter_mut().zip(batch.as_flattened()) {
            offsets[end as usize] -= 1;
            *place = offsets[end as usize];
        }
        for ((index, &[u, v]), [at_u, at_v]) in (first..).zip(batch).zip(&places) {
            entries[*at_u as usize] = entry(index, v, false);
            entries[*at_v as usize] = entry(index, u, true);
        }
    }
    (offsets, entries)
}

/// Whether any list names a vertex twice, as a loop does. `kept_at` is all zero.
///
/// It is one pass over all lists with their starts marked: a loop for each list would be
/// mispredicted at every end.
fn has_repeats(offsets: &[u32], targets: &mut [u32], kept_at: &mut [u32]) -> bool {
    for &offset in offsets {
        if let Some(entry) = targets.get_mut(offset as usize) {
            *entry |= FIRST;
        }
    }
    let (mut row_start, mut repeats) = (0, false);
    for (index, entry) in (0..).zip(targets) {
        row_start = std::hint::select_unpredictable(*entry & FIRST != 0, index, row_start);
        *entry &= !FIRST;
        repeats |=
            std::mem::replace(&mut kept_at[(*entry & !HEAD) as usize], index + 1) > row_start;
    }
    repeats
}

fn lists<const DIRECTED: bool>(n: usize, edges: &[[u32; 2]]) -> Wiring {
    let (mut offsets, mut targets) =
        group_by_end(n, edges, |_, v, is_head| if DIRECTED && is_head { v | HEAD } else { v });
    // One past the place where a neighbour was last kept, which exposes repeats without sorting.
    let mut kept_at = vec![0u32; n];
    if !has_repeats(&offsets, &mut targets, &mut kept_at) {
        let mut kinds = Vec::new();
        if DIRECTED {
            kinds.extend(targets.iter().map(|entry| u32::from(entry & HEAD == 0)));
            targets.iter_mut().for_each(|entry| *entry &= !HEAD);
        }
        let (one_way, mutual) = (kinds.len(), targets.len() - kinds.len());
        return Wiring::plain(
            Links::Lists(Lists { offsets, targets, kinds }),
            one_way,
            mutual,
            Vec::new(),
        );
    }
    kept_at.fill(0);
    let mut ways = vec![0u32; if DIRECTED { targets.len() } else { 0 }];
    let mut looped = Vec::new();
    let (mut kept, mut next) = (0, 0);
    for v in 0..n {
        let (row_start, end) = (kept as u32, offsets[v + 1] as usize);
        offsets[v] = row_start;
        for index in next..end {
            let entry = targets[index];
            let u = entry & !HEAD;
            if u == v as u32 {
                if looped.last() != Some(&u) {
                    looped.push(u);
                }
                continue;
            }
            let place = &mut kept_at[u as usize];
            if *place <= row_start {
                targets[kept] = u;
                kept += 1;
                *place = kept as u32;
            }
            if DIRECTED {
                ways[*place as usize - 1] |=
                    u32::from(if entry & HEAD != 0 { INWARD } else { OUTWARD });
            }
        }
        next = end;
    }
    offsets[n] = kept as u32;
    targets.truncate(kept);
    ways.truncate(kept);
    let one_way = ways.iter().filter(|&&way| way != u32::from(INWARD | OUTWARD)).count();
    // Inward, outward and both ways are 1, 2 and 3; as kinds they are 0, 1 and 2.
    let kinds =
        if one_way > 0 { ways.into_iter().map(|way| way - 1).collect() } else { Vec::new() };
    Wiring::plain(Links::Lists(Lists { offsets, targets, kinds }), one_way, kept - one_way, looped)
}
