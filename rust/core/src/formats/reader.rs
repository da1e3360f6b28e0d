//! The graphs of a file in any format, one at a time.

use std::io::Read;

use super::deferred::Deferred;
use super::error::{Result, refuse, try_collect};
use super::file_type::{FileType, Hints};
use super::lines::Lines;
use super::options::{Column, Format, Options};
use super::recognize::{recognize, signatures::not_sivalab};
use super::record::{Note, Pending, Record};
use super::{bit_matrices, dimacs, dreadnaut, graph6, gspan, matrix_market, metis, sivalab, table};

/// An iterator over the graphs of a file. It ends after the first error.
pub struct Reader<R> {
    lines: Lines<R>,
    options: Options,
    file_type: FileType,
    /// What spoke for another type of file.
    doubt: Option<Note>,
    /// The column of a table that names each row's graph.
    by: Option<Column>,
    /// The file is a series of matrices of 0 and 1, and no table.
    is_series: bool,
    // What parsers keep from one graph to the next.
    graph6: graph6::Stream,
    dreadnaut: Box<dreadnaut::Session>,
    table: Option<Deferred>,
    finished: bool,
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
            lines.consume(lines.raw().len());
        }
        let (file_type, doubt) = recognize(&mut lines, stated, &hints.extension, &options)?;
        if hints.by.is_some() && !matches!(file_type, FileType::Table | FileType::EdgeList) {
            refuse!("this is {}, which has no columns to tell graphs by", file_type.title())
        }
        let is_series = file_type == FileType::Matrix && bit_matrices::is_series(&mut lines)?;
        let (by, (graph6, dreadnaut, table, finished)) = (hints.by.clone(), Default::default());
        Ok(Self {
            lines,
            options,
            file_type,
            doubt,
            by,
            is_series,
            graph6,
            dreadnaut,
            table,
            finished,
        })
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
        match self.file_type {
            FileType::Graph6 => self.graph6.next_line(&mut self.lines),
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
        self.parse_next().map_err(|e| self.lines.blame(e))
    }

    fn parse_next(&mut self) -> Result<Option<Pending>> {
        use FileType::*;
        if self.finished {
            return Ok(None);
        }
        self.finished = matches!(self.file_type, MatrixMarket | Metis | Sivalab);
        self.require_readable()?;
        let (lines, options) = (&mut self.lines, self.options.clone());
        match self.file_type {
            Dimacs => dimacs::next_graph(lines, &options),
            Gspan => gspan::next_graph(lines, &options),
            Dreadnaut => self.dreadnaut.next_graph(lines, &options),
            Matrix if self.is_series => bit_matrices::next_graph(lines, &options),
            MatrixMarket => matrix_market::read(lines, options).map(Some),
            Metis => metis::read(lines, &options).map(Some),
            Graph6 => {
                let Some(line) = self.graph6.next_line(lines)? else {
                    return Ok(None);
                };
                let (number, bytes) = (line.number, try_collect(line.bytes.iter().copied())?);
                Ok(Some(Pending::new(bytes.len(), move || {
                    let graph = graph6::parse_with(&bytes, options.directed, options.multigraph);
                    graph.map(Record::from).map_err(|e| e.at(number))
                })))
            }
            Sivalab => {
                let bytes = lines.take_rest()?;
                Ok(Some(Pending::new(bytes.len(), move || {
                    Ok(sivalab::parse(&bytes, &options).map_err(|e| not_sivalab(&bytes, e))?.into())
                })))
            }
            kind => {
                if let Some(graphs) = &self.table {
                    return graphs.next();
                }
                let (first_line, bytes) = (lines.number() + 1, lines.take_rest()?);
                let (size, by, doubt) = (bytes.len(), self.by.take(), self.doubt.take());
                let parse =
                    move || table::parse(&bytes, first_line, kind, &options, by.as_ref(), doubt);
                self.table.insert(Deferred::new(parse)).first(size)
            }
        }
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
