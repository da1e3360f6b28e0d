//! DIMACS: `p edge N M`, then `e U V` lines, with bliss's `n V COLOUR` lines. Vertices count from
//! 1.

use std::io::{Read, Write};

use super::capacity::{Capacity, storable_edges};
use super::error::{Result, refuse, show};
use super::lines::Lines;
use super::listing::{EdgeListing, counted_from_one};
use super::options::Options;
use super::record::{Note, Pending, Record};
use super::tagged::{find_opening_line, tag};
use super::token::{
    color_of, expect_end, is_digits, natural, vertex_count, vertex_from_one, words,
};
use crate::error::{Error, MAX_EDGES};
use crate::graph::Graph;
use crate::graph::color::{self, Value};

/// To bliss, colour 0 everywhere is no colouring. This comment says otherwise. It stands above the
/// `p` line, since bliss takes comments nowhere else.
const ZERO_IS_A_COLOR_BELOW: &str = "c conauto-rs: 0 is a colour in the graph below";
/// The same, below the `p` line, in files that release 0.1.0 wrote.
const ZERO_IS_A_COLOR: &str = "c conauto-rs: 0 is a colour";

/// Problems whose graph is undirected, and those that list arcs.
const EDGE_PROBLEMS: [&[u8]; 5] = [b"edge", b"edges", b"col", b"clq", b"graph"];
const ARC_PROBLEMS: [&[u8]; 2] = [b"sp", b"arc"];

pub(super) fn is_problem_line(line: &[u8]) -> bool {
    let mut words = words(line);
    words.next() == Some(b"p")
        && words
            .next()
            .is_some_and(|kind| EDGE_PROBLEMS.contains(&kind) || ARC_PROBLEMS.contains(&kind))
        && words.next().is_some_and(is_digits)
}

pub(super) fn next_graph(
    lines: &mut Lines<impl Read>,
    options: &Options,
) -> Result<Option<Pending>> {
    let announces_zeros = |line: &[u8]| line == ZERO_IS_A_COLOR_BELOW.as_bytes();
    let (mut keeps_colors, needed) = (false, "DIMACS needs a line 'p edge N M' first");
    let is_remark = |line: &[u8]| {
        keeps_colors |= announces_zeros(line);
        tag(line) == b"c"
    };
    if !find_opening_line(lines, b"p", &[b"e", b"a", b"n"], needed, is_remark)? {
        return Ok(None);
    }
    let (first_line, (mut listing, promised)) = (lines.number(), open(lines.text(), options)?);
    let (n, zero, mut buffer) = (listing.graph.n, color::encode(0), Vec::new());
    while lines.advance_until(|line| tag(line) == b"p" || announces_zeros(line))? {
        let (line, mut words) = (lines.text(), words(lines.text()));
        match words.next().unwrap_or_default() {
            b"a" if !listing.graph.directed && options.directed.is_none() => {
                refuse!("an arc follows 'p edge'; pass directed=True or directed=False")
            }
            b"e" | b"a" => {
                let mut end = || vertex_from_one(words.next(), n, "DIMACS");
                let ends = [end()?, end()?];
                let weight = words.next().filter(|word| !word.starts_with(b"#"));
                weight.map_or(Ok(()), |_| expect_end(words))?;
                let color = color_of(weight.filter(|_| options.edge_labels), &mut buffer)?;
                listing.add_edge(ends, color, lines.number())?;
            }
            b"n" => {
                let vertex = vertex_from_one(words.next(), n, "DIMACS")? as usize;
                let Some(label) = words.next() else {
                    refuse!("the colour is missing from {}", show(line))
                };
                expect_end(words)?;
                let color = color_of(options.node_labels.then_some(label), &mut buffer)?;
                if ![color, &[]].contains(&listing.graph.node_colors.get(vertex)) {
                    refuse!("vertex {} is given a second colour", vertex + 1)
                }
                keeps_colors |= color != zero;
                listing.graph.node_colors.set_encoded(vertex, color)?;
            }
            [b'c', ..] => keeps_colors |= line == ZERO_IS_A_COLOR.as_bytes(),
            // The specification's notes on how the graph was generated.
            b"d" | b"v" | b"x" => {}
            _ => refuse!("{} is not a DIMACS line", show(line)),
        }
    }
    let (size, multigraph) = (listing.size(), options.multigraph);
    let finish = move || {
        match &mut listing.graph.node_colors {
            colors if keeps_colors && !colors.is_empty() => colors.fill_gaps(n, &zero)?,
            colors => colors.clear(),
        }
        finish(listing, multigraph, promised, first_line)
    };
    Ok(Some(Pending::new(size, finish).at(first_line)))
}

