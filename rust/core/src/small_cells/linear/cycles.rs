//! A basis of short cycles for a graph with a spanning forest, so that generators move little.

use crate::error::Result;
use crate::limits::Meter;
use crate::ragged::Ragged;

pub(super) const NONE: u32 = u32::MAX;
/// A path through a tree is taken if it is at most this much longer than a balanced tree's are.
const SLACK: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Node {
    /// The edge to its parent.
    pub edge: u32,
    pub depth: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Edges<'a> {
    /// For each node, the variables at it. The last node is a root, and is left out.
    pub at: &'a Ragged,
    /// For each variable, the exclusive or of its two ends, or `NONE` if it is no edge.
    pub ends: &'a [u32],
    pub nodes: &'a [Node],
}

pub(super) struct Cycles<'a> {
    edges: Edges<'a>,
    /// For each edge, whether it is a chord that has no cycle yet.
    pending: Vec<bool>,
    /// For each node, the search that reached it last, and by which edge. Each cycle has two searches.
    reached: Vec<(u32, u32)>,
    queues: [Vec<u32>; 2],
    cycle: Vec<u32>,
}

impl<'a> Cycles<'a> {
    pub fn new(edges: Edges<'a>) -> Self {
        let pending = vec![false; edges.ends.len()];
        Self { edges, pending, reached: Vec::new(), queues: Default::default(), cycle: Vec::new() }
    }

    /// Adds a cycle for each chord. It has no later chord, so the cycles are independent.
    pub fn close(mut self, chords: &[(u32, u32)], out: &mut Ragged, meter: &Meter) -> Result<()> {
        chords.iter().for_each(|&(chord, _)| self.pending[chord as usize] = true);
        for (nth, &(chord, near)) in (1..).zip(chords) {
            let ends = [near, self.edges.ends[chord as usize] ^ near];
            if !self.follow_tree(ends) {
                self.search(ends, 2 * nth);
                meter.spend(self.queues[0].len() + self.queues[1].len())?;
            }
            self.cycle.push(chord);
            meter.spend(self.cycle.len())?;
            out.try_push(&self.cycle)?;
            self.pending[chord as usize] = false;
        }
        Ok(())
    }

    /// Whether the path within the tree is short.
    fn follow_tree(&mut self, [mut a, mut b]: [u32; 2]) -> bool {
        let Edges { ends, nodes, .. } = self.edges;
        self.cycle.clear();
        while a != b && self.cycle.len() < 2 * nodes.len().ilog2() as usize + SLACK {
            if nodes[a as usize].depth < nodes[b as usize].depth {
                (a, b) = (b, a);
            }
            let edge = nodes[a as usize].edge;
            self.cycle.push(edge);
            a ^= ends[edge as usize];
        }
        a == b
    }

    /// Searches breadth first from both ends in turn, until the searches meet.
    fn search(&mut self, from: [u32; 2], stamp: u32) {
        let Edges { at, ends, nodes } = self.edges;
        self.reached.resize(nodes.len(), (0, NONE));
        self.cycle.clear();
        for (side, node) in from.into_iter().enumerate() {
            self.reached[node as usize] = (stamp + side as u32, NONE);
            self.queues[side].clear();
            self.queues[side].push(node);
        }
        let mut expanded = [0; 2];
        for side in [0, 1].into_iter().cycle() {
            let Some(&near) = self.queues[side].get(expanded[side]) else { continue };
            expanded[side] += 1;
            // The last node may have very many edges; the other search comes to it instead.
            for &edge in if (near as usize) < at.len() { at.get(near) } else { &[] } {
                if ends[edge as usize] == NONE || self.pending[edge as usize] {
                    continue;
                }
                let far = ends[edge as usize] ^ near;
                if self.reached[far as usize].0 < stamp {
                    self.reached[far as usize] = (stamp + side as u32, edge);
                    self.queues[side].push(far);
                } else if self.reached[far as usize].0 != stamp + side as u32 {
                    self.cycle.push(edge);
                    return [near, far].into_iter().for_each(|node| self.walk_back(node));
                }
            }
        }
    }

    fn walk_back(&mut self, mut node: u32) {
        while self.reached[node as usize].1 != NONE {
            let edge = self.reached[node as usize].1;
            self.cycle.push(edge);
            node ^= self.edges.ends[edge as usize];
        }
    }
}
