//! Matches two graphs whose roots have the same trace, as the paper's `AreIsomorphic` does.
//! **Free:** a match stores nothing, so no change here reaches a certificate.

use crate::graph::structure::{Structure, inverse};
use crate::method::Method;
use crate::search::group::{Arrival, Dive, Diver, Exhaustive, OrbitSearch, Source, shorten};
use crate::search::tree::{Path, Step, Tree};

/// A match without a group may take this many times the work of the first path.
const PATHS_WITHOUT_GROUP: u64 = 4;

type Mapping = Option<Vec<u32>>;

/// An isomorphism from `a` to `b`, checked link by link.
pub(super) fn find_mapping(a: &mut Tree, b: &mut Tree) -> Step<Mapping> {
    match a.method() {
        Method::Auto => match_in_stages(a, b),
        Method::Conauto | Method::Conauto12 => match_as_in_paper(a, b),
    }
}

/// The first descent matches most isomorphic pairs, so each group is found only once the match has
/// failed for a while without it. The group of `a` tells how branches may fail, and that of `b`
/// prunes them.
fn match_in_stages(a: &mut Tree, b: &mut Tree) -> Step<Mapping> {
    let (source, start) = (a.cursor.graph(), a.cursor.work());
    let mut path = a.first_path()?;
    let budget = PATHS_WITHOUT_GROUP * (a.cursor.work() - start);
    if let Some(mapping) = b.within(budget, |b| find_path(b, source, &mut path))? {
        return Ok(mapping);
    }
    settle_any(a, &mut path)?;
    if a.known.count() > 0 {
        let spent = a.cursor.work() - start;
        if let Some(mapping) = b.within(spent, |b| find_path(b, source, &mut path))? {
            return Ok(mapping);
        }
        let mut own_path = b.first_path()?;
        settle_any(b, &mut own_path)?;
    }
    find_path(b, source, &mut path)
}

fn settle_any(tree: &mut Tree, path: &mut Path) -> Step<()> {
    shorten(tree, path)?;
    OrbitSearch::default().find_group(tree, path)
}

fn match_as_in_paper(a: &mut Tree, b: &mut Tree) -> Step<Mapping> {
    let (mut path_a, mut path_b) = (extended_sequence(a)?, extended_sequence(b)?);
    if path_a.backtrack_amount() <= path_b.backtrack_amount() {
        find_path(b, a.cursor.graph(), &mut path_a)
    } else {
        Ok(find_path(a, b.cursor.graph(), &mut path_b)?.map(|back| inverse(&back)))
    }
}

/// The paper's `GenerateSequenceOfPartitions` and `FindAutomorphisms`. The latter is a limited
/// search, which here may take the work of one path per vertex.
fn extended_sequence(tree: &mut Tree) -> Step<Path> {
    let start = tree.cursor.work();
    let mut path = tree.first_path()?;
    let budget = (tree.cursor.work() - start).saturating_mul(tree.cursor.graph().n as u64);
    tree.within(budget, |tree| OrbitSearch::default().find_group(tree, &mut path))?;
    Ok(path)
}

/// Looks in `tree` for a path that is equivalent to one in `source`.
fn find_path(tree: &mut Tree, source: &Structure, path: &mut Path) -> Step<Mapping> {
    let (n, source) = (source.n, Source::Other(source));
    let mut exhaustive = Exhaustive::default();
    tree.cursor.return_to_root();
    tree.stop_sampling();
    let dive = match tree.branch_like(path) {
        Some(v) => Diver::default().dive(tree, v, path, source, &mut exhaustive)?,
        None => Dive::Unsure,
    };
    tree.cursor.return_to_root();
    let moves = match dive {
        Dive::Equivalent(moves) => Some(moves),
        _ => {
            let mut arrival = Arrival::new(source, tree.cursor.partition().mark());
            exhaustive.search(tree, path, &mut arrival)?
        }
    };
    Ok(moves.map(|moves| {
        let mut image: Vec<u32> = (0..n as u32).collect();
        moves.iter().for_each(|&[v, to]| image[v as usize] = to);
        image
    }))
}

#[cfg(test)]
mod tests {
    use crate::Method::{Auto, Conauto, Conauto12};
    use crate::scheme::Rules;
    use crate::scheme::named::{PAPER, SCHEME_ONE};
    use crate::testing::{cycles, match_under};

    #[test]
    fn every_method_gives_the_same_verdicts() {
        let search_alone = Rules { reduces: false, ..SCHEME_ONE };
        for setup in [(&PAPER, Conauto), (&PAPER, Conauto12), (&search_alone, Auto)] {
            let verdict = |other| match_under(setup, &cycles(&[3, 4, 5]), &cycles(other)).0;
            assert!(verdict(&[4, 5, 3]).is_some() && verdict(&[3, 3, 6]).is_none());
        }
    }
}
