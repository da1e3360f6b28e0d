//! A solvable group as a polycyclic sequence, cut down to one stabiliser after another.

use super::element::Element;
use super::orbit::{Orbit, Step, Tuple};
use super::perm::{self, Perm};
use super::product::Multiplier;
use crate::context::Context;
use crate::error::Result;
use crate::limits::{Meter, ensure_memory};

pub(super) struct Generator {
    pub element: Element,
    /// Its order relative to the generators after it.
    pub prime: u8,
    /// Its place in the sequence.
    birth: u32,
}

/// The inverses of the elements that an orbit's indices stand for, each made when first needed.
#[derive(Default)]
struct Transversal {
    /// Each pivot's index in the sequence, and the orbit's length before it.
    pivots: Vec<(usize, usize)>,
    inverses: Vec<Option<Element>>,
}

impl Transversal {
    fn inverse(
        &mut self,
        index: usize,
        sequence: &[Generator],
        multiplier: Multiplier,
        meter: &Meter,
    ) -> Result<&Element> {
        if self.inverses[index].is_none() {
            let (pivot, length) = self.pivots[self.pivots.partition_point(|p| p.1 <= index) - 1];
            let mut inverse;
            if index == length {
                inverse = sequence[pivot].element.clone();
                inverse.invert();
            } else {
                inverse = self.inverse(length, sequence, multiplier, meter)?.clone();
                let rest = self.inverse(index - length, sequence, multiplier, meter)?;
                inverse.multiply(rest, multiplier, meter)?;
            }
            self.inverses[index] = Some(inverse);
        }
        Ok(self.inverses[index].get_or_insert_default())
    }
}

/// A coset of labellings: any one of them, after any member of the group.
pub(super) struct Sequence<'a> {
    /// The generators that may still move a pattern, from the top.
    active: Vec<Generator>,
    /// The inverse of the element that has been applied before the first labelling.
    moved_back: Element,
    births: u32,
    columns: usize,
    /// The bytes that were last found to be free.
    granted: usize,
    orbit: Orbit,
    transversal: Transversal,
    multiplier: Multiplier,
    meter: &'a Meter<'a>,
}

impl<'a> Sequence<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self {
            active: Vec::new(),
            moved_back: Element::identity(),
            births: 0,
            columns: 0,
            granted: 0,
            orbit: Orbit::default(),
            transversal: Transversal::default(),
            multiplier: Multiplier::new(context.kernel),
            meter: &context.meter,
        }
    }

    pub fn len(&self) -> usize {
        self.active.len()
    }

    /// Multiplies the group by that of a new column, given as a polycyclic sequence.
    pub fn add_column(&mut self, sequence: impl Iterator<Item = (Perm, u8)>) -> u32 {
        let column = self.columns as u32;
        self.columns += 1;
        for (perm, prime) in sequence {
            let element = Element::single(column, perm);
            self.active.push(Generator { element, prime, birth: self.births });
            self.births += 1;
        }
        column
    }

    /// What has been applied before the first labelling, in one column.
    pub fn moved(&self, column: u32) -> Perm {
        perm::inverse(self.moved_back.get(column))
    }

    /// Keeps the labellings under which a pattern on some columns is least. Returns `false` if the
    /// pattern's orbit is too long, and the sequence must not be used after that.
    pub fn impose(
        &mut self,
        columns: &[u32],
        mut pattern: impl FnMut(Tuple, &mut Vec<u64>),
    ) -> Result<bool> {
        let is_moved = |generator: &Generator| {
            columns.iter().any(|&column| generator.element.get(column) != perm::IDENTITY)
        };
        self.meter.spend(1 + self.len())?;
        if !self.active.iter().rev().any(is_moved) {
            return Ok(true);
        }
        if !self.sift(columns, &mut pattern)? {
            return Ok(false);
        }
        let least = self.orbit.least();
        if least > 0 {
            let back =
                self.transversal.inverse(least, &self.active, self.multiplier, self.meter)?;
            self.moved_back.multiply(back, self.multiplier, self.meter)?;
        }
        for &(pivot, _) in &self.transversal.pivots {
            self.active.remove(pivot);
        }
        Ok(true)
    }

    /// Takes out generators of the subgroup that fixes the `open` columns. No pattern on those or
    /// on new columns will change them. Left in, they would grow with the graph.
    pub fn retire(&mut self, open: &[u32]) -> Result<Vec<Generator>> {
        let mut kept = Vec::new();
        for &column in open {
            self.meter.spend(1 + self.len())?;
            self.sift(&[column], &mut |tuple, out| out.push(tuple.get(0).into()))?;
            kept.extend(
                self.transversal.pivots.iter().map(|&(pivot, _)| self.active.remove(pivot)),
            );
        }
        kept.sort_unstable_by_key(|generator| generator.birth);
        Ok(std::mem::replace(&mut self.active, kept))
    }

    /// Finds a pattern's orbit and pivots, and corrects the other generators so that they fix it.
    fn sift(
        &mut self,
        columns: &[u32],
        pattern: &mut impl FnMut(Tuple, &mut Vec<u64>),
    ) -> Result<bool> {
        self.orbit.start(pattern);
        self.transversal.pivots.clear();
        self.transversal.inverses.clear();
        self.reserve()?;
        for index in (0..self.active.len()).rev() {
            let Generator { element, prime, .. } = &self.active[index];
            let tuple = Tuple::new(columns.iter().map(|&column| element.get(column)));
            let length = self.orbit.len();
            match self.orbit.step(tuple, *prime, pattern, self.meter)? {
                Step::Within(0) => {}
                Step::Within(image) => {
                    let Self { multiplier, meter, .. } = *self;
                    let back = self.transversal.inverse(image, &self.active, multiplier, meter)?;
                    self.active[index].element.multiply(back, multiplier, meter)?;
                }
                Step::Pivot => {
                    self.transversal.pivots.push((index, length));
                    self.transversal.inverses.resize(self.orbit.len(), None);
                    self.reserve()?;
                }
                Step::TooLong => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Checks that there is room for every element to grow to full length.
    fn reserve(&mut self) -> Result<()> {
        // A growing vector may take twice its length. Twice the need is asked for, so that this
        // check is seldom repeated.
        let bytes = 2 * (self.len() + self.orbit.len()) * (self.columns + size_of::<Generator>());
        if bytes > self.granted {
            self.granted = 2 * bytes;
            ensure_memory(self.granted)?;
        }
        Ok(())
    }
}
