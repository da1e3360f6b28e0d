//! Everything that can go wrong, with the values that explain it.

use std::fmt;

/// The most vertices that a graph may have.
pub const MAX_VERTICES: usize = 100_000_000;
/// The most edges that a graph may have, parallel ones counted.
pub const MAX_EDGES: usize = 1_000_000_000;

/// Why a graph could not be built or a question not be answered.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Error {
    /// This many vertices are more than [`MAX_VERTICES`].
    TooManyVertices(u64),
    /// This many edges are more than [`MAX_EDGES`].
    TooManyEdges(u64),
    /// An edge names a vertex that the graph does not have.
    VertexOutOfRange {
        /// The position of the edge in its list.
        edge: usize,
        /// The vertex that it names.
        vertex: u64,
        /// The number of vertices.
        n: usize,
    },
    /// There is not one colour for each node, or for each edge.
    ColorCount {
        /// "node" or "edge".
        what: &'static str,
        /// The number of nodes or edges.
        expected: usize,
        /// The number of colours.
        found: usize,
    },
    /// Two listings of one edge were to be merged, but their colours differ.
    ColorConflict {
        /// One end, or the tail of an arc.
        u: u32,
        /// The other end.
        v: u32,
    },
    /// A relabelling does not name each vertex once.
    NotAPermutation,
    /// Some bytes are not a certificate, for this reason.
    BadCertificate(String),
    /// Any other argument is invalid, for this reason: a setting, a matrix, a colour, a molecule.
    BadSetting(String),
    /// The memory that the next step needs was refused.
    OutOfMemory,
    /// The deadline passed.
    TimedOut,
    /// The caller's interrupt asked to stop.
    Interrupted,
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooManyVertices(n) => {
                write!(f, "{n} vertices are past the limit of {MAX_VERTICES}")
            }
            Self::TooManyEdges(m) => write!(f, "{m} edges are past the limit of {MAX_EDGES}"),
            Self::VertexOutOfRange { edge, vertex, n } => {
                write!(
                    f,
                    "edge {edge} names vertex {vertex}, out of range for {n} vertices counted from 0"
                )
            }
            Self::ColorCount { what, expected, found } => {
                write!(
                    f,
                    "expected {expected} {what} colours, one for each {what}, but got {found}"
                )
            }
            Self::ColorConflict { u, v } => {
                write!(f, "edge ({u}, {v}) is listed with two different colours")
            }
            Self::NotAPermutation => {
                write!(f, "the relabelling is not a permutation of the vertices")
            }
            Self::BadCertificate(why) => write!(f, "not a valid certificate: {why}"),
            Self::BadSetting(why) => write!(f, "{why}"),
            Self::OutOfMemory => write!(f, "not enough memory for this graph"),
            Self::TimedOut => write!(f, "the time limit ran out"),
            Self::Interrupted => write!(f, "interrupted"),
        }
    }
}

impl std::error::Error for Error {}
