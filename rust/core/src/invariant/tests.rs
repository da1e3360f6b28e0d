//! What is measured depends on the unlabelled graph alone, and not on how it is measured.

use super::Intersections;
use super::sign_matrix::SignMatrix;
use super::signs::quadruples;
use crate::Storage;
use crate::graph::structure::Structure;
use crate::random::Random;
use crate::testing::{context, latin_square_graph, relation, shuffle, shuffled};

#[test]
fn intersections_depend_on_neither_labels_nor_storage_nor_the_order_of_siblings() {
    let graph = latin_square_graph(8, 1);
    let measure = |seed: u64| {
        let name = shuffle(graph.n, &mut Random::new(seed));
        let storage = [Storage::Sparse, Storage::Dense][seed as usize % 2];
        let copy = shuffled(&graph, seed).into_storage(storage).unwrap();
        let (mut intersections, mut siblings) = (Intersections::default(), name[1..].to_vec());
        siblings.sort_unstable();
        let mut at =
            |parent, child| intersections.measure(&copy, &siblings, parent, child, &context());
        let both = |&child: &u32| [None, Some(name[0])].map(|parent| at(parent, child).unwrap());
        name[1..].iter().map(both).collect::<Vec<_>>()
    };
    let values = measure(0);
    assert!((1..4).all(|seed| measure(seed) == values));
    assert!(values.iter().any(|&value| value != values[0]));
}

/// Whether the rows of the matrix around vertex 2 are measured together. Then each has its own value.
fn is_measured_together(graph: &Structure) -> bool {
    let (context, layers) = (context(), graph.layers().unwrap());
    let (kernel, meter) = (context.kernel, &context.meter);
    let Some(all) = SignMatrix::around(&layers[0], 2, kernel, meter).unwrap() else {
        return false;
    };
    for (pair, value) in all.vertices.iter().zip(all.quadruples(meter).unwrap()) {
        for &v in pair {
            assert_eq!(quadruples(&layers[0], v, kernel, meter).unwrap().0, u64::from(value));
        }
    }
    true
}

#[test]
fn rows_are_measured_together_only_if_all_see_the_same_matrix() {
    // Sylvester's matrix of order 16: the signed rows from 0, and the signed columns from 32.
    let entry = |column: u32, row: u32| {
        (32..64).contains(&column)
            && row < 32
            && ((row / 2) & (column / 2 % 16)).count_ones() % 2 == (row ^ column) % 2
    };
    assert!(is_measured_together(&relation(64, entry)));
    // The columns lack their negatives.
    assert!(!is_measured_together(&relation(64, |u, v| u % 2 == 0 && v > 1 && entry(u, v))));
    // One more vertex meets half of the columns of some rows.
    let mut refused = 0;
    for seed in 0..40 {
        let columns = &shuffle(32, &mut Random::new(seed))[..16];
        let meets = |v: u32| v >= 32 && columns.contains(&(v - 32));
        let graph = relation(65, |u, v| if u == 64 { meets(v) } else { entry(u, v) });
        refused += usize::from(!is_measured_together(&graph));
    }
    assert!(refused > 0);
}
