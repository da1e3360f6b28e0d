//! Python values to and from the colour bytes of `conauto_core::color`.

use conauto_core::color::{self, MAX_DEPTH, Value};
use conauto_core::ensure_memory;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyComplex, PyFloat, PyInt, PyString, PyTuple};

use crate::errors::{OrRaise, reserve};
use crate::kinds::Kind;
use crate::objects::{self, Object, small_int};
use crate::plain::plain;

/// The most bytes that one colour may take. Tuples that share their items can be exponentially
/// larger than the memory that they occupy.
const MAX_COLOR_BYTES: usize = 1 << 22;
/// Room for the tag and length before a colour's content.
const HEAD_BYTES: usize = 16;

/// Appends the bytes of a colour. Returns false, with `out` in any state, if it cannot be stored.
#[inline]
pub fn encode(value: &Object<'_>, out: &mut Vec<u8>) -> PyResult<bool> {
    if value.is_none() { Ok(true) } else { encode_item(value, out, 0) }
}

fn encode_item(value: &Object<'_>, out: &mut Vec<u8>, depth: usize) -> PyResult<bool> {
    if let Some(number) = small_int(value) {
        color::push_int(out, number);
    } else if let Ok(text) = value.cast_exact::<PyString>() {
        encode_text(text, out)?;
    } else if let Ok(number) = value.cast_exact::<PyFloat>() {
        color::push_float(out, number.value());
    } else if let Ok(items) = value.cast_exact::<PyTuple>() {
        return encode_tuple(items, out, depth);
    } else if value.is_none() {
        color::push_none_item(out);
    } else if let Ok(flag) = value.cast_exact::<PyBool>() {
        color::push_int(out, flag.is_true().into());
    } else {
        return encode_rare(value, out, depth);
    }
    Ok(true)
}

fn make_room(out: &mut Vec<u8>, more: usize) -> PyResult<()> {
    if out.len() + more > MAX_COLOR_BYTES {
        let megabytes = MAX_COLOR_BYTES >> 20;
        return Err(PyValueError::new_err(format!("a colour is larger than {megabytes} MiB")));
    }
    reserve(out, more + HEAD_BYTES)
}

fn encode_text(text: &Bound<'_, PyString>, out: &mut Vec<u8>) -> PyResult<()> {
    if let Ok(text) = text.to_str() {
        make_room(out, text.len())?;
        color::push_str(out, text);
    } else {
        let encoded = text.call_method1("encode", ("utf-8", "surrogatepass"))?;
        let bytes = encoded.cast::<PyBytes>()?.as_bytes();
        make_room(out, bytes.len())?;
        color::push_surrogate_str(out, bytes);
    }
    Ok(())
}

fn encode_tuple(items: &Bound<'_, PyTuple>, out: &mut Vec<u8>, depth: usize) -> PyResult<bool> {
    if depth == MAX_DEPTH {
        return Err(PyValueError::new_err(format!("a colour nests more than {MAX_DEPTH} tuples")));
    }
    make_room(out, items.len())?;
    color::push_tuple(out, items.len());
    let mut storable = true;
    // Every item is visited, so that the limits also hold for colours that cannot be stored.
    for item in items.iter_borrowed() {
        storable &= encode_item(&item, out, depth + 1)?;
    }
    Ok(storable)
}

fn encode_rare(value: &Object<'_>, out: &mut Vec<u8>, depth: usize) -> PyResult<bool> {
    if let Ok(bytes) = value.cast_exact::<PyBytes>() {
        make_room(out, bytes.as_bytes().len())?;
        color::push_bytes(out, bytes.as_bytes());
    } else if value.is_exact_instance_of::<PyInt>() {
        let length = value.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
        make_room(out, length)?;
        let magnitude = value.abs()?.call_method1("to_bytes", (length, "big"))?;
        color::push_big_int(out, value.lt(0)?, magnitude.cast::<PyBytes>()?.as_bytes());
    } else if let Ok(number) = value.cast_exact::<PyComplex>() {
        color::push_complex(out, number.real(), number.imag());
    } else if Kind::of(value)? == Kind::NumpyFloat {
        color::push_float(out, value.extract()?);
    } else {
        let plain = plain(value)?;
        return Ok(!plain.get_type().is(value.get_type()) && encode_item(&plain, out, depth)?);
    }
    Ok(true)
}

pub fn decode<'py>(py: Python<'py>, bytes: &[u8]) -> PyResult<Object<'py>> {
    ensure_memory(bytes.len().saturating_mul(2 * size_of::<Value>())).or_raise()?;
    let value = color::decode(bytes).map_err(|error| PyValueError::new_err(error.to_string()))?;
    to_object(py, &value)
}

fn to_object<'py>(py: Python<'py>, value: &Value) -> PyResult<Object<'py>> {
    let text =
        |bytes| objects::bytes(py, bytes)?.call_method1("decode", ("utf-8", "surrogatepass"));
    match value {
        Value::None => Ok(py.None().into_bound(py)),
        Value::Int(number) => objects::int(py, *number),
        Value::BigInt { negative, magnitude } => {
            let size = big_int(py, magnitude)?;
            if *negative { size.neg() } else { Ok(size) }
        }
        Value::Float(number) => objects::float(py, *number),
        Value::Complex(real, imaginary) => py.get_type::<PyComplex>().call1((real, imaginary)),
        Value::Str(string) => Ok(PyString::from_bytes(py, string.as_bytes())?.into_any()),
        Value::SurrogateStr(bytes) => text(bytes),
        Value::Bytes(bytes) => Ok(objects::bytes(py, bytes)?.into_any()),
        Value::Tuple(values) => {
            let items = objects::list(py)?;
            for value in values {
                items.append(to_object(py, value)?)?;
            }
            Ok(objects::tuple(&items)?.into_any())
        }
    }
}

pub fn big_int<'py>(py: Python<'py>, big_endian: &[u8]) -> PyResult<Object<'py>> {
    py.get_type::<PyInt>().call_method1("from_bytes", (objects::bytes(py, big_endian)?, "big"))
}
