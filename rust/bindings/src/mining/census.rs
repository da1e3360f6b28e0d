//! Censuses, for Python.

use std::sync::Arc;

use conauto_core::batch::Packed;
use conauto_core::{Error, UBig};
use conauto_mining::Control;
use conauto_mining::census::{Census, Rows};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::job::Job;
use crate::collections::packed_to_python;
use crate::objects::{self, Object};
use crate::runtime::pacer::Pacer;
use crate::values::big_int;

/// A small graph can have millions of classes, and a table of them grows without polling. So the
/// work is declared as huge, which gives it a thread that can be abandoned.
const ANY_SIZE: usize = usize::MAX;
/// What packing a pattern costs, in links visited.
const WORK_PER_PATTERN: usize = 1 << 9;

#[pyclass(frozen, name = "_Census", module = "conauto_rs._core")]
pub struct PyCensus {
    census: Arc<Census>,
    /// The graph's nodes.
    #[pyo3(get)]
    n: usize,
}

#[pymethods]
impl PyCensus {
    #[new]
    fn new<'py>(
        job: &Job,
        graph: &Object<'py>,
        size: usize,
        node_attr: Option<&Object<'py>>,
        edge_attr: Option<&Object<'py>>,
    ) -> PyResult<Self> {
        let (py, graph) = (graph.py(), job.read(graph, node_attr, edge_attr)?);
        graph.require_storable(py)?;
        let core = graph.core.clone();
        let census = job.run(py, ANY_SIZE, move |control| Census::new(&core, size, control))?;
        Ok(Self { census: Arc::new(census), n: graph.core.n() })
    }

    fn patterns<'py>(&self, py: Python<'py>, job: &Job) -> PyResult<Object<'py>> {
        let census = self.census.clone();
        let size = census.counts().len().saturating_mul(WORK_PER_PATTERN);
        packed_to_python(py, job.run(py, size, move |control| pack(&census, control))?)
    }

    fn counts<'py>(&self, py: Python<'py>, job: &Job) -> PyResult<Bound<'py, PyList>> {
        int_list(self.census.counts(), &mut job.pacer(py))
    }

    /// The orbits, and all rows in one array of words, or in one list if they may not fit.
    fn node_counts<'py>(
        &self,
        py: Python<'py>,
        job: &Job,
    ) -> PyResult<(Vec<(usize, u32)>, Object<'py>)> {
        let census = self.census.clone();
        let found = job.run(py, ANY_SIZE, move |control| census.node_counts(control))?;
        let rows = match found.rows {
            Rows::Narrow(counts) => PyArray1::from_vec(py, counts).into_any(),
            Rows::Wide(counts) => int_list(&counts, &mut job.pacer(py))?.into_any(),
        };
        Ok((found.orbits, rows))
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

fn int_list<'py>(counts: &[UBig], pacer: &mut Pacer<'py>) -> PyResult<Bound<'py, PyList>> {
    let list = objects::list(pacer.py)?;
    for count in counts {
        pacer.advance(1)?;
        list.append(match i64::try_from(count) {
            Ok(small) => objects::int(pacer.py, small)?,
            Err(_) => big_int(pacer.py, &count.to_be_bytes())?,
        })?;
    }
    Ok(list)
}
