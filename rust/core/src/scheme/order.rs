//! The orders that single out the canonical leaf. The greater is always the *better*.
//!
//! Leaves are compared by their traces, entry by entry, and a trace beats its own prefix. The
//! search's decisions stand in the trace between its refinements. Leaves with equal traces are
//! compared by [`is_better_leaf`].

use super::{Rules, hash};
use crate::certificate::encode_links;
use crate::error::Result;
use crate::graph::structure::Structure;
use crate::limits::Meter;

/// The low bits of a trace entry, which hold a hash. The number of cells stands above them, so of
/// two branches the one that splits more is better.
const TRACE_HASH_BITS: u32 = 36;

/// The entry for a step of refinement.
#[inline]
pub(crate) fn trace_entry(cell_count: usize, hash: u64) -> u64 {
    (cell_count as u64) << TRACE_HASH_BITS | hash >> (u64::BITS - TRACE_HASH_BITS)
}

/// The number of cells in a trace entry. It is 0 for a decision.
#[inline]
pub(crate) fn cell_count(entry: u64) -> usize {
    (entry >> TRACE_HASH_BITS) as usize
}

/// The trace entries for the search's decisions. Every leaf is better than a branch.
pub(crate) mod decision {
    pub const ALL_DEAD: u64 = u32::MAX as u64;
    pub const SPLIT: u64 = ALL_DEAD - 1;
    pub const ELIMINATED: u64 = ALL_DEAD - 2;

    pub fn branch(target_cell: u32) -> u64 {
        target_cell.into()
    }
}

/// A leaf, as far as its order goes.
pub(crate) struct OrderedLeaf<'l> {
    pub order: &'l [u32],
    /// The inverse of `order`.
    pub position: &'l [u32],
    /// Its [link key](append_link_key), kept from the first comparison that needs it.
    pub key: &'l mut Option<Vec<u8>>,
}

impl OrderedLeaf<'_> {
    fn row_hash(&self, graph: &Structure, row: usize) -> u64 {
        let mut sum = 0u64;
        graph.for_each_link(self.order[row], |u, kind| {
            sum = sum.wrapping_add(hash::pair(self.position[u as usize], kind));
        });
        sum
    }

    fn key(&mut self, graph: &Structure, meter: &Meter) -> Result<&[u8]> {
        if self.key.is_none() {
            append_link_key(graph, self.position, self.order, meter, self.key.insert(Vec::new()))?;
        }
        Ok(self.key.as_deref().unwrap_or_default())
    }
}

/// Compares two leaves that have equal traces: by the hashes of their rows if the rules have a
/// ranking, and then by their link keys.
pub(crate) fn is_better_leaf(
    rules: &Rules,
    graph: &Structure,
    mut leaf: OrderedLeaf,
    mut other: OrderedLeaf,
    meter: &Meter,
) -> Result<bool> {
    if rules.ranking.is_some() {
        for row in 0..graph.n {
            meter.spend(1 + graph.mean_degree())?;
            let (own, others) = (leaf.row_hash(graph, row), other.row_hash(graph, row));
            if own != others {
                return Ok(own > others);
            }
        }
    }
    Ok(leaf.key(graph, meter)? > other.key(graph, meter)?)
}

/// Appends the bytes by which relabelled graphs are sorted: leaves, components and hanging pieces.
/// Among graphs with the same size, kinds and number of links, equal keys mean equal links.
///
/// The key is the field "links" of docs/certificates.md, so that format fixes this order too.
#[inline]
pub(crate) fn append_link_key(
    graph: &Structure,
    position: &[u32],
    order: &[u32],
    meter: &Meter,
    out: &mut Vec<u8>,
) -> Result<()> {
    encode_links(graph, position, order, meter, out)
}
