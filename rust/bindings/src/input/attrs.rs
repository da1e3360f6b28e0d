//! `node_attr` and `edge_attr`: from a node's or edge's data to its colour.
//!
//! `_adapters/attributes.py` knows the data that are no dicts, and those that come in columns.

use std::fmt;

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString, PyTuple};

use crate::objects::{self, Object, adapter};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Node,
    Edge,
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Node { "node" } else { "edge" })
    }
}

/// One of the two keywords, while one graph is read.
pub struct Attr<'py> {
    pub subject: Subject,
    /// A name, a tuple of names or a function.
    pub value: Option<Object<'py>>,
    /// The names that no node or edge has had, once the input has had any data at all.
    pub missing: Option<Vec<Object<'py>>>,
}

impl<'py> Attr<'py> {
    #[inline]
    pub fn new(subject: Subject, value: Option<&Object<'py>>) -> PyResult<Self> {
        let value = value.map_or(Ok(None), |value| rule(subject, value))?;
        Ok(Self { subject, value, missing: None })
    }

    /// The colour of the node or edge that has `data`.
    #[inline]
    pub fn color(&mut self, data: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, rule) = (data.py(), self.value.as_ref().expect("the keyword was given"));
        let names = rule.cast_exact::<PyTuple>().ok();
        if names.is_none() && rule.is_callable() {
            self.missing.get_or_insert_default();
            return rule.call1((data,));
        }
        let all = || names.map_or_else(|| vec![rule.clone()], |names| names.iter().collect());
        let missing = self.missing.get_or_insert_with(all);
        let mut value_of = |name: &Object<'py>| {
            let value = look_up(data, name)?;
            missing.retain(|other| value.is_none() || !other.is(name));
            PyResult::Ok(value.unwrap_or_else(|| py.None().into_bound(py)))
        };
        let Some(names) = names else {
            return value_of(rule);
        };
        let values = objects::list(py)?;
        names.iter_borrowed().try_for_each(|name| values.append(value_of(&name)?))?;
        Ok(objects::tuple(&values)?.into_any())
    }

    /// Why the keyword did nothing, if so.
    pub fn complaints(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        if self.missing.as_ref().is_some_and(Vec::is_empty) {
            return Ok(Vec::new());
        }
        let arguments = (self.subject.to_string(), &self.value, &self.missing);
        adapter!(py, "attributes", "complaints")?.call1(arguments)?.extract()
    }
}

#[inline]
fn rule<'py>(subject: Subject, value: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    if value.is_instance_of::<PyString>() || value.is_callable() {
        return Ok(Some(value.clone()));
    }
    let checked = adapter!(value.py(), "attributes", "checked")?;
    Ok(checked.call1((subject.to_string(), value))?.extract()?)
}

#[inline]
fn look_up<'py>(data: &Object<'py>, name: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    if let Ok(data) = data.cast_exact::<PyDict>() {
        return data.get_item(name);
    }
    let found = adapter!(data.py(), "attributes", "look_up")?.call1((data, name))?;
    Ok(found.cast_into::<PyTuple>()?.iter().next())
}
