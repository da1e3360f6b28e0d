//! A short cut for small graphs, which data sets bring by the million.
//!
//! It takes one path to a leaf, and proves that each cell on the way is an orbit of the
//! automorphisms that fix the choices before it. Then all leaves are equivalent, and the one in
//! hand is canonical. If that holds, every descent finds its automorphism; so whether the short cut
//! succeeds depends on the unlabelled graph alone. If it fails, the full search takes over.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod coloring;
mod table;

use crate::certificate::scheme1;
use crate::context::Context;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::solution::{Goal, Solution};
use coloring::{Active, Coloring};
use table::{MAX_VERTICES, Permutation, Table, at, members};

/// A node of the path, and the cell that it branches on.
struct Node {
    coloring: Coloring,
    cell: u64,
    twins: bool,
}

pub(crate) struct SmallSolver {
    table: Box<Table>,
    active: Active,
    #[cfg(target_arch = "x86_64")]
    avx2: Option<avx2::Avx2>,
    /// The last is the leaf.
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
        graph.n <= scheme1::small::MAX_VERTICES
    }

    pub fn solve(
        &mut self,
        graph: &Structure,
        goal: Goal,
        context: &Context,
    ) -> Result<Option<Solution>> {
        #[cfg(target_arch = "x86_64")]
        {
            self.avx2 = avx2::Avx2::of(context.kernel);
        }
        let succeeded = context.kernel.vectorized(
            #[inline(always)]
            || self.descend_and_prove(graph, context),
        )?;
        if !succeeded {
            return Ok(None);
        }
        let (leaf, mut order) = (&self.path[self.path.len() - 1].coloring, [0; MAX_VERTICES]);
        (0..graph.n).for_each(|v| order[at(leaf.rank[at(v)])] = v as u32);
        let mut solution = Solution { order: order[..graph.n].to_vec(), ..Solution::default() };
        if goal.group {
            self.write_group(graph.n, &mut solution)?;
        }
        Ok(Some(solution))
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
        if coloring.loose != 0 {
            self.active = Active::loose_in(&coloring);
        }
        while coloring.loose != 0 {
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
            let (rounds, cells, loose) =
                avx2.refine(&mut coloring.rank, &self.table, *vertices, others_before);
            (coloring.cells, coloring.loose) = (cells, loose);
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
        coloring.single_out(cell, v);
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

    /// The automorphism, if it is one, that exchanges each pair which this level takes apart, as
    /// turning a ring over does. It saves a descent, which would find one too.
    #[inline(always)]
    fn exchange_pairs(&self, depth: usize) -> Option<Permutation> {
        let coloring = &self.path[depth].coloring;
        let moved = coloring.loose & !self.path[depth + 1].coloring.loose;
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

    /// Descends through the child `v` until the colouring can be laid over the path's.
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
            if (coloring.cells, coloring.loose.count_ones())
                != (target.cells, target.loose.count_ones())
            {
                break;
            }
            if coloring.loose == target.loose
                && members(target.loose).all(|u| coloring.rank[at(u)] == target.rank[at(u)])
            {
                let moved = self.path[depth].coloring.loose & !target.loose;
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

    /// The vertices in the order of the last graph's leaf, even if that was not canonical.
    pub fn leaf_order(&self, n: usize) -> Vec<u32> {
        let (leaf, mut order) = (&self.path[self.path.len() - 1].coloring, vec![0; n]);
        (0..n).for_each(|v| order[at(leaf.rank[v])] = v as u32);
        order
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
                solution.group.multiply_order(node.cell.count_ones() as usize);
            }
        }
        self.generators.iter().try_for_each(|image| {
            let moves = (0..).zip(&image[..n]).map(|(v, &to)| [v, to.into()]);
            solution.group.add(n, moves.filter(|[v, to]| v != to))
        })
    }
}
