//! Every number, hash and order that shapes a certificate. **Frozen:** users store certificates,
//! so nothing in this folder may change its value.
//!
//! A scheme is a value of [`Rules`]. The driver hands it down, and no other module asks which scheme
//! it serves. What all schemes share is a constant or a function here, so a constant that stands
//! anywhere else changes speed alone. `tests/layout.rs` checks the first claim, and
//! `make check-tuning` the second.

mod common;
pub(crate) mod hash;
mod one;
pub(crate) mod order;
mod paper;
mod rules;
pub(crate) mod small_cells;
mod two;

pub(crate) use common::{
    component_checks, components, equitability_check, invariants, peeling, rounds, short_cut,
    target_cell, trace,
};
pub(crate) use rules::{
    Contraction, Elimination, HashedRefinement, Invariant, Invariants, Narrowing, Ranking, Rules,
    TargetCell,
};

use crate::method::Method;

/// The rules by name, for tests alone.
#[cfg(test)]
pub(crate) mod named {
    pub(crate) use super::one::SCHEME_ONE;
    pub(crate) use super::paper::PAPER;
    pub(crate) use super::two::{CONTRACTION, ELIMINATION, HARD_CORE, NARROWING};
}

/// A set of rules for canonical labelling. Its number is the first byte of a certificate.
///
/// The schemes differ only on graphs that have a *hard core*: a connected component of more than
/// 128 live vertices that is left after peeling, refining and taking the graph apart. Every other
/// graph has the same certificate under both, and it starts with the byte 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// The rules of release 0.1.0.
    One = 1,
    /// Further reductions and invariants, and elimination, inside hard cores.
    #[default]
    Two = 2,
}

impl Scheme {
    /// The scheme that every release reads.
    pub(crate) const OLDEST: Self = Self::One;
    /// For messages.
    pub(crate) const ALL_IN_WORDS: &str = "schemes 1 and 2";
    /// The scheme with this number, if this release knows it.
    pub fn from_number(number: u8) -> Option<Self> {
        [Self::One, Self::Two].into_iter().find(|scheme| scheme.number() == number)
    }

    /// The first byte of the certificates that its own rules have labelled.
    pub fn number(self) -> u8 {
        self as u8
    }

    /// The rules of a call. Only a match, which stores nothing, may use one of the paper's methods.
    pub(crate) fn rules(self, method: Method) -> &'static Rules {
        match (method, self) {
            (Method::Auto, Self::One) => &one::SCHEME_ONE,
            (Method::Auto, Self::Two) => &two::SCHEME_TWO,
            (Method::Conauto | Method::Conauto12, _) => &paper::PAPER,
        }
    }
}
