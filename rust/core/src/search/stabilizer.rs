//! Prunes the children of a node off the path with the automorphisms that fix the way to it.
//!
//! Nothing here has to be complete: a missed orbit costs time, never an answer. Each step is taken
//! only when the search below the node has already cost as much.

use super::{Walker, represents_orbit};
use crate::bits;
use crate::context::refill;
use crate::error::Result;
use crate::graph::structure::inverse;
use crate::group::Group;
use crate::hash;
use crate::limits::{Meter, ensure_memory};

/// Random elements kept for a stabiliser. So many nearly always have its orbits.
const SAMPLE_SIZE: usize = 6;
/// Carrying a sample down one level takes about this many passes over the vertices for each
/// element.
const PASSES_A_LEVEL: usize = 8;

type Permutation = Vec<u32>;

/// How much is known of a frame's stabiliser.
#[derive(Default)]
pub(super) enum Knowledge {
    #[default]
    Nothing,
    /// The generators that lie in it.
    Generators,
    /// Also random elements, made by Schreier's lemma.
    Sample(Vec<Permutation>),
}

impl Walker<'_, '_> {
    /// The next child of the top frame that is not known to be equivalent to another. The frames
    /// before `floor` are on the path.
    pub(super) fn next_child(&mut self, floor: usize) -> Result<Option<u32>> {
        self.pending(|_| true);
        let depth = self.frames.len() - 1;
        let frame = &self.frames[depth];
        if self.has_automorphisms()
            && (depth == 0 || !self.rules.paper)
            && frame.pending.as_ref().is_some_and(|pending| !pending.is_empty())
        {
            let spent = (self.refiner.work - frame.work_at_start) as usize;
            let n = self.refiner.graph.n;
            let base = floor.saturating_sub(1);
            match frame.knowledge {
                Knowledge::Nothing
                    if depth == 0 || spent >= self.generators.generator_count() + n =>
                {
                    self.prune(None)?
                }
                Knowledge::Generators if depth > base => {
                    let known = (base..depth).rev().find(|&above| {
                        matches!(self.frames[above].knowledge, Knowledge::Sample(_))
                    });
                    let levels = depth - known.unwrap_or(base);
                    if spent
                        >= SAMPLE_SIZE * (self.generators.weight() + PASSES_A_LEVEL * levels * n)
                    {
                        let sample = self.sample_stabilizer(known, base)?;
                        self.prune(Some(sample))?;
                    }
                }
                _ => {}
            }
        }
        Ok(self.pending(|_| true).pop())
    }

    fn prune(&mut self, sample: Option<Vec<Permutation>>) -> Result<()> {
        let (partition, orbits) = (self.refiner.partition(), &mut self.scratch_orbits);
        let frame = self.frames.last_mut().expect("the walker is below the root");
        self.refiner.context.meter.spend(self.refiner.graph.n + self.generators.weight())?;
        orbits.reset(self.refiner.graph.n);
        for moves in
            self.generators.generators().filter(|moves| moves_only(moves, partition.loose()))
        {
            moves
                .iter()
                .filter(|&&[v, _]| partition.cell_of(v) == frame.cell)
                .for_each(|&[u, v]| orbits.join(u, v));
        }
        for element in sample.iter().flatten() {
            partition.members(frame.cell).iter().for_each(|&v| orbits.join(v, element[v as usize]));
        }
        if let Some(pending) = &mut frame.pending {
            pending.retain(|&v| represents_orbit(v, orbits, &frame.early));
        }
        frame.knowledge = sample.map_or(Knowledge::Generators, Knowledge::Sample);
        Ok(())
    }

    /// Random elements that fix the way to the top frame, from the sample at depth `known`, or
    /// else from the generators that fix the way to depth `base`.
    fn sample_stabilizer(&self, known: Option<usize>, base: usize) -> Result<Vec<Permutation>> {
        let (n, meter) = (self.refiner.graph.n, &self.refiner.context.meter);
        ensure_memory(4 * SAMPLE_SIZE * n * size_of::<u32>())?;
        let mut random = Random(self.refiner.work);
        let mut sample = match known.map(|depth| &self.frames[depth].knowledge) {
            Some(Knowledge::Sample(sample)) => sample.clone(),
            _ => {
                let mut free = vec![u64::MAX; bits::words_for(n)];
                self.frames[..base].iter().for_each(|frame| bits::remove(&mut free, frame.chosen));
                random_products(&self.generators, &free, n, &mut random, meter)?
            }
        };
        for frame in &self.frames[known.unwrap_or(base)..self.frames.len() - 1] {
            meter.spend(SAMPLE_SIZE * PASSES_A_LEVEL * n)?;
            sample = fix_vertex(&sample, frame.chosen, &mut random);
        }
        Ok(sample)
    }
}

