//! NumPy's arrays of real numbers, in blocks. NumPy casts those of another type or layout.

use conauto_core::color::Color;
use numpy::prelude::*;
use numpy::{Element, PyArrayDyn, PyUntypedArray};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PySlice;

use crate::errors::reserve;
use crate::kinds::Kind;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

/// Items that are copied out at a time.
const ITEMS_PER_BLOCK: usize = 1 << 15;
/// Items that take about as long to look at as one step of a `Pacer`.
const ITEMS_PER_STEP: usize = 8;

pub type Array<'py> = Bound<'py, PyUntypedArray>;

/// A type of item. `false` and `true` give its 0 and 1.
pub trait Number: Element + Color + Copy + PartialEq + From<bool> {}
impl<T: Element + Color + Copy + PartialEq + From<bool>> Number for T {}

/// Calls `$function::<T>` for a `T` that holds every item of the array exactly.
macro_rules! with_number_type {
    ($array:expr, $function:ident $arguments:tt) => {
        match $crate::array::item_type($array) {
            (b'b' | b'u', 1) => $function::<u8> $arguments,
            (b'i', 1) => $function::<i8> $arguments,
            (b'i', 4) | (b'i' | b'u', 2) => $function::<i32> $arguments,
            (b'i', _) => $function::<i64> $arguments,
            (b'u', _) => $function::<u64> $arguments,
            (_, 8) => $function::<f64> $arguments,
            _ => $function::<f32> $arguments,
        }
    };
}
pub(crate) use with_number_type;

/// NumPy's letter for the kind of item, and its size.
pub fn item_type(array: &Array<'_>) -> (u8, usize) {
    let dtype = array.dtype();
    (dtype.kind(), dtype.itemsize())
}

/// The value, if it is an array of so many dimensions that holds real numbers of up to 64 bits.
pub fn numbers<'py>(value: &Object<'py>, dimensions: usize) -> PyResult<Option<Array<'py>>> {
    if Kind::of(value)? != Kind::NumpyArray {
        return Ok(None);
    }
    let array: &Array = value.cast()?;
    let is_real = matches!(item_type(array), (b'b' | b'i' | b'u' | b'f', ..=8));
    Ok((is_real && array.ndim() == dimensions).then(|| array.clone()))
}

/// [`numbers`], if they are integers.
pub fn integers<'py>(value: &Object<'py>, dimensions: usize) -> PyResult<Option<Array<'py>>> {
    Ok(numbers(value, dimensions)?.filter(|array| matches!(item_type(array).0, b'i' | b'u')))
}

/// The items in blocks of whole rows, each with the position of its first item. They are copies,
/// so Python code may run at any time.
pub fn blocks<'py, T: Number>(
    array: &Array<'py>,
    pacer: &Pacer<'py>,
) -> impl Iterator<Item = PyResult<(usize, Vec<T>)>> + use<'py, T> {
    let (array, mut pacer, rows) = (array.clone(), pacer.clone(), array.shape()[0]);
    let (py, width) = (pacer.py, array.len() / rows.max(1));
    let step = ITEMS_PER_BLOCK.div_ceil(width.max(1));
    (0..rows).step_by(step).map(move |start| {
        pacer.advance(step.min(rows) * width / ITEMS_PER_STEP)?;
        let slice = || array.get_item(PySlice::new(py, start as isize, (start + step) as isize, 1));
        let mut block = if rows <= step { array.clone() } else { slice()?.cast_into()? };
        if !(block.is_c_contiguous()
            && block.is_aligned()
            && block.is_instance_of::<PyArrayDyn<T>>())
        {
            let (dtype, by_rows) = (T::get_dtype(py), intern!(py, "C"));
            block = block.call_method1(intern!(py, "astype"), (dtype, by_rows))?.cast_into()?;
        }
        Ok((start * width, block.cast::<PyArrayDyn<T>>()?.to_vec()?))
    })
}

/// Appends the rows of an array of integers, which have `N` items each. Stops at an item that is
/// negative or not below `bound`, and returns its position.
pub fn read_indices<const N: usize>(
    array: &Array<'_>,
    bound: usize,
    out: &mut Vec<[u32; N]>,
    pacer: &Pacer<'_>,
) -> PyResult<Option<usize>> {
    fn read<T: Number + TryInto<u32>, const N: usize>(
        blocks: impl Iterator<Item = PyResult<(usize, Vec<T>)>>,
        bound: u32,
        out: &mut Vec<[u32; N]>,
    ) -> PyResult<Option<usize>> {
        for block in blocks {
            let ((start, items), old) = (block?, out.len());
            let index = |item: T| item.try_into().unwrap_or(u32::MAX);
            out.extend(items.as_chunks().0.iter().map(|row| row.map(index)));
            let new = out[old..].as_flattened();
            // Without an early exit, the loop is vectorised.
            if new.iter().fold(false, |any, &index| any | (index >= bound)) {
                return Ok(new.iter().position(|&index| index >= bound).map(|at| start + at));
            }
        }
        Ok(None)
    }
    reserve(out, array.shape()[0])?;
    match item_type(array) {
        (b'i', 4) => read::<i32, N>(blocks(array, pacer), bound as u32, out),
        (b'u', 8) => read::<u64, N>(blocks(array, pacer), bound as u32, out),
        _ => read::<i64, N>(blocks(array, pacer), bound as u32, out),
    }
}
