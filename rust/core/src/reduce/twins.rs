//! Merges the twins within live cells. Twins are vertices that have the same links to all others.

use super::assemble::{Fibers, LEFT_OUT, assemble, heads, induced, lift_through, ranks};
use super::reduction::{Part, Reduction};
use crate::bits::WORD;
use crate::error::Result;
use crate::graph::structure::{Links, Structure};
use crate::group::Group;
use crate::random::scramble;
use crate::refine::Refiner;
use crate::scheme::Contraction;
use crate::solution::{Goal, Solution};

/// One more than the kind of a link, or 0 for none.
type Link = u32;

pub(crate) struct Twins<'r, 'a> {
    refiner: &'r Refiner<'a>,
    goal: Goal,
    fibers: Fibers,
    merged: Option<Structure>,
    solved: Solution,
}

impl<'r, 'a> Twins<'r, 'a> {
    /// It merges only in cells where every vertex has a twin, with the same link between them. So
    /// one vertex tells whether a cell is worth examining.
    pub fn find(refiner: &'r Refiner<'a>, rules: &Contraction, goal: Goal) -> Result<Option<Self>> {
        let (graph, partition) = (refiner.graph, refiner.partition());
        let mut finder = Finder { refiner, links: vec![0; graph.n], candidates: Vec::new() };
        let twin_link = |cell| finder.link_to_twin(partition.members(cell)[0]);
        let links: Vec<Option<Link>> = partition.cells().map(twin_link).collect::<Result<_>>()?;
        if links.iter().all(Option::is_none) {
            return Ok(None);
        }
        let (mut fibers, mut keys) = (Fibers::default(), Vec::new());
        for (cell, link) in partition.cells().zip(links) {
            let mut members = partition.members(cell).to_vec();
            members.sort_unstable();
            let mut add = |set: &[u32]| {
                keys.push((cell, set.len()));
                fibers.push(set.iter().copied());
            };
            match link.map(|link| finder.sets(&members, link)).transpose()?.flatten() {
                Some(sets) => sets.iter().for_each(|set| add(set)),
                None => members.chunks(1).for_each(add),
            }
        }
        if !(rules.is_worth_it)(fibers.len(), graph.n) {
            return Ok(None);
        }
        let local = &mut vec![LEFT_OUT; graph.n];
        let lists = induced(graph, &heads(&fibers), local, &refiner.context.meter)?;
        let merged = Some(assemble(lists, &graph.reverse, ranks(&keys).0)?.0);
        Ok(Some(Self { refiner, goal, fibers, merged, solved: Solution::default() }))
    }
}

impl Reduction for Twins<'_, '_> {
    fn next_part(&mut self) -> Result<Option<Part>> {
        Ok(self.merged.take().map(|graph| Part { graph, goal: self.goal }))
    }

    fn absorb(&mut self, _: &Structure, solution: Solution) -> Result<()> {
        self.solved = solution;
        Ok(())
    }

    fn lift(self) -> Result<Solution> {
        let (mut group, meter) = (Group::default(), &self.refiner.context.meter);
        for twins in self.fibers.iter().filter(|_| self.goal.group) {
            meter.spend(twins.len())?;
            group.add_twins(twins)?;
        }
        lift_through(&self.fibers, &self.solved, group, self.refiner.partition(), self.goal, meter)
    }
}

struct Finder<'r, 'a> {
    refiner: &'r Refiner<'a>,
    /// For each vertex, the link to it from the current vertex; all 0 between calls.
    links: Vec<Link>,
    candidates: Vec<u32>,
}

