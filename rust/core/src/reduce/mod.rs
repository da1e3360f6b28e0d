//! Reductions: each turns a graph into smaller ones, and lifts their solutions back.
//!
//! A reduction reads a graph and its partition and changes neither. Whether it applies, and what it
//! hands out, must depend on the unlabelled graph alone.

mod components;
mod connect;
mod dead_cells;
mod extract;
mod memo;
mod reduction;
mod residual;
mod trees;

pub(crate) use components::Components;
pub(crate) use connect::Pieces;
pub(crate) use dead_cells::order_dead_cells;
pub(crate) use memo::Memo;
pub(crate) use reduction::{Part, Reduction, SolvePart};
pub(crate) use residual::Residual;
pub(crate) use trees::Trees;
