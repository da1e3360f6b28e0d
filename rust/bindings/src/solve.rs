//! The solving functions for one graph or one pair.

use std::sync::Arc;

use conauto_core::batch::{Settings, solve_promptly};
use conauto_core::{Error, Limits, Method, Solver, Stats};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::bijection::{Bijection, mapping_dict};
use crate::compare::with_common_colors;
use crate::elements::Elements;
use crate::errors::{OrRaise, show};
use crate::graph::Graph;
use crate::group::Group;
use crate::input::{self, Input, Options};
use crate::objects::{self, Object, adapter};
use crate::runtime::gil::interruptible;
use crate::runtime::pacer::Pacer;
use crate::settings::parse_settings;
use crate::warnings::Warned;

/// Room for the certificate of a molecule, which would else grow in several steps.
const USUAL_CERTIFICATE_BYTES: usize = 256;

type Keyword<'py> = Option<Object<'py>>;
/// `node_attr`, `edge_attr`, `timeout` and `scheme`.
type Keywords<'py> = [Keyword<'py>; 4];
type Counters = (u64, u64, u64);

/// Two graphs, and what the search between them found.
type Pair<'py> = ([Input<'py>; 2], conauto_core::Match);

fn counters(stats: &Stats) -> Counters {
    (stats.nodes, stats.refinements, stats.backjumps)
}

/// One call from Python. Its deadline covers both reading and solving.
struct Call<'py> {
    attrs: [Keyword<'py>; 2],
    settings: Settings,
    pacer: Pacer<'py>,
    /// False when the result will show no node names.
    keeps_names: bool,
}

impl<'py> Call<'py> {
    #[inline]
    fn start(py: Python<'py>, keywords: Keywords<'py>, keeps_names: bool) -> PyResult<Self> {
        let [node_attr, edge_attr, timeout, scheme] = keywords;
        let settings = parse_settings(timeout.as_ref(), scheme.as_ref(), None)?;
        let (attrs, pacer) = ([node_attr, edge_attr], Pacer::new(py, settings.timeout));
        Ok(Self { attrs, settings, pacer, keeps_names })
    }

    #[inline]
    fn read(&mut self, graph: &Object<'py>, warned: Option<&Warned>) -> PyResult<Input<'py>> {
        let mut options = Options::new(self.attrs[0].as_ref(), self.attrs[1].as_ref())?;
        (options.keeps_names, options.warned) = (self.keeps_names, warned);
        input::read(graph, options, &mut self.pacer)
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

    /// Reads two graphs, and searches for an isomorphism.
    #[inline]
    fn compare(&mut self, a: &Object<'py>, b: &Object<'py>, method: Method) -> PyResult<Pair<'py>> {
        let warned = Warned::default();
        let graphs = [self.read(a, Some(&warned))?, self.read(b, Some(&warned))?];
        warned.finish(a.py())?;
        let common = with_common_colors(&graphs[0], &graphs[1], &mut self.pacer)?;
        let own = graphs.each_ref().map(|graph| &graph.core);
        let cores = common.as_ref().map_or(own, |common| common.cores.each_ref());
        let found = self.search(cores, move |solver, [a, b], limits| {
            solver.find_isomorphism(a, b, method, limits)
        })?;
        let colored = own.map(|core| (core.has_node_colors(), core.has_edge_colors()));
        let is_converted = |graph: &Input| matches!(graph, Input::Made(_)) || graph.is_converted;
        if colored[0] != colored[1] && own[0].n() == own[1].n() && graphs.iter().any(is_converted) {
            let arguments = (a, b, colored, own.iter().all(|core| core.edge_count() > 0));
            adapter!(a.py(), "messages", "warn_of_one_sided_colors")?.call1(arguments)?;
        }
        Ok((graphs, found))
    }

    /// [`Self::compare`], unless the sizes alone tell the two apart.
    #[inline]
    fn compare_quickly(&mut self, a: &Object<'py>, b: &Object<'py>) -> PyResult<Option<Pair<'py>>> {
        let is_bare = self.attrs.iter().all(Option::is_none) && self.settings.timeout.is_none();
        if is_bare && input::differ_in_size(a, b)? {
            return Ok(None);
        }
        self.compare(a, b, Method::Auto).map(Some)
    }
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
    node_attr: Keyword<'py>,
    edge_attr: Keyword<'py>,
    timeout: Keyword<'py>,
) -> PyResult<bool> {
    let mut call = Call::start(a.py(), [node_attr, edge_attr, timeout, None], false)?;
    Ok(call.compare_quickly(a, b)?.is_some_and(|(_, found)| found.mapping.is_some()))
}

