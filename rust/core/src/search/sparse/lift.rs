//! Extends a permutation of the points to the blocks, and checks it on the whole graph.

use super::primal::{BLOCK, Primal};
use super::table::Table;
use crate::error::Result;
use crate::graph::adjacency::Adjacency;
use crate::graph::structure::Structure;
use crate::group::Group;
use crate::limits::Meter;
use crate::verify::Verifier;

pub(super) struct Lifter<'a, A> {
    rows: A,
    graph: &'a Structure,
    primal: &'a Primal,
    meter: &'a Meter<'a>,
    /// The first block with each class and neighbourhood, by their hash.
    blocks: Table,
    /// By vertex, if any block has a twin: the twin before it, where the first has the last.
    earlier_twin: Vec<u32>,
    /// By vertex; the identity between calls.
    image: Vec<u32>,
    moves: Vec<[u32; 2]>,
    verifier: Verifier,
}

/// A hash of a block's class and of its neighbours' images.
#[inline(always)]
pub(super) fn signature(
    graph: &Structure,
    rows: impl Adjacency,
    block: u32,
    image: impl Fn(u32) -> u32,
) -> u64 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mut sum = u64::from(graph.class(block)).wrapping_mul(ODD);
    rows.for_each_link(
        block,
        #[inline(always)]
        |u, kind| {
            let product = (u64::from(kind) << 32 | u64::from(!image(u))).wrapping_mul(ODD);
            sum = sum.wrapping_add((product ^ product >> 32).wrapping_mul(ODD));
        },
    );
    sum.rotate_left(32)
}

impl<'a, A: Adjacency> Lifter<'a, A> {
    /// Also the group of the twins among the blocks. `None` if two blocks only hash alike.
    pub fn new(
        graph: &'a Structure,
        rows: A,
        primal: &'a Primal,
        meter: &'a Meter<'a>,
    ) -> Result<Option<(Self, Group)>> {
        let (blocks, earlier_twin, moves, verifier) = Default::default();
        let image = (0..graph.n as u32).collect();
        let mut lifter =
            Self { rows, graph, primal, meter, blocks, earlier_twin, image, moves, verifier };
        lifter.blocks.reset(primal.blocks.len());
        let (mut group, mut twins_before) = (Group::default(), Vec::new());
        for &block in &primal.blocks {
            meter.spend(1 + graph.mean_degree())?;
            let first =
                lifter.blocks.get_or_insert(signature(graph, rows, block, |u| u), block, |_| true);
            if first == block {
                continue;
            }
            let earlier = &mut lifter.earlier_twin;
            if earlier.is_empty() {
                (*earlier, twins_before) = ((0..graph.n as u32).collect(), vec![0u32; graph.n]);
            }
            let last = std::mem::replace(&mut earlier[first as usize], block);
            earlier[block as usize] = last;
            twins_before[first as usize] += 1;
            lifter.set(last, block, true);
            if !lifter.check(true, &mut group)? {
                return Ok(None);
            }
            group.order.multiply(1 + twins_before[first as usize] as usize);
        }
        Ok(Some((lifter, group)))
    }

    /// Adds the automorphism that moves the points so, if there is one.
    pub fn add_generator(&mut self, points: &[[u32; 2]], group: &mut Group) -> Result<bool> {
        let (graph, primal) = (self.graph, self.primal);
        let points = points.iter().map(|pair| pair.map(|point| primal.points[point as usize]));
        points.clone().for_each(|[v, image]| self.image[v as usize] = image);
        // Most generators only exchange pairs, and then half of the work does for the other half.
        let is_exchange = points.clone().all(|[v, image]| self.image[image as usize] == v);
        self.moves.extend(points.filter(|&[v, image]| !is_exchange || v < image));
        let mut has_images = true;
        for index in 0..self.moves.len() {
            let point = self.moves[index][0];
            self.meter.spend(graph.degree(point) * graph.mean_degree())?;
            self.rows.for_each_link(
                point,
                #[inline(always)]
                |block, _| {
                    if primal.index[block as usize] == BLOCK && self.image[block as usize] == block
                    {
                        has_images = has_images && self.move_block(block, is_exchange);
                    }
                },
            );
        }
        if !has_images {
            self.reset(is_exchange);
        }
        Ok(has_images && self.check(is_exchange, group)?)
    }

