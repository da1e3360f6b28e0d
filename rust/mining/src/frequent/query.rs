//! What the miner is asked for.

/// Which patterns are wanted.
#[derive(Clone, Copy, Debug)]
pub struct Query {
    /// The least number of graphs that must contain a pattern. 0 is taken as 1.
    pub min_support: usize,
    /// The most edges that a pattern may have, loops and parallel ones counted.
    pub max_edges: usize,
    /// Leaves out a pattern if all of its graphs contain a larger one, even one past `max_edges`.
    pub closed: bool,
    /// The most memory for lists of occurrences, over all threads. It changes no result.
    pub max_list_bytes: usize,
}
