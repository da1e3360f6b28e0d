//! Guesses at a base for which the given generators are already strong.
//!
//! A poor guess costs only time: the known order shows it, and `repair` makes up for it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forest::NONE;
use super::movers::Movers;
use super::product::Moves;
use crate::error::Result;
use crate::group::{Generators, Orbits};
use crate::limits::{Meter, ensure_memory};

/// Logarithms of orders that differ by less than this are equal but for rounding.
const ROUNDING: f64 = 1e-7;

/// Appends points to `base` until every generator moves one.
pub(super) fn extend(
    n: usize,
    generators: &Generators,
    base: &mut Vec<u32>,
    meter: &Meter,
) -> Result<()> {
    ensure_memory(48 * n + size_of::<&Moves>() * generators.count())?;
    let mut left: Vec<&Moves> = generators.iter().collect();
    let (mut in_base, mut marked) = (vec![false; n], 0);
    loop {
        base[marked..].iter().for_each(|&v| in_base[v as usize] = true);
        marked = base.len();
        left.retain(|moves| !moves.is_empty() && moves.iter().all(|&[v, _]| !in_base[v as usize]));
        if left.is_empty() {
            return Ok(());
        }
        follow_their_order(n, &left, base, meter)?;
    }
}

/// An orbit of the generators so far, and the vertex in it that has the largest known stabiliser.
#[derive(Clone, Copy)]
struct Candidate {
    size: u32,
    vertex: u32,
    log_order_below: f64,
}

/// The best base if each stabiliser's generators come before those that move its base point, as a
/// search finds them.
///
/// The generators before the first that moves a vertex lie in its stabiliser. So a bound on their
/// group's order, times the size of the vertex's orbit, bounds the order of a longer prefix. This
/// finds the chain of vertices with the highest bound.
fn follow_their_order(
    n: usize,
    generators: &[&Moves],
    base: &mut Vec<u32>,
    meter: &Meter,
) -> Result<()> {
    let mut orbits = Orbits::default();
    orbits.reset(n);
    let mut candidates = vec![Candidate { size: 0, vertex: NONE, log_order_below: 0.0 }; n];
    let mut next_point = vec![NONE; n];
    let (mut top, mut log_order) = (NONE, 0.0);
    meter.spend(n)?;
    for moves in generators {
        for &[vertex, _] in *moves {
            if candidates[vertex as usize].size == 0 {
                candidates[vertex as usize] =
                    Candidate { size: 1, vertex, log_order_below: log_order };
                next_point[vertex as usize] = top;
            }
        }
        for pair in *moves {
            let [u, v] = pair.map(|v| orbits.least(v));
            if u != v {
                let [a, b] = [u, v].map(|least| candidates[least as usize]);
                let better = if b.log_order_below > a.log_order_below { b } else { a };
                let size = a.size + b.size;
                orbits.join(u, v);
                candidates[u.min(v) as usize] = Candidate { size, ..better };
                let bound = better.log_order_below + f64::from(size).ln();
                if bound > log_order + ROUNDING {
                    (top, log_order) = (better.vertex, bound);
                }
            }
        }
        meter.spend(moves.len())?;
    }
    let next = |&v: &u32| Some(next_point[v as usize]).filter(|&next| next != NONE);
    base.extend(std::iter::successors(Some(top), next));
    Ok(())
}

/// A base that takes, again and again, the vertex that the fewest of the remaining generators move.
/// It suits generators in any order that exchange twins, trees and components.
///
/// Only vertices that are `eligible` are offered, and only those that `take` accepts are taken.
pub(super) fn least_moved_first(
    n: usize,
    generators: &Generators,
    eligible: impl Fn(u32) -> bool,
    mut take: impl FnMut(u32) -> bool,
    meter: &Meter,
) -> Result<Vec<u32>> {
    let movers = Movers::new(n, generators, meter)?;
    ensure_memory(16 * (n + generators.weight()))?;
    let mut counts: Vec<u32> = (0..n as u32).map(|v| movers.of(v).len() as u32).collect();
    let offer = |v: u32, count: u32| (count > 0 && eligible(v)).then_some((Reverse(count), v));
    let mut queue: BinaryHeap<_> = (0..).zip(&counts).filter_map(|(v, &c)| offer(v, c)).collect();
    let (mut base, mut is_used) = (Vec::new(), vec![false; generators.count()]);
    while let Some((Reverse(count), vertex)) = queue.pop() {
        meter.spend(1)?;
        if count != counts[vertex as usize] || !take(vertex) {
            continue;
        }
        base.push(vertex);
        for &generator in movers.of(vertex) {
            if !std::mem::replace(&mut is_used[generator as usize], true) {
                for &[v, _] in generators.get(generator as usize) {
                    counts[v as usize] -= 1;
                    queue.extend(offer(v, counts[v as usize]));
                    meter.spend(1)?;
                }
            }
        }
    }
    Ok(base)
}
