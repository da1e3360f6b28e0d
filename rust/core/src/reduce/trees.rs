//! Peels pendant trees off a graph, layer by layer, and puts them back on the solved core.
//!
//! Each vertex has a *shape*, a number that stands exactly for its class and the trees hung on it.
//! Shapes are handed out in an order that does not depend on labels.

use super::assemble::{LEFT_OUT, assemble, induced};
use super::reduction::{Part, Reduction};
use crate::error::Result;
use crate::graph::structure::{Structure, inverse};
use crate::group::Group;
use crate::limits::{Meter, ensure_memory};
use crate::solution::{Goal, Solution};

/// The leaves whose parents are fetched together.
const BATCH: usize = 64;
/// An upper bound on what peeling keeps for a vertex.
const BYTES_PER_VERTEX: usize = 96;

#[derive(Clone, Copy)]
struct Vertex {
    /// Among the vertices not yet peeled.
    degree: u32,
    /// The XOR of those neighbours, and of the links' kinds: for a leaf, its parent and its link.
    parent: u32,
    kind: u32,
    shape: u32,
    /// The vertices in its tree so far, itself included.
    size: u32,
    /// The number of its children that have the current shape.
    alike: u32,
}

/// A peeled vertex. Trees are laid out in preorder, so each is a range of positions.
struct Twig {
    vertex: u32,
    parent: u32,
    /// Its position after its parent's.
    offset: u32,
    /// Its number, from 1, among its siblings of the same shape.
    nth: u32,
}

struct Layers {
    vertices: Vec<Vertex>,
    /// Children before their parents.
    twigs: Vec<Twig>,
    next_shape: u32,
    /// Each entry is a sort key with its vertex.
    parents: Vec<(u64, u32)>,
}

impl Layers {
    fn peel(graph: &Structure, meter: &Meter) -> Result<Self> {
        ensure_memory(BYTES_PER_VERTEX * graph.n)?;
        let mut peeled = Self {
            vertices: Vec::with_capacity(graph.n),
            twigs: Vec::with_capacity(graph.n),
            next_shape: graph.n as u32,
            parents: Vec::new(),
        };
        let mut leaves = Vec::new();
        for v in 0..graph.n as u32 {
            let (mut degree, mut parent, mut kind) = (0, 0, 0);
            graph.for_each_link(v, |u, link| {
                (degree, parent, kind) = (degree + 1, parent ^ u, kind ^ link)
            });
            let vertex = Vertex { degree, parent, kind, shape: graph.class(v), size: 1, alike: 0 };
            meter.spend(1 + vertex.degree as usize)?;
            if vertex.degree == 1 {
                leaves.push(v);
            }
            peeled.vertices.push(vertex);
        }
        let mut layer = Vec::new();
        while !leaves.is_empty() {
            layer.clear();
            for batch in leaves.chunks(BATCH) {
                peeled.touch_parents(batch.iter().copied());
                for &v in batch {
                    let leaf = peeled.vertices[v as usize];
                    // Neither end of a lone edge is the parent of the other, so both stay.
                    if leaf.degree == 1 && peeled.vertices[leaf.parent as usize].degree > 1 {
                        layer.push((u64::from(leaf.shape) << 32 | u64::from(leaf.kind), v));
                    }
                }
            }
            leaves.clear();
            layer.sort_by_key(|leaf| leaf.0);
            for alike in layer.chunk_by(|a, b| a.0 == b.0) {
                peeled.hang(graph, alike, &mut leaves, meter)?;
            }
        }
        Ok(peeled)
    }

    /// Reads ahead with no branch between, so that the cache misses overlap.
    #[inline]
    fn touch_parents(&self, leaves: impl Iterator<Item = u32>) {
        let parents = leaves.map(|v| self.vertices[self.vertices[v as usize].parent as usize]);
        std::hint::black_box(parents.fold(0, |any, parent| any | parent.degree | parent.alike));
    }

    /// Hangs leaves of one shape and kind on their parents, and notes those that become leaves.
    fn hang(
        &mut self,
        graph: &Structure,
        alike: &[(u64, u32)],
        leaves: &mut Vec<u32>,
        meter: &Meter,
    ) -> Result<()> {
        self.parents.clear();
        for (index, &(_, v)) in alike.iter().enumerate() {
            if index % BATCH == 0 {
                let batch = &alike[index..alike.len().min(index + BATCH)];
                meter.spend(size_of::<Vertex>() * batch.len())?;
                self.touch_parents(batch.iter().map(|leaf| leaf.1));
            }
            let leaf = self.vertices[v as usize];
            self.vertices[v as usize].degree = u32::MAX;
            let parent = &mut self.vertices[leaf.parent as usize];
            parent.alike += 1;
            self.twigs.push(Twig {
                vertex: v,
                parent: leaf.parent,
                offset: parent.size,
                nth: parent.alike,
            });
            parent.size += leaf.size;
            parent.degree -= 1;
            parent.parent ^= v;
            parent.kind ^= graph.reverse[leaf.kind as usize];
            if parent.degree == 1 {
                leaves.push(leaf.parent);
            }
            if parent.alike == 1 {
                self.parents.push((u64::from(parent.shape) << 32, leaf.parent));
            }
        }
        for (key, v) in &mut self.parents {
            *key |= u64::from(std::mem::take(&mut self.vertices[*v as usize].alike));
        }
        self.parents.sort_unstable_by_key(|parent| parent.0);
        for equal in self.parents.chunk_by(|a, b| a.0 == b.0) {
            equal.iter().for_each(|&(_, v)| self.vertices[v as usize].shape = self.next_shape);
            self.next_shape += 1;
        }
        Ok(())
    }

