//! McKay's canonical augmentation: a pattern is accepted from one parent only.
//!
//! Each pattern has one orbit of *last* edges. If it has leaves these lead to one, and otherwise
//! they lie on a cycle. Among such edges the choice goes by the greatest type, then by the greatest
//! hashes in colour refinement, then by the canonical labelling. None of these depends on how the
//! pattern is numbered, so a collision of hashes costs time but changes no answer.

use conauto_core::{Error, Solver};

use super::database::Database;
use super::pattern::{Edge, Orbit, Pattern, Symmetry};
use crate::Meter;

/// Rounds of refinement. Vertices that they do not tell apart are left to the solver.
const ROUNDS: usize = 6;
/// Odd, and with bits that look random: 2^64 divided by the golden ratio.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) struct ParentTest {
    solver: Solver,
    degrees: Vec<u32>,
    leaves: Vec<Edge>,
    /// The edges that still tie with the new one.
    rivals: Vec<Edge>,
    hashes: Vec<u64>,
    sums: Vec<u64>,
    orbit: Orbit,
}

impl ParentTest {
    pub fn new(solver: Solver) -> Self {
        let (degrees, leaves, rivals, hashes, sums, orbit) = Default::default();
        Self { solver, degrees, leaves, rivals, hashes, sums, orbit }
    }

    /// The pattern's automorphisms, if its newest edge is a last edge. `inherited` are those of the
    /// pattern without it.
    pub fn accept(
        &mut self,
        pattern: &Pattern,
        inherited: &Symmetry,
        database: &Database,
        meter: &Meter,
    ) -> Result<Option<Symmetry>, Error> {
        meter.spend(ROUNDS * pattern.edges.len())?;
        pattern.list_leaves(database, &mut self.degrees, &mut self.leaves);
        let (new, has_leaves) = (pattern.edges[pattern.edges.len() - 1], !self.leaves.is_empty());
        self.rivals.clear();
        if has_leaves {
            self.rivals.extend(&self.leaves);
        } else {
            self.list_edges_on_cycles(pattern);
        }
        // An edge on a cycle has no leaf to tell its ends apart, so its keys must not either. Of
        // parallel edges only the last copy may go.
        let type_of = |edge: Edge| match has_leaves {
            true => (0, edge.edge_type),
            false => (
                database.types[edge.edge_type as usize].copy,
                edge.edge_type.max(edge.reversed(database).edge_type),
            ),
        };
        if !self.rivals.contains(&new) || !keep_ties(&mut self.rivals, new, type_of) {
            return Ok(None);
        }
        self.hashes.clear();
        self.hashes.extend(pattern.colors.iter().map(|&color| mix(color.into())));
        let is_fixed = inherited.fixes(new.from) && inherited.fixes(new.to);
        for _ in 0..ROUNDS {
            // Every automorphism keeps an edge without a rival, and so is one of the parent's.
            if is_fixed && self.rivals.len() == 1 {
                return Ok(Some(inherited.clone()));
            }
            self.refine(pattern, database);
            let hash = |v: u32| self.hashes[v as usize];
            let hash_of = |edge: Edge| match has_leaves {
                true => hash(edge.to),
                false => hash(edge.from).wrapping_add(hash(edge.to)),
            };
            if !keep_ties(&mut self.rivals, new, hash_of) {
                return Ok(None);
            }
        }
        if has_leaves && let Some(symmetry) = self.symmetry_of_twins() {
            return Ok(Some(symmetry));
        }

        let form = self.solver.canonical_form(&pattern.to_graph(database)?, meter.limits())?;
        let mut symmetry = Symmetry::default();
        form.group.generators().for_each(|moves| symmetry.add(moves));
        let last = self.rivals.iter().copied().max_by_key(|edge| {
            let edge = edge.moved(|v| form.labeling[v as usize]);
            if has_leaves { edge } else { edge.max(edge.reversed(database)) }
        });
        let orbit = self.orbit.find(new, has_leaves, &symmetry, database, meter)?;
        let is_last = |&edge: &Edge| {
            last == Some(edge) || !has_leaves && last == Some(edge.reversed(database))
        };
        Ok(orbit.iter().any(is_last).then_some(symmetry))
    }

    /// Loops and parallel edges are on cycles too.
    fn list_edges_on_cycles(&mut self, pattern: &Pattern) {
        // The edges that brought the vertices are a spanning tree, in which parents are smaller.
        // Each other edge closes a cycle with the tree's path between its ends.
        let mut tree: Vec<(Edge, bool)> = Vec::new();
        for &edge in &pattern.edges {
            if edge.to as usize > tree.len() {
                tree.push((edge, false));
                continue;
            }
            self.rivals.push(edge);
            let mut ends = [edge.from, edge.to];
            while ends[0] != ends[1] {
                ends.sort_unstable();
                let (upward, is_on_cycle) = &mut tree[ends[1] as usize - 1];
                (ends[1], *is_on_cycle) = (upward.from, true);
            }
        }
        self.rivals
            .extend(tree.iter().filter(|(_, is_on_cycle)| *is_on_cycle).map(|(edge, _)| edge));
    }

    fn refine(&mut self, pattern: &Pattern, database: &Database) {
        self.sums.clone_from(&self.hashes);
        for &edge in &pattern.edges {
            for Edge { from, to, edge_type } in [edge, edge.reversed(database)] {
                let term = self.hashes[to as usize].wrapping_mul(2 * u64::from(edge_type) + 3);
                self.sums[from as usize] = self.sums[from as usize].wrapping_add(term);
            }
        }
        self.hashes.iter_mut().zip(&self.sums).for_each(|(hash, &sum)| *hash = mix(sum));
    }

    /// The whole group, if only twins share a hash: leaves of one type at one vertex. Automorphisms
    /// keep hashes, so they can then only exchange twins, and all rivals are the new leaf's twins.
    fn symmetry_of_twins(&mut self) -> Option<Symmetry> {
        let mut symmetry = Symmetry::default();
        self.sums.clone_from(&self.hashes);
        self.sums.sort_unstable();
        let mut repeats = self.sums.windows(2).filter(|pair| pair[0] == pair[1]).count();
        if repeats > 0 {
            self.leaves.sort_unstable_by_key(|leaf| (leaf.from, leaf.edge_type));
            for pair in self.leaves.windows(2) {
                let (a, b) = (pair[0], pair[1]);
                if (a.from, a.edge_type) == (b.from, b.edge_type) {
                    symmetry.add(&[[a.to, b.to], [b.to, a.to]]);
                    repeats -= 1;
                }
            }
        }
        (repeats == 0).then_some(symmetry)
    }
}

/// Keeps the rivals whose key is that of `new`, and says whether none had a greater one.
fn keep_ties<K: Ord>(rivals: &mut Vec<Edge>, new: Edge, key: impl Fn(Edge) -> K) -> bool {
    let (own, mut is_greatest) = (key(new), true);
    rivals.retain(|&rival| {
        let order = key(rival).cmp(&own);
        is_greatest &= order.is_le();
        order.is_eq()
    });
    is_greatest
}

#[inline]
pub(super) fn mix(value: u64) -> u64 {
    let product = (value ^ MULTIPLIER).wrapping_mul(MULTIPLIER);
    product ^ product >> 32
}
