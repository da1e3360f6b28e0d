//! Signs that the rows of a table without a header are not edges.
//!
//! Any text of two or three columns passes for an edge list, so each check here describes another
//! way to write a graph, and refuses a table that fits it.

use std::collections::{HashMap, HashSet};

use super::rows::{Row, Rows, are_distinct, column, has_ends_after_first, is_counter};
use crate::formats::error::{FormatError, Result, show};
use crate::formats::options::Options;
use crate::formats::record::Note;
use crate::formats::token::{are_alike, is_number, whole_number, words};

/// How many rows are looked at.
const SURVEYED_ROWS: usize = 1000;
/// What Cytoscape's SIF files and people put between two names.
const RELATIONS: [&str; 16] = [
    "pp",
    "pd",
    "pr",
    "rc",
    "cr",
    "gl",
    "pm",
    "mp",
    "interacts",
    "interactswith",
    "interaction",
    "activates",
    "inhibits",
    "binds",
    "incomplexwith",
    "controlsstatechangeof",
];

/// An error if another reading fits, or a note if one is only possible.
pub fn check(rows: &Rows, options: &Options) -> Result<Option<Note>> {
    let sample = rows.sample(SURVEYED_ROWS);
    let Some(first) = sample.first() else {
        return Ok(None);
    };
    let could_be =
        |what: &str, advice: &str| format!("{} could be {what}; {advice}", show(first.raw));
    let as_neighbors = || {
        could_be(
            "a row of an adjacency list or an edge",
            "pass format='adjlist' or format='edgelist'",
        )
    };
    let as_numbered =
        || could_be("a row number and an edge", "pass columns=(1, 2), or else columns=(0, 1, 2)");
    let message = if options.header.is_none() && counts_the_rest(&sample, rows) {
        could_be(
            "the numbers of vertices and edges, or an edge",
            "pass header=True to skip it if each row below is an edge, or header=False to keep it",
        )
    } else if sample.iter().all(is_bracketed) {
        could_be(
            "a pair in brackets",
            "pass format='edgelist' if they belong to the names, or else remove the brackets",
        )
    } else if has_relation_in_middle(&sample) {
        could_be(
            "two names with their relation between them, as in Cytoscape's SIF",
            "pass columns=(0, 2, 1) or columns=(0, 2) to read it so, or else columns=(0, 1, 2)",
        )
    } else if has_row_numbers(&sample) {
        as_numbered()
    } else if rows
        .find_lone_mark(SURVEYED_ROWS)
        .is_some_and(|line| lists_nodes_then_edges(&sample, line))
    {
        could_be(
            "a node of yEd's TGF, which is not read here",
            "pass format='edgelist' if it is an edge, or else save it as GraphML",
        )
    } else {
        match neighbor_evidence(&sample) {
            Evidence::None if are_distinct(&sample, 0) && has_ends_after_first(&sample) => {
                return Ok(Some(Note { line: first.line, message: as_numbered() }));
            }
            Evidence::None => return Ok(None),
            Evidence::Weak => return Ok(Some(Note { line: first.line, message: as_neighbors() })),
            Evidence::Strong => as_neighbors(),
        }
    };
    Err(FormatError::new(message).at(first.line))
}

fn integers(row: &Row) -> Option<Vec<i128>> {
    row.cells.iter().map(|cell| whole_number(&cell.text)).collect()
}

/// Whether the first row stands out from the others and gives their number, as in Matrix Market
/// without its banner. Where it does not stand out, it earns only a warning, once all is read.
fn counts_the_rest(sample: &[Row], rows: &Rows) -> bool {
    let (Some(sizes), rest) = (integers(&sample[0]), &sample[1..]) else {
        return false;
    };
    let stands_out = rest.iter().all(|row| row.cells.len() != sizes.len());
    let (n, counts) = match sizes[..] {
        [n, m] if stands_out => (n, [m, m.saturating_mul(2), n]),
        [rows, columns, m] if stands_out || rows == columns => (rows.max(columns), [m, m, columns]),
        _ => return false,
    };
    let is_within = |row: &Row| (0..2).all(|c| whole_number(row.text(c)).is_some_and(|v| v <= n));
    if rest.is_empty() || !rest.iter().all(is_within) {
        return false;
    }
    let (mut row_count, mut cell_count) = (-1, -(sizes.len() as i128));
    rows.any(|row| {
        (row_count, cell_count) = (row_count + 1, cell_count + row.cells.len() as i128);
        false
    });
    let has_several_a_row = rest[0].cells.len() > 3 && cell_count == counts[1];
    let counts = if stands_out { &counts[..] } else { &counts[..1] };
    has_several_a_row || (counts.contains(&row_count) && (row_count > 1 || sizes.len() == 3))
}

