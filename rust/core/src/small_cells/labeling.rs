//! From labels of the clusters to an order of the vertices, and from other labels to automorphisms.

use super::cells::Cells;
use super::clusters::Clusters;
use super::large::{Part, Tables};
use super::orbit::Tuple;
use super::perm::{self, POINTS, Perm};
use super::subgroup::Subgroup;
use crate::error::Result;
use crate::limits::Meter;
use crate::ragged::Ragged;
use crate::solution::Solution;

/// What is left to solve once the cells have been read.
pub(super) struct Problem<'a> {
    pub cells: &'a Cells<'a>,
    pub clusters: &'a Clusters,
    pub tables: Tables<'a>,
    /// For each cluster, the label that it has at present.
    pub labels: Vec<Perm>,
}

impl Problem<'_> {
    /// Appends a pattern under the present labels, with a tuple for the scope of `table` applied
    /// before them.
    #[inline]
    pub fn pattern(&mut self, table: u32, part: Part, tuple: Tuple, out: &mut Vec<u64>) {
        let Self { clusters, tables, labels, .. } = self;
        let apply = |scope: &[u32], change: fn(Perm) -> Perm, labels: &mut [Perm]| {
            for (index, &cluster) in scope.iter().enumerate() {
                let label = &mut labels[cluster as usize];
                *label = perm::product(*label, change(tuple.get(index)));
            }
        };
        apply(tables.scopes.get(table), |perm| perm, labels);
        tables.pattern(
            part,
            |cell| clusters.labeling(cell, labels[clusters.of(cell) as usize]),
            out,
        );
        apply(tables.scopes.get(table), perm::inverse, labels);
    }
}

/// A solution whose order is final, and whose group is being written down.
pub(super) struct Labeling<'a> {
    problem: Problem<'a>,
    solution: Solution,
    /// For each cluster, the keys that depend on it.
    dependents: Ragged,
    /// For each key, its cell's final ranks.
    ranks: Ragged,
    moves: Vec<[u32; 2]>,
    keys: Vec<u32>,
    rows: Vec<u64>,
    meter: &'a Meter<'a>,
}

impl<'a> Labeling<'a> {
    /// Orders the vertices by the present labels. If `with_group`, the group starts with the twins
    /// in large cells.
    pub fn new(mut problem: Problem<'a>, with_group: bool, meter: &'a Meter<'a>) -> Result<Self> {
        let Problem { cells, clusters, tables, labels } = &mut problem;
        let labeling = |cell| clusters.labeling(cell, labels[clusters.of(cell) as usize]);
        let mut solution = Solution { order: cells.order.clone(), ..Solution::default() };
        let Solution { order, group } = &mut solution;
        meter.spend(cells.partition.non_singleton_count())?;
        for cell in 0..cells.small_count as u32 {
            let positions = &mut order[cells.get(cell).positions()];
            for (&v, rank) in cells.members(cell).iter().zip(perm::images(labeling(cell))) {
                positions[rank as usize] = v;
            }
        }
        let (mut ranks, mut rows) = (Ragged::default(), Vec::new());
        for key in 0..tables.key_count as u32 {
            let cell = tables.owners[key as usize];
            rows.clear();
            tables.rank(key, labeling, &mut rows);
            meter.spend(rows.len())?;
            let positions = &mut order[cells.get(cell).positions()];
            for (&v, &rank) in cells.members(cell).iter().zip(tables.rows.ranks(cell)) {
                positions[rank as usize] = v;
            }
            if with_group {
                ranks.push(tables.rows.ranks(cell).iter().map(|&rank| rank.into()));
                for ([u, v], nth) in tables.rows.ties(cell, &rows) {
                    group.add_exchange(&[u], &[v], nth)?;
                }
            }
        }
        for cell in cells.large().filter(|&cell| with_group && tables.rows.slots(cell).is_empty()) {
            group.add_twins(cells.members(cell))?;
        }
        let keys = tables.scopes.iter().zip(0..ranks.len() as u32);
        let uses = keys.flat_map(|(scope, key)| scope.iter().map(move |&cluster| (cluster, key)));
        let dependents = Ragged::grouped(if ranks.is_empty() { 0 } else { labels.len() }, uses);
        let (moves, keys) = (Vec::new(), Vec::new());
        Ok(Self { problem, solution, dependents, ranks, moves, keys, rows, meter })
    }

