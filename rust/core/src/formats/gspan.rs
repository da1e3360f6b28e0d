//! gSpan: `t # ID` opens a graph, `v ID LABEL` is a vertex and `e U V LABEL` an edge.

use std::collections::HashMap;
use std::io::Read;

use super::error::{Result, refuse, show, try_push};
use super::lines::Lines;
use super::listing::EdgeListing;
use super::options::Options;
use super::record::{Name, Pending};
use super::tagged::{find_opening_line, tag};
use super::token::{color_of, expect_end, natural, vertex_count, words};

pub fn is_opening_line(line: &[u8]) -> bool {
    let mut words = words(line);
    words.next() == Some(b"t") && words.next().is_some_and(|word| word.starts_with(b"#"))
}

/// By convention `t # -1` closes a file.
fn is_closing_line(line: &[u8]) -> bool {
    words(line).eq([&b"t"[..], b"#", b"-1"])
}

pub fn next_graph(lines: &mut Lines<impl Read>, options: &Options) -> Result<Option<Pending>> {
    let needed = "gSpan needs a line 't # ID' first";
    if !find_opening_line(lines, b"t", &[b"v", b"e"], needed, is_closing_line)? {
        return Ok(None);
    }
    let first_line = lines.number();
    let mut listing = EdgeListing::new(0, options.directed.unwrap_or(false));
    let (mut names, mut vertex_of_id, mut buffer) = (Vec::new(), VertexIds::default(), Vec::new());
    let mut add = |line: &[u8], number| {
        let mut words = words(line);
        match words.next().unwrap_or_default() {
            b"v" => {
                let (id, vertex) = (natural(words.next(), "a vertex")?, names.len());
                let color = color_of(words.next().filter(|_| options.node_labels), &mut buffer)?;
                listing.graph.n = vertex_count(vertex as u64 + 1)?;
                vertex_of_id.declare(id, vertex as u32)?;
                try_push(&mut names, Name::Integer(id.into()))?;
                listing.graph.node_colors.set_encoded(vertex, color)?;
            }
            b"e" => {
                let mut end = || vertex_of_id.get(natural(words.next(), "a vertex")?);
                let ends = [end()?, end()?];
                let color = color_of(words.next().filter(|_| options.edge_labels), &mut buffer)?;
                listing.add_edge(ends, color, number)?;
            }
            // Miners list here the graphs in which a pattern occurs.
            b"x" | b"x:" => return Ok(()),
            _ => refuse!("{} is not a gSpan line", show(line)),
        }
        expect_end(words)
    };
    // A bad line fails only its own graph, so that a caller can go on with the next.
    let mut outcome = Ok(());
    while lines.advance_until(|line| tag(line) == b"t")? {
        let number = lines.number();
        outcome = outcome.and_then(|()| add(lines.text(), number).map_err(|e| e.at(number)));
    }
    let (size, multigraph) = (listing.size(), options.multigraph);
    let finish = move || {
        outcome?;
        Ok(listing.finish(multigraph, |v| names[v as usize].to_string())?.named(names))
    };
    Ok(Some(Pending::new(size, finish).at(first_line)))
}

/// Nearly all files count the vertices from 0, which needs no table.
#[derive(Default)]
struct VertexIds {
    counted: u64,
    others: HashMap<u64, u32>,
}

impl VertexIds {
    fn declare(&mut self, id: u64, vertex: u32) -> Result<()> {
        if id == self.counted && self.others.is_empty() {
            self.counted += 1;
            return Ok(());
        }
        self.others.try_reserve(1)?;
        if id < self.counted || self.others.insert(id, vertex).is_some() {
            refuse!("vertex {id} is declared twice")
        }
        Ok(())
    }

    fn get(&self, id: u64) -> Result<u32> {
        match (id < self.counted).then_some(id as u32).or_else(|| self.others.get(&id).copied()) {
            Some(vertex) => Ok(vertex),
            None => refuse!("vertex {id} has no 'v' line above this edge"),
        }
    }
}
