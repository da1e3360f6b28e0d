//! Reductions: each turns a graph into smaller ones, and lifts their solutions back.
//!
//! A reduction reads a graph and its partition and changes neither. Whether it applies, and what it
//! hands out, must depend on the unlabelled graph alone. **Frozen:** certificates depend on the
//! parts and on the order that is lifted back. A new reduction may serve only goals that are not
//! canonical, or a call with `Context::is_free`.

mod assemble;
mod center;
mod chains;
mod components;
mod connect;
mod cycle;
mod dead_cells;
mod extract;
mod hanging;
mod memo;
mod outline;
mod reduction;
mod residual;
mod trees;
mod twins;

pub(crate) use chains::Chains;
pub(crate) use components::Components;
pub(crate) use connect::Pieces;
pub(crate) use cycle::solve_cycle;
pub(crate) use dead_cells::order_dead_cells;
pub(crate) use hanging::Hanging;
pub(crate) use memo::{Memo, Scope};
pub(crate) use outline::Outline;
pub(crate) use reduction::{Reduction, SolvePart};
pub(crate) use residual::Residual;
pub(crate) use trees::Trees;
pub(crate) use twins::Twins;
