//! graph6, sparse6 and digraph6, as nauty's `formats.txt` defines them: a graph on each line.

mod bits;
mod decode;
mod encode;
mod stream;
mod syntax;
pub(crate) mod tiny;

pub use decode::{parse, parse_with};
pub use encode::{Flavor, encode};
pub use stream::Line;
pub(super) use {decode::is_well_formed, stream::Stream};

#[cfg(test)]
mod tests;
