//! A stabiliser chain along the path, as random elements of each level's stabiliser.
//!
//! A few automorphisms of the root mostly generate the whole group. Their products then show the
//! orbits of every level, each for a fraction of a descent. What they miss is left to the search.

use super::arrival::Arrival;
use super::candidate::{Candidate, Moves, Source};
use super::schreier::{Permutation, SAMPLE_SIZE, fix_vertex, random_products};
use crate::bits;
use crate::error::Result;
use crate::group::Generators;
use crate::limits::ensure_memory;
use crate::random::Random;
use crate::reached::Strategy;
use crate::search::tree::{LeafSort, Level, Path, Step, Tree};

/// A chain costs a few passes over the vertices per level. It covers at most this many levels.
const MAX_LEVELS: usize = 64;
/// The sampled permutations of a chain hold at most this many images together.
const MAX_IMAGES: usize = 1 << 25;
/// A long chain is mostly that of a product of symmetric groups, for which fewer elements will do.
const LONG_CHAIN: usize = 12;
const SHORT_SAMPLE: usize = 4;
/// This many random automorphisms nearly always generate a large part of the group.
pub(super) const GENERATORS: usize = 2;
/// With fewer levels than this, one descent per level costs no more than a chain.
pub(super) const MIN_LEVELS: usize = 3;
/// Descents are costly from the mean degree `COSTLY_DEGREE` on, if all target cells have at least
/// `WIDE_CELL` vertices. A chain then pays with one level fewer than `MIN_LEVELS`.
const COSTLY_DEGREE: usize = 12;
const WIDE_CELL: usize = 256;

#[derive(Default)]
pub(super) struct Stabilizers {
    base: usize,
    /// By depth below `base`.
    samples: Vec<Vec<Permutation>>,
    /// The levels whose cells were each seen to be one orbit.
    transitive: usize,
}

impl Stabilizers {
    /// A chain for the levels in `depths`. It is made from those `generators`, by default the known
    /// ones, that fix the path down to the first of these levels.
    pub fn sample(
        tree: &mut Tree,
        path: &Path,
        depths: std::ops::Range<usize>,
        generators: Option<&Generators>,
    ) -> Result<Self> {
        let (n, meter) = (tree.cursor.graph().n, &tree.cursor.context().meter);
        let mut chain = Self { base: depths.start, ..Self::default() };
        let (generators, mut random) =
            (generators.unwrap_or(tree.known), Random::new(tree.cursor.work()));
        if generators.count() == 0 || depths.is_empty() {
            return Ok(chain);
        }
        ensure_memory(2 * SAMPLE_SIZE * n * size_of::<u32>())?;
        Strategy::StabilizerChain.note();
        let mut free = vec![u64::MAX; bits::words_for(n)];
        path.levels[..depths.start]
            .iter()
            .for_each(|level| bits::remove(&mut free, level.vertex()));
        let size = if depths.len() > LONG_CHAIN { SHORT_SAMPLE } else { SAMPLE_SIZE };
        chain.samples.push(random_products(generators, &free, (n, size), &mut random, meter)?);
        let max_levels = MAX_LEVELS.min(MAX_IMAGES / (SAMPLE_SIZE * n));
        for level in path.levels[depths].iter().take(max_levels) {
            let above = &chain.samples[chain.samples.len() - 1];
            if above.iter().all(|element| element.is_sorted()) {
                break;
            }
            ensure_memory(2 * SAMPLE_SIZE * n * size_of::<u32>())?;
            let (sample, orbit_size) = fix_vertex(above, level.vertex(), &mut random, meter)?;
            chain.samples.push(sample);
            chain.transitive += usize::from(orbit_size == level.size());
        }
        Ok(chain)
    }

    /// Whether it shows that each level from `floor` on is one orbit.
    pub fn is_complete(&self, path: &Path, floor: usize) -> bool {
        !self.is_empty() && self.base <= floor && self.base + self.transitive == path.levels.len()
    }

    pub fn is_empty(&self) -> bool {
        self.samples.is_empty()
    }

    /// Automorphisms that fix the path down to the level at `depth`.
    pub fn take(&mut self, depth: usize) -> Vec<Permutation> {
        let sample = depth.checked_sub(self.base).and_then(|index| self.samples.get_mut(index));
        sample.map(std::mem::take).unwrap_or_default()
    }
}

/// Tries to find [`GENERATORS`] uniformly random automorphisms of the path's node at `floor`, by
/// diving into random children. That works if every level is one orbit. The first level is the most
/// likely not to be, so after a failure it tries again from the next node. Also returns the depth
/// of the node that the automorphisms belong to.
pub(super) fn dive_at_random(
    tree: &mut Tree,
    path: &Path,
    floor: usize,
) -> Step<(Generators, usize)> {
    let is_worth_it = |tree: &Tree, levels: &[Level]| {
        // If the target cells have size 2, the group needs about one generator for each.
        let bits: u32 = levels.iter().map(|level| level.size().ilog2()).sum();
        let is_wide = |level: &Level| level.size() >= WIDE_CELL;
        let is_costly =
            tree.cursor.graph().mean_degree() >= COSTLY_DEGREE && levels.iter().all(is_wide);
        path.leaf.sort != LeafSort::Split
            && (MIN_LEVELS - usize::from(is_costly)..=MAX_LEVELS).contains(&levels.len())
            && bits as usize >= 2 * levels.len()
    };
    let (mut mapping, mut random) = (Candidate::default(), Random::new(0));
    if is_worth_it(tree, &path.levels[floor..]) {
        tree.stand_at(path, path.levels.len() - 1)?;
        tree.cursor.set_bookmark();
    }
    for top in floor..floor + 2 {
        let mut found = Generators::default();
        while found.count() < GENERATORS
            && is_worth_it(tree, &path.levels[top..])
            && let Some(moves) = dive_once(tree, path, top, &mut mapping, &mut random)?
        {
            found.add(moves.len(), moves)?;
        }
        if found.count() > 0 {
            return Ok((found, top));
        }
    }
    Ok((Generators::default(), floor))
}

fn dive_once(
    tree: &mut Tree,
    path: &Path,
    floor: usize,
    mapping: &mut Candidate,
    random: &mut Random,
) -> Step<Option<Moves>> {
    tree.stand_at(path, floor)?;
    let mut arrival = Arrival::new(Source::Same, tree.cursor.top().mark);
    loop {
        let v = tree.cursor.random_child(random)?;
        if !tree.replay(v, path)? {
            return Ok(None);
        }
        if tree.cursor.depth() == path.levels.len() {
            return Ok(arrival.read(tree, path, mapping)?.filter(|moves| !moves.is_empty()));
        }
        if tree.branch_like(path).is_none() {
            return Ok(None);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::rook;

    #[test]
    fn each_sample_fixes_the_way_to_its_level_and_moves_that_levels_vertex() {
        with_tree(&rook(7), |tree| {
            let path = tree.first_path().unwrap();
            let (found, _) = dive_at_random(tree, &path, 0).unwrap();
            assert_eq!(found.count(), GENERATORS);
            let mut chain = Stabilizers::sample(tree, &path, 0..3, Some(&found)).unwrap();
            for depth in 0..3 {
                let sample = chain.take(depth);
                let moves = |at: usize| {
                    let v = path.levels[at].vertex();
                    sample.iter().any(|element| element[v as usize] != v)
                };
                assert!(moves(depth) && !(0..depth).any(moves));
            }
        });
    }
}
