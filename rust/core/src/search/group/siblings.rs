//! Lists the children of nodes off the path, leaving out those that an automorphism maps to
//! another.
//!
//! Nothing here has to be complete: a missed orbit costs time, never an answer. Each step is taken
//! only once the search below the node has cost as much as the step does.

use super::schreier::{Permutation, SAMPLE_SIZE, fix_vertex, moves_only, random_products};
use crate::bits;
use crate::error::Result;
use crate::group::Orbits;
use crate::limits::ensure_memory;
use crate::random::Random;
use crate::reached::Strategy;
use crate::search::tree::{Cursor, Tree};

/// Carrying a sample down one level takes about this many passes over the vertices for each
/// element.
const PASSES_PER_LEVEL: usize = 8;

/// In composing permutations, this many images take the work of following one link.
const IMAGES_PER_LINK: usize = 4;

/// How much is known of a frame's stabiliser.
enum Knowledge {
    Nothing,
    /// The generators that lie in it.
    Generators,
    /// Those generators, and random elements of it too.
    Sample(Vec<Permutation>),
}

/// The children of one frame.
struct Children {
    depth: usize,
    serial: u64,
    /// The child that was taken before the others were listed.
    first: u32,
    /// Those still to try, greatest first.
    untried: Vec<u32>,
    taken: usize,
    knowledge: Knowledge,
}

#[derive(Default)]
pub(crate) struct Siblings {
    /// By depth. A frame is listed only when a second child is wanted.
    lists: Vec<Children>,
    orbits: Orbits,
}

impl Siblings {
    /// Whether a second child of the top frame has been asked for.
    pub fn has_listed(&mut self, cursor: &Cursor) -> bool {
        let is_gone = |list: &mut Children| {
            cursor.frames().get(list.depth).is_none_or(|frame| frame.serial != list.serial)
        };
        while self.lists.pop_if(is_gone).is_some() {}
        self.lists.last().is_some_and(|list| list.depth + 1 == cursor.depth())
    }

    /// Forgets all frames, and returns the automorphisms that were sampled for those of the cursor.
    pub fn take_samples(&mut self, cursor: &Cursor) -> impl Iterator<Item = Permutation> {
        self.has_listed(cursor);
        self.lists.drain(..).flat_map(|list| match list.knowledge {
            Knowledge::Sample(sample) => sample,
            _ => Vec::new(),
        })
    }

    /// The next child of the top frame that is not known to be equivalent to another. The frames
    /// before `floor` are on the path.
    pub fn next(&mut self, tree: &mut Tree, floor: usize) -> Result<Option<u32>> {
        tree.cursor.rewind();
        let (frame, depth) = (*tree.cursor.top(), tree.cursor.depth() - 1);
        if !self.has_listed(&tree.cursor) {
            let members = tree.cursor.partition().members(frame.cell).iter();
            let mut untried: Vec<u32> = members.copied().filter(|&v| v != frame.chosen).collect();
            untried.sort_unstable_by(|a, b| b.cmp(a));
            let (serial, first, knowledge) = (frame.serial, frame.chosen, Knowledge::Nothing);
            self.lists.push(Children { depth, serial, first, untried, taken: 0, knowledge });
        }
        if tree.known.count() > 0
            && (depth == 0 || tree.method().prunes_deeply())
            && !self.top().untried.is_empty()
        {
            self.learn_more(tree, floor.saturating_sub(1))?;
        }
        self.top().taken += 1;
        Ok(self.top().untried.pop())
    }

    /// How many children [`Self::next`] has given for the top frame. It must just have been called.
    pub fn taken(&mut self) -> usize {
        self.top().taken
    }

    fn top(&mut self) -> &mut Children {
        self.lists.last_mut().expect("the top frame is listed")
    }

