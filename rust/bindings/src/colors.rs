//! Numbers for colours that have no bytes of their own.

use conauto_core::{Palette, color};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::objects::{self, Object};
use crate::plain::comparable;
use crate::runtime::pacer::Pacer;

/// Numbers colours by Python's `==`, for graphs in which some colour cannot be stored.
///
/// Storable colours are numbered too, since anything may equal them: `Fraction(1, 2) == 0.5`.
pub struct ColorTable<'py> {
    numbers: Bound<'py, PyDict>,
    values: Bound<'py, PyList>,
}

impl<'py> ColorTable<'py> {
    pub fn starting_with(unstorable: &Object<'py>) -> PyResult<Self> {
        let py = unstorable.py();
        let table = Self { numbers: objects::dict(py)?, values: objects::list(py)? };
        table.number(unstorable)?;
        Ok(table)
    }

    fn number(&self, color: &Object<'py>) -> PyResult<i64> {
        let key = comparable(color, 0)?;
        if let Some(number) = self.numbers.get_item(&key)? {
            return number.extract();
        }
        let number = self.values.len() as i64;
        self.numbers.set_item(key, objects::int(color.py(), number)?)?;
        self.values.append(color)?;
        Ok(number)
    }

    /// Appends the bytes of a colour's number. `None` stays no colour.
    pub fn encode(&self, value: &Object<'py>, out: &mut Vec<u8>) -> PyResult<()> {
        if !value.is_none() {
            color::push_int(out, self.number(value)?);
        }
        Ok(())
    }

    /// A palette with the number of each colour in turn.
    pub fn palette(&self, colors: &[Object<'py>], pacer: &mut Pacer<'py>) -> PyResult<Palette> {
        let (mut palette, mut bytes) = (Palette::new(), Vec::new());
        for value in colors {
            bytes.clear();
            self.encode(value, &mut bytes)?;
            palette.push(&bytes);
            pacer.after_callback()?;
        }
        Ok(palette)
    }

    pub fn values(&self) -> PyResult<Py<PyTuple>> {
        Ok(objects::tuple(&self.values)?.unbind())
    }
}
