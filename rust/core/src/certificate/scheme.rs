//! The numbered sets of rules that choose a canonical labelling.

use super::{scheme1, scheme2};
use crate::policy::Policy;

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
    /// The scheme with this number, if this release knows it.
    pub fn from_number(number: u8) -> Option<Self> {
        [Self::One, Self::Two].into_iter().find(|scheme| scheme.number() == number)
    }

    /// The first byte of the certificates that its own rules have labelled.
    pub fn number(self) -> u8 {
        self as u8
    }

    pub(crate) fn policy(self) -> &'static Policy {
        match self {
            Self::One => &scheme1::POLICY,
            Self::Two => &scheme2::POLICY,
        }
    }
}