/// As in `[0, 1]` and `(a b)`.
fn is_bracketed(row: &Row) -> bool {
    [b"()", b"[]", b"{}"].iter().any(|&&[open, close]| {
        let first = row.text(0);
        !row.cells[0].quoted
            && first.starts_with(&[open])
            && !first.contains(&close)
            && row.raw.contains(&close)
    })
}

/// Whether the second column holds words that are never names, and the third holds names.
fn has_relation_in_middle(sample: &[Row]) -> bool {
    if sample.iter().any(|row| row.cells.len() == 2) {
        return false;
    }
    let [left, middle, right] = [0, 1, 2].map(|index| column(sample, index));
    if middle.is_empty() || !middle.is_disjoint(&left) || !middle.is_disjoint(&right) {
        return false;
    }
    let is_relation = |word: &&[u8]| {
        let letters = || word.iter().filter(|b| !b.is_ascii_punctuation() && **b != b' ');
        let is_spelled = |known: &&str| letters().map(u8::to_ascii_lowercase).eq(known.bytes());
        letters().next().is_none() || RELATIONS.iter().any(is_spelled)
    };
    let is_text = right.iter().all(|word| !is_number(word));
    let are_outer_alike =
        |row: &Row| are_alike(row.text(0), row.text(2)) && !are_alike(row.text(0), row.text(1));
    let leads_on = |row: &Row| row.text(2) != row.text(0) && left.contains(row.text(2));
    middle.iter().all(is_relation)
        || (is_text && (sample.iter().any(leads_on) || sample.iter().all(are_outer_alike)))
}

/// Whether the first column counts the rows, and the next two make a better edge than it does.
fn has_row_numbers(sample: &[Row]) -> bool {
    if !is_counter(sample, 0) || sample.iter().any(|row| row.cells.len() < 3) {
        return false;
    }
    let is_loop = |row: &Row, first: usize| row.text(first) == row.text(first + 1);
    let is_integer = |row: &Row, column| whole_number(row.text(column)).is_some();
    let is_only_quoted = |row: &Row| row.cells[0].quoted && !row.cells[1].quoted;
    let are_names_alike =
        |row: &Row| !is_number(row.text(1)) && are_alike(row.text(1), row.text(2));
    let are_integers = sample.iter().all(|row| is_integer(row, 1) && is_integer(row, 2));
    let [sources, targets] = [1, 2].map(|index| column(sample, index));
    if are_integers {
        // pandas counts from 0, so its first row makes a loop as a rule.
        sample.iter().all(is_only_quoted)
            || (sample[0].text(0) == b"0"
                && is_loop(&sample[0], 0)
                && !sample.iter().any(|row| is_loop(row, 1)))
    } else {
        sample.iter().all(are_names_alike)
            || (sources.iter().all(|name| !is_number(name)) && !sources.is_disjoint(&targets))
    }
}

/// TGF lists each node once, with a label, and after a lone `#` the edges between them.
fn lists_nodes_then_edges(sample: &[Row], mark_line: u64) -> bool {
    let (nodes, edges) = sample.split_at(sample.partition_point(|row| row.line < mark_line));
    let ids = column(nodes, 0);
    let is_between_nodes = |row: &Row| ids.contains(row.text(0)) && ids.contains(row.text(1));
    let is_labelled = |row: &Row| row.text(0) == row.text(1) || !ids.contains(row.text(1));
    ids.len() == nodes.len()
        && edges.iter().all(is_between_nodes)
        && (!edges.is_empty() || nodes.iter().all(is_labelled))
}