    fn core(&self, graph: &Structure, kept: &[u32], meter: &Meter) -> Result<Structure> {
        // The core can be far denser than the mean, from which `induced` estimates its size.
        let link_count = graph.link_count - 2 * self.twigs.len();
        ensure_memory(size_of::<u32>() * 3 * (graph.n + link_count))?;
        let lists = induced(graph, kept, &mut vec![LEFT_OUT; graph.n], meter)?;
        let mut classes: Vec<u32> = kept.iter().map(|&v| self.vertices[v as usize].shape).collect();
        close_gaps(&mut classes, self.next_shape as usize);
        Ok(assemble(lists, &graph.reverse, classes)?.0)
    }
}

pub(crate) struct Trees<'a> {
    graph: &'a Structure,
    goal: Goal,
    meter: &'a Meter<'a>,
    /// The vertices that are left, with shapes as their classes, until that graph is handed out.
    core: Option<Structure>,
    kept: Vec<u32>,
    sizes: Vec<u32>,
    twigs: Vec<Twig>,
    solved: Solution,
}

impl<'a> Trees<'a> {
    pub fn peel(graph: &'a Structure, goal: Goal, meter: &'a Meter<'a>) -> Result<Self> {
        let layers = Layers::peel(graph, meter)?;
        let is_kept = |&v: &u32| layers.vertices[v as usize].degree != u32::MAX;
        let kept: Vec<u32> = (0..graph.n as u32).filter(is_kept).collect();
        let core = Some(layers.core(graph, &kept, meter)?);
        let sizes = layers.vertices.into_iter().map(|vertex| vertex.size).collect();
        let (twigs, solved) = (layers.twigs, Solution::default());
        Ok(Self { graph, goal, meter, core, kept, sizes, twigs, solved })
    }
}

impl Reduction for Trees<'_> {
    fn next_part(&mut self) -> Result<Option<Part>> {
        Ok(self.core.take().map(|graph| Part { graph, goal: self.goal }))
    }

    fn absorb(&mut self, _: &Structure, solution: Solution) -> Result<()> {
        self.solved = solution;
        Ok(())
    }

    fn lift(self) -> Result<Solution> {
        let Self { graph, goal, meter, kept, sizes, twigs, solved, .. } = self;
        let mut position = vec![0; graph.n];
        let mut next = 0;
        for v in solved.order.iter().map(|&v| kept[v as usize] as usize) {
            position[v] = next;
            next += sizes[v];
        }
        for twig in twigs.iter().rev() {
            meter.spend(size_of::<Twig>())?;
            position[twig.vertex as usize] = position[twig.parent as usize] + twig.offset;
        }
        let mut order = inverse(&position);

        let mut group = Group::default();
        if goal.group {
            let tree =
                |v: u32| &order[position[v as usize] as usize..][..sizes[v as usize] as usize];
            for twig in twigs.iter().filter(|twig| twig.nth > 1) {
                let (own, start) = (tree(twig.vertex), position[twig.vertex as usize] as usize);
                meter.spend(own.len())?;
                group.add_exchange(&order[start - own.len()..start], own, twig.nth as usize)?;
            }
            for moves in solved.group.generators() {
                let trees = moves.iter().map(|pair| pair.map(|v| tree(kept[v as usize])));
                let count = trees.clone().map(|[from, _]| from.len()).sum();
                meter.spend(count)?;
                group.add(
                    count,
                    trees.flat_map(|[from, to]| from.iter().zip(to).map(|(&u, &v)| [u, v])),
                )?;
            }
            group.order.multiply_by(&solved.group.order);
        }
        if !graph.classes.is_empty() {
            order.sort_by_key(|&v| graph.class(v));
        }
        Ok(Solution { order, group })
    }
}

/// Replaces numbers below `bound` by their ranks.
fn close_gaps(numbers: &mut [u32], bound: usize) {
    let mut rank = vec![0; bound];
    numbers.iter().for_each(|&number| rank[number as usize] = 1);
    rank.iter_mut().filter(|used| **used == 1).zip(0..).for_each(|(place, index)| *place = index);
    numbers.iter_mut().for_each(|number| *number = rank[*number as usize]);
}
