//! The formats that are recognised, by name.

use super::options::{Column, Format};

/// Declares each type with its short name and its name in prose.
macro_rules! file_types {
    ($($(#[$doc:meta])* $variant:ident = $name:literal, $title:literal;)*) => {
        /// What a file is. [`Format`] has the few of these that [`Options`](super::Options) can name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum FileType {
            $(#[doc = concat!("`", $name, "`: ", $title, ".")] $(#[$doc])* $variant,)*
        }

        const NAMES: &[(FileType, &str, &str)] = &[$((FileType::$variant, $name, $title)),*];
    };
}

file_types! {
    /// Also sparse6 and digraph6, which can share a file with it.
    Graph6 = "graph6", "graph6";
    /// With bliss's vertex colours.
    Dimacs = "dimacs", "DIMACS";
    /// The binary format of the MIVIA graph database.
    Sivalab = "sivalab", "SIVALab";
    /// Other graph miners write such transactions too.
    Gspan = "gspan", "gSpan";
    MatrixMarket = "mtx", "Matrix Market";
    Metis = "metis", "METIS";
    Dreadnaut = "dreadnaut", "dreadnaut";
    /// It is an edge list unless its shape says otherwise.
    Table = "table", "a table";
    EdgeList = "edgelist", "an edge list";
    /// A row for each vertex: its name, then those of its neighbours.
    AdjacencyList = "adjlist", "an adjacency list";
    /// With or without labels, or a series of matrices of 0 and 1.
    Matrix = "matrix", "an adjacency matrix";
    GraphMl = "graphml", "GraphML";
    Gml = "gml", "GML";
    Gexf = "gexf", "GEXF";
    Pajek = "pajek", "Pajek";
    Json = "json", "JSON";
    Smiles = "smiles", "SMILES";
    /// Or a single molfile.
    Sdf = "sdf", "SDF";
}

impl FileType {
    /// The type that has this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        NAMES.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }

    /// A short name in lower case, such as `"mtx"`.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1
    }

    pub(super) fn title(self) -> &'static str {
        NAMES[self as usize].2
    }

    /// Whether this crate has a parser for it. GraphML and the types after it are only recognised.
    pub fn is_readable(self) -> bool {
        use FileType::*;
        !matches!(self, GraphMl | Gml | Gexf | Pajek | Json | Smiles | Sdf)
    }
}

impl From<Format> for FileType {
    fn from(format: Format) -> Self {
        match format {
            Format::Graph6 => Self::Graph6,
            Format::Dimacs => Self::Dimacs,
            Format::Sivalab => Self::Sivalab,
            Format::EdgeList => Self::EdgeList,
            Format::Gspan => Self::Gspan,
        }
    }
}

/// What is known about a file apart from its content.
#[derive(Clone, Debug, Default)]
pub struct Hints {
    pub(super) file_type: Option<FileType>,
    pub(super) extension: String,
    pub(super) by: Option<Column>,
}

impl Hints {
    /// Takes the file's extension as evidence. It settles what the content leaves open, and a
    /// banner in the content outranks it.
    pub fn file_name(mut self, name: &str) -> Self {
        let name = name.to_ascii_lowercase();
        let name =
            [".gz", ".bz2", ".xz"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(&name);
        self.extension = name.rsplit_once('.').map_or("", |(_, extension)| extension).into();
        self
    }

    /// Reads the file as a table of the edges of many graphs, in which this column names each row's
    /// graph. The graphs come in the order of their first rows.
    pub fn by(mut self, column: Column) -> Self {
        self.by = Some(column);
        self
    }

    /// Reads the file as this type, whatever it looks like.
    pub fn file_type(mut self, file_type: FileType) -> Self {
        self.file_type = Some(file_type);
        self
    }
}
