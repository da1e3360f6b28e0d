//! The solving functions for one graph or one pair.

use std::sync::Arc;

use conauto_core::batch::{Settings, solve_promptly};
use conauto_core::{Error, Limits, Method, Solver, Stats};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::compare::with_common_colors;
use crate::errors::show;
use crate::gil::interruptible;
use crate::graph::Graph;
use crate::input::{self, Options};
use crate::objects::{self, Object};
use crate::pacer::Pacer;
use crate::results::{Bijection, Group};
use crate::settings::parse_settings;
use crate::shutdown::{GuardOnDrop, guard_thread};
use crate::warnings::Warned;

/// Room for the certificate of a molecule, which would else grow in several steps.
const USUAL_CERTIFICATE: usize = 256;

type Keyword<'a, 'py> = Option<&'a Object<'py>>;
type Counters = (u64, u64, u64);

fn counters(stats: &Stats) -> Counters {
    (stats.nodes, stats.refinements, stats.backjumps)
}

/// One call from Python. Its deadline covers both reading and solving.
struct Call<'py> {
    settings: Settings,
    pacer: Pacer<'py>,
}

impl<'py> Call<'py> {
    #[inline]
    fn start(py: Python<'py>, timeout: Keyword<'_, 'py>) -> PyResult<Self> {
        let settings = parse_settings(timeout, None)?;
        Ok(Self { settings, pacer: Pacer::new(py, settings.timeout) })
    }

    /// Runs a search on one graph or two, until the deadline or Ctrl-C.
    #[inline]
    fn search<T: Send + 'static, const N: usize>(
        &self,
        graphs: [&Arc<conauto_core::Graph>; N],
        work: impl FnOnce(&mut Solver, [&conauto_core::Graph; N], &Limits) -> Result<T, Error>
        + Send
        + 'static,
    ) -> PyResult<T> {
        let size = graphs.iter().map(|graph| graph.n() + graph.edge_count()).sum();
        let settings = &self.settings;
        interruptible(self.pacer.py, size, self.pacer.deadline, move |limits| {
            solve_promptly(graphs, settings, limits, work)
        })
    }
}

fn solve_pair<'py>(
    [a, b]: [&Object<'py>; 2],
    method: Method,
    options: impl Fn() -> PyResult<Options<'py>>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<(Option<Bijection>, Counters)> {
    let py = a.py();
    let mut call = Call::start(py, timeout)?;
    let pacer = &mut call.pacer;
    let warned = Warned::default();
    let a = input::read(a, options()?.once(&warned), pacer)?;
    let b = input::read(b, options()?.once(&warned), pacer)?;
    let common = with_common_colors(&a, &b, pacer)?;
    let graphs = common.as_ref().map_or([&a.core, &b.core], |cores| cores.each_ref());
    let found = call.search(graphs, move |solver, [a, b], limits| {
        solver.find_isomorphism(a, b, method, limits)
    })?;
    let bijection = |images: Vec<u32>| Bijection {
        _guard: GuardOnDrop,
        images: images.into(),
        from: a.clone_names(py),
        to: b.clone_names(py),
    };
    Ok((found.mapping.map(bijection), counters(&found.stats)))
}

/// Tell whether two graphs are isomorphic.
///
/// `node_attr` and `edge_attr` choose the colours that must be kept: an attribute name, a list of
/// names, or a function of the node's or edge's data. After `timeout` seconds the call raises
/// TimeoutError.
#[pyfunction]
#[pyo3(signature = (a, b, *, node_attr=None, edge_attr=None, timeout=None))]
pub fn are_isomorphic<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<bool> {
    if node_attr.or(edge_attr).or(timeout).is_none() && input::differ_in_size(a, b)? {
        return Ok(false);
    }
    let options = || Options::new(node_attr, edge_attr).map(Options::nameless);
    Ok(solve_pair([a, b], Method::Auto, options, timeout)?.0.is_some())
}

/// Return an isomorphism as a dict from the nodes of `a` to those of `b`, or None if there is none.
///
/// The keywords are those of `are_isomorphic`.
#[pyfunction]
#[pyo3(signature = (a, b, *, node_attr=None, edge_attr=None, timeout=None))]
pub fn find_isomorphism<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    if node_attr.or(edge_attr).or(timeout).is_none() && input::differ_in_size(a, b)? {
        return Ok(None);
    }
    let options = || Options::new(node_attr, edge_attr);
    let (bijection, _) = solve_pair([a, b], Method::Auto, options, timeout)?;
    bijection.map(|bijection| bijection.to_dict(a.py())).transpose()
}

#[pyfunction]
pub fn _match<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    method: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<(Option<Bijection>, Counters)> {
    guard_thread();
    let method = match method.extract() {
        Ok("auto") => Method::Auto,
        Ok("conauto") => Method::Conauto,
        Ok("conauto-1.2") => Method::Conauto12,
        _ => {
            let known = "'auto', 'conauto' or 'conauto-1.2'";
            return Err(PyValueError::new_err(format!(
                "method must be {known}, not {}",
                show(method)
            )));
        }
    };
    solve_pair([a, b], method, || Options::new(node_attr, edge_attr), timeout)
}

fn named_group(py: Python<'_>, group: conauto_core::Group, graph: &Graph) -> Group {
    Group {
        _guard: GuardOnDrop,
        group: group.into(),
        n: graph.core.n(),
        names: graph.clone_names(py),
    }
}

#[pyfunction]
pub fn _automorphisms<'py>(
    g: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<(Group, Counters)> {
    let mut call = Call::start(g.py(), timeout)?;
    let pacer = &mut call.pacer;
    let graph = input::read(g, Options::new(node_attr, edge_attr)?, pacer)?;
    let found =
        call.search([&graph.core], |solver, [graph], limits| solver.automorphisms(graph, limits))?;
    Ok((named_group(g.py(), found.group, &graph), counters(&found.stats)))
}

#[pyfunction]
pub fn _canonical_form<'py>(
    g: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<(Bound<'py, Graph>, Bijection, Group, Counters)> {
    let py = g.py();
    let mut call = Call::start(py, timeout)?;
    let pacer = &mut call.pacer;
    let graph = input::read(g, Options::new(node_attr, edge_attr)?, pacer)?;
    graph.require_storable(py)?;
    let found =
        call.search([&graph.core], |solver, [graph], limits| solver.canonical_form(graph, limits))?;
    let labeling = Bijection {
        _guard: GuardOnDrop,
        images: found.labeling.into(),
        from: graph.clone_names(py),
        to: None,
    };
    let group = named_group(py, found.group, &graph);
    Ok((graph.into_object(py)?, labeling, group, counters(&found.stats)))
}

/// Return bytes that are equal for two graphs exactly when the graphs are isomorphic.
///
/// They hold the whole canonical graph with its colours, are the same on every platform, and can be
/// stored. The keywords are those of `are_isomorphic`.
#[pyfunction]
#[pyo3(signature = (g, *, node_attr=None, edge_attr=None, timeout=None))]
pub fn certificate<'py>(
    g: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut call = Call::start(g.py(), timeout)?;
    let pacer = &mut call.pacer;
    let graph = input::read(g, Options::new(node_attr, edge_attr)?.nameless(), pacer)?;
    graph.require_storable(g.py())?;
    let bytes = call.search([&graph.core], |solver, [graph], limits| {
        let mut bytes = Vec::with_capacity(USUAL_CERTIFICATE);
        solver.certificate(graph, limits, &mut bytes).map(|()| bytes)
    })?;
    objects::bytes(g.py(), &bytes)
}