/// Whether a generator moves no vertex outside `set`.
pub(super) fn moves_only(moves: &[[u32; 2]], set: &[u64]) -> bool {
    moves.iter().all(|&[v, _]| bits::contains(set, v))
}

/// A seeded stream, so that runs repeat exactly.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(1);
        (hash::chain(hash::scramble(self.0), 0) >> 32) as usize % bound
    }
}

/// Products of random subsets of the generators that move only `free` vertices.
fn random_products(
    group: &Group,
    free: &[u64],
    n: usize,
    random: &mut Random,
    meter: &Meter,
) -> Result<Vec<Permutation>> {
    let usable: Vec<_> = group.generators().filter(|moves| moves_only(moves, free)).collect();
    let mut sample = vec![(0..n as u32).collect::<Permutation>(); SAMPLE_SIZE];
    let mut values = Vec::new();
    for element in &mut sample {
        for moves in usable.iter().chain(&usable).filter(|_| random.below(2) == 0) {
            meter.spend(moves.len())?;
            values.clear();
            values.extend(moves.iter().map(|&[_, to]| element[to as usize]));
            moves
                .iter()
                .zip(&values)
                .for_each(|(&[from, _], &value)| element[from as usize] = value);
        }
    }
    Ok(sample)
}

/// Random elements that fix `vertex`, in the group that `sample` generates.
fn fix_vertex(sample: &[Permutation], vertex: u32, random: &mut Random) -> Vec<Permutation> {
    const UNREACHED: u8 = u8::MAX;
    // A Schreier tree: for each vertex of the orbit, the element whose inverse leads towards the
    // root.
    let mut via = Vec::new();
    refill(&mut via, sample[0].len(), UNREACHED);
    let mut orbit = vec![vertex];
    let mut next = 0;
    while let Some(&v) = orbit.get(next) {
        for (index, element) in sample.iter().enumerate() {
            let image = element[v as usize];
            if image != vertex && via[image as usize] == UNREACHED {
                via[image as usize] = index as u8;
                orbit.push(image);
            }
        }
        next += 1;
    }
    let inverses: Vec<Permutation> = sample.iter().map(|element| inverse(element)).collect();
    let then = |element: &mut Permutation, second: &Permutation| {
        element.iter_mut().for_each(|v| *v = second[*v as usize])
    };
    let schreier_generator = |element: &Permutation| {
        let mut element = element.clone();
        for _ in 0..2 {
            then(&mut element, &sample[random.below(sample.len())]);
        }
        while element[vertex as usize] != vertex {
            let step = via[element[vertex as usize] as usize];
            then(&mut element, &inverses[step as usize]);
        }
        element
    };
    sample.iter().map(schreier_generator).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::group::Orbits;

    #[test]
    fn a_sample_of_a_point_stabiliser_has_its_orbits() {
        // The maps x -> ax + b modulo 13, with a a square: fixing 5 leaves two orbits of six.
        let affine = |a: u32, b: u32| (0..13).map(|x| (a * x + b) % 13).collect::<Permutation>();
        let sample =
            [affine(1, 1), affine(4, 0), affine(3, 7), affine(4, 2), affine(12, 1), affine(9, 9)];
        let mut orbits = Orbits::default();
        orbits.reset(13);
        for element in fix_vertex(&sample, 5, &mut Random(0)) {
            (0..13).for_each(|v| orbits.join(v, element[v as usize]));
        }
        let least: Vec<u32> = (0..13).map(|v| orbits.least(v)).collect();
        assert_eq!(least, [0, 1, 1, 0, 1, 5, 1, 0, 1, 1, 0, 0, 0]);
    }
}
