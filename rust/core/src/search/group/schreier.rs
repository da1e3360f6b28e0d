//! Random elements of a stabiliser, made by Schreier's lemma.

use crate::bits;
use crate::error::Result;
use crate::group::Generators;
use crate::limits::Meter;
use crate::random::Random;

/// The random elements that are kept for a stabiliser. This many nearly always generate its orbits.
pub(super) const SAMPLE_SIZE: usize = 6;

pub(super) type Permutation = Vec<u32>;

/// Whether a generator moves no vertex outside `set`.
pub(super) fn moves_only(moves: &[[u32; 2]], set: &[u64]) -> bool {
    moves.iter().all(|&[v, _]| bits::contains(set, v))
}

/// `size` products of random subsets of the generators that move only `free` vertices.
pub(super) fn random_products(
    known: &Generators,
    free: &[u64],
    (n, size): (usize, usize),
    random: &mut Random,
    meter: &Meter,
) -> Result<Vec<Permutation>> {
    let usable: Vec<_> = known.iter().filter(|moves| moves_only(moves, free)).collect();
    let (mut product, mut values) = ((0..n as u32).collect::<Permutation>(), Vec::new());
    let mut sample = Vec::new();
    // Each product extends the last, so that even two generators give varied elements.
    for index in 0..size {
        let forced = usable.get(index % usable.len().max(1));
        for moves in usable.iter().chain(&usable).filter(|_| random.below(2) == 0).chain(forced) {
            meter.spend(moves.len())?;
            values.clear();
            values.extend(moves.iter().map(|&[_, to]| product[to as usize]));
            moves.iter().zip(&values).for_each(|(&[from, _], &to)| product[from as usize] = to);
        }
        sample.push(product.clone());
    }
    Ok(sample)
}

/// Random elements that fix `vertex`, in the group that `sample` generates, and its orbit's size.
pub(super) fn fix_vertex(
    sample: &[Permutation],
    vertex: u32,
    random: &mut Random,
    meter: &Meter,
) -> Result<(Vec<Permutation>, usize)> {
    // A Schreier tree: for each vertex of the orbit, its parent and the element that leads here.
    let mut via = vec![None; sample[0].len()];
    let (mut orbit, mut next) = (vec![vertex], 0);
    while let Some(&v) = orbit.get(next) {
        for (index, element) in (0u8..).zip(sample) {
            let image = element[v as usize];
            if image != vertex && via[image as usize].is_none() {
                via[image as usize] = Some((v, index));
                orbit.push(image);
            }
        }
        next += 1;
    }
    let mut spare = Vec::new();
    let mut prepend = |element: &mut Permutation, first: &Permutation| {
        spare.resize(first.len(), 0);
        let then = &element[..];
        spare.iter_mut().zip(first).for_each(|(image, &v)| *image = then[v as usize]);
        std::mem::swap(element, &mut spare);
        meter.spend(first.len())
    };
    // A short product is likely to be a path in the Schreier tree, and would give the identity.
    let mut product = sample[0].clone();
    for _ in 0..orbit.len().ilog(sample.len()) {
        prepend(&mut product, &sample[random.below(sample.len())])?;
    }
    let schreier_generator = |factor: &Permutation| {
        prepend(&mut product, factor)?;
        prepend(&mut product, &sample[random.below(sample.len())])?;
        let mut element = product.clone();
        let mut v = product.iter().position(|&image| image == vertex).unwrap_or(0);
        while let Some((parent, index)) = via[v] {
            prepend(&mut element, &sample[index as usize])?;
            v = parent as usize;
        }
        Ok(element)
    };
    Ok((sample.iter().map(schreier_generator).collect::<Result<_>>()?, orbit.len()))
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
        for element in
            fix_vertex(&sample, 5, &mut Random::new(0), &Meter::new(&Default::default())).unwrap().0
        {
            (0..13).for_each(|v| orbits.join(v, element[v as usize]));
        }
        let least: Vec<u32> = (0..13).map(|v| orbits.least(v)).collect();
        assert_eq!(least, [0, 1, 1, 0, 1, 5, 1, 0, 1, 1, 0, 0, 0]);
    }
}
