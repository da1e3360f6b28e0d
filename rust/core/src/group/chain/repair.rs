//! Schreier-Sims with a known order: adds generators until the tower has that order.
//!
//! The product of a tower's orbit sizes never exceeds the order of its group, and equals it only if
//! the tower is complete. So chance finds the generators, but the result does not rest on it.

use std::collections::HashMap;

use super::base::extend;
use super::build::build;
use super::forest::Path;
use super::movers::Movers;
use super::product::{Product, Sparse};
use super::tower::{Level, Tower};
use crate::error::{Error, Result};
use crate::group::{Generators, Group};
use crate::limits::Meter;
use crate::random::Random;

/// After this many random rounds over all levels have found nothing, every Schreier generator is
/// tried.
const RANDOM_ROUNDS: usize = 48;
/// Random words start short, so that they stay sparse, and double with every second idle round.
const MAX_WORD_LOG: usize = 7;

/// The complete tower of `group` whose base starts with `base`.
pub(super) fn complete(n: usize, group: &Group, base: Vec<u32>, meter: &Meter) -> Result<Tower> {
    repair(group, guess(n, group, base, meter)?, Base::AsItIs, meter)
}

/// The tower of the generators as they are.
pub(super) fn guess(n: usize, group: &Group, mut base: Vec<u32>, meter: &Meter) -> Result<Tower> {
    extend(n, &group.generators, &mut base, meter)?;
    build(n, &group.generators, group.generators.count(), &base, meter)
}

/// Generators of the same group of which no two take one vertex to their least moved one: Sims's
/// filter. Where the group is a vector space, as for parities, that is elimination, and they are
/// strong.
pub(super) fn filtered(n: usize, generators: &Generators, meter: &Meter) -> Result<Generators> {
    let (mut kept, mut by_first_move) = (Generators::default(), HashMap::new());
    let mut element = Sparse::identity(n);
    for moves in generators.iter() {
        element.reset();
        element.multiply(moves, false);
        while let Some(first) = element.moves().min() {
            meter.spend(element.touched().len())?;
            let first = [first[0], element.preimage(first[0])];
            match *by_first_move.entry(first).or_insert(kept.count()) {
                known if known < kept.count() => element.multiply(kept.get(known), true),
                _ => {
                    kept.add(element.touched().len(), element.moves())?;
                    break;
                }
            }
        }
    }
    Ok(kept)
}

/// The base that a repaired tower has.
#[derive(Clone, Copy)]
pub(super) enum Base {
    /// The present one, and more points after it if need be.
    AsItIs,
    AllInOrder,
}

pub(super) fn repair(
    group: &Group,
    mut tower: Tower,
    wanted: Base,
    meter: &Meter,
) -> Result<Tower> {
    let (order, n) = (group.order_factors(), tower.n());
    let (mut random, mut turn) = (Random::new(0), 0);
    while tower.order_factors() != order {
        let mut trials = Trials {
            group,
            tower: &tower,
            meter,
            movers: Movers::new(n, &tower.forest.labels, meter)?,
            element: Sparse::identity(n),
            path: Path::default(),
            residues: Generators::default(),
            work: 0,
        };
        trials.at_random(&mut random, &mut turn)?;
        if trials.residues.count() == 0 {
            trials.exhaustively()?;
        }
        let residues = trials.residues;
        if residues.count() == 0 {
            let why = "the generators do not generate a group of the stated order";
            return Err(Error::BadSetting(why.into()));
        }
        let mut base = match wanted {
            Base::AsItIs => tower.levels.iter().map(|level| level.base).collect(),
            Base::AllInOrder => (0..n as u32).collect(),
        };
        let mut generators = tower.forest.labels;
        let kept = generators.count();
        generators.add_all(&residues)?;
        extend(n, &generators, &mut base, meter)?;
        tower = build(n, &generators, kept, &base, meter)?;
    }
    Ok(tower)
}

/// Sifts elements of the group through one tower, and keeps what is left of them.
struct Trials<'a> {
    group: &'a Group,
    tower: &'a Tower,
    meter: &'a Meter<'a>,
    movers: Movers,
    element: Sparse,
    path: Path,
    residues: Generators,
    /// About how many moves have been multiplied since the first residue.
    work: usize,
}

impl Trials<'_> {
    /// Takes turns among the levels, from the deepest, and the given generators. A large group can
    /// lack something in each of many parts, so it goes on for as long as a new tower would take.
    fn at_random(&mut self, random: &mut Random, turn: &mut usize) -> Result<()> {
        let (levels, labels) = (&self.tower.levels, &self.tower.forest.labels);
        let turns = levels.len() + self.group.generators.count();
        for round in 0..RANDOM_ROUNDS {
            for _ in 0..turns {
                *turn = turn.checked_sub(1).unwrap_or(turns - 1).min(turns - 1);
                self.element.reset();
                match turn.checked_sub(self.group.generators.count()) {
                    None => self.element.multiply(self.group.generators.get(*turn), false),
                    Some(level) => {
                        let length = 1 << (round / 2).min(MAX_WORD_LOG);
                        self.random_word(&levels[level], length, random)?;
                    }
                }
                self.sift()?;
                if self.work > self.tower.n() + labels.weight() {
                    return Ok(());
                }
            }
            if self.residues.count() > 0 {
                break;
            }
        }
        Ok(())
    }

    /// A random coset representative, times generators that overlap the product so far. Others
    /// would commute with it, and show nothing.
    fn random_word(&mut self, level: &Level, length: usize, random: &mut Random) -> Result<()> {
        let (forest, orbit) = (&self.tower.forest, self.tower.orbit(level));
        let ends = [orbit[random.below(orbit.len())], level.base];
        forest.multiply(&mut self.element, ends, &mut self.path, self.meter)?;
        for _ in 0..length {
            let touched = self.element.touched();
            let vertex = touched.get(random.below(touched.len())).copied().unwrap_or(level.base);
            let movers = self.movers.of(vertex);
            let own = &movers[..movers.partition_point(|&label| label < level.labels.end)];
            let factor = forest.labels.get(own[random.below(own.len())] as usize);
            self.element.multiply(factor, random.below(2) == 0);
            self.meter.spend(factor.len())?;
        }
        Ok(())
    }

    /// If this finds nothing either, the tower is complete by Schreier's lemma.
    fn exhaustively(&mut self) -> Result<()> {
        let forest = &self.tower.forest;
        for level in self.tower.levels.iter().rev() {
            for &vertex in self.tower.orbit(level) {
                for label in forest.labels.iter().take(level.labels.end as usize) {
                    self.element.reset();
                    let ends = [vertex, level.base];
                    forest.multiply(&mut self.element, ends, &mut self.path, self.meter)?;
                    self.element.multiply(label, true);
                    self.sift()?;
                    if self.residues.count() > 0 {
                        return Ok(());
                    }
                }
            }
        }
        Ok(())
    }

    fn sift(&mut self) -> Result<()> {
        if !self.tower.sift(&mut self.element, &mut self.path, self.meter)? {
            self.residues.add(self.element.touched().len(), self.element.moves())?;
        }
        if self.residues.count() > 0 {
            self.work += self.element.touched().len();
        }
        Ok(())
    }
}
