//! From the graphs of files to lines of text about their classes.

use std::borrow::Cow;
use std::io::{Read, Write};
use std::time::{Duration, Instant};

use super::block::Block;
use super::block::Question;
use super::classes::Classes;
use super::overwrite::overwrite;
use super::task::Task;
use crate::error::Error;
use crate::formats::{Cause, FormatError, Reader, graph6};
use crate::graph::Graph;
use crate::ragged::reserve;

/// A block takes no more graphs once it has this many bytes, or vertices and edges.
const BLOCK_SIZE: usize = 1 << 14;
const SHORT_LINE: usize = 16;
/// Text is due when there is this much of it, or it is this old.
const DUE_BYTES: usize = 1 << 16;
const DUE_AGE: Duration = Duration::from_millis(50);

/// Lines of graph6, which the solving threads parse, or else graphs.
#[derive(Default)]
pub struct FileBlock {
    text: Vec<u8>,
    /// Where each line ends in `text`, and its number in the file.
    lines: Vec<(usize, u64)>,
    directed: Option<bool>,
    multigraph: Option<bool>,
    /// `None` stands for a graph that could not be read.
    graphs: Vec<Option<Graph>>,
    size: usize,
    skips_errors: bool,
    wants_class_keys: bool,
}

impl FileBlock {
    /// An empty block that asks for class keys. With `skips_errors`, a graph that is bad or runs
    /// out of time is skipped.
    pub fn for_classes(skips_errors: bool) -> Self {
        Self { skips_errors, wants_class_keys: true, ..Self::default() }
    }

    /// Whether a block that should have at most `most` graphs takes another.
    pub fn has_room(&self, most: usize) -> bool {
        self.count() < most && self.size < BLOCK_SIZE
    }

    /// Adds lines from a reader of graph6 while there is room; false if the file has ended.
    pub fn add_lines(
        &mut self,
        reader: &mut Reader<impl Read>,
        most: usize,
    ) -> Result<bool, FormatError> {
        (self.directed, self.multigraph) = (reader.options().directed, reader.options().multigraph);
        self.lines.reserve(most);
        self.text.reserve(most * SHORT_LINE);
        while self.has_room(most) {
            let Some(line) = reader.next_line()? else {
                return Ok(false);
            };
            self.text.try_reserve(line.bytes.len())?;
            self.text.extend_from_slice(line.bytes);
            self.size = self.text.len();
            self.lines.push((self.size, line.number));
        }
        Ok(true)
    }

    /// Adds a graph to a block that has no lines.
    pub fn add_graph(&mut self, graph: Graph) {
        self.size += graph.n() + graph.edge_count();
        self.graphs.push(Some(graph));
    }

    /// Keeps the place of a graph that could not be read, in a block that skips errors.
    pub fn add_gap(&mut self) {
        self.graphs.push(None);
    }

    /// Whether `index` is the place of such a graph.
    pub fn is_gap(&self, index: usize) -> bool {
        matches!(self.graphs.get(index), Some(None))
    }

    /// The number in its file of the line at `index`, if the block has lines.
    pub fn line_number(&self, index: usize) -> Option<u64> {
        self.lines.get(index).map(|&(_, number)| number)
    }

    fn line(&self, index: usize) -> &[u8] {
        let start = index.checked_sub(1).map_or(0, |before| self.lines[before].0);
        &self.text[start..self.lines[index].0]
    }
}

impl Block for FileBlock {
    type Error = FormatError;

    fn count(&self) -> usize {
        self.lines.len() + self.graphs.len()
    }

    fn size(&self) -> usize {
        self.size
    }

    fn graph(&self, index: usize) -> Result<Cow<'_, Graph>, FormatError> {
        match self.graphs.get(index) {
            Some(Some(graph)) => Ok(Cow::Borrowed(graph)),
            Some(None) => Err(Error::BadSetting("the graph could not be read".into()).into()),
            None => {
                graph6::parse_with(self.line(index), self.directed, self.multigraph).map(Cow::Owned)
            }
        }
    }

    fn question(&self) -> Question {
        if self.wants_class_keys { Question::ClassKey } else { Question::Certificate }
    }

    fn skips(&self, error: &FormatError) -> bool {
        let is_fatal = matches!(error.cause, Cause::Graph(Error::Interrupted | Error::OutOfMemory));
        self.skips_errors && !is_fatal
    }

    fn remake(&self, index: usize, graph: &mut Graph) -> bool {
        overwrite(graph, self.line(index))
    }
}

/// What a [`Listing`] lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listed {
    /// The line of the first graph of each class. Every block must have lines.
    Lines,
    /// The position of the first graph of each class.
    Positions,
    /// The class of every graph.
    Classes,
}

/// Classifies the graphs of solved blocks, and collects a line of text for each that is listed.
pub struct Listing {
    listed: Listed,
    classes: Classes,
    graphs: usize,
    text: Vec<u8>,
    cleared: Instant,
}

impl Listing {
    /// A listing that has seen no graph.
    pub fn new(listed: Listed) -> Self {
        let (classes, cleared) = (Classes::default(), Instant::now());
        Self { listed, classes, graphs: 0, text: Vec::new(), cleared }
    }

    /// What it lists.
    pub fn listed(&self) -> Listed {
        self.listed
    }

    /// How many graphs it has seen.
    pub fn graph_count(&self) -> usize {
        self.graphs
    }

    /// How many classes they fall into.
    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    /// Adds the task's graphs, up to the first that failed. One that was skipped has the class -1.
    pub fn record(&mut self, task: &Task<FileBlock>) -> Result<(), Error> {
        self.classes.prepare(task.certificates());
        for (index, certificate) in task.certificates().enumerate() {
            if certificate.is_empty() {
                if self.listed == Listed::Classes {
                    self.put_line(b"-1")?;
                }
                self.graphs += 1;
                continue;
            }
            let (class, is_new) = self.classes.insert(certificate)?;
            match self.listed {
                Listed::Classes => self.put_number(class),
                Listed::Positions if is_new => self.put_number(self.graphs),
                Listed::Lines if is_new => self.put_line(task.block().line(index))?,
                _ => {}
            }
            self.graphs += 1;
        }
        Ok(())
    }

    /// The lines since the last [`clear`](Self::clear).
    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// Whether the text is long or old enough to be worth passing on.
    pub fn is_due(&self) -> bool {
        self.text.len() >= DUE_BYTES || self.cleared.elapsed() >= DUE_AGE
    }

    /// Forgets the text, but not the classes.
    pub fn clear(&mut self) {
        self.text.clear();
        self.cleared = Instant::now();
    }

    fn put_number(&mut self, number: usize) {
        writeln!(self.text, "{number}").expect("writing to memory cannot fail");
    }

    fn put_line(&mut self, line: &[u8]) -> Result<(), Error> {
        reserve(&mut self.text, line.len() + 1)?;
        self.text.extend_from_slice(line);
        if !line.ends_with(b"\n") && !line.ends_with(b"\r") {
            self.text.push(b'\n');
        }
        Ok(())
    }
}
