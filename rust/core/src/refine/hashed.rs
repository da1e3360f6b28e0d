//! Hashed refinement, for a refinement that would need very many small splitters. Colours are
//! hashed along a breadth-first search and back, and the cells are then split once.
//!
//! One pass carries a difference across the whole graph, at a few nanoseconds per link. A
//! collision, or too few passes, only leaves a split for the exact refinement that follows.

use super::partition::Partition;
use crate::bits::{self, words_for};
use crate::context::refill;
use crate::error::Result;
use crate::graph::adjacency::{Adjacency, PlainLists};
use crate::graph::structure::Structure;
use crate::limits::Meter;
use crate::reached::Strategy;
use crate::scheme::HashedRefinement;
use crate::scheme::hash::{self, IN_LAYER, SEEN, count_term, kind_weight, next_color};

/// Vertices between two checks of the limits.
const STRIDE: usize = 4096;

/// How many passes to make.
#[derive(Clone, Copy)]
pub(super) enum Passes {
    /// As many as these rules find useful.
    By(&'static HashedRefinement),
    /// As many as the refinement that is being replayed made.
    Known(u32),
}

#[derive(Default)]
pub(super) struct Hashing {
    colors: Vec<u32>,
    /// The colours before the last pass, which is dropped if it adds too few.
    before: Vec<u32>,
    /// The vertices in the order of the search, and their colours after the current pass.
    queue: Vec<u32>,
    fresh: Vec<u32>,
    /// Indices into `queue`: where each layer starts, and where the last ends.
    layers: Vec<u32>,
    sketch: Vec<u64>,
}

impl Hashing {
    /// Returns colours that refine the partition, starting from the cell `source`, and the number
    /// of passes made. Gives up if `accept` refuses the hash and size of a layer.
    pub fn spread(
        &mut self,
        graph: &Structure,
        partition: &Partition,
        (source, passes): (u32, Passes),
        meter: &Meter,
        accept: &mut dyn FnMut(u64, usize) -> bool,
    ) -> Result<Option<(&[u32], u32)>> {
        Strategy::HashedRefinement.note();
        self.colors.clear();
        self.colors.extend(partition.cell.iter().map(|&cell| count_term(cell) & !SEEN));
        // One spare slot, since each vertex is written before it is known to be new.
        self.queue.resize(graph.n + 1, 0);
        self.fresh.resize(graph.n, 0);
        let spend = &|vertices: usize| meter.spend(vertices * (1 + graph.link_count / graph.n));
        let (sources, plain) = (partition.members(source), PlainLists::of(graph));
        let is_accepted = match plain {
            Some(lists) => self.search(lists, sources, spend, accept)?,
            None => self.search(graph, sources, spend, accept)?,
        };
        if !is_accepted {
            return Ok(None);
        }
        let pass = |this: &mut Self, pass| match plain {
            Some(lists) => this.pass(lists, pass, spend),
            None => this.pass(graph, pass, spend),
        };
        let rules = match passes {
            Passes::By(rules) => rules,
            Passes::Known(passes) => {
                (1..passes).try_for_each(|number| pass(self, number))?;
                return Ok(Some((&self.colors, passes)));
            }
        };
        let reached = self.layers[self.layers.len() - 1] as usize;
        let (mut passes, mut distinct) = (1, self.estimate_distinct(reached, rules));
        while passes < rules.max_passes && !(rules.is_saturated)(distinct, reached) {
            self.before.clone_from(&self.colors);
            pass(self, passes)?;
            let before = std::mem::replace(&mut distinct, self.estimate_distinct(reached, rules));
            if !(rules.is_progress)(before, distinct) {
                return Ok(Some((&self.before, passes)));
            }
            passes += 1;
        }
        Ok(Some((&self.colors, passes)))
    }

    /// The first pass, which also finds the layers.
    #[inline(never)]
    fn search(
        &mut self,
        graph: impl Adjacency,
        sources: &[u32],
        spend: &impl Fn(usize) -> Result<()>,
        accept: &mut dyn FnMut(u64, usize) -> bool,
    ) -> Result<bool> {
        let (colors, queue) = (&mut self.colors[..], &mut self.queue[..]);
        queue[..sources.len()].copy_from_slice(sources);
        self.layers.clear();
        self.layers.push(0);
        let (mut start, mut end) = (0, sources.len());
        while start < end {
            let (found, room) = queue.split_at_mut(end);
            let (layer, fresh) = (&found[start..], &mut self.fresh[start..end]);
            for &v in layer {
                colors[v as usize] = (colors[v as usize] | SEEN).wrapping_add(IN_LAYER);
            }
            let mut count = 0;
            for (vertices, fresh) in layer.chunks(STRIDE).zip(fresh.chunks_mut(STRIDE)) {
                spend(vertices.len())?;
                count += expand(graph, vertices, colors, fresh, &mut room[count..]);
            }
            let mut total = 0u64;
            for (&v, &color) in layer.iter().zip(&*fresh) {
                colors[v as usize] = color;
                total += u64::from(color);
            }
            if !accept(hash::scramble(total), end - start) {
                return Ok(false);
            }
            self.layers.push(end as u32);
            (start, end) = (end, end + count);
        }
        Ok(true)
    }

