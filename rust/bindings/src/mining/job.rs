//! One call of a mining function: its deadline, its threads and its progress.

use std::sync::Arc;
use std::time::Instant;

use conauto_core::Error;
use conauto_core::batch::Settings;
use conauto_mining::{Control, Progress};
use pyo3::prelude::*;

use crate::input::{self, Input, Options};
use crate::objects::Object;
use crate::runtime::pacer::Pacer;
use crate::settings::parse_settings;

/// The deadline runs from when the job is made, and covers both reading and mining.
#[pyclass(frozen, name = "_Job", module = "conauto_rs._core")]
pub struct Job {
    pub settings: Settings,
    deadline: Option<Instant>,
    progress: Arc<Progress>,
}

#[pymethods]
impl Job {
    #[new]
    fn new(timeout: Option<&Object<'_>>, threads: Option<usize>) -> PyResult<Self> {
        let settings = parse_settings(timeout, None, threads)?;
        Ok(Self { settings, deadline: settings.deadline(), progress: Arc::default() })
    }

    /// The tasks that are done, and all that are known so far. Another thread reads it for the bar.
    fn progress(&self) -> (u64, u64) {
        self.progress.get()
    }
}

impl Job {
    /// For loops that hold the GIL.
    pub fn pacer<'py>(&self, py: Python<'py>) -> Pacer<'py> {
        let mut pacer = Pacer::new(py, None);
        pacer.deadline = self.deadline;
        pacer
    }

    /// Reads anything that counts as a graph.
    pub fn read<'py>(
        &self,
        graph: &Object<'py>,
        node_attr: Option<&Object<'py>>,
        edge_attr: Option<&Object<'py>>,
    ) -> PyResult<Input<'py>> {
        let mut pacer = self.pacer(graph.py());
        input::read(graph, Options::new(node_attr, edge_attr)?, &mut pacer)
    }

    /// Runs `work` on `size` vertices and edges without the GIL, until the deadline or Ctrl-C.
    ///
    /// Large work gets a thread of its own, so it may make single passes over its graphs without
    /// polling. It must neither use nor drop a Python object.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        size: usize,
        work: impl FnOnce(&Control) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<T> {
        let (Settings { threads, kernel, .. }, progress) = (self.settings, self.progress.clone());
        self.pacer(py).stoppable(size, move |&limits| {
            let control = Control { limits, threads, kernel, progress: Some(&progress) };
            control.meter().poll()?;
            work(&control)
        })
    }
}
