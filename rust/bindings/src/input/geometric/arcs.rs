//! The arcs of one store, from whichever of `edge_index`, `adj_t` and `adj` it has.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use super::store::{Order, Rows, Store};
use crate::errors::{OrRaise, type_name};
use crate::input::arrays::{self, show_shape};
use crate::input::builder::{Builder, Subject};
use crate::input::{edges, sparse};
use crate::kinds::Kind;
use crate::objects::{self, Object, imported};
use crate::pacer::Pacer;

/// Adds the arcs from the first range of vertices to the second, and returns their attributes.
pub fn read_arcs<'a, 'py>(
    store: &'a Store<'py>,
    [tails, heads]: [std::ops::Range<usize>; 2],
    builder: &mut Builder<'py>,
    pacer: &mut Pacer<'py>,
) -> PyResult<Rows<'a, 'py>> {
    let first = builder.edges.len();
    let mut rows = Rows::of(store, Subject::Edge, 0);
    if let Some(index) = store.get("edge_index")? {
        let index = arrays::to_array(&index)?;
        let shape = arrays::shape(&index)?;
        if !matches!(shape[..], [2, _]) {
            let message =
                format!("edge_index must have the shape (2, m), not {}", show_shape(&shape));
            return Err(PyValueError::new_err(message));
        }
        edges::read_numbered(&index.getattr("T")?, builder, pacer)?;
    } else if let Some(matrix) = store.get("adj_t")? {
        let (places, values) = matrix_entries("adj_t", &matrix, [heads.len(), tails.len()])?;
        places.into_iter().try_for_each(|[v, u]| builder.add_edge(u, v).map(drop)).or_raise()?;
        (rows.values, rows.order) = (Some((["adj_t", "edge_weight"], values)), Order::ByHead);
    } else if let Some(matrix) = store.get("adj")? {
        let (places, values) = matrix_entries("adj", &matrix, [tails.len(), heads.len()])?;
        places.into_iter().try_for_each(|[u, v]| builder.add_edge(u, v).map(drop)).or_raise()?;
        (rows.values, rows.order) = (Some((["adj", "edge_attr"], values)), Order::Lost);
    } else if let Some(name) = store.other_structure()? {
        return Err(PyTypeError::new_err(format!(
            "this {} has no edge_index, adj_t or adj, and its '{name}' is not read: give it an \
             edge_index",
            type_name(&store.data)
        )));
    }
    for (edge, ends) in builder.edges[first..].iter_mut().enumerate() {
        for (end, range) in ends.iter_mut().zip([&tails, &heads]) {
            if *end as usize >= range.len() {
                return Err(edges::out_of_range(edge, end, range.len()));
            }
            *end += range.start as u32;
        }
    }
    rows.count = builder.edges.len() - first;
    Ok(Rows { used: rows.count, ..rows })
}

/// The places of a matrix's entries, row by row, and an array of their values or vectors.
fn matrix_entries<'py>(
    name: &str,
    matrix: &Object<'py>,
    size: [usize; 2],
) -> PyResult<(Vec<[u32; 2]>, Object<'py>)> {
    let kind = Kind::of(matrix)?;
    if !matches!(kind, Kind::Torch | Kind::NumpyArray | Kind::ScipySparse) {
        return Err(PyTypeError::new_err(format!(
            "{name} must be a tensor, not a {}: pass layout=torch.sparse_csr to ToSparseTensor",
            type_name(matrix)
        )));
    }
    let shape = arrays::shape(matrix)?;
    if !shape.starts_with(&size) {
        let (size, shape) = (show_shape(&size), show_shape(&shape));
        return Err(PyValueError::new_err(format!(
            "{name} must have the shape {size}, not {shape}"
        )));
    } else if kind == Kind::Torch && arrays::is_sparse_torch(matrix)? {
        return sparse::torch_entries(matrix, size);
    }
    let matrix = arrays::to_array(matrix)?;
    let vectors =
        objects::tuple(&(2..shape.len()).collect::<Vec<_>>().into_pyobject(matrix.py())?)?;
    let filled = imported!(matrix.py(), "numpy", "any")?
        .call1((&matrix, vectors))?
        .call_method0("nonzero")?;
    let places = sparse::zipped([filled.get_item(0)?, filled.get_item(1)?], size)?;
    Ok((places, matrix.get_item(filled)?))
}
