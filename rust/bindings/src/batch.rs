//! A stream of Python graphs through the core's pipeline, for `_batch.py`.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use conauto_core::batch::{Block, Classes, GraphBlock, Pipeline, Task};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyIterator, PyList};
use pyo3::{PyTraverseError, PyVisit};

use crate::blame::blame;
use crate::errors::{OrRaise, to_py};
use crate::gil::interruptible;
use crate::input::{self, Input, Options};
use crate::objects::{self, Object};
use crate::pacer::Pacer;
use crate::settings::parse_settings;
use crate::shutdown::{GuardOnDrop, guard_thread};
use crate::warnings::Warned;

/// The pipeline's oldest block, solved.
pub fn pop<B: Block>(py: Python<'_>, pipeline: &mut Pipeline<B>) -> PyResult<Option<Arc<Task<B>>>> {
    interruptible(py, pipeline.work_ahead(), None, |limits| {
        pipeline.pop(limits.interrupt.unwrap_or(&|| false))
    })
}

/// Each of the three methods gives the results of the next block, or `None` at the end. An error is
/// raised after the results of all graphs before it, whatever the number of threads.
#[pyclass(name = "_Batch", module = "conauto_rs._core")]
pub struct Batch {
    _guard: GuardOnDrop,
    /// `None` once it has ended or failed.
    source: Option<Py<PyIterator>>,
    key: Option<Py<PyAny>>,
    node_attr: Option<Py<PyAny>>,
    edge_attr: Option<Py<PyAny>>,
    timeout: Option<Duration>,
    /// `None` once a graph has failed.
    pipeline: Option<Pipeline<GraphBlock>>,
    /// The items in the pipeline as they were passed in, for `firsts`.
    originals: VecDeque<Py<PyAny>>,
    classes: Classes,
    warned: Warned,
    failure: Option<PyErr>,
    read: usize,
    /// How many graphs have been answered.
    #[pyo3(get)]
    done: usize,
}

#[pymethods]
impl Batch {
    #[new]
    fn new<'py>(
        items: Bound<'py, PyIterator>,
        key: Option<Object<'py>>,
        node_attr: Option<Object<'py>>,
        edge_attr: Option<Object<'py>>,
        timeout: Option<&Object<'py>>,
        scheme: Option<&Object<'py>>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let settings = parse_settings(timeout, scheme, threads)?;
        Options::new(node_attr.as_ref(), edge_attr.as_ref())?;
        Ok(Self {
            _guard: GuardOnDrop,
            source: Some(items.unbind()),
            key: key.map(Bound::unbind),
            node_attr: node_attr.map(Bound::unbind),
            edge_attr: edge_attr.map(Bound::unbind),
            timeout: settings.timeout,
            pipeline: Some(Pipeline::new(settings)),
            originals: VecDeque::new(),
            classes: Classes::default(),
            warned: Warned::default(),
            failure: None,
            read: 0,
            done: 0,
        })
    }

    fn certificates<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let Some(task) = self.next_block(py, false)? else {
            return Ok(None);
        };
        let certificates = objects::list(py)?;
        for certificate in task.certificates() {
            certificates.append(objects::bytes(py, certificate)?)?;
        }
        Ok(Some(certificates))
    }

    /// Class numbers, as native 64-bit integers.
    fn class_numbers<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyByteArray>>> {
        let Some(task) = self.next_block(py, false)? else {
            return Ok(None);
        };
        self.classes.prepare(task.certificates());
        let numbers =
            PyByteArray::new_with(py, task.certificates().len() * size_of::<i64>(), |out| {
                for (number, certificate) in
                    out.as_chunks_mut().0.iter_mut().zip(task.certificates())
                {
                    *number = (self.classes.insert(certificate).or_raise()?.0 as i64).to_ne_bytes();
                }
                Ok(())
            });
        numbers.map(Some)
    }

    /// The items that start a new class.
    fn firsts<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let Some(task) = self.next_block(py, true)? else {
            return Ok(None);
        };
        self.classes.prepare(task.certificates());
        let (firsts, certificates) = (objects::list(py)?, task.certificates());
        for (original, certificate) in self.originals.drain(..certificates.len()).zip(certificates)
        {
            if self.classes.insert(certificate).or_raise()?.1 {
                firsts.append(original)?;
            }
        }
        Ok(Some(firsts))
    }

    /// Stops the helper threads and frees the memory.
    fn close(&mut self) {
        guard_thread();
        (self.source, self.pipeline, self.failure) = (None, None, None);
        (self.originals, self.classes) = Default::default();
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.source)?;
        visit.call(&self.key)?;
        visit.call(&self.node_attr)?;
        visit.call(&self.edge_attr)?;
        self.originals.iter().try_for_each(|original| visit.call(original))
    }
}

