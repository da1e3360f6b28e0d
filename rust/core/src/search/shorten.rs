//! Picks the shortest of several first paths, where the tree is binary and has no symmetry.
//!
//! There every level saved halves the search. The choice depends on labels, so it serves groups
//! and matches only.

use super::monitor::Step;
use super::path::Path;
use super::tree::Tree;

/// One other path is tried for every so many leaves that the tree may have, up to a limit.
const LEAVES_A_TRY: usize = 32;
const MAX_TRIES: usize = 64;
/// Larger cells are mostly pruned at once, so their product says little about the tree.
const MAX_CELL: usize = 4;

fn leaves(path: &Path) -> usize {
    path.levels.iter().fold(1, |product, level| product.saturating_mul(level.size))
}

/// May exchange `path`, whose frames the cursor holds, for a shorter one.
pub(super) fn shorten(tree: &mut Tree, path: &mut Path) -> Step<()> {
    if leaves(path) < 2 * LEAVES_A_TRY
        || path.levels.iter().any(|level| level.size > MAX_CELL)
        || !ends_rigid(tree, path)?
    {
        return Ok(());
    }
    let (mut best, mut fewest) = (0, leaves(path));
    let mut tries = 1;
    while tries < MAX_TRIES.min(fewest / LEAVES_A_TRY) {
        tree.selector.pivots.set_variant(tries);
        let other = leaves(&tree.first_path()?);
        if other < fewest {
            (best, fewest) = (tries, other);
        }
        tries += 1;
    }
    tree.selector.pivots.set_variant(best);
    *path = tree.first_path()?;
    Ok(())
}

/// Whether the last level has a child that fails at once.
fn ends_rigid(tree: &mut Tree, path: &Path) -> Step<bool> {
    let level = &path.levels[tree.cursor.depth() - 1];
    tree.cursor.rewind();
    let members = tree.cursor.partition().members(level.cell).iter().copied();
    let deviation = match members.filter(|&v| v != level.vertex).min() {
        Some(v) => tree.follow(v, path)?,
        None => None,
    };
    tree.cursor.choose(level.vertex);
    Ok(deviation.is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::testing::with_tree;
    use crate::testing::multipede;

    #[test]
    fn a_rigid_binary_tree_gets_a_shorter_path() {
        let saved = |seed| {
            with_tree(&multipede(150, 190, seed), |tree| {
                let mut path = tree.first_path().unwrap();
                let before = leaves(&path);
                shorten(tree, &mut path).unwrap();
                leaves(&path) < before
            })
        };
        assert!((0..20).any(saved));
    }
}
