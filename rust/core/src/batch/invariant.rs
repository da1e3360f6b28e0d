//! A number for each packed graph that isomorphic graphs share, worked out without building them.
//!
//! Graphs whose numbers differ are not isomorphic, so one that has its number to itself is a class
//! of its own. Equal numbers prove nothing.

use std::ops::Range;

use super::packed::{Packed, extend};
use super::rows::Workers;
use super::source::Source;
use crate::error::{Error, Result};
use crate::random::scramble;

/// Rounds of colour refinement. Three tell most molecules apart.
const ROUNDS: usize = 3;
/// Larger graphs all get one number: a round never polls, and their time is in the solver anyway.
const MAX_VERTICES: usize = 1 << 10;
/// Vertices and edges between two polls.
const POLL_SIZE: usize = 1 << 14;
/// Any odd number with well-mixed bits.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

impl Packed {
    /// A number for each of some graphs, equal for isomorphic ones, in linear time. It means
    /// nothing outside this collection.
    pub fn invariants(&self, graphs: Range<usize>, workers: Workers) -> Result<Vec<i64>> {
        let size = self.edge_offsets[graphs.end] - self.edge_offsets[graphs.start];
        let shares = workers.share(graphs.len(), size, |share, workers| {
            let (mut numbers, mut buffers, mut unpolled) = (Vec::new(), Default::default(), 0);
            for index in share.map(|index| graphs.start + index) {
                extend(&mut numbers, [self.invariant(index, &mut buffers) as i64].into_iter())?;
                unpolled += 1 + self.size(index);
                if unpolled >= POLL_SIZE {
                    workers.poll()?;
                    unpolled = 0;
                }
            }
            Ok::<_, Error>(numbers)
        })?;
        Ok(shares.concat())
    }

    /// An undirected edge counts as an arc each way, as it does for the solver.
    fn invariant(&self, index: usize, [values, sums]: &mut [Vec<u64>; 2]) -> u64 {
        let (nodes, edges) = (self.nodes_of(index), self.edges_of(index));
        if nodes.len() > MAX_VERTICES {
            return 0;
        }
        let first_value = |color: u32| scramble(u64::from(color) + 1);
        values.clear();
        match self.node_colors.ids.get(nodes.clone()) {
            Some(colors) => values.extend(colors.iter().map(|&color| first_value(color))),
            None => values.resize(nodes.len(), first_value(0)),
        }
        sums.clear();
        sums.resize(nodes.len(), 0);
        let (ends, directed) = (&self.ends[edges.clone()], self.directed[index]);
        for _ in 0..ROUNDS {
            match self.edge_colors.ids.get(edges.clone()) {
                Some(colors) => spread(ends, colors.iter().copied(), directed, values, sums),
                None => spread(ends, std::iter::repeat(0), directed, values, sums),
            }
            for (value, sum) in values.iter_mut().zip(sums.iter_mut()) {
                let mixed = u128::from(value.rotate_left(1) ^ std::mem::take(sum));
                let product = mixed * u128::from(MULTIPLIER);
                *value = product as u64 ^ (product >> u64::BITS) as u64;
            }
        }
        values.iter().fold(0, |total, &value| total.wrapping_add(value))
    }
}

/// Adds to each vertex its neighbours' values, weighted by the colour and the way of each arc.
#[inline]
fn spread(
    ends: &[[u32; 2]],
    colors: impl Iterator<Item = u32>,
    directed: bool,
    values: &[u64],
    sums: &mut [u64],
) {
    for (&[u, v], color) in ends.iter().zip(colors) {
        let (u, v) = (u as usize, v as usize);
        let along = MULTIPLIER.wrapping_mul(2 * u64::from(color) + 1);
        let against = along.rotate_left(u32::BITS) & !1;
        let both = along.wrapping_add(against);
        let (to_head, to_tail) = if directed || u == v { (along, against) } else { (both, both) };
        sums[v] = sums[v].wrapping_add(values[u].wrapping_mul(to_head));
        sums[u] = sums[u].wrapping_add(values[v].wrapping_mul(to_tail));
    }
}
