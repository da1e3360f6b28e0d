//! Contracts chains of vertices of degree 2 into links, and drops the kinds that cells imply.
//!
//! In an equitable partition, the cell at which a chain starts, its first link's kind and its first
//! vertex's cell determine the rest of it. That is its *shape*.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::assemble::{LEFT_OUT, Layout, assemble, ranks};
use super::reduction::{Part, Reduction};
use crate::error::Result;
use crate::graph::structure::{Lists, Structure, inverse};
use crate::group::Group;
use crate::limits::ensure_memory;
use crate::ragged::Ragged;
use crate::refine::{Partition, Refiner};
use crate::scheme::Contraction;
use crate::solution::{Goal, Solution};

/// An upper bound on what is kept for a link.
const BYTES_PER_LINK: usize = 64;
/// In a shape, this takes the place of the cell if the chain has no inner vertex.
const DIRECT: u32 = u32::MAX;

/// A chain or a direct link, seen from one end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Strand {
    /// The other end.
    to: u32,
    shape: (u32, u32),
    /// The inner vertex next to this end, if there is one.
    first: u32,
}

pub(crate) struct Chains<'r, 'a> {
    refiner: &'r Refiner<'a>,
    goal: Goal,
    /// For each inner vertex, the XOR of its two neighbours.
    between: Vec<u32>,
    /// The vertices that stay, cell by cell, and each vertex's number among them.
    kept: Vec<u32>,
    local: Vec<u32>,
    /// For each kept vertex, its strands that have inner vertices, sorted.
    strands: Ragged<Strand>,
    contracted: Option<Structure>,
    solved: Solution,
}

impl<'r, 'a> Chains<'r, 'a> {
    /// The graph must be connected, and not a cycle. With `has_implied_kinds`, the reduction
    /// applies even if there are no chains.
    pub fn find(
        refiner: &'r Refiner<'a>,
        rules: &Contraction,
        has_implied_kinds: bool,
        goal: Goal,
    ) -> Result<Option<Self>> {
        let (graph, partition) = (refiner.graph, refiner.partition());
        let is_inner = |&cell: &u32| graph.degree(partition.members(cell)[0]) == 2;
        let inner = || partition.cells().filter(is_inner).map(|cell| partition.members(cell));
        let applies = |kept| has_implied_kinds || (rules.is_worth_it)(kept, graph.n);
        if !applies(graph.n - inner().map(<[u32]>::len).sum::<usize>()) {
            return Ok(None);
        }
        ensure_memory(BYTES_PER_LINK * graph.link_count)?;
        let mut chains = Self {
            refiner,
            goal,
            between: vec![0; graph.n],
            kept: Vec::new(),
            local: vec![0; graph.n],
            strands: Ragged::default(),
            contracted: None,
            solved: Solution::default(),
        };
        for &v in inner().flatten() {
            chains.local[v as usize] = LEFT_OUT;
            graph.for_each_link(v, |u, _| chains.between[v as usize] ^= u);
        }
        if inner().next().is_some() {
            chains.keep_loops()?;
        }
        chains.number_kept(partition);
        if !applies(chains.kept.len()) {
            return Ok(None);
        }
        let has_chains = chains.kept.len() < graph.n;
        chains.contracted = Some(if has_chains { chains.contract() } else { chains.drop_kinds() }?);
        Ok(Some(chains))
    }

    /// The inner vertices from `first` on, coming from `start`; then the far end.
    fn walk(&self, start: u32, first: u32) -> impl Iterator<Item = u32> {
        let step = |&(before, v): &(u32, u32)| {
            (self.local[v as usize] == LEFT_OUT).then(|| (v, self.between[v as usize] ^ before))
        };
        std::iter::successors(Some((start, first)), step).map(|step| step.1)
    }

    fn inner(&self, start: u32, strand: &Strand) -> impl Iterator<Item = u32> {
        self.walk(self.kept[start as usize], strand.first)
            .take_while(|&v| self.local[v as usize] == LEFT_OUT)
    }

    /// A chain that returns to its start would be a loop, so it stays.
    fn keep_loops(&mut self) -> Result<()> {
        let (graph, mut looped) = (self.refiner.graph, Vec::new());
        for v in (0..graph.n as u32).filter(|&v| self.local[v as usize] != LEFT_OUT) {
            let mut steps = 1;
            graph.for_each_link(v, |u, _| {
                if self.walk(v, u).inspect(|_| steps += 1).last() == Some(v) {
                    looped.extend(self.walk(v, u));
                }
            });
            self.refiner.context.meter.spend(steps)?;
        }
        looped.iter().for_each(|&v| self.local[v as usize] = 0);
        Ok(())
    }

