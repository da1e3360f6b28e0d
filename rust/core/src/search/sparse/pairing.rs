//! Guesses an automorphism from two colourings that differ only on a few points.
//!
//! Every other point is assumed to stay where it is. That tells the mismatched points apart
//! further, on either side, and where it does not, two that look alike are paired.

use super::coloring::Coloring;
use super::primal::Primal;
use super::table::Table;
use crate::error::Result;
use crate::limits::Meter;
use crate::random::scramble;

/// A point whose colours on the left and on the right differ.
#[derive(Clone, Copy)]
pub(super) struct Mismatch {
    pub vertex: u32,
    pub colors: [u64; 2],
}

pub(super) struct Pairer<'a> {
    graph: &'a Primal,
    meter: &'a Meter<'a>,
    /// Made when first needed, with a hash of each point's surroundings when all is fixed.
    sides: Option<([Coloring<'a>; 2], Vec<u64>)>,
    table: Table,
    pub work: usize,
}

impl<'a> Pairer<'a> {
    pub fn new(graph: &'a Primal, meter: &'a Meter<'a>) -> Self {
        Self { graph, meter, sides: None, table: Table::default(), work: 0 }
    }

    /// Fills `moves` with a permutation of the points that takes left colours to right colours, if
    /// one is found with no more `work` than this.
    pub fn pair(
        &mut self,
        points: &mut [Mismatch],
        work: usize,
        moves: &mut Vec<[u32; 2]>,
    ) -> Result<bool> {
        Ok(self.pair_unique(points, moves)
            || (self.tell_apart(points, work)? && self.pair_unique(points, moves)))
    }

    /// Succeeds if each colour occurs once on each side.
    fn pair_unique(&mut self, points: &[Mismatch], moves: &mut Vec<[u32; 2]>) -> bool {
        let table = &mut self.table;
        table.reset(points.len());
        moves.clear();
        let mut indexed = (0..).zip(points);
        if !indexed
            .all(|(index, point)| table.get_or_insert(point.colors[1], index, |_| true) == index)
        {
            return false;
        }
        let mut is_taken = vec![false; points.len()];
        points.iter().all(|point| {
            table.get(point.colors[0]).is_some_and(|index| {
                moves.push([point.vertex, points[index as usize].vertex]);
                !std::mem::replace(&mut is_taken[index as usize], true)
            })
        })
    }

    /// Replaces the colours by unique ones, unless the two sides turn out to differ.
    fn tell_apart(&mut self, points: &mut [Mismatch], work: usize) -> Result<bool> {
        let graph = self.graph;
        if self.sides.is_none() {
            let side = || Coloring::new(graph, self.meter);
            self.sides = Some(([side(), side()], surroundings(graph, self.meter)?));
        }
        let Some((sides, surroundings)) = &mut self.sides else { unreachable!("made above") };
        let mark = sides[0].mark();
        for (index, side) in sides.iter_mut().enumerate() {
            let cell = side.add_cell();
            side.work = 0;
            for &Mismatch { vertex, colors } in &*points {
                let around = surroundings[vertex as usize];
                side.place(vertex, cell);
                side.whisper(vertex, around.wrapping_add(scramble(colors[index])));
                side.announce(vertex, colors[index].wrapping_sub(identity(vertex)));
            }
        }
        let refine_both = |sides: &mut [Coloring; 2]| -> Result<bool> {
            let mut hashes = [0u64; 2];
            for (side, hash) in sides.iter_mut().zip(&mut hashes) {
                let goes_on = |round, spent| {
                    *hash = hash.wrapping_add(round);
                    spent < work
                };
                if !side.refine(goes_on)? {
                    return Ok(false);
                }
            }
            Ok(hashes[0] == hashes[1])
        };
        let mut agrees = refine_both(sides)?;
        if agrees && !sides[0].is_discrete() {
            read_colors(points, sides);
            points.sort_unstable_by_key(|point| (point.colors[1], point.vertex));
        }
        // The search for a partner goes on from the last, as long as the same cell is in hand.
        let (mut cell_color, mut place) = (0, 0);
        for &Mismatch { vertex: left, colors: [color, _] } in &*points {
            if !agrees || sides[0].is_single(left) {
                continue;
            }
            let start = points.partition_point(|point| point.colors[1] < color);
            let end = points.partition_point(|point| point.colors[1] <= color);
            if std::mem::replace(&mut cell_color, color) != color {
                place = start;
            }
            let is_partner = |&(_, at): &(usize, usize)| {
                let right = points[at].vertex;
                sides[1].color_of(right) == sides[0].color_of(left) && !sides[1].is_single(right)
            };
            let Some((steps, at)) = (place..end).chain(start..place).enumerate().find(is_partner)
            else {
                agrees = false;
                break;
            };
            place = at;
            self.meter.spend(steps)?;
            sides[1].work += steps;
            sides[0].individualize(left);
            sides[1].individualize(points[at].vertex);
            agrees = refine_both(sides)?;
        }
        read_colors(points, sides);
        for side in sides {
            self.work += side.work;
            side.undo(mark);
        }
        Ok(agrees)
    }
}

fn read_colors(points: &mut [Mismatch], sides: &[Coloring; 2]) {
    for point in points {
        point.colors = sides.each_ref().map(|side| side.color_of(point.vertex));
    }
}

/// By point, what it would have heard if each neighbour had announced its identity.
fn surroundings(graph: &Primal, meter: &Meter) -> Result<Vec<u64>> {
    let mut heard = vec![0u64; graph.len()];
    for point in 0..graph.len() as u32 {
        meter.spend(1 + graph.links(point).len())?;
        for link in graph.links(point) {
            let sum = &mut heard[link.target as usize];
            *sum = sum.wrapping_add(identity(point).wrapping_mul(link.weight.into()));
        }
    }
    Ok(heard)
}

/// The colour of a point that stays where it is.
fn identity(point: u32) -> u64 {
    scramble(!u64::from(point))
}