impl Batch {
    fn next_block(
        &mut self,
        py: Python<'_>,
        keep: bool,
    ) -> PyResult<Option<Arc<Task<GraphBlock>>>> {
        guard_thread();
        let Some(mut pipeline) = self.pipeline.take() else {
            return self.failure.take().map_or(Ok(None), Err);
        };
        while self.source.is_some() && pipeline.wants_more() {
            let block = self.read_block(py, pipeline.block_len(), keep)?;
            if block.count() > 0 {
                pipeline.push(block);
            }
        }
        let Some(task) = pop(py, &mut pipeline)? else {
            return self.failure.take().map_or(Ok(None), Err);
        };
        self.done += task.certificates().len();
        match task.error() {
            Some(error) => self.fail(py, to_py(error.clone()), self.done, true)?,
            None => self.pipeline = Some(pipeline),
        }
        Ok(Some(task))
    }

    fn read_block(&mut self, py: Python<'_>, most: usize, keep: bool) -> PyResult<GraphBlock> {
        let mut block = GraphBlock::new(most);
        let Some(source) = self.source.take() else {
            return Ok(block);
        };
        let mut source = source.into_bound(py);
        while let Some(item) = source.next() {
            let from_source = item.is_err();
            let (item, graph) =
                match item.and_then(|item| self.convert(&item).map(|graph| (item, graph))) {
                    Ok(converted) => converted,
                    Err(error) => {
                        self.fail(py, error, self.read, !from_source)?;
                        break;
                    }
                };
            self.read += 1;
            if keep {
                self.originals.push_back(item.unbind());
            }
            if !block.add(graph) {
                self.source = Some(source.unbind());
                break;
            }
        }
        Ok(block)
    }

    #[inline]
    fn convert(&self, item: &Object<'_>) -> PyResult<Arc<conauto_core::Graph>> {
        let py = item.py();
        let mut pacer = Pacer::new(py, self.timeout);
        let item = match &self.key {
            Some(key) => {
                let graph = key.bind(py).call1((item,))?;
                // A key that is written in C runs no signal handlers itself.
                py.check_signals()?;
                pacer.after_callback()?;
                &{ graph }
            }
            None => item,
        };
        let [node_attr, edge_attr] =
            [&self.node_attr, &self.edge_attr].map(|attr| attr.as_ref().map(|attr| attr.bind(py)));
        let options = Options::new(node_attr, edge_attr)?.nameless().once(&self.warned);
        let graph = input::read(item, options, &mut pacer)?;
        graph.require_storable(py)?;
        Ok(match graph {
            Input::Given(graph) => graph.get().core.clone(),
            Input::Made(graph) => graph.core,
        })
    }

    /// Keeps the error of graph `index` until the graphs before it have been answered. Ctrl-C does
    /// not wait for them.
    fn fail(&mut self, py: Python<'_>, error: PyErr, index: usize, reword: bool) -> PyResult<()> {
        // PyO3 would release the GIL to make the exception's object, which is unsafe at exit.
        error.restore(py);
        let error = PyErr::fetch(py);
        if !error.is_instance_of::<PyException>(py) {
            return Err(error);
        }
        blame(error.value(py), &format!("graph {index}"), reword)?;
        self.failure = Some(error);
        Ok(())
    }
}
