//! The example that docs/algorithm.md draws, so that its pictures stay true.

use super::canonical::move_to_best_leaf;
use super::group::OrbitSearch;
use super::testing::with_sampled_tree;
use super::tree::Tree;
use crate::testing::plain;

/// The cells in order, as in `678 012345`.
fn cells(tree: &Tree) -> String {
    let partition = tree.cursor.partition();
    let spell = |cell| {
        let mut members: Vec<_> = partition.members(cell).iter().map(u32::to_string).collect();
        members.sort();
        members.concat()
    };
    partition.cells().map(spell).collect::<Vec<_>>().join(" ")
}

#[test]
fn the_example_of_the_manual_goes_as_drawn() {
    let hexagon = (0..6).map(|v| [v, (v + 1) % 6]);
    let graph = plain(9, hexagon.chain([[0, 6], [3, 6], [1, 7], [5, 7], [2, 8], [4, 8]]));
    with_sampled_tree(&graph, |tree| {
        assert_eq!(cells(tree), "678 012345");
        let (mut path, mut orbit_search) = (tree.first_path().unwrap(), OrbitSearch::default());
        let taken: Vec<_> = path.levels.iter().map(|level| level.vertex()).collect();
        assert_eq!(taken, [0, 2]);
        assert_eq!(cells(tree), "8 7 6 4 2 3 5 1 0");
        tree.stand_at(&path, 1).unwrap();
        assert_eq!(cells(tree), "8 7 6 24 3 15 0");

        orbit_search.find_group(tree, &mut path).unwrap();
        let orbit_sizes: Vec<_> = path.levels.iter().map(|level| level.orbit_size()).collect();
        assert_eq!(orbit_sizes, [Some(2), Some(2)]);
        assert_eq!(path.levels[0].deviating(), [1]);
        assert!(path.levels[0].has_better_rivals());

        move_to_best_leaf(tree, &mut path, &mut orbit_search).unwrap();
        assert_eq!((path.levels.len(), path.levels[0].vertex()), (1, 1));
        assert_eq!(path.leaf.order, [6, 8, 7, 3, 4, 5, 2, 0, 1]);
    });
}
