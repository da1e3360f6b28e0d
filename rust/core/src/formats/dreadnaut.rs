//! Input for nauty's dreadnaut, as in `n=3 $=1 g 1: 2 3; 2: 3. f=[1|2,3]`.
//!
//! A graph is taken where dreadnaut would solve it, at `x`, or else when the next one starts.
//! Commands that only choose how to solve or print are passed over. Those that compute another
//! graph are refused.

use std::collections::HashMap;
use std::io::Read;

use super::error::{FormatError, Result, refuse, show, try_collect, try_filled, try_push};
use super::lines::{DOS_END_OF_FILE, Lines, without_byte_order_mark};
use super::options::Options;
use super::record::{Name, Note, Pending, Record};
use super::token::{named_vertex_count, natural, vertex_count};
use crate::graph::{GraphBuilder, Repeats};

/// Commands without effect on the graph: those that stand alone, and those that take numbers.
const PLAIN_COMMANDS: &[u8] = b"abcmopPtTvz@#&?hH";
const SETTINGS: &[u8] = b"lwykK*GVSM";

/// The characters of a file, line ends and `!` comments apart.
struct Scanner<'a, R>(&'a mut Lines<R>);

impl<R: Read> Scanner<'_, R> {
    /// The next character that is not a blank or a comma.
    fn peek(&mut self) -> Result<Option<u8>> {
        let lines = &mut self.0;
        loop {
            match lines.raw() {
                [b' ' | b'\t' | b',' | b'\x0c', ..] => lines.consume(1),
                [] | [b'!' | b'\r' | b'\n', ..] | DOS_END_OF_FILE => {
                    if !lines.advance_to_content()? {
                        return Ok(None);
                    }
                    lines.consume(lines.raw().len() - without_byte_order_mark(lines.raw()).len());
                }
                [byte, ..] => return Ok(Some(*byte)),
            }
        }
    }

    fn take(&mut self) -> Result<Option<u8>> {
        Ok(self.peek()?.inspect(|_| self.0.consume(1)))
    }

    fn take_if(&mut self, wanted: u8) -> Result<bool> {
        Ok(self.peek()? == Some(wanted) && self.take()?.is_some())
    }

    fn is_at_number(&mut self) -> Result<bool> {
        Ok(self.peek()?.is_some_and(|byte| byte.is_ascii_digit()))
    }

    fn number(&mut self, what: &str) -> Result<u64> {
        self.peek()?;
        let rest = self.0.raw();
        let length = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
        let number = natural(rest.get(..length.max(1)), what)?;
        self.0.consume(length);
        Ok(number)
    }

    fn skip_quotation(&mut self) -> Result<()> {
        loop {
            match self.0.raw() {
                [b'"', ..] => return self.take().map(drop),
                [b'\\', _, ..] => self.0.consume(2),
                [_, ..] => self.0.consume(1),
                [] => {
                    _ = self.peek()?.ok_or_else(|| FormatError::new("a quotation is not closed"))?
                }
            }
        }
    }
}

/// What the commands so far have set.
#[derive(Default)]
pub struct Session {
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

impl Session {
    pub fn next_graph(
        &mut self,
        lines: &mut Lines<impl Read>,
        options: &Options,
    ) -> Result<Option<Pending>> {
        let text = &mut Scanner(lines);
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
            if command.is_none() {
                return Ok(None);
            }
            self.obey(text)?;
        }
    }

    fn obey(&mut self, text: &mut Scanner<impl Read>) -> Result<()> {
        let is_off = text.take_if(b'-')?;
        let has_sign = text.take_if(b'+')? || is_off;
        match text.take()?.unwrap_or(b';') {
            b'n' => {
                text.take_if(b'=')?;
                self.n = Some(vertex_count(text.number("the number of vertices")?)?);
                (self.graph, self.cells) = (None, Vec::new());
            }
            b'g' if !has_sign => {
                (self.graph, self.is_taken) = (Some(self.read_graph(text)?), false)
            }
            b'$' if text.0.raw().starts_with(b"$") => {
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
        let message = "dreadnaut needs the number of vertices first, as in 'n=5'";
        self.n.ok_or_else(|| FormatError::new(message))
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
        let (n, line, directed) = (self.order()?, text.0.number(), self.is_digraph);
        // A removal drops the copies of an edge among as many edges as came before it.
        let (mut current, mut edges, mut removals) = (0, Vec::new(), HashMap::new());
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
            let line = text.0.number();
            if !is_removal && text.take_if(b':')? {
                current = vertex;
                continue;
            }
            let is_backward = !directed && vertex < current;
            let ends = if is_backward { [vertex, current] } else { [current, vertex] };
            if is_removal {
                removals.try_reserve(1)?;
                removals.insert(ends, edges.len());
            } else if vertex == current && !directed {
                refuse!(at line, "dreadnaut drops a loop unless the command 'd' comes before 'g'")
            } else {
                try_push(&mut edges, ends)?;
            }
        };
        let mut positions = 0..;
        edges.retain(|ends| positions.next() >= removals.get(ends).copied());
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
                    refuse!("vertex {} is in two cells", self.origin + u64::from(vertex))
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
        let mut graph = GraphBuilder::new(n);
        graph.directed = typed.directed && options.directed != Some(false);
        (graph.edges, graph.repeats) = (try_collect(typed.edges.iter().copied())?, Repeats::Merge);
        for (vertex, cell) in self.cells.iter().enumerate().filter(|_| options.node_labels) {
            graph.node_colors.set(vertex, cell)?;
        }
        let directed = options.directed.unwrap_or(typed.directed);
        let pending = Pending::new(n + graph.edges.len(), move || {
            let mut record = Record::from(graph.build()?.with_directed(directed));
            if origin > 0 {
                let name = |vertex: u32| Name::Integer(i128::from(origin) + i128::from(vertex));
                record.names = Some(try_collect((0..n as u32).map(name))?);
            }
            let message = "the file ends before the '.' that closes this graph".into();
            record.notes.extend((!is_closed).then_some(Note { line, message }));
            Ok(record)
        });
        Ok(Some(pending.at(line)))
    }
}

/// Whether `head` opens with commands that set the number of vertices and then start a graph.
pub fn opens_graph(head: &[u8]) -> bool {
    // Without '=' or ';', "n1 g1" would be more likely an edge.
    if !head.starts_with(b";n") && memchr::memchr(b'=', head).is_none() {
        return false;
    }
    let (mut lines, mut session) = (Lines::new(head), Session::default());
    let mut text = Scanner(&mut lines);
    while let Ok(Some(command)) = text.peek() {
        if command == b'g' {
            return session.n.is_some();
        } else if session.obey(&mut text).is_err() {
            break;
        }
    }
    false
}
