#![doc = include_str!("../README.md")]
#![warn(missing_docs)]

// Each module uses only those in its own paragraph and above. docs/algorithm.md is the guide.

mod error;
mod method;
mod ragged;
mod random;
mod reached;

mod limits;

mod bits;
mod group;

mod certificate;
mod graph;
mod scheme;
mod solution;

mod context;

mod refine;
mod small;
mod verify;

mod difference;
#[cfg(feature = "formats")]
pub mod formats;
mod invariant;
mod reduce;

mod search;
mod small_cells;

mod solver;

mod api;
mod subgroups;
#[cfg(test)]
mod testing;

pub mod encodings;

#[cfg(feature = "batch")]
pub mod batch;

pub use api::{Automorphisms, CanonicalForm, Match, Solver};
pub use bits::{BitMatrix, Kernel};
pub use context::Stats;
pub use dashu_int::UBig;
pub use difference::{Difference, Feature};
pub use error::{Error, MAX_EDGES, MAX_VERTICES};
pub use graph::color;
pub use graph::structure::Storage;
pub use graph::{ColorList, Coloring, EdgeList, Graph, GraphBuilder, GraphSpec, Palette, Repeats};
pub use group::Group;
pub use group::chain::{Elements, StabilizerChain};
pub use group::order::product_of_powers;
pub use limits::{Limits, ensure_memory};
pub use method::Method;
pub use reached::take_reached;
pub use scheme::Scheme;
