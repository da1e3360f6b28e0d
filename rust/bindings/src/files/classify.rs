//! `conauto-rs unique` and `classify`: from files to lines of output, with no Python object a
//! graph.

use conauto_core::batch::{FileBlock, Listed, Listing, Pipeline, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::reader::FileReader;
use super::source::{describe, raise};
use crate::batch::pop;
use crate::errors::OrRaise;
use crate::objects::{self, Object};
use crate::runtime::pacer::Pacer;
use crate::settings::parse_settings;

/// The classes of the graphs in a series of files.
#[pyclass(name = "_FileClassifier", module = "conauto_rs._core")]
pub struct FileClassifier {
    settings: Settings,
    listing: Listing,
}

#[pymethods]
impl FileClassifier {
    #[new]
    fn new(output: &str, threads: Option<usize>, timeout: Option<&Object<'_>>) -> PyResult<Self> {
        let listed = match output {
            "lines" => Listed::Lines,
            "positions" => Listed::Positions,
            "classes" => Listed::Classes,
            _ => return Err(PyValueError::new_err(format!("unknown output {output:?}"))),
        };
        Ok(Self {
            settings: parse_settings(timeout, None, threads)?,
            listing: Listing::new(listed),
        })
    }

    /// Classifies a file, calling `sink(output, graphs, classes)` as it goes. All that comes
    /// before a faulty graph is sent before the error is raised.
    fn feed(&mut self, file: &mut FileReader, sink: &Object<'_>) -> PyResult<()> {
        Pacer::enter(sink.py());
        if self.listing.listed() == Listed::Lines && file.lines().is_none() {
            return Err(PyValueError::new_err(format!(
                "{}: only graph6, sparse6 and digraph6 have lines to echo; pass --positions",
                file.name
            )));
        }
        let (py, first) = (sink.py(), self.listing.graph_count());
        let mut pipeline = Pipeline::new(self.settings);
        let mut input_left = Ok(true);
        loop {
            while matches!(input_left, Ok(true)) && pipeline.wants_more() {
                let mut block = FileBlock::for_classes(file.on_skip.is_some());
                input_left = match fill(py, &mut block, file, pipeline.block_len()) {
                    Err(error) if !error.is_instance_of::<PyValueError>(py) => return Err(error),
                    outcome => outcome,
                };
                pipeline.push(block);
            }
            let Some(task) = pop(py, &mut pipeline)? else {
                break;
            };
            let before = self.listing.graph_count() - first;
            let place = |index: usize| match task.block().line_number(index) {
                Some(line) => format!("{}, line {line}", file.name),
                None => format!("{}, graph {}", file.name, before + index),
            };
            self.listing.record(&task).or_raise()?;
            for (index, error) in task.skipped() {
                // The reader has reported the gaps.
                if let Some(on_skip) =
                    file.on_skip.as_ref().filter(|_| !task.block().is_gap(*index))
                {
                    on_skip.call1(py, (describe(&place(*index), error).value(py).to_string(),))?;
                }
            }
            if let Some(error) = task.error() {
                self.send(sink)?;
                return Err(describe(&place(task.certificates().len()), error));
            }
            if self.listing.is_due() {
                self.send(sink)?;
            }
        }
        self.send(sink)?;
        input_left.map(drop)
    }
}

impl FileClassifier {
    fn send(&mut self, sink: &Object<'_>) -> PyResult<()> {
        let text = objects::bytes(sink.py(), self.listing.text())?;
        self.listing.clear();
        sink.call1((text, self.listing.graph_count(), self.listing.class_count())).map(drop)
    }
}

/// Adds up to `most` graphs; false if the file has ended.
fn fill(
    py: Python<'_>,
    block: &mut FileBlock,
    file: &mut FileReader,
    most: usize,
) -> PyResult<bool> {
    if let Some(reader) = file.lines() {
        return block.add_lines(reader, most).map_err(|error| raise(&file.name, error));
    }
    while block.has_room(most) {
        match file.next_record(py)? {
            Some(Some(record)) => block.add_graph(record.graph),
            Some(None) => block.add_gap(),
            None => return Ok(false),
        }
    }
    Ok(true)
}
