//! Builds a tower from generators and a base, in time and memory near what the generators take.

use std::cmp::Reverse;

use super::forest::{Forest, NONE, Path};
use super::product::{Moves, Product, Sparse};
use super::tower::{Level, Tower};
use crate::error::Result;
use crate::group::Generators;
use crate::limits::{Meter, ensure_memory};

/// A generator that takes the base point further than this from its tree's root is conjugated to
/// take it to the root. That turns a path of twins into a star.
const MAX_ENTRY_DEPTH: usize = 3;
/// A level joins trees in at most this many steps, and one more for each of its generators.
const MAX_HOPS: usize = 8;
const MAX_SHORT_CUTS: usize = 64;
const BYTES_PER_VERTEX: usize = 96;

/// Every generator must move a point of `base`.
///
/// The first `kept` become labels even if no link needs them, since another base may.
pub(super) fn build(
    n: usize,
    generators: &Generators,
    kept: usize,
    base: &[u32],
    meter: &Meter,
) -> Result<Tower> {
    ensure_memory(BYTES_PER_VERTEX * n + size_of::<[u32; 8]>() * generators.count())?;
    let mut level_of = vec![NONE; n];
    (0..).zip(base).for_each(|(level, &v)| level_of[v as usize] = level);
    let with_level = |(index, moves): (usize, &Moves)| {
        Some((moves.iter().map(|&[v, _]| level_of[v as usize]).min()?, index))
    };
    let mut sorted: Vec<_> = generators.iter().enumerate().filter_map(with_level).collect();
    sorted.sort_by_key(|&(level, _)| Reverse(level));

    let (mut builder, mut levels) = (Builder::new(n, meter), Vec::new());
    for own in sorted.chunk_by(|a, b| a.0 == b.0) {
        let moves = own.iter().map(|&(_, index)| generators.get(index));
        let kept = own.partition_point(|&(_, index)| index < kept);
        levels.push(builder.add_level(base[own[0].0 as usize], moves, kept)?);
    }
    levels.reverse();

    let vertices = builder.trees.in_runs();
    let mut position = vec![0; n];
    (0..).zip(&vertices).for_each(|(at, &v)| position[v as usize] = at);
    level_of.fill(NONE);
    let place = |(index, (base, root, size, labels)): (u32, (u32, u32, u32, _))| {
        level_of[base as usize] = index;
        Level { base, orbit: position[root as usize]..position[root as usize] + size, labels }
    };
    let levels = (0..).zip(levels).map(place).collect();
    Ok(Tower { forest: builder.forest, levels, vertices, position, level_of })
}

/// The vertices of each tree of the forest, as a list that starts at its root.
struct Trees {
    toward_root: Vec<u32>,
    size: Vec<u32>,
    next: Vec<u32>,
    last: Vec<u32>,
}

impl Trees {
    fn new(n: usize) -> Self {
        let own: Vec<u32> = (0..n as u32).collect();
        Self { toward_root: own.clone(), size: vec![1; n], next: vec![NONE; n], last: own }
    }

    fn root(&mut self, mut v: u32) -> u32 {
        while self.toward_root[v as usize] != v {
            self.toward_root[v as usize] = self.toward_root[self.toward_root[v as usize] as usize];
            v = self.toward_root[v as usize];
        }
        v
    }

    fn append(&mut self, root: u32, other: u32) {
        self.toward_root[other as usize] = root;
        self.size[root as usize] += self.size[other as usize];
        self.next[self.last[root as usize] as usize] = other;
        self.last[root as usize] = self.last[other as usize];
    }

    fn in_runs(&self) -> Vec<u32> {
        let next = |&v: &u32| Some(self.next[v as usize]).filter(|&next| next != NONE);
        let roots = (0..self.next.len() as u32).filter(|&v| self.toward_root[v as usize] == v);
        roots.flat_map(|root| std::iter::successors(Some(root), next)).collect()
    }
}

/// A move of one of the level's generators that leads from one tree into another.
#[derive(Clone, Copy)]
struct Bridge {
    ends: [u32; 2],
    generator: u32,
    /// The next bridge out of the same tree.
    next: u32,
}

/// A tree that the breadth-first search has reached.
#[derive(Clone, Copy)]
struct Visit {
    root: u32,
    bridge: u32,
    /// The visit that the bridge comes from.
    from: u32,
    hops: u32,
}

struct Builder<'a> {
    forest: Forest,
    trees: Trees,
    meter: &'a Meter<'a>,
    product: Sparse,
    path: Path,
    /// This field and those after it describe the current level.
    generators: Generators,
    bridges: Vec<Bridge>,
    first_bridge: Vec<u32>,
    /// The roots of the trees that have bridges.
    bridged: Vec<u32>,
    visits: Vec<Visit>,
    is_visited: Vec<bool>,
    label_of: Vec<u32>,
}

impl<'a> Builder<'a> {
    fn new(n: usize, meter: &'a Meter<'a>) -> Self {
        Self {
            forest: Forest::new(n),
            trees: Trees::new(n),
            meter,
            product: Sparse::identity(n),
            path: Path::default(),
            generators: Generators::default(),
            bridges: Vec::new(),
            first_bridge: vec![NONE; n],
            bridged: Vec::new(),
            visits: Vec::new(),
            is_visited: vec![false; n],
            label_of: Vec::new(),
        }
    }

