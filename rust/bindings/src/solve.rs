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
use crate::group::{Group, chain_of};
use crate::input::{self, Input, Options};
use crate::kinds::Kind;
use crate::objects::{self, Object};
use crate::runtime::gil::interruptible;
use crate::runtime::pacer::Pacer;
use crate::settings::parse_settings;
use crate::warnings::{Warned, warn};

/// Room for the certificate of a molecule, which would else grow in several steps.
const USUAL_CERTIFICATE_BYTES: usize = 256;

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
    fn start(
        py: Python<'py>,
        timeout: Keyword<'_, 'py>,
        scheme: Keyword<'_, 'py>,
    ) -> PyResult<Self> {
        let settings = parse_settings(timeout, scheme, None)?;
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

/// Two graphs, and what the search between them found.
struct SolvedPair<'py> {
    call: Call<'py>,
    graphs: [Input<'py>; 2],
    found: conauto_core::Match,
}

#[inline]
fn solve_pair<'py>(
    mut call: Call<'py>,
    inputs: [&Object<'py>; 2],
    [node_attr, edge_attr]: [Keyword<'_, 'py>; 2],
    method: Method,
    keep_names: bool,
    warned: &'py Warned,
) -> PyResult<SolvedPair<'py>> {
    let pacer = &mut call.pacer;
    let mut read = |input| {
        let options = Options::new(node_attr, edge_attr)?.once(warned);
        input::read(input, if keep_names { options } else { options.nameless() }, pacer)
    };
    let graphs = [read(inputs[0])?, read(inputs[1])?];
    warned.finish(pacer.py)?;
    let common = with_common_colors(&graphs[0], &graphs[1], pacer)?;
    let own = graphs.each_ref().map(|graph| &graph.core);
    let cores = common.as_ref().map_or(own, |common| common.cores.each_ref());
    let found = call.search(cores, move |solver, [a, b], limits| {
        solver.find_isomorphism(a, b, method, limits)
    })?;
    if found.mapping.is_none() {
        warn_of_one_sided_colors(inputs, &graphs)?;
    }
    Ok(SolvedPair { call, graphs, found })
}

/// A matrix or a file brings its weights as colours unasked, while other inputs need `edge_attr`.
#[inline]
fn warn_of_one_sided_colors(inputs: [&Object<'_>; 2], [a, b]: &[Input<'_>; 2]) -> PyResult<()> {
    let colored = |graph: &Graph| [graph.core.has_node_colors(), graph.core.has_edge_colors()];
    let is_converted = |graph: &Input| matches!(graph, Input::Made(_)) || graph.is_converted;
    if !(is_converted(a) || is_converted(b)) || a.core.n() != b.core.n() || colored(a) == colored(b)
    {
        return Ok(());
    }
    // Two objects of such a class are read by one rule.
    let kind = Kind::of(inputs[0])?;
    if inputs[0].get_type().is(inputs[1].get_type())
        && !matches!(kind, Kind::AdaptedGraph | Kind::Unknown)
    {
        return Ok(());
    }
    let has_edges = a.core.edge_count() > 0 && b.core.edge_count() > 0;
    for (at, subject) in ["node", "edge"].into_iter().enumerate() {
        if colored(a)[at] != colored(b)[at] && (subject == "node" || has_edges) {
            let side = if colored(a)[at] { "first" } else { "second" };
            let message = format!(
                "only the {side} graph has {subject} colours, so the two are not isomorphic: name \
                 the other's with {subject}_attr, or write as_graph(graph).without_colors()"
            );
            warn(inputs[0].py(), &message)?;
        }
    }
    Ok(())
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
    let (warned, call) = (Warned::default(), Call::start(a.py(), timeout, None)?);
    if node_attr.or(edge_attr).or(timeout).is_none() && input::differ_in_size(a, b)? {
        return Ok(false);
    }
    let solved = solve_pair(call, [a, b], [node_attr, edge_attr], Method::Auto, false, &warned)?;
    Ok(solved.found.mapping.is_some())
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
    let (warned, call) = (Warned::default(), Call::start(a.py(), timeout, None)?);
    if node_attr.or(edge_attr).or(timeout).is_none() && input::differ_in_size(a, b)? {
        return Ok(None);
    }
    let SolvedPair { graphs, found, .. } =
        solve_pair(call, [a, b], [node_attr, edge_attr], Method::Auto, true, &warned)?;
    let names = graphs.each_ref().map(|graph| &graph.names);
    found.mapping.map(|images| mapping_dict(a.py(), &images, names)).transpose()
}

