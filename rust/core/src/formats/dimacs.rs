//! DIMACS: `p edge N M`, then `e U V` lines, with bliss's `n V COLOUR` lines. Vertices count from
//! 1.

use std::io::{Read, Write};

use super::capacity::{Capacity, storable_edges};
use super::error::{FormatError, Result, refuse, show};
use super::lines::Lines;
use super::listing::{Listing, counted_from_one};
use super::options::Options;
use super::record::{Note, Pending, Record};
use super::token::{
    expect_end, is_digits, natural, push_label, vertex_count, vertex_from_one, words,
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

#[derive(Default)]
pub(super) struct Stream {
    /// The current line is the `p` line of the next graph.
    opened: bool,
    /// [`ZERO_IS_A_COLOR_BELOW`] stands above that line.
    keeps_zeros: bool,
}

impl Stream {
    pub fn next_graph(
        &mut self,
        lines: &mut Lines<impl Read>,
        options: &Options,
    ) -> Result<Option<Pending>> {
        if !std::mem::take(&mut self.opened) && !self.find_problem_line(lines)? {
            return Ok(None);
        }
        let first_line = lines.number();
        let mut problem = Problem::open(lines.text(), options).map_err(|e| e.at(first_line))?;
        problem.keep_node_colors = std::mem::take(&mut self.keeps_zeros);
        while lines.advance_to_content()? {
            let (line, number) = (lines.text(), lines.number());
            if words(line).next() == Some(b"p") {
                self.opened = true;
                break;
            }
            self.keeps_zeros |= line == ZERO_IS_A_COLOR_BELOW.as_bytes();
            problem.add(line, number).map_err(|e| e.at(number))?;
        }
        let size = problem.listing.size();
        let finish = move || problem.finish(first_line).map_err(|e| e.at(first_line));
        Ok(Some(Pending::new(size, finish)))
    }

    /// Passes over comments and any title.
    fn find_problem_line(&mut self, lines: &mut Lines<impl Read>) -> Result<bool> {
        let mut first_unknown = None;
        while lines.advance_to_content()? {
            match words(lines.text()).next() {
                Some(b"p") => return Ok(true),
                Some(b"c") => self.keeps_zeros |= lines.text() == ZERO_IS_A_COLOR_BELOW.as_bytes(),
                Some(b"e" | b"a" | b"n") => {
                    first_unknown = Some(lines.number());
                    break;
                }
                _ => first_unknown = first_unknown.or(Some(lines.number())),
            }
        }
        match first_unknown {
            Some(line) => Err(FormatError::new("DIMACS needs a line 'p edge N M' first").at(line)),
            None => Ok(false),
        }
    }
}

struct Problem {
    options: Options,
    listing: Listing,
    promised_edges: u64,
    keep_node_colors: bool,
    color: Vec<u8>,
}

impl Problem {
    fn open(line: &[u8], options: &Options) -> Result<Self> {
        let mut words = words(line).skip(1);
        let kind = words.next().unwrap_or_default();
        let has_arcs = ARC_PROBLEMS.contains(&kind);
        if !has_arcs && !EDGE_PROBLEMS.contains(&kind) {
            refuse!("expected 'p edge N M', not {}", show(line))
        }
        let n = vertex_count(natural(words.next(), "the number of vertices")?)?;
        let promised_edges = natural(words.next(), "the number of edges")?;
        if promised_edges > MAX_EDGES as u64 {
            return Err(Error::TooManyEdges(promised_edges).into());
        }
        expect_end(words)?;
        Ok(Self {
            options: options.clone(),
            listing: Listing::new(n, options.directed.unwrap_or(has_arcs)),
            promised_edges,
            keep_node_colors: false,
            color: Vec::new(),
        })
    }

    fn vertex(&self, word: Option<&[u8]>) -> Result<u32> {
        vertex_from_one(word, self.listing.graph.n, "DIMACS")
    }

    fn add(&mut self, line: &[u8], number: u64) -> Result<()> {
        let mut words = words(line);
        self.color.clear();
        match words.next().unwrap_or_default() {
            b"a" if !self.listing.graph.directed && self.options.directed.is_none() => {
                refuse!("an arc follows 'p edge'; pass directed=True or directed=False")
            }
            b"e" | b"a" => {
                let ends = [self.vertex(words.next())?, self.vertex(words.next())?];
                match words.next() {
                    Some([b'#', ..]) | None => {}
                    Some(weight) => {
                        expect_end(words)?;
                        if self.options.edge_labels {
                            push_label(&mut self.color, weight)?;
                        }
                    }
                }
                self.listing.add_edge(ends, &self.color, number)
            }
            b"n" => {
                let vertex = self.vertex(words.next())?;
                let Some(label) = words.next() else {
                    refuse!("the colour is missing from {}", show(line))
                };
                expect_end(words)?;
                self.color_vertex(vertex as usize, label)
            }
            [b'c', ..] => {
                self.keep_node_colors |= line == ZERO_IS_A_COLOR.as_bytes();
                Ok(())
            }
            // The specification's notes on how the graph was generated.
            b"d" | b"v" | b"x" => Ok(()),
            _ => refuse!("{} is not a DIMACS line", show(line)),
        }
    }

    fn color_vertex(&mut self, vertex: usize, label: &[u8]) -> Result<()> {
        if !self.options.node_labels {
            return Ok(());
        }
        push_label(&mut self.color, label)?;
        let earlier = self.listing.graph.node_colors.get(vertex);
        if !earlier.is_empty() && earlier != self.color {
            refuse!("vertex {} is given a second colour", vertex + 1)
        }
        self.keep_node_colors |= !matches!(color::decode(&self.color), Ok(Value::Int(0)));
        Ok(self.listing.graph.node_colors.set_encoded(vertex, &self.color)?)
    }

    fn finish(self, line: u64) -> Result<Record> {
        let mut listing = self.listing;
        let graph = &mut listing.graph;
        if self.keep_node_colors && !graph.node_colors.is_empty() {
            let mut zero = Vec::new();
            color::push_int(&mut zero, 0);
            graph.node_colors.fill_gaps(graph.n, &zero)?;
        } else {
            graph.node_colors.clear();
        }
        let (promised, listed) = (self.promised_edges, graph.edges.len() as u64);
        let mismatch = || format!("the 'p' line promises {promised} edges, but {listed} follow");
        if listed == promised {
            return listing.finish(self.options.multigraph, counted_from_one);
        }
        // Some files list each edge in both directions and count it once, and some the reverse.
        if listed == 2 * promised || (promised == 2 * listed && !graph.directed) {
            let mut record = listing.finish(self.options.multigraph, counted_from_one)?;
            if record.graph.edge_count() as u64 == promised.min(listed) {
                let reading = "each was taken to be counted twice, but the file may be cut short";
                let note = Note { line, message: format!("{}; {reading}", mismatch()) };
                record.notes.extend((promised > listed).then_some(note));
                return Ok(record);
            }
        }
        Err(FormatError::new(mismatch()))
    }
}

/// The file for `graph`, as bliss reads it; an error if it cannot hold the graph.
pub fn encode(graph: &Graph) -> Result<Vec<u8>> {
    const LONGEST_LINE: usize = "p edge 4294967295 4294967295\n".len();
    let capacity = Capacity {
        format: "DIMACS",
        arcs: false,
        loops: true,
        parallel_edges: false,
        node_colors: true,
    };
    let edges = storable_edges(graph, &capacity)?;
    let mut out = Vec::new();
    let (palette, ids) = graph.node_colors().unwrap_or_default();
    let mut numbers = Vec::new();
    numbers.try_reserve_exact(palette.len())?;
    for color in palette.iter() {
        numbers.push(bliss_color(color)?);
    }
    if numbers == [0] {
        writeln!(out, "{ZERO_IS_A_COLOR_BELOW}")?;
    }
    writeln!(out, "p edge {} {}", graph.n(), edges.len())?;
    for (vertex, id) in (1..).zip(ids) {
        out.try_reserve(LONGEST_LINE)?;
        writeln!(out, "n {vertex} {}", numbers[id as usize])?;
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
