//! Why two graphs differ, with their nodes and colours spelled as Python does.

use pyo3::prelude::*;

use crate::compare::{CommonColors, with_common_colors};
use crate::errors::show;
use crate::graph::Graph;
use crate::nodes::name;
use crate::runtime::pacer::Pacer;
use crate::values;

/// A sentence about the simplest difference, or None if only a search shows one.
#[pyfunction]
pub fn _difference(py: Python<'_>, a: &Graph, b: &Graph) -> PyResult<Option<String>> {
    let pacer = &mut Pacer::new(py, None);
    let ([first, second], table) = match with_common_colors(a, b, pacer)? {
        Some(CommonColors { cores, table }) => (cores, Some(table)),
        None => ([a.core.clone(), b.core.clone()], None),
    };
    let found =
        pacer.stoppable(a.size() + b.size(), move |limits| first.difference(&second, limits))?;
    let Some(difference) = found else {
        return Ok(None);
    };
    let names = &[a, b][difference.more()].names;
    let witness = difference.witness.map(|vertex| name(py, names, vertex)).transpose()?;
    let mut color = values::decode(py, difference.color().unwrap_or_default())?;
    if let Some(table) = table.filter(|_| !color.is_none()) {
        color = table.values()?.bind(py).as_any().get_item(color)?;
    }
    Ok(Some(difference.sentence(&witness.as_ref().map(show).unwrap_or_default(), &show(&color))))
}
