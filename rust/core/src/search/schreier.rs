//! Random elements of a stabiliser, made by Schreier's lemma.

use crate::bits;
use crate::context::refill;
use crate::error::Result;
use crate::graph::structure::inverse;
use crate::group::Group;
use crate::limits::Meter;
use crate::random::Random;

/// Random elements kept for a stabiliser. So many nearly always have its orbits.
pub(super) const SAMPLE_SIZE: usize = 6;

pub(super) type Permutation = Vec<u32>;

/// Whether a generator moves no vertex outside `set`.
pub(super) fn moves_only(moves: &[[u32; 2]], set: &[u64]) -> bool {
    moves.iter().all(|&[v, _]| bits::contains(set, v))
}

/// Products of random subsets of the generators that move only `free` vertices.
pub(super) fn random_products(
    group: &Group,
    free: &[u64],
    n: usize,
    random: &mut Random,
    meter: &Meter,
) -> Result<Vec<Permutation>> {
    let usable: Vec<_> = group.generators().filter(|moves| moves_only(moves, free)).collect();
    let mut sample = vec![(0..n as u32).collect::<Permutation>(); SAMPLE_SIZE];
    let mut values = Vec::new();
    for element in &mut sample {
        for moves in usable.iter().chain(&usable).filter(|_| random.below(2) == 0) {
            meter.spend(moves.len())?;
            values.clear();
            values.extend(moves.iter().map(|&[_, to]| element[to as usize]));
            moves
                .iter()
                .zip(&values)
                .for_each(|(&[from, _], &value)| element[from as usize] = value);
        }
    }
    Ok(sample)
}

/// Random elements that fix `vertex`, in the group that `sample` generates.
pub(super) fn fix_vertex(
    sample: &[Permutation],
    vertex: u32,
    random: &mut Random,
) -> Vec<Permutation> {
    const UNREACHED: u8 = u8::MAX;
    // A Schreier tree: for each vertex of the orbit, the element whose inverse leads towards the
    // root.
    let mut via = Vec::new();
    refill(&mut via, sample[0].len(), UNREACHED);
    let mut orbit = vec![vertex];
    let mut next = 0;
    while let Some(&v) = orbit.get(next) {
        for (index, element) in sample.iter().enumerate() {
            let image = element[v as usize];
            if image != vertex && via[image as usize] == UNREACHED {
                via[image as usize] = index as u8;
                orbit.push(image);
            }
        }
        next += 1;
    }
    let inverses: Vec<Permutation> = sample.iter().map(|element| inverse(element)).collect();
    let then = |element: &mut Permutation, second: &Permutation| {
        element.iter_mut().for_each(|v| *v = second[*v as usize])
    };
    let schreier_generator = |element: &Permutation| {
        let mut element = element.clone();
        for _ in 0..2 {
            then(&mut element, &sample[random.below(sample.len())]);
        }
        while element[vertex as usize] != vertex {
            let step = via[element[vertex as usize] as usize];
            then(&mut element, &inverses[step as usize]);
        }
        element
    };
    sample.iter().map(schreier_generator).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::group::Orbits;

    #[test]
    fn a_sample_of_a_point_stabiliser_has_its_orbits() {
        // The maps x -> ax + b modulo 13, with a a square: fixing 5 leaves two orbits of six.
        let affine = |a: u32, b: u32| (0..13).map(|x| (a * x + b) % 13).collect::<Permutation>();
        let sample =
            [affine(1, 1), affine(4, 0), affine(3, 7), affine(4, 2), affine(12, 1), affine(9, 9)];
        let mut orbits = Orbits::default();
        orbits.reset(13);
        for element in fix_vertex(&sample, 5, &mut Random::new(0)) {
            (0..13).for_each(|v| orbits.join(v, element[v as usize]));
        }
        let least: Vec<u32> = (0..13).map(|v| orbits.least(v)).collect();
        assert_eq!(least, [0, 1, 1, 0, 1, 5, 1, 0, 1, 1, 0, 0, 0]);
    }
}
