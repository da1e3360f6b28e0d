//! Graph mining on the public interface of `conauto_core`.

#![warn(missing_docs)]

pub mod census;
pub mod embeddings;
pub mod frequent;
pub mod neighborhoods;
