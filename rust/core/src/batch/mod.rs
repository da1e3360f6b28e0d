//! Many graphs on several threads: certificates in order, and isomorphism classes.
//!
//! ```
//! use conauto_core::batch::{Settings, classify};
//! use conauto_core::{Graph, GraphSpec};
//!
//! let graph = |edges| Graph::build(&GraphSpec { n: 3, edges, ..GraphSpec::default() });
//! let graphs = [graph(&[[0, 1]])?, graph(&[[0, 1], [1, 2]])?, graph(&[[2, 0]])?];
//! assert_eq!(classify(graphs, Settings::default())?, [0, 1, 0]);
//! # Ok::<(), conauto_core::Error>(())
//! ```
//!
//! [`certificates`] and [`classify`] do a whole batch. Drive a [`Pipeline`] yourself to interrupt
//! one, or to make the graphs on the solving threads too. Results never depend on the threads.

mod aside;
mod block;
mod classes;
mod invariant;
#[cfg(feature = "formats")]
mod listing;
#[cfg(feature = "formats")]
mod overwrite;
mod packed;
mod pipeline;
pub mod rows;
mod settings;
mod source;
mod stream;
mod task;
mod thread_solver;

pub use aside::run_aside;
pub use block::{Block, GraphBlock, Question};
pub use classes::Classes;
#[cfg(feature = "formats")]
pub use listing::{FileBlock, Listed, Listing};
pub use packed::{Packed, Packer};
pub use pipeline::Pipeline;
pub use settings::Settings;
pub use source::{Source, SourceBlock};
pub use stream::{certificates, classify};
pub use task::Task;
pub use thread_solver::solve_promptly;