/// All isomorphisms, or None if there is none.
#[pyfunction]
pub fn _isomorphisms<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<Option<Elements>> {
    let (py, warned) = (a.py(), Warned::default());
    let call = Call::start(py, timeout, None)?;
    let SolvedPair { call, graphs: [a, b], found } =
        solve_pair(call, [a, b], [node_attr, edge_attr], Method::Auto, true, &warned)?;
    let Some(mapping) = found.mapping else {
        return Ok(None);
    };
    let found = call.search([&a.core], |solver, [a], limits| solver.automorphisms(a, limits))?;
    let chain = chain_of(found.group.into(), a.core.n(), &call.pacer)?;
    let walk = conauto_core::Elements::followed_by(chain, mapping).or_raise()?;
    Ok(Some(Elements::new(walk, a.clone_names(py), b.clone_names(py))))
}

/// The isomorphism, or else the two graphs, from which the reason can be worked out later.
#[derive(IntoPyObject)]
pub enum Verdict {
    Isomorphic(Bijection),
    Different((Py<Graph>, Py<Graph>)),
}

#[pyfunction]
pub fn _match<'py>(
    a: &Object<'py>,
    b: &Object<'py>,
    method: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<(Verdict, Counters)> {
    let call = Call::start(a.py(), timeout, None)?;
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
    let (py, warned) = (a.py(), Warned::default());
    let SolvedPair { graphs: [a, b], found, .. } =
        solve_pair(call, [a, b], [node_attr, edge_attr], method, true, &warned)?;
    let verdict = match found.mapping {
        Some(images) => {
            Verdict::Isomorphic(Bijection::new(images, a.clone_names(py), b.clone_names(py)))
        }
        None => Verdict::Different((a.into_object(py)?.unbind(), b.into_object(py)?.unbind())),
    };
    Ok((verdict, counters(&found.stats)))
}

fn named_group(py: Python<'_>, group: conauto_core::Group, graph: &Graph) -> Group {
    Group::new(group, graph.core.clone(), graph.clone_names(py))
}

#[pyfunction]
pub fn _automorphisms<'py>(
    g: &Object<'py>,
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
) -> PyResult<(Group, Counters)> {
    let mut call = Call::start(g.py(), timeout, None)?;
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
    scheme: Keyword<'_, 'py>,
) -> PyResult<(Bound<'py, Graph>, Bijection, u8, Group, Counters)> {
    let py = g.py();
    let mut call = Call::start(py, timeout, scheme)?;
    let pacer = &mut call.pacer;
    let graph = input::read(g, Options::new(node_attr, edge_attr)?, pacer)?;
    graph.require_storable(py)?;
    let (found, scheme) = call.search([&graph.core], |solver, [graph], limits| {
        solver.canonical_form_and_scheme(graph, limits)
    })?;
    let labeling = Bijection::new(found.labeling, graph.clone_names(py), None);
    let group = named_group(py, found.group, &graph);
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
    node_attr: Keyword<'_, 'py>,
    edge_attr: Keyword<'_, 'py>,
    timeout: Keyword<'_, 'py>,
    scheme: Keyword<'_, 'py>,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut call = Call::start(g.py(), timeout, scheme)?;
    let pacer = &mut call.pacer;
    let graph = input::read(g, Options::new(node_attr, edge_attr)?.nameless(), pacer)?;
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
