//! What the numbers of vertex classes and link kinds stand for.
//!
//! A *bundle* is the multiset of the colours of all arcs from one vertex to another. A class is a
//! bundle of loops and a node colour; a kind is the bundle there and the bundle back. Both are
//! numbered in the order of their bytes, so equal values get equal numbers in isomorphic graphs.

use std::borrow::Cow;

use super::palette::Palette;
use super::wire::{Reader, malformed, put_number, put_string};
use crate::error::Result;

pub(crate) const NO_ARCS: &[u8] = &[0];
pub(crate) const ONE_PLAIN_ARC: &[u8] = &[1, 0, 1];

/// The kinds of a simple digraph without edge colours, as bits of [`Kinds::Plain`].
pub(crate) const INWARD: u8 = 1;
pub(crate) const OUTWARD: u8 = 2;
pub(crate) const MUTUAL: u8 = 4;
const PLAIN_KINDS: [(u8, &[u8]); 3] =
    [(INWARD, &[0, 1, 0, 1]), (OUTWARD, &[1, 0, 1, 0]), (MUTUAL, &[1, 0, 1, 1, 0, 1])];

/// The encoding of a multiset of colours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Bundle<'a>(pub &'a [u8]);

impl<'a> Bundle<'a> {
    /// Appends the bundle of the given colours, which are sorted ranks in `palette`.
    pub fn write(out: &mut Vec<u8>, colors: &[u32], palette: &Palette) {
        let runs = || colors.chunk_by(|a, b| a == b);
        put_number(out, runs().count());
        for run in runs() {
            put_string(out, palette.get(run[0]));
            put_number(out, run.len());
        }
    }

    /// Splits a well-formed bundle off the front of `bytes`.
    pub fn split(bytes: &'a [u8]) -> Result<(Self, &'a [u8])> {
        let mut reader = Reader(bytes);
        let mut previous = None;
        for _ in 0..reader.number()? {
            let color = Some(reader.string()?);
            if color <= previous || reader.number()? == 0 {
                return malformed("edge colours are out of order or never used");
            }
            previous = color;
        }
        Ok((Self(&bytes[..bytes.len() - reader.0.len()]), reader.0))
    }

    /// Each colour with its multiplicity.
    pub fn colors(self) -> impl Iterator<Item = (&'a [u8], usize)> {
        let mut reader = Reader(self.0);
        let count = reader.number().unwrap_or(0);
        (0..count).map_while(move |_| Some((reader.string().ok()?, reader.number().ok()?)))
    }

    pub fn arcs(self) -> u64 {
        self.colors().map(|(_, multiplicity)| multiplicity as u64).sum()
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kinds {
    /// Which of the three plain kinds occur. Saves a table in the commonest graphs.
    Plain(u8),
    Table(Palette),
}

impl Kinds {
    /// From a sorted table.
    pub fn new(table: Palette) -> Self {
        let bit =
            |entry: &[u8]| PLAIN_KINDS.iter().find(|plain| plain.1 == entry).map(|plain| plain.0);
        let present: Option<u8> = table.iter().map(bit).sum();
        present.map_or(Self::Table(table), Self::Plain)
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Plain(present) => present.count_ones() as usize,
            Self::Table(table) => table.len(),
        }
    }

    /// The arcs along a link of this kind.
    pub fn forward(&self, kind: u32) -> Bundle<'_> {
        let entry = match self {
            Self::Plain(present) => PLAIN_KINDS
                .iter()
                .filter(|plain| present & plain.0 != 0)
                .nth(kind as usize)
                .map_or(NO_ARCS, |plain| plain.1),
            Self::Table(table) => table.get(kind),
        };
        leading_bundle(entry).0
    }

    /// Each kind's reverse. Fails on a table that no graph has.
    pub fn reverse(&self) -> Result<Cow<'static, [u32]>> {
        const ONE_WAY: u8 = INWARD | OUTWARD;
        const ALL: u8 = ONE_WAY | MUTUAL;
        Ok(match self {
            Self::Plain(0) => Cow::Borrowed(&[]),
            Self::Plain(MUTUAL) => Cow::Borrowed(&[0]),
            Self::Plain(ONE_WAY) => Cow::Borrowed(&[1, 0]),
            Self::Plain(ALL) => Cow::Borrowed(&[1, 0, 2]),
            Self::Plain(_) => return malformed("a link kind has no reverse"),
            Self::Table(table) => (0..table.len() as u32)
                .map(|kind| reverse_in(table, kind))
                .collect::<Result<_>>()?,
        })
    }
}

fn reverse_in(table: &Palette, kind: u32) -> Result<u32> {
    let (there, rest) = Bundle::split(table.get(kind))?;
    let (back, rest) = Bundle::split(rest)?;
    if !rest.is_empty() || (there.0 == NO_ARCS && back.0 == NO_ARCS) {
        return malformed("a link kind is empty or too long");
    }
    if there == back {
        return Ok(kind);
    }
    table
        .find(&[back.0, there.0].concat())
        .map_or_else(|| malformed("a link kind has no reverse"), Ok)
}

fn leading_bundle(entry: &[u8]) -> (Bundle<'_>, &[u8]) {
    Bundle::split(entry).expect("legends are checked when they are made")
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Legend {
    /// Empty when no vertex has a loop or a colour.
    pub(crate) classes: Palette,
    pub(crate) kinds: Kinds,
}

impl Legend {
    /// The loops and the node colour of a class.
    pub(crate) fn class(&self, class: u32) -> (Bundle<'_>, &[u8]) {
        leading_bundle(if self.classes.is_empty() { NO_ARCS } else { self.classes.get(class) })
    }
}
