//! Formats without a banner, whose lines would pass for the rows of an edge list.

use super::head::{Head, Line, SAMPLE_LINES};
use super::signatures::Verdict;
use crate::formats::entries::Number;
use crate::formats::file_type::FileType;
use crate::formats::graph6;
use crate::formats::token::{are_alike, is_digits};

pub fn by_shape(head: &Head) -> Option<Verdict> {
    if is_tagged(head) {
        Some(Verdict::Known(FileType::Gspan))
    } else if is_node_table(head) {
        Some(Verdict::Foreign("a table of nodes", "pass the table of edges, or GraphML"))
    } else if is_cytoscape_table(head) {
        Some(Verdict::Foreign("a table from Cytoscape", "export the network as GraphML"))
    } else {
        None
    }
}

/// networkx opens both kinds of adjacency list with the command, the time and the graph's name.
pub fn networkx_adjacency(head: &Head) -> Option<Verdict> {
    head.top_comments().nth(1).filter(|comment| comment.text.starts_with(b"# GMT "))?;
    let has_attributes = |row: &Line| row.text.ends_with(b"}") && row.text.contains(&b'{');
    // In the multiline kind, each node's line has its number of neighbours.
    let has_none = |row: &Line| row.cells().count() > 1 && row.cells().last() == Some(b"0");
    let is_multiline = head.rows.iter().any(has_attributes)
        || (head.rows.iter().all(has_none) && !head.rows.is_empty());
    Some(if is_multiline {
        Verdict::Foreign(
            "networkx's multiline adjacency list",
            "load it with networkx.read_multiline_adjlist and pass the result",
        )
    } else {
        Verdict::Known(FileType::AdjacencyList)
    })
}

/// In LGL `# NAME` opens a vertex, and each row below it is a neighbour and perhaps a weight.
pub fn is_lgl(head: &Head) -> bool {
    let is_neighbor = |row: &Line| match row.words().count() {
        1 => row.cells().count() == 1 && !row.text.contains(&b'|'),
        count => count == 2 && Number::parse(row.word(1)).is_some(),
    };
    let (Some(top), Some(first)) = (head.top_comments().last(), head.rows.first()) else {
        return false;
    };
    if !head.comments.iter().all(Line::is_one_word_comment) || !head.rows.iter().all(is_neighbor) {
        return false;
    }
    if head.rows.iter().any(|row| row.is_cut || graph6::is_well_formed(&row.text)) {
        // Such comments may as well name graphs.
        let is_listed = |comment: &Line| head.rows.iter().any(|row| row.text == comment.word(1));
        return head.comments.iter().any(is_listed);
    }
    let vertex = top.word(1);
    let next_comment = head.comments.iter().find(|comment| comment.number > first.number);
    let end = next_comment.map_or(u64::MAX, |comment| comment.number);
    let neighbors: Vec<_> =
        head.rows.iter().filter(|row| row.number < end).map(|row| row.word(0)).collect();
    if !is_digits(first.word(0)) {
        // Names on the left and numbers on the right make a poor edge list.
        return head.rows.iter().all(|row| Number::parse(row.word(0)).is_none());
    }
    // A lone number on top may as well count the edges or the vertices.
    let counts = [head.rows.len(), head.rows.len() + 1].map(|count| count.to_string());
    let is_count = head.comments.len() == 1 && counts.iter().any(|c| c.as_bytes() == vertex);
    let is_distinct = (1..neighbors.len()).all(|at| !neighbors[..at].contains(&neighbors[at]));
    let is_whole = head.comments.len() > 1 || head.rows.len() < SAMPLE_LINES;
    are_alike(vertex, first.word(0)) && is_distinct && !is_count && is_whole
}

/// Graph miners tag each line: `t` for a graph, `v` for a vertex, and `e`, `u` or `d` for an edge.
fn is_tagged(head: &Head) -> bool {
    let is_vertex = |row: &Line| row.word(0) == b"v" && is_digits(row.word(1));
    let is_edge = |row: &Line| {
        matches!(row.word(0), b"e" | b"u" | b"d")
            && is_digits(row.word(1))
            && is_digits(row.word(2))
    };
    let is_opening = |row: &Line| matches!(row.word(0), b"t" | b"XP" | b"XN");
    head.rows.iter().all(|row| is_vertex(row) || is_edge(row) || is_opening(row))
        && head.rows.iter().find(|row| !is_opening(row)).is_some_and(is_vertex)
        && (head.rows.iter().any(is_edge)
            || head.rows.iter().filter(|row| is_vertex(row)).count() > 2)
}

fn header_cells(head: &Head) -> Vec<Vec<u8>> {
    let cells = head.rows.iter().take(1).flat_map(|row| row.text.split(|b| b",;\t".contains(b)));
    let plain = |cell: &[u8]| cell.iter().filter(|b| b.is_ascii_alphanumeric()).copied().collect();
    cells.map(|cell| plain(&cell.to_ascii_lowercase())).collect()
}

/// Gephi exports its nodes as a second file, which starts with these two columns.
fn is_node_table(head: &Head) -> bool {
    let cells = header_cells(head);
    let is_end = |cell: &Vec<u8>| matches!(&cell[..], b"source" | b"from" | b"src" | b"parent");
    cells.starts_with(&[b"id".into(), b"label".into()])
        && (cells.len() == 2 || cells[2] == b"timeset")
        && !cells.iter().any(is_end)
}

/// Its edge table names both ends in one cell, as `a (pp) b`.
fn is_cytoscape_table(head: &Head) -> bool {
    let cells = header_cells(head);
    let has = |name: &[u8]| cells.iter().any(|cell| cell == name);
    has(b"sharedname") && has(b"selected") && !has(b"source")
}

/// Whether the rows are numbers, and either too wide for edges or as many as their width.
pub fn is_block_of_numbers(head: &Head) -> bool {
    let width = head.rows.first().map_or(0, |row| row.cells().count());
    let is_numbers = |row: &Line| row.cells().all(|cell| Number::parse(cell).is_some());
    let is_square = head.rows.len() == width.min(SAMPLE_LINES);
    is_square
        && head
            .rows
            .iter()
            .all(|row| is_numbers(row) && (width > 3 || row.cells().count() == width))
}
