//! Input for nauty's dreadnaut, as in `n=3 $=1 g 1: 2 3; 2: 3. f=[1|2,3]`.
//!
//! A graph is taken where dreadnaut would solve it, at `x`, or else when the next one starts.
//! Commands that only choose how to solve or print are passed over. Those that compute another
//! graph are refused.

use std::io::Read;

use super::error::{FormatError, Result, refuse, show, try_collect, try_filled, try_push};
use super::lines::Lines;
use super::listing::Listing;
use super::options::Options;
use super::record::{Name, Note, Pending};
use super::token::{named_vertex_count, natural, vertex_count};
use crate::graph::color;

/// Commands without effect on the graph: those that stand alone, and those that take numbers.
const PLAIN_COMMANDS: &[u8] = b"abcmopPtTvz@#&?hH";
const SETTINGS: &[u8] = b"lwykK*GVSM";

/// The characters of a file, line ends and `!` comments apart.
struct Scanner<'a, R> {
    lines: &'a mut Lines<R>,
    /// The unread part of the current line. Finding its ends anew for each character would be slow.
    unread: &'a mut std::ops::Range<usize>,
}

impl<R: Read> Scanner<'_, R> {
    fn rest_of_line(&self) -> &[u8] {
        &self.lines.raw()[self.unread.clone()]
    }

    /// The next character that is not a blank or a comma.
    fn peek(&mut self) -> Result<Option<u8>> {
        loop {
            match self.rest_of_line().first() {
                Some(b' ' | b'\t' | b',' | b'\x0c') => self.unread.start += 1,
                Some(b'!') | None => {
                    *self.unread = 0..0;
                    if !self.lines.advance_to_content()? {
                        return Ok(None);
                    }
                    *self.unread = self.lines.text_range();
                }
                Some(&byte) => return Ok(Some(byte)),
            }
        }
    }

    fn take(&mut self) -> Result<Option<u8>> {
        let byte = self.peek()?;
        self.unread.start += usize::from(byte.is_some());
        Ok(byte)
    }

    fn take_if(&mut self, wanted: u8) -> Result<bool> {
        let is_there = self.peek()? == Some(wanted);
        self.unread.start += usize::from(is_there);
        Ok(is_there)
    }

    fn is_at_number(&mut self) -> Result<bool> {
        Ok(self.peek()?.is_some_and(|byte| byte.is_ascii_digit()))
    }

    fn number(&mut self, what: &str) -> Result<u64> {
        self.peek()?;
        let rest = self.rest_of_line();
        let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let number = natural(rest.get(..length.max(1)), what)?;
        self.unread.start += length;
        Ok(number)
    }

    fn skip_quotation(&mut self) -> Result<()> {
        loop {
            match self.rest_of_line() {
                [b'"', ..] => return self.take().map(drop),
                [b'\\', _, ..] => self.unread.start += 2,
                [_, ..] => self.unread.start += 1,
                [] => {
                    if self.peek()?.is_none() {
                        refuse!("a quotation is not closed")
                    }
                }
            }
        }
    }
}

/// What the commands so far have set.
#[derive(Default)]
struct Session {
    n: Option<usize>,
    /// The name of the first vertex, and the one that `$$` goes back to.
    origin: u64,
    old_origin: u64,
    is_digraph: bool,
    /// The cell of each vertex; empty if there is only one cell.
    cells: Vec<u32>,
    graph: Option<Typed>,
    /// Whether the graph has been handed out, and whether its cells have changed since.
    is_taken: bool,
    is_recolored: bool,
    has_quit: bool,
}

/// What followed a `g`.
struct Typed {
    line: u64,
    origin: u64,
    directed: bool,
    edges: Vec<[u32; 2]>,
    is_closed: bool,
}

#[derive(Default)]
pub struct Stream {
    unread: std::ops::Range<usize>,
    session: Session,
}

impl Stream {
    pub fn next_graph(
        &mut self,
        lines: &mut Lines<impl Read>,
        options: &Options,
    ) -> Result<Option<Pending>> {
        let mut scanner = Scanner { lines, unread: &mut self.unread };
        let outcome = self.session.run(&mut scanner, options);
        outcome.map_err(|e| e.at(scanner.lines.number()))
    }
}

