//! Finds the vertices that an automorphism may move, by hashing colours with no partition at all.
//!
//! The colours are functions of the unlabelled graph, so a vertex whose colour is unique is fixed,
//! and is dropped from later rounds. Stopping early only leaves more vertices to the search.

use std::mem::take;

use crate::context::{Context, refill};
use crate::error::Result;
use crate::graph::adjacency::Adjacency;
use crate::graph::structure::Structure;
use crate::limits::ensure_memory;
use crate::random::scramble;
use crate::refine::sum_neighbors;
use crate::scheme::hash::{kind_weight, next_color};

/// With a filter of so many places per vertex, few unique colours look repeated.
const PLACES_PER_VERTEX: usize = 8;
/// So many rounds come before the first look for unique colours.
const BLIND_ROUNDS: usize = 3;
/// Up to so many colours are counted by the bits of one word.
const MAX_FEW_COLORS: usize = 12;
/// Hashing goes on while it fixes one in so many of the vertices, or adds one colour to so many.
const VERTICES_PER_FIXED: usize = 8;
const COLORS_PER_NEW: usize = 3;
/// A round takes all vertices in storage order unless fewer than one in so many are left.
const VERTICES_PER_MOVABLE: usize = 3;
/// An upper bound on what hashing keeps.
const BYTES_PER_VERTEX: usize = 96;
/// Vertices between two looks at the meter.
const STRIDE: usize = 1024;

pub(super) struct Movable {
    /// By vertex.
    pub colors: Vec<u32>,
    /// In rising order. Automorphisms fix all others.
    pub vertices: Vec<u32>,
    /// About how many colours they have.
    color_count: usize,
}

struct Hasher<'a, A> {
    links: A,
    graph: &'a Structure,
    context: &'a Context<'a>,
    colors: Vec<u32>,
    sums: Vec<u32>,
    running: Vec<u32>,
    movable: Vec<u32>,
    /// Those that the last filter has dropped.
    fixed: Vec<u32>,
    /// By the low bits of a colour: 0, 1 if it was seen once, or more.
    filter: Vec<u8>,
}

/// Whether a colour has fewer than three vertices in the mean. Elimination is best at those.
fn are_pairs(vertices: usize, colors: usize) -> bool {
    vertices < 3 * colors
}

impl Movable {
    /// `None` if all vertices have one class and one degree. `on_fixed` gets the vertices that drop
    /// out together, and the colours that tell them apart.
    pub fn find(
        graph: &Structure,
        links: impl Adjacency,
        context: &Context,
        mut on_fixed: impl FnMut(&[u32], &[u32]),
    ) -> Result<Option<Self>> {
        ensure_memory(BYTES_PER_VERTEX * graph.n)?;
        let all = 0..graph.n as u32;
        let color = |v| next_color(graph.class(v), graph.degree(v) as u32);
        let colors: Vec<u32> = all.clone().map(color).collect();
        if colors.iter().all(|&color| color == colors[0]) {
            return Ok(None);
        }
        let (sums, movable) = (vec![0; graph.n], all.collect());
        let (running, fixed, filter) = Default::default();
        let mut hasher =
            Hasher { links, graph, context, colors, sums, running, movable, fixed, filter };
        let color_count = match hasher.first_rounds()? {
            Some(few) => few,
            None => hasher.rounds_that_drop(&mut on_fixed)?,
        };
        Ok(Some(Self { colors: hasher.colors, vertices: hasher.movable, color_count }))
    }

    /// From cells that automorphisms keep, each named by a number below that of the vertices.
    pub fn in_cells(cells: &[u32]) -> Result<Self> {
        ensure_memory(BYTES_PER_VERTEX * cells.len())?;
        let mut sizes = vec![0u32; cells.len()];
        cells.iter().for_each(|&cell| sizes[cell as usize] += 1);
        let is_movable = |&v: &u32| sizes[cells[v as usize] as usize] > 1;
        Ok(Self {
            colors: cells.iter().map(|&cell| scramble(u64::from(cell) + 1) as u32).collect(),
            vertices: (0..cells.len() as u32).filter(is_movable).collect(),
            color_count: sizes.iter().filter(|&&size| size > 1).count(),
        })
    }

    pub fn comes_in_pairs(&self) -> bool {
        are_pairs(self.vertices.len(), self.color_count)
    }

    /// Equal for isomorphic graphs.
    pub fn hash(&self) -> u64 {
        self.colors.iter().map(|&color| u64::from(color)).sum()
    }
}

