//! Data frames and their kin, as named columns that each keep their type.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};

use super::arrays::{self, Values};
use super::attrs::Columns;
use crate::errors::{show, type_name};
use crate::kinds::Kind;
use crate::objects::{self, Object, imported, small_int};
use crate::pacer::Pacer;

/// Names for the ends of an edge that a file's first line could also hold as nodes. A table says
/// what its header is, so they are safe here.
const SHORT_END_NAMES: [[&str; 2]; 6] =
    [["u", "v"], ["i", "j"], ["s", "t"], ["row", "col"], ["row", "column"], ["parent", "child"]];
/// Attributes that give a table or an array with labelled axes away.
const SIGNS_OF_LABELS: [&str; 6] =
    ["columns", "column_names", "colnames", "coords", "schema", "__dataframe__"];

pub struct Table<'py> {
    pub rows: usize,
    pub names: Vec<Object<'py>>,
    pub columns: Vec<Object<'py>>,
    /// The rows' labels, if the library has such.
    pub index: Option<Object<'py>>,
    /// Whether both axes have names, as after `pivot` or `crosstab`. Then 0, 1, 2 are labels too.
    pub is_pivoted: bool,
}

/// An xarray as pandas has it, which keeps its labels; anything else as it is.
pub fn without_xarray<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    if Kind::of(value)? != Kind::Xarray || !matches!(arrays::shape(value)?.len(), 1 | 2) {
        return Ok(value.clone());
    }
    let converted = value.call_method0("to_pandas")?;
    for (dimension, axis) in value.getattr("dims")?.try_iter()?.zip(["index", "columns"]) {
        // Every dimension has a name, which would pass its positions off as labels.
        if !value.getattr("coords")?.contains(dimension?)? {
            converted.getattr(axis)?.setattr("name", value.py().None())?;
        }
    }
    Ok(converted)
}

fn has_name(axis: &Object<'_>) -> PyResult<bool> {
    Ok(objects::tuple(&axis.getattr("names")?)?.iter().any(|name| !name.is_none()))
}

/// The labels of the rows of a pandas Series or DataFrame.
pub fn row_labels<'py>(value: &Object<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
    let is_labelled = matches!(Kind::of(value)?, Kind::PandasSeries | Kind::PandasFrame);
    is_labelled
        .then(|| Ok(value.getattr("index")?.call_method0("tolist")?.cast_into()?))
        .transpose()
}

/// Whether labels are just 0, 1, 2 and so on, as they are when nobody chose any.
pub fn are_positions<'py>(labels: impl IntoIterator<Item = Object<'py>>) -> bool {
    labels.into_iter().zip(0..).all(|(label, position)| small_int(&label) == Some(position))
}

