//! From the columns of tables, with a row for each edge or node, to a [`Packed`](super::Packed).
//!
//! Every column is first turned into integers, which are equal where its values are. The rows are
//! then grouped by graph, and each graph's nodes are numbered.

mod assemble;
mod codes;
mod column;
mod fault;
mod groups;
mod numbering;
mod tables;
mod workers;

pub use assemble::{Assembled, assemble};
pub use codes::{Codes, Strings, number_integers, number_strings};
pub use column::Column;
pub use fault::Fault;
pub use groups::{Groups, group_by_offsets, group_by_values};
pub use tables::{ColorColumn, EdgeRows, NodeRows, Nodes};
pub use workers::Workers;
