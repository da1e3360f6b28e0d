//! An occurrence as bytes, and the ways to extend it by an edge.
//!
//! A vertex of the graph is *available* to an occurrence if it is the least unused one of its twins.
//! In a small graph an occurrence is the set of those, in `W` words, and then a byte for the image of
//! each of the pattern's vertices. In any other graph `W` is 0, and an image takes four bytes.

use std::array::from_fn;

use conauto_core::Error;

use super::pattern::Edge;
use super::rows::{Link, Rows, WORD_BITS};
use crate::Meter;

const WORD_BYTES: usize = size_of::<u64>();

/// The bytes of an occurrence of `n` vertices, and so where the image of vertex `n` starts.
#[inline(always)]
pub(super) const fn stride<const W: usize>(n: u32) -> usize {
    if W > 0 { W * WORD_BYTES + n as usize } else { size_of::<u32>() * n as usize }
}

#[inline(always)]
pub(super) fn image<const W: usize>(occurrence: &[u8], v: u32) -> u32 {
    let start = stride::<W>(v);
    if W > 0 {
        occurrence[start].into()
    } else {
        u32::from_le_bytes(from_fn(|byte| occurrence[start + byte]))
    }
}

#[inline(always)]
fn available<const W: usize>(occurrence: &[u8]) -> [u64; W] {
    let words = occurrence[..W * WORD_BYTES].as_chunks().0;
    from_fn(|word| u64::from_le_bytes(words[word]))
}

/// Appends the occurrences of a single vertex, which may be any of `vertices`.
pub(super) fn append_roots<const W: usize>(
    list: &mut Vec<u8>,
    vertices: impl Iterator<Item = u32>,
    rows: &Rows,
) {
    let (mut empty, is_first) = ([[0; WORD_BYTES]; W], |&v: &u32| rows.first_twin(v) == v);
    let empty = empty.as_flattened_mut();
    if W > 0 {
        (0..rows.n()).filter(is_first).for_each(|v| empty[v as usize / 8] |= 1 << (v % 8));
    }
    vertices.filter(is_first).for_each(|v| append::<W>(list, empty, None, Some(v), rows));
}

/// Appends an occurrence, with a new vertex if there is one. Its vertex `v` is `turn[v]` of `old`.
#[inline(always)]
pub(super) fn append<const W: usize>(
    list: &mut Vec<u8>,
    old: &[u8],
    turn: Option<&[u32]>,
    new: Option<u32>,
    rows: &Rows,
) {
    let start = list.len();
    list.extend_from_slice(old);
    let copy = &mut list[start..];
    for (v, &turned) in (0..).zip(turn.unwrap_or_default()) {
        let source = &old[stride::<W>(turned)..stride::<W>(turned + 1)];
        copy[stride::<W>(v)..stride::<W>(v + 1)].copy_from_slice(source);
    }
    let Some(new) = new else { return };
    if W > 0 {
        let mut set = available::<W>(old);
        let mut flip = |v: u32| set[v as usize / WORD_BITS % W] ^= 1 << (v as usize % WORD_BITS);
        flip(new);
        if new + 1 < rows.n() && rows.first_twin(new + 1) <= new {
            flip(new + 1);
        }
        copy[..W * WORD_BYTES].copy_from_slice(set.map(u64::to_le_bytes).as_flattened());
        list.push(new as u8);
    } else {
        list.extend_from_slice(&new.to_le_bytes());
    }
}

/// Whether `accepts` holds for any way to extend one of a list's occurrences, of `n` vertices each,
/// by an edge. It gets the occurrence, and for a leg the new vertex, in increasing order. The caller
/// meters one pass over `list`.
#[inline(always)]
pub(super) fn any_extension<const W: usize>(
    mut list: &[u8],
    n: u32,
    Edge { from, to, edge_type }: Edge,
    rows: &Rows,
    meter: &Meter,
    mut accepts: impl FnMut(&[u8], Option<u32>) -> bool,
) -> Result<bool, Error> {
    // `chunks_exact` would cost a division, and most lists are short.
    let occurrences = std::iter::from_fn(|| list.split_off(..stride::<W>(n)));
    match rows.table::<W>(edge_type) {
        Some(table) if to == n => {
            for occurrence in occurrences {
                let neighbors = table[image::<W>(occurrence, from) as usize];
                for (word, available) in available::<W>(occurrence).into_iter().enumerate() {
                    let mut ends = neighbors[word] & available;
                    while ends != 0 {
                        let end = (word * WORD_BITS) as u32 + ends.trailing_zeros();
                        if accepts(occurrence, Some(end)) {
                            return Ok(true);
                        }
                        ends &= ends - 1;
                    }
                }
            }
        }
        Some(table) => {
            for occurrence in occurrences {
                let [from, to] = [from, to].map(|v| image::<W>(occurrence, v) as usize);
                let is_linked = table[from][to / WORD_BITS] >> (to % WORD_BITS) & 1 == 1;
                if is_linked && accepts(occurrence, None) {
                    return Ok(true);
                }
            }
        }
        None if to == n => {
            for occurrence in occurrences {
                let is_used = |end| (0..n).any(|v| image::<W>(occurrence, v) == end);
                let links = rows.links_of_type(image::<W>(occurrence, from), edge_type);
                meter.spend(n as usize * links.len())?;
                for end in links.iter().map(|link| link.to) {
                    let is_next = rows.first_twin(end) == end || is_used(end - 1);
                    if is_next && !is_used(end) && accepts(occurrence, Some(end)) {
                        return Ok(true);
                    }
                }
            }
        }
        None => {
            for occurrence in occurrences {
                let [from, to] = [from, to].map(|v| image::<W>(occurrence, v));
                let is_linked = rows.links(from).binary_search(&Link { edge_type, to }).is_ok();
                if is_linked && accepts(occurrence, None) {
                    return Ok(true);
                }
            }
        }
    }
    Ok(false)
}
