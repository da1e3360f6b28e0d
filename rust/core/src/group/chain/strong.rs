//! The reduced strong generating set for the base 0, 1, 2, and so on.
//!
//! From the last level to the first, each new generator is the least element of its level's group,
//! by its list of images, that takes the base point out of the orbit that it has so far.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::forest::{NONE, Path};
use super::product::{Moves, Product, Sparse};
use super::tower::Tower;
use crate::error::Result;
use crate::group::{Generators, Orbits};
use crate::limits::{Meter, ensure_memory};

const BYTES_PER_VERTEX: usize = 64;

/// The tower is complete, and its base points ascend with no moved vertex left out.
pub(super) fn reduced_generators(tower: &Tower, meter: &Meter) -> Result<Generators> {
    ensure_memory(BYTES_PER_VERTEX * tower.n())?;
    let (mut reduced, mut orbits) = (Generators::default(), Orbits::default());
    orbits.reset(tower.n());
    let mut minimizer = Minimizer::new(tower, meter);
    for level in tower.levels.iter().rev() {
        // The level's own labels reach into each orbit of the deeper levels that lies in its orbit.
        let labels = level.labels.clone().flat_map(|label| tower.forest.labels.get(label as usize));
        let mut targets: Vec<u32> = (labels.map(|pair| pair[0]))
            .filter(|&v| tower.reaches(level, v))
            .map(|v| orbits.least(v))
            .collect();
        targets.sort_unstable();
        targets.dedup();
        for target in targets {
            if orbits.least(target) != level.base {
                let element = minimizer.least_element([level.base, target])?;
                reduced.add(element.touched().len(), element.moves())?;
                let moves = reduced.get(reduced.count() - 1).iter();
                moves
                    .filter(|pair| minimizer.nesting.holds(pair[0]))
                    .for_each(|&[v, to]| orbits.join(v, to));
            }
        }
    }
    Ok(reduced)
}

/// How the levels' orbits lie inside one another. Any two are nested or disjoint.
struct Nesting {
    /// By vertex, the deepest level whose orbit holds it.
    innermost: Vec<u32>,
    /// By level: the next one out, and a further one, so that a walk outwards takes few steps.
    parent: Vec<u32>,
    jump: Vec<u32>,
}

impl Nesting {
    fn of(tower: &Tower) -> Self {
        let count = tower.levels.len();
        let orbit = |level: u32| &tower.levels[level as usize].orbit;
        let mut by_start: Vec<u32> = (0..count as u32).collect();
        by_start.sort_by_key(|&level| orbit(level).start);
        let (mut innermost, mut parent) = (vec![NONE; tower.n()], vec![NONE; count]);
        let (mut waiting, mut open) = (by_start.into_iter().peekable(), NONE);
        for (position, &v) in (0..).zip(&tower.vertices) {
            while open != NONE && orbit(open).end <= position {
                open = parent[open as usize];
            }
            while let Some(level) = waiting.next_if(|&level| orbit(level).start == position) {
                parent[level as usize] = std::mem::replace(&mut open, level);
            }
            innermost[v as usize] = open;
        }
        // Skew-binary jumps: two equal ones in a row are joined into one.
        let (mut jump, mut depth): (Vec<u32>, _) = ((0..count as u32).collect(), vec![0u32; count]);
        for level in (0..count).filter(|&level| parent[level] != NONE) {
            let up = parent[level] as usize;
            let (once, twice) = (jump[up] as usize, jump[jump[up] as usize] as usize);
            let are_equal = depth[up] - depth[once] == depth[once] - depth[twice];
            (jump[level], depth[level]) =
                (if are_equal { twice } else { up } as u32, depth[up] + 1);
        }
        Self { innermost, parent, jump }
    }

    /// Most vertices, such as a formula's clauses, are in no level's orbit and decide nothing.
    fn holds(&self, v: u32) -> bool {
        self.innermost[v as usize] != NONE
    }

