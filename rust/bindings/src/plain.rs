//! The built-in values that NumPy scalars, tensors and instances of subclasses stand for.

use conauto_core::color::MAX_DEPTH;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{
    PyBool, PyBytes, PyComplex, PyFloat, PyFrozenSet, PyInt, PyMemoryView, PyString, PyTuple,
};

use crate::errors::show;
use crate::kinds::Kind;
use crate::objects::{self, Object, adapter, imported};

/// The built-in value that `value` equals, or else `value` itself.
pub fn plain<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    let py = value.py();
    if value.is_exact_instance_of::<PyInt>()
        || value.is_exact_instance_of::<PyString>()
        || value.is_exact_instance_of::<PyFloat>()
        || value.is_exact_instance_of::<PyTuple>()
    {
        return Ok(value.clone());
    }
    match Kind::of(value)? {
        Kind::NumpyScalar => return of_numpy_scalar(value),
        Kind::Tensor => return of_tensor(value),
        Kind::PandasTime => return in_common_unit(value),
        _ => {}
    }
    let bases = [
        py.get_type::<PyInt>(),
        py.get_type::<PyFloat>(),
        py.get_type::<PyComplex>(),
        py.get_type::<PyString>(),
        py.get_type::<PyBytes>(),
        py.get_type::<PyTuple>(),
    ];
    let (class, equality) = (value.get_type(), intern!(py, "__eq__"));
    for base in bases {
        if class.is_subclass(&base)? && class.getattr(equality)?.is(base.getattr(equality)?) {
            return of_subclass(value);
        }
    }
    Ok(value.clone())
}

/// Goes through the built-in class, past whatever the subclass overrides.
fn of_subclass<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    let py = value.py();
    if value.is_instance_of::<PyInt>() {
        py.get_type::<PyInt>().call_method1(intern!(py, "__int__"), (value,))
    } else if let Ok(number) = value.cast::<PyFloat>() {
        objects::float(py, number.value())
    } else if let Ok(number) = value.cast::<PyComplex>() {
        py.get_type::<PyComplex>().call1((number.real(), number.imag()))
    } else if value.is_instance_of::<PyString>() {
        py.get_type::<PyString>().call_method1(intern!(py, "__str__"), (value,))
    } else if value.is_instance_of::<PyBytes>() {
        py.get_type::<PyBytes>().call1((PyMemoryView::from(value)?,))
    } else {
        let items = py.get_type::<PyTuple>().call_method1(intern!(py, "__iter__"), (value,))?;
        Ok(objects::tuple(&items)?.into_any())
    }
}

fn of_numpy_scalar<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    let py = value.py();
    let rounded = match item_kind(value)? {
        'b' | 'i' | 'u' => return value.call_method0(intern!(py, "item")),
        'S' | 'U' => return of_subclass(value),
        'f' if value.call_method0(intern!(py, "is_integer"))?.is_truthy()? => {
            return value.call_method0(intern!(py, "as_integer_ratio"))?.get_item(0);
        }
        'c' if value.getattr("imag")?.eq(0)? => return of_numpy_scalar(&value.getattr("real")?),
        'f' => py.get_type::<PyFloat>().call1((value,))?,
        'c' => py.get_type::<PyComplex>().call1((value,))?,
        'm' | 'M' => {
            let time = in_common_unit(value)?;
            // It is a count of units, or None, where Python's classes cannot hold it.
            let own = time.call_method0(intern!(py, "item"))?;
            return Ok(if own.is_none() || own.is_instance_of::<PyInt>() { time } else { own });
        }
        _ => return Ok(value.clone()),
    };
    // An extended-precision number may have more digits than Python's.
    Ok(if rounded.eq(value)? || value.ne(value)? { rounded } else { value.clone() })
}

/// NumPy's letter for the kind of a scalar, or of an array's items.
pub fn item_kind(array: &Object<'_>) -> PyResult<char> {
    array.getattr(intern!(array.py(), "dtype"))?.getattr(intern!(array.py(), "kind"))?.extract()
}

pub fn is_numpy_integer(value: &Object<'_>) -> PyResult<bool> {
    Ok(!value.is_exact_instance_of::<PyInt>()
        && Kind::of(value)? == Kind::NumpyScalar
        && matches!(item_kind(value)?, 'i' | 'u'))
}

