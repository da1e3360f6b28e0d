//! The blocks that a batch pushes into the core's pipeline.

use std::borrow::Cow;

use conauto_core::batch::{Block, GraphBlock, Question, SourceBlock};
use conauto_core::{Error, Graph};

pub enum Graphs {
    /// With the indices of the items that were skipped, for each of which an empty graph stands.
    Converted(GraphBlock, Vec<usize>),
    Lazy(SourceBlock),
}

pub struct Work {
    pub graphs: Graphs,
    pub question: Question,
    pub skips_errors: bool,
}

impl Work {
    #[inline]
    fn block(&self) -> &dyn Block<Error = Error> {
        match &self.graphs {
            Graphs::Converted(block, _) => block,
            Graphs::Lazy(block) => block,
        }
    }
}

impl Block for Work {
    type Error = Error;

    fn count(&self) -> usize {
        self.block().count()
    }

    fn size(&self) -> usize {
        self.block().size()
    }

    #[inline]
    fn graph(&self, index: usize) -> Result<Cow<'_, Graph>, Error> {
        match &self.graphs {
            Graphs::Converted(_, gaps) if gaps.contains(&index) => {
                Err(Error::BadSetting("the item is no graph".into()))
            }
            Graphs::Converted(block, _) => block.graph(index),
            Graphs::Lazy(block) => block.graph(index),
        }
    }

    fn prepare(&self) {
        self.block().prepare();
    }

    #[inline]
    fn size_to_make(&self, index: usize) -> usize {
        match &self.graphs {
            Graphs::Converted(..) => 0,
            Graphs::Lazy(block) => block.size_to_make(index),
        }
    }

    fn question(&self) -> Question {
        self.question
    }

    fn skips(&self, error: &Error) -> bool {
        self.skips_errors && !matches!(error, Error::Interrupted | Error::OutOfMemory)
    }
}
