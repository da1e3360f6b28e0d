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
mod graphlets;
mod node_counts;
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
pub use node_counts::{NodeCounts, Rows};
pub use pattern::{MAX_SIZE, MIN_SIZE};
use quotient::{MAX_NARROW_COUNT, Quotient};
use totals::Classes;

/// The classes of a graph's connected induced subgraphs of one size, the most frequent first.
///
/// Ties go by certificate, so the order depends on neither threads nor the graph's numbering.
pub struct Census {
    directed: bool,
    certificates: Vec<Vec<u8>>,
    counts: Vec<UBig>,
}

impl Census {
    /// Counts the subgraphs of `size` vertices, from [`MIN_SIZE`] to [`MAX_SIZE`].
    pub fn new(graph: &Graph, size: usize, control: &Control) -> Result<Self, Error> {
        Self::totals(&Quotient::new(graph, size)?, control)
    }

    /// The same, and the counts for each vertex.
    pub fn with_node_counts(
        graph: &Graph,
        size: usize,
        control: &Control,
    ) -> Result<(Self, NodeCounts), Error> {
        let quotient = &Quotient::new(graph, size)?;
        let packed = Packed::new(size, &quotient.legend);
        if let Some(coding) = packed.as_ref().filter(|_| graphlets::applies(quotient)) {
            let (classes, node_counts) = graphlets::count(quotient, coding, control)?;
            return Ok((Self::of(quotient, classes), node_counts));
        }
        let census = Self::totals(quotient, control)?;
        let solver = &mut Solver::with_kernel(control.kernel()?);
        let orbits = Orbits::new(&census.certificates, solver, &control.meter())?;
        let rows = match packed {
            Some(coding) => census.count_rows(quotient, &coding, &orbits, control),
            None => census.count_rows(quotient, &Numbered::new(&quotient.legend), &orbits, control),
        };
        let node_counts = NodeCounts { rows: rows?, orbits: orbits.list };
        Ok((census, node_counts))
    }

    /// How many subgraphs each class has.
    pub fn counts(&self) -> &[UBig] {
        &self.counts
    }

    /// The canonical graph of the class at `index`.
    pub fn pattern(&self, index: usize) -> Result<Graph, Error> {
        let pattern = Graph::from_certificate(&self.certificates[index])?;
        Ok(pattern.with_directed(self.directed))
    }

    fn of(quotient: &Quotient, classes: Classes) -> Self {
        let (certificates, counts) = classes.into_iter().unzip();
        Self { directed: quotient.network.is_directed(), certificates, counts }
    }

    fn totals(quotient: &Quotient, control: &Control) -> Result<Self, Error> {
        let classes = match Packed::new(quotient.size, &quotient.legend) {
            Some(coding) => count_classes(quotient, &coding, control),
            None => count_classes(quotient, &Numbered::new(&quotient.legend), control),
        };
        Ok(Self::of(quotient, classes?))
    }

    fn count_rows<K: Coding>(
        &self,
        quotient: &Quotient,
        coding: &K,
        orbits: &Orbits,
        control: &Control,
    ) -> Result<Rows, Error> {
        if self.counts.first().is_none_or(|most| *most < MAX_NARROW_COUNT.into()) {
            per_node::count(quotient, coding, orbits, control).map(Rows::Narrow)
        } else {
            per_node::count(quotient, coding, orbits, control).map(Rows::Wide)
        }
    }
}

fn count_classes<K: Coding>(
    quotient: &Quotient,
    coding: &K,
    control: &Control,
) -> Result<Classes, Error> {
    if quotient.has_narrow_counts() {
        totals::count::<K, u64>(quotient, coding, control)
    } else {
        totals::count::<K, UBig>(quotient, coding, control)
    }
}
