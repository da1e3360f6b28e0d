//! Reads NumPy arrays of plain numbers in place, whatever their strides and alignment.

use conauto_core::color::Color;
use numpy::npyffi::_PyArray_GET_ITEM_DATA;
use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

use crate::errors::reserve;
use crate::kinds::Kind;
use crate::objects::{self, Object, is_builtin_sequence};
use crate::runtime::pacer::Pacer;

/// Items that are copied out at a time.
const ITEMS_AT_ONCE: usize = 64;

/// Numbers for which every bit pattern is a value.
pub trait Plain: Copy + Default {}
macro_rules! plain {
    ($($number:ty)*) => { $(impl Plain for $number {})* };
}
plain!(u8 u16 u32 u64 i8 i16 i32 i64 f32 f64);

/// Calls `$function::<T>` for the type of an array of native integers, or gives `$otherwise`.
macro_rules! with_integer_type {
    ($array:expr, $function:ident $arguments:tt, $otherwise:expr) => {
        match ($array.native_order, $array.kind, $array.item_size) {
            (true, b'i', 1) => $function::<i8> $arguments,
            (true, b'i', 2) => $function::<i16> $arguments,
            (true, b'i', 4) => $function::<i32> $arguments,
            (true, b'i', 8) => $function::<i64> $arguments,
            (true, b'u', 1) => $function::<u8> $arguments,
            (true, b'u', 2) => $function::<u16> $arguments,
            (true, b'u', 4) => $function::<u32> $arguments,
            (true, b'u', 8) => $function::<u64> $arguments,
            _ => $otherwise,
        }
    };
}
pub(crate) use with_integer_type;

/// An item of an array, exactly.
#[derive(Clone, Copy)]
pub enum Number {
    Int(i64),
    /// An integer past `i64`.
    Large(u64),
    Float(f64),
}

impl Color for Number {
    #[inline]
    fn push_to(&self, out: &mut Vec<u8>) {
        match *self {
            Self::Int(number) => number.push_to(out),
            Self::Large(number) => number.push_to(out),
            Self::Float(number) => number.push_to(out),
        }
    }
}

/// Whether it is a NumPy array and no subclass, which can give the data another meaning, as masks do.
#[inline]
fn is_exact_ndarray(value: &Object<'_>) -> PyResult<bool> {
    static NDARRAY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let py = value.py();
    if NDARRAY.get(py).is_none()
        && (is_builtin_sequence(value) || Kind::of(value)? != Kind::NumpyArray)
    {
        return Ok(false);
    }
    Ok(value.get_type().is(NDARRAY.import(py, "numpy", "ndarray")?))
}

/// The shape of an array or a matrix of any library.
pub fn shape(array: &Object<'_>) -> PyResult<Vec<usize>> {
    let sizes = objects::tuple(&array.getattr(pyo3::intern!(array.py(), "shape"))?)?;
    sizes.iter_borrowed().map(|size| size.extract()).collect()
}

/// An array of one or two dimensions; one of one dimension is a single column.
pub struct Array<'py> {
    array: Bound<'py, PyUntypedArray>,
    pub dimensions: usize,
    pub rows: usize,
    pub columns: usize,
    /// NumPy's letter for the kind of number.
    pub kind: u8,
    pub item_size: usize,
    pub native_order: bool,
}

impl<'py> Array<'py> {
    /// Items that take about as long to look at as one step of a `Pacer`.
    pub const ITEMS_PER_STEP: usize = 8;

    pub fn of(value: &Object<'py>) -> PyResult<Option<Self>> {
        if !is_exact_ndarray(value)? {
            return Ok(None);
        }
        let array = value.cast::<PyUntypedArray>()?.clone();
        let (rows, columns) = match *array.shape() {
            [rows] => (rows, 1),
            [rows, columns] => (rows, columns),
            _ => return Ok(None),
        };
        let dtype = array.dtype();
        Ok(Some(Self {
            dimensions: array.ndim(),
            rows,
            columns,
            kind: dtype.kind(),
            item_size: dtype.itemsize(),
            native_order: dtype.is_native_byteorder() != Some(false),
            array,
        }))
    }

    /// Whether [`for_each_number`](Self::for_each_number) can read it.
    pub fn has_native_numbers(&self) -> bool {
        self.native_order
            && matches!((self.kind, self.item_size), (b'b' | b'i' | b'u', _) | (b'f', 4 | 8))
    }

    /// Calls `visit(row, column, item)` for each item. It must run no Python code.
    pub fn for_each_number(
        &self,
        pacer: &mut Pacer<'_>,
        mut visit: impl FnMut(usize, usize, Number) -> PyResult<()>,
    ) -> PyResult<()> {
        let mut numbers = [Number::Int(0); ITEMS_AT_ONCE];
        let (total, mut row, mut column) = (self.rows * self.columns, 0, 0);
        for start in (0..total).step_by(ITEMS_AT_ONCE) {
            let out = &mut numbers[..ITEMS_AT_ONCE.min(total - start)];
            match (self.kind, self.item_size) {
                (b'b', _) => self.convert(start, out, |flag: u8| Number::Int((flag != 0).into())),
                (b'f', 4) => self.convert(start, out, |number: f32| Number::Float(number.into())),
                (b'f', _) => self.convert(start, out, Number::Float),
                _ => with_integer_type!(self, integers(self, start, out), Err(changed_meanwhile())),
            }?;
            for &number in &*out {
                visit(row, column, number)?;
                (row, column) =
                    if column + 1 == self.columns { (row + 1, 0) } else { (row, column + 1) };
            }
            pacer.advance(ITEMS_AT_ONCE / Self::ITEMS_PER_STEP)?;
        }
        Ok(())
    }

