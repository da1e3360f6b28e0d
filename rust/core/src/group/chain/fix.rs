//! The subgroup that fixes given vertices.
//!
//! If a wanted vertex lies in the orbit of the first base point, its stabiliser is a conjugate of
//! the rest of the tower. One pass does that for as many levels as it can. For the vertices that
//! are left, the next pass gets a tower whose base starts in their orbits.

use super::base::least_moved_first;
use super::forest::{NONE, Path};
use super::product::Sparse;
use super::repair::complete;
use super::tower::{Level, Tower};
use crate::error::Result;
use crate::group::{Generators, Group, Orbits};
use crate::limits::{Meter, ensure_memory};

const BYTES_PER_VERTEX: usize = 64;

pub(super) fn stabilizer(tower: &Tower, vertices: &[u32], meter: &Meter) -> Result<Group> {
    let n = tower.n();
    ensure_memory(BYTES_PER_VERTEX * n)?;
    let mut is_wanted = vec![false; n];
    vertices.iter().for_each(|&v| is_wanted[v as usize] = true);
    let mut group = one_pass(tower, Wanted::new(&tower.forest.labels, &is_wanted), meter)?;
    loop {
        let wanted = Wanted::new(&group.generators, &is_wanted);
        let mut quota: Vec<usize> = wanted.by_orbit.iter().map(Vec::len).collect();
        if quota.is_empty() {
            return Ok(group);
        }
        let orbit = |v: u32| wanted.orbit_of[v as usize];
        let take = |v: u32| {
            let left = &mut quota[orbit(v) as usize];
            std::mem::replace(left, left.saturating_sub(1)) > 0
        };
        let base = least_moved_first(n, &group.generators, |v| orbit(v) != NONE, take, meter)?;
        group = one_pass(&complete(n, &group, base, meter)?, wanted, meter)?;
    }
}

/// The wanted vertices that a group still moves.
struct Wanted<'a> {
    is_wanted: &'a [bool],
    by_orbit: Vec<Vec<u32>>,
    /// The position in `by_orbit` of each vertex's orbit, or [`NONE`].
    orbit_of: Vec<u32>,
}

impl<'a> Wanted<'a> {
    fn new(generators: &Generators, is_wanted: &'a [bool]) -> Self {
        let n = is_wanted.len();
        let (least, mut is_moved) = (generators.orbits(n), vec![false; n]);
        generators.iter().flatten().for_each(|&[v, _]| is_moved[v as usize] = true);
        let (mut by_orbit, mut index) = (Vec::<Vec<u32>>::new(), vec![NONE; n]);
        for v in (0..n).filter(|&v| is_wanted[v] && is_moved[v]) {
            let orbit = &mut index[least[v] as usize];
            if *orbit == NONE {
                *orbit = by_orbit.len() as u32;
                by_orbit.push(Vec::new());
            }
            by_orbit[*orbit as usize].push(v as u32);
        }
        let orbit_of = least.iter().map(|&least| index[least as usize]).collect();
        Self { is_wanted, by_orbit, orbit_of }
    }

    /// A vertex of the level's orbit that `conjugator` takes to a wanted one. It looks through the
    /// shorter list, and may miss one, but never on the first level.
    fn find(&mut self, tower: &Tower, level: &Level, conjugator: &Sparse) -> Option<u32> {
        let listed = self.by_orbit.get_mut(self.orbit_of[level.base as usize] as usize)?;
        if level.orbit.len() <= listed.len() {
            let mut orbit = tower.orbit(level).iter().copied();
            return orbit.find(|&v| self.is_wanted[conjugator.image(v) as usize]);
        }
        let sources = std::iter::from_fn(|| listed.pop()).map(|v| conjugator.preimage(v));
        { sources }.find(|&v| tower.reaches(level, v))
    }
}

/// The stabiliser of some of the wanted vertices.
fn one_pass(tower: &Tower, mut wanted: Wanted, meter: &Meter) -> Result<Group> {
    let (mut conjugator, mut path) = (Sparse::identity(tower.n()), Path::default());
    let mut is_kept: Vec<bool> = Vec::with_capacity(tower.levels.len());
    for (level, above) in tower.levels.iter().zip(overlapping_levels(tower, meter)?) {
        // Below a level that is kept, only levels that commute with it can be dropped.
        let is_free = above == NONE || !is_kept[above as usize];
        let found = is_free.then(|| wanted.find(tower, level, &conjugator)).flatten();
        if let Some(vertex) = found {
            tower.forest.multiply(&mut conjugator, [level.base, vertex], &mut path, meter)?;
        }
        is_kept.push(found.is_none());
        meter.spend(1)?;
    }
    let mut group = Group::default();
    for (level, _) in tower.levels.iter().zip(is_kept).rev().filter(|pair| pair.1) {
        group.order.multiply(level.orbit.len());
        for label in level.labels.clone() {
            let moves = tower.forest.labels.get(label as usize);
            group.add(moves.len(), moves.iter().map(|pair| pair.map(|v| conjugator.image(v))))?;
            meter.spend(moves.len())?;
        }
    }
    Ok(group)
}

/// For each level, the one above it in the tree of direct factors, or [`NONE`].
///
/// The group of a level and all deeper ones is the direct product of parts that move disjoint sets
/// of vertices. A level joins the parts that its generators overlap.
fn overlapping_levels(tower: &Tower, meter: &Meter) -> Result<Vec<u32>> {
    let mut parts = Orbits::default();
    parts.reset(tower.n());
    let (mut top_level, mut above) = (vec![NONE; tower.n()], vec![NONE; tower.levels.len()]);
    for (index, level) in tower.levels.iter().enumerate().rev() {
        for label in level.labels.clone() {
            let moves = tower.forest.labels.get(label as usize);
            for v in [level.base].into_iter().chain(moves.iter().map(|pair| pair[0])) {
                let top = std::mem::replace(&mut top_level[parts.least(v) as usize], NONE);
                if top != NONE {
                    above[top as usize] = index as u32;
                }
                parts.join(level.base, v);
            }
            meter.spend(moves.len())?;
        }
        top_level[parts.least(level.base) as usize] = index as u32;
    }
    Ok(above)
}
