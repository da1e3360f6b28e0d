//! A faster writer of the certificate's lists, for links of one kind that fit in the cache.
//!
//! Each vertex in turn is added to the lists of its later neighbours, which so come out sorted.

use std::hint::select_unpredictable;

use crate::error::Result;
use crate::graph::adjacency::PlainLists;
use crate::graph::structure::Structure;
use crate::limits::Meter;

/// Numbers below this take at most three bytes.
const MAX_VERTICES: usize = 1 << 21;
/// From this many vertices on, scattering costs more than sorting, unless the lists have this mean
/// length.
const CACHED_VERTICES: usize = 1 << 17;
const LONG_LIST: usize = 12;
/// The vertices whose lists are fetched together.
const BATCH: usize = 128;
/// Edges between two checks of the limits.
const STRIDE: usize = 4096;

pub(super) fn suits(graph: &Structure) -> bool {
    graph.n < if graph.mean_degree() >= LONG_LIST { MAX_VERTICES } else { CACHED_VERTICES }
}

pub(super) fn put(
    lists: PlainLists,
    label: &[u32],
    order: &[u32],
    link_count: usize,
    meter: &Meter,
    out: &mut Vec<u8>,
) -> Result<()> {
    let start = out.len();
    out.resize(start + 3 * (order.len() + link_count / 2) + 1, 0);
    let length = if link_count < LONG_LIST * order.len() {
        put_short_lists(lists, label, order, link_count / 2, meter, &mut out[start..])?
    } else {
        put_long_lists(lists, label, order, link_count / 2, meter, &mut out[start..])?
    };
    out.truncate(start + length);
    Ok(())
}

/// No loop here runs over a single list, since its end would be mispredicted. Returns the length.
fn put_short_lists(
    lists: PlainLists,
    label: &[u32],
    order: &[u32],
    edge_count: usize,
    meter: &Meter,
    bytes: &mut [u8],
) -> Result<usize> {
    /// Marks the slot that holds a list's length.
    const HEAD: u32 = 1 << 31;

    let edges = edges_in_order(lists, label, order, edge_count, meter)?;
    let mut ends = vec![0u32; order.len()];
    for edges in edges.chunks(STRIDE) {
        meter.spend(STRIDE)?;
        edges.iter().for_each(|&[_, later]| ends[later as usize] += 1);
    }
    let (mut slots, mut total) = (vec![0u32; order.len() + edge_count], 0);
    for end in &mut ends {
        slots[total as usize] = HEAD | *end;
        total += 1 + *end;
        *end = total;
    }
    for edges in edges.chunks(STRIDE) {
        meter.spend(STRIDE)?;
        for &[own, later] in edges {
            ends[later as usize] -= 1;
            slots[ends[later as usize] as usize] = later - own;
        }
    }
    let (mut length, mut previous) = (0, 0);
    for slot in slots {
        let gap = slot.wrapping_sub(previous).wrapping_sub(1);
        let number;
        (number, previous) = select_unpredictable(slot >= HEAD, (slot & !HEAD, 0), (gap, slot));
        length += put_short_number(&mut bytes[length..], number);
    }
    Ok(length)
}

/// The labels of each edge's earlier and later end, sorted by the earlier.
fn edges_in_order(
    lists: PlainLists,
    label: &[u32],
    order: &[u32],
    edge_count: usize,
    meter: &Meter,
) -> Result<Vec<[u32; 2]>> {
    // One spare slot, since each edge is written before it is known to lead to a later vertex.
    let (mut edges, mut count) = (vec![[0; 2]; edge_count + 1], 0);
    let (mut owners, mut targets) = (Vec::new(), Vec::new());
    for (first, vertices) in (0u32..).step_by(BATCH).zip(order.chunks(BATCH)) {
        lists.flatten(vertices, first, &mut owners, &mut targets);
        meter.spend(BATCH + targets.len())?;
        targets.iter_mut().for_each(|u| *u = label[*u as usize]);
        for (&own, &u) in owners.iter().zip(&targets) {
            edges[count] = [own, u];
            count += usize::from(u > own);
        }
        // In a bipartite graph, all edges have often been seen half way through.
        if count == edge_count {
            break;
        }
    }
    edges.truncate(edge_count);
    Ok(edges)
}