impl Session {
    fn run(&mut self, text: &mut Scanner<impl Read>, options: &Options) -> Result<Option<Pending>> {
        loop {
            let command = if self.has_quit { None } else { text.peek()? };
            let is_due = match command {
                None | Some(b'n' | b'g') => !self.is_taken,
                Some(b'x') => !self.is_taken || self.is_recolored,
                _ => false,
            };
            if is_due && let Some(pending) = self.take_graph(options)? {
                return Ok(Some(pending));
            }
            match command {
                None => return Ok(None),
                Some(b'g') => {
                    text.take()?;
                    (self.graph, self.is_taken) = (Some(self.read_graph(text)?), false);
                }
                Some(_) => self.obey(text)?,
            }
        }
    }

    /// Carries out any command but `g`.
    fn obey(&mut self, text: &mut Scanner<impl Read>) -> Result<()> {
        let is_off = text.take_if(b'-')?;
        text.take_if(b'+')?;
        match text.take()?.unwrap_or(b';') {
            b'n' => {
                text.take_if(b'=')?;
                self.n = Some(vertex_count(text.number("the number of vertices")?)?);
                (self.graph, self.cells) = (None, Vec::new());
            }
            b'$' if text.rest_of_line().starts_with(b"$") => {
                text.take()?;
                self.origin = self.old_origin;
            }
            b'$' => {
                text.take_if(b'=')?;
                (self.old_origin, self.origin) = (self.origin, text.number("the first vertex")?);
            }
            b'd' => self.is_digraph = !is_off,
            b'f' => {
                self.cells = if is_off { Vec::new() } else { self.read_cells(text)? };
                self.is_recolored = true;
            }
            b'"' => text.skip_quotation()?,
            b'q' => self.has_quit = true,
            // The letter after it chooses the solver.
            b'A' => _ = text.take()?,
            b';' | b'x' => {}
            command if PLAIN_COMMANDS.contains(&command) => {}
            command if SETTINGS.contains(&command) => {
                text.take_if(b'=')?;
                text.take_if(b'-')?;
                while text.is_at_number()? || text.take_if(b'/')? {
                    text.number("a setting")?;
                }
            }
            command => refuse!(
                "the dreadnaut command {} is not read here; let dreadnaut run it and write the \
                 graph out",
                show(&[command])
            ),
        }
        Ok(())
    }

    fn order(&self) -> Result<usize> {
        match self.n {
            Some(n) => Ok(n),
            None => refuse!("dreadnaut needs the number of vertices first, as in 'n=5'"),
        }
    }

    fn vertex(&self, text: &mut Scanner<impl Read>) -> Result<u32> {
        let (name, n) = (text.number("a vertex")?, self.order()?);
        match name.checked_sub(self.origin) {
            Some(vertex) if vertex < n as u64 => Ok(vertex as u32),
            _ => refuse!(
                "vertex {name} is out of range for {n} vertices counted from {}",
                self.origin
            ),
        }
    }

    fn read_graph(&self, text: &mut Scanner<impl Read>) -> Result<Typed> {
        let (n, line, directed) = (self.order()?, text.lines.number(), self.is_digraph);
        let (mut edges, mut removals) = (Vec::new(), Vec::new());
        let mut current = 0;
        let is_closed = loop {
            if text.peek()?.is_none() {
                break false;
            } else if text.take_if(b'.')? {
                break true;
            } else if text.take_if(b';')? {
                current += 1;
                if current as usize >= n {
                    break true;
                }
                continue;
            }
            let (is_removal, vertex) = (text.take_if(b'-')?, self.vertex(text)?);
            let line = text.lines.number();
            if !is_removal && text.take_if(b':')? {
                current = vertex;
                continue;
            }
            let is_backward = !directed && vertex < current;
            let ends = if is_backward { [vertex, current] } else { [current, vertex] };
            if is_removal {
                try_push(&mut removals, (ends, edges.len()))?;
            } else if vertex == current && !directed {
                let message = "dreadnaut drops a loop unless the command 'd' comes before 'g'";
                return Err(FormatError::new(message).at(line));
            } else {
                try_push(&mut edges, ends)?;
            }
        };
        remove(&mut edges, removals);
        Ok(Typed { line, origin: self.origin, directed, edges, is_closed })
    }

