//! Colour refinement of two graphs together, round by round, until a cell is out of balance.
//!
//! Cells are split by sums of hashes. Those depend on the unlabelled graphs alone, so an imbalance
//! is a proof; a collision could only hide one. Each round looks only at the neighbours of the
//! vertices that left their cell, and the largest part of a cell stays: O(m log² n) in all.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::feature::{Difference, Feature};
use crate::error::Result;
use crate::graph::Graph;
use crate::limits::Meter;
use crate::random::scramble;

/// The vertices of the second graph follow those of the first, which has as many.
struct Cells {
    n: u32,
    vertices: Vec<u32>,
    position: Vec<u32>,
    cell_of: Vec<u32>,
    ranges: Vec<Range<u32>>,
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub(super) fn compare(
    graphs: [&Graph; 2],
    directed: bool,
    meter: &Meter,
) -> Result<Option<Difference>> {
    let n = graphs[0].n() as u32;
    // The graphs may number their classes and kinds differently.
    let kinds = graphs.map(|graph| {
        let arcs = |kind: u32| graph.legend.kinds.forward(kind).0;
        let both_ways = |(kind, &back)| hash_of((arcs(kind), arcs(back)));
        (0..).zip(&graph.structure.reverse[..]).map(both_ways).collect::<Vec<u64>>()
    });
    let own_colors = graphs.iter().flat_map(|graph| {
        let class = |v| graph.legend.class(graph.structure.class(v));
        (0..n).map(class).map(|(loops, color)| hash_of((loops.0, color)))
    });
    let mut sums: Vec<u64> = own_colors.collect();
    let mut touched: Vec<u32> = (0..2 * n).collect();
    let mut is_touched = vec![false; touched.len()];
    let mut cells = Cells {
        n,
        vertices: touched.clone(),
        position: touched.clone(),
        cell_of: vec![0; touched.len()],
        ranges: std::iter::once(0..2 * n).collect(),
    };
    let mut moved = Vec::new();
    for round in 0.. {
        meter.spend(touched.len())?;
        if let Some((counts, witness)) = cells.split(&mut touched, &sums, &mut moved) {
            let (feature, witness) = (Feature::Surroundings(round), Some(witness));
            return Ok(Some(Difference { feature, counts, witness, directed }));
        }
        if round == 0 {
            moved = (0..2 * n).collect();
        } else if moved.is_empty() {
            break;
        }
        touched.drain(..).for_each(|v| (sums[v as usize], is_touched[v as usize]) = (0, false));
        for v in moved.drain(..) {
            let (side, cell) = ((v / n) as usize, scramble(cells.cell_of[v as usize].into()));
            let structure = &graphs[side].structure;
            structure.for_each_link(v % n, |u, kind| {
                let u = u as usize + side * n as usize;
                sums[u] = sums[u].wrapping_add(scramble(cell ^ kinds[side][kind as usize]) | 1);
                if !std::mem::replace(&mut is_touched[u], true) {
                    touched.push(u as u32);
                }
            });
            meter.spend(1 + structure.degree(v % n))?;
        }
    }
    Ok(None)
}

impl Cells {
    /// Splits the cells by the sums of the touched vertices, and lists those that leave their cell.
    /// Returns the counts and a vertex of the plainest part that is out of balance.
    fn split(
        &mut self,
        touched: &mut [u32],
        sums: &[u64],
        moved: &mut Vec<u32>,
    ) -> Option<([u64; 2], u32)> {
        touched.sort_unstable_by_key(|&v| (self.cell_of[v as usize], sums[v as usize]));
        let (mut rest, mut parts, mut uneven) = (&*touched, Vec::new(), Vec::new());
        while let Some(&first) = rest.first() {
            let cell = self.cell_of[first as usize];
            let count = rest.iter().take_while(|&&v| self.cell_of[v as usize] == cell).count();
            let members;
            (members, rest) = rest.split_at(count);
            let Range { mut start, end } = self.ranges[cell as usize];
            let mut is_even = true;
            parts.clear();
            for part in members.chunk_by(|&u, &v| sums[u as usize] == sums[v as usize]) {
                (start..).zip(part).for_each(|(at, &v)| self.place(v, at));
                parts.push(start..start + part.len() as u32);
                start += part.len() as u32;
                is_even &= 2 * part.iter().filter(|&&v| v < self.n).count() == part.len();
            }
            // The cell was in balance, so its untouched part is if all others are.
            parts.extend((start < end).then_some(start..end));
            if !is_even {
                uneven.extend(parts.iter().filter_map(|part| self.imbalance(part)));
            }
            let largest = (0..parts.len()).max_by_key(|&index| parts[index].len());
            self.ranges[cell as usize] = parts.swap_remove(largest.unwrap_or(0));
            for part in parts.drain(..) {
                for &v in &self.vertices[part.start as usize..part.end as usize] {
                    self.cell_of[v as usize] = self.ranges.len() as u32;
                    moved.push(v);
                }
                self.ranges.push(part);
            }
        }
        uneven.into_iter().min_by_key(|&([a, b], witness)| (a.min(b), b > a, witness))
    }

    fn place(&mut self, v: u32, at: u32) {
        let (from, other) = (self.position[v as usize], self.vertices[at as usize]);
        self.vertices.swap(from as usize, at as usize);
        (self.position[other as usize], self.position[v as usize]) = (from, at);
    }

    fn imbalance(&self, part: &Range<u32>) -> Option<([u64; 2], u32)> {
        let members = &self.vertices[part.start as usize..part.end as usize];
        let of = |side: u32| members.iter().filter(move |&&v| v / self.n == side);
        let counts = [0, 1].map(|side| of(side).count() as u64);
        let witness = of(u32::from(counts[1] > counts[0])).min()? % self.n;
        (counts[0] != counts[1]).then_some((counts, witness))
    }
}
