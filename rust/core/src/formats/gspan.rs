//! gSpan: `t # ID` opens a graph, `v ID LABEL` is a vertex and `e U V LABEL` an edge.

use std::collections::HashMap;
use std::io::Read;

use super::error::{FormatError, Result, refuse, show, try_push};
use super::lines::Lines;
use super::listing::Listing;
use super::options::Options;
use super::record::{Name, Pending, Record};
use super::token::{expect_end, natural, push_label, vertex_count, words};

pub fn is_opening_line(line: &[u8]) -> bool {
    let mut words = words(line);
    words.next() == Some(b"t") && words.next().is_some_and(|word| word.starts_with(b"#"))
}

/// By convention `t # -1` closes a file.
fn is_closing_line(line: &[u8]) -> bool {
    words(line).skip(1).eq([&b"#"[..], b"-1"])
}

#[derive(Default)]
pub struct Stream {
    /// The current line is the `t` line of the next graph.
    opened: bool,
}

impl Stream {
    pub fn next_graph(
        &mut self,
        lines: &mut Lines<impl Read>,
        options: &Options,
    ) -> Result<Option<Pending>> {
        if !std::mem::take(&mut self.opened) && !find_opening_line(lines)? {
            return Ok(None);
        }
        let first_line = lines.number();
        // A bad line fails only its own graph, so that a caller can go on with the next.
        let (mut transaction, mut outcome) = (Transaction::default(), Ok(()));
        while lines.advance_to_content()? {
            let (line, number) = (lines.text(), lines.number());
            if words(line).next() == Some(b"t") {
                self.opened = !is_closing_line(line);
                break;
            }
            outcome = outcome
                .and_then(|()| transaction.add(line, number, options).map_err(|e| e.at(number)));
        }
        transaction.listing.graph.directed = options.directed.unwrap_or(false);
        let (size, multigraph) = (transaction.listing.size(), options.multigraph);
        let finish = move || {
            outcome.and_then(|()| transaction.finish(multigraph)).map_err(|e| e.at(first_line))
        };
        Ok(Some(Pending::new(size, finish)))
    }
}

/// Passes over comments and any title.
fn find_opening_line(lines: &mut Lines<impl Read>) -> Result<bool> {
    let mut first_unknown = None;
    while lines.advance_to_content()? {
        match words(lines.text()).next() {
            Some(b"t") if is_closing_line(lines.text()) => {}
            Some(b"t") => return Ok(true),
            Some(b"v" | b"e") => {
                first_unknown = Some(lines.number());
                break;
            }
            _ => first_unknown = first_unknown.or(Some(lines.number())),
        }
    }
    match first_unknown {
        Some(line) => Err(FormatError::new("gSpan needs a line 't # ID' first").at(line)),
        None => Ok(false),
    }
}

#[derive(Default)]
struct Transaction {
    listing: Listing,
    names: Vec<Name>,
    vertex_of_id: HashMap<u64, u32>,
    color: Vec<u8>,
}

impl Transaction {
    fn add(&mut self, line: &[u8], number: u64, options: &Options) -> Result<()> {
        let mut words = words(line);
        match words.next().unwrap_or_default() {
            b"v" => {
                let id = natural(words.next(), "a vertex")?;
                self.read_label(words, options.node_labels)?;
                let vertex = self.listing.graph.n;
                self.listing.graph.n = vertex_count(vertex as u64 + 1)?;
                self.vertex_of_id.try_reserve(1)?;
                if self.vertex_of_id.insert(id, vertex as u32).is_some() {
                    refuse!("vertex {id} is declared twice")
                }
                try_push(&mut self.names, Name::Integer(id.into()))?;
                Ok(self.listing.graph.node_colors.set_encoded(vertex, &self.color)?)
            }
            b"e" => {
                let ends = [self.vertex(words.next())?, self.vertex(words.next())?];
                self.read_label(words, options.edge_labels)?;
                self.listing.add_edge(ends, &self.color, number)
            }
            // Miners list here the graphs in which a pattern occurs.
            b"x" | b"x:" => Ok(()),
            _ => refuse!("{} is not a gSpan line", show(line)),
        }
    }

    fn vertex(&self, word: Option<&[u8]>) -> Result<u32> {
        let id = natural(word, "a vertex")?;
        match self.vertex_of_id.get(&id) {
            Some(&vertex) => Ok(vertex),
            None => refuse!("vertex {id} has no 'v' line above this edge"),
        }
    }

    fn read_label<'a>(
        &mut self,
        mut rest: impl Iterator<Item = &'a [u8]>,
        wanted: bool,
    ) -> Result<()> {
        self.color.clear();
        if let Some(label) = rest.next().filter(|_| wanted) {
            push_label(&mut self.color, label)?;
        }
        expect_end(rest)
    }

    fn finish(self, multigraph: Option<bool>) -> Result<Record> {
        let name = |v: u32| self.names[v as usize].to_string();
        let record = self.listing.finish(multigraph, name)?;
        Ok(record.named(self.names))
    }
}
