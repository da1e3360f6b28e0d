//! Why two graphs differ, with their nodes and colours spelled as Python does.

use pyo3::prelude::*;

use crate::compare::with_common_colors;
use crate::errors::show;
use crate::graph::Graph;
use crate::nodes::name;
use crate::runtime::pacer::Pacer;

/// A sentence about the simplest difference, or None if only a search shows one.
#[pyfunction]
pub fn _difference(py: Python<'_>, a: &Graph, b: &Graph) -> PyResult<Option<String>> {
    let pacer = &mut Pacer::new(py, None);
    let common = with_common_colors(a, b, pacer)?;
    let [first, second] = common.as_ref().map_or([&a.core, &b.core], |both| both.cores.each_ref());
    let (first, second) = (first.clone(), second.clone());
    let found =
        pacer.stoppable(a.size() + b.size(), move |limits| first.difference(&second, limits))?;
    let Some(difference) = found else {
        return Ok(None);
    };
    let names = &[a, b][difference.more()].names;
    let witness = difference.witness.map(|vertex| name(py, names, vertex)).transpose()?;
    let legend = common.as_ref().map_or(a, |common| &common.legend);
    let color = legend.color(py, difference.color().unwrap_or_default())?;
    Ok(Some(difference.sentence(&witness.as_ref().map(show).unwrap_or_default(), &show(&color))))
}
