//! Formats without a banner, whose lines would pass for the rows of an edge list.

use super::head::{Head, Line, SAMPLE_LINES};
use super::signatures::Verdict;
use crate::formats::entries::Number;
use crate::formats::file_type::FileType;
use crate::formats::pattern::{Pattern, pattern};
use crate::formats::token::{are_alike, is_digits};

/// Graph miners tag each line: `t` for a graph, `v` for a vertex, and `e`, `u` or `d` for an edge.
static TAGGED: Pattern =
    pattern(r"((t|XP|XN)( .*)?\n)*v \d+( .*)?\n((t|XP|XN|v \d+|[eud] \d+ \d+)( .*)?\n)*$");

pub fn by_shape(head: &Head) -> Option<Verdict> {
    let count = |tags: &[&[u8]]| head.rows.iter().filter(|row| tags.contains(&row.word(0))).count();
    let may_be_tagged = count(&[b"v"]) > 2 || count(&[b"e", b"u", b"d"]) > 0;
    let header = String::from_utf8_lossy(&head.rows.first()?.text).to_ascii_lowercase();
    let header = header.replace(|c: char| !c.is_ascii_alphanumeric() && !",;\t".contains(c), "");
    let titles: Vec<_> = header.split([',', ';', '\t']).collect();
    let has = |title| titles.contains(&title);
    let has_ends = ["source", "from", "src", "parent"].into_iter().any(has);
    Some(match titles[..] {
        _ if may_be_tagged && TAGGED.is_match(&head.joined()) => Verdict::Known(FileType::Gspan),
        // Gephi exports its nodes as a second file.
        ["id", "label"] | ["id", "label", "timeset", ..] if !has_ends => {
            Verdict::Foreign("a table of nodes", "pass the table of edges, or GraphML")
        }
        // Cytoscape's edge table names both ends in one cell, as `a (pp) b`.
        _ if has("sharedname") && has("selected") && !has("source") => {
            Verdict::Foreign("a table from Cytoscape", "export the network as GraphML")
        }
        _ => return None,
    })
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
    if head.rows.iter().any(|row| row.is_graph6) {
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

/// Whether the rows are numbers, and either too wide for edges or as many as their width.
pub fn is_block_of_numbers(head: &Head) -> bool {
    let width = head.rows.first().map_or(0, |row| row.cells().count());
    let fits = |row: &Line| {
        row.cells().all(|cell| Number::parse(cell).is_some())
            && (width > 3 || row.cells().count() == width)
    };
    head.rows.len() == width.min(SAMPLE_LINES) && head.rows.iter().all(fits)
}
