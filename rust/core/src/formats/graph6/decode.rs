//! From a line to a graph.

use super::bits::{BITS_PER_CHARACTER, BitReader, find_foreign, split_size};
use super::syntax::{DIRECTED, INCREMENTAL, SPARSE, body, pair_count, vertex_width};
use super::tiny;
use crate::bits::BitMatrix;
use crate::formats::error::{Result, refuse, show, try_push};
use crate::graph::{Graph, GraphBuilder, Repeats};

/// Up to this many vertices, setting each edge twice is cheaper than transposing the matrix.
const LARGEST_MIRRORED: usize = 32;

/// Reads one line of graph6, sparse6 or digraph6, with or without a header and a line end.
pub fn parse(line: &[u8]) -> Result<Graph> {
    parse_with(line, None, None)
}

/// [`parse`], with the meanings that [`Options`](crate::formats::Options) gives the two flags.
pub fn parse_with(line: &[u8], directed: Option<bool>, multigraph: Option<bool>) -> Result<Graph> {
    let graph = match body(line) {
        [SPARSE, text @ ..] => sparse6(text, multigraph.unwrap_or(true))?,
        [DIRECTED, text @ ..] => digraph6(text, directed.unwrap_or(true))?,
        [INCREMENTAL, ..] => refuse!("a line of incremental sparse6 needs a graph before it"),
        text => graph6(text)?,
    };
    Ok(match directed {
        Some(true) => graph.with_directed(true),
        _ => graph,
    })
}

/// Whether a line looks like one of these formats, without building its graph.
pub fn is_well_formed(line: &[u8]) -> bool {
    match body(line) {
        [SPARSE | INCREMENTAL | DIRECTED, text @ ..] => find_foreign(text).is_none(),
        _ if body(line).len() < line.len() => true,
        text => matrix_bits(text, "graph6", pair_count).is_ok(),
    }
}

#[inline(always)]
pub(super) fn check_characters(text: &[u8], format: &str) -> Result<()> {
    if let Some(byte) = find_foreign(text) {
        refuse!(
            "{} is not {format}, which has only the characters '?' to '~': found {}",
            show(text),
            show(&[byte])
        )
    }
    Ok(())
}

/// Checks that the line is as long as its size demands, before the size is believed.
#[inline(always)]
fn matrix_bits<'a>(
    text: &'a [u8],
    format: &str,
    bit_count: fn(u64) -> u64,
) -> Result<(usize, &'a [u8])> {
    check_characters(text, format)?;
    let (n, rest) = split_size(text)?;
    let expected = bit_count(n as u64).div_ceil(BITS_PER_CHARACTER.into());
    if rest.len() as u64 != expected {
        refuse!(
            "{} is not {format}: for {n} vertices the characters after the size must number \
             {expected}, not {}",
            show(text),
            rest.len()
        )
    }
    Ok((n, rest))
}

#[inline]
fn check_padding(padding: u32) -> Result<()> {
    if padding != 0 {
        refuse!("the last character sets bits past the end of the adjacency matrix")
    }
    Ok(())
}

fn graph6(text: &[u8]) -> Result<Graph> {
    let (n, characters) = matrix_bits(text, "graph6", pair_count)?;
    let mut matrix = BitMatrix::zeros(n)?;
    if n <= tiny::MAX_VERTICES {
        let rows = tiny::rows(characters);
        check_padding(rows[n..].iter().fold(0, |any, &row| any | u32::from(row)))?;
        matrix.words_mut().iter_mut().zip(rows).for_each(|(word, row)| *word = row.into());
        return Ok(Graph::from_valid_matrix(matrix, false, None)?);
    }
    let mut bits = BitReader::new(characters);
    if n <= LARGEST_MIRRORED {
        for v in 1..n {
            let mut below = bits.take(v as u32).reverse_bits() >> (32 - v);
            matrix.row_mut(v)[0] = below.into();
            while below != 0 {
                matrix.row_mut(below.trailing_zeros() as usize)[0] |= 1 << v;
                below &= below - 1;
            }
        }
    } else {
        for v in 1..n {
            bits.fill_row(matrix.row_mut(v), v);
        }
        matrix.symmetrize();
    }
    check_padding(bits.take(BITS_PER_CHARACTER))?;
    Ok(Graph::from_valid_matrix(matrix, false, None)?)
}

fn digraph6(text: &[u8], directed: bool) -> Result<Graph> {
    let (n, characters) = matrix_bits(text, "digraph6", |n| n * n)?;
    let mut bits = BitReader::new(characters);
    let mut matrix = BitMatrix::zeros(n)?;
    for v in 0..n {
        bits.fill_row(matrix.row_mut(v), n);
    }
    check_padding(bits.take(BITS_PER_CHARACTER))?;
    if !directed {
        matrix.symmetrize();
    }
    Ok(Graph::from_valid_matrix(matrix, directed, None)?)
}

fn sparse6(text: &[u8], multigraph: bool) -> Result<Graph> {
    check_characters(text, "sparse6")?;
    let (n, rest) = split_size(text)?;
    let mut graph = GraphBuilder::new(n);
    graph.edges = sparse_edges(rest, n)?;
    graph.repeats = if multigraph { Repeats::Count } else { Repeats::Merge };
    Ok(graph.build()?)
}

/// The edges in the checked characters that follow a sparse6 size, the lower end first.
pub(super) fn sparse_edges(text: &[u8], n: usize) -> Result<Vec<[u32; 2]>> {
    let width = vertex_width(n);
    let mut bits = BitReader::new(text);
    let mut edges = Vec::new();
    let mut current = 0;
    while bits.remaining() > u64::from(width) {
        let may_be_padding = bits.remaining() < u64::from(BITS_PER_CHARACTER);
        current += bits.take(1);
        let other = bits.take(width);
        let highest = current.max(other);
        if highest as usize >= n {
            if may_be_padding {
                break;
            }
            refuse!("sparse6 for {n} vertices refers to vertex {highest}")
        }
        if other > current {
            current = other;
        } else {
            try_push(&mut edges, [other, current])?;
        }
    }
    Ok(edges)
}
