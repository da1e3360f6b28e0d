//! The sparse matrices of SciPy and PyTorch, read from their arrays of indices.

use conauto_core::MAX_EDGES;
use pyo3::exceptions::PyValueError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PySlice, PyString};

use super::arrays::{shape, to_array};
use super::entries::{Entries, Layout, indices};
use crate::errors::reserve;
use crate::objects::Object;
use crate::pacer::Pacer;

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

pub fn read_torch<'py>(
    tensor: &Object<'py>,
    layout: Layout,
    pacer: &mut Pacer<'py>,
) -> PyResult<Entries<'py>> {
    let shape = shape(tensor)?;
    let mut entries = Entries::new(layout, &shape)?;
    let (places, values) = torch_entries(tensor, [shape[0], shape[1]])?;
    add(&mut entries, &places, &values, pacer)?;
    Ok(entries)
}

/// The distinct places of a sparse tensor's entries, row by row, and an array of their values.
pub fn torch_entries<'py>(
    tensor: &Object<'py>,
    shape: [usize; 2],
) -> PyResult<(Vec<[u32; 2]>, Object<'py>)> {
    let mut tensor = tensor.call_method0("detach")?.call_method0("to_sparse_coo")?;
    if tensor.call_method0("sparse_dim")?.ne(2)? {
        tensor = tensor.call_method0("to_dense")?.call_method1("to_sparse", (2,))?;
    }
    let tensor = tensor.call_method0("coalesce")?;
    let ends = to_array(&tensor.call_method0("indices")?)?;
    let places = zipped([ends.get_item(0)?, ends.get_item(1)?], shape)?;
    Ok((places, to_array(&tensor.call_method0("values")?)?))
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
pub fn zipped([rows, columns]: [Object<'_>; 2], shape: [usize; 2]) -> PyResult<Vec<[u32; 2]>> {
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
