//! Checks whether a partition is equitable: by a fast method for the search, and by a plain one for
//! graphs with many kinds and for debug builds.

use super::partition::Partition;
use crate::context::refill;
use crate::error::Result;
use crate::graph::adjacency::{Adjacency, PlainLists};
use crate::graph::structure::Structure;
use crate::limits::Meter;

/// Whether the vertices of each cell have the same links, kind by kind, into every cell.
pub(super) fn holds(graph: &Structure, partition: &Partition) -> bool {
    let (mut first, mut other) = (Vec::new(), Vec::new());
    partition.cells().filter(|&cell| partition.size(cell) > 1).all(|cell| {
        let members = partition.members(cell);
        graph.sorted_links(members[0], |u| partition.cell_of(u), &mut first);
        members[1..].iter().all(|&v| {
            graph.sorted_links(v, |u| partition.cell_of(u), &mut other);
            first == other
        })
    })
}

/// The same in linear time. The graph must have few kinds, and the vertices of a cell must have the
/// same degree.
#[derive(Default)]
pub(super) struct EquitabilityCheck {
    /// By cell and kind: the links from the first vertex of the current cell, and from the others.
    counts: Vec<[u32; 2]>,
}

impl EquitabilityCheck {
    #[inline(never)]
    pub fn is_equitable(
        &mut self,
        graph: &Structure,
        partition: &Partition,
        meter: &Meter,
    ) -> Result<bool> {
        let (kinds, degree) = (graph.kind_count(), graph.mean_degree());
        refill(&mut self.counts, graph.n * kinds, [0; 2]);
        match PlainLists::of(graph) {
            Some(lists) => self.count(lists, 1, degree, partition, meter),
            None => self.count(graph, kinds, degree, partition, meter),
        }
    }

    #[inline(always)]
    fn count(
        &mut self,
        graph: impl Adjacency,
        kinds: usize,
        degree: usize,
        partition: &Partition,
        meter: &Meter,
    ) -> Result<bool> {
        let (counts, cells) = (&mut self.counts[..], &partition.cell[..]);
        let slot = |u: u32, kind: u32| cells[u as usize] as usize * kinds + kind as usize;
        for cell in partition.cells().filter(|&cell| partition.size(cell) > 1) {
            let members = partition.members(cell);
            meter.spend(members.len() * degree)?;
            graph.for_each_link(members[0], |u, kind| counts[slot(u, kind)][0] += 1);
            // With equal degrees, a vertex that lacks a link somewhere has one too many elsewhere.
            let mut has_surplus = false;
            for (nth, &v) in (1..).zip(&members[1..]) {
                graph.for_each_link(
                    v,
                    #[inline(always)]
                    |u, kind| {
                        let [first, others] = &mut counts[slot(u, kind)];
                        *others += 1;
                        has_surplus |= *others > nth * *first;
                    },
                );
            }
            if has_surplus {
                return Ok(false);
            }
            graph.for_each_link(members[0], |u, kind| counts[slot(u, kind)] = [0; 2]);
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Limits;
    use crate::testing::{cycles, plain};

    #[test]
    fn one_cell_is_equitable_only_in_a_regular_graph() {
        let mut partition = Partition::default();
        partition.reset(3);
        assert!(holds(&cycles(&[3]), &partition));
        assert!(!holds(&plain(3, [[0, 1], [1, 2]]), &partition));
    }

    #[test]
    fn the_fast_check_agrees_with_the_plain_test() {
        let (graph, meter) = (cycles(&[8]), Meter::new(&Limits::default()));
        let mut verdicts = Vec::new();
        for code in 0..3u32.pow(8) {
            let colors: Vec<u32> = (0..8).map(|v| code / 3u32.pow(v) % 3).collect();
            let mut partition = Partition::default();
            partition.reset(8);
            partition.split_all(&colors, &mut Default::default());
            verdicts.push(
                EquitabilityCheck::default().is_equitable(&graph, &partition, &meter).unwrap(),
            );
            assert_eq!(verdicts.last(), Some(&holds(&graph, &partition)));
        }
        assert!(verdicts.contains(&true) && verdicts.contains(&false));
    }
}
