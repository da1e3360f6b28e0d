//! A head start for sparse graphs: a few rounds of colour refinement on hashes.
//!
//! The rounds read the links in storage order, which is several times as fast as refining a
//! partition. A collision only leaves a split for the exact refinement that follows.

use crate::bits::{self, words_for};
use crate::certificate::hash::{kind_weight, next_color};
use crate::certificate::scheme1::rounds::{
    GOOD_GROWTH, MAX_ROUNDS, SKETCH_BITS, VERTICES_A_NEW_COLOR,
};
use crate::context::refill;
use crate::error::Result;
use crate::graph::structure::{Links, Structure};
use crate::limits::Meter;

/// Vertices between two looks at the meter.
const STRIDE: usize = 1024;

/// A colour for each vertex that depends on its surroundings alone, if those differ at all.
pub(super) fn hashed_colors(graph: &Structure, meter: &Meter) -> Result<Option<Vec<u32>>> {
    let n = graph.n;
    let mut colors: Vec<u32> = (0..n as u32).map(|v| next_color(graph.class(v), 0)).collect();
    let mut next = vec![0; n];
    let (mut sketch, mut running) = (Vec::new(), Vec::new());
    let sketch_bits = (n * SKETCH_BITS).next_power_of_two();
    let mut distinct = 1;
    for _ in 0..MAX_ROUNDS {
        refill(&mut sketch, words_for(sketch_bits), 0);
        for (first, chunk) in (0..).step_by(STRIDE).zip(next.chunks_mut(STRIDE)) {
            meter.spend(STRIDE * (1 + graph.mean_degree()))?;
            sum_neighbors(graph, first, &colors, chunk, &mut running);
            for (color, &own) in chunk.iter_mut().zip(&colors[first as usize..]) {
                *color = next_color(own, *color);
                bits::insert(&mut sketch, *color & (sketch_bits - 1) as u32);
            }
        }
        std::mem::swap(&mut colors, &mut next);
        let before = std::mem::replace(&mut distinct, bits::count(&sketch));
        if distinct < GOOD_GROWTH * before && distinct < before + n.div_ceil(VERTICES_A_NEW_COLOR) {
            break;
        }
    }
    Ok((distinct > 1).then_some(colors))
}

/// Adds up the neighbours' colours of the vertices from `first` on.
#[inline(never)]
fn sum_neighbors(
    graph: &Structure,
    first: u32,
    colors: &[u32],
    sums: &mut [u32],
    running: &mut Vec<u32>,
) {
    let weighted = |u: u32, kind: u32| colors[u as usize].wrapping_mul(kind_weight(kind));
    let Links::Lists(lists) = &graph.links else {
        for (v, sum) in (first..).zip(sums) {
            *sum = 0;
            graph.for_each_link(v, |u, kind| *sum = sum.wrapping_add(weighted(u, kind)));
        }
        return;
    };
    // Differences of a running total: a loop for each list would be mispredicted at every end.
    let offsets = &lists.offsets[first as usize..=first as usize + sums.len()];
    let links = offsets[0] as usize..offsets[sums.len()] as usize;
    if running.len() <= links.len() {
        running.resize(links.len() + 1, 0);
    }
    let mut total = 0u32;
    let slots = running[1..].iter_mut().zip(&lists.targets[links.clone()]);
    if lists.kinds.is_empty() {
        for (slot, &u) in slots {
            total = total.wrapping_add(weighted(u, 0));
            *slot = total;
        }
    } else {
        for ((slot, &u), &kind) in slots.zip(&lists.kinds[links]) {
            total = total.wrapping_add(weighted(u, kind));
            *slot = total;
        }
    }
    let mut before = 0;
    for (sum, &end) in sums.iter_mut().zip(&offsets[1..]) {
        let after = running[(end - offsets[0]) as usize];
        *sum = after.wrapping_sub(std::mem::replace(&mut before, after));
    }
}
