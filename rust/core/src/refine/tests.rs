//! The short cuts of refinement against plain counting, on graphs with several kinds of link.

use super::equitable::{Tally, holds};
use super::idle::IdleTest;
use super::partition::Partition;
use crate::certificate::scheme2::HARD_CORE;
use crate::graph::structure::Structure;
use crate::testing::{context, cycles, plain, with_refiner};
use crate::{Graph, GraphSpec};

fn directed_cycle(n: u32) -> Structure {
    let edges: Vec<_> = (0..n).map(|v| [v, (v + 1) % n]).collect();
    let spec = GraphSpec { n: n as usize, directed: true, edges: &edges, ..GraphSpec::default() };
    Graph::build(&spec).unwrap().structure
}

fn partition_by(colors: &[u32]) -> Partition {
    let mut partition = Partition::default();
    partition.reset(colors.len());
    partition.split_all(colors, &mut Default::default());
    partition
}

/// All ways to give six vertices three colours.
fn colorings() -> impl Iterator<Item = Vec<u32>> {
    (0..3u32.pow(6)).map(|code| (0..6).map(|v| code / 3u32.pow(v) % 3).collect())
}

#[test]
fn the_tally_tells_kinds_apart() {
    let graph = directed_cycle(6);
    for partition in colorings().map(|colors| partition_by(&colors)) {
        let verdict = Tally::default().is_equitable(&graph, &partition, &context().meter);
        assert_eq!(verdict.unwrap(), holds(&graph, &partition));
    }
}

#[test]
fn a_splitter_is_idle_only_if_it_is_so_for_every_kind() {
    let (graph, mut test) = (directed_cycle(6), IdleTest::default());
    for colors in colorings() {
        test.prepare(&graph.layers().unwrap(), &partition_by(&colors), &context().meter).unwrap();
        let is_alone = |v: usize| colors.iter().filter(|&&color| color == colors[v]).count() == 1;
        assert_eq!(test.is_idle(&[1]), is_alone(0) && is_alone(2));
    }
}

#[test]
fn a_splitter_is_not_idle_if_its_counts_only_agree_in_parity() {
    let (graph, mut test) = (cycles(&[6]), IdleTest::default());
    for (colors, is_idle) in [([0, 1, 0, 2, 0, 2], true), ([0, 0, 0, 2, 0, 2], false)] {
        test.prepare(&graph.layers().unwrap(), &partition_by(&colors), &context().meter).unwrap();
        assert_eq!(test.is_idle(&[0, 2]), is_idle);
    }
}

/// A flood carries news a few times across the layers, but only a step at a time along one.
#[test]
fn refinement_finishes_what_a_flood_leaves() {
    const RIM: u32 = 400;
    // Two wheels, with a square on every other edge of their rims.
    let wheel = |v: u32| [[v, v / RIM * RIM + (v + 1) % RIM], [v, 4 * RIM + v / RIM]];
    let mut edges: Vec<_> = (0..2 * RIM).flat_map(wheel).collect();
    edges.extend((0..2 * RIM).flat_map(|v| [[v, 2 * RIM + v], [2 * RIM + v, 2 * RIM + (v ^ 1)]]));
    with_refiner(&plain(4 * RIM + 2, edges), |refiner| {
        refiner.adopt(&HARD_CORE);
        refiner.individualize(0, 0, &mut ()).unwrap();
        assert!(holds(refiner.graph, refiner.partition()));
        assert!(refiner.partition().cell_count() > 2 * RIM as usize);
    });
}
