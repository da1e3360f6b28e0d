//! The movable vertices that determine the rest, as a weighted graph of their own.
//!
//! A movable vertex of small degree is a *block* if all its movable neighbours have greater degrees,
//! as a clause has among literals. The others are *points*. No two blocks are linked, so a mapping of
//! the points decides that of the blocks, up to twins. Each block becomes links between its points.
//! That may hide differences, but makes none: every automorphism keeps this *primal* graph.

use std::mem::take;

use super::movable::Movable;
use crate::error::Result;
use crate::graph::adjacency::Adjacency;
use crate::graph::structure::Structure;
use crate::limits::{Meter, ensure_memory};
use crate::random::scramble;

/// A block costs the square of its degree.
const MAX_BLOCK_DEGREE: usize = 16;
/// So many points are looked at for a twin of one.
const MAX_PROBED_POINTS: usize = 48;
/// An upper bound on what the search keeps for a point, and for any vertex.
const BYTES_PER_POINT: usize = 512;
const BYTES_PER_VERTEX: usize = 64;

/// In `index`, the vertices that are no points.
const FIXED: u32 = u32::MAX;
pub(super) const BLOCK: u32 = u32::MAX - 1;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub target: u32,
    /// A hash of all that joins the two points.
    pub weight: u32,
}

pub(super) struct Primal {
    /// The vertices that are points, and those that are blocks, in rising order.
    pub points: Vec<u32>,
    pub blocks: Vec<u32>,
    /// By vertex, its number among the points.
    pub index: Vec<u32>,
    /// By point, a hash of its own colour and of its blocks'.
    pub colors: Vec<u64>,
    offsets: Vec<u32>,
    links: Vec<Link>,
}

impl Primal {
    /// With `must_pay`, `None` if most vertices are movable and the primal graph would not pay: where there are few
    /// blocks, or where they hide what matters, as in designs and systems of parities.
    pub fn of(
        graph: &Structure,
        rows: impl Adjacency,
        movable: &Movable,
        must_pay: bool,
        meter: &Meter,
    ) -> Result<Option<Self>> {
        let may_not_pay = must_pay && 2 * movable.vertices.len() > graph.n;
        if may_not_pay && movable.comes_in_pairs() {
            return Ok(None);
        }
        ensure_memory(BYTES_PER_VERTEX * graph.n)?;
        let mut index = vec![FIXED; graph.n];
        movable.vertices.iter().for_each(|&v| index[v as usize] = graph.degree(v) as u32);
        let (mut points, mut blocks, mut joining_blocks) = (Vec::new(), Vec::new(), 0);
        for &v in &movable.vertices {
            let degree = index[v as usize];
            let mut is_block = degree as usize <= MAX_BLOCK_DEGREE;
            if is_block {
                rows.for_each_link(v, |u, _| is_block &= index[u as usize] > degree);
            }
            meter.spend(MAX_BLOCK_DEGREE)?;
            joining_blocks += usize::from(is_block && degree > 1);
            if is_block { &mut blocks } else { &mut points }.push(v);
        }
        if may_not_pay && joining_blocks <= points.len() {
            return Ok(None);
        }
        ensure_memory(BYTES_PER_POINT * points.len() + BYTES_PER_VERTEX * graph.n)?;
        blocks.iter().for_each(|&v| index[v as usize] = BLOCK);
        (0..).zip(&points).for_each(|(point, &v)| index[v as usize] = point);
        let mut maker = RowMaker::new(rows, &points, &index, &movable.colors);
        if may_not_pay && !points.is_empty() && maker.has_twin(0) {
            return Ok(None);
        }
        let (mut offsets, mut links, mut colors) = (vec![0], Vec::new(), Vec::new());
        for (point, &v) in (0..).zip(&points) {
            let most = graph.degree(v) * MAX_BLOCK_DEGREE;
            meter.spend(1 + most)?;
            if links.len() + most.min(points.len()) > links.capacity() {
                ensure_memory(2 * size_of::<Link>() * (links.len() + most))?;
                links.reserve(most.min(points.len()));
            }
            colors.push(maker.append_row(point, &mut links));
            let Ok(end) = links.len().try_into() else { return Ok(None) };
            offsets.push(end);
        }
        Ok(Some(Self { points, blocks, index, colors, offsets, links }))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn link_count(&self) -> usize {
        self.links.len()
    }

    #[inline(always)]
    pub fn links(&self, point: u32) -> &[Link] {
        let [start, end] = [point, point + 1].map(|at| self.offsets[at as usize] as usize);
        &self.links[start..end]
    }
}

/// Adds up the ways from one point to each other: by a link, or through a block.
struct RowMaker<'a, A> {
    rows: A,
    points: &'a [u32],
    index: &'a [u32],
    colors: &'a [u32],
    /// By point, the weights above a count of them. The last place is for all that are no points.
    sums: Vec<u64>,
    reached: Vec<u32>,
}

