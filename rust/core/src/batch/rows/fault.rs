//! What can go wrong with a table.

use crate::error::Error;

/// Why some tables do not describe graphs. Rows count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// This row of the edges belongs to no graph that has nodes.
    UnknownGraph(usize),
    /// The source in this row is no node of its graph.
    UnknownSource(usize),
    /// The target in this row is no node of its graph.
    UnknownTarget(usize),
    /// This row of the nodes repeats a name within its graph.
    RepeatedNode(usize),
    /// This row repeats an edge in another colour.
    ColorConflict(usize),
    /// No row is to blame.
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

/// The most rows that a table may have.
const MAX_ROWS: usize = u32::MAX as usize - 1;

pub(super) fn check_row_count(rows: usize) -> Result<(), Error> {
    if rows > MAX_ROWS {
        return Err(Error::BadSetting(format!("{rows} rows are past the limit of {MAX_ROWS}")));
    }
    Ok(())
}

/// A list of zeros, whose pages cost nothing until they are touched.
pub(super) fn zeros<T: Clone + Default>(len: usize) -> Result<Vec<T>, Error> {
    crate::limits::ensure_memory(len.saturating_mul(size_of::<T>()))?;
    Ok(vec![T::default(); len])
}