    #[inline]
    pub fn label(&self, cluster: u32) -> Perm {
        self.problem.labels[cluster as usize]
    }

    /// Adds the automorphism between the final labels and others that give the same graph. The
    /// changes are overwritten.
    pub fn add_generator(&mut self, changes: &mut [(u32, Perm)]) -> Result<()> {
        let Problem { cells, clusters, .. } = self.problem;
        let mut count = 0;
        for &(cluster, label) in &*changes {
            let own = clusters.cells(cluster);
            if self.moves.len() < count + POINTS * own.len() {
                self.moves.resize(2 * (count + POINTS * own.len()), [0; 2]);
            }
            let (moves, order) = (&mut self.moves[..], &self.solution.order[..]);
            for &cell in own {
                let members = cells.members(cell);
                // A changed label moves every cell of its cluster.
                if let [u, v] = *members {
                    moves[count..count + 2].copy_from_slice(&[[u, v], [v, u]]);
                    count += 2;
                    continue;
                }
                let positions = &order[cells.get(cell).positions()];
                for (&v, rank) in members.iter().zip(perm::images(clusters.labeling(cell, label))) {
                    let image = positions[rank as usize];
                    moves[count] = [v, image];
                    count += usize::from(v != image);
                }
            }
        }
        if !self.dependents.is_empty() {
            self.moves.truncate(count);
            self.move_large_cells(changes)?;
            count = self.moves.len();
        }
        self.meter.spend(count)?;
        self.solution.group.add(count, self.moves[..count].iter().copied())
    }

    fn move_large_cells(&mut self, changes: &mut [(u32, Perm)]) -> Result<()> {
        let Problem { cells, clusters, tables, labels } = &mut self.problem;
        self.keys.clear();
        for (cluster, label) in &mut *changes {
            std::mem::swap(label, &mut labels[*cluster as usize]);
            self.keys.extend_from_slice(self.dependents.get(*cluster));
        }
        self.keys.sort_unstable();
        self.keys.dedup();
        let labeling = |cell| clusters.labeling(cell, labels[clusters.of(cell) as usize]);
        for &key in &self.keys {
            let cell = tables.owners[key as usize];
            self.rows.clear();
            tables.rank(key, labeling, &mut self.rows);
            self.meter.spend(self.rows.len())?;
            let positions = &self.solution.order[cells.get(cell).positions()];
            let ranks = cells.members(cell).iter().zip(tables.rows.ranks(cell));
            let moves = ranks.map(|(&v, &rank)| [v, positions[rank as usize]]);
            self.moves.extend(moves.filter(|[v, image]| v != image));
        }
        for &key in &self.keys {
            tables.rows.set_ranks(tables.owners[key as usize], self.ranks.get(key));
        }
        changes.iter().for_each(|&(cluster, label)| labels[cluster as usize] = label);
        Ok(())
    }

    /// Adds a normal subgroup of a cluster's group that changes no pattern.
    #[inline]
    pub fn add_local_group(&mut self, cluster: u32, group: &Subgroup) -> Result<()> {
        self.multiply_order(group.order());
        group.generators().try_for_each(|generator| {
            self.add_generator(&mut [(cluster, perm::product(generator, self.label(cluster)))])
        })
    }

    #[inline]
    pub fn multiply_order(&mut self, factor: usize) {
        self.solution.group.order.multiply(factor);
    }

    pub fn into_solution(self) -> Solution {
        self.solution
    }
}
