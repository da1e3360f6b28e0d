//! The Components Theorem, used forwards: independent parts are solved one by one.

use std::ops::Range;

use super::connect::Pieces;
use super::dead_cells::order_dead_cells;
use super::extract::Extractor;
use super::reduction::{Part, Reduction, SolvePart};
use super::residual::Residual;
use crate::error::Result;
use crate::graph::structure::{Structure, inverse};
use crate::refine::{Partition, Refiner};
use crate::scheme::order::append_link_key;
use crate::solution::{Goal, Solution};

struct Member {
    vertices: Range<usize>,
    code: Range<usize>,
}

/// Orders the vertices within each cell, and finds the group that fixes the cells. Its parts have
/// equitable classes.
///
/// Components that share one cell share all, so only those of one size in the same cells can be
/// alike. These form a *family*, and are labelled to be compared.
pub(crate) struct Components<'r, 'a> {
    refiner: &'r Refiner<'a>,
    residual: Residual,
    goal: Goal,
    extractor: Extractor,
    vertices: Vec<u32>,
    /// Each component's range in `vertices`, family after family.
    ranges: Vec<Range<usize>>,
    /// Indices into `ranges`: the current family, and those of its members that are solved.
    family: Range<usize>,
    members: Vec<Member>,
    codes: Vec<u8>,
    /// For each cell, the positions that are taken.
    filled: Vec<u32>,
    solution: Solution,
    /// If it is asked for: by vertex, the number of its component's isomorphism class, from 1.
    classes: Vec<u32>,
    class_count: u32,
}

fn family_key(partition: &Partition, vertices: &[u32]) -> (u32, usize) {
    (partition.cell_of(vertices[0]), vertices.len())
}

impl<'r, 'a> Components<'r, 'a> {
    pub fn new(
        refiner: &'r Refiner<'a>,
        residual: Residual,
        Pieces { mut vertices, mut ranges }: Pieces,
        goal: Goal,
    ) -> Result<Self> {
        let partition = refiner.partition();
        for range in &ranges {
            refiner.context.meter.spend(range.len())?;
            vertices[range.clone()]
                .sort_unstable_by_key(|&v| u64::from(partition.cell_of(v)) << 32 | u64::from(v));
        }
        ranges.sort_by_key(|range| family_key(partition, &vertices[range.clone()]));
        Ok(Self {
            solution: order_dead_cells(refiner, Some(&residual), goal)?,
            refiner,
            residual,
            goal,
            extractor: Extractor::new(refiner.graph.n),
            vertices,
            ranges,
            family: 0..0,
            members: Vec::new(),
            codes: Vec::new(),
            filled: vec![0; refiner.graph.n],
            classes: Vec::new(),
            class_count: 0,
        })
    }

    /// For each vertex, a number that is equal within isomorphic components and depends on the
    /// unlabelled graph alone. It is 0 outside the components.
    pub fn into_classes(mut self, solve: SolvePart) -> Result<Vec<u32>> {
        self.classes = vec![0; self.refiner.graph.n];
        self.solve_parts(solve)?;
        Ok(self.classes)
    }

    fn open_family(&mut self) {
        let (partition, rest) = (self.refiner.partition(), &self.ranges[self.family.end..]);
        let key = |range: &Range<usize>| family_key(partition, &self.vertices[range.clone()]);
        let alike = &rest[..rest.iter().take_while(|range| key(range) == key(&rest[0])).count()];
        self.family = self.family.end..self.family.end + alike.len();
        self.members.clear();
        self.codes.clear();
        // If a component has at most one vertex in each cell, the blocks determine its links, so
        // the whole family is isomorphic.
        let cell = |&v: &u32| partition.cell_of(v);
        if self.vertices[alike[0].clone()].windows(2).all(|pair| cell(&pair[0]) != cell(&pair[1])) {
            let member = |range: &Range<usize>| Member { vertices: range.clone(), code: 0..0 };
            self.members.extend(alike.iter().map(member));
        }
    }

    /// Sorts the members by canonical form, places them, and adds the exchanges of equal ones.
    fn close_family(&mut self) -> Result<()> {
        let code = |member: &Member| &self.codes[member.code.clone()];
        let vertices = |member: &Member| &self.vertices[member.vertices.clone()];
        self.members.sort_by(|a, b| code(a).cmp(code(b)));
        if self.goal.group {
            for equal in self.members.chunk_by(|a, b| code(a) == code(b)) {
                for (index, pair) in equal.windows(2).enumerate() {
                    let (a, b) = (vertices(&pair[0]), vertices(&pair[1]));
                    self.refiner.context.meter.spend(a.len())?;
                    self.solution.group.add_exchange(a, b, index + 2)?;
                }
            }
        }
        if !self.classes.is_empty() {
            for equal in self.members.chunk_by(|a, b| code(a) == code(b)) {
                self.class_count += 1;
                let vertices = equal.iter().flat_map(vertices);
                vertices.for_each(|&v| self.classes[v as usize] = self.class_count);
            }
        }
        for &v in self.members.iter().flat_map(vertices) {
            let cell = self.refiner.partition().cell_of(v) as usize;
            self.solution.order[cell + self.filled[cell] as usize] = v;
            self.filled[cell] += 1;
        }
        Ok(())
    }

    fn current_range(&self) -> Range<usize> {
        self.ranges[self.family.start + self.members.len()].clone()
    }
}

impl Reduction for Components<'_, '_> {
    fn next_part(&mut self) -> Result<Option<Part>> {
        while self.members.len() == self.family.len() {
            self.close_family()?;
            if self.family.end == self.ranges.len() {
                return Ok(None);
            }
            self.open_family();
        }
        let vertices = &self.vertices[self.current_range()];
        Ok(Some(Part {
            graph: self.extractor.extract(self.refiner, &self.residual, vertices)?,
            goal: Goal { canonical: self.goal.canonical || self.family.len() > 1, ..self.goal },
        }))
    }

    fn absorb(&mut self, part: &Structure, Solution { mut order, group }: Solution) -> Result<()> {
        let (range, start) = (self.current_range(), self.codes.len());
        let vertices = &mut self.vertices[range.clone()];
        if self.family.len() > 1 {
            let meter = &self.refiner.context.meter;
            append_link_key(part, &inverse(&order), &order, meter, &mut self.codes)?;
        }
        if self.goal.group {
            self.solution.group.multiply_by(&group, |v| vertices[v as usize])?;
        }
        order.iter_mut().for_each(|v| *v = vertices[*v as usize]);
        vertices.copy_from_slice(&order);
        self.members.push(Member { vertices: range, code: start..self.codes.len() });
        Ok(())
    }

    fn lift(self) -> Result<Solution> {
        Ok(self.solution)
    }
}