/// Return an isomorphism as a dict from the nodes of `a` to those of `b`, or None if there is none.
///
/// The keywords are those of `are_isomorphic`.
#[pyfunction]
#[pyo3(signature = (a, b, *, node_attr=None, edge_attr=None, timeout=None))]
pub fn find_isomorphism<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    node_attr: Keyword<'py>,
    edge_attr: Keyword<'py>,
    timeout: Keyword<'py>,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    let mut call = Call::start(a.py(), [node_attr, edge_attr, timeout, None], true)?;
    let Some(([a, b], found)) = call.compare_quickly(a, b)? else {
        return Ok(None);
    };
    let named = |images: Vec<u32>| mapping_dict(call.pacer.py, &images, [&a.names, &b.names]);
    found.mapping.map(named).transpose()
}

/// All isomorphisms, or None if there is none.
#[pyfunction]
pub fn _isomorphisms(a: &Object, b: &Object, keywords: Keywords) -> PyResult<Option<Elements>> {
    let (py, mut call) = (a.py(), Call::start(a.py(), keywords, true)?);
    let ([a, b], found) = call.compare(a, b, Method::Auto)?;
    let Some(mapping) = found.mapping else {
        return Ok(None);
    };
    let found = call.search([&a.core], |solver, [a], limits| solver.automorphisms(a, limits))?;
    let chain = Group::new(py, found.group, &a).chain(&call.pacer)?;
    let walk = conauto_core::Elements::followed_by(chain, mapping).or_raise()?;
    Ok(Some(Elements::new(walk, [a.clone_names(py), b.clone_names(py)])))
}

/// The graphs come back too, for a reason or a picture that may be asked for later.
#[pyfunction]
pub fn _match(
    a: &Object,
    b: &Object,
    method: &Object,
    keywords: Keywords,
) -> PyResult<(Option<Bijection>, [Py<Graph>; 2], Counters)> {
    let (py, mut call) = (a.py(), Call::start(a.py(), keywords, true)?);
    let method = match method.extract() {
        Ok("auto") => Method::Auto,
        Ok("conauto") => Method::Conauto,
        Ok("conauto-1.2") => Method::Conauto12,
        _ => {
            let known = "'auto', 'conauto' or 'conauto-1.2'";
            let message = format!("method must be {known}, not {}", show(method));
            return Err(PyValueError::new_err(message));
        }
    };
    let ([a, b], found) = call.compare(a, b, method)?;
    let named = |images| Bijection::new(images, [a.clone_names(py), b.clone_names(py)]);
    let mapping = found.mapping.map(named);
    Ok((
        mapping,
        [a.into_object(py)?.unbind(), b.into_object(py)?.unbind()],
        counters(&found.stats),
    ))
}

#[pyfunction]
pub fn _automorphisms(g: &Object, keywords: Keywords) -> PyResult<(Group, Counters)> {
    let mut call = Call::start(g.py(), keywords, true)?;
    let graph = call.read(g, None)?;
    let found =
        call.search([&graph.core], |solver, [g], limits| solver.automorphisms(g, limits))?;
    Ok((Group::new(g.py(), found.group, &graph), counters(&found.stats)))
}

#[pyfunction]
pub fn _canonical_form<'py>(
    g: &Object<'py>,
    keywords: Keywords<'py>,
) -> PyResult<(Bound<'py, Graph>, Bijection, u8, Group, Counters)> {
    let (py, mut call) = (g.py(), Call::start(g.py(), keywords, true)?);
    let graph = call.read(g, None)?;
    graph.require_storable(py)?;
    let (found, scheme) = call.search([&graph.core], |solver, [graph], limits| {
        solver.canonical_form_and_scheme(graph, limits)
    })?;
    let labeling = Bijection::new(found.labeling, [graph.clone_names(py), None]);
    let group = Group::new(py, found.group, &graph);
    Ok((graph.into_object(py)?, labeling, scheme.number(), group, counters(&found.stats)))
}

/// Return bytes that are equal for two graphs exactly when the graphs are isomorphic.
///
/// They hold the whole canonical graph with its colours, are the same on every platform, and can be
/// stored. `scheme=1` gives the bytes of release 0.1.0; the default is the newest scheme, and only
/// certificates of one scheme can be compared. The other keywords are those of `are_isomorphic`.
#[pyfunction]
#[pyo3(signature = (g, *, node_attr=None, edge_attr=None, timeout=None, scheme=None))]
pub fn certificate<'py>(
    g: &Object<'py>,
    node_attr: Keyword<'py>,
    edge_attr: Keyword<'py>,
    timeout: Keyword<'py>,
    scheme: Keyword<'py>,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut call = Call::start(g.py(), [node_attr, edge_attr, timeout, scheme], false)?;
    let graph = call.read(g, None)?;
    graph.require_storable(g.py())?;
    let bytes = call.search([&graph.core], |solver, [graph], limits| {
        let mut bytes = Vec::with_capacity(USUAL_CERTIFICATE_BYTES);
        solver.certificate(graph, limits, &mut bytes).map(|()| bytes)
    })?;
    objects::bytes(g.py(), &bytes)
}

/// For tests: each strategy's name, and whether it has run since the last call.
#[pyfunction]
pub fn _take_reached() -> Vec<(&'static str, bool)> {
    conauto_core::take_reached()
}