/// The graph that a `p` line opens, and the number of edges that it promises.
fn open(line: &[u8], options: &Options) -> Result<(EdgeListing, u64)> {
    let mut words = words(line).skip(1);
    let kind = words.next().unwrap_or_default();
    let has_arcs = ARC_PROBLEMS.contains(&kind);
    if !has_arcs && !EDGE_PROBLEMS.contains(&kind) {
        refuse!("expected 'p edge N M', not {}", show(line))
    }
    let n = vertex_count(natural(words.next(), "the number of vertices")?)?;
    let promised = natural(words.next(), "the number of edges")?;
    if promised > MAX_EDGES as u64 {
        return Err(Error::TooManyEdges(promised).into());
    }
    expect_end(words)?;
    Ok((EdgeListing::new(n, options.directed.unwrap_or(has_arcs)), promised))
}

fn finish(
    listing: EdgeListing,
    multigraph: Option<bool>,
    promised: u64,
    line: u64,
) -> Result<Record> {
    let listed = listing.graph.edges.len() as u64;
    let mismatch = || format!("the 'p' line promises {promised} edges, but {listed} follow");
    if listed == promised {
        return listing.finish(multigraph, counted_from_one);
    }
    // Some files list each edge in both directions and count it once, and some the reverse.
    if listed == 2 * promised || (promised == 2 * listed && !listing.graph.directed) {
        let mut record = listing.finish(multigraph, counted_from_one)?;
        if record.graph.edge_count() as u64 == promised.min(listed) {
            let reading = "each was taken to be counted twice, but the file may be cut short";
            let note = Note { line, message: format!("{}; {reading}", mismatch()) };
            record.notes.extend((promised > listed).then_some(note));
            return Ok(record);
        }
    }
    refuse!("{}", mismatch())
}

/// The file for `graph`, as bliss reads it; an error if it cannot hold the graph.
pub fn encode(graph: &Graph) -> Result<Vec<u8>> {
    const LONGEST_LINE: usize = "p edge 4294967295 4294967295\n".len();
    let capacity =
        Capacity { format: "DIMACS", loops: true, node_colors: true, ..Capacity::default() };
    let edges = storable_edges(graph, &capacity)?;
    let mut out = Vec::new();
    let (palette, ids) = graph.node_colors().unwrap_or_default();
    if palette.iter().eq([color::encode(0)]) {
        writeln!(out, "{ZERO_IS_A_COLOR_BELOW}")?;
    }
    writeln!(out, "p edge {} {}", graph.n(), edges.len())?;
    for (vertex, id) in (1..).zip(ids) {
        out.try_reserve(LONGEST_LINE)?;
        writeln!(out, "n {vertex} {}", bliss_color(palette.get(id))?)?;
    }
    for [u, v] in edges {
        out.try_reserve(LONGEST_LINE)?;
        writeln!(out, "e {} {}", u + 1, v + 1)?;
    }
    Ok(out)
}

fn bliss_color(color: &[u8]) -> Result<u32> {
    let found = match color::decode(color) {
        Ok(Value::Int(number)) => match u32::try_from(number) {
            Ok(number) => return Ok(number),
            Err(_) => number.to_string(),
        },
        Ok(Value::Float(number)) => number.to_string(),
        Ok(Value::Str(text)) => show(text.as_bytes()),
        Ok(Value::None) => "None".into(),
        _ => "other values".into(),
    };
    refuse!(
        "DIMACS can hold node colours only if all are integers from 0 to {}, not {found}",
        u32::MAX
    )
}
