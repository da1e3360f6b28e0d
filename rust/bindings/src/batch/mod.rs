//! A stream of Python graphs, or a collection, through the core's pipeline, for `_batch.py`.

mod work;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use conauto_core::GraphSpec;
use conauto_core::batch::{
    Block, Classes, GraphBlock, Pipeline, Question, Source, SourceBlock, Task,
};
use numpy::PyArray1;
use pyo3::exceptions::{PyException, PyMemoryError, PyValueError, PyWarning};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyIterator, PyList};
use pyo3::{PyTraverseError, PyVisit};

use crate::blame::blame;
use crate::collections::source_of;
use crate::errors::{OrRaise, push, reserve, to_py};
use crate::input::{self, Input, Options};
use crate::objects::{self, Object};
use crate::runtime::gil::interruptible;
use crate::runtime::pacer::Pacer;
use crate::runtime::shutdown::GuardOnDrop;
use crate::settings::parse_settings;
use crate::warnings::Warned;
use work::{Graphs, Work};

/// A collection's blocks are this many times as long as others: nothing is converted ahead for them.
const LAZY_BLOCK_FACTOR: usize = 4;

/// The pipeline's oldest block, solved.
pub fn pop<B: Block>(py: Python<'_>, pipeline: &mut Pipeline<B>) -> PyResult<Option<Arc<Task<B>>>> {
    interruptible(py, pipeline.work_ahead(), None, |limits| {
        pipeline.pop(limits.interrupt.unwrap_or(&|| false))
    })
}

/// Each of the first four methods gives the results of the next block, or `None` at the end. An error is
/// raised after the results of all graphs before it, whatever the number of threads.
#[pyclass(name = "_Batch", module = "conauto_rs._core")]
pub struct Batch {
    _guard: GuardOnDrop,
    /// `None` once it has ended or failed.
    source: Option<Py<PyIterator>>,
    /// In place of `source`, for a collection whose graphs the solving threads make.
    lazy: Option<Arc<dyn Source>>,
    question: Question,
    skips_errors: bool,
    key: Option<Py<PyAny>>,
    node_attr: Option<Py<PyAny>>,
    edge_attr: Option<Py<PyAny>>,
    timeout: Option<Duration>,
    /// `None` once a graph has failed.
    pipeline: Option<Pipeline<Work>>,
    /// The items in the pipeline as they were passed in, for `firsts`.
    originals: VecDeque<Py<PyAny>>,
    classes: Classes,
    /// What `collect` has gathered: all answers, and where each ends.
    column: (Vec<u8>, Vec<i64>),
    warned: Warned,
    failure: Option<PyErr>,
    read: usize,
    /// How many graphs have been answered.
    #[pyo3(get)]
    done: usize,
    /// How many of them were skipped.
    #[pyo3(get)]
    skipped: usize,
    /// The index of the first that was, and why.
    #[pyo3(get)]
    first_skipped: Option<(usize, String)>,
}

#[pymethods]
impl Batch {
    /// `reading` is `key`, `node_attr` and `edge_attr`.
    #[new]
    fn new<'py>(
        items: &Object<'py>,
        reading: [Option<Object<'py>>; 3],
        question: &str,
        skips_errors: bool,
        timeout: Option<&Object<'py>>,
        scheme: Option<&Object<'py>>,
        threads: Option<usize>,
    ) -> PyResult<Self> {
        let settings = parse_settings(timeout, scheme, threads)?;
        let [key, node_attr, edge_attr] = reading;
        Options::new(node_attr.as_ref(), edge_attr.as_ref())?;
        let question = match question {
            "certificate" => Question::Certificate,
            "class" => Question::ClassKey,
            "orbits" => Question::Orbits,
            "labeling" => Question::Labeling,
            _ => return Err(PyValueError::new_err(format!("unknown question {question:?}"))),
        };
        let lazy = if key.is_none() { source_of(items)? } else { None };
        Ok(Self {
            _guard: GuardOnDrop,
            source: lazy.is_none().then(|| items.try_iter().map(Bound::unbind)).transpose()?,
            lazy,
            question,
            skips_errors,
            key: key.map(Bound::unbind),
            node_attr: node_attr.map(Bound::unbind),
            edge_attr: edge_attr.map(Bound::unbind),
            timeout: settings.timeout,
            pipeline: Some(Pipeline::new(settings)),
            originals: VecDeque::new(),
            classes: Classes::default(),
            column: (Vec::new(), vec![0]),
            warned: Warned::default(),
            failure: None,
            read: 0,
            done: 0,
            skipped: 0,
            first_skipped: None,
        })
    }

