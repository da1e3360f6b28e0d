//! Why two graphs differ, with their nodes and colours spelled as Python does.

use pyo3::prelude::*;

use crate::colors::ColorTable;
use crate::compare::renumbered;
use crate::errors::show;
use crate::graph::{Graph, name};
use crate::pacer::Pacer;
use crate::values;

/// A sentence about the simplest difference, or None if only a search shows one.
#[pyfunction]
pub fn _difference(py: Python<'_>, a: &Graph, b: &Graph) -> PyResult<Option<String>> {
    let pacer = &mut Pacer::new(py, None);
    let unstorable = a.color_table.as_ref().or(b.color_table.as_ref());
    let table = unstorable.map(|values| ColorTable::starting_with(&values.bind(py).get_item(0)?));
    let table = table.transpose()?;
    let [first, second] = match &table {
        Some(table) => [renumbered(a, table, pacer)?, renumbered(b, table, pacer)?],
        None => [a.core.clone(), b.core.clone()],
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
