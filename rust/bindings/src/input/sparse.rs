//! The sparse matrices of SciPy and of the adapters, read from their arrays of indices.

use conauto_core::MAX_EDGES;
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PySlice, PyString};

use crate::array;
use crate::errors::reserve;
use crate::kinds::Kind;
use crate::objects::Object;
use crate::runtime::pacer::Pacer;

/// Entries up to which sorting them here beats a call to SciPy.
const FEW_ENTRIES: usize = 1 << 12;

/// The row and column of each entry.
type Places = Vec<[u32; 2]>;

/// The distinct places of SciPy's matrix, or of the `Entries` of `_adapters/parts.py`, and the
/// vector of their values.
pub fn entries<'py>(
    matrix: &Object<'py>,
    shape: [usize; 2],
    pacer: &Pacer,
) -> PyResult<(Places, Object<'py>)> {
    let (py, mut matrix) = (matrix.py(), matrix.clone());
    let places = match stored_places(&matrix, shape, pacer)? {
        Some(places) if Kind::of(&matrix)? != Kind::ScipySparse || surely_distinct(&places) => {
            places
        }
        _ => {
            // SciPy adds up repeated entries. The caller's matrix must stay as it is.
            matrix = matrix.call_method1("tocsr", (true,))?;
            matrix.call_method0("sum_duplicates")?;
            stored_places(&matrix, shape, pacer)?.ok_or_else(damaged)?
        }
    };
    let mut values = matrix.getattr(intern!(py, "data"))?;
    if values.len()? > places.len() {
        values = values.get_item(PySlice::new(py, 0, places.len() as isize, 1))?;
    }
    if values.len()? == places.len() { Ok((places, values)) } else { Err(damaged()) }
}

fn damaged() -> PyErr {
    PyValueError::new_err("the sparse matrix is damaged: its indices do not fit its shape or data")
}

/// The row and column of each item of the matrix's `data`, in the formats that have such.
fn stored_places(matrix: &Object, shape: [usize; 2], pacer: &Pacer) -> PyResult<Option<Places>> {
    let (py, mut places) = (matrix.py(), Vec::new());
    let indices = |name, bound| {
        let (vector, mut all) = (array::integers(&matrix.getattr(name)?, 1)?, Vec::new());
        let stray = array::read_indices::<1>(&vector.ok_or_else(damaged)?, bound, &mut all, pacer)?;
        if stray.is_none() { Ok(all.into_flattened()) } else { Err(damaged()) }
    };
    let by_rows = match matrix.getattr(intern!(py, "format"))?.cast::<PyString>()?.to_str()? {
        "csr" => true,
        "csc" => false,
        "coo" => {
            let rows = indices(intern!(py, "row"), shape[0])?;
            let columns = indices(intern!(py, "col"), shape[1])?;
            reserve(&mut places, rows.len())?;
            places.extend(rows.iter().zip(&columns).map(|(&row, &column)| [row, column]));
            return if rows.len() == columns.len() { Ok(Some(places)) } else { Err(damaged()) };
        }
        _ => return Ok(None),
    };
    let [lines, width] = if by_rows { shape } else { [shape[1], shape[0]] };
    let crossings = indices(intern!(py, "indices"), width)?;
    let starts = indices(intern!(py, "indptr"), crossings.len().min(MAX_EDGES) + 1)?;
    if starts.len() != lines + 1 || starts[0] != 0 || !starts.is_sorted() {
        return Err(damaged());
    }
    let count = starts[lines] as usize;
    // Each line counts at its start, and a running sum spreads that over the entries: a loop for
    // each line would be mispredicted at every end.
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
