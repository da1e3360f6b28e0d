//! The entries of an adjacency matrix, in any format, and the graph that they make.

use super::error::{Result, refuse, show, try_collect, try_push};
use super::listing::EdgeListing;
use super::options::Options;
use super::record::Record;
use super::token::is_digits;
use crate::graph::color::{self, Color};

/// A number in a matrix.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Number {
    Integer(i128),
    Real(f64),
    Complex(f64, f64),
}

impl Number {
    pub const ZERO: Self = Self::Integer(0);
    pub const ONE: Self = Self::Integer(1);

    /// An integer or a finite or infinite decimal. NaN marks a missing value, and is no number.
    pub fn parse(word: &[u8]) -> Option<Self> {
        if let [digit @ b'0'..=b'9'] = word {
            return Some(Self::Integer((digit - b'0').into()));
        }
        let text = std::str::from_utf8(word).ok()?;
        if is_digits(text.trim_start_matches(['-', '+']).as_bytes()) {
            // Rounding a longer integer could make two colours one.
            return text.parse().ok().map(Self::Integer);
        }
        text.parse().ok().filter(|real: &f64| !real.is_nan()).map(|real| Self::new(real, 0.0))
    }

    pub fn expect(word: Option<&[u8]>) -> Result<Self> {
        let Some(word) = word else { refuse!("the entry's value is missing") };
        // Fortran marks an exponent with D or Q.
        let respelled = || word.iter().map(|&b| if b"dDqQ".contains(&b) { b'e' } else { b });
        match Self::parse(word).or_else(|| Self::parse(&try_collect(respelled()).ok()?)) {
            Some(number) => Ok(number),
            None => refuse!("the entry {} is not a number", show(word)),
        }
    }

    /// The simplest variant that has this value, so that equal numbers compare equal.
    pub fn new(real: f64, imaginary: f64) -> Self {
        if imaginary != 0.0 {
            Self::Complex(real, imaginary)
        } else if real.fract() == 0.0 && real.abs() < i128::MAX as f64 {
            Self::Integer(real as i128)
        } else {
            Self::Real(real)
        }
    }

    pub fn parts(self) -> (f64, f64) {
        match self {
            Self::Integer(value) => (value as f64, 0.0),
            Self::Real(real) => (real, 0.0),
            Self::Complex(real, imaginary) => (real, imaginary),
        }
    }

    pub fn plus(self, other: Self) -> Self {
        if let (Self::Integer(a), Self::Integer(b)) = (self, other)
            && let Some(sum) = a.checked_add(b)
        {
            return Self::Integer(sum);
        }
        let ((a, b), (c, d)) = (self.parts(), other.parts());
        Self::new(a + c, b + d)
    }

    pub fn negated(self) -> Self {
        match (self, self.parts()) {
            (Self::Integer(value), _) if value != i128::MIN => Self::Integer(-value),
            (_, (real, imaginary)) => Self::new(-real, -imaginary),
        }
    }

    pub fn conjugate(self) -> Self {
        match self {
            Self::Complex(real, imaginary) => Self::Complex(real, -imaginary),
            real => real,
        }
    }

    pub fn is_zero_or_one(self) -> bool {
        matches!(self, Self::Integer(0 | 1))
    }

    fn push_color(self, out: &mut Vec<u8>) {
        match self {
            Self::Integer(value) => value.push_to(out),
            Self::Real(real) => color::push_float(out, real),
            Self::Complex(real, imaginary) => color::push_complex(out, real, imaginary),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Entry {
    /// The row and the column, from 0.
    pub place: [u32; 2],
    pub value: Number,
    pub line: u64,
}

/// A square matrix, as those of its entries that are not zero.
pub struct Entries {
    pub n: usize,
    /// Each entry stands for its mirror image too.
    pub is_symmetric: bool,
    pub list: Vec<Entry>,
}

impl Entries {
    pub fn new(n: usize) -> Self {
        Self { n, is_symmetric: false, list: Vec::new() }
    }

    #[inline]
    pub fn add(&mut self, place: [u32; 2], value: Number, line: u64) -> Result<()> {
        if value == Number::ZERO {
            return Ok(());
        }
        try_push(&mut self.list, Entry { place, value, line })
    }

    /// An entry is an arc from its row to its column, and its colour unless all entries are 1.
    /// Unless the options say otherwise, a symmetric matrix is an undirected graph.
    pub fn finish(self, options: &Options, name: impl Fn(u32) -> String) -> Result<Record> {
        let is_colored =
            options.edge_labels && self.list.iter().any(|entry| entry.value != Number::ONE);
        let mut listing =
            EdgeListing::new(self.n, !self.is_symmetric && options.directed != Some(false));
        // Without directions, an entry and its mirror image are one edge however repeats count.
        let are_mirrors_merged = !self.is_symmetric && !listing.graph.directed;
        let multigraph = if are_mirrors_merged { Some(false) } else { options.multigraph };
        let mut color = Vec::new();
        for entry in self.list {
            if is_colored {
                color.clear();
                entry.value.push_color(&mut color);
            }
            listing.add_edge(entry.place, &color, entry.line)?;
        }
        Ok(listing.finish(multigraph, name)?.with_directed(options.directed.unwrap_or(false)))
    }
}
