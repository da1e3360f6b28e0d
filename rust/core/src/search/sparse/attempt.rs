//! How a search on hashes can end.

pub(crate) enum Attempt<T, const N: usize> {
    Solved(T),
    /// It gave up, but has a colour for each vertex that every isomorphism keeps.
    Colored([Vec<u32>; N]),
    Declined,
}
