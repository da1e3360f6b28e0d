//! Peels off whatever hangs by one vertex on a graph's central block, as trees are peeled.
//!
//! Each hanging piece is labelled alone, and its canonical form becomes the class of the vertex
//! that it hangs on.

use super::assemble::{Fibers, LEFT_OUT, assemble, heads, induced, lift_through, ranks};
use super::center::central_block;
use super::reduction::{Part, Reduction};
use crate::error::Result;
use crate::graph::structure::{Structure, inverse};
use crate::graph::wire::put_number;
use crate::group::Group;
use crate::refine::Refiner;
use crate::scheme::Contraction;
use crate::scheme::order::append_link_key;
use crate::solution::{Goal, Solution};

pub(crate) struct Hanging<'r, 'a> {
    refiner: &'r Refiner<'a>,
    goal: Goal,
    /// Each vertex of the central block, then its piece.
    fibers: Fibers,
    /// The fibres whose pieces are yet to be solved. The last is the current one.
    waiting: Vec<u32>,
    /// For each fibre, a code that determines its piece up to isomorphism.
    codes: Vec<Vec<u8>>,
    local: Vec<u32>,
    within: Group,
    solved: Option<Solution>,
}

impl<'r, 'a> Hanging<'r, 'a> {
    /// The graph must be connected.
    pub fn find(refiner: &'r Refiner<'a>, rules: &Contraction, goal: Goal) -> Result<Option<Self>> {
        let (graph, meter) = (refiner.graph, &refiner.context.meter);
        let center = central_block(graph, meter)?;
        if !(rules.is_worth_it)(center.len(), graph.n) {
            return Ok(None);
        }
        let mut seen = vec![false; graph.n];
        center.iter().for_each(|&v| seen[v as usize] = true);
        let (mut fibers, mut waiting) = (Fibers::default(), Vec::new());
        for (fiber, &v) in (0u32..).zip(&center) {
            let members = fibers.items_mut();
            let start = members.len();
            let mut next = start;
            members.push(v);
            while let Some(&member) = members.get(next) {
                meter.spend(1 + graph.mean_degree())?;
                graph.for_each_link(member, |u, _| {
                    if !std::mem::replace(&mut seen[u as usize], true) {
                        members.push(u);
                    }
                });
                next += 1;
            }
            members[start + 1..].sort_unstable();
            fibers.close();
            if next > start + 1 {
                waiting.push((next - start, fiber));
            }
        }
        waiting.sort_unstable();
        Ok(Some(Self {
            refiner,
            goal,
            codes: vec![Vec::new(); fibers.len()],
            fibers,
            waiting: waiting.into_iter().map(|piece| piece.1).collect(),
            local: vec![LEFT_OUT; graph.n],
            within: Group::default(),
            solved: None,
        }))
    }

    /// The piece without the vertex that it hangs on, whose links become part of the classes.
    fn piece(&mut self, fiber: u32) -> Result<Structure> {
        let (graph, partition) = (self.refiner.graph, self.refiner.partition());
        let (head, vertices) = (self.fibers.get(fiber)[0], &self.fibers.get(fiber)[1..]);
        let mut keys: Vec<[u32; 2]> = vertices.iter().map(|&v| [partition.cell_of(v), 0]).collect();
        graph.for_each_link(head, |u, kind| {
            if let Ok(index) = vertices.binary_search(&u) {
                keys[index][1] = kind + 1;
            }
        });
        let (classes, meanings) = ranks(&keys);
        let mut sizes = vec![0; meanings.len()];
        classes.iter().for_each(|&class| sizes[class as usize] += 1);
        let lists = induced(graph, vertices, &mut self.local, &self.refiner.context.meter)?;
        let (piece, kinds) = assemble(lists, &graph.reverse, classes)?;
        let counts = [meanings.len() as u32, kinds.len() as u32, piece.link_count as u32];
        for &number in counts.iter().chain(meanings.as_flattened()).chain(&sizes).chain(&kinds) {
            put_number(&mut self.codes[fiber as usize], number as usize);
        }
        Ok(piece)
    }

    fn center(&mut self) -> Result<Structure> {
        let (graph, heads) = (self.refiner.graph, heads(&self.fibers));
        let cells = heads.iter().map(|&v| self.refiner.partition().cell_of(v));
        let keys: Vec<(u32, &Vec<u8>)> = cells.zip(&self.codes).collect();
        let lists = induced(graph, &heads, &mut self.local, &self.refiner.context.meter)?;
        Ok(assemble(lists, &graph.reverse, ranks(&keys).0)?.0)
    }
}

impl Reduction for Hanging<'_, '_> {
    fn next_part(&mut self) -> Result<Option<Part>> {
        Ok(match self.waiting.last() {
            Some(&fiber) => Some(Part {
                graph: self.piece(fiber)?,
                goal: Goal { canonical: true, ..self.goal },
            }),
            None if self.solved.is_none() => Some(Part { graph: self.center()?, goal: self.goal }),
            None => None,
        })
    }

    fn absorb(&mut self, part: &Structure, solution: Solution) -> Result<()> {
        let Some(fiber) = self.waiting.pop() else {
            self.solved = Some(solution);
            return Ok(());
        };
        let Solution { mut order, group } = solution;
        let code = &mut self.codes[fiber as usize];
        append_link_key(part, &inverse(&order), &order, &self.refiner.context.meter, code)?;
        let vertices = &mut self.fibers.get_mut(fiber)[1..];
        if self.goal.group {
            self.within.multiply_by(&group, |v| vertices[v as usize])?;
        }
        order.iter_mut().for_each(|v| *v = vertices[*v as usize]);
        vertices.copy_from_slice(&order);
        Ok(())
    }

    fn lift(self) -> Result<Solution> {
        let (partition, meter) = (self.refiner.partition(), &self.refiner.context.meter);
        lift_through(
            &self.fibers,
            &self.solved.unwrap_or_default(),
            self.within,
            partition,
            self.goal,
            meter,
        )
    }
}
