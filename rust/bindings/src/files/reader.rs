//! The graphs of one file or TU folder, as a Python iterator.

use conauto_core::formats::{FileType, FormatError, Hints, Name, Options, Reader, Record, tu};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyIterator, PyString, PyTuple};

use super::options::ReadOptions;
use super::source::{Chunks, raise, warn};
use crate::graph::Graph;
use crate::objects::Object;
use crate::runtime::pacer::{Pacer, abandonable};
use crate::runtime::shutdown::GuardOnDrop;

/// A file's name for messages, and its chunks of bytes.
type NamedChunks<'py> = (String, Bound<'py, PyAny>);

/// The types of file in which each graph is a record of its own.
const RECORD_TYPES: [FileType; 4] =
    [FileType::Graph6, FileType::Gspan, FileType::Dimacs, FileType::Dreadnaut];

enum Input {
    Stream(Reader<Chunks>),
    Dataset(tu::Dataset, Options),
    /// Graphs that another library has read.
    Graphs(Py<PyIterator>),
}

#[pyclass(name = "_FileReader", module = "conauto_rs._core")]
pub struct FileReader {
    _guard: GuardOnDrop,
    pub name: String,
    input: Input,
    /// A collection gives its warning once, not for every graph.
    has_warned: bool,
    /// If it is set, a bad graph is read as `None`, and this is called with the reason.
    #[pyo3(set)]
    pub on_skip: Option<Py<PyAny>>,
}

impl FileReader {
    fn reading(name: String, input: Input) -> Self {
        Self { _guard: GuardOnDrop, name, input, has_warned: false, on_skip: None }
    }

    /// The reader, if it is one of graph6 lines.
    pub fn lines(&mut self) -> Option<&mut Reader<Chunks>> {
        match &mut self.input {
            Input::Stream(reader) if reader.file_type() == FileType::Graph6 => Some(reader),
            _ => None,
        }
    }

    /// `None` at the end, and `Some(None)` for a graph that was skipped.
    pub fn next_record(&mut self, py: Python<'_>) -> PyResult<Option<Option<Record>>> {
        let mut spoils_the_rest = false;
        let record = match &mut self.input {
            Input::Dataset(dataset, options) => dataset.next_graph(options),
            Input::Graphs(graphs) => {
                let Some(graph) = graphs.bind(py).clone().next().transpose()? else {
                    return Ok(None);
                };
                if graph.is_none() {
                    return Ok(Some(None));
                }
                let graph = graph.cast::<Graph>()?.get();
                graph.require_storable(py)?;
                Ok(Some(conauto_core::Graph::clone(&graph.core).into()))
            }
            Input::Stream(reader) => match reader.next_pending() {
                Ok(Some(pending)) => {
                    spoils_the_rest = !RECORD_TYPES.contains(&reader.file_type());
                    abandonable(py, pending.size, || pending.finish())?.map(Some)
                }
                Ok(None) => Ok(None),
                Err(error) => return Err(raise(&self.name, error)),
            },
        };
        let record = match (record.map_err(|error| raise(&self.name, error)), &self.on_skip) {
            (Err(error), Some(on_skip))
                if !spoils_the_rest && error.is_instance_of::<PyValueError>(py) =>
            {
                return on_skip.call1(py, (error.value(py).to_string(),)).map(|_| Some(None));
            }
            (record, _) => record?,
        };
        if let Some(Record { notes, .. }) = &record
            && !notes.is_empty()
            && !std::mem::replace(&mut self.has_warned, true)
        {
            notes.iter().try_for_each(|note| warn(py, &self.name, note))?;
        }
        Ok(record.map(Some))
    }
}

fn load<T>(
    (name, chunks): &NamedChunks<'_>,
    parse: impl FnOnce(Chunks) -> Result<T, FormatError>,
) -> PyResult<T> {
    parse(Chunks::new(chunks)?).map_err(|error| raise(name, error))
}

#[pymethods]
impl FileReader {
    #[new]
    fn new(file: NamedChunks<'_>, format: Option<&str>, options: &Object<'_>) -> PyResult<Self> {
        Pacer::enter(options.py());
        let mut hints = Hints::default().file_name(&file.0);
        if let Some(column) = ReadOptions::by(options)? {
            hints = hints.by(column);
        }
        let options = ReadOptions::to_core(options)?;
        if let Some(name) = format {
            let unknown = || PyValueError::new_err(format!("unknown format {name:?}"));
            hints = hints.file_type(FileType::from_name(name).ok_or_else(unknown)?);
        }
        let open = |chunks| Reader::with_hints(chunks, options, &hints);
        let input = Input::Stream(load(&file, open)?);
        Ok(Self::reading(file.0, input))
    }

    #[staticmethod]
    fn from_tu(
        indicator: NamedChunks<'_>,
        arcs: NamedChunks<'_>,
        node_labels: Option<NamedChunks<'_>>,
        edge_labels: Option<NamedChunks<'_>>,
        options: &Object<'_>,
    ) -> PyResult<Self> {
        Pacer::enter(options.py());
        let options = ReadOptions::to_core(options)?;
        let mut dataset = load(&indicator, tu::Dataset::new)?;
        load(&arcs, |chunks| dataset.read_arcs(chunks))?;
        if let Some(file) = node_labels {
            load(&file, |chunks| dataset.read_node_labels(chunks))?;
        }
        if let Some(file) = edge_labels {
            load(&file, |chunks| dataset.read_edge_labels(chunks))?;
        }
        let input = Input::Dataset(dataset, options);
        Ok(Self::reading(arcs.0, input))
    }

    #[staticmethod]
    fn of(name: String, graphs: &Object<'_>) -> PyResult<Self> {
        Pacer::enter(graphs.py());
        Ok(Self::reading(name, Input::Graphs(graphs.try_iter()?.unbind())))
    }

    #[getter]
    fn format(&self) -> &'static str {
        match &self.input {
            Input::Stream(reader) => reader.file_type().name(),
            Input::Dataset(..) => "tu",
            Input::Graphs(_) => "graphs",
        }
    }

    /// The next few whole lines, for another library to parse. Empty at the end.
    fn next_text<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        Pacer::enter(py);
        let text = match &mut self.input {
            Input::Stream(reader) => reader.next_text().map_err(|e| raise(&self.name, e))?,
            _ => &[],
        };
        crate::objects::bytes(py, text)
    }

    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Option<Graph>>> {
        Pacer::enter(py);
        let record = match self.next_record(py)? {
            Some(Some(record)) => record,
            ended_or_skipped => return Ok(ended_or_skipped.map(|_| None)),
        };
        let names = record.names.map(|names| name_tuple(py, names)).transpose()?;
        Ok(Some(Some(Graph::from_core(record.graph, names))))
    }
}

fn name_tuple(py: Python<'_>, names: Vec<Name>) -> PyResult<Py<PyTuple>> {
    let objects = names.into_iter().map(|name| match name {
        Name::Text(text) => Ok(PyString::from_bytes(py, text.as_bytes())?.into_any()),
        Name::Integer(value) => match u32::try_from(value) {
            Ok(small) => crate::objects::int(py, small),
            Err(_) => value.into_bound_py_any(py),
        },
    });
    Ok(Pacer::new(py, None).list(objects)?.as_sequence().to_tuple()?.unbind())
}
