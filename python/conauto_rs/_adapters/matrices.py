"""Matrices of any library, in the forms that are read natively."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from . import arrays
from .classes import is_a
from .parts import Entries, Request
from .tables import Table


def standard_form(matrix: Any, request: Request, *, only_zero_is_blank: bool = False) -> Any:
    """A plain NumPy array of real numbers, or else a sparse matrix."""
    if arrays.is_sparse_tensor(matrix) and matrix.ndim == 2:
        return tensor_entries(matrix)
    if hasattr(matrix, "tocsr"):
        return matrix if is_a(matrix, "scipy") else matrix.tocsr()
    array = _filled(matrix)
    if array.ndim != 2 or (array.dtype.kind in "biuf" and array.itemsize <= 8):
        return array
    transposed = Table(array.shape[1], (), [*array])
    _, columns, rows, values, _ = table_entries(transposed, request, only_zero_is_blank)
    return Entries(array.shape, rows, columns, values)


def _filled(array: Any) -> arrays.Array:
    if arrays.is_masked(array):
        array = array.filled("" if array.dtype.kind in "SU" else 0)
    return arrays.to_array(array)


def row_values(row: Any) -> Iterable[Any]:
    return arrays.values(_filled(row)) if hasattr(row, "__array__") else list(row)


def tensor_entries(tensor: Any) -> Entries:
    """Those of a sparse tensor, row by row. With more than two dimensions, each is a vector."""
    tensor = tensor.detach().to_sparse_coo()
    tensor = (tensor if tensor.sparse_dim() == 2 else tensor.to_dense().to_sparse(2)).coalesce()
    rows, columns = arrays.to_array(tensor.indices())
    return Entries(tuple(tensor.shape), rows, columns, arrays.to_array(tensor.values()))


def table_entries(table: Table, request: Request, only_zero_is_blank: bool = False) -> Entries:
    """Reads a table column by column, so that each keeps its type."""
    rows, values = [], []
    for column in map(arrays.exact, request.paced(table.columns)):
        if column.ndim != 1:
            raise ValueError("each cell of a matrix must hold one value")
        keeps_all = only_zero_is_blank and column.dtype.kind not in "biufc"
        rows.append(np.arange(table.rows) if keeps_all else column.nonzero()[0])
        values.append(column[rows[-1]])
    if len({column.dtype for column in values}) > 1 or any(map(arrays.is_masked, values)):
        values = [arrays.objects(arrays.values(column)) for column in request.paced(values)]
    columns = np.repeat(np.arange(len(rows)), np.array([*map(len, rows)], int))
    joined = [np.concatenate(vectors or [columns]) for vectors in (rows, values)]
    return Entries((table.rows, len(rows)), joined[0], columns, joined[1])