/// The names of columns in lower case; one that is not text is empty.
pub fn titles(names: &[Object<'_>]) -> Vec<String> {
    let title =
        |name: &Object| Some(name.cast::<PyString>().ok()?.to_string_lossy().to_lowercase());
    names.iter().map(|name| title(name).unwrap_or_default()).collect()
}

/// Whether it is only by [`SHORT_END_NAMES`], which nodes have too, that some columns are the ends.
pub fn has_short_end_names(names: &[Object<'_>]) -> bool {
    let titles = titles(names);
    let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
    conauto_core::formats::end_columns(&titles).is_none() && end_columns(names).is_some()
}

/// The positions of the source and the target among some names of columns.
fn end_columns(names: &[Object<'_>]) -> Option<[usize; 2]> {
    let titles = titles(names);
    let titles: Vec<&str> = titles.iter().map(String::as_str).collect();
    let find = |name| titles.iter().position(|title| *title == name);
    conauto_core::formats::end_columns(&titles)
        .or_else(|| SHORT_END_NAMES.iter().find_map(|&[u, v]| Some([find(u)?, find(v)?])))
}

impl<'py> Table<'py> {
    /// `None` unless `value` is a table. One of an unknown library is an error, since as an array
    /// it would lose its labels and its types.
    pub fn of(value: &Object<'py>) -> PyResult<Option<Self>> {
        let all = |items: Object<'py>| items.try_iter()?.collect::<PyResult<Vec<_>>>();
        let (names, columns, index) = match Kind::of(value)? {
            Kind::PandasFrame => {
                let pairs = value.call_method0("items")?.try_iter()?;
                let columns = pairs.map(|pair| pair?.get_item(1)).collect::<PyResult<_>>()?;
                let names = all(value.getattr("columns")?.call_method0("tolist")?)?;
                (names, columns, Some(value.getattr("index")?))
            }
            Kind::PolarsFrame => {
                (all(value.getattr("columns")?)?, all(value.call_method0("get_columns")?)?, None)
            }
            Kind::ArrowTable => {
                (all(value.getattr("column_names")?)?, all(value.getattr("columns")?)?, None)
            }
            Kind::NumpyArray if arrays::item_kind(value)? == 'V' => {
                let fields = value.getattr("dtype")?.getattr("names")?;
                if fields.is_none() || arrays::shape(value)?.len() != 1 {
                    return Ok(None);
                }
                let names = all(fields)?;
                let columns =
                    names.iter().map(|name| value.get_item(name)).collect::<PyResult<_>>()?;
                (names, columns, None)
            }
            Kind::Unknown | Kind::OtherOfLibrary | Kind::OtherTensor
                if arrays::is_array(value)? =>
            {
                return refuse_if_labelled(value).map(|()| None);
            }
            _ => return Ok(None),
        };
        let is_pivoted = match &index {
            Some(index) => has_name(index)? && has_name(&value.getattr("columns")?)?,
            None => false,
        };
        Ok(Some(Self { rows: value.len()?, names, columns, index, is_pivoted }))
    }

    /// The sources and the targets, if two columns or two levels of the index have such names.
    pub fn ends(&self) -> PyResult<Option<[Object<'py>; 2]>> {
        if let Some(ends) = end_columns(&self.names) {
            return Ok(Some(ends.map(|end| self.columns[end].clone())));
        }
        let Some(index) = &self.index else {
            return Ok(None);
        };
        let levels = index.getattr("names")?.try_iter()?.collect::<PyResult<Vec<_>>>()?;
        let level = |level: usize| index.call_method1("get_level_values", (level,));
        end_columns(&levels).map(|[u, v]| Ok([level(u)?, level(v)?])).transpose()
    }

    /// Each row as a tuple.
    pub fn row_tuples(&self, pacer: &mut Pacer<'py>) -> PyResult<Values<'py>> {
        let (py, columns) = (pacer.py, objects::list(pacer.py)?);
        if self.columns.is_empty() {
            let empty = objects::tuple(&columns)?.into_any();
            return Ok(Box::new(std::iter::repeat_n(empty, self.rows).map(Ok)));
        }
        for column in &self.columns {
            columns.append(arrays::to_list(column, pacer)?)?;
        }
        Ok(Box::new(
            imported!(py, "builtins", "zip")?.call1(objects::tuple(&columns)?)?.try_iter()?,
        ))
    }
}

pub fn refuse_if_labelled(value: &Object<'_>) -> PyResult<()> {
    for sign in SIGNS_OF_LABELS {
        // The class is asked first, since a lazy table may compute the answer.
        if value.get_type().hasattr(sign)? || value.hasattr(sign)? {
            return Err(PyTypeError::new_err(format!(
                "this {} has labels or columns that cannot be read: convert it to a pandas \
                 DataFrame",
                type_name(value)
            )));
        }
    }
    Ok(())
}

impl<'py> Columns<'py> for Table<'py> {
    fn names(&self) -> PyResult<Vec<Object<'py>>> {
        Ok(self.names.clone())
    }

    fn column(
        &self,
        name: &Object<'py>,
        pacer: &mut Pacer<'py>,
    ) -> PyResult<Option<Bound<'py, PyList>>> {
        let mut found = None;
        for (title, column) in self.names.iter().zip(&self.columns) {
            if title.eq(name)? && found.replace(column).is_some() {
                return Err(PyValueError::new_err(format!("two columns are named {}", show(name))));
            }
        }
        found.map(|column| arrays::to_list(column, pacer)).transpose()
    }
}
