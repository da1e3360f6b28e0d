//! A short cut for small graphs, of which data sets hold millions. **Frozen:** certificates depend
//! on its leaf, and on whether it succeeds.
//!
//! It takes one path to a leaf, and proves that each target cell on the path is an orbit of the
//! automorphisms that fix the choices before it. Then all leaves are equivalent, so this one is
//! canonical. If they are, every descent finds its automorphism, so success depends on the
//! unlabelled graph alone. After a failure, the full search takes over.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod coloring;
mod table;

use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::scheme::short_cut;
use crate::solution::{Goal, Solution};
use coloring::{Active, Coloring};
use table::{MAX_VERTICES, Permutation, Table, at, members};

/// A node of the path, and the cell that it branches on.
struct Node {
    coloring: Coloring,
    cell: u64,
    twins: bool,
}

pub(crate) enum Attempt {
    Solved(Solution),
    /// With the vertices in the order of one leaf, which need not be canonical.
    Failed {
        leaf: Vec<u32>,
    },
}

pub(crate) struct SmallSolver {
    table: Box<Table>,
    active: Active,
    #[cfg(target_arch = "x86_64")]
    avx2: Option<avx2::Avx2>,
    /// The nodes of the path. The last is the leaf.
    path: Vec<Node>,
    generators: Vec<Permutation>,
}

impl Default for SmallSolver {
    fn default() -> Self {
        Self {
            table: Box::default(),
            active: Active::all(0),
            #[cfg(target_arch = "x86_64")]
            avx2: None,
            path: Vec::new(),
            generators: Vec::new(),
        }
    }
}

impl SmallSolver {
    pub fn suits(graph: &Structure) -> bool {
        graph.n <= short_cut::MAX_VERTICES
    }

    pub fn solve(&mut self, graph: &Structure, goal: Goal, context: &Context) -> Result<Attempt> {
        #[cfg(target_arch = "x86_64")]
        {
            self.avx2 = avx2::Avx2::of(context.kernel);
        }
        let succeeded = context.kernel.vectorized(
            #[inline(always)]
            || self.descend_and_prove(graph, context),
        )?;

        let (leaf, mut order) = (&self.path[self.path.len() - 1].coloring, [0; MAX_VERTICES]);
        (0..graph.n).for_each(|v| order[at(leaf.rank[at(v)])] = v as u32);
        let order = order[..graph.n].to_vec();
        if !succeeded {
            return Ok(Attempt::Failed { leaf: order });
        }
        let mut solution = Solution { order, ..Solution::default() };
        if goal.group {
            self.write_group(graph.n, &mut solution)?;
        }
        Ok(Attempt::Solved(solution))
    }

