//! The graphs of a file in any format, one at a time.

use std::io::Read;

use super::deferred::Deferred;
use super::error::{Result, refuse, try_collect};
use super::file_type::{FileType, Hints};
use super::lines::Lines;
use super::options::{Column, Format, Options};
use super::recognize::{Recognized, recognize, signatures::not_sivalab};
use super::record::{Note, Pending, Record};
use super::{bit_matrices, dimacs, dreadnaut, graph6, gspan, matrix_market, metis, sivalab, table};

/// An iterator over the graphs of a file. It ends after the first error.
pub struct Reader<R> {
    lines: Lines<R>,
    options: Options,
    file_type: FileType,
    /// What spoke for another type of file.
    doubt: Option<Note>,
    parser: Parser,
    finished: bool,
}

/// A parser, with what it keeps from one graph to the next.
enum Parser {
    Graph6(graph6::Stream),
    Dimacs(dimacs::Stream),
    Gspan(gspan::Stream),
    Dreadnaut(Box<dreadnaut::Stream>),
    BitMatrices,
    /// The whole file is read at once, and can hold many graphs.
    Table(Option<Column>, Option<Deferred>),
    /// The whole file is one graph.
    Single,
}

impl<R: Read> Reader<R> {
    /// Reads as far as it takes to tell the format. SIVALab is not text, and has to be named.
    pub fn new(source: R, options: Options) -> Result<Self> {
        let reader = Self::with_hints(source, options, &Hints::default())?;
        reader.require_readable().map_err(|e| e.at(reader.lines.number() + 1))?;
        Ok(reader)
    }

    /// [`new`](Self::new), with more evidence. It also succeeds for a type that is not
    /// [readable](FileType::is_readable), so that the caller can hand the file to another library.
    pub fn with_hints(source: R, options: Options, hints: &Hints) -> Result<Self> {
        let stated = hints.file_type.or(options.format.map(FileType::from));
        let mut lines = Lines::new(source);
        if stated != Some(FileType::Sivalab) {
            while lines.number() < options.skip_lines && lines.advance()? {}
        }
        let Recognized { file_type, doubt } =
            recognize(&mut lines, stated, &hints.extension, &options)?;
        if hints.by.is_some() && !matches!(file_type, FileType::Table | FileType::EdgeList) {
            refuse!("this is {}, which has no columns to tell graphs by", file_type.title())
        }
        let parser = match file_type {
            FileType::Graph6 => Parser::Graph6(Default::default()),
            FileType::Dimacs => Parser::Dimacs(Default::default()),
            FileType::Gspan => Parser::Gspan(Default::default()),
            FileType::Dreadnaut => Parser::Dreadnaut(Default::default()),
            FileType::Matrix if lines.look_ahead(bit_matrices::is_series)? => Parser::BitMatrices,
            FileType::AdjacencyList => Parser::Table(None, None),
            FileType::Table | FileType::EdgeList if hints.by.is_some() => {
                Parser::Table(hints.by.clone(), None)
            }
            _ => Parser::Single,
        };
        Ok(Self { lines, options, file_type, doubt, parser, finished: false })
    }

    /// What the file was recognised as.
    pub fn file_type(&self) -> FileType {
        self.file_type
    }

    /// [`file_type`](Self::file_type), with [`Format::EdgeList`] for all that `Format` lacks.
    pub fn format(&self) -> Format {
        match self.file_type {
            FileType::Graph6 => Format::Graph6,
            FileType::Dimacs => Format::Dimacs,
            FileType::Sivalab => Format::Sivalab,
            FileType::Gspan => Format::Gspan,
            _ => Format::EdgeList,
        }
    }

    /// The options that the reader was made with.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// For [`Format::Graph6`], the next graph as a line for [`graph6::parse_with`].
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<graph6::Line<'_>>> {
        match &mut self.parser {
            Parser::Graph6(stream) => stream.next_line(&mut self.lines),
            _ => refuse!("{} has no lines of graph6", self.file_type.title()),
        }
    }

    /// For a type that is not [readable](FileType::is_readable), the next few whole lines, to be
    /// handed to another library. Empty at the end.
    pub fn next_text(&mut self) -> Result<&[u8]> {
        self.lines.take_some()
    }

    /// Reads the next graph's bytes, and leaves to the caller where and when to finish it.
    pub fn next_pending(&mut self) -> Result<Option<Pending>> {
        let (lines, options) = (&mut self.lines, &self.options);
        match &mut self.parser {
            _ if self.finished => Ok(None),
            Parser::Dimacs(stream) => stream.next_graph(lines, options),
            Parser::Gspan(stream) => stream.next_graph(lines, options),
            Parser::Dreadnaut(stream) => stream.next_graph(lines, options),
            Parser::BitMatrices => bit_matrices::next_graph(lines, options),
            Parser::Graph6(stream) => {
                let Some(line) = stream.next_line(lines)? else {
                    return Ok(None);
                };
                let (number, bytes) = (line.number, try_collect(line.bytes.iter().copied())?);
                let (directed, multigraph) = (options.directed, options.multigraph);
                Ok(Some(Pending::new(bytes.len(), move || {
                    let graph = graph6::parse_with(&bytes, directed, multigraph);
                    graph.map(Record::from).map_err(|e| e.at(number))
                })))
            }
            Parser::Table(_, Some(graphs)) => graphs.next(),
            Parser::Table(by, graphs) => {
                let (kind, options, by) = (self.file_type, options.clone(), by.take());
                let (first_line, bytes, doubt) =
                    (lines.number() + 1, lines.take_rest()?, self.doubt.take());
                let size = bytes.len();
                let parse =
                    move || table::parse(&bytes, first_line, kind, &options, by.as_ref(), doubt);
                graphs.insert(Deferred::new(parse)).first(size)
            }
            Parser::Single => {
                self.finished = true;
                self.only_graph().map(Some)
            }
        }
    }

    fn only_graph(&mut self) -> Result<Pending> {
        self.require_readable()?;
        let (file_type, options) = (self.file_type, self.options.clone());
        match file_type {
            FileType::MatrixMarket => return matrix_market::read(&mut self.lines, options),
            FileType::Metis => return metis::read(&mut self.lines, &options),
            _ => {}
        }
        let doubt = self.doubt.take();
        let (first_line, bytes) = (self.lines.number() + 1, self.lines.take_rest()?);
        Ok(Pending::new(bytes.len(), move || match file_type {
            FileType::Sivalab => {
                Ok(sivalab::parse(&bytes, &options).map_err(|e| not_sivalab(&bytes, e))?.into())
            }
            _ => Ok(table::parse(&bytes, first_line, file_type, &options, None, doubt)?.remove(0)),
        }))
    }

    fn require_readable(&self) -> Result<()> {
        if !self.file_type.is_readable() {
            refuse!("this looks like {}, which this crate does not read", self.file_type.title())
        }
        Ok(())
    }
}

impl<R: Read> Iterator for Reader<R> {
    type Item = Result<Record>;

    fn next(&mut self) -> Option<Self::Item> {
        let pending = self.next_pending().transpose();
        let next = pending.map(|pending| pending.and_then(Pending::finish));
        self.finished |= !matches!(next, Some(Ok(_)));
        next
    }
}
