//! A stabiliser chain of a group whose order is known: membership, elements and stabilisers.
//!
//! It is made for the groups of large graphs, with millions of levels and sparse generators. The
//! solver's generators are nearly always strong for some base, which `base` recovers; `build` then
//! makes all levels in one `forest`, and `repair` runs Schreier-Sims only if the order falls short.

mod base;
mod build;
mod fix;
mod forest;
mod movers;
mod product;
mod repair;
mod strong;
#[cfg(test)]
mod tests;
mod tower;

use std::borrow::Borrow;
use std::sync::Mutex;

use crate::error::{Error, Result};
use crate::group::Group;
use crate::limits::{Limits, Meter, ensure_memory};
use crate::random::Random;
use forest::Path;
use product::{Dense, Sparse};
use repair::Base;
use tower::Tower;

/// Answers questions about the elements of a [`Group`], exactly.
///
/// Making it usually takes time and memory near the number of vertices and of the generators'
/// moves, and polynomial time at worst.
pub struct StabilizerChain {
    tower: Tower,
    /// Kept between tests of membership, which then cost only what their permutation moves.
    spare: Mutex<Option<Sparse>>,
}

impl StabilizerChain {
    /// The chain of a group of permutations of `n` vertices.
    pub fn new(group: &Group, n: usize, limits: &Limits) -> Result<Self> {
        Self::with_search(group, n, || Ok(None), &Meter::new(limits))
    }

    /// If the group's generators are not strong, it asks `search` for better ones.
    pub(crate) fn with_search(
        group: &Group,
        n: usize,
        search: impl FnOnce() -> Result<Option<Group>>,
        meter: &Meter,
    ) -> Result<Self> {
        check_range(group.generators().flatten().map(|pair| pair[0]), n)?;
        let mut tower = repair::guess(n, group, Vec::new(), meter)?;
        if !tower.covers(group) {
            let base = base::least_moved_first(n, &group.generators, |_| true, |_| true, meter)?;
            let other = repair::guess(n, group, base, meter)?;
            let better = if other.log_order() > tower.log_order() { other } else { tower };
            tower = match if better.covers(group) { None } else { search()? } {
                Some(found) => repair::complete(n, &found, Vec::new(), meter)?,
                None => repair::repair(group, better, Base::AsItIs, meter)?,
            };
        }
        Ok(Self { tower, spare: Mutex::new(None) })
    }

    /// Whether the `[vertex, image]` pairs, with all other vertices fixed, are an element.
    pub fn contains(&self, moves: &[[u32; 2]], limits: &Limits) -> Result<bool> {
        let spare = self.spare.try_lock().ok().and_then(|mut spare| spare.take());
        let mut element = match spare {
            Some(spare) => spare,
            None => self.reserve().map(Sparse::identity)?,
        };
        let is_element = element.load(moves)
            && self.tower.sift(&mut element, &mut Path::default(), &Meter::new(limits))?;
        if let Ok(mut spare) = self.spare.try_lock() {
            *spare = Some(element);
        }
        Ok(is_element)
    }

    /// Each vertex's image under an element that is uniformly random if `seed` is.
    pub fn random_element(&self, seed: u64, limits: &Limits) -> Result<Vec<u32>> {
        let (mut random, meter) = (Random::new(seed), Meter::new(limits));
        let (mut element, mut path) = (Dense::identity(self.reserve()?), Path::default());
        for level in &self.tower.levels {
            let orbit = self.tower.orbit(level);
            let ends = [level.base, orbit[random.below(orbit.len())]];
            self.tower.forest.multiply(&mut element, ends, &mut path, &meter)?;
        }
        Ok(element.image)
    }

    /// The subgroup that fixes each of the vertices.
    ///
    /// It costs about as much as making a few chains, and at worst one for each vertex.
    pub fn stabilizer(&self, vertices: &[u32], limits: &Limits) -> Result<Group> {
        check_range(vertices.iter().copied(), self.tower.n())?;
        fix::stabilizer(&self.tower, vertices, &Meter::new(limits))
    }

    /// Checks that a permutation fits in memory, and returns the number of vertices.
    fn reserve(&self) -> Result<usize> {
        ensure_memory(size_of::<[u32; 6]>() * self.tower.n()).map(|()| self.tower.n())
    }
}

