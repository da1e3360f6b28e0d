//! The edges that a pattern may grow by, one of each orbit. A *leg* brings a new vertex, and a
//! *closing edge* joins old ones.

use conauto_core::Error;
use foldhash::HashSet;

use super::database::{Database, Direction};
use super::growth::Stage;
use super::pattern::{Edge, Orbit};
use super::rows::WORD_BITS;
use crate::Meter;

/// The legs that may be frequent: for each vertex, a bit for each of the types that start at its
/// colour. Only the rows of representatives are kept up to date.
#[derive(Default)]
pub(super) struct Legs {
    words_per_vertex: usize,
    bits: Vec<u64>,
}

impl Legs {
    /// A leg that is infrequent on the parent is so on the child. At a new vertex any may be frequent.
    pub fn inherit(&mut self, stage: &Stage, inherited: &[u64], database: &Database) {
        let words = database.max_types_per_color.div_ceil(WORD_BITS);
        self.words_per_vertex = words;
        self.bits.clear();
        self.bits.resize(stage.pattern.n() * words, u64::MAX);
        let representatives = stage.parent.iter().flat_map(|parent| &parent.representatives);
        for (row, &old) in self.bits.chunks_exact_mut(words).zip(representatives) {
            row.copy_from_slice(&inherited[old as usize * words..][..words]);
        }
    }

    /// What the children inherit.
    pub fn bits(&self) -> &[u64] {
        &self.bits
    }

    pub fn remove(&mut self, leg: Edge, database: &Database) {
        let types = &database.types_from[database.types[leg.edge_type as usize].from as usize];
        let bit = types.partition_point(|&other| other < leg.edge_type);
        self.bits[leg.from as usize * self.words_per_vertex + bit / WORD_BITS] &=
            !(1 << (bit % WORD_BITS));
    }

    /// Appends the legs whose type is as great as that of each of `leaves` that would remain one.
    pub fn list(&self, edges: &mut Vec<Edge>, stage: &Stage, leaves: &[Edge], database: &Database) {
        let greatest = |skipped| {
            let others = leaves.iter().filter(|&leaf| Some(leaf) != skipped);
            others.max_by_key(|leaf| leaf.edge_type)
        };
        let (first, to) = (greatest(None), stage.pattern.n() as u32);
        let second = greatest(first);
        for from in (0..to).filter(|&v| stage.representatives[v as usize] == v) {
            let rival = if first.is_some_and(|first| first.to == from) { second } else { first };
            let least = rival.map_or(0, |rival| rival.edge_type);
            let row = &self.bits[from as usize * self.words_per_vertex..];
            let types = database.types_from[stage.pattern.colors[from as usize] as usize]
                .iter()
                .enumerate();
            for (bit, &edge_type) in types.rev().take_while(|&(_, &edge_type)| edge_type >= least) {
                if row[bit / WORD_BITS] >> (bit % WORD_BITS) & 1 == 1
                    && database.types[edge_type as usize].can_be_leg()
                {
                    edges.push(Edge { from, to, edge_type });
                }
            }
        }
    }
}

/// Appends the closing edges that touch all of `leaves`.
pub(super) fn add_closing_edges(
    edges: &mut Vec<Edge>,
    stage: &Stage,
    leaves: &[Edge],
    orbit: &mut Orbit,
    database: &Database,
    meter: &Meter,
) -> Result<(), Error> {
    let (colors, mut covered) = (&stage.pattern.colors, HashSet::default());
    for from in (0..colors.len() as u32).filter(|&v| stage.representatives[v as usize] == v) {
        let types = &database.types_from[colors[from as usize] as usize];
        let mut untouched = leaves.iter().map(|leaf| leaf.to).filter(|&leaf| leaf != from);
        let far_ends = match (untouched.next(), untouched.next()) {
            (None, _) => from..colors.len() as u32,
            (Some(leaf), None) if leaf > from => leaf..leaf + 1,
            _ => continue,
        };
        for to in far_ends {
            meter.spend(types.len() + stage.pattern.edges.len())?;
            for &edge_type in types {
                let (edge, known) =
                    (Edge { from, to, edge_type }, database.types[edge_type as usize]);
                if known.to == colors[to as usize]
                    && (known.direction == Direction::Loop) == (from == to)
                    && !covered.contains(&edge)
                    && known.copy as usize == stage.pattern.copies(edge, database)
                {
                    let others = &orbit.find(edge, false, &stage.symmetry, database, meter)?[1..];
                    covered.extend(others.iter().flat_map(|&edge| [edge, edge.reversed(database)]));
                    edges.push(edge);
                }
            }
        }
    }
    Ok(())
}