    /// Goes through the layers again: the odd passes inwards, the even ones outwards. A layer gets
    /// its next colours all at once.
    #[inline(never)]
    fn pass(
        &mut self,
        graph: impl Adjacency,
        pass: u32,
        spend: &impl Fn(usize) -> Result<()>,
    ) -> Result<()> {
        let (count, colors) = (self.layers.len() - 1, &mut self.colors[..]);
        for step in 0..count {
            let index = if pass % 2 == 1 { count - 1 - step } else { step };
            let range = self.layers[index] as usize..self.layers[index + 1] as usize;
            let (layer, fresh) = (&self.queue[range.clone()], &mut self.fresh[range]);
            spend(layer.len())?;
            for (&v, color) in layer.iter().zip(&mut *fresh) {
                let mut sum = 0u32;
                graph.for_each_link(v, |u, kind| {
                    sum = sum.wrapping_add(colors[u as usize].wrapping_mul(kind_weight(kind)));
                });
                *color = next_color(colors[v as usize], sum);
            }
            layer.iter().zip(&*fresh).for_each(|(&v, &color)| colors[v as usize] = color);
        }
        Ok(())
    }

    fn estimate_distinct(&mut self, reached: usize, rules: &HashedRefinement) -> usize {
        let size = (reached * rules.sketch_bits_per_vertex).next_power_of_two();
        refill(&mut self.sketch, words_for(size), 0);
        for &color in &self.fresh[..reached] {
            bits::insert(&mut self.sketch, color >> 1 & (size - 1) as u32);
        }
        bits::count(&self.sketch)
    }
}

/// Works out the next colours of `vertices`, and lists and counts their neighbours that are new.
#[inline(always)]
fn expand(
    graph: impl Adjacency,
    vertices: &[u32],
    colors: &mut [u32],
    fresh: &mut [u32],
    found: &mut [u32],
) -> usize {
    let mut count = 0;
    for (&v, fresh) in vertices.iter().zip(fresh) {
        let mut sum = 0u32;
        graph.for_each_link(
            v,
            #[inline(always)]
            |u, kind| {
                let color = &mut colors[u as usize];
                found[count] = u;
                count += (!*color & SEEN) as usize;
                *color |= SEEN;
                sum = sum.wrapping_add(color.wrapping_mul(kind_weight(kind)));
            },
        );
        *fresh = next_color(colors[v as usize], sum) | SEEN;
    }
    count
}

#[cfg(test)]
mod tests {
    use crate::graph::structure::Structure;
    use crate::scheme::Rules;
    use crate::scheme::named::{HARD_CORE, PAPER};
    use crate::testing::{plain, with_refiner};

    /// For each vertex, the least of its cell once vertex 0 is fixed; and the splitters used.
    fn cells(graph: &Structure, rules: &'static Rules) -> (Vec<u32>, u64) {
        with_refiner(graph, |refiner| {
            refiner.adopt(rules);
            refiner.individualize(0, 0, &mut ()).unwrap();
            let partition = refiner.partition();
            let least = |v| *partition.members(partition.cell_of(v)).iter().min().unwrap();
            ((0..graph.n as u32).map(least).collect(), refiner.context.stats().refinements)
        })
    }

    #[test]
    fn hashed_refinement_ends_in_the_same_cells_as_exact_refinement() {
        let step = |v: u32, dx, dy| (v / 30 + dx) % 40 * 30 + (v + dy) % 30;
        let torus = (0..1200).flat_map(|v| [[v, step(v, 1, 0)], [v, step(v, 0, 1)]]);
        let cycles =
            (0..600).flat_map(|v| [[v, v / 300 * 300 + (v + 1) % 300], [v, 600 + v % 300]]);
        for graph in [plain(1200, torus), plain(900, cycles)] {
            let (exact, hashed) = (cells(&graph, &PAPER), cells(&graph, &HARD_CORE));
            assert!(exact.0 == hashed.0 && hashed.1 < exact.1);
        }
    }
}
