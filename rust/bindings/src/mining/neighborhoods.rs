//! Neighbourhoods, for Python.

use std::sync::Arc;

use conauto_core::batch::Source;
use conauto_mining::neighborhoods::Neighborhoods;
use numpy::PyArray1;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::job::Job;
use crate::collections::PySource;
use crate::errors::{OrRaise, push, show};
use crate::graph::Graph;
use crate::nodes;
use crate::objects::{self, Object};
use crate::runtime::pacer::abandonable;
use crate::runtime::pacer::parse_timeout;

#[pyclass(frozen, name = "_Neighborhoods", module = "conauto_rs._core")]
pub struct PyNeighborhoods {
    balls: Arc<Neighborhoods>,
    /// For its names.
    graph: Py<Graph>,
}

#[pymethods]
impl PyNeighborhoods {
    #[new]
    fn new<'py>(
        job: &Job,
        graph: &Object<'py>,
        radius: u32,
        nodes: Option<&Object<'py>>,
        node_attr: Option<&Object<'py>>,
        edge_attr: Option<&Object<'py>>,
    ) -> PyResult<Self> {
        let (py, graph) = (graph.py(), job.read(graph, node_attr, edge_attr)?);
        graph.require_storable(py)?;
        let centers = nodes.map(|nodes| vertices_of(job, &graph, nodes)).transpose()?;
        let core = graph.core.clone();
        let balls = job
            .run(py, graph.size(), move |_| Neighborhoods::new(core, radius, centers.as_deref()))?;
        Ok(Self { balls: Arc::new(balls), graph: graph.into_object(py)?.unbind() })
    }

    fn source(&self) -> PySource {
        PySource::new(self.balls.clone())
    }

    /// The ball at `index`, which is in range, with the names that its nodes have in the graph.
    fn ball(&self, py: Python<'_>, index: usize) -> PyResult<Graph> {
        let balls = self.balls.clone();
        let cut = move || (balls.graph(index), balls.vertices(index));
        let (core, vertices) = abandonable(py, self.balls.size(index), cut)?;
        let names = objects::list(py)?;
        for v in vertices {
            names.append(nodes::name(py, &self.graph.get().names, v)?)?;
        }
        Ok(Graph::from_core(core.or_raise()?, Some(objects::tuple(names.as_any())?.unbind())))
    }

    /// Each ball's class. `timeout` is for each ball.
    fn classes<'py>(
        &self,
        py: Python<'py>,
        job: &Job,
        timeout: Option<&Object<'py>>,
    ) -> PyResult<Bound<'py, PyArray1<u32>>> {
        let (balls, timeout) = (self.balls.clone(), parse_timeout(timeout)?);
        let size = self.graph.get().size();
        let classes = job.run(py, size, move |control| balls.classes(timeout, control))?;
        Ok(PyArray1::from_vec(py, classes))
    }
}

fn vertices_of(job: &Job, graph: &Graph, nodes: &Object<'_>) -> PyResult<Vec<u32>> {
    let (mut pacer, mut vertices) = (job.pacer(nodes.py()), Vec::new());
    let index = graph.node_index(&mut pacer)?;
    for node in nodes.try_iter()? {
        let node = node?;
        let missing = || PyValueError::new_err(format!("the graph has no node {}", show(&node)));
        push(&mut vertices, index.find(&node)?.ok_or_else(missing)?)?;
        pacer.advance(1)?;
    }
    Ok(vertices)
}
