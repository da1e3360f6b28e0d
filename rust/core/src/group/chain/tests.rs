//! Against groups that are small enough to list by brute force, from generators that no search
//! would give.

use std::collections::{BTreeMap, BTreeSet};

use super::{Elements, StabilizerChain};
use crate::error::Error;
use crate::group::Group;
use crate::limits::Limits;
use crate::random::Random;

const FREE: &Limits = &Limits { deadline: None, interrupt: None };

fn moves(image: &[u32]) -> Vec<[u32; 2]> {
    (0..).zip(image).map(|(v, &to)| [v, to]).filter(|[v, to]| v != to).collect()
}

fn closure(n: usize, group: &Group) -> BTreeSet<Vec<u32>> {
    let mut due = vec![Vec::from_iter(0..n as u32)];
    let mut found = BTreeSet::from_iter(due.clone());
    while let Some(element) = due.pop() {
        for generator in group.generators() {
            let mut product = element.clone();
            generator.iter().for_each(|&[v, to]| product[v as usize] = element[to as usize]);
            if found.insert(product.clone()) {
                due.push(product);
            }
        }
    }
    found
}

/// A permutation of `size` random vertices.
fn random_permutation(n: usize, size: usize, random: &mut Random) -> Vec<u32> {
    let support: Vec<usize> = (0..size).map(|_| random.below(n)).collect();
    let mut image = Vec::from_iter(0..n as u32);
    (0..size).for_each(|i| image.swap(support[i], support[random.below(i + 1)]));
    image
}

fn group_of(
    generators: impl IntoIterator<Item = Vec<u32>>,
    factors: impl IntoIterator<Item = usize>,
) -> Group {
    let mut group = Group::default();
    generators.into_iter().for_each(|image| group.add(image.len(), moves(&image)).unwrap());
    factors.into_iter().for_each(|factor| group.order.multiply(factor));
    group
}

fn listed(chain: &StabilizerChain) -> Vec<Vec<u32>> {
    let mut elements = Elements::new(chain).unwrap();
    std::iter::from_fn(|| elements.advance(FREE).unwrap().map(<[u32]>::to_vec)).collect()
}

#[test]
fn random_groups_match_brute_force() {
    let (n, random) = (7, &mut Random::new(1));
    for _ in 0..400 {
        let generators: Vec<_> = (0..random.below(5))
            .map(|_| random_permutation(n, 2 + random.below(6), random))
            .collect();
        let all = closure(n, &group_of(generators.clone(), []));
        let chain = StabilizerChain::new(&group_of(generators, [all.len()]), n, FREE).unwrap();

        let mut elements = listed(&chain);
        elements.sort();
        assert!(elements.iter().eq(&all));
        for _ in 0..20 {
            let other = random_permutation(n, 4, random);
            assert_eq!(chain.contains(&moves(&other), FREE), Ok(all.contains(&other)));
            assert!(all.contains(&chain.random_element(random.word(), FREE).unwrap()));
        }
        let fixed: Vec<u32> = (0..random.below(5)).map(|_| random.below(n) as u32).collect();
        let stabilizer = chain.stabilizer(&fixed, FREE).unwrap();
        let expected = all.iter().filter(|image| fixed.iter().all(|&v| image[v as usize] == v));
        assert!(closure(n, &stabilizer).iter().eq(expected.clone()));
        assert_eq!(stabilizer.order(), Ok(expected.count().into()));
    }
}

#[test]
fn a_cycle_and_a_transposition_give_the_symmetric_group() {
    let n = 60;
    let cycle = (0..n).map(|v| (v + 1) % n).collect();
    let swap = [1, 0].into_iter().chain(2..n).collect();
    let chain = StabilizerChain::new(&group_of([cycle, swap], 1..=60), 60, FREE).unwrap();
    assert_eq!(chain.contains(&[[7, 41], [41, 7]], FREE), Ok(true));
    let rest = chain.stabilizer(&[3, 30, 59], FREE).unwrap();
    assert_eq!(rest.order_factors(), group_of([], 1..=57).order_factors());
}

#[test]
fn paths_in_the_forest_stay_short() {
    let n = 20_000;
    let mirror = |axis: u32| (0..n).map(|v| (n + axis - v) % n).collect();
    let dihedral = group_of([mirror(0), mirror(1)], [2, n as usize]);
    let mut twins = Group::default();
    (1..n).for_each(|v| twins.add_exchange(&[v - 1], &[v], v as usize + 1).unwrap());
    for group in [dihedral, twins] {
        let forest = StabilizerChain::new(&group, n as usize, FREE).unwrap().tower.forest;
        assert!((0..n).all(|v| forest.climb(v).count() < 40));
    }
}

#[test]
fn samples_are_uniform() {
    let group = group_of([vec![1, 2, 3, 0], vec![1, 0, 2, 3]], [24]);
    let (chain, mut counts) = (StabilizerChain::new(&group, 4, FREE).unwrap(), BTreeMap::new());
    let random = &mut Random::new(5);
    for _ in 0..24_000 {
        *counts.entry(chain.random_element(random.word(), FREE).unwrap()).or_insert(0) += 1;
    }
    assert_eq!(counts.len(), 24);
    assert!(counts.values().all(|count| (880..1120).contains(count)));
}

#[test]
fn what_is_no_permutation_is_no_element() {
    let group = group_of([vec![1, 2, 0], vec![1, 0, 2]], [6]);
    let chain = StabilizerChain::new(&group, 3, FREE).unwrap();
    let bad: [&[[u32; 2]]; 4] =
        [&[[0, 1]], &[[0, 1], [1, 1]], &[[0, 1], [1, 0], [0, 1]], &[[0, 3], [3, 0]]];
    for moves in bad {
        assert_eq!(chain.contains(moves, FREE), Ok(false));
        assert_eq!(chain.contains(&[[0, 2], [2, 0], [1, 1]], FREE), Ok(true));
    }
}

#[test]
fn a_wrong_order_is_an_error() {
    for order in [5, 48] {
        let group = group_of([vec![1, 2, 3, 0], vec![1, 0, 2, 3]], [order]);
        assert!(matches!(StabilizerChain::new(&group, 4, FREE), Err(Error::BadSetting(_))));
    }
}
