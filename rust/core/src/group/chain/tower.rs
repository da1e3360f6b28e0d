//! The levels of a chain, which may still lack generators.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::forest::{Forest, NONE, Path};
use super::product::Sparse;
use crate::error::Result;
use crate::group::{Group, Order};
use crate::limits::Meter;

/// The generators that fix the base points of all earlier levels, and what they do to this one's.
pub(super) struct Level {
    pub base: u32,
    /// The base point's orbit, as positions in [`Tower::vertices`].
    pub orbit: Range<u32>,
    /// The labels that this level adds. Those before them belong to deeper levels.
    pub labels: Range<u32>,
}

pub(super) struct Tower {
    pub forest: Forest,
    pub levels: Vec<Level>,
    /// All vertices, in an order that makes every orbit of every level a run.
    pub vertices: Vec<u32>,
    pub position: Vec<u32>,
    /// For a base point its level, else [`NONE`].
    pub level_of: Vec<u32>,
}

impl Tower {
    pub fn n(&self) -> usize {
        self.vertices.len()
    }

    pub fn orbit(&self, level: &Level) -> &[u32] {
        &self.vertices[level.orbit.start as usize..level.orbit.end as usize]
    }

    pub fn reaches(&self, level: &Level, v: u32) -> bool {
        level.orbit.contains(&self.position[v as usize])
    }

    /// The product of the orbits' sizes.
    pub fn order_factors(&self) -> Vec<(u32, u64)> {
        let mut sizes = Order::default();
        self.levels.iter().for_each(|level| sizes.multiply(level.orbit.len()));
        sizes.prime_powers()
    }

    /// Whether nothing of `group`, which has all the tower's elements, is lacking.
    pub fn covers(&self, group: &Group) -> bool {
        self.order_factors() == group.order_factors()
    }

    pub fn log_order(&self) -> f64 {
        self.levels.iter().map(|level| (level.orbit.len() as f64).ln()).sum()
    }

    /// Makes `element` fix one base point after the other, and tells whether that leaves the
    /// identity. It visits only the levels whose base points get moved.
    pub fn sift(&self, element: &mut Sparse, path: &mut Path, meter: &Meter) -> Result<bool> {
        let (mut due, mut seen) = (BinaryHeap::new(), 0);
        loop {
            let levels = element.touched()[seen..].iter().map(|&v| self.level_of[v as usize]);
            due.extend(levels.filter(|&level| level != NONE).map(Reverse));
            meter.spend(1 + element.touched().len() - seen)?;
            seen = element.touched().len();
            let Some(Reverse(level)) = due.pop() else {
                return Ok(element.moves().next().is_none());
            };
            let level = &self.levels[level as usize];
            let source = element.preimage(level.base);
            if !self.reaches(level, source) {
                return Ok(false);
            }
            self.forest.multiply(element, [level.base, source], path, meter)?;
        }
    }
}
