"""Arrays, tensors and columns of any library, as NumPy arrays and as Python values."""

import itertools
import math
import sys
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .classes import SPARSE, is_a

Array: TypeAlias = NDArray[Any]

# Rows that are turned into Python values at a time; Ctrl-C waits for that.
_ROWS_AT_ONCE = 4096


def is_masked(value: object) -> bool:
    return is_a(value, "numpy.MaskedArray") and bool(np.ma.is_masked(value))


def is_sparse_tensor(value: Any) -> bool:
    return is_a(value, "torch.Tensor") and "sparse" in str(value.layout)


def to_array(value: Any) -> Array:
    """A plain NumPy array of the same numbers, from any device, layout and precision."""
    if is_a(value, "torch.Tensor"):
        value = _of_torch(value)
    elif is_a(value, *SPARSE):
        value = value.toarray()
    elif is_a(value, "pyarrow.ChunkedArray") and hasattr(value.type, "index_type"):
        # Arrow's own export would fill each gap with the dictionary's last value.
        value = value.cast(value.type.value_type)
    elif hasattr(type(value), "detach") and hasattr(value, "cpu"):
        value = value.detach().cpu().numpy()
    return np.asarray(value)


def _of_torch(tensor: Any) -> Any:
    if is_a(tensor, "torch_geometric.EdgeIndex"):
        tensor = tensor.as_tensor()
    if tensor.is_quantized:
        tensor = tensor.dequantize()
    elif is_sparse_tensor(tensor):
        tensor = tensor.to_dense()
    # NumPy lacks bfloat16 and the 8-bit floats, and a wider float holds each exactly.
    if tensor.is_floating_point() and tensor.element_size() < 4:
        tensor = tensor.float()
    return tensor.numpy(force=True)


def exact(column: Any) -> Array:
    """An array that holds exactly the values of an array, a tensor or a column of a table.

    A gap is NaN in a column of numbers. Elsewhere it is what NumPy makes of it, or None.
    """
    if is_masked(column):
        return np.ma.MaskedArray(column)
    array = to_array(column)
    if array.dtype.kind not in "fO" or not is_a(column, "pandas", "polars", "pyarrow"):
        return array
    if is_a(column, "polars.Series") and is_a(column.dtype, "polars.Struct", "polars.Array"):
        return _exact_rows(column, array)
    if array.ndim != 1:
        return array
    own_type = column.type if is_a(column, "pyarrow") else column.dtype
    if array.dtype.kind == "f":
        if any(word in str(own_type).lower() for word in ("float", "double")):
            return array
        # Integers with a gap have become floats, which round the large ones.
        items = column.to_pylist() if is_a(column, "pyarrow") else column
        return _with_gaps_as(math.nan, objects(items))
    if not is_a(column, "pandas") or not sys.modules["pandas"].isna(array).any():
        return array
    own_type = getattr(own_type, "categories", column).dtype
    return _with_gaps_as(math.nan if own_type.kind in "iuf" else None, array)


def _with_gaps_as(filler: float | None, array: Array) -> Array:
    missing = getattr(sys.modules.get("pandas"), "NA", None)
    array = array.copy()
    array[[row for row, item in enumerate(array) if item is None or item is missing]] = filler
    return array


def _exact_rows(column: Any, array: Array) -> Array:
    """Polars exports a column of structs or of arrays in one type, which may round integers."""
    if array.ndim > (2 if array.dtype.kind == "f" else 1):
        return array
    if is_a(column.dtype, "polars.Struct"):
        parts = list(column.struct.unnest())
    else:
        parts = [column.arr.get(at) for at in range(column.arr.to_list().list.len().max() or 0)]
    fields = [objects(values(exact(part))) for part in parts]
    return np.column_stack(fields) if fields else array


def objects(items: Iterable[object]) -> Array:
    """A vector of the items themselves, even if they are tuples."""
    return np.fromiter(items, object)


def values(array: Array) -> Iterator[Any]:
    """The items of a NumPy vector, or the rows of a larger array as nested tuples."""
    if len(array) > _ROWS_AT_ONCE:
        starts = range(0, len(array), _ROWS_AT_ONCE)
        blocks = (values(array[start : start + _ROWS_AT_ONCE]) for start in starts)
        return itertools.chain.from_iterable(blocks)
    # `tolist` would turn dates into integers or not, depending on their unit.
    return iter(_tuples(array if array.dtype.kind in "mM" else array.tolist(), array.ndim - 1))


def _tuples(rows: Iterable[Any], depth: int) -> Iterable[Any]:
    if depth > 1:
        rows = (_tuples(row, depth - 1) for row in rows)
    return map(tuple, rows) if depth else rows


def gaps(vector: Array) -> NDArray[np.bool_]:
    """Which items of an `exact` vector are what tables put in an empty cell."""
    found = vector != vector
    if vector.dtype.kind == "O":
        found |= np.equal(vector, np.array(None))
    return np.asarray(np.ma.filled(found, True) if is_masked(vector) else found)
