//! Exchanges the first path for a shorter one.

use crate::random::Random;
use crate::reached::Strategy;
use crate::search::tree::{LeafSort, Path, Step, Tree};

/// One other path is tried per this many leaves that the tree may have, up to `MAX_TRIES`.
const LEAVES_PER_TRY: usize = 32;
const MAX_TRIES: usize = 64;
/// Larger cells are mostly pruned at once, so their product says little about the tree.
const MAX_CELL: usize = 4;

/// This many siblings are tried in place of the last node but one, if the last two target cells
/// have at least `MIN_WIDE_CELL` vertices.
const SIBLINGS_TRIED: usize = 3;
const MIN_WIDE_CELL: usize = 32;

/// So many random paths are tried once a level has cost this many descents. One is taken if its tree
/// seems this many times smaller.
const RANDOM_PATHS: usize = 4;
const DESCENTS_PER_DRAGGING_LEVEL: u64 = 32;
const MIN_GAIN: usize = 4;

fn leaves(path: &Path) -> usize {
    path.levels.iter().fold(1, |product, level| product.saturating_mul(level.size()))
}

/// Picks the shortest of several paths, where the tree is binary and has no symmetry. Every level
/// saved there halves the search. The tree then depends on labels, so this is only for groups and
/// matches.
pub(crate) fn shorten(tree: &mut Tree, path: &mut Path) -> Step<()> {
    if leaves(path) < 2 * LEAVES_PER_TRY
        || path.levels.iter().any(|level| level.size() > MAX_CELL)
        || !ends_rigid(tree, path)?
    {
        return Ok(());
    }
    Strategy::ShorterPath.note();
    let (mut best, mut fewest) = (0, leaves(path));
    let mut tries = 1;
    while tries < MAX_TRIES.min(fewest / LEAVES_PER_TRY) {
        tree.vary_target_cells(tries);
        let other = leaves(&tree.first_path()?);
        if other < fewest {
            (best, fewest) = (tries, other);
        }
        tries += 1;
    }
    tree.vary_target_cells(best);
    *path = tree.first_path()?;
    Ok(())
}

/// Replaces the end of `path` for as long as a sibling is discrete one level sooner. A path through
/// a rare node is long, and slow to find again. The tree stays the same, so this suits any goal.
/// Returns whether the last level was seen to have a child that fails.
pub(super) fn cut_short(tree: &mut Tree, path: &mut Path) -> Step<bool> {
    let mut random = Random::new(0);
    while let [_, .., above, last] = &path.levels[..]
        && above.size().min(last.size()) >= MIN_WIDE_CELL
        && path.leaf.sort == LeafSort::Discrete
    {
        let depth = path.levels.len() - 2;
        if !ends_rigid(tree, path)? {
            break;
        }
        tree.stand_at(path, depth)?;
        let (mut tries, mut v) = (0, above.vertex());
        while tries < SIBLINGS_TRIED && (tries == 0 || !tree.cursor.partition().is_discrete()) {
            v = tree.cursor.random_child(&mut random)?;
            tries += 1;
            if tree.follow(v, path)?.is_some() {
                tree.enter(v, &mut ())?;
            }
        }
        if !tree.cursor.partition().is_discrete() {
            return Ok(true);
        }
        Strategy::ShorterPath.note();
        tree.move_path(path, depth, v)?;
    }
    Ok(false)
}

/// Whether a settled level has cost so much, for nothing, that the levels above will cost more.
pub(super) fn is_dragging(path: &Path, depth: usize) -> bool {
    let (level, descent) = (&path.levels[depth], path.levels.iter().map(|level| level.costs.child));
    depth > 0
        && level.has_failures() == Some(true)
        && level.costs.settling > DESCENTS_PER_DRAGGING_LEVEL * descent.sum::<u64>()
}

/// A random path with far fewer leaves, if one turns up. In a numbering that follows the graph's
/// construction, the least vertices lie in special position and tell refinement little.
pub(super) fn typical_path(tree: &mut Tree, path: &Path) -> Step<Option<Path>> {
    let (mut random, mut best, mut fewest) = (Random::new(0), None, leaves(path) / MIN_GAIN);
    for _ in 0..RANDOM_PATHS {
        let other = tree.random_path(&mut random)?;
        if leaves(&other) < fewest {
            Strategy::TypicalPath.note();
            (fewest, best) = (leaves(&other), Some(other));
        }
    }
    Ok(best)
}

/// Whether the last level has a child that fails at once.
fn ends_rigid(tree: &mut Tree, path: &Path) -> Step<bool> {
    let level = &path.levels[path.levels.len() - 1];
    tree.stand_at(path, path.levels.len() - 1)?;
    let members = tree.cursor.partition().members(level.cell()).iter().copied();
    let deviation = match members.filter(|&v| v != level.vertex()).min() {
        Some(v) => tree.follow(v, path)?,
        None => None,
    };
    tree.cursor.choose(level.vertex());
    Ok(deviation.is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_group_tree;
    use crate::testing::multipede;

    #[test]
    fn a_rigid_binary_tree_gets_a_shorter_path() {
        let saved = |seed| {
            with_group_tree(&multipede(150, 190, seed), |tree| {
                let mut path = tree.first_path().unwrap();
                let before = leaves(&path);
                shorten(tree, &mut path).unwrap();
                leaves(&path) < before
            })
        };
        assert!((0..20).any(saved));
    }
}
