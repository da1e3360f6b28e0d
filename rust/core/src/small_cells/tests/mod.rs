//! The method against brute force, the search, and orders that are known by theory.

mod chain;
pub(super) mod graphs;

use std::time::Instant;

use super::{could_apply, solve};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::graph::structure::inverse;
use crate::group::Group;
use crate::refine::{Buffers, Refiner};
use crate::scheme::hash;
use crate::scheme::named::SCHEME_ONE;
use crate::solution::{Goal, Solution};
use crate::{Graph, Kernel, Limits, Scheme, Solver, Storage};
use graphs::{Draft, Random, tangle};

/// The search is asked about graphs of up to this many vertices.
const SEARCHED: usize = 160;

/// Refines, fixes some vertices, retires the dead cells if asked to, and solves.
fn solve_at(
    graph: &Graph,
    (fixed, retire): (&[u32], bool),
    goal: Goal,
    context: &Context,
) -> Result<Option<Solution>> {
    let (unlimited, mut buffers) =
        (Context::new(context.kernel, &Limits::default()), Buffers::default());
    let mut refiner = Refiner::new(&graph.structure, &SCHEME_ONE, &unlimited, &mut buffers)?;
    refiner.refine_root(&mut ())?;
    for &v in fixed {
        refiner.individualize(v, 0, &mut ())?;
    }
    if retire {
        refiner.live_cells()?;
    }
    let partition = refiner.partition();
    let solution = solve(&graph.structure, partition, goal, context)?;
    if let Some(Solution { order, .. }) = &solution {
        assert!(could_apply(&graph.structure, partition));
        assert!((0..).zip(order).all(|(at, &v)| partition.cell_at(at) == partition.cell_of(v)));
    }
    Ok(solution)
}

fn context(kernel: usize) -> Context<'static> {
    let kernels = Kernel::available();
    Context::new(kernels[kernel.min(kernels.len() - 1)], &Limits::default())
}

/// A solver that does not use the method.
fn search() -> Solver {
    let mut solver = Solver::new().unwrap();
    solver.set_scheme(Scheme::One);
    solver
}

fn images(group: &Group, n: usize) -> Vec<Vec<u32>> {
    let image = |moves: &[[u32; 2]]| {
        let mut image: Vec<u32> = (0..n as u32).collect();
        moves.iter().for_each(|&[from, to]| image[from as usize] = to);
        assert!(!moves.is_empty() && moves.iter().all(|[from, to]| from != to));
        image
    };
    group.generators().map(image).collect()
}

/// The canonical graph and the group. A shuffled copy must give the same graph, with another goal,
/// storage and kernel; and each generator must be an automorphism.
fn checked(graph: &Graph, fixed: &[u32], random: &mut Random) -> Option<(Graph, Group)> {
    let own = solve_at(graph, (fixed, false), Goal::BOTH, &context(0)).unwrap();
    let shuffle = random.permutation(graph.n());
    let storage =
        if graph.n() < 500 && random.one_in(2) { Storage::Dense } else { Storage::Sparse };
    let shuffled = graph.relabel(&shuffle).unwrap().with_storage(storage).unwrap();
    let fixed: Vec<u32> = fixed.iter().map(|&v| shuffle[v as usize]).collect();
    let other = solve_at(&shuffled, (&fixed, true), Goal::LABELING, &context(usize::MAX)).unwrap();
    assert_eq!(own.is_some(), other.is_some());
    let (own, other) = own.zip(other)?;
    let canonical = graph.relabel(&inverse(&own.order)).unwrap();
    assert!(canonical == shuffled.relabel(&inverse(&other.order)).unwrap());
    for image in images(&own.group, graph.n()) {
        assert!(graph.relabel(&image).unwrap() == *graph);
    }
    Some((canonical, own.group))
}

fn assert_generates(group: &Group, n: usize) {
    let mut generated = Group::default();
    chain::orbit_lengths(n, images(group, n)).for_each(|length| generated.order.multiply(length));
    assert_eq!(generated.order_factors(), group.order_factors());
}

/// Counts the automorphisms that extend `image` and fix `fixed`, by trying every vertex.
fn count_automorphisms(links: &[Vec<u32>], fixed: &[u32], image: &mut Vec<usize>) -> u64 {
    let v = image.len();
    if v == links.len() {
        return 1;
    }
    let mut count = 0;
    for w in (0..links.len()).filter(|&w| w == v || !fixed.contains(&(v as u32))) {
        if !image.contains(&w) {
            image.push(w);
            if (0..=v).all(|u| links[v][u] == links[w][image[u]]) {
                count += count_automorphisms(links, fixed, image);
            }
            image.pop();
        }
    }
    count
}