enum Evidence {
    None,
    Weak,
    Strong,
}

/// How much speaks for rows that each list a vertex and then its neighbours.
fn neighbor_evidence(sample: &[Row]) -> Evidence {
    let ends_in_colon = |row: &Row| {
        let first = words(row.text(0)).next().unwrap_or_default();
        (first.ends_with(b":") && !row.cells[0].quoted) || row.text(1) == b":"
    };
    if sample.iter().all(ends_in_colon) {
        return Evidence::Strong;
    }
    let further: HashSet<&[u8]> = (sample.iter())
        .flat_map(|row| row.cells.iter().skip(2).map(|cell| &*cell.text))
        .filter(|text| !text.is_empty() && !text.starts_with(b"{"))
        .collect();
    if further.is_empty() {
        return Evidence::None;
    }
    let names: HashSet<_> = column(sample, 0).union(&column(sample, 1)).copied().collect();
    // Such a cell is no further neighbour. It may name the winner of a game.
    let repeats_an_end = |row: &Row| [row.text(0), row.text(1)].contains(&row.text(2));
    let names_another = |row: &Row| {
        let third = row.text(2);
        !is_number(third) && names.contains(third) && !repeats_an_end(row)
    };
    let known = further.intersection(&names).count();
    if 2 * known >= further.len() && sample.iter().any(names_another) {
        return Evidence::Strong;
    }
    let is_ragged = sample.iter().any(|row| row.written_cells != sample[0].written_cells);
    let are_like_names = sample.iter().all(|row| {
        let is_like = |text: &[u8]| text.is_empty() || are_alike(text, row.text(0));
        row.cells.iter().all(|cell| is_like(&cell.text))
    });
    if !are_distinct(sample, 0) {
        let is_text = further.iter().all(|text| !is_number(text));
        return if is_ragged && is_text && are_like_names {
            Evidence::Strong
        } else {
            Evidence::None
        };
    }
    if lists_each_edge_twice(sample) {
        return Evidence::Strong;
    }
    let as_integers = |words: &HashSet<&[u8]>| -> Option<HashSet<i128>> {
        words.iter().map(|word| whole_number(word)).collect()
    };
    let has_capital = |word: &&[u8]| word.first().is_some_and(u8::is_ascii_uppercase);
    match (as_integers(&names), as_integers(&further)) {
        _ if !is_ragged || sample.iter().any(repeats_an_end) => Evidence::None,
        (Some(mut all), Some(further)) => {
            all.extend(further);
            let span = all.iter().max().zip(all.iter().min()).map(|(a, b)| a.abs_diff(*b));
            if span == Some(all.len() as u128 - 1) { Evidence::Strong } else { Evidence::Weak }
        }
        (None, None) if further.iter().all(|word| !is_number(word)) => {
            let is_one_letter = |word: &&[u8]| word.len() == 1;
            if are_like_names || names.iter().chain(&further).all(has_capital) {
                Evidence::Strong
            } else if names.iter().all(is_one_letter) {
                Evidence::None
            } else {
                Evidence::Weak
            }
        }
        _ => Evidence::None,
    }
}

/// Whether each vertex that a row lists has a row that lists this one in turn.
fn lists_each_edge_twice(sample: &[Row]) -> bool {
    /// Among fewer rows that happens by chance.
    const FEWEST_CONFIRMED: usize = 3;
    let row_of: HashMap<_, _> = sample.iter().map(|row| (row.text(0), row)).collect();
    let mut confirmed = 0;
    for row in sample {
        for (column, cell) in row.cells.iter().enumerate().skip(1) {
            match row_of.get(&*cell.text) {
                Some(other) if other.line == row.line => return false,
                Some(other) if other.cells[1..].iter().any(|back| *back.text == *row.text(0)) => {
                    confirmed += usize::from(column > 1);
                }
                None if sample.len() == SURVEYED_ROWS => {}
                _ => return false,
            }
        }
    }
    confirmed >= FEWEST_CONFIRMED
}