    fn number_kept(&mut self, partition: &Partition) {
        let mut layout = Layout::new(partition);
        (0..self.local.len() as u32).for_each(|v| layout.place(v));
        self.kept = layout.into_order();
        self.kept.retain(|&v| self.local[v as usize] != LEFT_OUT);
        (0..).zip(&self.kept).for_each(|(index, &v)| self.local[v as usize] = index);
    }

    /// What [`Self::contract`] gives where every link is direct and its kind is implied.
    fn drop_kinds(&mut self) -> Result<Structure> {
        let (graph, partition) = (self.refiner.graph, self.refiner.partition());
        let mut lists = Lists { offsets: vec![0], ..Lists::default() };
        lists.targets.reserve(graph.link_count);
        for &v in &self.kept {
            self.refiner.context.meter.spend(1 + graph.mean_degree())?;
            graph.for_each_link(v, |u, _| lists.targets.push(self.local[u as usize]));
            lists.offsets.push(lists.targets.len() as u32);
            self.strands.close();
        }
        let cells: Vec<u32> = self.kept.iter().map(|&v| partition.cell_of(v)).collect();
        Ok(assemble(lists, &[0], ranks(&cells).0)?.0)
    }

    fn contract(&mut self) -> Result<Structure> {
        let (graph, partition) = (self.refiner.graph, self.refiner.partition());
        let mut lists = Lists { offsets: vec![0], ..Lists::default() };
        let (mut classes, mut sorts) = (Vec::new(), Sorts::default());
        let (mut strands, mut key) = (Vec::new(), Vec::new());
        let mut class = (0, partition.cell_of(self.kept[0]));
        for index in 0..self.kept.len() {
            let (v, cell) = (self.kept[index], partition.cell_of(self.kept[index]));
            if cell != class.1 {
                class = (class.0 + 1, cell);
                sorts.close_cell();
            }
            classes.push(class.0);
            strands.clear();
            let mut steps = 0;
            graph.for_each_link(v, |first, kind| {
                let end = self.walk(v, first).inspect(|_| steps += 1).last().unwrap_or(first);
                let shape = (if end == first { DIRECT } else { partition.cell_of(first) }, kind);
                strands.push(Strand { to: self.local[end as usize], shape, first });
            });
            self.refiner.context.meter.spend(steps + size_of::<Strand>() * strands.len())?;
            strands.sort_unstable();
            for parallel in strands.chunk_by(|a, b| a.to == b.to) {
                key.clear();
                key.push((cell, partition.cell_of(self.kept[parallel[0].to as usize])));
                key.extend(parallel.iter().map(|strand| strand.shape));
                lists.kinds.push(sorts.number(&key, [index as u32, parallel[0].to]));
                lists.targets.push(parallel[0].to);
            }
            lists.offsets.push(lists.targets.len() as u32);
            self.strands.push(strands.iter().copied().filter(|strand| strand.shape.0 != DIRECT));
        }
        sorts.close_cell();
        let (kinds, reverse) = sorts.kinds(&lists, &classes);
        lists.kinds.iter_mut().for_each(|sort| *sort = kinds[*sort as usize]);
        Ok(assemble(lists, &reverse, classes)?.0)
    }

    fn lift_order(&self) -> Result<Vec<u32>> {
        let (position, mut layout) =
            (inverse(&self.solved.order), Layout::new(self.refiner.partition()));
        let mut onward: Vec<Strand> = Vec::new();
        for &v in &self.solved.order {
            self.refiner.context.meter.spend(1 + self.strands.get(v).len())?;
            layout.place(self.kept[v as usize]);
            let place = |strand: &Strand| position[strand.to as usize];
            onward.clear();
            onward.extend(self.strands.get(v).iter().filter(|s| place(s) > position[v as usize]));
            onward.sort_by_key(place);
            onward.iter().for_each(|strand| self.inner(v, strand).for_each(|u| layout.place(u)));
        }
        Ok(layout.into_order())
    }

