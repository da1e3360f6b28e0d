//! `node_attr` and `edge_attr`: from a node's or edge's data to its colour.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFrozenSet, PyList, PyString, PyTuple};

use crate::colors::ColorList;
use crate::errors::show;
use crate::objects::{self, Object, support};
use crate::watch::Pacer;

enum Rule<'py> {
    Ignore,
    Name(Object<'py>),
    Names(Bound<'py, PyTuple>),
    Function(Object<'py>),
}

/// One of the two keywords, while one graph is read.
pub struct Attr<'py> {
    /// "node" or "edge".
    subject: &'static str,
    rule: Rule<'py>,
    /// Which names some node or edge has had: the first 64, then the rest.
    found: u64,
    found_beyond: Vec<usize>,
}

impl<'py> Attr<'py> {
    #[inline]
    pub fn parse(subject: &'static str, value: Option<&Object<'py>>) -> PyResult<Self> {
        let rule = match value {
            None => Rule::Ignore,
            Some(name) if name.is_exact_instance_of::<PyString>() => Rule::Name(name.clone()),
            Some(value) => Self::parse_rule(subject, value)?,
        };
        Ok(Self { subject, rule, found: 0, found_beyond: Vec::new() })
    }

    fn parse_rule(subject: &str, value: &Object<'py>) -> PyResult<Rule<'py>> {
        if value.is_callable() {
            return Ok(Rule::Function(value.clone()));
        } else if value.is_instance_of::<PyList>() || value.is_instance_of::<PyTuple>() {
            let names = objects::tuple(value)?;
            if names.is_empty() {
                return Ok(Rule::Ignore);
            } else if names.hash().is_ok() {
                return Ok(Rule::Names(names));
            }
        } else if value.hash().is_ok()
            && !value.is_instance_of::<PyFrozenSet>()
            && !value.hasattr("__next__")?
        {
            return Ok(Rule::Name(value.clone()));
        }
        Err(PyTypeError::new_err(format!(
            "{subject}_attr must be an attribute name, a list or tuple of names, or a function, \
             not {}",
            show(value)
        )))
    }

    #[inline]
    pub fn is_given(&self) -> bool {
        !matches!(self.rule, Rule::Ignore)
    }

    /// Adds the colour of the node or edge that has `data`.
    #[inline]
    pub fn read(
        &mut self,
        data: &Object<'py>,
        colors: &mut ColorList,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<()> {
        let py = data.py();
        let none = || py.None().into_bound(py);
        match &self.rule {
            Rule::Ignore => Ok(()),
            Rule::Name(name) => {
                let value = look_up(data, name)?;
                self.found |= u64::from(value.is_some());
                colors.push(&value.unwrap_or_else(none))
            }
            Rule::Names(names) => {
                let values = objects::list(py)?;
                for (index, name) in names.iter_borrowed().enumerate() {
                    let value = look_up(data, &name)?;
                    if value.is_some() && index < 64 {
                        self.found |= 1 << index;
                    } else if value.is_some()
                        && let Err(place) = self.found_beyond.binary_search(&index)
                    {
                        self.found_beyond.insert(place, index);
                    }
                    values.append(value.unwrap_or_else(none))?;
                }
                colors.push(objects::tuple(&values)?.as_any())
            }
            Rule::Function(function) => {
                colors.push(&function.call1((data,))?)?;
                pacer.after_callback()
            }
        }
    }

    /// Warns of names that none of `count` nodes or edges had: they are usually misspelt.
    #[inline]
    pub fn warn_if_missing(&self, count: usize) -> PyResult<()> {
        match &self.rule {
            Rule::Name(name) if count > 0 && self.found == 0 => self.warn_of(name),
            Rule::Names(names) if count > 0 => {
                let found = |index: usize| match index {
                    ..64 => self.found >> index & 1 == 1,
                    _ => self.found_beyond.contains(&index),
                };
                let mut missing = names.iter().enumerate().filter(|&(index, _)| !found(index));
                missing.try_for_each(|(_, name)| self.warn_of(&name))
            }
            _ => Ok(()),
        }
    }

    #[cold]
    fn warn_of(&self, name: &Object<'py>) -> PyResult<()> {
        let message = format!("no {} has the attribute {}", self.subject, show(name));
        crate::warnings::warn(name.py(), &message)
    }

    /// Warns that the keyword was given for an input that has no attributes.
    pub fn warn_unused(&self) -> PyResult<()> {
        let (subject, value) = match &self.rule {
            Rule::Ignore => return Ok(()),
            Rule::Name(value) | Rule::Function(value) => (self.subject, value),
            Rule::Names(names) => (self.subject, names.as_any()),
        };
        let message = format!(
            "{subject}_attr={} has no effect: no {subject} of this input has attributes",
            show(value)
        );
        crate::warnings::warn(value.py(), &message)
    }
}

#[inline]
fn look_up<'py>(data: &Object<'py>, name: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    match data.cast_exact::<PyDict>() {
        Ok(data) => data.get_item(name),
        Err(_) => support!(data.py(), "look_up", (data, name))?.try_iter()?.next().transpose(),
    }
}
