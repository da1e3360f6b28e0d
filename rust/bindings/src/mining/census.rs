//! Censuses, for Python.

use conauto_core::Error;
use conauto_core::batch::Packed;
use conauto_mining::Control;
use conauto_mining::census::{Census, NodeCounts, Rows};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::counts::int_list;
use super::job::Job;
use crate::collections::packed_to_python;
use crate::objects::Object;

/// A small graph can have millions of classes, and a table of them grows without polling. So the
/// work is declared as huge, which gives it a thread that can be abandoned.
const ANY_SIZE: usize = usize::MAX;
/// What packing a pattern costs, in links visited.
const WORK_PER_PATTERN: usize = 1 << 9;

/// For each column, a pattern's index and the least node of one of its orbits.
type Orbits = Vec<(usize, u32)>;

#[pyclass(frozen, get_all, name = "_Census", module = "conauto_rs._core")]
pub struct PyCensus {
    /// The graph's nodes.
    n: usize,
    patterns: Py<PyAny>,
    counts: Py<PyList>,
    /// The orbits, and all rows in one array of words, or in one list if they may not fit.
    node_counts: Option<(Orbits, Py<PyAny>)>,
}

#[pymethods]
impl PyCensus {
    #[new]
    fn new<'py>(
        job: &Job,
        graph: &Object<'py>,
        size: usize,
        per_node: bool,
        node_attr: Option<&Object<'py>>,
        edge_attr: Option<&Object<'py>>,
    ) -> PyResult<Self> {
        let (py, graph) = (graph.py(), job.read(graph, node_attr, edge_attr)?);
        graph.require_storable(py)?;
        let core = graph.core.clone();
        let (patterns, counts, node_counts) = job.run(py, ANY_SIZE, move |control| {
            let (census, node_counts) = if per_node {
                Census::with_node_counts(&core, size, control).map(|(a, b)| (a, Some(b)))?
            } else {
                (Census::new(&core, size, control)?, None)
            };
            Ok((pack(&census, control)?, census.counts().to_vec(), node_counts))
        })?;
        let pacer = &mut job.pacer(py);
        let (patterns, counts) = (packed_to_python(py, patterns)?, int_list(&counts, pacer)?);
        let node_counts = match node_counts {
            None => None,
            Some(NodeCounts { orbits, rows: Rows::Narrow(rows) }) => {
                Some((orbits, PyArray1::from_vec(py, rows).into_any().unbind()))
            }
            Some(NodeCounts { orbits, rows: Rows::Wide(rows) }) => {
                Some((orbits, int_list(&rows, pacer)?.into_any().unbind()))
            }
        };
        let (patterns, counts) = (patterns.unbind(), counts.unbind());
        Ok(Self { n: graph.core.n(), patterns, counts, node_counts })
    }
}

fn pack(census: &Census, control: &Control) -> Result<Packed, Error> {
    let (meter, mut outcome) = (control.meter(), Ok(()));
    let patterns = (0..census.counts().len()).map_while(|index| {
        let pattern = meter.spend(WORK_PER_PATTERN).and_then(|()| census.pattern(index));
        pattern.map_err(|error| outcome = Err(error)).ok()
    });
    let packed = Packed::from_graphs(patterns);
    outcome.and(packed)
}
