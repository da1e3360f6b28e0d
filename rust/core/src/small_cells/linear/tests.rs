use super::super::tests::graphs::Random;
use super::{System, ZERO};
use crate::context::Context;
use crate::{Kernel, Limits};

fn rank(vectors: &[Vec<u32>], variables: usize) -> usize {
    let mut basis: Vec<Option<Vec<bool>>> = vec![None; variables + 1];
    for vector in vectors {
        let mut row = vec![false; variables + 1];
        vector.iter().filter(|&&term| term != ZERO).for_each(|&term| row[term as usize] ^= true);
        while let Some(first) = row.iter().position(|&bit| bit) {
            let Some(other) = &basis[first] else {
                basis[first] = Some(row);
                break;
            };
            row.iter_mut().zip(other).for_each(|(bit, other)| *bit ^= other);
        }
    }
    basis.iter().flatten().count()
}

#[test]
fn the_residue_is_invariant_and_the_null_space_is_whole() {
    let (mut random, context) =
        (Random(0), Context::new(Kernel::available()[0], &Limits::default()));
    for round in 0..1500 {
        let variables = 1 + random.below(if round % 50 == 0 { 700 } else { 40 });
        let (shortest, spread) = (1 + random.below(4), 1 + random.below(3));
        let equations: Vec<Vec<u32>> = (0..random.below(2 * variables))
            .map(|_| {
                let length = shortest + random.below(spread);
                (0..length).map(|_| random.below(variables + 1) as u32).collect()
            })
            .collect();
        let sum = |terms: &[u32], value: &dyn Fn(u32) -> bool| {
            terms.iter().fold(false, |sum, &term| sum ^ value(term))
        };
        // What is left unsatisfied, and the null vectors.
        let solve = |sums: &[bool]| {
            let mut system = System::with_capacity(0);
            (0..variables).for_each(|_| _ = system.add_variable());
            equations.iter().zip(sums).for_each(|(terms, &sum)| system.add_equation(terms, sum));
            let solved = system.solve(true, &context).unwrap();
            let unmet =
                |(terms, wanted): (&Vec<u32>, &bool)| sum(terms, &|v| solved.value(v)) ^ wanted;
            let mut null_vectors = vec![Vec::new(); solved.nullity() as usize];
            for (nth, vector) in (0..).zip(&mut null_vectors) {
                solved.for_each_in_null_vector(nth, |variable| vector.push(variable));
            }
            (equations.iter().zip(sums).map(unmet).collect::<Vec<_>>(), null_vectors)
        };
        let sums: Vec<bool> = equations.iter().map(|_| random.one_in(2)).collect();
        let shift: Vec<bool> = (0..=variables).map(|v| v > 0 && random.one_in(2)).collect();
        let image: Vec<bool> =
            equations.iter().map(|terms| sum(terms, &|v| shift[v as usize])).collect();
        let shifted: Vec<bool> = sums.iter().zip(&image).map(|(a, b)| a ^ b).collect();
        let (residue, null_vectors) = solve(&sums);
        assert_eq!(residue, solve(&shifted).0);
        assert!(!solve(&image).0.contains(&true));
        assert_eq!(null_vectors.len(), variables - rank(&equations, variables));
        assert_eq!(rank(&null_vectors, variables), null_vectors.len());
        for vector in &null_vectors {
            assert!(equations.iter().all(|terms| !sum(terms, &|v| vector.contains(&v))));
        }
    }
}