    /// The first level whose orbit holds `v` and whose base point is above `floor`.
    fn first_above(&self, tower: &Tower, v: u32, floor: u32) -> Option<u32> {
        let is_above =
            |&level: &u32| tower.levels.get(level as usize).is_some_and(|l| l.base > floor);
        let mut level = Some(self.innermost[v as usize]).filter(is_above)?;
        while let Some(parent) = Some(self.parent[level as usize]).filter(is_above) {
            level = Some(self.jump[level as usize]).filter(is_above).unwrap_or(parent);
        }
        Some(level)
    }
}

/// A permutation that lists the vertices whose images change.
struct Watched {
    element: Sparse,
    changed: Vec<u32>,
}

impl Product for Watched {
    fn multiply(&mut self, factor: &Moves, inverted: bool) {
        self.element.multiply(factor, inverted);
        self.changed.extend(factor.iter().map(|pair| pair[0]));
    }
}

struct Minimizer<'a> {
    tower: &'a Tower,
    meter: &'a Meter<'a>,
    nesting: Nesting,
    product: Watched,
    path: Path,
    /// Levels at which the element may not be least, each with the vertex that makes it doubtful.
    due: BinaryHeap<Reverse<(u32, u32)>>,
    /// By vertex, the level at which it waits in `due`.
    waits_at: Vec<u32>,
}

impl<'a> Minimizer<'a> {
    fn new(tower: &'a Tower, meter: &'a Meter<'a>) -> Self {
        let product = Watched { element: Sparse::identity(tower.n()), changed: Vec::new() };
        let (nesting, waits_at) = (Nesting::of(tower), vec![NONE; tower.n()]);
        Self {
            tower,
            meter,
            nesting,
            product,
            path: Path::default(),
            due: BinaryHeap::new(),
            waits_at,
        }
    }

    /// The least element that fixes all vertices below a base point, and takes that to `target`.
    ///
    /// Level by level, it gives the base point the least image that any vertex of the orbit has. A
    /// level needs that only if its base point moves up, or another vertex moves below that.
    fn least_element(&mut self, [mut base, mut target]: [u32; 2]) -> Result<&Sparse> {
        let tower = self.tower;
        self.product.element.reset();
        loop {
            tower.forest.multiply(&mut self.product, [base, target], &mut self.path, self.meter)?;
            self.schedule_changed(base);
            let Some(&Reverse((index, _))) = self.due.peek() else {
                return Ok(&self.product.element);
            };
            let (level, Watched { element, changed }) =
                (&tower.levels[index as usize], &mut self.product);
            while let Some(&Reverse((_, v))) = self.due.peek().filter(|due| due.0.0 == index) {
                self.due.pop();
                if self.waits_at[v as usize] == index {
                    self.waits_at[v as usize] = NONE;
                    changed.push(v);
                }
            }
            base = level.base;
            let least = |among: &[u32]| {
                let among = among.iter().copied().chain([base]);
                among.min_by_key(|&v| element.image(v)).unwrap_or(base)
            };
            target = least(changed);
            if element.image(target) > base {
                target = least(tower.orbit(level));
                self.meter.spend(level.orbit.len())?;
            }
            self.meter.spend(1 + changed.len())?;
        }
    }

    /// Makes each changed vertex wait at the next level after that of `base` that it casts doubt on.
    fn schedule_changed(&mut self, base: u32) {
        let Watched { element, changed } = &mut self.product;
        for v in changed.drain(..).filter(|&v| v > base && self.nesting.holds(v)) {
            let image = element.image(v);
            let level = match image.cmp(&v) {
                std::cmp::Ordering::Less => {
                    self.nesting.first_above(self.tower, v, image.max(base))
                }
                std::cmp::Ordering::Equal => None,
                std::cmp::Ordering::Greater => Some(self.tower.level_of[v as usize]),
            };
            let level = level.unwrap_or(NONE);
            if std::mem::replace(&mut self.waits_at[v as usize], level) != level && level != NONE {
                self.due.push(Reverse((level, v)));
            }
        }
    }
}
