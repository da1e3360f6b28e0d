//! The order of the group that some permutations generate, by Knuth's form of Schreier and Sims.

use std::collections::BTreeMap;

use crate::graph::structure::inverse;

type Permutation = Vec<u32>;

fn after(a: &[u32], b: &[u32]) -> Permutation {
    b.iter().map(|&v| a[v as usize]).collect()
}

/// The base is every point in turn.
struct Chain {
    generators: Vec<Vec<Permutation>>,
    transversals: Vec<BTreeMap<u32, Permutation>>,
}

impl Chain {
    fn contains(&self, mut element: Permutation) -> bool {
        for (point, transversal) in self.transversals.iter().enumerate() {
            if element[point] as usize != point {
                let Some(lead) = transversal.get(&element[point]) else { return false };
                element = after(&inverse(lead), &element);
            }
        }
        true
    }

    fn add(&mut self, level: usize, generator: Permutation) {
        if !self.contains(generator.clone()) {
            self.generators[level].push(generator.clone());
            for lead in self.transversals[level].clone().values() {
                self.extend(level, after(&generator, lead));
            }
        }
    }

    fn extend(&mut self, level: usize, element: Permutation) {
        if let Some(lead) = self.transversals[level].get(&element[level]) {
            return self.add(level + 1, after(&inverse(lead), &element));
        }
        self.transversals[level].insert(element[level], element.clone());
        for generator in self.generators[level].clone() {
            self.extend(level, after(&generator, &element));
        }
    }
}

/// The lengths of the basic orbits.
pub fn orbit_lengths(n: usize, generators: Vec<Permutation>) -> impl Iterator<Item = usize> {
    let identity: Permutation = (0..n as u32).collect();
    let transversals = identity.iter().map(|&v| BTreeMap::from([(v, identity.clone())])).collect();
    let mut chain = Chain { generators: vec![Vec::new(); n], transversals };
    generators.into_iter().for_each(|generator| chain.add(0, generator));
    chain.transversals.into_iter().map(|transversal| transversal.len())
}
