//! What the titles of columns mean, in a file and in a data frame alike.

/// Usual titles for the two ends of an edge, in lower case and without punctuation.
const END_TITLES: [[&str; 2]; 21] = [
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
    ["startnode", "endnode"],
];

/// Letters that head columns about as often as they name vertices.
pub const VARIABLES: [[&str; 2]; 4] = [["u", "v"], ["i", "j"], ["s", "t"], ["x", "y"]];
/// Titles that mark the ends wherever they stand, once their row is known to be a header.
const SHORT_TITLES: [[&str; 2]; 6] =
    [["u", "v"], ["i", "j"], ["s", "t"], ["row", "col"], ["row", "column"], ["parent", "child"]];
/// Words that mark two columns as a pair, alone or within longer titles.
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
/// Pairs are not looked for further to the right.
const MAX_PAIRED_COLUMNS: usize = 16;

/// Usual titles for a column of edge colours, which is chosen even among several columns.
const COLOR_TITLES: [&str; 7] = ["weight", "color", "colour", "label", "value", "kind", "relation"];
/// Further titles under which the only column beside the ends is plainly their colour.
const KIND_TITLES: [&str; 2] = ["type", "predicate"];
/// Usual titles for a column that numbers the rows. The last is pandas' for one without a title.
const ID_TITLES: [&str; 7] = ["id", "edgeid", "eid", "index", "row", "suid", "unnamed0"];
/// Other titles of columns that hold no ends.
const ATTRIBUTE_TITLES: [&str; 5] = ["time", "timestamp", "date", "year", "type"];

/// A title in lower case, without spaces and punctuation.
fn plain(title: &[u8]) -> Vec<u8> {
    title.iter().filter(|byte| !b" _-.:".contains(byte)).map(u8::to_ascii_lowercase).collect()
}

pub fn is_among(title: &[u8], words: &[&str]) -> bool {
    let title = plain(title);
    words.iter().any(|word| word.as_bytes() == title)
}

/// Whether a column of this title is the colour, even among several.
pub fn names_color(title: &[u8]) -> bool {
    is_among(title, &COLOR_TITLES)
}

/// Also true of such titles as `edge_weight` and `bond type`.
pub fn suggests_color(title: &[u8]) -> bool {
    let title = plain(title);
    COLOR_TITLES.iter().chain(&KIND_TITLES).any(|word| title.ends_with(word.as_bytes()))
}

pub fn names_id(title: &[u8]) -> bool {
    is_among(title, &ID_TITLES)
}

/// Whether the title is known as that of something other than an end.
pub fn names_attribute(title: &[u8]) -> bool {
    title.is_empty() || names_id(title) || names_color(title) || is_among(title, &ATTRIBUTE_TITLES)
}

/// The positions of the source and the target among the names of a table's columns, if they have
/// usual names such as `source` and `target` or `From` and `To`.
pub fn end_columns(titles: &[&str]) -> Option<[usize; 2]> {
    usual_ends(titles)
}

/// The ends under titles that are enough to tell a header from an edge.
pub fn usual_ends(titles: &[impl AsRef<[u8]>]) -> Option<[usize; 2]> {
    listed_pairs(titles, &END_TITLES).first().copied()
}

fn listed_pairs(titles: &[impl AsRef<[u8]>], pairs: &[[&str; 2]]) -> Vec<[usize; 2]> {
    let titles: Vec<_> = titles.iter().map(|title| plain(title.as_ref())).collect();
    let find = |word: &str| titles.iter().position(|title| title == word.as_bytes());
    pairs.iter().filter_map(|&[source, target]| Some([find(source)?, find(target)?])).collect()
}

/// What kind of titles mark the ends, from the most telling down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EndTitles {
    /// Such as `source` and `target`, which vertices seldom have.
    Usual,
    /// Such as `u` and `v`, or `parent` and `child`.
    Short,
    /// A pair such as `gene1` and `gene2`, or `head` and `tail`.
    Paired,
    /// A pair of single characters such as `a` and `b`, which says little more than their places.
    Letters,
}

/// The columns that a header gives as the ends of its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TitledEnds {
    /// The source's and the target's, from 0.
    pub columns: [usize; 2],
    /// What marks them.
    pub titles: EndTitles,
    /// No other columns could as well be meant.
    pub are_certain: bool,
}

impl TitledEnds {
    /// Looks for usual titles, then for short ones such as `u` and `v`, then for a pair such as
    /// `gene1` and `gene2`.
    pub fn find(titles: &[impl AsRef<[u8]>]) -> Option<Self> {
        let titles: Vec<_> = titles.iter().map(|title| plain(title.as_ref())).collect();
        let (usual, short) = (usual_ends(&titles), listed_pairs(&titles, &SHORT_TITLES));
        let pairs: Vec<_> = short.iter().copied().chain(paired(&titles)).collect();
        let columns = usual.or(pairs.first().copied())?;
        let others = || (0..titles.len()).filter(|column| !columns.contains(column));
        let is_repeated = others().any(|c| columns.iter().any(|&end| titles[end] == titles[c]));
        let kind = match (usual, short.is_empty()) {
            (Some(_), _) => EndTitles::Usual,
            (None, false) => EndTitles::Short,
            (None, true) if titles[columns[0]].len() > 1 => EndTitles::Paired,
            (None, true) => EndTitles::Letters,
        };
        let has_rival = match kind {
            EndTitles::Usual => false,
            EndTitles::Short => pairs.iter().any(|&[u, v]| [u, v] != columns && v == u + 1),
            _ => others().filter(|&column| !names_attribute(&titles[column])).count() >= 2,
        };
        Some(Self { columns, titles: kind, are_certain: !is_repeated && !has_rival })
    }
}

/// Two titles that make a pair. The first column must be one of them, or be known as no end.
fn paired(titles: &[Vec<u8>]) -> Option<[usize; 2]> {
    let count = titles.len().min(MAX_PAIRED_COLUMNS);
    let sources = 0..if names_attribute(titles.first()?) { count } else { 1 };
    let mut pairs = sources.flat_map(|u| (u + 1..count).map(move |v| [u, v]));
    pairs.find(|&[u, v]| are_counterparts(&titles[u], &titles[v]))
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

/// Whether a cell under `title` says that its row is an arc, as those of Gephi's `Type` do.
pub fn says_arc(cell: &[u8], title: &[u8]) -> Option<bool> {
    let is_any = |words: &[&str]| words.iter().any(|w| cell.eq_ignore_ascii_case(w.as_bytes()));
    let (yes, no): (&[_], &[_]) = if is_among(title, &["directed"]) {
        (&["directed", "true", "yes", "1"], &["undirected", "false", "no", "0"])
    } else if is_among(title, &["direction"]) {
        (&["directed", "d"], &["undirected", "u"])
    } else {
        (&["directed"], &["undirected", "mutual"])
    };
    (is_any(yes) || is_any(no)).then(|| is_any(yes))
}

/// Whether a column with these cells gives the direction of each row.
pub fn tells_direction(title: &[u8], cells: &[impl AsRef<[u8]>]) -> bool {
    let cells = || cells.iter().map(AsRef::as_ref);
    let is_telling = |cell: &[u8]| says_arc(cell, title).is_some();
    // "Mutual" may well be a kind of friendship.
    let is_sure = |cell: &[u8]| is_telling(cell) && !cell.eq_ignore_ascii_case(b"mutual");
    cells().any(is_sure) && (is_among(title, &["type"]) || cells().all(is_telling))
}