impl<A: Adjacency> Hasher<'_, A> {
    /// Returns about how many colours there are, if they are few and have stopped splitting.
    fn first_rounds(&mut self) -> Result<Option<usize>> {
        let mut before = self.count_few_colors();
        for _ in 1..BLIND_ROUNDS {
            self.round()?;
            if before <= MAX_FEW_COLORS {
                let count = self.count_few_colors();
                if count <= std::mem::replace(&mut before, count) {
                    return Ok(Some(count));
                }
            }
        }
        Ok(None)
    }

    /// The number of colours, or a little less, as long as it is small.
    fn count_few_colors(&self) -> usize {
        let seen = self.context.kernel.vectorized(
            #[inline(always)]
            || self.colors.iter().fold(0u64, |seen, color| seen | 1 << (color % u64::BITS)),
        );
        seen.count_ones() as usize
    }

    /// Goes on while it pays, and returns about how many colours the movable vertices have.
    fn rounds_that_drop(&mut self, on_fixed: &mut impl FnMut(&[u32], &[u32])) -> Result<usize> {
        let (mut color_count, mut has_swept) = (0, false);
        loop {
            self.round()?;
            let before = std::mem::replace(&mut color_count, self.drop_unique());
            on_fixed(&self.fixed, &self.colors);
            let (fixed, left) = (self.fixed.len(), self.movable.len());
            let has_fixed = |part| fixed * part > fixed + left;
            let has_split = color_count.saturating_sub(before) * COLORS_PER_NEW > before;
            color_count -= fixed;
            let is_paired = left > self.graph.n - self.graph.n / VERTICES_PER_FIXED.pow(2)
                && are_pairs(left, color_count);
            let pays = has_split || has_fixed(VERTICES_PER_FIXED) || (fixed > 0 && !has_swept);
            if left == 0 || is_paired || !pays {
                // Their neighbours have yet to hear of those that were fixed last.
                if fixed > 0 && left > 0 {
                    self.round()?;
                }
                return Ok(color_count);
            }
            has_swept = fixed > 0 && !has_fixed(2);
            if has_swept {
                self.sweep()?;
            }
        }
    }

    /// Mixes the neighbours' colours into each movable vertex's own.
    fn round(&mut self) -> Result<()> {
        let Self { links, graph, context, colors, sums, movable, running, .. } = self;
        if movable.len() * VERTICES_PER_MOVABLE > graph.n {
            for (first, sums) in (0..).step_by(STRIDE).zip(sums.chunks_mut(STRIDE)) {
                context.meter.spend(STRIDE * (1 + graph.mean_degree()))?;
                sum_neighbors(graph, first, colors, sums, running);
            }
            context.kernel.vectorized(
                #[inline(always)]
                || {
                    colors
                        .iter_mut()
                        .zip(&*sums)
                        .for_each(|(own, &sum)| *own = next_color(*own, sum))
                },
            );
            return Ok(());
        }
        for (vertices, sums) in movable.chunks(STRIDE).zip(sums.chunks_mut(STRIDE)) {
            context.meter.spend(STRIDE * (1 + graph.mean_degree()))?;
            for (&v, place) in vertices.iter().zip(sums) {
                let mut sum = 0u32;
                links.for_each_link(
                    v,
                    #[inline(always)]
                    |u, kind| {
                        sum = sum.wrapping_add(colors[u as usize].wrapping_mul(kind_weight(kind)))
                    },
                );
                *place = next_color(colors[v as usize], sum);
            }
        }
        movable.iter().zip(&*sums).for_each(|(&v, &color)| colors[v as usize] = color);
        Ok(())
    }

    /// Spreads colours breadth first from the vertices that were fixed last. That carries a
    /// difference down a whole chain, where a round carries it one step.
    fn sweep(&mut self) -> Result<()> {
        let Self { links, graph, context, colors, sums, movable, fixed, .. } = self;
        let mut is_waiting = vec![false; graph.n];
        movable.iter().for_each(|&v| is_waiting[v as usize] = true);
        movable.iter().chain(&*fixed).for_each(|&v| sums[v as usize] = 0);
        let (mut layer, mut queue) = (0..fixed.len(), take(fixed));
        queue.resize(layer.end + movable.len() + 1, 0);
        let (colors, sums, queue) = (&mut colors[..], &mut sums[..], &mut queue[..]);
        let work_per_vertex = 1 + graph.mean_degree();
        while !layer.is_empty() {
            for &v in &queue[layer.clone()] {
                colors[v as usize] = next_color(colors[v as usize], sums[v as usize]);
            }
            let mut end = layer.end;
            for index in layer.clone() {
                context.meter.spend(work_per_vertex)?;
                let color = colors[queue[index] as usize];
                links.for_each_link(
                    queue[index],
                    #[inline(always)]
                    |u, kind| {
                        let sum = &mut sums[u as usize];
                        *sum = sum.wrapping_add(color.wrapping_mul(kind_weight(kind)));
                        queue[end] = u;
                        end += usize::from(take(&mut is_waiting[u as usize]));
                    },
                );
            }
            layer = layer.end..end;
        }
        Ok(())
    }

    /// Drops vertices with unique colours, and returns about how many colours there were.
    fn drop_unique(&mut self) -> usize {
        let Self { colors, movable, fixed, filter, .. } = self;
        let size = (PLACES_PER_VERTEX * movable.len()).next_power_of_two();
        refill(filter, size, 0);
        fixed.resize(movable.len(), 0);
        let (colors, filter) = (&colors[..], &mut filter[..size]);
        let place = |v: u32| colors[v as usize] as usize & (size - 1);
        let (vertices, dropped) = (&mut movable[..], &mut fixed[..]);
        let (mut color_count, mut repeated, mut kept) = (0, 0, 0);
        for &v in &*vertices {
            let seen = &mut filter[place(v)];
            color_count += usize::from(*seen == 0);
            repeated += usize::from(*seen == 1);
            *seen = *seen << 1 | 1;
        }
        if repeated == color_count {
            fixed.clear();
            return color_count;
        }
        for index in 0..vertices.len() {
            let v = vertices[index];
            (vertices[kept], dropped[index - kept]) = (v, v);
            kept += usize::from(filter[place(v)] > 1);
        }
        fixed.truncate(movable.len() - kept);
        movable.truncate(kept);
        color_count
    }
}
