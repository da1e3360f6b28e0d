//! Each strategy against brute force, on graphs that the public entry would hand to another.

mod drafts;
mod hard_cores;

use super::{Driver, ShortCut, Spares, Trees, alone};
use crate::context::Context;
use crate::graph::structure::{Structure, inverse};
use crate::random::scramble;
use crate::reduce::Reduction;
use crate::scheme::named::SCHEME_ONE;
use crate::solution::{Goal, Solution};
use crate::verify::Verifier;
use crate::{Coloring, Graph, GraphSpec, Kernel, Limits, Palette, Repeats, Storage};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> u32 {
        self.0 += 1;
        (scramble(scramble(self.0)) % bound as u64) as u32
    }

    fn permutation(&mut self, n: usize) -> Vec<u32> {
        let mut image: Vec<u32> = (0..n as u32).collect();
        (1..n).for_each(|v| image.swap(v, self.below(v + 1) as usize));
        image
    }

    /// Up to seven vertices, closed under a random permutation so that most have symmetries.
    fn graph(&mut self) -> Graph {
        let n = 1 + self.below(7) as usize;
        let (symmetry, colors) = (self.permutation(n), 1 + self.below(2) as usize);
        let (mut edges, mut ids) = (Vec::new(), Vec::new());
        for _ in 0..self.below(5) {
            let (first, color) = ([self.below(n), self.below(n)], self.below(colors));
            let next = |edge: &[u32; 2]| {
                Some(edge.map(|v| symmetry[v as usize])).filter(|&edge| edge != first)
            };
            edges.extend(std::iter::successors(Some(first), next));
            ids.resize(edges.len(), color);
        }
        let mut palette = Palette::new();
        palette.push(&[]);
        let mut seven = Vec::new();
        crate::color::push_int(&mut seven, 7);
        palette.push(&seven);
        let edge_colors = Some(Coloring { palette: &palette, ids: &ids });
        let directed = self.below(3) == 0;
        Graph::build(&GraphSpec {
            n,
            directed,
            edges: &edges,
            edge_colors,
            repeats: Repeats::Count,
            node_colors: None,
        })
        .unwrap()
    }
}

fn count_automorphisms(
    graph: &Structure,
    context: &Context,
    image: &mut [u32],
    fixed: usize,
) -> u64 {
    if fixed == image.len() {
        return Verifier::default()
            .is_isomorphism((graph, graph), image, &context.meter)
            .unwrap()
            .into();
    }
    let with_next = |next| {
        image.swap(fixed, next);
        let count = count_automorphisms(graph, context, image, fixed + 1);
        image.swap(fixed, next);
        count
    };
    (fixed..graph.n).map(with_next).sum()
}

fn check(strategy: impl Fn(Driver, &Structure) -> Option<Solution>) {
    let (context, spares) =
        (Context::new(Kernel::available()[0], &Limits::default()), Spares::default());
    let driver = Driver::new(&SCHEME_ONE, &context, &spares);
    let mut random = Random(0);
    let mut solved = 0;
    for _ in 0..3000 {
        let graph = random.graph();
        let shuffled = graph
            .relabel(&random.permutation(graph.n()))
            .unwrap()
            .with_storage(Storage::Sparse)
            .unwrap();
        let [own, other] = [&graph, &shuffled].map(|graph| {
            let solution = strategy(driver, &graph.structure)?;
            Some((graph.relabel(&inverse(&solution.order)).unwrap(), solution.group))
        });
        assert_eq!(own.as_ref().map(|own| &own.0), other.as_ref().map(|other| &other.0));
        let Some((canonical, group)) = own else {
            continue;
        };
        solved += 1;
        assert_eq!(
            Graph::from_certificate(&canonical.to_bytes().unwrap())
                .unwrap()
                .with_directed(graph.is_directed()),
            canonical
        );
        let order: u64 = group
            .order_factors()
            .iter()
            .map(|&(prime, exponent)| u64::from(prime).pow(exponent as u32))
            .product();
        let identity: Vec<u32> = (0..graph.n() as u32).collect();
        assert_eq!(
            order,
            count_automorphisms(&graph.structure, &context, &mut identity.clone(), 0)
        );
        for moves in group.generators() {
            let mut image = identity.clone();
            moves.iter().for_each(|&[from, to]| image[from as usize] = to);
            assert_eq!(graph.relabel(&image).unwrap(), graph);
        }
    }
    assert!(solved > 2500);
}

#[test]
fn the_search_and_the_components_agree_with_brute_force() {
    check(|driver, graph| alone(driver.solve_unrefined([graph], Goal::BOTH)).ok());
}

#[test]
fn the_short_cut_for_small_graphs_agrees_with_brute_force() {
    check(|driver, graph| match driver.solve_small([graph], Goal::BOTH).ok()? {
        ShortCut::Solved(solved) => alone(Ok(solved)).ok(),
        ShortCut::Unsolved { .. } => None,
    });
}

#[test]
fn peeling_agrees_with_brute_force() {
    check(|driver, graph| {
        let meter = &driver.context.meter;
        Trees::peel(graph, Goal::BOTH, meter)
            .unwrap()
            .solve_with(&|core, goal| alone(driver.solve_unrefined([core], goal)))
            .ok()
    });
}
