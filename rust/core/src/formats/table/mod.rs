//! Text in rows and columns, as programs and people save it: an edge list, an adjacency list or an
//! adjacency matrix.
//!
//! The text is looked at from the outside in. `preamble` reads what the comments on top declare,
//! and `dialect` finds the delimiter. `matrix` takes a square block of numbers. For the rest,
//! `header` finds where the edges start, `rivals` looks for signs that the rows are not edges, and
//! `columns` finds what each column is.
//!
//! Then every line is accounted for: those that were `skipped`, the `widths` of the rows, and
//! `odd_names`. What had to be guessed goes into the `assumptions`, which make one warning. Where no
//! reading is the likely one, an error names the option that chooses.
//!
//! `vocabulary` and `square` do not depend on text, and decide for data frames too.

// Each module uses only those in the paragraphs above it.

mod assumptions;
mod numbers;
mod plain;
mod preamble;
mod small_names;
mod vocabulary;

mod rows;
mod square;

mod colors;
mod dialect;
mod names;

mod header;
mod rivals;
mod skipped;

mod columns;
mod matrix;

mod edges;
mod odd_names;
mod widths;

mod edge_list;
mod neighbors;

pub use preamble::is_declaration;
pub use rows::may_be_hidden_row;
pub use square::{Labels, Square, SquareReading};
pub use vocabulary::{EndTitles, TitledEnds, end_columns, names_color, says_arc, tells_direction};

use super::error::Result;
use super::file_type::FileType;
use super::lines::COMMENT_MARKS;
use super::options::{Column, Options};
use super::record::{Note, Record};
use assumptions::Assumptions;
use preamble::Preamble;
use rows::Rows;

/// Reads a whole table, whose first line has the number `first_line`. `by` is the column that names
/// the graph of each row, and `doubt` what spoke for another type of file.
pub fn parse(
    text: &[u8],
    first_line: u64,
    kind: FileType,
    options: &Options,
    by: Option<&Column>,
    doubt: Option<Note>,
) -> Result<Vec<Record>> {
    let mut assumptions = Assumptions::default();
    assumptions.extend(doubt);
    let preamble = Preamble::read(text, first_line)?;
    let comments = options.comments.as_deref().unwrap_or(COMMENT_MARKS);
    let mut rows = Rows::new(preamble.rest, preamble.next_line, comments);
    rows.has_text_marks = preamble.has_text_marks;
    let stated_delimiter = options.delimiter.or(preamble.delimiter);
    if kind == FileType::AdjacencyList {
        return neighbors::read(&rows, stated_delimiter, &preamble, options, assumptions);
    }
    let mut rows = rows.delimited_by(match stated_delimiter {
        Some(delimiter) => delimiter,
        None => dialect::find_delimiter(&rows)?,
    });
    if options.columns.is_none() && !preamble.is_exact {
        rows.margin = dialect::find_margin(&rows);
    }
    let is_open = kind == FileType::Table && !preamble.announces_edges() && by.is_none();
    let matrix = match kind {
        FileType::Matrix => Some(matrix::read(&rows, options).map_err(|e| e.at(first_line))?),
        _ if is_open => matrix::recognize(&rows, options, &mut assumptions)?,
        _ => None,
    };
    let Some(mut record) = matrix else {
        let graphs = edge_list::read(rows, &preamble, is_open, options, by, assumptions);
        return graphs.map_err(|e| e.at(first_line));
    };
    assumptions.extend(record.notes.drain(..));
    record.notes.extend(assumptions.into_note("an adjacency matrix".into()));
    Ok(vec![record])
}
