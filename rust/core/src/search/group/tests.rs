//! Each strategy on graphs that are made to deceive it.

use super::guess::Guesser;

use super::orbit_search::OrbitSearch;
use super::stabilizers::Stabilizers;

use super::walks::Walker;
use crate::graph::structure::Structure;
use crate::group::Group;
use crate::search::testing::with_tree;
use crate::testing::{cycles, latin_square_graph, multipede};
use crate::verify::are_automorphisms;

fn is_automorphism(graph: &Structure, moves: Vec<[u32; 2]>) -> bool {
    let mut group = Group::default();
    group.add(moves.len(), moves).unwrap();
    are_automorphisms(graph, &group)
}

/// Turning a pair over is refined alike on both sides, whether or not the parities allow it.
#[test]
fn a_guess_is_not_taken_in_by_parity_gadgets() {
    let (mut found, mut refused) = (0, 0);
    for graph in (0..20).map(|seed| multipede(12, 12 + seed as u32 % 6, seed)) {
        with_tree(&graph, |tree| {
            for v in (0..24).step_by(2) {
                tree.cursor.return_to_root();
                tree.cursor.branch(tree.cursor.partition().cell_of(v), v, Default::default());
                match Guesser::default().guess(&mut tree.cursor, v, v + 1).unwrap() {
                    Some(moves) => {
                        assert!(is_automorphism(&graph, moves));
                        found += 1;
                    }
                    None => refused += 1,
                }
            }
        });
    }
    assert!(found > 0 && refused > 0);
}

#[test]
fn walks_are_not_taken_in_by_leaves_that_only_share_a_trace() {
    let multipedes = (0..20).map(|seed| multipede(12, 12 + seed as u32 % 6, seed));
    let mut found = 0;
    for graph in multipedes.chain((0..10).map(|seed| latin_square_graph(6, seed))) {
        with_tree(&graph, |tree| {
            let (mut path, mut walker) = (tree.first_path().unwrap(), Walker::new(0));
            let deadline = tree.cursor.work() + 30_000;
            while let Some(moves) = walker.find(tree, &mut path, 0, deadline).unwrap() {
                assert!(is_automorphism(&graph, moves));
                found += 1;
            }
        });
    }
    assert!(found > 0);
}

#[test]
fn a_chain_below_the_root_uses_no_generator_that_moves_the_way_there() {
    with_tree(&cycles(&[5, 5]), |tree| {
        let path = tree.first_path().unwrap();
        tree.known.add(10, (0..10).map(|v| [v, (v + 5) % 10])).unwrap();
        tree.known.add(5, (5..10).map(|v| [v, 5 + (v + 1) % 5])).unwrap();
        let sample = Stabilizers::sample(tree, &path, 1..path.levels.len(), None).unwrap().take(1);
        assert!(sample.iter().all(|element| element[0] == 0));
        assert!(sample.iter().any(|element| element[5] != 5));
    });
}

#[test]
fn a_chain_that_starts_below_a_level_says_nothing_of_it() {
    with_tree(&cycles(&[5, 7]), |tree| {
        let mut path = tree.first_path().unwrap();
        OrbitSearch::default().find_group(tree, &mut path).unwrap();
        let [whole, below] = [0, 1]
            .map(|top| Stabilizers::sample(tree, &path, top..path.levels.len(), None).unwrap());
        assert!(below.is_complete(&path, 1));
        assert!(!below.is_complete(&path, 0) && !whole.is_complete(&path, 0));
    });
}

#[test]
fn a_known_order_settles_a_path_only_if_each_cell_is_one_orbit() {
    for (lengths, is_transitive) in [([5, 5], true), ([5, 7], false)] {
        with_tree(&cycles(&lengths), |tree| {
            let mut path = tree.first_path().unwrap();
            OrbitSearch::default().find_group(tree, &mut path).unwrap();
            assert_eq!(path.is_transitive_under(&path.group_order()), is_transitive);
        });
    }
}
