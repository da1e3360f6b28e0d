//! Arrays, tensors and columns of any library, as NumPy arrays and as Python values.

use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PySlice, PyTuple};

use crate::array::is_exact_ndarray;
use crate::kinds::Kind;
use crate::objects::{self, Object, imported};
use crate::pacer::Pacer;

/// Rows that are turned into Python values at a time; Ctrl-C waits for that.
const ROWS_AT_ONCE: usize = 4096;

pub type Values<'py> = Box<dyn Iterator<Item = PyResult<Object<'py>>> + 'py>;

pub fn is_array(value: &Object<'_>) -> PyResult<bool> {
    value.hasattr(intern!(value.py(), "__array__"))
}

pub fn shape(array: &Object<'_>) -> PyResult<Vec<usize>> {
    let sizes = objects::tuple(&array.getattr(intern!(array.py(), "shape"))?)?;
    sizes.iter_borrowed().map(|size| size.extract()).collect()
}

/// A shape as Python writes it.
pub fn show_shape(shape: &[usize]) -> String {
    let sizes: Vec<String> = shape.iter().map(usize::to_string).collect();
    format!("({}{})", sizes.join(", "), if shape.len() == 1 { "," } else { "" })
}

/// NumPy's letter for the kind of an array's items.
pub fn item_kind(array: &Object<'_>) -> PyResult<char> {
    array.getattr(intern!(array.py(), "dtype"))?.getattr(intern!(array.py(), "kind"))?.extract()
}

pub fn has_masked_entries(value: &Object<'_>) -> PyResult<bool> {
    let py = value.py();
    Ok(Kind::of(value)? == Kind::NumpyArray
        && !is_exact_ndarray(value)?
        && imported!(py, "numpy.ma", "is_masked")?.call1((value,))?.is_truthy()?)
}

/// A plain NumPy array of the same numbers, from any device, layout and precision.
pub fn to_array<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    let as_array = imported!(value.py(), "numpy", "asarray")?;
    match Kind::of(value)? {
        Kind::Torch | Kind::GeometricEdgeIndex => of_torch(value),
        Kind::ScipySparse => value.call_method0("toarray"),
        Kind::OtherOfLibrary if is_arrow_dictionary_with_gaps(value)? => {
            // Arrow's own export would fill each gap with the dictionary's last value.
            let decoded = value.getattr("type")?.getattr("value_type")?;
            as_array.call1((value.call_method1("cast", (decoded,))?,))
        }
        Kind::OtherTensor | Kind::Unknown
            if value.hasattr("detach")? && value.hasattr("cpu")? =>
        {
            as_array.call1((value
                .call_method0("detach")?
                .call_method0("cpu")?
                .call_method0("numpy")?,))
        }
        _ => as_array.call1((value,)),
    }
}

fn is_arrow_dictionary_with_gaps(column: &Object<'_>) -> PyResult<bool> {
    Ok(column.hasattr("num_chunks")?
        && column.getattr("type")?.hasattr("index_type")?
        && column.getattr("null_count")?.is_truthy()?)
}

pub fn is_sparse_torch(tensor: &Object<'_>) -> PyResult<bool> {
    Ok(tensor.getattr("layout")?.str()?.to_str()?.contains("sparse"))
}

fn of_torch<'py>(tensor: &Object<'py>) -> PyResult<Object<'py>> {
    let mut tensor = match Kind::of(tensor)? {
        // Its `to_dense` would give the adjacency matrix.
        Kind::GeometricEdgeIndex => tensor.call_method0("as_tensor")?,
        _ => tensor.clone(),
    };
    if tensor.getattr("is_quantized")?.is_truthy()? {
        tensor = tensor.call_method0("dequantize")?;
    } else if is_sparse_torch(&tensor)? {
        tensor = tensor.call_method0("to_dense")?;
    }
    // NumPy lacks bfloat16 and the 8-bit floats, and a wider float holds each exactly.
    if tensor.call_method0("is_floating_point")?.is_truthy()?
        && tensor.call_method0("element_size")?.lt(size_of::<f32>())?
    {
        tensor = tensor.call_method0("float")?;
    }
    for step in ["detach", "cpu", "resolve_conj", "resolve_neg", "numpy"] {
        tensor = tensor.call_method0(step)?;
    }
    Ok(tensor)
}