    fn lift_group(&self) -> Result<Group> {
        let (mut group, meter) = (Group::default(), &self.refiner.context.meter);
        for v in 0..self.kept.len() as u32 {
            let alike = self.strands.get(v).chunk_by(|a, b| (a.to, a.shape) == (b.to, b.shape));
            for (index, pair) in alike.flat_map(|alike| alike.windows(2).enumerate()) {
                if v < pair[0].to {
                    let [a, b] = [0, 1].map(|at| self.inner(v, &pair[at]).collect::<Vec<_>>());
                    meter.spend(a.len())?;
                    group.add_exchange(&a, &b, index + 2)?;
                }
            }
        }
        let mut image: Vec<u32> = (0..self.kept.len() as u32).collect();
        let mut lifted = Vec::new();
        for moves in self.solved.group.generators() {
            moves.iter().for_each(|&[v, to]| image[v as usize] = to);
            lifted.clear();
            for &[v, to] in moves {
                meter.spend(1 + self.strands.get(v).len())?;
                lifted.push([self.kept[v as usize], self.kept[to as usize]]);
                let targets = self.strands.get(to);
                for parallel in self.strands.get(v).chunk_by(|a, b| a.to == b.to) {
                    // Chains between two moved ends are lifted from the lesser.
                    let end = parallel[0].to;
                    if end < v && image[end as usize] != end {
                        continue;
                    }
                    let start = targets.partition_point(|strand| strand.to < image[end as usize]);
                    for (from, onto) in parallel.iter().zip(&targets[start..]) {
                        let pairs = self.inner(v, from).zip(self.inner(to, onto));
                        lifted.extend(pairs.filter(|(a, b)| a != b).map(|(a, b)| [a, b]));
                    }
                }
            }
            moves.iter().for_each(|&[v, _]| image[v as usize] = v);
            group.add(lifted.len(), lifted.iter().copied())?;
        }
        group.order.multiply_by(&self.solved.group.order);
        Ok(group)
    }
}

impl Reduction for Chains<'_, '_> {
    fn next_part(&mut self) -> Result<Option<Part>> {
        Ok(self.contracted.take().map(|graph| Part { graph, goal: self.goal }))
    }

    fn absorb(&mut self, _: &Structure, solution: Solution) -> Result<()> {
        self.solved = solution;
        Ok(())
    }

    fn lift(self) -> Result<Solution> {
        let group = if self.goal.group { self.lift_group()? } else { Group::default() };
        Ok(Solution { order: self.lift_order()?, group })
    }
}

/// Numbers the *sorts* of the contracted graph's links. A sort is the two cells, followed by the
/// shapes of the chains between the two ends.
#[derive(Default)]
struct Sorts {
    /// The sorts of the links from the current cell.
    numbers: BTreeMap<Vec<(u32, u32)>, u32>,
    /// For each sort: the ends of one such link, and its rank among the sorts between their cells.
    examples: Vec<[u32; 2]>,
    ranks: Vec<u32>,
}

impl Sorts {
    fn number(&mut self, key: &[(u32, u32)], ends: [u32; 2]) -> u32 {
        self.numbers.get(key).copied().unwrap_or_else(|| {
            let number = self.examples.len() as u32;
            self.numbers.insert(key.to_vec(), number);
            self.examples.push(ends);
            number
        })
    }

    fn close_cell(&mut self) {
        self.ranks.resize(self.examples.len(), 0);
        let (mut cells, mut rank) = (None, 0);
        for (key, number) in std::mem::take(&mut self.numbers) {
            rank = if cells.replace(key[0]) == Some(key[0]) { rank + 1 } else { 0 };
            self.ranks[number as usize] = rank;
        }
    }

    /// Each sort's kind, and each kind's reverse. Kinds need only tell apart the sorts between the
    /// same two cells, so rank r gives 3r, or 3r + 1 and 3r + 2 where the way round matters.
    fn kinds(&self, lists: &Lists, classes: &[u32]) -> (Vec<u32>, Vec<u32>) {
        let kind = |(sort, &[from, to]): (usize, &[u32; 2])| {
            let links = lists.range(to);
            let back = links.start + lists.neighbors(to).partition_point(|&u| u < from);
            let (rank, back) = (self.ranks[sort], self.ranks[lists.kinds[back] as usize]);
            match (classes[from as usize].cmp(&classes[to as usize]), rank.cmp(&back)) {
                (Ordering::Less, _) | (Ordering::Equal, Ordering::Equal) => 3 * rank,
                (Ordering::Greater, _) => 3 * back,
                (Ordering::Equal, Ordering::Less) => 3 * rank + 1,
                (Ordering::Equal, Ordering::Greater) => 3 * back + 2,
            }
        };
        let kinds = self.examples.iter().enumerate().map(kind).collect();
        let count = self.ranks.iter().max().map_or(0, |last| last + 1);
        (kinds, (0..count).flat_map(|rank| [3 * rank, 3 * rank + 2, 3 * rank + 1]).collect())
    }
}
