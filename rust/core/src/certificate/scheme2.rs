//! Scheme 2: scheme 1, except inside hard cores. A change to anything here changes the certificates
//! of graphs that have one.
//!
//! Inside a hard core, whatever is not set here is as in [`super::scheme1`]. The order in which
//! `small_cells` takes its constraints shapes these certificates too.

use super::scheme1;
use crate::policy::Policy;

pub(crate) const POLICY: Policy = Policy { in_hard_cores: Some(&HARD_CORE), ..scheme1::POLICY };

/// A connected component is a hard core if it has more live vertices than this.
pub(crate) const MAX_SOFT_VERTICES: usize = 128;

pub(crate) const HARD_CORE: Policy = Policy { eliminates: true, ..scheme1::POLICY };

/// Where all cells are small, they are solved by elimination unless branching ends sooner.
pub(crate) mod elimination {
    /// It is put off only for a pivot cell of at most this size,
    pub const SMALL_PIVOT: usize = 16;
    /// and only until there have been so many of those on the way.
    pub const MAX_DEFERRALS: usize = 3;

    /// It is put off if a child's refinement makes more new cells than this.
    pub fn avalanche(loose_vertices: usize) -> usize {
        16 + loose_vertices / 16
    }
}
