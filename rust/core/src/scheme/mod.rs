//! Every number, hash and order that shapes a certificate. **Frozen:** users store certificates,
//! so nothing in this folder may change its value.
//!
//! A scheme is a value of [`Rules`]. The driver hands it down, and no other module asks which scheme
//! it serves. What all schemes share is a constant or a function here, so a constant that stands
//! anywhere else changes speed alone. `tests/layout.rs` checks the first claim, and
//! `make check-tuning` the second.

mod common;
pub(crate) mod hash;
mod number;
mod one;
pub(crate) mod order;
mod paper;
mod rules;
pub(crate) mod small_cells;
mod two;

pub(crate) use common::{
    component_checks, components, equitability_check, invariants, links, peeling, rounds,
    short_cut, target_cell, trace,
};
pub use number::Scheme;
pub(crate) use rules::{
    Contraction, Elimination, HashedRefinement, Invariant, Invariants, Narrowing, Ranking, Rules,
    TargetCell,
};

use crate::method::Method;

impl Scheme {
    /// The rules of a call. Only a match, which stores nothing, may use one of the paper's methods.
    pub(crate) fn rules(self, method: Method) -> &'static Rules {
        match (method, self) {
            (Method::Auto, Self::One) => &one::SCHEME_ONE,
            (Method::Auto, Self::Two) => &two::SCHEME_TWO,
            (Method::Conauto | Method::Conauto12, _) => &paper::PAPER,
        }
    }
}

/// The rules by name, for tests alone.
#[cfg(test)]
pub(crate) mod named {
    pub(crate) use super::one::SCHEME_ONE;
    pub(crate) use super::paper::PAPER;
    pub(crate) use super::two::{CONTRACTION, ELIMINATION, HARD_CORE, NARROWING};
}