    /// Reads `=5`, which sets one vertex apart, or `=[0,2|3:5]`. Other vertices make a last cell.
    fn read_cells(&self, text: &mut Scanner<impl Read>) -> Result<Vec<u32>> {
        const UNLISTED: u32 = u32::MAX;
        text.take_if(b'=')?;
        let mut cells = try_filled(UNLISTED, self.order()?)?;
        let (mut cell, mut is_cell_empty) = (0, true);
        let is_list = text.take_if(b'[')?;
        while if is_list { !text.take_if(b']')? } else { is_cell_empty } {
            if text.take_if(b'|')? {
                cell += u32::from(!std::mem::replace(&mut is_cell_empty, true));
                continue;
            }
            let first = self.vertex(text)?;
            let last = if is_list && text.take_if(b':')? { self.vertex(text)? } else { first };
            for vertex in first..=last {
                if std::mem::replace(&mut cells[vertex as usize], cell) != UNLISTED {
                    refuse!(
                        "vertex {} is in two cells",
                        u128::from(self.origin) + u128::from(vertex)
                    )
                }
                is_cell_empty = false;
            }
        }
        let last_cell = cell + u32::from(!is_cell_empty);
        cells.iter_mut().filter(|cell| **cell == UNLISTED).for_each(|cell| *cell = last_cell);
        Ok(if cells.iter().all(|&cell| cell == 0) { Vec::new() } else { cells })
    }

    fn take_graph(&mut self, options: &Options) -> Result<Option<Pending>> {
        let (Some(typed), Some(n)) = (&self.graph, self.n) else {
            return Ok(None);
        };
        (self.is_taken, self.is_recolored) = (true, false);
        let Typed { line, origin, is_closed, .. } = *typed;
        if origin > 0 {
            named_vertex_count(n as u64, 2 * typed.edges.len()).map_err(|e| e.at(line))?;
        }
        let mut listing = Listing::new(n, typed.directed && options.directed != Some(false));
        listing.graph.edges = try_collect(typed.edges.iter().copied())?;
        let mut color = Vec::new();
        for (vertex, &cell) in self.cells.iter().enumerate().filter(|_| options.node_labels) {
            color.clear();
            color::push_int(&mut color, cell.into());
            listing.graph.node_colors.set_encoded(vertex, &color)?;
        }
        let directed = options.directed.unwrap_or(typed.directed);
        Ok(Some(Pending::new(listing.size(), move || {
            let finish = || {
                let name = |vertex: u32| Name::Integer(i128::from(origin) + i128::from(vertex));
                let mut record = listing.finish(Some(false), |v| name(v).to_string())?;
                record.graph = record.graph.with_directed(directed);
                if origin > 0 {
                    record.names = Some(try_collect((0..n as u32).map(name))?);
                }
                let message = "the file ends before the '.' that closes this graph".into();
                record.notes.extend((!is_closed).then_some(Note { line, message }));
                Ok(record)
            };
            finish().map_err(|e: FormatError| e.at(line))
        })))
    }
}

/// Drops each edge that a later removal names. A removal has the number of edges before it.
fn remove(edges: &mut Vec<[u32; 2]>, mut removals: Vec<([u32; 2], usize)>) {
    removals.sort_unstable();
    let mut position = 0;
    edges.retain(|&ends| {
        position += 1;
        let next = removals.partition_point(|&removal| removal < (ends, position));
        removals.get(next).is_none_or(|removal| removal.0 != ends)
    });
}

/// Whether `head` opens with commands that set the number of vertices and then start a graph.
pub fn opens_graph(head: &[u8]) -> bool {
    // Without '=' or ';', "n1 g1" would be more likely an edge.
    if !head.starts_with(b";n") && memchr::memchr(b'=', head).is_none() {
        return false;
    }
    let (mut lines, mut session) = (Lines::new(head), Session::default());
    let mut text = Scanner { lines: &mut lines, unread: &mut (0..0) };
    while let Ok(Some(command)) = text.peek() {
        if command == b'g' {
            return session.n.is_some();
        } else if session.obey(&mut text).is_err() {
            break;
        }
    }
    false
}
