//! Collections whose graphs are made on demand, by the threads that solve them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::block::{Block, MAX_BLOCK_SIZE};
use crate::error::Error;
use crate::graph::Graph;

/// A lazy, indexed collection of graphs.
pub trait Source: Send + Sync + 'static {
    /// How many graphs there are.
    fn count(&self) -> usize;

    /// About how many vertices and edges the graph at `index` has. It must be cheap to tell.
    fn size(&self, index: usize) -> usize;

    /// Makes the graph at `index`, which is below [`count`](Self::count), on any thread.
    fn graph(&self, index: usize) -> Result<Graph, Error>;
}

/// Consecutive graphs of a [`Source`].
pub struct SourceBlock {
    source: Arc<dyn Source>,
    indices: Range<usize>,
    size: usize,
}

impl SourceBlock {
    /// Up to `most` graphs from `start` on, and fewer if they are large.
    pub fn new(source: Arc<dyn Source>, start: usize, most: usize) -> Self {
        let (limit, mut end, mut size) = (source.count().min(start + most), start, 0);
        while end < limit && size < MAX_BLOCK_SIZE {
            size += source.size(end);
            end += 1;
        }
        Self { source, indices: start..end, size }
    }
}

impl Block for SourceBlock {
    type Error = Error;

    fn count(&self) -> usize {
        self.indices.len()
    }

    fn size(&self) -> usize {
        self.size
    }

    fn graph(&self, index: usize) -> Result<Cow<'_, Graph>, Error> {
        self.source.graph(self.indices.start + index).map(Cow::Owned)
    }

    /// Only the last graph can be large, since a large one closes the block.
    fn size_to_make(&self, index: usize) -> usize {
        if index + 1 == self.count() { self.size } else { 0 }
    }
}