#[test]
fn orders_agree_with_brute_force_at_the_root_and_below() {
    let (mut random, mut solved) = (Random(1), 0);
    for seed in 0..1500 {
        let graph = tangle(seed, 0, 3);
        let (structure, n) = (&graph.structure, graph.n());
        let root = solve_at(&graph, (&[], false), Goal::GROUP, &context(0)).unwrap();
        let is_moved = |v: &u32| {
            root.iter().flat_map(|root| root.group.generators()).flatten().any(|pair| pair[0] == *v)
        };
        let fixed: Vec<u32> = [random.below(n) as u32].into_iter().filter(is_moved).collect();
        let fixed = &fixed[..random.below(2).min(fixed.len())];
        let Some((_, group)) = checked(&graph, fixed, &mut random) else { continue };
        let powers = group.order_factors().into_iter();
        let order: f64 = powers.map(|(prime, times)| f64::from(prime).powi(times as i32)).product();
        if n > 40 || order > 2000.0 {
            continue;
        }
        let mut links = vec![vec![0; n]; n];
        for (v, row) in (0..).zip(&mut links) {
            row[v as usize] = structure.class(v);
            structure.for_each_link(v, |u, kind| row[u as usize] = 1 + kind);
        }
        assert_eq!(
            count_automorphisms(&links, fixed, &mut Vec::new()),
            order as u64,
            "seed {seed}"
        );
        solved += 1;
    }
    assert!(solved > 1000, "{solved}");
}

