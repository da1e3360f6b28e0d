//! Reads a mapping off a node that has followed a path: at the leaf, or by the early end.

use super::candidate::{Candidate, Moves, Source};
use super::early_end::EarlyEnd;
use super::path::Path;
use super::tree::Tree;
use crate::error::Result;

/// The early end is not tried at a leaf with a cut for every so many vertices.
const VERTICES_A_CUT: usize = 8;

/// One descent's aim: a node that is equivalent to the path's.
pub(super) struct Arrival<'s> {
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
            && self.early_end.cuts_since_parting(partition) * VERTICES_A_CUT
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
        let order = tree.selector.order_like(&mut tree.cursor, &path.leaf)?;
        mapping.set_all(&path.leaf.position, &order);
        mapping.check(&tree.cursor, self.source)
    }
}