    /// Finds the image of a block and of its twins.
    #[inline(always)]
    fn move_block(&mut self, block: u32, is_exchange: bool) -> bool {
        let wanted = signature(self.graph, self.rows, block, |u| self.image[u as usize]);
        let Some(image) = self.blocks.get(wanted) else { return false };
        if self.earlier_twin.get(block as usize).is_none_or(|&twin| twin == block) {
            return image == block || self.set(block, image, is_exchange);
        }
        self.move_twins(block, image, is_exchange)
    }

    #[cold]
    fn move_twins(&mut self, block: u32, mut image: u32, is_exchange: bool) -> bool {
        let own = signature(self.graph, self.rows, block, |u| u);
        let first = self.blocks.get(own).expect("every block was entered");
        let (mut twin, first_image) = (first, image);
        while twin != image && self.set(twin, image, is_exchange) {
            [twin, image] = [twin, image].map(|v| self.earlier_twin[v as usize]);
            if twin == first || image == first_image {
                return twin == first && image == first_image;
            }
        }
        twin == image
    }

    /// False if that contradicts an exchange.
    #[inline(always)]
    fn set(&mut self, v: u32, image: u32, is_exchange: bool) -> bool {
        if is_exchange {
            if self.image[image as usize] != image {
                return false;
            }
            self.image[image as usize] = v;
        }
        self.image[v as usize] = image;
        self.moves.push([v, image]);
        true
    }

    /// Adds the mapping in hand to `group` if it is an automorphism, and clears it.
    ///
    /// The points are permuted, and each block goes to one with the images of its neighbours, twins
    /// to twins in order. So the mapping is one to one. An exchange that keeps the links of one
    /// vertex keeps those of its partner.
    fn check(&mut self, is_exchange: bool, group: &mut Group) -> Result<bool> {
        let (graphs, moved) = ((self.graph, self.graph), self.moves.iter().map(|pair| pair[0]));
        let holds = self.verifier.keeps_links_of(graphs, &self.image, moved, self.meter)?;
        if holds {
            let moves = self.moves.iter().copied();
            let back = self.moves[..if is_exchange { self.moves.len() } else { 0 }].iter();
            group.add(moves.len() + back.len(), moves.chain(back.map(|&[u, v]| [v, u])))?;
        }
        self.reset(is_exchange);
        Ok(holds)
    }

    fn reset(&mut self, is_exchange: bool) {
        for [v, image] in self.moves.drain(..) {
            self.image[v as usize] = v;
            if is_exchange {
                self.image[image as usize] = image;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::movable::Movable;
    use super::*;
    use crate::testing::{context, cycles};

    #[test]
    fn a_permutation_of_the_points_is_kept_only_if_it_is_an_automorphism() {
        let (graph, meter) = (&cycles(&[6]), &context().meter);
        let movable = Movable::in_cells(&[0; 6]).unwrap();
        let primal = Primal::of(graph, graph, &movable, false, meter).unwrap().unwrap();
        let (mut lifter, mut group) = Lifter::new(graph, graph, &primal, meter).unwrap().unwrap();
        let mut is_kept = |moves: &[[u32; 2]]| lifter.add_generator(moves, &mut group).unwrap();
        assert!(!is_kept(&[[1, 5], [5, 1]]));
        assert!(!is_kept(&[[0, 1], [1, 2], [2, 0]]));
        assert!(is_kept(&[[1, 5], [5, 1], [2, 4], [4, 2]]));
        assert_eq!(group.generators().len(), 1);
    }
}