/// Dates and durations in different units may be equal and still hash differently.
fn in_common_unit<'py>(time: &Object<'py>) -> PyResult<Object<'py>> {
    adapter!(time.py(), "arrays", "in_common_unit")?.call1((time,))
}

/// A tensor's hash is its address, so it is no value; one without dimensions holds one.
fn of_tensor<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    if value.getattr_opt("ndim")?.map_or(Ok(false), |ndim| ndim.eq(0))? && value.hasattr("item")? {
        return value.call_method0("item");
    }
    Err(PyTypeError::new_err(format!(
        "a node or colour must be a hashable value, and the tensor {} is not: write \
         tuple(tensor.tolist())",
        show(value)
    )))
}

/// A node's name, with each tensor in it replaced by its value, and NumPy's dates in one unit.
pub fn node_name<'py>(value: &Object<'py>, depth: usize) -> PyResult<Object<'py>> {
    if value.is_instance_of::<PyString>() || value.is_instance_of::<PyInt>() {
        return Ok(value.clone());
    } else if !is_collection(value) {
        return match Kind::of(value)? {
            Kind::Tensor => of_tensor(value),
            Kind::PandasTime => in_common_unit(value),
            Kind::NumpyScalar if matches!(item_kind(value)?, 'm' | 'M') => in_common_unit(value),
            _ => Ok(value.clone()),
        };
    }
    let is_simple =
        |item: Object| item.is_instance_of::<PyInt>() || item.is_instance_of::<PyString>();
    if depth == MAX_DEPTH || value.cast::<PyTuple>().is_ok_and(|items| items.iter().all(is_simple))
    {
        return Ok(value.clone());
    }
    let (items, mut has_changed) = (objects::list(value.py())?, false);
    for item in value.try_iter()? {
        let item = item?;
        let replaced = node_name(&item, depth + 1)?;
        has_changed |= !replaced.is(&item);
        items.append(replaced)?;
    }
    if has_changed { value.get_type().call1((items,)) } else { Ok(value.clone()) }
}

fn is_collection(value: &Object<'_>) -> bool {
    value.is_exact_instance_of::<PyTuple>() || value.is_exact_instance_of::<PyFrozenSet>()
}

/// A dict key for a colour, under which all NaNs are one.
pub fn comparable<'py>(value: &Object<'py>, depth: usize) -> PyResult<Object<'py>> {
    let (py, value) = (value.py(), plain(value)?);
    if is_collection(&value) {
        if depth == MAX_DEPTH {
            let message = format!("a colour nests more than {depth} tuples or frozensets");
            return Err(PyValueError::new_err(message));
        }
        let items = objects::list(py)?;
        for item in value.try_iter()? {
            items.append(comparable(&item?, depth + 1)?)?;
        }
        return value.get_type().call1((items,));
    }
    if value.is_exact_instance_of::<PyComplex>() && value.ne(&value)? {
        let part = |name| comparable(&value.getattr(name)?, depth);
        // No colour holds this function, so the key is no tuple's.
        let key = (imported!(py, "math", "isnan")?, part("real")?, part("imag")?);
        return Ok(key.into_pyobject(py)?.into_any());
    }
    // One object, since a dict finds a key by identity before it tries `==`.
    if is_nan(&value)? { imported!(py, "math", "nan").cloned() } else { Ok(value) }
}

/// [`comparable`], for the adapters.
#[pyfunction]
pub fn _comparable<'py>(value: &Object<'py>) -> PyResult<Object<'py>> {
    comparable(value, 0)
}

/// Whether it is a float, Decimal or NumPy scalar that does not equal itself.
pub fn is_nan(value: &Object<'_>) -> PyResult<bool> {
    if let Ok(number) = value.cast_exact::<PyFloat>() {
        return Ok(number.value().is_nan());
    } else if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyString>() {
        return Ok(false);
    } else if Kind::of(value)? == Kind::NumpyScalar {
        return value.ne(value);
    }
    Ok(Kind::of(value)? == Kind::Decimal && value.call_method0("is_nan")?.is_truthy()?)
}

/// Whether it is a number of any class.
pub fn is_number(value: &Object<'_>) -> PyResult<bool> {
    if value.is_exact_instance_of::<PyInt>()
        || value.is_exact_instance_of::<PyFloat>()
        || value.is_exact_instance_of::<PyBool>()
    {
        return Ok(true);
    }
    plain(value)?.is_instance(imported!(value.py(), "numbers", "Number")?)
}
