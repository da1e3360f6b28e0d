//! The lines of a file, each made to stand alone so that any thread can parse it.

use std::io::Read;

use super::decode::{check_characters, parse, sparse_edges};
use super::encode::sparse_line;
use super::syntax::{INCREMENTAL, body};
use crate::formats::error::{Result, refuse, try_push};
use crate::formats::lines::{Lines, without_byte_order_mark};

/// A line that holds a whole graph.
pub struct Line<'a> {
    /// Counted from 1.
    pub number: u64,
    /// As it came, with its line end. Incremental sparse6 has become plain sparse6.
    pub bytes: &'a [u8],
}

#[derive(Default)]
pub struct Stream {
    latest: Vec<u8>,
}

impl Stream {
    pub fn next_line(&mut self, lines: &mut Lines<impl Read>) -> Result<Option<Line<'_>>> {
        while lines.advance_to_content()? {
            let number = lines.number();
            match body(lines.raw()) {
                [] => continue,
                [INCREMENTAL, changes @ ..] if !self.latest.is_empty() => {
                    self.latest = apply(&self.latest, changes).map_err(|e| e.at(number))?;
                }
                _ => {
                    let line = without_byte_order_mark(lines.raw());
                    self.latest.clear();
                    self.latest.try_reserve(line.len())?;
                    self.latest.extend_from_slice(line);
                }
            }
            let bytes = &self.latest;
            return Ok(Some(Line { number, bytes }));
        }
        Ok(None)
    }
}

/// Toggles the edges in `changes` in the graph on the line `before`.
fn apply(before: &[u8], changes: &[u8]) -> Result<Vec<u8>> {
    let graph = parse(before)?;
    let mut listed = graph.edges()?.edges;
    if graph.is_directed() || listed.windows(2).any(|pair| pair[0] == pair[1]) {
        refuse!("incremental sparse6 cannot follow a graph with arcs or parallel edges")
    }
    check_characters(changes, "incremental sparse6")?;
    let toggled = sparse_edges(changes, graph.n())?;
    listed.try_reserve(toggled.len())?;
    listed.extend(toggled);
    listed.sort_unstable();
    let mut edges = Vec::new();
    for copies in listed.chunk_by(|a, b| a == b) {
        if copies.len() % 2 == 1 {
            try_push(&mut edges, copies[0])?;
        }
    }
    sparse_line(graph.n(), edges)
}
