//! Variables in at most two equations, seen as the edges of a graph on the equations.
//!
//! A variable in one equation is an edge to the *ground*. The edges of a spanning tree can satisfy
//! all its equations but the root's, so each tree counts as one equation, and the ground's as none.
//! Every other edge is free, and closes a cycle of the null space.

use std::collections::BinaryHeap;

use super::cycles::{Cycles, Edges, NONE, Node};
use super::dense;
use crate::context::Context;
use crate::error::Result;
use crate::ragged::Ragged;

pub(super) struct Forest<'a> {
    equations: &'a Ragged,
    uses: Ragged,
    /// For each variable, the exclusive or of its two ends, or `NONE` if it is no edge.
    ends: Vec<u32>,
    /// One node for each equation, and a last one for the ground.
    nodes: Vec<Node>,
    /// The equations, tree after tree and parents first.
    order: Vec<u32>,
    /// The edges outside the trees, each with one of its ends.
    chords: Vec<(u32, u32)>,
}

impl<'a> Forest<'a> {
    pub fn new(equations: &'a Ragged, variables: usize) -> Self {
        let (uses, ground) = (equations.transposed(variables), equations.len() as u32);
        let mut nodes = vec![Node { edge: NONE, depth: NONE }; equations.len() + 1];
        let mut order = Vec::with_capacity(equations.len());
        nodes[ground as usize].depth = 0;
        let ends: Vec<u32> = (uses.iter().zip(0..))
            .map(|(uses, edge)| match *uses {
                [only] => {
                    if nodes[only as usize].depth == NONE {
                        nodes[only as usize] = Node { edge, depth: 1 };
                        order.push(only);
                    }
                    only ^ ground
                }
                [a, b] => a ^ b,
                _ => NONE,
            })
            .collect();
        let (mut chords, mut done) = (Vec::new(), vec![false; nodes.len()]);
        done[ground as usize] = true;
        let mut roots = 0..ground;
        for next in 0..equations.len() {
            if next == order.len() {
                order.extend(roots.find(|&root| nodes[root as usize].depth == NONE));
                nodes[order[next] as usize].depth = 0;
            }
            let (near, node) = (order[next], nodes[order[next] as usize]);
            for &edge in equations.get(near) {
                if ends[edge as usize] == NONE || edge == node.edge {
                    continue;
                }
                let far = ends[edge as usize] ^ near;
                if nodes[far as usize].depth == NONE {
                    nodes[far as usize] = Node { edge, depth: node.depth + 1 };
                    order.push(far);
                } else if done[far as usize] {
                    chords.push((edge, near));
                }
            }
            done[near as usize] = true;
        }
        Self { equations, uses, ends, nodes, order, chords }
    }

    /// The variables' values, and a basis of the null space if it is wanted.
    pub fn solve(
        &self,
        sums: &[bool],
        with_null_vectors: bool,
        context: &Context,
    ) -> Result<(Vec<bool>, Ragged)> {
        context.meter.spend(self.equations.items().len())?;
        let (merged, merged_sums) = self.merge(sums);
        let mut values = vec![false; self.ends.len()];
        let (mut null_vectors, mut completion) = (Ragged::default(), Completion::default());
        let mut add = |vector: &mut Vec<u32>| {
            self.complete(vector, &mut completion);
            context.meter.spend(vector.len())?;
            null_vectors.try_push(vector)
        };
        let sink = with_null_vectors.then_some(&mut add as dense::Sink);
        dense::solve(&merged, &merged_sums, &mut values, sink, context)?;
        for &equation in self.order.iter().rev() {
            let edge = self.nodes[equation as usize].edge;
            if edge != NONE {
                let terms = self.equations.get(equation).iter().map(|&term| values[term as usize]);
                values[edge as usize] = terms.fold(sums[equation as usize], |sum, term| sum ^ term);
            }
        }
        if with_null_vectors {
            let mut is_free: Vec<bool> = self.ends.iter().map(|&ends| ends == NONE).collect();
            merged.iter().flatten().for_each(|&variable| is_free[variable as usize] = false);
            let mut vector = Vec::new();
            for (variable, _) in (0..).zip(is_free).filter(|variable| variable.1) {
                vector.clear();
                vector.push(variable);
                add(&mut vector)?;
            }
            let edges = Edges { at: self.equations, ends: &self.ends, nodes: &self.nodes };
            Cycles::new(edges).close(&self.chords, &mut null_vectors, &context.meter)?;
        }
        Ok((values, null_vectors))
    }

    /// The sum of each tree's equations, in which its edges cancel. Empty ones are left out.
    fn merge(&self, sums: &[bool]) -> (Ragged, Vec<bool>) {
        let (mut merged, mut merged_sums) = (Ragged::default(), Vec::new());
        let (mut odd, mut terms) = (vec![false; self.ends.len()], Vec::new());
        let is_root = |equation: u32| self.nodes[equation as usize].edge == NONE;
        for tree in self.order.chunk_by(|_, &next| !is_root(next)).filter(|tree| is_root(tree[0])) {
            let all = tree.iter().flat_map(|&equation| self.equations.get(equation));
            terms.extend(all.filter(|&&variable| self.ends[variable as usize] == NONE));
            terms.iter().for_each(|&variable: &u32| odd[variable as usize] ^= true);
            terms.retain(|&variable| std::mem::take(&mut odd[variable as usize]));
            if !terms.is_empty() {
                merged.push(terms.drain(..));
                merged_sums
                    .push(tree.iter().fold(false, |sum, &equation| sum ^ sums[equation as usize]));
            }
        }
        (merged, merged_sums)
    }

    /// Adds the tree edges that make a null vector of the merged equations one of them all.
    fn complete(&self, vector: &mut Vec<u32>, unmet: &mut Completion) {
        let deepest_first = |equation: u32| (self.nodes[equation as usize].depth, equation);
        let uses = vector.iter().flat_map(|&variable| self.uses.get(variable));
        unmet.extend(uses.map(|&equation| deepest_first(equation)));
        while let Some(next) = unmet.pop() {
            let edge = self.nodes[next.1 as usize].edge;
            if unmet.peek() == Some(&next) {
                unmet.pop();
            } else if edge != NONE {
                vector.push(edge);
                unmet.push(deepest_first(self.ends[edge as usize] ^ next.1));
            }
        }
    }
}

/// Equations by depth. An equation that is listed an odd number of times is not yet satisfied.
type Completion = BinaryHeap<(u32, u32)>;