    /// Learns more of the top frame's stabiliser, if the work so far justifies it. The frame at
    /// depth `base` is on the path.
    fn learn_more(&mut self, tree: &Tree, base: usize) -> Result<()> {
        let (depth, n) = (tree.cursor.depth() - 1, tree.cursor.graph().n);
        let spent = (tree.cursor.work() - tree.cursor.top().work_at_start) as usize;
        match self.top().knowledge {
            Knowledge::Nothing if depth == 0 || spent >= tree.known.count() + n => {
                self.prune(tree, None)
            }
            Knowledge::Generators if depth > base => {
                let above = self.lists.iter().rev().find_map(|list| match &list.knowledge {
                    Knowledge::Sample(sample) => Some((list.depth, &sample[..])),
                    _ => None,
                });
                let levels = depth - above.map_or(base, |above| above.0);
                if spent
                    < SAMPLE_SIZE * (tree.known.weight() + PASSES_PER_LEVEL * levels * n)
                        / IMAGES_PER_LINK
                {
                    return Ok(());
                }
                let sample = sample_stabilizer(tree, above, base)?;
                self.prune(tree, Some(sample))
            }
            _ => Ok(()),
        }
    }

    fn prune(&mut self, tree: &Tree, sample: Option<Vec<Permutation>>) -> Result<()> {
        Strategy::SiblingOrbits.note();
        let (cursor, orbits) = (&tree.cursor, &mut self.orbits);
        let (partition, cell) = (cursor.partition(), cursor.top().cell);
        cursor.context().meter.spend(cursor.graph().n + tree.known.weight())?;
        orbits.reset(cursor.graph().n);
        for moves in tree.known.iter().filter(|moves| moves_only(moves, partition.non_singletons()))
        {
            let within = moves.iter().filter(|&&[v, _]| partition.cell_of(v) == cell);
            within.for_each(|&[u, v]| orbits.join(u, v));
        }
        for element in sample.iter().flatten() {
            partition.members(cell).iter().for_each(|&v| orbits.join(v, element[v as usize]));
        }
        // Children are tried least first, so the least of an orbit has been tried or is yet to be.
        let list = self.lists.last_mut().expect("the top frame is listed");
        let taken = orbits.least(list.first);
        list.untried.retain(|&v| orbits.least(v) == v && v != taken);
        list.knowledge = sample.map_or(Knowledge::Generators, Knowledge::Sample);
        Ok(())
    }
}

/// Random automorphisms that fix every vertex individualised before the top frame. They come from
/// the sample at a depth `above`, or else from the generators that fix the path down to depth
/// `base`.
fn sample_stabilizer(
    Tree { cursor, known, .. }: &Tree,
    above: Option<(usize, &[Permutation])>,
    base: usize,
) -> Result<Vec<Permutation>> {
    let (n, meter) = (cursor.graph().n, &cursor.context().meter);
    ensure_memory(4 * SAMPLE_SIZE * n * size_of::<u32>())?;
    let mut random = Random::new(cursor.work());
    let (from, mut sample) = match above {
        Some((depth, sample)) => (depth, sample.to_vec()),
        None => {
            let mut free = vec![u64::MAX; bits::words_for(n)];
            cursor.frames()[..base].iter().for_each(|frame| bits::remove(&mut free, frame.chosen));
            (base, random_products(known, &free, (n, SAMPLE_SIZE), &mut random, meter)?)
        }
    };
    for frame in &cursor.frames()[from..cursor.depth() - 1] {
        sample = fix_vertex(&sample, frame.chosen, &mut random, meter)?.0;
    }
    Ok(sample)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::cycles;

    #[test]
    fn only_automorphisms_that_fix_the_way_prune() {
        with_tree(&cycles(&[3, 6]), |tree| {
            // Turning the hexagon while mirroring the triangle does not fix vertex 1.
            let turn = (3..9).map(|v| [v, 3 + (v + 1) % 6]);
            tree.known.add(8, turn.chain([[1, 2], [2, 1]])).unwrap();
            tree.known.add(4, [[4, 8], [8, 4], [5, 7], [7, 5]]).unwrap();
            tree.cursor.branch(0, 1, Default::default());
            tree.enter(1, &mut ()).unwrap();
            let hexagon = tree.cursor.partition().cell_of(3);
            tree.cursor.branch(hexagon, 3, Default::default());
            tree.cursor.charge(100);
            let mut siblings = Siblings::default();
            let listed: Vec<u32> = std::iter::from_fn(|| siblings.next(tree, 2).unwrap()).collect();
            assert_eq!(listed, [4, 5, 6]);
        });
    }
}
