//! The attributes of PyTorch Geometric's data, as columns for its nodes and for its edges.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PySlice, PyString};

use crate::input::arrays;
use crate::input::attrs::Columns;
use crate::input::builder::Subject;
use crate::input::options::Options;
use crate::kinds::Kind;
use crate::objects::{self, Object, imported};
use crate::pacer::Pacer;

/// The attributes that can hold the arcs, in the order in which they are tried.
const STRUCTURE: [&str; 3] = ["edge_index", "adj_t", "adj"];
/// What the name of an attribute holds if it is a structure that is not read.
const OTHER_STRUCTURE: [&str; 6] = ["edge_index", "adj", "face", "tetra", "src", "dst"];

/// The attributes of a graph, or of one type of its nodes or edges.
pub struct Store<'py> {
    pub data: Object<'py>,
    /// Looked at first, since the object's own methods, such as `size`, hide attributes.
    stored: Bound<'py, PyDict>,
}

impl<'py> Store<'py> {
    pub fn of(data: &Object<'py>) -> PyResult<Self> {
        let stored = match Kind::of(data)? != Kind::Unknown && data.hasattr("to_dict")? {
            true => Some(data.call_method0("to_dict")?),
            false => data.getattr_opt("__dict__")?,
        };
        let stored = stored.and_then(|stored| stored.cast_into().ok());
        Ok(Self {
            data: data.clone(),
            stored: stored.map_or_else(|| objects::dict(data.py()), Ok)?,
        })
    }

    pub fn get(&self, name: &str) -> PyResult<Option<Object<'py>>> {
        let value = match self.stored.get_item(name)? {
            None => self.data.getattr_opt(name)?.filter(|value| !value.is_callable()),
            value => value,
        };
        Ok(value.filter(|value| !value.is_none()))
    }

    pub fn other_structure(&self) -> PyResult<Option<String>> {
        let names = self.stored.copy()?.iter().filter(|(_, value)| !value.is_none());
        let mut names = names.map(|(name, _)| name.to_string());
        Ok(names.find(|name| OTHER_STRUCTURE.iter().any(|sign| name.contains(sign))))
    }
}

/// How the arcs were ordered, which the rows of their attributes must match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    AsStored,
    /// `ToSparseTensor` sorts the attributes so too.
    ByHead,
    /// `ToDense` leaves the attributes in an order that it does not record.
    Lost,
}

/// The attributes that have one row for each node, or for each edge.
pub struct Rows<'a, 'py> {
    pub store: &'a Store<'py>,
    pub subject: Subject,
    pub count: usize,
    /// How many of the rows are no padding.
    pub used: usize,
    pub order: Order,
    /// The entries of the adjacency matrix, under its name and the name that they had before.
    pub values: Option<([&'static str; 2], Object<'py>)>,
}

impl<'a, 'py> Rows<'a, 'py> {
    pub fn of(store: &'a Store<'py>, subject: Subject, count: usize) -> Self {
        Self { store, subject, count, used: count, order: Order::AsStored, values: None }
    }

    /// An entry of 2 may be a weight, or two parallel arcs that the transform has added up.
    pub fn warn_of_weights(&self, options: &Options<'py>) -> PyResult<()> {
        let Some(([name, _], values)) =
            self.values.as_ref().filter(|_| !options.edge_attr.is_given())
        else {
            return Ok(());
        };
        let py = values.py();
        if arrays::shape(values)?.len() == 1
            && imported!(py, "numpy", "not_equal")?
                .call1((values, 1))?
                .call_method0("any")?
                .is_truthy()?
        {
            let message =
                format!("the weights in {name} are ignored: pass edge_attr='{name}' to keep them");
            options.warn(py, &message)?;
        }
        Ok(())
    }

    fn has_rows(&self, values: &Object<'py>) -> PyResult<bool> {
        Ok(match values.hasattr("shape")? {
            true => arrays::shape(values)?.first() == Some(&self.count),
            false => values.len().is_ok_and(|length| length == self.count),
        })
    }
}

impl<'py> Columns<'py> for Rows<'_, 'py> {
    fn names(&self) -> PyResult<Vec<Object<'py>>> {
        let mut names = Vec::new();
        for (name, values) in self.store.stored.copy()? {
            let is_column = !STRUCTURE.contains(&&*name.to_string())
                && self.order != Order::Lost
                && (values.hasattr("shape")? || objects::is_builtin_sequence(&values));
            if is_column && self.has_rows(&values)? {
                names.push(name);
            }
        }
        let aliases = self.values.iter().flat_map(|(aliases, _)| aliases);
        names.extend(aliases.map(|alias| PyString::new(self.store.data.py(), alias).into_any()));
        Ok(names)
    }

    fn column(
        &self,
        name: &Object<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        let Ok(name) = name.extract::<&str>() else {
            return Ok(None);
        };
        let values = match (self.store.get(name)?, &self.values) {
            (stored, Some(([matrix, former], values)))
                if name == *matrix || (name == *former && stored.is_none()) =>
            {
                values.clone()
            }
            (None, _) => return Ok(None),
            (Some(_), _) if self.order == Order::Lost => {
                let message =
                    format!("the rows of '{name}' cannot be matched with the entries of adj");
                return Err(PyValueError::new_err(message));
            }
            (Some(values), _) => values,
        };
        if !self.has_rows(&values)? {
            let (count, subject) = (self.count, self.subject);
            let message = format!("'{name}' must have one row for each of the {count} {subject}s");
            return Err(PyValueError::new_err(message));
        }
        let list = match values.hasattr("shape")? {
            true => arrays::to_list(&values, pacer)?,
            false => arrays::collect(Box::new(values.try_iter()?), pacer)?,
        };
        Ok(Some(
            list.as_any()
                .get_item(PySlice::new(pacer.py, 0, self.used as isize, 1))?
                .cast_into()?,
        ))
    }
}
