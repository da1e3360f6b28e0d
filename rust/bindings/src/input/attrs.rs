//! `node_attr` and `edge_attr`: from a node's or edge's data to its colour.

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyFrozenSet, PyList, PyMapping, PyString, PyTuple};

use super::builder::{Builder, Subject};
use crate::errors::show;
use crate::kinds::Kind;
use crate::objects::{self, Object};
use crate::runtime::pacer::Pacer;

/// Attributes that an input keeps as one column for each name.
pub trait Columns<'py> {
    fn names(&self) -> PyResult<Vec<Object<'py>>>;

    /// One value for each node or edge, unless there is no such attribute.
    fn column(
        &self,
        name: &Object<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<Option<Bound<'py, PyList>>>;
}

enum Rule<'py> {
    Ignore,
    Name(Object<'py>),
    Names(Bound<'py, PyTuple>),
    Function(Object<'py>),
}

/// One of the two keywords, while one graph is read.
pub struct Attr<'py> {
    subject: Subject,
    rule: Rule<'py>,
    /// Whether the input has had any data to apply it to.
    is_applied: bool,
    found: Found,
}

/// The positions of the names that some node or edge has had.
#[derive(Default)]
struct Found {
    /// A bit for each of the first positions, which then need no allocation.
    first: u64,
    rest: Vec<usize>,
}

impl Found {
    const BITS: usize = u64::BITS as usize;

    #[inline]
    fn note<T>(&mut self, index: usize, value: Option<T>) -> Option<T> {
        if index < Self::BITS {
            self.first |= u64::from(value.is_some()) << index;
        } else if value.is_some() && !self.has(index) {
            self.rest.push(index);
        }
        value
    }

    fn has(&self, index: usize) -> bool {
        if index < Self::BITS { self.first >> index & 1 == 1 } else { self.rest.contains(&index) }
    }
}

impl<'py> Attr<'py> {
    #[inline]
    pub fn parse(subject: Subject, value: Option<&Object<'py>>) -> PyResult<Self> {
        let rule = match value {
            None => Rule::Ignore,
            Some(name) if name.is_exact_instance_of::<PyString>() => Rule::Name(name.clone()),
            Some(value) => Self::parse_rule(subject, value)?,
        };
        Ok(Self { subject, rule, is_applied: false, found: Found::default() })
    }

    fn parse_rule(subject: Subject, value: &Object<'py>) -> PyResult<Rule<'py>> {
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
            && Kind::of(value)? != Kind::Tensor
            && !value.hasattr("__next__")?
        {
            return Ok(Rule::Name(value.clone()));
        }
        Err(PyTypeError::new_err(format!(
            "{subject}_attr must be an attribute name, a list or tuple of names, or a function, \
             not {}; {}",
            show(value),
            way_to_give_colors(subject)
        )))
    }

    /// The keyword's value.
    #[inline]
    pub fn given(&self) -> Option<&Object<'py>> {
        match &self.rule {
            Rule::Ignore => None,
            Rule::Name(value) | Rule::Function(value) => Some(value),
            Rule::Names(names) => Some(names.as_any()),
        }
    }

    #[inline]
    pub fn is_given(&self) -> bool {
        self.given().is_some()
    }

    /// Colours the node or edge `item`, which has `data`.
    #[inline]
    pub fn read(
        &mut self,
        item: usize,
        data: &Object<'py>,
        builder: &mut Builder<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<()> {
        let none = || data.py().None().into_bound(data.py());
        self.is_applied = true;
        let color = match &self.rule {
            Rule::Ignore => return Ok(()),
            Rule::Name(name) => self.found.note(0, look_up(data, name)?).unwrap_or_else(none),
            Rule::Names(names) => {
                let values = objects::list(data.py())?;
                for (index, name) in names.iter_borrowed().enumerate() {
                    values.append(self.found.note(index, look_up(data, &name)?))?;
                }
                objects::tuple(&values)?.into_any()
            }
            Rule::Function(function) => {
                pacer.after_callback()?;
                function.call1((data,))?
            }
        };
        builder.color(self.subject, item, &color)
    }

    /// Colours all nodes or edges by their data, which is asked for only if it is needed.
    pub fn read_all(
        &mut self,
        data: impl FnOnce() -> PyResult<Object<'py>>,
        builder: &mut Builder<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<()> {
        if self.is_given() {
            for (item, data) in data()?.try_iter()?.enumerate() {
                self.read(item, &data?, builder, pacer)?;
                pacer.after_callback()?;
            }
        }
        Ok(())
    }

    /// Colours all nodes or edges by their rows of `columns`.
    pub fn read_columns(
        &mut self,
        columns: &dyn Columns<'py>,
        builder: &mut Builder<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<()> {
        let colors = self.colors(columns, builder.count(self.subject), pacer)?;
        let Some(colors) = colors else {
            return Ok(());
        };
        for (item, color) in colors.iter().enumerate() {
            builder.color(self.subject, item, &color)?;
            pacer.advance(1)?;
        }
        Ok(())
    }

    /// The colour of each of `count` rows of `columns`, unless none has one.
    pub fn colors(
        &mut self,
        columns: &dyn Columns<'py>,
        count: usize,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        let py = pacer.py;
        self.is_applied = true;
        let names = match &self.rule {
            _ if count == 0 => return Ok(None),
            Rule::Ignore => return Ok(None),
            Rule::Name(name) => return Ok(self.found.note(0, columns.column(name, pacer)?)),
            Rule::Names(names) => names.iter().collect(),
            Rule::Function(_) => columns.names()?,
        };
        let mut chosen = Vec::new();
        for (index, name) in names.iter().enumerate() {
            chosen.push(self.found.note(index, columns.column(name, pacer)?));
        }
        let colors = objects::list(py)?;
        for row in 0..count {
            let values = objects::list(py)?;
            for column in &chosen {
                values.append(column.as_ref().map(|column| column.get_item(row)).transpose()?)?;
            }
            if let Rule::Function(function) = &self.rule {
                let data = objects::dict(py)?;
                names
                    .iter()
                    .zip(values)
                    .try_for_each(|(name, value)| data.set_item(name, value))?;
                colors.append(function.call1((data,))?)?;
            } else {
                colors.append(objects::tuple(&values)?)?;
            }
            pacer.after_callback()?;
        }
        Ok(Some(colors))
    }

    /// Why the keyword did nothing: the input has no data, or none has a name, which is then
    /// usually misspelt.
    pub fn complaints(&self) -> Vec<String> {
        let subject = self.subject;
        let missing = |name: &Object| format!("no {subject} has the attribute {}", show(name));
        match (&self.rule, self.given()) {
            (_, Some(value)) if !self.is_applied => vec![format!(
                "{subject}_attr={} has no effect: no {subject} of this input has attributes; {}",
                show(value),
                way_to_give_colors(subject)
            )],
            (Rule::Name(name), _) if !self.found.has(0) => vec![missing(name)],
            (Rule::Names(names), _) => {
                let names = names.iter().enumerate().filter(|&(index, _)| !self.found.has(index));
                names.map(|(_, name)| missing(&name)).collect()
            }
            _ => Vec::new(),
        }
    }
}

fn way_to_give_colors(subject: Subject) -> &'static str {
    match subject {
        Subject::Node => "to give the colours themselves, write as_graph(..., node_colors=...)",
        Subject::Edge => "to give the colours themselves, write Graph(n, edges, edge_colors=...)",
    }
}

#[inline]
fn look_up<'py>(data: &Object<'py>, name: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    match data.cast_exact::<PyDict>() {
        Ok(data) => data.get_item(name),
        Err(_) => look_up_in_object(data, name),
    }
}

fn look_up_in_object<'py>(data: &Object<'py>, name: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    // A row of a data frame is no `Mapping`, and its own `name` and `size` hide its entries.
    if data.is_instance_of::<PyMapping>() || Kind::of(data)? == Kind::PandasSeries {
        return data.contains(name)?.then(|| data.get_item(name)).transpose();
    } else if data.hasattr(intern!(data.py(), "GetPropsAsDict"))? {
        return rdkit_property(data, name);
    }
    name.cast::<PyString>().map_or(Ok(None), |name| data.getattr_opt(name))
}

/// RDKit turns text that looks like a number into one. That stands only where the text is the
/// number's one spelling, so that "1.1" and "1.10", or "7" and "007", stay apart.
fn rdkit_property<'py>(data: &Object<'py>, name: &Object<'py>) -> PyResult<Option<Object<'py>>> {
    let property = |converts_text: bool| {
        let (private, computed) = (true, true);
        let all = data.call_method1("GetPropsAsDict", (private, computed, converts_text))?;
        all.cast::<PyDict>()?.get_item(name)
    };
    let Some(stored) = property(false)? else {
        return Ok(None);
    };
    if stored.is_instance_of::<PyString>()
        && let Some(number) = property(true)?
        && number.str()?.as_any().eq(&stored)?
        && !number.cast::<PyFloat>().is_ok_and(|number| number.value().fract() == 0.0)
    {
        return Ok(Some(number));
    }
    Ok(Some(stored))
}
