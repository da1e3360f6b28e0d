//! `_files.options.ReadOptions`, which has checked its values, as the core's options.

use conauto_core::formats::{Column, Decimal, Delimiter, Options};
use pyo3::prelude::*;

#[derive(FromPyObject)]
enum ColumnArgument {
    Position(usize),
    Named(String),
}

impl From<ColumnArgument> for Column {
    fn from(column: ColumnArgument) -> Self {
        match column {
            ColumnArgument::Position(position) => Self::Position(position),
            ColumnArgument::Named(name) => Self::Named(name),
        }
    }
}

#[derive(FromPyObject)]
pub struct ReadOptions {
    directed: Option<bool>,
    multigraph: Option<bool>,
    node_labels: bool,
    edge_labels: bool,
    skip_lines: u64,
    delimiter: Option<char>,
    header: Option<bool>,
    columns: Option<Vec<ColumnArgument>>,
    comments: Option<String>,
    decimal: Option<char>,
}

impl ReadOptions {
    pub fn to_core(options: &Bound<'_, PyAny>) -> PyResult<Options> {
        options.extract().map(Self::into_core)
    }

    /// The column that names each row's graph.
    pub fn by(options: &Bound<'_, PyAny>) -> PyResult<Option<Column>> {
        Ok(options.getattr("by")?.extract::<Option<ColumnArgument>>()?.map(Column::from))
    }

    fn into_core(self) -> Options {
        Options {
            format: None,
            directed: self.directed,
            multigraph: self.multigraph,
            node_labels: self.node_labels,
            edge_labels: self.edge_labels,
            skip_lines: self.skip_lines,
            delimiter: self.delimiter.map(|mark| match mark {
                ' ' => Delimiter::Blanks,
                _ => Delimiter::Byte(mark as u8),
            }),
            header: self.header,
            columns: self.columns.map(|all| all.into_iter().map(Column::from).collect()),
            comments: self.comments.map(String::into_bytes),
            decimal: self.decimal.map(|mark| match mark {
                ',' => Decimal::Comma,
                _ => Decimal::Point,
            }),
        }
    }
}
