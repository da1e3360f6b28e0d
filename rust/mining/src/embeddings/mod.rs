//! Subgraph search: lists or counts the embeddings of a pattern in a target.
//!
//! docs/search.md says what an embedding is, and why each pruning rule loses none.
//!
//! ```
//! use conauto_core::GraphBuilder;
//! use conauto_mining::Control;
//! use conauto_mining::embeddings::{Counter, Pattern, Targets};
//!
//! let cycle = |n: u32| {
//!     let mut builder = GraphBuilder::new(n as usize);
//!     builder.edges.extend((0..n).map(|v| [v, (v + 1) % n]));
//!     builder.build()
//! };
//! let control = Control::default();
//! let pattern = Pattern::new(&cycle(5)?, false, &control)?;
//! let target = Targets::new([cycle(5)], pattern.has_node_colors())?;
//! let counter = Counter::new(&pattern, false, None);
//! assert_eq!(counter.count(&target, &control)?, 10u8.into());
//! # Ok::<(), conauto_core::Error>(())
//! ```

mod count;
mod domains;
mod effort;
mod fit;
mod list;
mod matching;
mod pattern;
mod relations;
mod search;
mod sets;
mod small;
mod symmetry;
mod tail;
mod target;
#[cfg(test)]
mod tests;
mod words;

pub use count::Counter;
pub use list::Embeddings;
pub use pattern::Pattern;
pub use target::{TargetCache, Targets};
