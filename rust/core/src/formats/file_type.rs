//! The formats that are recognised, by name.

use super::options::{Column, Format};

/// What a file is. [`Format`] has the few of these that [`Options`](super::Options) can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FileType {
    /// graph6, sparse6 and digraph6, which can share a file.
    Graph6,
    /// DIMACS, with bliss's vertex colours.
    Dimacs,
    /// The binary format of the MIVIA graph database.
    Sivalab,
    /// The transactions of gSpan and other graph miners.
    Gspan,
    /// Matrix Market, sparse or dense.
    MatrixMarket,
    /// METIS, as the DIMACS10 collection has it.
    Metis,
    /// Commands for nauty's dreadnaut.
    Dreadnaut,
    /// Rows and columns, which are an edge list unless their shape says otherwise.
    Table,
    /// A row for each edge.
    EdgeList,
    /// A row for each vertex: its name, then those of its neighbours.
    AdjacencyList,
    /// An adjacency matrix, with or without labels, or a series of matrices of 0 and 1.
    Matrix,
    /// GraphML, which is recognised but not read.
    GraphMl,
    /// GML, which is recognised but not read.
    Gml,
    /// GEXF, which is recognised but not read.
    Gexf,
    /// Pajek, which is recognised but not read.
    Pajek,
    /// JSON, which is recognised but not read.
    Json,
    /// SMILES, which is recognised but not read.
    Smiles,
    /// SDF or a single molfile, which is recognised but not read.
    Sdf,
}

/// Each type with its short name and its name in prose.
const NAMES: [(FileType, &str, &str); 18] = [
    (FileType::Graph6, "graph6", "graph6"),
    (FileType::Dimacs, "dimacs", "DIMACS"),
    (FileType::Sivalab, "sivalab", "SIVALab"),
    (FileType::Gspan, "gspan", "gSpan"),
    (FileType::MatrixMarket, "mtx", "Matrix Market"),
    (FileType::Metis, "metis", "METIS"),
    (FileType::Dreadnaut, "dreadnaut", "dreadnaut"),
    (FileType::Table, "table", "a table"),
    (FileType::EdgeList, "edgelist", "an edge list"),
    (FileType::AdjacencyList, "adjlist", "an adjacency list"),
    (FileType::Matrix, "matrix", "an adjacency matrix"),
    (FileType::GraphMl, "graphml", "GraphML"),
    (FileType::Gml, "gml", "GML"),
    (FileType::Gexf, "gexf", "GEXF"),
    (FileType::Pajek, "pajek", "Pajek"),
    (FileType::Json, "json", "JSON"),
    (FileType::Smiles, "smiles", "SMILES"),
    (FileType::Sdf, "sdf", "SDF"),
];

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

    /// Whether this crate has a parser for it. The others are the job of other libraries.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_go_both_ways() {
        for (file_type, name, _) in NAMES {
            assert_eq!((file_type.name(), FileType::from_name(name)), (name, Some(file_type)));
        }
    }
}
