//! What a reader hands back.

use std::fmt;

use super::error::Result;
use crate::graph::Graph;

/// What a file calls a vertex.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Name {
    /// A name that is spelled as a plain integer.
    Integer(i128),
    /// Any other name.
    Text(String),
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Name::Integer(value) => value.fmt(f),
            Name::Text(text) => write!(f, "'{}'", text.escape_debug()),
        }
    }
}

/// Something about a file that its user should be warned of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    /// The line that it is about, counted from 1.
    pub line: u64,
    /// What was found, and the option that changes how it is read.
    pub message: String,
}

/// One graph of a file.
pub struct Record {
    /// The graph, on the vertices 0, 1, 2 and so on.
    pub graph: Graph,
    /// The name of each vertex; `None` if the numbers are the names.
    pub names: Option<Vec<Name>>,
    /// Doubts that did not stop the reading.
    pub notes: Vec<Note>,
}

impl From<Graph> for Record {
    fn from(graph: Graph) -> Self {
        Self { graph, names: None, notes: Vec::new() }
    }
}

impl Record {
    /// The most named vertices that a file may declare beyond those that its lines mention. Each
    /// name takes memory, and a few bytes can declare any number.
    pub const MAX_UNLISTED_NAMES: usize = 5_000_000;

    pub(super) fn with_directed(self, directed: bool) -> Self {
        Self { graph: self.graph.with_directed(directed), ..self }
    }

    /// Sets the names, unless they only repeat the positions.
    pub(super) fn named(mut self, names: Vec<Name>) -> Self {
        let positions = (0..).map(Name::Integer);
        if !names.iter().zip(positions).all(|(name, at)| *name == at) {
            self.names = Some(names);
        }
        self
    }
}

/// A graph whose bytes have been read, and the work that is left, which any thread can do.
pub struct Pending {
    /// About how many vertices and edges that work handles.
    pub size: usize,
    work: Box<dyn FnOnce() -> Result<Record> + Send>,
}

impl Pending {
    pub(super) fn new(size: usize, work: impl FnOnce() -> Result<Record> + Send + 'static) -> Self {
        Self { size, work: Box::new(work) }
    }

    /// Blames `line` for an error of the work that names no other.
    pub(super) fn at(self, line: u64) -> Self {
        Self::new(self.size, move || self.finish().map_err(|e| e.at(line)))
    }

    /// Builds the graph.
    pub fn finish(self) -> Result<Record> {
        (self.work)()
    }
}
