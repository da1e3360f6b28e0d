//! A head start for sparse graphs: a few rounds of colour refinement on hashes.
//!
//! The rounds read the links in storage order, which is several times as fast as refining a
//! partition. A collision only leaves a split for the exact refinement that follows.

use crate::bits::{self, words_for};
use crate::context::{Context, refill};
use crate::error::Result;
use crate::graph::structure::{Links, Structure};
use crate::scheme::hash::{kind_weight, next_color};
use crate::scheme::rounds::{MAX_ROUNDS, SKETCH_BITS_PER_VERTEX, is_progress};

/// Vertices between two checks of the limits.
const STRIDE: usize = 1024;

/// A colour for each vertex that depends on its surroundings alone, if those differ at all.
pub(super) fn hashed_colors(graph: &Structure, context: &Context) -> Result<Option<Vec<u32>>> {
    let (n, Context { kernel, meter, .. }) = (graph.n, context);
    let mut colors = vec![next_color(0, 0); n];
    colors.iter_mut().zip(&graph.classes).for_each(|(color, &class)| *color = next_color(class, 0));
    let mut next = vec![0; n];
    let (mut sketch, mut running) = (Vec::new(), Vec::new());
    let sketch_bits = (n * SKETCH_BITS_PER_VERTEX).next_power_of_two();
    let mut distinct = 1;
    for _ in 0..MAX_ROUNDS {
        refill(&mut sketch, words_for(sketch_bits), 0);
        for (first, chunk) in (0..).step_by(STRIDE).zip(next.chunks_mut(STRIDE)) {
            meter.spend(STRIDE * (1 + graph.mean_degree()))?;
            sum_neighbors(graph, first, &colors, chunk, &mut running);
            kernel.vectorized(
                #[inline(always)]
                || {
                    let own = chunk.iter_mut().zip(&colors[first as usize..]);
                    own.for_each(|(color, &own)| *color = next_color(own, *color));
                },
            );
            let sketch = &mut sketch[..];
            chunk.iter().for_each(|color| bits::insert(sketch, color & (sketch_bits - 1) as u32));
        }
        std::mem::swap(&mut colors, &mut next);
        let before = std::mem::replace(&mut distinct, bits::count(&sketch));
        if !is_progress(before, distinct, n) {
            break;
        }
    }
    Ok((distinct > 1).then_some(colors))
}

/// Adds up the neighbours' colours of the vertices from `first` on.
#[inline(never)]
pub(crate) fn sum_neighbors(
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
    // The sums are differences of one running total, since a loop for each list would be
    // mispredicted at every end.
    let offsets = &lists.offsets[first as usize..=first as usize + sums.len()];
    let links = offsets[0] as usize..offsets[sums.len()] as usize;
    if running.len() <= links.len() {
        running.resize(links.len() + 1, 0);
    }
    let (slots, targets) = (&mut running[1..=links.len()], &lists.targets[links.clone()]);
    if lists.kinds.is_empty() {
        add_up(slots, targets, colors);
    } else {
        let mut total = 0u32;
        for ((slot, &u), &kind) in slots.iter_mut().zip(targets).zip(&lists.kinds[links]) {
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

/// The running total of the targets' colours.
#[inline(always)]
fn add_up(totals: &mut [u32], targets: &[u32], colors: &[u32]) {
    const UNROLLED: usize = 8;
    let mut total = 0u32;
    let mut add = |(slot, &u): (&mut u32, &u32)| {
        total = total.wrapping_add(colors[u as usize]);
        *slot = total;
    };
    let ((slots, last_slots), (many, last)) =
        (totals.as_chunks_mut::<UNROLLED>(), targets.as_chunks::<UNROLLED>());
    slots
        .iter_mut()
        .zip(many)
        .for_each(|(slots, many)| slots.iter_mut().zip(many).for_each(&mut add));
    last_slots.iter_mut().zip(last).for_each(add);
}
