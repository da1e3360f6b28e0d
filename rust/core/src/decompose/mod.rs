//! The Components Theorem, used forwards: independent parts are solved one by one.

mod connect;
mod extract;
mod residual;

use std::ops::Range;

pub(crate) use residual::Residual;

use crate::bits;
use crate::certificate::encode_links;
use crate::error::Result;
use crate::graph::structure::{Structure, inverse};
use crate::refine::Refiner;
use crate::solution::{Goal, Solution};
use connect::Pieces;
use extract::Extractor;

/// Solves a component. Its classes are equitable, and the order found must keep them in sequence.
pub(crate) type SolveComponent<'a> = &'a dyn Fn(&Structure, Goal) -> Result<Solution>;

/// A residual graph that has been taken apart.
pub(crate) struct Components {
    residual: Residual,
    pieces: Pieces,
}

impl Components {
    pub fn new(residual: Residual, pieces: Pieces) -> Self {
        Self { residual, pieces }
    }

    /// Takes the residual graph apart, unless a component has more than `most` vertices.
    pub fn find(refiner: &Refiner, residual: Residual, most: usize) -> Result<Option<Self>> {
        Ok(residual.components(refiner, most)?.map(|pieces| Self::new(residual, pieces)))
    }

    pub fn count(&self) -> usize {
        self.pieces.ranges.len()
    }

    /// Orders the vertices within each cell, and finds the group that fixes the cells.
    pub fn solve(self, refiner: &Refiner, goal: Goal, solve: SolveComponent) -> Result<Solution> {
        let Self { residual, pieces: Pieces { mut vertices, mut ranges } } = self;
        let partition = refiner.partition();
        let mut solution = order_dead_cells(refiner, Some(&residual), goal)?;
        for range in &ranges {
            refiner.context.meter.spend(range.len())?;
            vertices[range.clone()].sort_unstable_by_key(|&v| (partition.cell_of(v), v));
        }
        // Components that share one cell share all, so only those with equal keys can be alike.
        let key = |vertices: &[u32], range: &Range<usize>| {
            (partition.cell_of(vertices[range.start]), range.len())
        };
        ranges.sort_by_key(|range| key(&vertices, range));

        let mut family = Family {
            extractor: Extractor::new(refiner, &residual),
            refiner,
            goal,
            solve,
            codes: Vec::new(),
            members: Vec::new(),
        };
        let mut filled = vec![0u32; refiner.graph.n];
        let mut rest = &ranges[..];
        while let Some(first) = rest.first() {
            let shared = key(&vertices, first);
            let (alike, others) = rest
                .split_at(rest.iter().take_while(|range| key(&vertices, range) == shared).count());
            rest = others;
            family.solve(&mut vertices, alike, &mut solution)?;
            for &v in family.members.iter().flat_map(|member| &vertices[member.vertices.clone()]) {
                let cell = partition.cell_of(v) as usize;
                solution.order[cell + filled[cell] as usize] = v;
                filled[cell] += 1;
            }
        }
        Ok(solution)
    }
}

/// The partition's order with each dead cell sorted; any order of one is as good as another.
/// Without a residual graph, every cell is taken to be dead.
pub(crate) fn order_dead_cells(
    refiner: &Refiner,
    residual: Option<&Residual>,
    goal: Goal,
) -> Result<Solution> {
    let partition = refiner.partition();
    let mut solution = Solution { order: partition.order().to_vec(), ..Solution::default() };
    if partition.is_discrete() {
        return Ok(solution);
    }
    for cell in partition.cells().filter(|&cell| partition.size(cell) > 1) {
        let twins = &mut solution.order[cell as usize..][..partition.size(cell)];
        if residual.is_some_and(|residual| bits::contains(&residual.live, twins[0])) {
            continue;
        }
        refiner.context.meter.spend(twins.len())?;
        twins.sort_unstable();
        if goal.group {
            for (index, pair) in twins.windows(2).enumerate() {
                solution.group.add_exchange(&pair[..1], &pair[1..], index + 2)?;
            }
        }
    }
    Ok(solution)
}

struct Member {
    vertices: Range<usize>,
    code: Range<usize>,
}

/// Components of one size in the same cells.
struct Family<'a> {
    extractor: Extractor<'a>,
    refiner: &'a Refiner<'a>,
    goal: Goal,
    solve: SolveComponent<'a>,
    codes: Vec<u8>,
    members: Vec<Member>,
}

impl Family<'_> {
    /// Puts each component's vertices in their order, sorts `members` by canonical form, and adds
    /// the automorphisms within and between the components to `solution`.
    fn solve(
        &mut self,
        vertices: &mut [u32],
        ranges: &[Range<usize>],
        solution: &mut Solution,
    ) -> Result<()> {
        self.codes.clear();
        self.members.clear();
        let partition = self.refiner.partition();
        let distinct_cells = vertices[ranges[0].clone()]
            .windows(2)
            .all(|pair| partition.cell_of(pair[0]) != partition.cell_of(pair[1]));
        for range in ranges {
            let start = self.codes.len();
            // With one vertex in each cell, the blocks say all there is: such components are alike.
            if !distinct_cells {
                self.solve_member(&mut vertices[range.clone()], ranges.len() > 1, solution)?;
            }
            self.members.push(Member { vertices: range.clone(), code: start..self.codes.len() });
        }
        let code = |member: &Member| &self.codes[member.code.clone()];
        self.members.sort_by(|a, b| code(a).cmp(code(b)));
        if self.goal.group {
            for equal in self.members.chunk_by(|a, b| code(a) == code(b)) {
                for (index, pair) in equal.windows(2).enumerate() {
                    let [a, b] =
                        [&pair[0], &pair[1]].map(|member| &vertices[member.vertices.clone()]);
                    self.refiner.context.meter.spend(a.len())?;
                    solution.group.add_exchange(a, b, index + 2)?;
                }
            }
        }
        Ok(())
    }

    fn solve_member(
        &mut self,
        vertices: &mut [u32],
        compared: bool,
        whole: &mut Solution,
    ) -> Result<()> {
        let component = self.extractor.extract(vertices)?;
        let goal = Goal { canonical: self.goal.canonical || compared, ..self.goal };
        let Solution { mut order, group } = (self.solve)(&component, goal)?;
        if compared {
            encode_links(
                &component,
                &inverse(&order),
                &order,
                &self.refiner.context.meter,
                &mut self.codes,
            )?;
        }
        if goal.group {
            whole.group.add_generators(&group, |v| vertices[v as usize])?;
            whole.group.multiply_order_by(&group);
        }
        order.iter_mut().for_each(|v| *v = vertices[*v as usize]);
        vertices.copy_from_slice(&order);
        Ok(())
    }
}