    /// All that it calls is inlined, so that it is compiled for the kernel's instructions.
    #[inline(always)]
    fn descend_and_prove(&mut self, graph: &Structure, context: &Context) -> Result<bool> {
        self.table.load(graph);
        self.active = Active::all(graph.n);
        self.path.clear();
        self.generators.clear();
        let mut coloring = Coloring::new(&graph.classes);
        self.refine(&mut coloring, context)?;
        if coloring.non_singletons != 0 {
            self.active = Active::non_singletons_in(&coloring);
        }
        while coloring.non_singletons != 0 {
            let cell = coloring.first_cell();
            let twins = self.table.are_twins(cell);
            self.path.push(Node { coloring, cell, twins });
            self.step(&mut coloring, cell, twins, cell.trailing_zeros() as u8, context)?;
        }
        self.path.push(Node { coloring, cell: 0, twins: true });

        for depth in (0..self.path.len()).rev() {
            if !self.path[depth].twins && !self.is_orbit(depth, context)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    #[inline(always)]
    fn rounds(&self, coloring: &mut Coloring) -> u64 {
        #[cfg(target_arch = "x86_64")]
        if let Some(avx2) = self.avx2 {
            let Active { vertices, others_before } = &self.active;
            let (rounds, cells, non_singletons) =
                avx2.refine(&mut coloring.rank, &self.table, *vertices, others_before);
            (coloring.cells, coloring.non_singletons) = (cells, non_singletons);
            return rounds;
        }
        coloring.refine(&self.table, &self.active)
    }

    #[inline(always)]
    fn refine(&self, coloring: &mut Coloring, context: &Context) -> Result<()> {
        let rounds = self.rounds(coloring);
        context.count(|stats| {
            (stats.nodes, stats.refinements) = (stats.nodes + 1, stats.refinements + rounds)
        });
        context.meter.spend(rounds as usize * MAX_VERTICES)
    }

    /// Goes to a child. Twins split nothing else, so they are ordered all at once.
    #[inline(always)]
    fn step(
        &self,
        coloring: &mut Coloring,
        cell: u64,
        twins: bool,
        v: u8,
        context: &Context,
    ) -> Result<()> {
        if twins {
            coloring.spread(cell);
            return Ok(());
        }
        coloring.make_singleton(cell, v);
        self.refine(coloring, context)
    }

    #[inline(always)]
    fn is_orbit(&mut self, depth: usize, context: &Context) -> Result<bool> {
        let cell = self.path[depth].cell;
        let mut orbit = cell & cell.wrapping_neg();
        loop {
            orbit = self.closure(orbit);
            if orbit == cell {
                return Ok(true);
            }
            if cell.count_ones() == 2
                && let Some(generator) = self.exchange_pairs(depth)
            {
                self.generators.push(generator);
                return Ok(true);
            }
            match self.find_automorphism(depth, (cell & !orbit).trailing_zeros() as u8, context)? {
                Some(generator) => self.generators.push(generator),
                None => return Ok(false),
            }
        }
    }

    #[inline(always)]
    fn closure(&self, mut orbit: u64) -> u64 {
        let mut fresh = orbit;
        while fresh != 0 {
            let images = self
                .generators
                .iter()
                .flat_map(|generator| members(fresh).map(|v| generator[at(v)]));
            fresh = images.fold(0, |set, v| set | 1 << v) & !orbit;
            orbit |= fresh;
        }
        orbit
    }

    /// Tries the mapping that swaps each cell of size 2 which this level splits, as turning a ring
    /// over does. If that is an automorphism, it saves a descent.
    #[inline(always)]
    fn exchange_pairs(&self, depth: usize) -> Option<Permutation> {
        let coloring = &self.path[depth].coloring;
        let moved = coloring.non_singletons & !self.path[depth + 1].coloring.non_singletons;
        let (mut image, mut waiting) = (std::array::from_fn(|u| u as u8), 0u64);
        let mut holder = [0; MAX_VERTICES];
        for u in members(moved) {
            let cell = at(coloring.rank[at(u)]);
            let other = if waiting >> cell & 1 == 1 { holder[cell] } else { u };
            (image[at(u)], image[at(other)], holder[cell]) = (other, u, u);
            waiting ^= 1 << cell;
        }
        (waiting == 0 && self.table.is_automorphism(&image, moved)).then_some(image)
    }

    /// Descends through the child `v` until a mapping from the path's colouring can be read off.
    #[inline(always)]
    fn find_automorphism(
        &self,
        depth: usize,
        mut v: u8,
        context: &Context,
    ) -> Result<Option<Permutation>> {
        let Node { mut coloring, mut cell, .. } = self.path[depth];
        for pair in self.path[depth..].windows(2) {
            self.step(&mut coloring, cell, pair[0].twins, v, context)?;
            let target = &pair[1].coloring;
            if (coloring.cells, coloring.non_singletons.count_ones())
                != (target.cells, target.non_singletons.count_ones())
            {
                break;
            }
            if coloring.non_singletons == target.non_singletons
                && members(target.non_singletons)
                    .all(|u| coloring.rank[at(u)] == target.rank[at(u)])
            {
                let moved = self.path[depth].coloring.non_singletons & !target.non_singletons;
                let mut holder = [0; MAX_VERTICES];
                members(moved).for_each(|u| holder[at(coloring.rank[at(u)])] = u);
                let mut image = std::array::from_fn(|u| u as u8);
                members(moved).for_each(|u| image[at(u)] = holder[at(target.rank[at(u)])]);
                if self.table.is_automorphism(&image, moved) {
                    return Ok(Some(image));
                }
            }
            cell = coloring.first_cell();
            if cell.count_ones() != pair[1].cell.count_ones() {
                break;
            }
            v = cell.trailing_zeros() as u8;
        }
        Ok(None)
    }

    fn write_group(&self, n: usize, solution: &mut Solution) -> Result<()> {
        for node in &self.path {
            if node.twins {
                for (index, (u, v)) in
                    members(node.cell).zip(members(node.cell).skip(1)).enumerate()
                {
                    solution.group.add_exchange(&[u.into()], &[v.into()], index + 2)?;
                }
            } else {
                solution.group.order.multiply(node.cell.count_ones() as usize);
            }
        }
        self.generators.iter().try_for_each(|image| {
            let moves = (0..).zip(&image[..n]).map(|(v, &to)| [v, to.into()]);
            solution.group.add(n, moves.filter(|[v, to]| v != to))
        })
    }
}