    fn certificates<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let Some(task) = self.next_block(py, false)? else {
            return Ok(None);
        };
        let certificates = objects::list(py)?;
        for certificate in task.certificates() {
            let is_skipped = certificate.is_empty();
            certificates
                .append((!is_skipped).then(|| objects::bytes(py, certificate)).transpose()?)?;
        }
        Ok(Some(certificates))
    }

    /// Class numbers, as native 64-bit integers; -1 for a skipped item.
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
                    *number = match certificate {
                        [] => -1,
                        _ => self.classes.insert(certificate).or_raise()?.0 as i64,
                    }
                    .to_ne_bytes();
                }
                Ok(())
            });
        numbers.map(Some)
    }

    /// The items that start a new class, or their indices in a lazy collection.
    fn firsts<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let Some(task) = self.next_block(py, true)? else {
            return Ok(None);
        };
        self.classes.prepare(task.certificates());
        let (firsts, certificates) = (objects::list(py)?, task.certificates());
        for (index, certificate) in (self.done - certificates.len()..).zip(certificates) {
            let original = self.originals.pop_front();
            if !certificate.is_empty() && self.classes.insert(certificate).or_raise()?.1 {
                match original {
                    Some(original) => firsts.append(original)?,
                    None => firsts.append(objects::int(py, index as i64)?)?,
                }
            }
        }
        Ok(Some(firsts))
    }

    /// Adds the answers to those that `column` returns, and gives their number.
    fn collect(&mut self, py: Python<'_>) -> PyResult<Option<usize>> {
        let Some(task) = self.next_block(py, false)? else {
            return Ok(None);
        };
        let (bytes, ends) = &mut self.column;
        for answer in task.certificates() {
            reserve(bytes, answer.len())?;
            bytes.extend_from_slice(answer);
            push(ends, bytes.len() as i64)?;
        }
        Ok(Some(task.certificates().len()))
    }

    /// The bytes of all collected answers, and their offsets. A skipped graph has no bytes.
    fn column<'py>(
        &mut self,
        py: Python<'py>,
    ) -> (Bound<'py, PyArray1<u8>>, Bound<'py, PyArray1<i64>>) {
        let (bytes, offsets) = std::mem::take(&mut self.column);
        (PyArray1::from_vec(py, bytes), PyArray1::from_vec(py, offsets))
    }

    /// Whether `firsts` gives indices into a collection, and not items.
    #[getter]
    fn is_lazy(&self) -> bool {
        self.lazy.is_some()
    }

    /// Stops the helper threads and frees the memory.
    fn close(&mut self, py: Python<'_>) {
        Pacer::enter(py);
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
    fn next_block(&mut self, py: Python<'_>, keep: bool) -> PyResult<Option<Arc<Task<Work>>>> {
        Pacer::enter(py);
        let Some(mut pipeline) = self.pipeline.take() else {
            return self.failure.take().map_or(Ok(None), Err);
        };
        while self.has_unread() && pipeline.wants_more() {
            let graphs = match &self.lazy {
                Some(lazy) => {
                    let most = pipeline.block_len();
                    let most =
                        if most > LAZY_BLOCK_FACTOR { LAZY_BLOCK_FACTOR * most } else { most };
                    let block = SourceBlock::new(lazy.clone(), self.read, most);
                    self.read += block.count();
                    Graphs::Lazy(block)
                }
                None => self.read_block(py, pipeline.block_len(), keep)?,
            };
            let work = Work { graphs, question: self.question, skips_errors: self.skips_errors };
            if work.count() > 0 {
                pipeline.push(work);
            }
        }
        let Some(task) = pop(py, &mut pipeline)? else {
            self.warned.finish(py)?;
            return self.failure.take().map_or(Ok(None), Err);
        };
        if let Some((index, error)) = task.skipped().first() {
            self.note_skipped(self.done + index, || error.to_string());
            self.skipped += task.skipped().len();
        }
        self.done += task.certificates().len();
        match task.error() {
            Some(error) => self.fail(py, to_py(error.clone()), self.done, true)?,
            None => self.pipeline = Some(pipeline),
        }
        Ok(Some(task))
    }

    fn has_unread(&self) -> bool {
        self.source.is_some() || self.lazy.as_ref().is_some_and(|lazy| self.read < lazy.count())
    }

    /// Keeps the cause unless an earlier one is known. Items are converted ahead of the solver.
    fn note_skipped(&mut self, index: usize, cause: impl FnOnce() -> String) {
        if self.first_skipped.as_ref().is_none_or(|(first, _)| index < *first) {
            self.first_skipped = Some((index, cause()));
        }
    }

    fn read_block(&mut self, py: Python<'_>, most: usize, keep: bool) -> PyResult<Graphs> {
        let (mut block, mut gaps) = (GraphBlock::new(most), Vec::new());
        let Some(source) = self.source.take() else {
            return Ok(Graphs::Converted(block, gaps));
        };
        let mut source = source.into_bound(py);
        while let Some(item) = source.next() {
            let item = match item {
                Ok(item) => item,
                Err(error) => {
                    self.fail(py, error, self.read, false)?;
                    break;
                }
            };
            let graph = match self.convert(&item).map_err(|error| normalized(py, error)) {
                Ok(graph) => graph,
                Err(error) if self.skips_errors && blames_item(py, &error) => {
                    self.note_skipped(self.read, || error.value(py).to_string());
                    gaps.push(block.count());
                    Arc::new(conauto_core::Graph::build(&GraphSpec::default()).or_raise()?)
                }
                Err(error) => {
                    self.fail(py, error, self.read, true)?;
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
        Ok(Graphs::Converted(block, gaps))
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
        self.failure = Some(blamed(py, error, index, reword)?);
        Ok(())
    }
}

/// Makes the exception's object, for which PyO3 would release the GIL. That is unsafe at exit.
fn normalized(py: Python<'_>, error: PyErr) -> PyErr {
    error.restore(py);
    PyErr::fetch(py)
}

/// The error, saying that it is about graph `index`. Ctrl-C and the like are raised instead.
pub fn blamed(py: Python<'_>, error: PyErr, index: usize, reword: bool) -> PyResult<PyErr> {
    let error = normalized(py, error);
    if !error.is_instance_of::<PyException>(py) {
        return Err(error);
    }
    blame(error.value(py), &format!("graph {index}"), reword).map(|()| error)
}

/// Whether it says that an item is bad, and not that the whole batch should stop.
fn blames_item(py: Python<'_>, error: &PyErr) -> bool {
    error.is_instance_of::<PyException>(py)
        && !error.is_instance_of::<PyMemoryError>(py)
        && !error.is_instance_of::<PyWarning>(py)
}
