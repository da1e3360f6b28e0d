//! What the usual names of columns mean.

use super::rows::Row;

/// Usual names for the two ends of an edge, in lower case and without punctuation.
const END_NAMES: [[&str; 2]; 20] = [
    ["source", "target"],
    ["source", "destination"],
    ["source", "dest"],
    ["sourceid", "targetid"],
    ["sourcenode", "targetnode"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["from", "to"],
    ["fromid", "toid"],
    ["fromnode", "tonode"],
    ["fromnodeid", "tonodeid"],
    ["startid", "endid"],
    ["origin", "destination"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["node1", "node2"],
    ["vertex1", "vertex2"],
    ["id1", "id2"],
];

/// Letters that head columns about as often as they name vertices.
pub const VARIABLES: [[&str; 2]; 4] = [["u", "v"], ["i", "j"], ["x", "y"], ["s", "t"]];

/// Words that mark two columns as a pair, alone or within longer names.
const COUNTERPARTS: [[&str; 2]; 8] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["head", "tail"],
    ["subject", "object"],
    ["parent", "child"],
    ["1", "2"],
    ["a", "b"],
];

/// Usual names for a column of edge colours.
const COLOR_NAMES: [&str; 7] = ["weight", "color", "colour", "label", "value", "kind", "relation"];
/// Usual names for a column that numbers the rows. The last is what pandas calls one without a name.
const ID_NAMES: [&str; 7] = ["id", "edgeid", "eid", "index", "row", "suid", "unnamed0"];
/// Other names of columns that hold no ends.
const ATTRIBUTE_NAMES: [&str; 5] = ["time", "timestamp", "date", "year", "type"];

/// A column's name in lower case, without spaces and punctuation.
fn plain(cell: &[u8]) -> impl Iterator<Item = u8> {
    cell.iter().filter(|byte| !b" _-.:".contains(byte)).map(u8::to_ascii_lowercase)
}

pub fn is_named(cell: &[u8], plain_word: &str) -> bool {
    plain(cell).eq(plain_word.bytes())
}

pub fn names_color(cell: &[u8]) -> bool {
    COLOR_NAMES.iter().any(|name| is_named(cell, name))
}

pub fn names_id(cell: &[u8]) -> bool {
    ID_NAMES.iter().any(|name| is_named(cell, name))
}

/// The columns of the source and the target, if the row has their usual names.
pub fn named_ends(row: &Row) -> Option<[usize; 2]> {
    find_ends(row.cells.iter().map(|cell| &*cell.text))
}

/// The positions of the source and the target among the names of a table's columns, if they have
/// usual names such as `source` and `target` or `From` and `To`.
pub fn end_columns(titles: &[&str]) -> Option<[usize; 2]> {
    find_ends(titles.iter().map(|title| title.as_bytes()))
}

fn find_ends<'a>(titles: impl Iterator<Item = &'a [u8]> + Clone) -> Option<[usize; 2]> {
    let find = |name| titles.clone().position(|title| is_named(title, name));
    END_NAMES.iter().find_map(|&[source, target]| Some([find(source)?, find(target)?]))
}

/// Two columns of a header whose names make a pair, such as `gene1` and `gene2`, where the first two
/// columns do not. The first must be one of them, or else be named as something other than an end.
pub fn paired_ends(header: &Row) -> Option<[usize; 2]> {
    /// Ends are not looked for further to the right.
    const MOST_COLUMNS: usize = 16;
    let names: Vec<Vec<u8>> =
        header.cells.iter().take(MOST_COLUMNS).map(|cell| plain(&cell.text).collect()).collect();
    let first = header.text(0);
    let is_attribute = ATTRIBUTE_NAMES.iter().any(|name| is_named(first, name));
    let may_pass_first = first.is_empty() || names_id(first) || names_color(first) || is_attribute;
    let sources = 0..if may_pass_first { names.len() } else { 1 };
    let mut pairs = sources.flat_map(|u| (u + 1..names.len()).map(move |v| [u, v]));
    pairs.find(|&[u, v]| are_counterparts(&names[u], &names[v]))
}

fn are_counterparts(first: &[u8], second: &[u8]) -> bool {
    let differ_by = |words: &[&str; 2]| {
        let [a, b] = words.map(str::as_bytes);
        let is_same = |x: Option<&[u8]>, y: Option<&[u8]>| x.is_some() && x == y;
        is_same(first.strip_prefix(a), second.strip_prefix(b))
            || is_same(first.strip_suffix(a), second.strip_suffix(b))
    };
    VARIABLES.iter().any(|pair| pair.map(str::as_bytes) == [first, second])
        || COUNTERPARTS.iter().any(differ_by)
}

/// Whether a cell says that its row is an arc, as those in Gephi's column `Type` do.
pub fn says_arc(cell: &[u8], column_name: &[u8]) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|w| cell.eq_ignore_ascii_case(w.as_bytes()));
    let (yes, no): (&[_], &[_]) = if is_named(column_name, "directed") {
        (&["directed", "true", "yes", "1"], &["undirected", "false", "no", "0"])
    } else if is_named(column_name, "direction") {
        (&["directed", "d"], &["undirected", "u"])
    } else {
        (&["directed"], &["undirected", "mutual"])
    };
    (is_any(yes) || is_any(no)).then(|| is_any(yes))
}
