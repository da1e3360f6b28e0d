//! Graph mining on the public interface of `conauto_core`.

#![warn(missing_docs)]

mod control;
mod legend;
mod network;

pub mod census;
pub mod embeddings;
pub mod frequent;
pub mod neighborhoods;

pub use control::{Control, Meter, Progress};
pub use legend::{Bundle, Legend, NO_COLOR};
pub use network::Network;
