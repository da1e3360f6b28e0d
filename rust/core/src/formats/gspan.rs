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
    let (mut names, mut vertex_of_id, mut buffer) = (Vec::new(), HashMap::new(), Vec::new());
    let mut add = |line: &[u8], number| {
        let mut words = words(line);
        match words.next().unwrap_or_default() {
            b"v" => {
                let (id, vertex) = (natural(words.next(), "a vertex")?, names.len());
                let color = color_of(words.next().filter(|_| options.node_labels), &mut buffer)?;
                listing.graph.n = vertex_count(vertex as u64 + 1)?;
                vertex_of_id.try_reserve(1)?;
                if vertex_of_id.insert(id, vertex as u32).is_some() {
                    refuse!("vertex {id} is declared twice")
                }
                try_push(&mut names, Name::Integer(id.into()))?;
                listing.graph.node_colors.set_encoded(vertex, color)?;
            }
            b"e" => {
                let mut end = || declared_vertex(words.next(), &vertex_of_id);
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

fn declared_vertex(word: Option<&[u8]>, vertex_of_id: &HashMap<u64, u32>) -> Result<u32> {
    let id = natural(word, "a vertex")?;
    match vertex_of_id.get(&id) {
        Some(&vertex) => Ok(vertex),
        None => refuse!("vertex {id} has no 'v' line above this edge"),
    }
}
