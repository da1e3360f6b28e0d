//! Graphs and set-ups that the unit tests share.

use crate::context::{Context, Stats};
use crate::graph::structure::{Links, Structure, inverse};
use crate::group::Group;
use crate::random::Random;
use crate::refine::{Buffers, Refiner};
use crate::scheme::Rules;
use crate::scheme::named::SCHEME_ONE;
use crate::solver::{Driver, Spares};
use crate::{Graph, GraphSpec, Kernel, Limits, Method};

pub(crate) fn plain(n: u32, edges: impl IntoIterator<Item = [u32; 2]>) -> Structure {
    let edges: Vec<_> = edges.into_iter().collect();
    Graph::build(&GraphSpec { n: n as usize, edges: &edges, ..GraphSpec::default() })
        .unwrap()
        .structure
}

/// The undirected graph of a symmetric relation.
pub(crate) fn relation(n: u32, linked: impl Fn(u32, u32) -> bool) -> Structure {
    plain(n, (0..n).flat_map(|u| (0..u).map(move |v| [u, v])).filter(|&[u, v]| linked(u, v)))
}

pub(crate) fn cycles(lengths: &[u32]) -> Structure {
    let (mut n, mut edges) = (0, Vec::new());
    for &length in lengths {
        edges.extend((0..length).map(|v| [n + v, n + (v + 1) % length]));
        n += length;
    }
    plain(n, edges)
}

/// Side by side, a 4 by 4 rook's graph for each 0 and its look-alike, Shrikhande's, for each 1.
pub(crate) fn rook_and_shrikhande(kinds: &[u8]) -> Structure {
    relation(16 * kinds.len() as u32, |u, v| {
        let step = [(u / 4).wrapping_sub(v / 4) % 4, u.wrapping_sub(v) % 4];
        u / 16 == v / 16
            && match kinds[u as usize / 16] {
                0 => step.contains(&0),
                _ => matches!(step, [0, 1 | 3] | [1 | 3, 0] | [1, 1] | [3, 3]),
            }
    })
}

/// Pairs of vertices, tied in threes by random parity gadgets.
pub(crate) fn multipede(pairs: u32, gadgets: u32, seed: u64) -> Structure {
    let mut random = Random::new(seed);
    let mut edges = Vec::new();
    for gadget in 0..gadgets {
        let tied = shuffle(pairs as usize, &mut random);
        for (v, bits) in (2 * pairs + 4 * gadget..).zip([0b000, 0b011, 0b101, 0b110]) {
            edges.extend((0..3).map(|index| [v, 2 * tied[index] + (bits >> index & 1)]));
        }
    }
    plain(2 * pairs + 4 * gadgets, edges)
}

pub(crate) fn shuffle(n: usize, random: &mut Random) -> Vec<u32> {
    let mut image: Vec<u32> = (0..n as u32).collect();
    (1..n).for_each(|v| image.swap(v, random.below(v + 1)));
    image
}

pub(crate) fn order_of(group: &Group) -> u128 {
    let powers = group.order_factors().into_iter();
    powers.map(|(prime, exponent)| u128::from(prime).pow(exponent as u32)).product()
}

pub(crate) fn context() -> Context<'static> {
    Context::new(Kernel::available()[0], &Limits::default())
}

/// A refiner at the graph's equitable partition.
pub(crate) fn with_refiner<T>(graph: &Structure, test: impl FnOnce(&mut Refiner) -> T) -> T {
    let (context, mut buffers) = (context(), Buffers::default());
    let mut refiner = Refiner::new(graph, &SCHEME_ONE, &context, &mut buffers).unwrap();
    refiner.refine_root(&mut ()).unwrap();
    test(&mut refiner)
}

pub(crate) fn match_under(
    (rules, method): (&Rules, Method),
    a: &Structure,
    b: &Structure,
) -> (Option<Vec<u32>>, Stats) {
    let context = context().with_method(method);
    let mapping = Driver::new(rules, &context, &Spares::default()).find_mapping(a, b).unwrap();
    (mapping, context.stats())
}

pub(crate) fn shuffled(graph: &Structure, seed: u64) -> Structure {
    let label = shuffle(graph.n, &mut Random::new(seed));
    let order = inverse(&label);
    let lists = graph.to_lists(|v| label[v as usize], |v| order[v as usize]).unwrap();
    let classes = order.iter().filter_map(|&v| graph.classes.get(v as usize).copied()).collect();
    Structure { classes, links: Links::Lists(lists), ..graph.clone() }
}

pub(crate) fn rook(side: u32) -> Structure {
    relation(side * side, |u, v| u / side == v / side || u % side == v % side)
}

/// The cyclic square after many exchanges along cycles of two rows, with roles turned in between.
pub(crate) fn latin_square(order: u32, seed: u64) -> Vec<[u32; 3]> {
    let mut random = Random::new(seed);
    let mut cells: Vec<_> =
        (0..order * order).map(|at| [at / order, at % order, (at / order + at) % order]).collect();
    for _ in 0..20 * order {
        cells.iter_mut().for_each(|cell| cell.rotate_left(1));
        cells.sort_unstable();
        let [a, b, start] = [(); 3].map(|_| random.below(order as usize));
        let [a, b] = [a, b].map(|row| row * order as usize);
        let before = cells.clone();
        let after = |&column: &usize| {
            (0..order as usize)
                .find(|&at| at != start && before[a + at][2] == before[b + column][2])
        };
        for column in std::iter::successors(Some(start), after) {
            (cells[a + column][2], cells[b + column][2]) =
                (before[b + column][2], before[a + column][2]);
        }
    }
    cells
}

pub(crate) fn latin_square_graph(order: u32, seed: u64) -> Structure {
    let cells = latin_square(order, seed);
    relation(order * order, |u, v| {
        (0..3).any(|role| cells[u as usize][role] == cells[v as usize][role])
    })
}
