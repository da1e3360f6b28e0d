//! What is asked of a graph, and what comes back.

use crate::group::Group;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub canonical: bool,
    pub group: bool,
}

impl Goal {
    /// Of two graphs: orders that correspond.
    pub const MATCH: Self = Self { canonical: false, group: false };
    pub const LABELING: Self = Self { canonical: true, group: false };
    pub const GROUP: Self = Self { canonical: false, group: true };
    pub const BOTH: Self = Self { canonical: true, group: true };
}

/// A part that the goal did not ask for may hold anything.
#[derive(Clone, Default)]
pub(crate) struct Solution {
    /// The vertices by canonical position, sorted by class first.
    pub order: Vec<u32>,
    pub group: Group,
}
