//! The short cuts of refinement against plain counting, on graphs with several kinds of link.

use super::equitable::{EquitabilityCheck, holds};
use super::idle::IdleTest;
use super::partition::Partition;
use super::{Mode, Refiner, Trace};
use crate::graph::structure::Structure;
use crate::random::Random;
use crate::scheme::named::HARD_CORE;
use crate::testing::{context, cycles, plain, shuffle, with_refiner};
use crate::{Graph, GraphSpec, Storage};

/// Arcs from each vertex to those that lie this many `steps` ahead on a cycle.
fn circulant(n: u32, steps: &[u32]) -> Structure {
    let edges: Vec<_> =
        (0..n).flat_map(|v| steps.iter().map(move |step| [v, (v + step) % n])).collect();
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
fn the_fast_check_tells_kinds_apart() {
    let graph = circulant(6, &[1]);
    for partition in colorings().map(|colors| partition_by(&colors)) {
        let verdict =
            EquitabilityCheck::default().is_equitable(&graph, &partition, &context().meter);
        assert_eq!(verdict.unwrap(), holds(&graph, &partition));
    }
}

#[test]
fn a_splitter_is_idle_only_if_it_is_so_for_every_kind() {
    let (graph, mut test) = (circulant(6, &[1]), IdleTest::default());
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

/// Hashed refinement carries a difference across the layers a few times, but along one layer only a
/// step at a time.
#[test]
fn refinement_finishes_what_hashing_leaves() {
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

/// One kind of a splitter's links may single out vertices that the next kind has already reached.
#[test]
fn a_refinement_leaves_nothing_behind_for_the_next() {
    let trace_of = |refiner: &mut Refiner, v| {
        let (mark, mut trace) = (refiner.partition().mark(), Trace::default());
        refiner.individualize(v, 0, &mut trace).unwrap();
        refiner.undo(mark);
        trace.entries
    };
    for n in [24, 60, 150] {
        for step in 2..12 {
            for steps in [
                &[1, step][..],
                &[1, n - 1, step, n / 2 + step],
                &[1, n - 1, step, n - step, n / 2 + 1],
            ] {
                let graph = circulant(n, steps).into_storage(Storage::Sparse).unwrap();
                with_refiner(&graph, |refiner| {
                    // All vertices are equivalent.
                    let first = trace_of(refiner, 0);
                    assert!((0..8).all(|v| trace_of(refiner, v) == first), "{n} {steps:?}");
                });
            }
        }
    }
}

/// A random cover of a cubic graph, by rotations and reflections of its `sheets`.
fn dihedral_cover(base: u32, sheets: u32, random: &mut Random) -> Structure {
    let chords = shuffle(base as usize, random);
    let ring = (0..base).map(|v| [v, (v + 1) % base]);
    let mut edges = Vec::new();
    for [u, v] in ring.chain(chords.as_chunks().0.iter().copied()) {
        let (shift, step) =
            (random.below(sheets as usize) as u32, [1, sheets - 1][random.below(2)]);
        edges.extend(
            (0..sheets).map(|x| [u * sheets + x, v * sheets + (step * x + shift) % sheets]),
        );
    }
    plain(base * sheets, edges)
}

#[test]
fn an_equitability_check_leaves_the_trace_as_it_would_have_been() {
    let (random, mut shortened) = (&mut Random::new(0), 0);
    // About one in 400 of these has an equitability check.
    for sheets in [2, 3, 6].into_iter().cycle().take(6000) {
        let graph = dihedral_cover(120 / sheets, sheets, random);
        let [checked, whole] = [Mode::AtDepth(0), Mode::Plain].map(|mode| {
            with_refiner(&graph, |refiner| {
                let mut trace = Trace::default();
                if refiner.partition().size(refiner.partition().cell_of(0)) > 1 {
                    refiner.individualize_in(mode, 0, &mut trace).unwrap();
                }
                (trace.entries, refiner.context.stats().refinements)
            })
        });
        assert_eq!(checked.0, whole.0);
        shortened += usize::from(checked.1 < whole.1);
    }
    assert!(shortened > 0);
}