#[test]
fn groups_and_verdicts_agree_with_the_search() {
    let (mut random, mut solver, limits) = (Random(2), search(), Limits::default());
    let mut verdicts = [0, 0];
    for seed in 0..1500 {
        let pair = [0, 1].map(|twists| tangle(seed, twists, 12));
        let [Some(own), Some(other)] = pair.each_ref().map(|g| checked(g, &[], &mut random)) else {
            continue;
        };
        if pair[0].n() > SEARCHED {
            continue;
        }
        let [a, b] = pair.each_ref().map(|graph| solver.canonical_form(graph, &limits).unwrap());
        assert_eq!(own.1.order_factors(), a.group.order_factors(), "seed {seed}");
        assert_eq!(other.1.order_factors(), b.group.order_factors(), "seed {seed}");
        let same = pair[0].relabel(&a.labeling).unwrap() == pair[1].relabel(&b.labeling).unwrap();
        assert_eq!(own.0 == other.0, same, "seed {seed}");
        verdicts[usize::from(same)] += 1;
        if pair[0].n() <= 48 {
            assert_generates(&own.1, pair[0].n());
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn larger_tangles_have_canonical_labellings() {
    let mut random = Random(3);
    let solved =
        (0..100).filter_map(|seed| checked(&tangle(seed, 0, 150), &[], &mut random)).count();
    assert!(solved > 80, "{solved}");
}

/// A prism's edges as variables modulo 2 or 3, with an equation at each of its vertices.
fn prism(rungs: usize, modulus: u32, first_sum: u32) -> Graph {
    let mut draft = Draft::default();
    let edges: Vec<[u32; 3]> =
        (0..rungs).map(|_| [(); 3].map(|()| draft.cell(modulus as usize))).collect();
    for (at, rail) in (0..rungs).flat_map(|at| [(at, 1), (at, 2)]) {
        let sum = if (at, rail) == (0, 1) { first_sum } else { 0 };
        draft.equation(
            &[edges[at][0], edges[at][rail], edges[(at + 1) % rungs][rail]],
            modulus,
            sum,
        );
    }
    draft.build()
}

#[test]
fn long_narrow_graphs_get_their_cycle_space_in_sparse_generators() {
    let mut random = Random(4);
    for modulus in [2, 3] {
        let [(plain, group), (twisted, twisted_group)] =
            [0, 1].map(|sum| checked(&prism(40, modulus, sum), &[], &mut random).unwrap());
        assert!(plain != twisted);
        // Modulo 3, negation is an automorphism too, unless there is a twist.
        let (cycles, negation) = ((modulus, 41), (modulus == 3).then_some((2, 1)));
        assert_eq!(group.order_factors(), Vec::from_iter(negation.into_iter().chain([cycles])));
        assert_eq!(twisted_group.order_factors(), [cycles]);
        let long = prism(2000, modulus, 0);
        let group = solve_at(&long, (&[], false), Goal::GROUP, &context(0)).unwrap().unwrap().group;
        let moves: usize = group.generators().map(<[_]>::len).sum();
        assert!(moves < 20 * long.n(), "{moves} moves on {} vertices", long.n());
    }
}

/// Half as many equations again as variables, in two to four of them, with random sums.
fn random_equations(variables: usize, modulus: u32, random: &mut Random) -> Graph {
    let mut draft = Draft::default();
    let cells: Vec<u32> = (0..variables).map(|_| draft.cell(modulus as usize)).collect();
    for _ in 0..3 * variables / 2 {
        let mut terms: Vec<u32> =
            (0..random.pick(&[2, 3, 3, 3, 4])).map(|_| random.pick(&cells)).collect();
        terms.sort_unstable();
        terms.dedup();
        draft.equation(&terms, modulus, random.below(modulus as usize) as u32);
    }
    draft.build()
}

#[test]
fn equations_in_many_variables_keep_their_orbits_short() {
    let mut draft = Draft::default();
    let cells: Vec<u32> = (0..12).map(|_| draft.cell(2)).collect();
    draft.equation(&cells[..8], 2, 0);
    draft.equation(&cells[3..], 2, 1);
    let (_, group) = checked(&draft.build(), &[], &mut Random(5)).unwrap();
    assert_eq!(group.order_factors(), [(2, 10)]);
}

#[test]
fn a_cell_that_is_determined_only_by_a_wide_one_is_solved() {
    let mut draft = Draft::default();
    let cells: Vec<u32> = (0..7).map(|_| draft.cell(2)).collect();
    let cube = draft.equation(&cells, 2, 0);
    let outer = draft.relation((0..64).map(|v| vec![cube + v, cube + (v ^ 1), cube + (v ^ 2)]));
    (0..64).for_each(|v| draft.edge(outer + v, outer + (v ^ 5)));
    let (graph, limits) = (draft.build(), Limits::default());
    let (_, group) = checked(&graph, &[], &mut Random(6)).unwrap();
    assert_eq!(group.order_factors(), [(2, 6)]);
    assert_eq!(search().canonical_form(&graph, &limits).unwrap().group.order_factors(), [(2, 6)]);
}

#[test]
fn a_block_within_a_large_cell_is_a_constraint() {
    let mut draft = Draft::default();
    let cells = [(); 3].map(|()| draft.cell(2));
    let cube = draft.relation((0..8).map(|v| (0..3).map(|at| cells[at] + (v >> at & 1)).collect()));
    // The last bit says which other bit a link flips, so it cannot be flipped itself.
    for [u, v] in [[0, 1], [2, 3], [4, 6], [5, 7]] {
        draft.edge(cube + u, cube + v);
    }
    let (_, group) = checked(&draft.build(), &[], &mut Random(11)).unwrap();
    assert_eq!(group.order_factors(), [(2, 2)]);
}

#[test]
fn a_generator_may_move_just_one_of_the_cells_that_determine_another() {
    let mut draft = Draft::default();
    let [a, b] = [(); 2].map(|()| {
        let cells = [(); 4].map(|()| draft.cell(2));
        draft.equation(&cells, 2, 0)
    });
    draft.relation((0..64).map(|v| vec![a + v % 8, b + v / 8]));
    let (graph, mut random) = (draft.build(), Random(12));
    let (_, group) = checked(&graph, &[], &mut random).unwrap();
    assert_eq!(group.order_factors(), [(2, 6)]);
    assert_generates(&group, graph.n());
}

#[test]
fn equal_rows_that_are_not_twins_are_declined() {
    let mut draft = Draft::default();
    let pair = draft.cell(2);
    let ring = draft.relation((0..6).map(|v| vec![pair + v % 2]));
    (0..6).for_each(|v| draft.edge(ring + v, ring + (v + 3) % 6));
    assert!(checked(&draft.build(), &[], &mut Random(7)).is_none());
}

/// A large cell whose rows are drawn at random, evenly over the points of some small cells.
fn random_relation(rows: usize, sizes: &[usize], random: &mut Random) -> Graph {
    let mut draft = Draft::default();
    let mut column = |&size: &usize| {
        let first = draft.cell(size);
        random.permutation(rows).iter().map(|at| first + at % size as u32).collect()
    };
    let columns: Vec<Vec<u32>> = sizes.iter().map(&mut column).collect();
    draft.relation((0..rows).map(|v| columns.iter().map(|column| column[v]).collect()));
    draft.build()
}

#[test]
fn long_orbits_are_taken_slot_by_slot() {
    let mut random = Random(8);
    for (rows, sizes) in [(24, &[4; 4][..]), (12, &[4, 3, 2, 4, 3, 4, 4]), (200, &[2; 20])] {
        let graph = random_relation(rows, sizes, &mut random);
        let (_, group) = checked(&graph, &[], &mut random).unwrap();
        let searched = search().canonical_form(&graph, &Limits::default()).unwrap().group;
        assert_eq!(group.order_factors(), searched.order_factors());
    }
}

#[test]
fn an_orbit_that_is_long_at_one_slot_is_declined() {
    // Nothing but the last slot, an irregular half of a cube, restricts the three cells.
    let (mut draft, mut random) = (Draft::default(), Random(9));
    let (cells, pair) = ([(); 3].map(|()| draft.cell(4)), draft.cell(2));
    // Exchanging the halves of a small cube that is a chequerboard keeps every line half full.
    let mut halves: Vec<u32> = (0..64).map(|v| (v + v / 4 + v / 16) % 2).collect();
    for _ in 0..20_000 {
        let ends = [(); 3].map(|()| random.permutation(4));
        let corner =
            |at: usize| (ends[0][at % 2] + 4 * ends[1][at / 2 % 2] + 16 * ends[2][at / 4]) as usize;
        if (0..8).all(|at| halves[corner(at)] == (halves[corner(0)] + at.count_ones()) % 2) {
            (0..8).for_each(|at| halves[corner(at)] ^= 1);
        }
    }
    draft.relation((0..64).map(|v| {
        let ([x, y, z], half) = ([v % 4, v / 4 % 4, v / 16], halves[v as usize]);
        vec![cells[0] + x, cells[1] + y, cells[2] + z, pair + half]
    }));
    assert!(checked(&draft.build(), &[], &mut random).is_none());
}

#[test]
fn the_storage_changes_neither_order_nor_generators() {
    for seed in 0..200 {
        let [dense, sparse] = [Storage::Dense, Storage::Sparse].map(|storage| {
            let graph = tangle(seed, 0, 12);
            let graph = graph.relabel(&Random(seed).permutation(graph.n())).unwrap();
            let graph = graph.with_storage(storage).unwrap();
            let solution = solve_at(&graph, (&[], false), Goal::BOTH, &context(0)).unwrap();
            solution.map(|Solution { order, group }| (order, group))
        });
        assert!(dense == sparse, "seed {seed}");
    }
}

/// Certificates of scheme 2 hold these labellings, so the number may never change.
#[test]
fn the_labellings_are_pinned() {
    let mut random = Random(10);
    let mut graphs: Vec<Graph> = (0..300).map(|seed| tangle(seed, 0, 40)).collect();
    graphs.extend([2, 3].map(|modulus| random_equations(90, modulus, &mut random)));
    graphs.push(random_relation(24, &[4; 4], &mut random));
    let bytes = graphs.iter().flat_map(|graph| {
        checked(graph, &[], &mut random).map_or(vec![0], |found| found.0.to_bytes().unwrap())
    });
    assert_eq!(
        bytes.fold(0, |digest, byte| hash::chain(digest, byte.into())),
        3_055_032_342_570_889_718
    );
}

#[test]
fn large_live_cells_are_ruled_out_cheaply_and_dead_ones_are_not() {
    for (is_cycle, size) in [(true, 9), (true, 2000), (false, 9), (false, 2000)] {
        let mut draft = Draft::default();
        draft.cell(size as usize);
        (0..size).filter(|_| is_cycle).for_each(|v| draft.edge(v, (v + 1) % size));
        let (graph, context, mut buffers) = (draft.build(), context(0), Buffers::default());
        let refiner = Refiner::new(&graph.structure, &SCHEME_ONE, &context, &mut buffers).unwrap();
        assert_eq!(could_apply(&graph.structure, refiner.partition()), !is_cycle);
        let solution = solve(&graph.structure, refiner.partition(), Goal::GROUP, &context).unwrap();
        let generators = solution.map(|solution| solution.group.generators().len());
        assert_eq!(generators, (!is_cycle).then_some(size as usize - 1));
    }
}

#[test]
fn the_limits_stop_it() {
    let (late, stop) = (Some(Instant::now()), || true);
    for modulus in [2, 3] {
        let graph = prism(1500, modulus, 0);
        for (limits, error) in [
            (Limits { deadline: late, ..Limits::default() }, Error::TimedOut),
            (Limits { interrupt: Some(&stop), ..Limits::default() }, Error::Interrupted),
        ] {
            let context = Context::new(Kernel::available()[0], &limits);
            assert_eq!(solve_at(&graph, (&[], false), Goal::BOTH, &context).err(), Some(error));
        }
    }
}
