//! Reads a plain line of graph6 into the graph of the line before, which spares building one.
//!
//! `conauto-rs unique` of a million graphs of 8 or 10 vertices takes 22% to 33% longer without it.

use crate::bits::{self, BitMatrix, WORD};
use crate::formats::graph6::tiny;
use crate::graph::Graph;
use crate::graph::legend::{Kinds, MUTUAL};
use crate::graph::structure::Links;

/// A row of this many vertices fits the bits in hand, and the size takes one character.
const MAX_VERTICES: usize = 56;
const FIRST: u8 = b'?';
const BITS: usize = 6;

/// False if the line is anything but a simple graph of the same size with an edge. The graph may
/// then be spoilt, and the parser decides what the line is.
pub(super) fn overwrite(graph: &mut Graph, line: &[u8]) -> bool {
    let (n, line) = (graph.n(), line.strip_suffix(b"\n").unwrap_or(line));
    let line = line.strip_suffix(b"\r").unwrap_or(line);
    let is_simple = graph.legend.classes.is_empty() && graph.legend.kinds == Kinds::Plain(MUTUAL);
    let (Links::Layers(layers), Some((&size, text))) =
        (&mut graph.structure.links, line.split_first())
    else {
        return false;
    };
    if !is_simple
        || n > MAX_VERTICES
        || size != FIRST + n as u8
        || text.len() != (n * (n - 1) / 2).div_ceil(BITS)
    {
        return false;
    }
    if text.iter().fold(0, |any, byte| any | byte.wrapping_sub(FIRST)) >> BITS != 0 {
        return false;
    }
    let matrix = &mut layers[0];
    let is_padded_well =
        if n <= tiny::MAX_VERTICES { fill_by_table(matrix, text) } else { fill(matrix, n, text) };
    let links = bits::count(matrix.words());
    (graph.structure.link_count, graph.arcs) = (links, links);
    links > 0 && is_padded_well
}

fn fill_by_table(matrix: &mut BitMatrix, text: &[u8]) -> bool {
    let (rows, words) = (tiny::rows(text), matrix.words_mut());
    words.iter_mut().zip(rows).for_each(|(word, row)| *word = row.into());
    // A padding bit shows as an edge of a vertex past the last.
    rows.iter().fold(0, |any, &row| any | u32::from(row)) >> words.len() == 0
}

fn fill(matrix: &mut BitMatrix, n: usize, text: &[u8]) -> bool {
    // The unread bits stand at the top, the next one highest.
    let (mut pending, mut count, mut text) = (0u64, 0, text.iter());
    for (v, row) in matrix.words_mut().iter_mut().enumerate() {
        while count < v {
            let six = text.next().map_or(0, |byte| byte - FIRST);
            pending |= u64::from(six) << (WORD - BITS - count);
            count += BITS;
        }
        *row = pending.reverse_bits() & !(u64::MAX << v);
        (pending, count) = (pending << v, count - v);
    }
    let identity: [u32; WORD] = std::array::from_fn(|v| v as u32);
    let columns = matrix.columns_in_order(&identity[..n], 0);
    matrix.words_mut().iter_mut().zip(&columns).for_each(|(row, column)| *row |= column);
    pending == 0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::graph6::parse;
    use crate::random::Random;

    #[test]
    fn it_agrees_with_the_parser_or_declines() {
        let (random, mut accepted) = (&mut Random::new(0), 0);
        for n in (2..=62usize).cycle().take(6000) {
            let (pairs, size) = (n * (n - 1) / 2, FIRST + n as u8);
            let line = |random: &mut Random| {
                let mut line = vec![size];
                line.extend((0..pairs.div_ceil(BITS)).map(|_| random.below(64) as u8));
                *line.last_mut().unwrap() &= u8::MAX << (pairs.next_multiple_of(BITS) - pairs);
                line[1..].iter_mut().for_each(|six| *six += FIRST);
                line
            };
            let (mut graph, mut next) = (parse(&line(random)).unwrap(), line(random));
            match random.below(4) {
                0 => next.push(*b"\n\r? ".get(random.below(4)).unwrap()),
                1 => *next.last_mut().unwrap() = random.below(256) as u8,
                _ => {}
            }
            if overwrite(&mut graph, &next) {
                let parsed = parse(&next).unwrap();
                assert_eq!((&graph, graph.edge_count()), (&parsed, parsed.edge_count()));
                accepted += 1;
            }
        }
        assert!(accepted > 2500);
    }
}