/// The group with its reduced strong generating set for the vertices in `order`, whose inverse is
/// `rank`. If its generators are not strong for that, it asks `search` for better ones.
pub(crate) fn strong_generators(
    group: &Group,
    [order, rank]: [&[u32]; 2],
    search: impl FnOnce() -> Result<Option<Group>>,
    meter: &Meter,
) -> Result<Group> {
    let ranked_tower = |group: &Group| -> Result<(Group, Tower)> {
        let (ranked, n) = (group.renamed(rank)?, rank.len());
        let tower = repair::guess(n, &ranked, (0..n as u32).collect(), meter)?;
        Ok((ranked, tower))
    };
    let (mut ranked, mut tower) = ranked_tower(group)?;
    if !tower.covers(group)
        && let Some(found) = search()?
    {
        (ranked, tower) = ranked_tower(&found)?;
    }
    if !tower.covers(group) {
        let n = rank.len();
        ranked.generators = repair::filtered(n, &ranked.generators, meter)?;
        tower = repair::guess(n, &ranked, (0..n as u32).collect(), meter)?;
    }
    let tower = repair::repair(&ranked, tower, Base::AllInOrder, meter)?;
    ranked.generators = strong::reduced_generators(&tower, meter)?;
    ranked.renamed(order)
}

pub(crate) fn check_range(mut vertices: impl Iterator<Item = u32>, n: usize) -> Result<()> {
    match vertices.find(|&v| v as usize >= n) {
        Some(v) => Err(Error::BadSetting(format!("vertex {v} is out of range for {n} vertices"))),
        None => Ok(()),
    }
}

/// Visits every element of a group once, in memory that does not grow with their number.
///
/// `C` is a reference to the chain, or an `Arc` of it.
pub struct Elements<C> {
    chain: C,
    element: Dense,
    path: Path,
    /// An odometer: how far round its orbit each level has gone, from the deepest.
    digits: Vec<u32>,
    state: State,
}

enum State {
    Fresh,
    Running,
    Finished,
    Failed(Error),
}

impl<C: Borrow<StabilizerChain>> Elements<C> {
    /// The elements, starting with the identity.
    pub fn new(chain: C) -> Result<Self> {
        let identity = (0..chain.borrow().reserve()? as u32).collect();
        Self::followed_by(chain, identity)
    }

    /// Each element followed by `mapping`, which has an image for each vertex.
    ///
    /// With one isomorphism and the group of the graph that it starts from, these are all
    /// isomorphisms.
    pub fn followed_by(chain: C, mapping: Vec<u32>) -> Result<Self> {
        if mapping.len() != chain.borrow().reserve()? {
            return Err(Error::NotAPermutation);
        }
        let (element, path) = (Dense::new(mapping), Path::default());
        Ok(Self { chain, element, path, digits: Vec::new(), state: State::Fresh })
    }

    /// Each vertex's image under the next element. After an error it gives that error for ever.
    pub fn advance(&mut self, limits: &Limits) -> Result<Option<&[u32]>> {
        match self.state {
            State::Fresh => self.state = State::Running,
            State::Running => {
                self.state = self.count_up(&Meter::new(limits)).unwrap_or_else(State::Failed);
            }
            _ => {}
        }
        match &self.state {
            State::Failed(error) => Err(error.clone()),
            State::Finished => Ok(None),
            _ => Ok(Some(&self.element.image)),
        }
    }

    fn count_up(&mut self, meter: &Meter) -> Result<State> {
        let tower = &self.chain.borrow().tower;
        for (place, level) in tower.levels.iter().rev().enumerate() {
            if place == self.digits.len() {
                self.digits.push(0);
            }
            let (orbit, digit) = (tower.orbit(level), &mut self.digits[place]);
            let start = tower.position[level.base as usize] - level.orbit.start;
            let at = |digit: u32| orbit[(start + digit) as usize % orbit.len()];
            let (back, forth) = ([at(*digit), level.base], [level.base, at(*digit + 1)]);
            tower.forest.multiply(&mut self.element, back, &mut self.path, meter)?;
            tower.forest.multiply(&mut self.element, forth, &mut self.path, meter)?;
            *digit = (*digit + 1) % orbit.len() as u32;
            if *digit != 0 {
                return Ok(State::Running);
            }
        }
        Ok(State::Finished)
    }
}
