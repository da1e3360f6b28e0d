//! Subgraph search, for Python.

use std::sync::{Arc, Mutex, Weak};

use conauto_core::{Error, Graph, UBig};
use conauto_mining::embeddings::{Counter, Embeddings, Pattern, TargetCache, Targets};
use conauto_mining::{Control, Meter};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use pyo3::{PyTraverseError, PyVisit};

use super::counts::{int_list, to_int};
use super::job::Job;
use crate::bijection::mapping_dict;
use crate::collections::PySource;
use crate::compare::with_common_colors;
use crate::nodes::Names;
use crate::objects::Object;
use crate::runtime::gil::interruptible;
use crate::runtime::shutdown::GuardOnDrop;

type Keyword<'a, 'py> = Option<&'a Object<'py>>;

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<PyEmbeddings>()?;
    module.add_function(wrap_pyfunction!(_count, module)?)?;
    module.add_function(wrap_pyfunction!(_count_each, module)?)?;
    module.add_function(wrap_pyfunction!(_embeddings, module)?)
}

/// The cache of a graph or a collection. Only that of the last one searched is kept.
fn cache_of(owner: Weak<dyn Send + Sync>) -> Arc<TargetCache> {
    /// The weak reference keeps the address from being used for another.
    type Entry = (Weak<dyn Send + Sync>, Arc<TargetCache>);
    static LAST: Mutex<Option<Entry>> = Mutex::new(None);
    let mut last = LAST.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    last.take_if(|(known, _)| !known.ptr_eq(&owner));
    last.get_or_insert_with(|| (owner, Arc::default())).1.clone()
}

/// A pattern and a target in which equal colours have equal bytes.
struct Query {
    graphs: [Arc<Graph>; 2],
    cache: Arc<TargetCache>,
}

impl Query {
    /// Also gives the names of both graphs' nodes.
    fn read<'py>(
        job: &Job,
        [pattern, g]: [&Object<'py>; 2],
        [node_attr, edge_attr]: [Keyword<'_, 'py>; 2],
    ) -> PyResult<(Self, [Names; 2])> {
        let py = g.py();
        let pattern = job.read(pattern, node_attr, edge_attr)?;
        let g = job.read(g, node_attr, edge_attr)?;
        let common = with_common_colors(&pattern, &g, &mut job.pacer(py))?;
        let graphs = common.map_or_else(|| [pattern.core.clone(), g.core.clone()], |c| c.cores);
        let cache = cache_of(Arc::<Graph>::downgrade(&graphs[1]));
        Ok((Self { graphs, cache }, [pattern.clone_names(py), g.clone_names(py)]))
    }

    fn size(&self) -> usize {
        self.graphs.iter().map(|graph| graph.n() + graph.edge_count()).sum()
    }

    /// Gives nothing if the pattern has too many nodes: preparing a large one would be slow.
    fn prepare(
        &self,
        induced: bool,
        control: &Control,
    ) -> Result<Option<(Pattern, Arc<Targets>)>, Error> {
        let [pattern, g] = &self.graphs;
        if pattern.n() > g.n() {
            return Ok(None);
        }
        let pattern = Pattern::new(pattern, induced, control)?;
        let target = self.cache.prepare(0, [Ok(&**g)], pattern.has_node_colors())?;
        Ok(Some((pattern, target)))
    }
}

/// `limit` is in big-endian bytes, here and below.
#[pyfunction]
fn _count<'py>(
    job: &Job,
    graphs: (Object<'py>, Object<'py>),
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    induced: bool,
    distinct: bool,
    limit: Option<&[u8]>,
) -> PyResult<Object<'py>> {
    let (py, limit) = (graphs.0.py(), limit.map(UBig::from_be_bytes));
    let (query, _) = Query::read(job, [&graphs.0, &graphs.1], [node_attr, edge_attr])?;
    let count =
        job.run(py, query.size(), move |control| match query.prepare(induced, control)? {
            Some((pattern, target)) => {
                Counter::new(&pattern, distinct, limit).count(&target, control)
            }
            None => Ok(UBig::ZERO),
        })?;
    to_int(py, &count)
}

#[pyfunction]
fn _count_each<'py>(
    job: &Job,
    graphs: (Object<'py>, Bound<'py, PySource>),
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    induced: bool,
    distinct: bool,
    limit: Option<&[u8]>,
) -> PyResult<Bound<'py, PyList>> {
    let (py, limit) = (graphs.0.py(), limit.map(UBig::from_be_bytes));
    let (pattern, source) = (job.read(&graphs.0, node_attr, edge_attr)?, graphs.1.get().shared());
    pattern.require_storable(py)?;
    let size = (0..source.count()).map(|index| source.size(index)).sum::<usize>() + pattern.size();
    let (pattern, cache) = (pattern.core.clone(), cache_of(Arc::downgrade(&source) as _));
    let counts = job.run(py, size, move |control| {
        let pattern = Pattern::new(&pattern, induced, control)?;
        Counter::new(&pattern, distinct, limit).count_each(&*source, &cache, control)
    })?;
    int_list(&counts, &mut job.pacer(py))
}

#[pyfunction]
fn _embeddings<'py>(
    job: Bound<'py, Job>,
    graphs: (Object<'py>, Object<'py>),
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    induced: bool,
    distinct: bool,
) -> PyResult<PyEmbeddings> {
    let (query, names) = Query::read(job.get(), [&graphs.0, &graphs.1], [node_attr, edge_attr])?;
    let walk = job.get().run(job.py(), query.size(), move |control| {
        let start = |(pattern, target)| {
            Embeddings::new(Arc::new(pattern), target, distinct, &control.meter())
        };
        query.prepare(induced, control)?.map(start).transpose()
    })?;
    Ok(PyEmbeddings { _guard: GuardOnDrop, walk, job: job.unbind(), names })
}

#[pyclass(name = "_Embeddings", module = "conauto_rs._core")]
pub struct PyEmbeddings {
    _guard: GuardOnDrop,
    walk: Option<Embeddings>,
    job: Py<Job>,
    names: [Names; 2],
}

#[pymethods]
impl PyEmbeddings {
    /// The next embedding, or None.
    fn next_dict<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyDict>>> {
        let (deadline, walk) = (self.job.get().pacer(py).deadline, self.walk.as_mut());
        let Some(walk) = walk else { return Ok(None) };
        let images = interruptible(py, 0, deadline, move |limits| {
            // One step may be too short to poll, however many there are.
            Meter::new(&conauto_core::Limits { interrupt: None, ..*limits }).poll()?;
            { walk }.advance(&Meter::new(limits))
        })?;
        images.map(|images| mapping_dict(py, images, self.names.each_ref())).transpose()
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.names.iter().try_for_each(|names| visit.call(names))
    }
}
