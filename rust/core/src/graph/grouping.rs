//! Filing the edges of a graph under both their ends.

/// The edges that are filed together.
const BATCH: usize = 128;
/// From this many vertices and edges on, the lists are far larger than the cache.
const MIN_SIZE_FOR_BLOCKS: usize = 1 << 18;
/// The vertices are cut into up to this many blocks, which can all be written to at once.
const MAX_BLOCKS: usize = 1 << 9;

/// Files `entry(edge, neighbor, is_head)` under both ends of each edge, the last edge first. Returns
/// offsets and entries.
#[inline]
pub(crate) fn group_by_end<T: Copy + Default>(
    n: usize,
    edges: &[[u32; 2]],
    entry: impl Fn(usize, u32, bool) -> T,
) -> (Vec<u32>, Vec<T>) {
    if n.min(edges.len()) >= MIN_SIZE_FOR_BLOCKS {
        group_in_blocks(n, edges, entry)
    } else {
        group_at_once(n, edges, entry)
    }
}

#[inline]
fn group_at_once<T: Copy + Default>(
    n: usize,
    edges: &[[u32; 2]],
    entry: impl Fn(usize, u32, bool) -> T,
) -> (Vec<u32>, Vec<T>) {
    let mut offsets = vec![0u32; n + 1];
    edges.as_flattened().iter().for_each(|&v| offsets[v as usize] += 1);
    accumulate(&mut offsets, 0);
    let mut entries = vec![T::default(); 2 * edges.len()];
    // Finding places and filling them are kept apart, so that neither waits for the other's cache
    // misses.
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

/// The same in two steps that both stay in the cache: by block of vertices, then within each block.
#[inline(never)]
fn group_in_blocks<T: Copy + Default>(
    n: usize,
    edges: &[[u32; 2]],
    entry: impl Fn(usize, u32, bool) -> T,
) -> (Vec<u32>, Vec<T>) {
    let shift = n.div_ceil(MAX_BLOCKS).next_power_of_two().ilog2().min(u16::BITS);
    let mut block_ends = vec![0u32; (n >> shift) + 2];
    edges.as_flattened().iter().for_each(|&v| block_ends[(v >> shift) as usize + 1] += 1);
    accumulate(&mut block_ends, 0);

    let mut entries = vec![T::default(); 2 * edges.len()];
    // The vertex that each entry is filed under, counted from the start of its block.
    let mut owners = vec![0u16; 2 * edges.len()];
    for (index, &[u, v]) in edges.iter().enumerate() {
        for (end, filed) in [(u, entry(index, v, false)), (v, entry(index, u, true))] {
            let place = &mut block_ends[(end >> shift) as usize];
            entries[*place as usize] = filed;
            owners[*place as usize] = (end & ((1 << shift) - 1)) as u16;
            *place += 1;
        }
    }

    let mut offsets = vec![0u32; n + 1];
    let (mut start, mut unsorted) = (0, Vec::new());
    for (offsets, end) in offsets.chunks_mut(1 << shift).zip(block_ends) {
        let block = start as usize..end as usize;
        owners[block.clone()].iter().for_each(|&owner| offsets[usize::from(owner)] += 1);
        accumulate(offsets, start);
        unsorted.clear();
        unsorted.reserve_exact(block.len());
        unsorted.extend_from_slice(&entries[block.clone()]);
        for (&owner, &filed) in owners[block].iter().zip(&unsorted) {
            offsets[usize::from(owner)] -= 1;
            entries[offsets[usize::from(owner)] as usize] = filed;
        }
        start = end;
    }
    (offsets, entries)
}

/// Replaces each count by the sum of `total` and all counts up to it.
#[inline]
fn accumulate(counts: &mut [u32], mut total: u32) {
    for count in counts {
        total += *count;
        *count = total;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::scramble;

    #[test]
    fn blocks_change_nothing() {
        for n in [1, 2, 511, 512, 513, 1024, 5000] {
            let end = |edge: u64, side| (scramble(2 * edge + side) % n as u64) as u32;
            let edges: Vec<_> = (0..3000).map(|edge| [end(edge, 0), end(edge, 1)]).collect();
            let entry = |edge, neighbor, is_head| (edge, neighbor, is_head);
            assert_eq!(group_in_blocks(n, &edges, entry), group_at_once(n, &edges, entry));
        }
    }
}