/// What a link of this kind multiplies a hash by.
#[inline(always)]
fn weight(kind: u32) -> u32 {
    if kind == 0 { 1 } else { scramble(kind.into()) as u32 | 1 }
}

impl<'a, A: Adjacency> RowMaker<'a, A> {
    fn new(rows: A, points: &'a [u32], index: &'a [u32], colors: &'a [u32]) -> Self {
        let (sums, reached) = (vec![0; points.len() + 1], vec![0; points.len() + 1]);
        Self { rows, points, index, colors, sums, reached }
    }

    /// Appends the point's links, and returns its colour.
    fn append_row(&mut self, point: u32, links: &mut Vec<Link>) -> u64 {
        let Self { rows, points, index, colors, .. } = *self;
        let (sums, reached) = (&mut self.sums[..], &mut self.reached[..]);
        let (v, last, mut count) = (points[point as usize], points.len() as u32, 0);
        // A sum that is not 0 keeps its place off the list.
        (sums[point as usize], sums[last as usize]) = (1, 1);
        let mut add = |u: u32, weight: u32| {
            let target = index[u as usize].min(last);
            let sum = &mut sums[target as usize];
            reached[count] = target;
            count += usize::from(*sum == 0);
            *sum = sum.wrapping_add(u64::from(weight) << 32 | 1);
        };
        rows.for_each_link(
            v,
            #[inline(always)]
            |u, kind| match index[u as usize] {
                BLOCK => {
                    let way = colors[u as usize].wrapping_mul(weight(kind).rotate_left(16) | 1);
                    rows.for_each_link(u, |w, kind| add(w, way.wrapping_mul(weight(kind))));
                }
                _ => add(u, weight(kind)),
            },
        );
        links.extend(reached[..count].iter().map(|&target| Link {
            target,
            weight: (take(&mut sums[target as usize]) >> 32) as u32,
        }));
        take(&mut sums[point as usize]) ^ u64::from(colors[v as usize])
    }

    /// Whether a point nearby seems to have the same links to all others as this one.
    fn has_twin(&mut self, point: u32) -> bool {
        let mut row = |point| {
            let mut links = Vec::new();
            self.append_row(point, &mut links);
            links
        };
        let hash = |links: &[Link], but| {
            let links = links.iter().filter(|link| link.target != but);
            let terms = links.map(|link| u64::from(link.weight) << 32 | u64::from(link.target));
            terms.map(scramble).fold(0, u64::wrapping_add)
        };
        let own = row(point);
        let Some(neighbor) = own.iter().map(|link| link.target).min() else { return false };
        // A twin is this neighbour, or is linked to it as the point is.
        let mut near = row(neighbor);
        let weight = near.iter().find(|link| link.target == point).map(|link| link.weight);
        near.retain(|link| link.target != point && Some(link.weight) == weight);
        near.sort_unstable_by_key(|link| link.target);
        let mut others =
            near.iter().map(|link| link.target).take(MAX_PROBED_POINTS).chain([neighbor]);
        others.any(|other| hash(&row(other), point) == hash(&own, other))
    }
}
