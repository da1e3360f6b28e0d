//! The counts for each vertex, as they are handed out.

use conauto_core::UBig;

/// How often each vertex lies in each orbit of each pattern.
pub struct NodeCounts {
    /// For each column, a pattern's index and the least vertex of one of its orbits.
    pub orbits: Vec<(usize, u32)>,
    /// A row for each vertex, one after another.
    pub rows: Rows,
}

/// Counts in the narrowest type that is sure to hold them.
pub enum Rows {
    /// All are below 2^63.
    Narrow(Vec<u64>),
    /// Some may not be.
    Wide(Vec<UBig>),
}
