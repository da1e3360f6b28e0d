//! What a user can say about a file when its content does not.

/// The formats that [`Options`] can name. [`Hints`](super::Hints) can name any
/// [`FileType`](super::FileType), and for TU folders see [`super::tu`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// graph6, sparse6 and digraph6, which can share a file.
    Graph6,
    /// DIMACS, with bliss's vertex colours.
    Dimacs,
    /// The binary format of the MIVIA graph database.
    Sivalab,
    /// A row for each edge.
    EdgeList,
    /// The transactions of gSpan and other graph miners.
    Gspan,
}

/// What separates the columns of an edge list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// Any run of spaces and tabs.
    Blanks,
    /// One such byte.
    Byte(u8),
}

/// A column of an edge list, by position from 0 or by its name in the header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Column {
    /// Counted from 0.
    Position(usize),
    /// Spelled as in the header.
    Named(String),
}

/// The decimal mark of the numbers in an edge list; the other mark groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// As in `1,234.5`.
    Point,
    /// As in `1.234,5`.
    Comma,
}

/// How to read a file. `None` leaves the choice to the content.
#[derive(Clone, Debug)]
pub struct Options {
    /// The format, whatever the file looks like.
    pub format: Option<Format>,
    /// Whether listed pairs are arcs; `Some(false)` forgets directions.
    pub directed: Option<bool>,
    /// Whether an edge that is listed twice counts twice.
    pub multigraph: Option<bool>,
    /// Whether the labels of vertices become colours.
    pub node_labels: bool,
    /// Whether the labels of edges become colours.
    pub edge_labels: bool,
    /// Lines to ignore at the top of a text file.
    pub skip_lines: u64,
    /// What separates the columns of a table.
    pub delimiter: Option<Delimiter>,
    /// Whether the first row of a table names the columns.
    pub header: Option<bool>,
    /// The source, the target, and any columns that make up the edge's colour.
    pub columns: Option<Vec<Column>>,
    /// The bytes that start a comment line in an edge list.
    pub comments: Option<Vec<u8>>,
    /// The decimal mark of the numbers in a table.
    pub decimal: Option<Decimal>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            directed: None,
            multigraph: None,
            node_labels: true,
            edge_labels: true,
            skip_lines: 0,
            delimiter: None,
            header: None,
            columns: None,
            comments: None,
            decimal: None,
        }
    }
}
