//! Graph mining on the public interface of `conauto_core`.

#![warn(missing_docs)]

mod binomial;
mod control;
mod kernel;
mod legend;
mod memory;
mod network;
mod prefetch;
mod twins;

pub mod census;
pub mod embeddings;
pub mod frequent;
pub mod neighborhoods;

pub use control::{Control, Meter, Progress};
pub use legend::{Bundle, Legend, NO_COLOR};
pub use network::Network;
