//! The core's decisions on how a table is read, for data frames.

use conauto_core::formats::reading::{self, Labels, Square, SquareReading, TitledEnds};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use super::source::raise;

/// The columns of the ends, the kind of their titles, and whether no others could be meant.
#[pyfunction]
pub fn _titled_ends(titles: Vec<String>) -> Option<([usize; 2], String, bool)> {
    let ends = TitledEnds::find(&titles)?;
    Some((ends.columns, format!("{:?}", ends.titles), ends.are_certain))
}

/// Whether a column of this title is the colour, even among several.
#[pyfunction]
pub fn _names_color(title: &str) -> bool {
    reading::names_color(title.as_bytes())
}

/// Which of a column's distinct cells say that their rows are arcs, if the column tells that.
#[pyfunction]
pub fn _say_arc(title: &str, cells: Vec<String>) -> Option<Vec<Option<bool>>> {
    let says = |cell: &String| reading::says_arc(cell.as_bytes(), title.as_bytes());
    reading::tells_direction(title.as_bytes(), &cells).then(|| cells.iter().map(says).collect())
}

/// The row of each column, whether the columns name the nodes, and any doubt.
type Matrix = (Vec<u32>, bool, Option<&'static str>);

/// How a square frame is a matrix, if it is one, and whether it is as likely a list of edges.
#[pyfunction]
pub fn _square_reading(
    places: [PyReadonlyArray1<'_, u32>; 2],
    values: PyReadonlyArray1<'_, f64>,
    row_labels: Vec<String>,
    column_labels: Vec<String>,
    are_pivoted: bool,
    are_from_text: bool,
) -> PyResult<(Option<Matrix>, bool)> {
    let mut labels = Labels::default();
    (labels.are_sure, labels.are_pivoted, labels.are_from_text) =
        (true, are_pivoted, are_from_text);
    let places = places[0].as_slice()?.iter().zip(places[1].as_slice()?).map(|(&u, &v)| [u, v]);
    let entries = places.zip(values.as_slice()?.iter().copied());
    let square = Square::new(column_labels.len(), entries, &row_labels, &column_labels, labels);
    match square.and_then(|square| square.decide()).map_err(|e| raise("the table", e))? {
        SquareReading::Matrix { row_of_column, is_named_by_columns, doubt } => {
            Ok((Some((row_of_column, is_named_by_columns, doubt)), false))
        }
        other => Ok((None, other == SquareReading::Either)),
    }
}