    /// Returns the base point, the root and size of its tree, and the new labels.
    fn add_level<'m>(
        &mut self,
        base: u32,
        generators: impl Iterator<Item = &'m Moves>,
        kept: usize,
    ) -> Result<(u32, u32, u32, std::ops::Range<u32>)> {
        self.generators.retain(|_| false);
        self.bridges.clear();
        self.bridged.drain(..).for_each(|root| self.first_bridge[root as usize] = NONE);
        for moves in generators {
            self.add_generator(base, moves)?;
        }
        // The largest tree keeps its root.
        self.bridged.sort_by_key(|&root| Reverse(self.trees.size[root as usize]));
        for short_cuts in 0.. {
            let max_hops = if short_cuts < MAX_SHORT_CUTS {
                MAX_HOPS + self.generators.count()
            } else {
                usize::MAX
            };
            if self.visit_trees(max_hops)? {
                break;
            }
            self.add_short_cut()?;
        }
        let first_label = self.forest.labels.count() as u32;
        self.join_trees(kept)?;
        let (root, end) = (self.trees.root(base), self.forest.labels.count() as u32);
        Ok((base, root, self.trees.size[root as usize], first_label..end))
    }

    fn add_generator(&mut self, base: u32, moves: &Moves) -> Result<()> {
        let entry = moves.iter().find(|pair| pair[0] == base).map_or(base, |pair| pair[1]);
        self.product.reset();
        if self.forest.climb(entry).nth(MAX_ENTRY_DEPTH).is_some() {
            // Deeper levels fix the base point, so the level's group stays the same.
            let ends = [entry, self.trees.root(entry)];
            self.forest.multiply(&mut self.product, ends, &mut self.path, self.meter)?;
        }
        let conjugate = moves.iter().map(|pair| pair.map(|v| self.product.image(v)));
        self.generators.add(moves.len(), conjugate)?;
        self.add_bridges()
    }

    /// Adds the bridges that the newest generator makes between trees.
    fn add_bridges(&mut self) -> Result<()> {
        let generator = self.generators.count() - 1;
        let moves = self.generators.get(generator);
        if self.bridges.len() + moves.len() > self.bridges.capacity() {
            ensure_memory(2 * size_of::<Bridge>() * (self.bridges.len() + moves.len()))?;
        }
        for &ends in moves {
            let [root, other] = ends.map(|v| self.trees.root(v));
            if root != other {
                let first = &mut self.first_bridge[root as usize];
                if *first == NONE {
                    self.bridged.push(root);
                }
                let next = std::mem::replace(first, self.bridges.len() as u32);
                self.bridges.push(Bridge { ends, generator: generator as u32, next });
            }
        }
        self.meter.spend(moves.len())
    }

    /// Searches breadth first from the largest tree of each new orbit. Gives up at a tree that is
    /// more than `max_hops` hops away, which is then the last visit.
    fn visit_trees(&mut self, max_hops: usize) -> Result<bool> {
        self.visits.drain(..).for_each(|visit| self.is_visited[visit.root as usize] = false);
        let mut done = 0;
        for &root in &self.bridged {
            if !std::mem::replace(&mut self.is_visited[root as usize], true) {
                self.visits.push(Visit { root, bridge: NONE, from: NONE, hops: 0 });
            }
            while let Some(&Visit { root, hops, .. }) = self.visits.get(done) {
                let mut bridge = self.first_bridge[root as usize];
                while bridge != NONE {
                    let Bridge { ends: [_, to], next, .. } = self.bridges[bridge as usize];
                    let root = self.trees.root(to);
                    if !std::mem::replace(&mut self.is_visited[root as usize], true) {
                        self.visits.push(Visit { root, bridge, from: done as u32, hops: hops + 1 });
                        if hops as usize >= max_hops {
                            return Ok(false);
                        }
                    }
                    bridge = next;
                    self.meter.spend(1)?;
                }
                done += 1;
            }
        }
        Ok(true)
    }

    /// Adds the product along the path to the last visit as a generator. Without these, an element
    /// of a long cycle's group would be a product of as many generators as the cycle has vertices.
    fn add_short_cut(&mut self) -> Result<()> {
        self.product.reset();
        let (mut visit, mut exit) = (self.visits[self.visits.len() - 1], None);
        while visit.bridge != NONE {
            let Bridge { ends: [from, to], generator, .. } = self.bridges[visit.bridge as usize];
            let ends = [to, exit.unwrap_or(to)];
            self.forest.multiply(&mut self.product, ends, &mut self.path, self.meter)?;
            let factor = self.generators.get(generator as usize);
            self.product.multiply(factor, false);
            self.meter.spend(factor.len())?;
            (visit, exit) = (self.visits[visit.from as usize], Some(from));
        }
        self.generators.add(self.product.touched().len(), self.product.moves())?;
        self.add_bridges()
    }

    fn join_trees(&mut self, kept: usize) -> Result<()> {
        self.label_of.clear();
        self.label_of.resize(self.generators.count(), NONE);
        let mut label = |labels: &mut Generators, generator: usize| -> Result<u32> {
            if self.label_of[generator] == NONE {
                self.label_of[generator] = labels.count() as u32;
                let moves = self.generators.get(generator);
                labels.add(moves.len(), moves.iter().copied())?;
            }
            Ok(self.label_of[generator])
        };
        (0..kept).try_for_each(|generator| label(&mut self.forest.labels, generator).map(drop))?;
        let mut top = NONE;
        for &Visit { root, bridge, .. } in &self.visits {
            if bridge == NONE {
                top = root;
                continue;
            }
            let Bridge { ends, generator, .. } = self.bridges[bridge as usize];
            let label = label(&mut self.forest.labels, generator as usize)?;
            self.forest.link(ends, label);
            self.trees.append(top, root);
            self.meter.spend(1)?;
        }
        Ok(())
    }
}
