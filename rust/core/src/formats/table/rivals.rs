//! Signs that the rows of a table without a header are not edges.
//!
//! Any text of two or three columns passes for an edge list, so each check here describes another
//! way to write a graph, and refuses a table that fits it.

use std::collections::{HashMap, HashSet};

use super::assumptions::Assumptions;
use super::rows::{Row, Rows, are_distinct, column, has_ends_after_first, is_counter};
use crate::formats::error::{FormatError, Result, show};
use crate::formats::token::{are_alike, is_number, whole_number, words};

/// How many rows are looked at.
const SURVEYED_ROWS: usize = 1000;
/// What Cytoscape's SIF files and people put between two names.
const RELATIONS: &str = "pp pd pr rc cr gl pm mp interacts interactswith interaction activates \
    inhibits binds incomplexwith controlsstatechangeof";

/// Refuses the rows if another reading fits, and records one that is only possible.
pub fn check(rows: &Rows, assumptions: &mut Assumptions) -> Result<()> {
    const NUMBERED: (&str, &str) =
        ("a row number and an edge", "columns=(1, 2), or else columns=(0, 1, 2)");
    let sample = rows.sample(SURVEYED_ROWS);
    let Some(first) = sample.first() else { return Ok(()) };
    let could_be = |what| format!("{} could be {what}", show(first.raw));
    let (what, advice) = if sample.iter().all(is_bracketed) {
        ("a pair in brackets", "format='edgelist' if they belong to the names")
    } else if has_relation_in_middle(&sample) {
        (
            "two names with their relation between them, as in Cytoscape's SIF",
            "columns=(0, 2, 1) or columns=(0, 2) to read it so, or else columns=(0, 1, 2)",
        )
    } else if has_row_numbers(&sample) {
        NUMBERED
    } else if lists_nodes_then_edges(rows, &sample) {
        ("a node of yEd's TGF, which is not read here", "format='edgelist' if it is an edge")
    } else if lists_neighbors(&sample) {
        ("a row of an adjacency list or an edge", "format='adjlist' or format='edgelist'")
    } else {
        if are_distinct(&sample, 0) && has_ends_after_first(&sample) {
            assumptions.add(first.line, could_be(NUMBERED.0), NUMBERED.1);
        } else if 2 * sample.iter().filter(|row| has_several_edges(row)).count() > sample.len() {
            let advice = "columns=(0, 1) only if each row is a single edge";
            assumptions.add(first.line, could_be("the edges of a whole graph"), advice);
        }
        return Ok(());
    };
    Err(FormatError::new(format!("{}; pass {advice}", could_be(what))).at(first.line))
}

/// Some files open with the numbers of vertices and edges, which read like one more edge. With
/// `may_refuse`, such a row is an error if it also stands out from the others.
pub fn check_sizes(rows: &Rows, may_refuse: bool, assumptions: &mut Assumptions) -> Result<()> {
    /// Among fewer edges the numbers agree by chance too often, unless they are as nauty lists them.
    const FEWEST_EDGES: usize = 3;
    let sample = rows.sample(SURVEYED_ROWS);
    let [first, rest @ ..] = &sample[..] else { return Ok(()) };
    let sizes: Option<Vec<_>> = first.texts().into_iter().map(whole_number).collect();
    let (n, m, width) = match sizes.as_deref() {
        Some(&[n, m]) => (n, m, 2),
        Some(&[rows, columns, m]) => (rows.max(columns), m, 3),
        _ => return Ok(()),
    };
    let ends = |row: &Row| [0, 1].map(|column| whole_number(row.text(column)).unwrap_or(i128::MAX));
    if rest.is_empty() || rest.iter().flat_map(ends).any(|end| end > n) {
        return Ok(());
    }
    let (mut row_count, mut cell_count) = (-1, -(width as i128));
    rows.any(|row| {
        (row_count, cell_count) = (row_count + 1, cell_count + row.cells.len() as i128);
        false
    });
    // METIS has a row for each vertex, and lists each edge twice.
    let links = if width == 2 { m.saturating_mul(2) } else { m };
    let stands_out = rest.iter().all(|row| row.cells.len() != width);
    let is_square = width == 3 && first.text(0) == first.text(1);
    let fits = row_count == m || (stands_out && [links, n].contains(&row_count));
    let is_sure = (stands_out || is_square)
        && ((fits && (row_count > 1 || width == 3))
            || (rest[0].cells.len() > 3 && cell_count == links));
    let is_as_nauty_lists =
        |row: &Row| row.cells.len() == 2 && ends(row)[0] < ends(row)[1] && ends(row)[1] < n;
    let fact = format!("{} could be the numbers of vertices and edges", show(first.raw));
    let advice = "header=True to skip it if each row below is an edge, or header=False to keep it";
    if is_sure && may_refuse {
        return Err(FormatError::new(format!("{fact}; pass {advice}")).at(first.line));
    } else if is_sure
        || (fits
            && width == 2
            && (rest.len() >= FEWEST_EDGES || rest.iter().all(is_as_nauty_lists)))
    {
        assumptions.add(first.line, fact, advice);
    }
    Ok(())
}

