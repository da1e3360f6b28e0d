//! The bounds of the small-cell method. They decide where it declines, and which labelling comes
//! out.
//!
//! Certificates also depend on the order in which `small_cells` takes cells, blocks, slots and
//! equations, and on how it compares patterns. Its test of pinned labellings guards those.

/// The most vertices in a live cell.
pub(crate) const MAX_CELL: usize = 1 << 10;
/// Live large cells may hold this many vertices for each one in a small cell.
pub(crate) const MAX_LARGE_PER_SMALL: usize = 32;

/// A key always takes its first slots into small cells, up to this many. It takes further slots
/// only if they tell rows apart.
pub(crate) const FIRST_SLOTS: usize = 4;
/// The most keys that a table may need, and the most clusters that it may depend on.
pub(crate) const MAX_NEEDS: usize = 64;
pub(crate) const MAX_SCOPE: usize = 25;

/// A table is imposed slot by slot if its clusters have more labels than this together.
pub(crate) const MAX_LABELS_AT_ONCE: usize = 256;
/// The most patterns in an orbit, and the most words in them together.
pub(crate) const MAX_PATTERNS: usize = 1 << 12;
pub(crate) const MAX_ORBIT_WORDS: usize = 1 << 20;

/// Constraints that bring this many new variables, or more, count as equally wide.
pub(crate) const WIDE: usize = 7;
