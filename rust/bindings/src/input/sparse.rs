//! The sparse matrices of SciPy and of the adapters, read from their arrays of indices.

use conauto_core::MAX_EDGES;
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PySlice, PyString};

use super::entries::{Entries, Layout, indices};
use crate::array::shape;
use crate::errors::reserve;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

/// Entries up to which sorting them here beats a call to SciPy.
const FEW_ENTRIES: usize = 1 << 12;

pub fn read_scipy<'py>(
    matrix: &Object<'py>,
    layout: Layout,
    pacer: &mut Pacer<'py>,
) -> PyResult<Entries<'py>> {
    let (py, shape) = (pacer.py, shape(matrix)?);
    let mut entries = Entries::new(layout, &shape)?;
    let shape = [shape[0], shape[1]];
    let (places, mut values) = match stored_places(matrix, shape)? {
        Some(places) if surely_distinct(&places) => (places, matrix.getattr(intern!(py, "data"))?),
        _ => {
            // SciPy adds up repeated entries. The caller's matrix must stay as it is.
            let copy = matrix.call_method1("tocsr", (true,))?;
            copy.call_method0("sum_duplicates")?;
            (stored_places(&copy, shape)?.ok_or_else(damaged)?, copy.getattr("data")?)
        }
    };
    if values.len()? != places.len() {
        values = values.get_item(PySlice::new(py, 0, places.len() as isize, 1))?;
    }
    add(&mut entries, &places, &values, pacer)?;
    Ok(entries)
}

/// Reads the `Entries` of `_adapters/parts.py`.
pub fn read_adapted<'py>(
    matrix: &Object<'py>,
    layout: Layout,
    pacer: &mut Pacer<'py>,
) -> PyResult<Entries<'py>> {
    let (shape, rows, columns, values): ([usize; 2], Object, Object, Object) = matrix.extract()?;
    let mut entries = Entries::new(layout, &shape)?;
    add(&mut entries, &zipped([rows, columns], shape)?, &values, pacer)?;
    Ok(entries)
}

fn add<'py>(
    entries: &mut Entries<'py>,
    places: &[[u32; 2]],
    values: &Object<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<()> {
    if values.len()? != places.len() {
        return Err(damaged());
    }
    entries.add_stored(places, values, pacer)
}

fn damaged() -> PyErr {
    PyValueError::new_err("the sparse matrix is damaged: its arrays do not fit together")
}

/// The row and column of each item of the matrix's `data`, in the formats that have such.
fn stored_places(matrix: &Object<'_>, shape: [usize; 2]) -> PyResult<Option<Vec<[u32; 2]>>> {
    let py = matrix.py();
    let by_rows = match matrix.getattr(intern!(py, "format"))?.cast::<PyString>()?.to_str()? {
        "csr" => true,
        "csc" => false,
        "coo" => {
            let ends = [matrix.getattr(intern!(py, "row"))?, matrix.getattr(intern!(py, "col"))?];
            return zipped(ends, shape).map(Some);
        }
        _ => return Ok(None),
    };
    let [lines, width] = if by_rows { shape } else { [shape[1], shape[0]] };
    let starts = indices(&matrix.getattr(intern!(py, "indptr"))?, MAX_EDGES + 1)?;
    let crossings = indices(&matrix.getattr(intern!(py, "indices"))?, width)?;
    if starts.len() != lines + 1 || starts[0] != 0 {
        return Err(damaged());
    }
    let count = starts[lines] as usize;
    if !starts.is_sorted() || count > crossings.len() {
        return Err(damaged());
    }
    // Each line counts at its start, and a running sum spreads that over the entries: a loop for
    // each line would be mispredicted at every end.
    let mut places = Vec::new();
    reserve(&mut places, count + 1)?;
    places.resize(count + 1, [0; 2]);
    starts[1..].iter().for_each(|&start| places[start as usize][0] += 1);
    places.pop();
    let mut line = 0;
    for (place, at) in places.iter_mut().zip(crossings) {
        line += place[0];
        *place = if by_rows { [line, at] } else { [at, line] };
    }
    Ok(Some(places))
}

/// Pairs up a vector of rows and one of columns.
fn zipped([rows, columns]: [Object<'_>; 2], shape: [usize; 2]) -> PyResult<Vec<[u32; 2]>> {
    let (rows, columns) = (indices(&rows, shape[0])?, indices(&columns, shape[1])?);
    if rows.len() != columns.len() {
        return Err(damaged());
    }
    let mut places = Vec::new();
    reserve(&mut places, rows.len())?;
    places.extend(rows.into_iter().zip(columns).map(<[u32; 2]>::from));
    Ok(places)
}

/// False if a place is repeated, or if it would take long to find out.
fn surely_distinct(places: &[[u32; 2]]) -> bool {
    let by_row = |&[row, column]: &[u32; 2]| u64::from(row) << 32 | u64::from(column);
    let by_column = |place: &[u32; 2]| by_row(place).rotate_left(32);
    if places.is_sorted_by(|a, b| by_row(a) < by_row(b))
        || places.is_sorted_by(|a, b| by_column(a) < by_column(b))
    {
        return true;
    } else if places.len() > FEW_ENTRIES {
        return false;
    }
    let mut keys: Vec<u64> = places.iter().map(by_row).collect();
    keys.sort_unstable();
    keys.is_sorted_by(|a, b| a < b)
}