    /// The items of a vector, unless one is no native integer below `bound`, which fits 32 bits.
    pub fn to_indices(&self, bound: usize) -> PyResult<Option<Vec<u32>>> {
        if self.dimensions != 1 {
            return Ok(None);
        }
        with_integer_type!(self, indices(self, bound), Ok(None))
    }

    /// Whether it is a vector of native numbers that are all 1.
    pub fn is_all_ones(&self) -> bool {
        match (self.dimensions == 1 && self.native_order, self.kind, self.item_size) {
            (false, ..) => false,
            (_, b'b', _) => all_ones::<u8>(self),
            (_, b'f', 4) => all_ones::<f32>(self),
            (_, b'f', 8) => all_ones::<f64>(self),
            _ => with_integer_type!(self, all_ones(self), false),
        }
    }

    /// Fills `out`, of at most `ITEMS_AT_ONCE`, with the items from the `start`-th on.
    #[inline]
    fn convert<T: Plain>(
        &self,
        start: usize,
        out: &mut [Number],
        convert: impl Fn(T) -> Number,
    ) -> PyResult<()> {
        let mut items = [T::default(); ITEMS_AT_ONCE];
        let reader = self.reader::<T>().ok_or_else(changed_meanwhile)?;
        reader.copy_from(start / self.columns, start % self.columns, &mut items[..out.len()]);
        out.iter_mut().zip(&items).for_each(|(out, &item)| *out = convert(item));
        Ok(())
    }

    /// A reader of items as `T`, to be dropped before Python code runs again. `None` if such code
    /// has changed the array's shape or item size.
    pub fn reader<T: Plain>(&self) -> Option<Reader<'_, T>> {
        let (shape, strides) = (self.array.shape(), self.array.strides());
        let unchanged = shape == &[self.rows, self.columns][..self.dimensions]
            && self.array.dtype().itemsize() == size_of::<T>();
        unchanged.then(|| Reader {
            // SAFETY: `array` is a live NumPy array.
            data: unsafe { (*_PyArray_GET_ITEM_DATA(self.array.as_array_ptr())).data }
                .cast_const()
                .cast(),
            array: self,
            row_stride: strides[0],
            column_stride: strides.get(1).copied().unwrap_or(size_of::<T>() as isize),
        })
    }
}

fn integers<T: Plain + Into<i128>>(
    array: &Array<'_>,
    start: usize,
    out: &mut [Number],
) -> PyResult<()> {
    array.convert(start, out, |number: T| {
        let number: i128 = number.into();
        i64::try_from(number).map_or(Number::Large(number as u64), Number::Int)
    })
}

fn indices<T: Plain + Into<i128>>(array: &Array<'_>, bound: usize) -> PyResult<Option<Vec<u32>>> {
    let (mut indices, mut last) = (Vec::new(), 0);
    reserve(&mut indices, array.rows)?;
    let reader = array.reader::<T>().ok_or_else(changed_meanwhile)?;
    indices.extend((0..array.rows).map(|row| {
        // A negative index becomes a huge one.
        let index = reader.get(row, 0).into() as u64;
        last = last.max(index);
        index as u32
    }));
    Ok((indices.is_empty() || last < bound as u64).then_some(indices))
}

fn all_ones<T: Plain + PartialEq + From<bool>>(array: &Array<'_>) -> bool {
    let reader = array.reader::<T>();
    reader.is_some_and(|items| (0..array.rows).all(|row| items.get(row, 0) == T::from(true)))
}

pub struct Reader<'a, T> {
    array: &'a Array<'a>,
    data: *const T,
    pub row_stride: isize,
    pub column_stride: isize,
}

impl<T: Plain> Reader<'_, T> {
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> T {
        assert!(row < self.array.rows && column < self.array.columns);
        let offset = row as isize * self.row_stride + column as isize * self.column_stride;
        // SAFETY: the indices are in range, the items have the size of `T`, and any bits are a `T`.
        unsafe { self.data.byte_offset(offset).read_unaligned() }
    }

    /// Fills `out` with the items from (`row`, `column`) on, row after row.
    #[inline]
    pub fn copy_from(&self, mut row: usize, mut column: usize, out: &mut [T]) {
        let (columns, item) = (self.array.columns, size_of::<T>() as isize);
        let is_one_row = column + out.len() <= columns;
        if self.column_stride != item || !(is_one_row || self.row_stride == item * columns as isize)
        {
            for item in out {
                *item = self.get(row, column);
                column += 1;
                if column == columns {
                    (row, column) = (row + 1, 0);
                }
            }
            return;
        }
        assert!(
            column < columns && row * columns + column + out.len() <= self.array.rows * columns
        );
        let offset = row as isize * self.row_stride + column as isize * item;
        // SAFETY: the items are in range and adjacent, and any bits are a `T`.
        unsafe {
            let source = self.data.byte_offset(offset).cast::<u8>();
            source.copy_to_nonoverlapping(out.as_mut_ptr().cast(), size_of_val(out));
        }
    }

    /// The same items with rows and columns exchanged. The array must be square.
    pub fn transposed(self) -> Self {
        assert_eq!(self.array.rows, self.array.columns);
        Self { row_stride: self.column_stride, column_stride: self.row_stride, ..self }
    }
}

pub fn changed_meanwhile() -> PyErr {
    pyo3::exceptions::PyRuntimeError::new_err("the array was reshaped while it was being read")
}
