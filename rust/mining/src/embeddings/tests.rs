//! The search against plain backtracking. Under test it stalls at once (see `effort`), so that small
//! graphs meet every rule.

use std::collections::HashMap;
use std::sync::Arc;

use conauto_core::batch::Packed;
use conauto_core::{Graph, GraphBuilder, Repeats, UBig};

use super::{Counter, Embeddings, Pattern, TargetCache, Targets};
use crate::Control;

const CASES: u64 = 3000;
/// A case is left out if plain backtracking takes more steps.
const MAX_STEPS: usize = 100_000;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}

/// A digraph with the number of arcs for each pair.
struct Plain {
    colors: Vec<usize>,
    arcs: HashMap<[usize; 2], usize>,
}

impl Plain {
    fn random(random: &mut Random, n: usize, edges: usize, colors: usize, simple: bool) -> Self {
        let mut arcs = HashMap::new();
        for _ in 0..edges {
            // Low numbers are hubs, and near numbers are often linked.
            let u = random.below(n);
            let v =
                if random.below(2) == 0 { random.below(u + 1) } else { (u + random.below(5)) % n };
            if !simple {
                *arcs.entry(if random.below(4) == 0 { [v, u] } else { [u, v] }).or_default() += 1;
            } else if u != v {
                arcs.extend([([u, v], 1), ([v, u], 1)]);
            }
        }
        Self { colors: (0..n).map(|_| random.below(colors)).collect(), arcs }
    }

    fn graph(&self) -> Graph {
        let mut builder = GraphBuilder::default();
        (builder.directed, builder.repeats) = (true, Repeats::Count);
        self.colors.iter().for_each(|&color| _ = builder.add_node(color as u32).unwrap());
        for (ends, &times) in &self.arcs {
            builder.edges.extend(std::iter::repeat_n(ends.map(|v| v as u32), times));
        }
        builder.build().unwrap()
    }

    fn matrix(&self) -> Vec<Vec<usize>> {
        let mut matrix = vec![vec![0; self.colors.len()]; self.colors.len()];
        self.arcs.iter().for_each(|(&[u, v], &times)| matrix[u][v] = times);
        matrix
    }

    /// All embeddings in increasing order, unless that takes too long.
    fn embeddings_in(&self, target: &Self, induced: bool) -> Option<Vec<Vec<u32>>> {
        let (ours, theirs) = (self.matrix(), target.matrix());
        let fits = |wanted, present| if induced { wanted == present } else { wanted <= present };
        let (mut partial, mut steps) = (vec![Vec::<u32>::new()], 0);
        for (u, row) in ours.iter().enumerate() {
            steps += partial.len() * theirs.len();
            if steps > MAX_STEPS {
                return None;
            }
            let extensions = |images: &Vec<u32>| -> Vec<Vec<u32>> {
                let can_take = |&v: &usize| {
                    let mut earlier = images.iter().map(|&x| x as usize).enumerate();
                    self.colors[u] == target.colors[v]
                        && fits(row[u], theirs[v][v])
                        && earlier.all(|(w, x)| {
                            x != v && fits(row[w], theirs[v][x]) && fits(ours[w][u], theirs[x][v])
                        })
                };
                (0..theirs.len())
                    .filter(can_take)
                    .map(|v| [images, &[v as u32][..]].concat())
                    .collect()
            };
            partial = partial.iter().flat_map(extensions).collect();
        }
        Some(partial)
    }
}

#[test]
fn the_search_agrees_with_plain_backtracking() {
    let control = Control { threads: Some(2), ..Control::default() };
    let (meter, mut outcomes) = (&control.meter(), [0; 2]);
    for seed in 0..CASES {
        let random = &mut Random(seed);
        let (simple, induced) = (random.below(4) > 0, random.below(3) == 0);
        let (n, colors) = match random.below(5) {
            0 => (60 + random.below(400), 2 + random.below(6)),
            _ => (7 + random.below(10), 1 + random.below(5) / 2),
        };
        let k = 3 + random.below(6);
        let edges = [k / 2 + random.below(2 * k), n + random.below(4 * n)];
        let ours = Plain::random(random, k, edges[0], colors, simple);
        let theirs = Plain::random(random, n, edges[1], colors, simple);
        let Some(expected) = ours.embeddings_in(&theirs, induced) else { continue };
        outcomes[usize::from(expected.is_empty())] += 1;

        let pattern = Arc::new(Pattern::new(&ours.graph(), induced, &control).unwrap());
        let target = Arc::new(Targets::new([Ok(theirs.graph())], true).unwrap());
        let (counter, total) = (Counter::new(&pattern, false, None), UBig::from(expected.len()));
        assert_eq!(counter.count(&target, &control), Ok(total.clone()), "seed {seed}");
        let packed = Packed::from_graphs([theirs.graph()]).unwrap();
        let counts = counter.count_each(&packed, &TargetCache::default(), &control);
        assert_eq!(counts, Ok(vec![total]), "seed {seed}");
        let contains = Counter::new(&pattern, false, Some(UBig::ONE)).count(&target, &control);
        assert_eq!(contains, Ok(expected.len().min(1).into()), "seed {seed}");
        let mut walk = Embeddings::new(pattern, target, false, meter).unwrap();
        let next = || walk.advance(meter).unwrap().map(<[u32]>::to_vec);
        let mut listed: Vec<_> = std::iter::from_fn(next).collect();
        listed.sort_unstable();
        assert!(listed == expected, "seed {seed}");
    }
    assert!(outcomes.iter().all(|&cases| cases > CASES / 6), "{outcomes:?}");
}
