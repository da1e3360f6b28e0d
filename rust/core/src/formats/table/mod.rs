//! Text in rows and columns, as programs and people save it: an edge list, an adjacency list or an
//! adjacency matrix.
//!
//! The text is looked at from the outside in. `preamble` reads what the comments on top declare,
//! and `dialect` finds the delimiter. `matrix` takes a square block of numbers. For the rest,
//! `header` finds where the edges start, `rivals` looks for signs that the rows are not edges, and
//! `columns` finds what each column is. Where the content allows two readings, the error names the
//! option that chooses between them.

// Each module uses only those in the paragraphs above it.

mod numbers;
mod plain;
mod preamble;
mod small_names;

mod rows;

mod colors;
mod dialect;
mod names;
mod vocabulary;

mod header;
mod rivals;

mod columns;
mod matrix;
mod neighbors;

mod edges;

pub use preamble::is_declaration;
pub use rows::may_be_hidden_row;
pub use vocabulary::end_columns;

use super::error::Result;
use super::file_type::FileType;
use super::lines::COMMENT_MARKS;
use super::options::Options;
use super::record::Record;
use matrix::Finding;
use preamble::Preamble;
use rows::Rows;

/// Reads a whole table, whose first line has the number `first_line`.
pub fn parse(text: &[u8], first_line: u64, kind: FileType, options: &Options) -> Result<Record> {
    let preamble = Preamble::read(text, first_line)?;
    let comments = options.comments.as_deref().unwrap_or(COMMENT_MARKS);
    let mut rows = Rows::new(preamble.rest, preamble.next_line, comments);
    rows.has_text_marks = preamble.has_text_marks;
    let stated_delimiter = options.delimiter.or(preamble.delimiter);
    if kind == FileType::AdjacencyList {
        return neighbors::read(&rows, stated_delimiter, &preamble, options);
    }
    let mut rows = rows.delimited_by(match stated_delimiter {
        Some(delimiter) => delimiter,
        None => dialect::find_delimiter(&rows)?,
    });
    if options.columns.is_none() && !preamble.is_exact {
        rows.margin = dialect::find_margin(&rows);
    }
    if kind == FileType::Matrix {
        return matrix::read(&rows, options).map_err(|e| e.at(first_line));
    }
    let is_open = kind == FileType::Table && !preamble.announces_edges();
    let doubt =
        match if is_open { matrix::recognize(&rows, options)? } else { Finding::Edges(None) } {
            Finding::Matrix(record) => return Ok(*record),
            Finding::Edges(doubt) => doubt,
        };
    let mut record =
        edges::read(rows, &preamble, is_open, options).map_err(|e| e.at(first_line))?;
    record.notes.extend(doubt);
    Ok(record)
}