/// An array that holds exactly the values of an array, a tensor or a column of a table.
///
/// A missing value is NaN among numbers, and otherwise what NumPy makes of it, or `None`.
pub fn exact_array<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    if has_masked_entries(value)? {
        return Ok(value.clone());
    }
    let array = to_array(value)?;
    if !matches!(Kind::of(value)?, Kind::PandasSeries | Kind::OtherOfLibrary) {
        return Ok(array);
    } else if shape(&array)?.len() != 1 {
        return exact_rows(value, array);
    }
    let py = value.py();
    let (values, missing) = match item_kind(&array)? {
        'O' => (array.clone(), py.None().into_bound(py)),
        // Integers with a gap have become floats, which round the large ones.
        'f' if !is_float_column(value)? => (own_values(value)?, objects::float(py, f64::NAN)?),
        _ => return Ok(array),
    };
    let exact = imported!(py, "numpy", "empty")?.call1((array.len()?, "object"))?;
    for (row, item) in values.try_iter()?.enumerate() {
        let item = item?;
        let is_missing = item.is_none() || Kind::of(&item)? == Kind::PandasMissing;
        exact.set_item(row, if is_missing { &missing } else { &item })?;
        py.check_signals()?;
    }
    Ok(exact)
}

/// polars exports a column of structs or of arrays in one type, which may round large integers.
fn exact_rows<'py>(column: &Object<'py>, array: Object<'py>) -> PyResult<Object<'py>> {
    let py = column.py();
    let is_polars = column.get_type().hasattr("struct")?;
    if !is_polars || item_kind(&array)? != 'f' || shape(&array)?.len() != 2 {
        return Ok(array);
    }
    let structs = match column.getattr("dtype")?.hasattr("fields")? {
        true => column.clone(),
        false => column.getattr("arr")?.call_method0("to_struct")?,
    };
    let fields = objects::list(py)?;
    for field in structs.getattr("struct")?.call_method0("unnest")?.try_iter()? {
        fields.append(exact_array(&field?)?.call_method1("astype", ("object",))?)?;
    }
    if fields.is_empty() {
        Ok(array)
    } else {
        imported!(py, "numpy", "column_stack")?.call1((fields,))
    }
}

fn is_float_column(column: &Object<'_>) -> PyResult<bool> {
    let kind = column.getattr("dtype").or_else(|_| column.getattr("type"))?;
    let name = kind.str()?.to_str()?.to_lowercase();
    Ok(name.contains("float") || name.contains("double"))
}

fn own_values<'py>(column: &Object<'py>) -> PyResult<Object<'py>> {
    for method in ["to_pylist", "to_list"] {
        if column.hasattr(method)? {
            return column.call_method0(method);
        }
    }
    Ok(column.clone())
}

/// The items of a NumPy vector, or the rows of a larger array as nested tuples.
pub fn values<'py>(array: &Object<'py>) -> PyResult<Values<'py>> {
    let (array, shape) = (array.clone(), shape(array)?);
    let Some(&rows) = shape.first() else {
        return Err(PyValueError::new_err("expected an array with at least one dimension"));
    };
    let depth = shape.len() - 1;
    // `tolist` would turn dates into integers.
    let keeps_scalars = depth == 0 && matches!(item_kind(&array)?, 'm' | 'M');
    let block = move |start: usize| {
        let rows = PySlice::new(array.py(), start as isize, (start + ROWS_AT_ONCE) as isize, 1);
        let block = array.get_item(rows)?;
        if keeps_scalars { block.try_iter() } else { block.call_method0("tolist")?.try_iter() }
    };
    let items = (0..rows).step_by(ROWS_AT_ONCE).flat_map(move |start| -> Values<'py> {
        match block(start) {
            Ok(items) => Box::new(items),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    });
    Ok(Box::new(items.map(move |item| nested_tuple(item?, depth))))
}

fn nested_tuple(item: Object<'_>, depth: usize) -> PyResult<Object<'_>> {
    if depth > 1 {
        for (index, inner) in item.try_iter()?.enumerate() {
            item.set_item(index, nested_tuple(inner?, depth - 1)?)?;
        }
    }
    if depth == 0 { Ok(item) } else { Ok(objects::tuple(&item)?.into_any()) }
}

pub fn collect<'py>(values: Values<'py>, pacer: &mut Pacer<'py>) -> PyResult<Bound<'py, PyList>> {
    let list = objects::list(pacer.py)?;
    for value in values {
        list.append(value?)?;
        pacer.advance(1)?;
    }
    Ok(list)
}

/// The Python values of an array, a tensor or a column of a table.
pub fn to_list<'py>(value: &Object<'py>, pacer: &mut Pacer<'py>) -> PyResult<Bound<'py, PyList>> {
    collect(values(&exact_array(value)?)?, pacer)
}

/// Whether it is what tables put in an empty cell.
pub fn is_missing(value: &Object<'_>) -> PyResult<bool> {
    if value.is_instance_of::<PyTuple>() || objects::small_int(value).is_some() {
        return Ok(false);
    }
    Ok(value.is_none()
        || value.cast::<PyFloat>().is_ok_and(|number| number.value().is_nan())
        || match Kind::of(value)? {
            Kind::PandasMissing => true,
            Kind::NumpyScalar | Kind::OtherOfLibrary => value.ne(value)?,
            _ => false,
        })
}
