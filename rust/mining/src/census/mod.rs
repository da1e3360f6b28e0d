//! Counts the connected induced subgraphs of one size, by isomorphism class and for each vertex.
//!
//! ```
//! use conauto_core::{Graph, GraphSpec};
//! use conauto_mining::{Control, census::Census};
//!
//! let edges = &[[0, 1], [1, 2], [2, 0], [2, 3]];
//! let paw = Graph::build(&GraphSpec { n: 4, edges, ..GraphSpec::default() })?;
//! let census = Census::new(&paw, 3, &Control::default())?;
//! assert_eq!(census.counts(), [2u8.into(), 1u8.into()]);
//! assert_eq!(census.pattern(1)?.edge_count(), 3);
//! # Ok::<(), conauto_core::Error>(())
//! ```
//!
//! docs/census.md explains the method.

mod coding;
mod columns;
mod count;
mod entries;
mod pattern;
mod per_node;
mod plain_pairs;
mod quotient;
mod rows;
mod tables;
mod tally;
mod totals;
mod triangles;
mod walk;

use conauto_core::{Error, Graph, Solver, UBig};

use crate::control::Control;
use coding::{Coding, Numbered, Packed};
use columns::Orbits;
pub use pattern::MAX_SIZE;
use quotient::Quotient;

/// The fewest vertices that a census's subgraphs may have.
pub const MIN_SIZE: usize = 2;
/// Up to this many subgraphs, scaled counts and their sums over twins fit in a word.
const MAX_NARROW_COUNT: u64 = 1 << 59;

/// The classes of a graph's connected induced subgraphs of one size, the most frequent first.
///
/// Ties go by certificate, so the order depends on neither threads nor the graph's numbering.
pub struct Census {
    quotient: Quotient,
    certificates: Vec<Vec<u8>>,
    counts: Vec<UBig>,
}

/// How often each vertex lies in each orbit of each pattern.
pub struct NodeCounts {
    /// For each column, a pattern's index and the least vertex of one of its orbits.
    pub orbits: Vec<(usize, u32)>,
    /// A row for each vertex, one after another.
    pub rows: Rows,
}

/// Counts in the narrowest type that is sure to hold them.
pub enum Rows {
    /// All are below 2^63.
    Narrow(Vec<u64>),
    /// Some may not be.
    Wide(Vec<UBig>),
}

impl Census {
    /// Counts the subgraphs of `size` vertices, from [`MIN_SIZE`] to [`MAX_SIZE`].
    pub fn new(graph: &Graph, size: usize, control: &Control) -> Result<Self, Error> {
        if !(MIN_SIZE..=MAX_SIZE).contains(&size) {
            let why = format!("k must be from {MIN_SIZE} to {MAX_SIZE}, not {size}");
            return Err(Error::BadSetting(why));
        }
        let quotient = Quotient::new(graph, size)?;
        let classes = match Packed::new(size, &quotient.legend) {
            Some(coding) => count_classes(&quotient, &coding, control),
            None => count_classes(&quotient, &Numbered::new(&quotient.legend), control),
        };
        let (certificates, counts) = classes?.into_iter().unzip();
        Ok(Self { quotient, certificates, counts })
    }

    /// How many subgraphs each class has.
    pub fn counts(&self) -> &[UBig] {
        &self.counts
    }

    /// The canonical graph of the class at `index`.
    pub fn pattern(&self, index: usize) -> Result<Graph, Error> {
        let pattern = Graph::from_certificate(&self.certificates[index])?;
        Ok(pattern.with_directed(self.quotient.network.is_directed()))
    }

    /// Counts again, for each vertex.
    pub fn node_counts(&self, control: &Control) -> Result<NodeCounts, Error> {
        let solver = &mut Solver::with_kernel(control.kernel()?);
        let orbits = Orbits::new(&self.certificates, solver, &control.meter())?;
        let Quotient { size, ref legend, .. } = self.quotient;
        let rows = match Packed::new(size, legend) {
            Some(coding) => self.count_rows(&coding, &orbits, control),
            None => self.count_rows(&Numbered::new(legend), &orbits, control),
        };
        Ok(NodeCounts { rows: rows?, orbits: orbits.list })
    }

    fn count_rows<K: Coding>(
        &self,
        coding: &K,
        orbits: &Orbits,
        control: &Control,
    ) -> Result<Rows, Error> {
        if self.counts.first().is_none_or(|most| *most < MAX_NARROW_COUNT.into()) {
            per_node::count(&self.quotient, coding, orbits, control).map(Rows::Narrow)
        } else {
            per_node::count(&self.quotient, coding, orbits, control).map(Rows::Wide)
        }
    }
}

fn count_classes<K: Coding>(
    quotient: &Quotient,
    coding: &K,
    control: &Control,
) -> Result<Vec<(Vec<u8>, UBig)>, Error> {
    if quotient.most_subgraphs < MAX_NARROW_COUNT as f64 {
        totals::count::<K, u64>(quotient, coding, control)
    } else {
        totals::count::<K, UBig>(quotient, coding, control)
    }
}