/// As in `0 1 1 2`, where the cells pair up and some name stands twice.
fn has_several_edges(row: &Row) -> bool {
    let cells = row.texts();
    cells.len().is_multiple_of(2)
        && cells.len() > 2
        && HashSet::<&[u8]>::from_iter(row.texts()).len() < cells.len()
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
        let is_spelled = |known: &str| letters().map(u8::to_ascii_lowercase).eq(known.bytes());
        letters().next().is_none() || RELATIONS.split(' ').any(is_spelled)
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
fn lists_nodes_then_edges(rows: &Rows, sample: &[Row]) -> bool {
    let (mut rows, mut row) = (rows.clone(), Row::default());
    let follows_mark = |_| {
        let mut has_mark = false;
        let _ = rows.read_noting(&mut row, |_, comment| {
            has_mark |= comment == b"#";
            Ok(())
        });
        has_mark
    };
    let marks: Vec<_> = (0..=sample.len()).map(follows_mark).collect();
    let Some(node_count) = (1..marks.len()).find(|&at| marks[at]) else { return false };
    let (nodes, edges) = sample.split_at(node_count);
    let ids = column(nodes, 0);
    let is_between_nodes = |row: &Row| ids.contains(row.text(0)) && ids.contains(row.text(1));
    let is_labelled = |row: &Row| row.text(0) == row.text(1) || !ids.contains(row.text(1));
    ids.len() == nodes.len()
        && edges.iter().all(is_between_nodes)
        && (!edges.is_empty() || nodes.iter().all(is_labelled))
}

/// Whether each row lists a vertex and then its neighbours.
fn lists_neighbors(sample: &[Row]) -> bool {
    let ends_in_colon = |row: &Row| {
        let first = words(row.text(0)).next().unwrap_or_default();
        (first.ends_with(b":") && !row.cells[0].quoted) || row.text(1) == b":"
    };
    let further: HashSet<&[u8]> = (sample.iter())
        .flat_map(|row| row.cells.iter().skip(2).map(|cell| &*cell.text))
        .filter(|text| !text.is_empty() && !text.starts_with(b"{"))
        .collect();
    let names = &column(sample, 0) | &column(sample, 1);
    // Such a cell is no further neighbour. It may name the winner of a game.
    let repeats_an_end = |row: &Row| [row.text(0), row.text(1)].contains(&row.text(2));
    let names_another =
        |row: &Row| !is_number(row.text(2)) && names.contains(row.text(2)) && !repeats_an_end(row);
    let are_further_names = 2 * further.intersection(&names).count() >= further.len()
        && sample.iter().any(names_another);
    // In rows of several widths, it is enough that all cells are of one kind.
    let all = &names | &further;
    let are_of_a_kind = match all.iter().map(|text| whole_number(text)).collect::<Option<Vec<_>>>()
    {
        Some(all) => all
            .iter()
            .max()
            .zip(all.iter().min())
            .is_some_and(|(a, b)| a.abs_diff(*b) < all.len() as u128),
        None => {
            all.iter().all(|text| text[0].is_ascii_uppercase())
                || all.iter().all(|text| are_alike(text, sample[0].text(0)))
        }
    };
    let is_ragged = sample.iter().any(|row| row.written_cells != sample[0].written_cells);
    let is_listing = is_ragged && are_of_a_kind && !sample.iter().any(repeats_an_end);
    sample.iter().all(ends_in_colon)
        || are_further_names
        || (!further.is_empty()
            && are_distinct(sample, 0)
            && (is_listing || lists_each_edge_twice(sample)))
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
