//! Graph files: parsers for every format, and encoders for those that need no names.
//!
//! [`Reader`] first recognises the format, from the content and from any [`Hints`], and then yields
//! one graph at a time. A file is read as an edge list only if nothing speaks for another reading.
//! The parsers take UTF-8 from any [`std::io::Read`]; decompression and other encodings are the
//! caller's job.
//!
//! ```
//! use conauto_core::formats::{FileType, Options, Reader};
//!
//! let text = "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 2\n";
//! let mut reader = Reader::new(text.as_bytes(), Options::default())?;
//! assert_eq!(reader.file_type(), FileType::MatrixMarket);
//! let graph = reader.next().unwrap()?.graph;
//! assert_eq!((graph.n(), graph.edge_count()), (4, 2));
//! # Ok::<(), conauto_core::formats::FormatError>(())
//! ```

// Each module uses only those in the paragraphs above it.

mod error;
mod options;
mod pattern;

mod capacity;
mod file_type;
mod lines;
mod record;
mod token;

mod deferred;
mod listing;
mod tagged;

mod entries;

mod bit_matrices;
pub mod dimacs;
mod dreadnaut;
pub mod graph6;
mod gspan;
mod matrix_market;
mod metis;
pub mod sivalab;
mod table;
pub mod tu;

mod recognize;

mod reader;

pub use error::{Cause, FormatError};
pub use file_type::{FileType, Hints};
pub use options::{Column, Decimal, Delimiter, Format, Options};
pub use reader::Reader;
pub use recognize::smiles::SMILES_COLUMNS;
pub use record::{Name, Note, Pending, Record};
pub use table::end_columns;

/// How a table is read, for callers whose tables are not text, such as data frames.
pub mod reading {
    pub use super::table::{
        EndTitles, Labels, Square, SquareReading, TitledEnds, names_color, says_arc,
        tells_direction,
    };
}