/// Returns the length.
fn put_long_lists(
    lists: PlainLists,
    label: &[u32],
    order: &[u32],
    mut edges_left: usize,
    meter: &Meter,
    bytes: &mut [u8],
) -> Result<usize> {
    // Each list is filled from its end, so that the nearest neighbour comes first.
    let (mut total, mut longest) = (0, 0);
    let room = |&v: &u32| {
        longest = lists.neighbors(v).len().max(longest);
        total += lists.neighbors(v).len() as u32;
        [total; 2]
    };
    let mut ranges: Vec<[u32; 2]> = order.iter().map(room).collect();
    let (mut earlier, mut later) = (vec![0u32; total as usize], vec![0u32; longest + 1]);
    let (mut length, ranges, earlier) = (0, &mut ranges[..], &mut earlier[..]);
    for (own, &v) in (0u32..).zip(order) {
        let [start, end] = ranges[own as usize];
        meter.spend(1 + (end - start) as usize)?;
        length += put_list(&mut bytes[length..], own, &earlier[start as usize..end as usize]);
        if edges_left == 0 {
            continue;
        }
        let later = keep_later(lists.neighbors(v), label, own, &mut later);
        edges_left -= later.len();
        for &u in later {
            let start = &mut ranges[u as usize][0];
            *start -= 1;
            earlier[*start as usize] = own;
        }
    }
    Ok(length)
}

/// Half of the links lead to later vertices, unpredictably, so they are kept without a branch.
#[inline(always)]
fn keep_later<'r>(neighbors: &[u32], label: &[u32], own: u32, room: &'r mut [u32]) -> &'r [u32] {
    let mut count = 0;
    for &u in neighbors {
        let u = label[u as usize];
        room[count] = u;
        count += usize::from(u > own);
    }
    &room[..count]
}

/// Returns the number of bytes that the list takes.
#[inline(always)]
fn put_list(bytes: &mut [u8], own: u32, earlier: &[u32]) -> usize {
    let mut length = put_short_number(bytes, earlier.len() as u32);
    let Some((&nearest, rest)) = earlier.split_first() else {
        return length;
    };
    length += put_short_number(&mut bytes[length..], own - nearest - 1);
    let gaps = || earlier.iter().zip(rest).map(|(previous, u)| previous - u - 1);
    // In a long list the gaps mostly take one byte each, which vectorises.
    if rest.len() >= LONG_LIST && gaps().fold(0, |any, gap| any | gap) < 1 << 7 {
        bytes[length..].iter_mut().zip(gaps()).for_each(|(byte, gap)| *byte = gap as u8);
        return length + rest.len();
    }
    gaps().for_each(|gap| length += put_short_number(&mut bytes[length..], gap));
    length
}

/// Writes four bytes, and returns how many of them the number takes.
#[inline(always)]
fn put_short_number(bytes: &mut [u8], value: u32) -> usize {
    let (second, third) = (u32::from(value >= 1 << 7), u32::from(value >= 1 << 14));
    let spread = value + (value & !0x7f) + 2 * (value & !0x3fff);
    bytes[..4].copy_from_slice(&(spread | second << 7 | third << 15).to_le_bytes());
    (1 + second + third) as usize
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::wire::put_number;

    #[test]
    fn short_numbers_are_written_like_any_other() {
        for value in (0..MAX_VERTICES).step_by(127).chain([128, 16383, 16384, MAX_VERTICES - 1]) {
            let (mut bytes, mut expected) = ([0; 4], Vec::new());
            put_number(&mut expected, value);
            let length = put_short_number(&mut bytes, value as u32);
            assert_eq!(bytes[..length], expected);
        }
    }
}