impl Finder<'_, '_> {
    /// A cell's sets of twins with the given link among them, unless a vertex has no such twin.
    fn sets(&mut self, members: &[u32], link: Link) -> Result<Option<Vec<Vec<u32>>>> {
        let (graph, meter) = (self.refiner.graph, &self.refiner.context.meter);
        let term = |u: u32, link: Link| scramble(u64::from(u) << 32 | u64::from(link));
        let mut keyed = Vec::with_capacity(members.len());
        for &v in members {
            meter.spend(2 * graph.mean_degree())?;
            let mut key = if link == 0 { 0 } else { term(v, link) };
            graph.for_each_link(v, |u, kind| key = key.wrapping_add(term(u, kind + 1)));
            keyed.push((key, v));
        }
        keyed.sort_unstable();
        let mut sets = Vec::new();
        for alike in keyed.chunk_by(|a, b| a.0 == b.0) {
            let mut rest: Vec<u32> = alike.iter().map(|keyed| keyed.1).collect();
            while let Some(&v) = rest.first() {
                meter.spend(rest.len() * graph.mean_degree())?;
                graph.for_each_link(v, |u, kind| self.links[u as usize] = kind + 1);
                let is_twin = |&u: &u32| {
                    u == v
                        || (self.links[u as usize] == link && are_twins(graph, v, u, &self.links))
                };
                let set: Vec<u32>;
                (set, rest) = rest.into_iter().partition(is_twin);
                graph.for_each_link(v, |u, _| self.links[u as usize] = 0);
                if set.len() == 1 {
                    return Ok(None);
                }
                sets.push(set);
            }
        }
        Ok(Some(sets))
    }

    /// The link from `v` to its twins in its cell, if it has any.
    fn link_to_twin(&mut self, v: u32) -> Result<Option<Link>> {
        let (graph, partition) = (self.refiner.graph, self.refiner.partition());
        let (cell, links) = (partition.cell_of(v), &mut self.links);
        if let Links::Layers(layers) = &graph.links {
            self.refiner.context.meter.spend(partition.size(cell))?;
            // Twins' rows differ in two bits at most.
            let first_word = |u: u32| layers[0].row(u as usize)[0];
            let without_one = |word: u64| word & word.wrapping_sub(1);
            let is_near = |u: u32| without_one(without_one(first_word(u) ^ first_word(v))) == 0;
            let twin = partition
                .members(cell)
                .iter()
                .find(|&&u| u != v && is_near(u) && are_twins(graph, v, u, links));
            let mut link = 0;
            if let Some(&twin) = twin {
                graph.for_each_link(v, |u, kind| link += if u == twin { kind + 1 } else { 0 });
            }
            return Ok(twin.map(|_| link));
        }
        // A twin of `v` is either a given neighbour of `v` or adjacent to it. The neighbour in the
        // largest cell is taken, since small cells tend to hold hubs.
        let mut guide = (0, v);
        graph.for_each_link(v, |u, kind| {
            links[u as usize] = kind + 1;
            guide = guide.max((partition.size(partition.cell_of(u)), u));
        });
        self.candidates.clear();
        if partition.size(cell) <= graph.degree(guide.1) {
            self.candidates.extend(partition.members(cell));
        } else {
            self.candidates.push(guide.1);
            graph.for_each_link(guide.1, |u, _| self.candidates.push(u));
        }
        self.refiner.context.meter.spend(self.candidates.len() * (1 + graph.mean_degree()))?;
        let is_twin =
            |&&u: &&u32| u != v && partition.cell_of(u) == cell && are_twins(graph, v, u, links);
        let link = self.candidates.iter().find(is_twin).map(|&u| links[u as usize]);
        graph.for_each_link(v, |u, _| links[u as usize] = 0);
        Ok(link)
    }
}

/// Whether exchanging two vertices of one degree is an automorphism. With lists, `links` must be
/// those from `v`.
fn are_twins(graph: &Structure, v: u32, u: u32, links: &[Link]) -> bool {
    let agrees = |w: u32, kind: u32| links[if w == v { u } else { w } as usize] == kind + 1;
    match &graph.links {
        Links::Lists(lists) => lists
            .range(u)
            .all(|link| agrees(lists.targets[link], lists.kinds.get(link).copied().unwrap_or(0))),
        Links::Layers(layers) => layers.iter().all(|layer| {
            let bit = |w: u32, index| u64::from(w as usize / WORD == index) << (w as usize % WORD);
            let mut words = layer.row(u as usize).iter().zip(layer.row(v as usize)).enumerate();
            words.all(|(index, (a, b))| (a ^ b) & !bit(u, index) & !bit(v, index) == 0)
                && layer.get(u as usize, v as usize) == layer.get(v as usize, u as usize)
        }),
    }
}
