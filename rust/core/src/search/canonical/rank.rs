//! Chooses the canonical path from the root down, for as long as the choice is unique.
//!
//! At a node that is canonical up to automorphisms, the exact orbits are known. So its children can
//! be ranked by more than their traces, and the search goes on only below those that rank first.

use crate::reached::Strategy;
use crate::refine::{Follower, Trace};
use crate::scheme::Ranking;
use crate::search::group::{OrbitSearch, PathOrbits};
use crate::search::tree::{LeafSort, Level, Path, Rivals, Step, Tree};

/// Moves a settled path to the child that ranks first, level by level. If several orbits tie at a
/// level, it stops and leaves them as that level's rivals. The levels above then have none.
pub(super) fn follow_ranks(
    tree: &mut Tree,
    path: &mut Path,
    ranking: &Ranking,
    orbit_search: &mut OrbitSearch,
) -> Step<()> {
    let mut depth = 0;
    while let Some(offset) = path.levels[depth..].iter().position(Level::has_rivals) {
        Strategy::Ranks.note();
        depth += offset;
        let own = path.levels[depth].vertex();
        let mut orbits = PathOrbits::new(tree, path)?;
        orbits.rise_to(tree, depth)?;
        let mut first = best_traces(tree, path, depth)?;
        if first.len() > 1 && !tree.cursor.partition().is_discrete() {
            keep_smallest_orbits(&mut orbits, path.members(depth), &mut first);
            if first.len() > 1
                && (ranking.uses_intersections)(tree.cursor.graph(), path.levels[depth].size())
            {
                Strategy::ChildInvariant.note();
                keep_rarest_intersections(tree, &mut first)?;
            }
        }
        let chosen = first.remove(first.iter().position(|&v| v == own).unwrap_or(0));
        if chosen != own {
            let order = group_order(path, depth, Level::orbit_size);
            let orbit_size = orbits.count(chosen, path.members(depth));
            path.levels[depth].set_orbit_size(orbit_size);
            tree.move_path(path, depth, chosen)?;
            // If the cells below multiply up to the known order, each is one orbit.
            if order.is_some() && order == group_order(path, depth, |level| Some(level.size())) {
                path.settle_as_single_orbits(depth + 1);
            } else {
                orbit_search.settle_below(tree, path, depth, depth + 1)?;
            }
        }
        first.sort_unstable_by(|a, b| b.cmp(a));
        path.levels[depth].set_rivals(first);
        if path.levels[depth].has_rivals() {
            break;
        }
    }
    Ok(())
}

/// One child from each orbit that has the level's best trace. If there are several, the cursor is left
/// at one of them.
fn best_traces(tree: &mut Tree, path: &mut Path, depth: usize) -> Step<Vec<u32>> {
    tree.stand_at(path, depth)?;
    let level = &mut path.levels[depth];
    let Rivals { children: mut rivals, are_better } = level.take_rivals();
    let (mut best, mut trace) = (Vec::new(), Trace::default());
    if !are_better {
        // These rivals all have the same trace as the path's child.
        rivals.push(level.vertex());
        tree.cursor.replay(level.vertex(), &path.trace, level.trace_start())?;
        return Ok(rivals);
    }
    if rivals.len() == 1 {
        return Ok(rivals);
    }
    for v in rivals {
        let mut follower = Follower::new(&trace.entries);
        tree.enter(v, &mut follower)?;
        match follower.deviation() {
            None => best.push(v),
            Some(deviation) if deviation.better => {
                trace.truncate(0);
                tree.enter(v, &mut trace)?;
                best = vec![v];
            }
            Some(_) => {}
        }
    }
    if best.len() > 1 {
        tree.cursor.replay(best[0], &trace, 0)?;
    }
    Ok(best)
}

/// A small orbit has a large stabiliser, and so few inequivalent leaves below it.
fn keep_smallest_orbits(orbits: &mut PathOrbits, cell: &[u32], children: &mut Vec<u32>) {
    let mut names: Vec<u32> = cell.iter().map(|&v| orbits.least(v)).collect();
    names.sort_unstable();
    let mut size = |v: u32| {
        let name = orbits.least(v);
        names.partition_point(|&other| other <= name) - names.partition_point(|&other| other < name)
    };
    let smallest = children.iter().map(|&v| size(v)).min();
    children.retain(|&v| Some(size(v)) == smallest);
}

fn keep_rarest_intersections(tree: &mut Tree, children: &mut Vec<u32>) -> Step<()> {
    let measured = children.iter().map(|&v| Ok((tree.intersections(v)?, v)));
    let mut measured = measured.collect::<Step<Vec<_>>>()?;
    measured.sort_unstable();
    let rarest = measured.chunk_by(|a, b| a.0 == b.0).min_by_key(|alike| alike.len());
    *children = rarest.into_iter().flatten().map(|child| child.1).collect();
    Ok(())
}

/// The order of the group at the path's node at `depth`, given the size of the level's orbit and of
/// each one below, if the leaf adds nothing and the number fits.
fn group_order(
    path: &Path,
    depth: usize,
    size_below: impl Fn(&Level) -> Option<usize>,
) -> Option<u128> {
    let own = path.levels[depth].orbit_size().filter(|_| path.leaf.sort == LeafSort::Discrete)?;
    path.levels[depth + 1..]
        .iter()
        .try_fold(own as u128, |order, level| order.checked_mul(size_below(level)? as u128))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scheme::named::HARD_CORE;
    use crate::search::testing::with_tree;
    use crate::testing::rook_and_shrikhande;

    #[test]
    fn of_children_with_one_trace_the_smallest_orbit_is_taken_and_the_order_is_kept() {
        for (kinds, rare) in [([0, 0, 1], 2), ([1, 0, 1], 1), ([0, 1, 1], 0), ([1, 1, 0], 2)] {
            with_tree(&rook_and_shrikhande(&kinds), |tree| {
                let (mut orbit_search, mut path) =
                    (OrbitSearch::default(), tree.first_path().unwrap());
                orbit_search.find_group(tree, &mut path).unwrap();
                let order = path.group_order().to_u128();
                follow_ranks(tree, &mut path, HARD_CORE.ranking.unwrap(), &mut orbit_search)
                    .unwrap();
                assert!(order.is_some() && path.group_order().to_u128() == order);
                assert_eq!(path.levels[0].vertex() / 16, rare);
            });
        }
    }
}
