//! Reads a mapping off a node that has followed a path: at the leaf, or by the early end.

use super::candidate::{Candidate, Moves, Source};
use super::early_end::EarlyEnd;
use crate::error::Result;
use crate::search::tree::{Path, Tree};

/// At a leaf with more than one new cut per this many vertices, the early end is not tried.
const VERTICES_PER_CUT: usize = 8;

/// Watches one descent for a node from which the mapping can be read.
pub(crate) struct Arrival<'s> {
    pub source: Source<'s>,
    early_end: EarlyEnd,
}

impl<'s> Arrival<'s> {
    /// `parted` marks the last partition that the cursor shared with the path.
    pub fn new(source: Source<'s>, parted: usize) -> Self {
        Self { source, early_end: EarlyEnd::new(parted) }
    }

    /// The mapping that can be read off at the present node, if it holds.
    pub fn read(
        &mut self,
        tree: &mut Tree,
        path: &Path,
        mapping: &mut Candidate,
    ) -> Result<Option<Moves>> {
        mapping.prepare(tree.cursor.graph().n);
        let at_leaf = tree.cursor.depth() == path.levels.len();
        // At a leaf with many cuts, reading the mapping off whole costs less.
        let partition = tree.cursor.partition();
        let whole = at_leaf
            && partition.is_discrete()
            && self.early_end.cuts_since_parting(partition) * VERTICES_PER_CUT
                > partition.order().len();
        if !whole
            && matches!(self.source, Source::Same)
            && self.early_end.propose(partition, &path.leaf, mapping)
            && let Some(moves) = mapping.check(&tree.cursor, self.source)?
        {
            return Ok(Some(moves));
        }
        if !at_leaf {
            return Ok(None);
        }
        let order = tree.order_like(&path.leaf)?;
        mapping.set_all(&path.leaf.position, &order);
        mapping.check(&tree.cursor, self.source)
    }
}
