//! Node names, and the vertex number of each.

use conauto_core::{Error, MAX_VERTICES};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyRange, PySequence, PyTuple};

use crate::errors::{show, to_py};
use crate::objects::{self, Object, adapter, small_int};
use crate::plain::{is_sound_key, plain};

/// Distinct node names by vertex number; `None` if the numbers are the names.
pub type Names = Option<Py<PyTuple>>;

#[inline]
pub fn name<'py>(py: Python<'py>, names: &Names, vertex: u32) -> PyResult<Object<'py>> {
    match names {
        Some(names) => names.bind(py).get_item(vertex as usize),
        None => objects::int(py, vertex),
    }
}

/// The `count` names as `Graph.nodes` has them: a range, or a tuple.
pub fn sequence(py: Python<'_>, names: Names, count: usize) -> PyResult<Object<'_>> {
    match names {
        Some(names) => Ok(names.into_bound(py).into_any()),
        None => Ok(PyRange::new(py, 0, count as isize)?.into_any()),
    }
}

/// Numbers names by first appearance. It needs no memory while they come as 0, 1, 2 and so on.
#[derive(Default)]
pub struct NodeIndex<'py> {
    len: usize,
    numbers: Option<Bound<'py, PyDict>>,
    /// Whether some name is not its own number.
    named: bool,
}

impl<'py> NodeIndex<'py> {
    /// The index of the names 0 to `len` - 1.
    pub fn numbers(len: usize) -> Self {
        Self { len, ..Self::default() }
    }

    pub fn is_named(&self) -> bool {
        self.named
    }

    /// The number of a name, if it has one.
    pub fn find(&self, name: &Object<'py>) -> PyResult<Option<u32>> {
        let name = match is_sound_key(name, 0) {
            true => name,
            false => &adapter!(name.py(), "scalars", "node_name")?.call1((name,))?,
        };
        if let Some(numbers) = &self.numbers {
            return numbers.get_item(name)?.map(|number| number.extract()).transpose();
        }
        let whole = |number: f64| (number.fract() == 0.0).then_some(number as i64);
        let number = small_int(name).or_else(|| whole(plain(name).ok()?.extract().ok()?));
        Ok(number.filter(|&number| (number as u64) < self.len as u64).map(|number| number as u32))
    }

    /// [`number`](Self::number) for a name from the user's own lists, where a tensor stands for
    /// its value, and NaN for a gap.
    #[inline]
    pub fn number_value(&mut self, name: &Object<'py>) -> PyResult<u32> {
        match is_sound_key(name, 0) {
            true => self.number(name),
            false => self.number(&adapter!(name.py(), "scalars", "listed_node")?.call1((name,))?),
        }
    }

    /// All names, by number.
    pub fn to_sequence(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        sequence(py, self.names()?, self.len)
    }

    pub fn to_list(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.to_sequence(py)?.cast::<PySequence>()?.to_list()
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The number of a name, which is added if it is new.
    #[inline]
    pub fn number(&mut self, name: &Object<'py>) -> PyResult<u32> {
        if !self.named {
            match small_int(name).map(|number| number as u64) {
                Some(number) if number < self.len as u64 => return Ok(number as u32),
                Some(number) if number == self.len as u64 && self.numbers.is_none() => {
                    return self.next_number();
                }
                _ => {}
            }
        }
        self.look_up(name)
    }

    fn next_number(&mut self) -> PyResult<u32> {
        if self.len == MAX_VERTICES {
            return Err(to_py(Error::TooManyVertices(self.len as u64 + 1)));
        }
        self.len += 1;
        Ok(self.len as u32 - 1)
    }

    fn look_up(&mut self, name: &Object<'py>) -> PyResult<u32> {
        let py = name.py();
        let numbers = match &self.numbers {
            Some(numbers) => numbers,
            None => {
                let numbers = objects::dict(py)?;
                for number in 0..self.len as u32 {
                    let number = objects::int(py, number)?;
                    numbers.set_item(&number, &number)?;
                    py.check_signals()?;
                }
                self.numbers.insert(numbers)
            }
        };
        match numbers.get_item(name) {
            Ok(Some(number)) => number.extract(),
            Ok(None) => {
                numbers.set_item(name, objects::int(py, self.len as u32)?)?;
                self.named |= small_int(name) != Some(self.len as i64);
                self.next_number()
            }
            Err(error) if error.is_instance_of::<PyTypeError>(py) => {
                let message = format!("a node must be hashable, and {} is not", show(name));
                Err(PyTypeError::new_err(message))
            }
            Err(error) => Err(error),
        }
    }

    pub fn names(&self) -> PyResult<Names> {
        match &self.numbers {
            Some(numbers) if self.named => Ok(Some(objects::tuple(numbers)?.unbind())),
            _ => Ok(None),
        }
    }
}
