//! The numbers by which users and certificates name the schemes.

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
}
