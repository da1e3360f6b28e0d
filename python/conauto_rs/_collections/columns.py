"""Columns of any library, seen as the buffers that they are, with no Python object for a row."""

import itertools
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np

from .._adapters import arrays
from .._adapters.classes import FRAMES, is_a, show
from .._adapters.tables import Table, table_of
from .contents import Array, offsets_of

# The offsets of some strings, and their bytes.
Chunk: TypeAlias = tuple[Array, Array]

_OFFSET_TYPES = {"string": np.int32, "large_string": np.int64}


def table_from(value: Any, what: str) -> Table:
    if is_a(value, "polars.LazyFrame"):
        value = value.collect()
    elif hasattr(type(value), "__arrow_c_stream__") and not is_a(value, *FRAMES):
        import pyarrow as pa

        value = pa.table(value)
    elif isinstance(value, Mapping):
        columns = [column_from(column) for column in value.values()]
        if len(lengths := {*map(len, columns)}) > 1:
            raise ValueError(f"the columns of {what} differ in length: {show(sorted(lengths))}")
        return Table(max(lengths, default=0), list(value), columns)
    if (table := table_of(value)) is None:
        raise TypeError(f"{what} must be a table, such as a data frame, not {show(value)}")
    return table


def column_from(value: Any) -> Any:
    """A column, array or tensor as it is. Other items keep their types."""
    if not hasattr(value, "__array__"):
        return arrays.objects(value)
    return value if is_a(value, "pandas", "polars", "pyarrow") else arrays.exact(value)


def column_named(table: Table, name: object, what: str) -> Any:
    """A column, or a level of the index."""
    if (column := table.column(name)) is not None:
        return column
    if name is not None and table.index is not None and name in table.index.names:
        return table.index.get_level_values(name)
    raise ValueError(f"{what} has no column {show(name)}, only {show(table.names)}")


def arrow_of(column: Any) -> Any:
    """The column as an Arrow `ChunkedArray`, if it is kept as one."""
    if is_a(column, "pandas") and is_a(
        getattr(column, "array", None), "pandas.ArrowExtensionArray"
    ):
        column = column.array.__arrow_array__()
    if is_a(column, "pyarrow.Array"):
        import pyarrow as pa

        return pa.chunked_array([column])
    return column if is_a(column, "pyarrow.ChunkedArray") else None


def take(column: Any, rows: Array) -> Any:
    """Some rows, in the column's own library."""
    if is_a(column, "polars"):
        return column.gather(rows)
    if is_a(column, "pyarrow"):
        return _decoded(arrow_of(column)).take(rows)
    return column.take(rows) if is_a(column, "pandas") else column[rows]


def _decoded(arrow: Any) -> Any:
    """Without a dictionary, which may differ from chunk to chunk, and without views."""
    if hasattr(arrow.type, "index_type"):
        import pyarrow as pa

        parts = [_decoded(chunk.dictionary).take(chunk.indices) for chunk in arrow.chunks]
        return pa.chunked_array(parts, None if parts else arrow.type.value_type)
    return arrow.cast("large_string") if str(arrow.type) == "string_view" else arrow


def categories(column: Any) -> tuple[Array, Any] | None:
    """The codes and the categories of a pandas column that has them. A gap has the code -1."""
    if not is_a(getattr(column, "dtype", None), "pandas.CategoricalDtype"):
        return None
    categorical = getattr(column, "array", column)
    return native(categorical.codes), categorical.categories


def text_chunks(column: Any) -> list[Chunk] | None:
    """The buffers of a column of text without gaps."""
    if is_a(column, "polars.Series"):
        is_text = str(column.dtype.base_type()) in ("String", "Categorical", "Enum")
        if not is_text or column.null_count():
            return None
        text = column.cast(str)
        data = text.str.join("").cast(bytes).item()
        return [(offsets_of(text.str.len_bytes().to_numpy()), np.frombuffer(data, np.uint8))]
    if (arrow := arrow_of(column)) is None:
        return None
    arrow = _decoded(arrow)
    if (offset_type := _OFFSET_TYPES.get(str(arrow.type))) is None or arrow.null_count:
        return None
    chunks = []
    for chunk in filter(len, arrow.chunks):
        _, offsets, data = chunk.buffers()
        offsets = np.frombuffer(offsets, offset_type, chunk.offset + len(chunk) + 1)
        chunks.append((native(offsets[chunk.offset :]), np.frombuffer(data or b"", np.uint8)))
    return chunks


def native(integers: Array) -> Array:
    """Integers as the core reads them: adjacent, aligned and in the machine's byte order."""
    return np.require(integers, integers.dtype.newbyteorder("="), ["C", "A", "E"])


def whole_numbers(array: Array) -> Array | None:
    """The same values as native integers, if all are whole numbers that fit."""
    kind = array.dtype.kind
    if array.ndim != 1 or arrays.is_masked(array):
        return None
    if kind == "i" or (kind == "u" and array.itemsize < 8):
        return native(array)
    if not len(array):
        return np.zeros(0, np.int64)
    if kind == "O":
        if not all(issubclass(cls, int | np.integer) for cls in {*map(type, arrays.values(array))}):
            return None
    elif kind not in "uf" or (kind == "f" and not np.all(array == np.trunc(array))):
        return None
    is_finite = kind != "f" or np.isfinite(array).all()
    fits = is_finite and int(array.min()) >= -(2**63) and int(array.max()) < 2**63
    return array.astype(np.int64) if fits else None


def is_nested(column: Any) -> bool:
    """Whether the column's own type is that of lists."""
    if is_a(column, "polars.Series"):
        return str(column.dtype.base_type()) in ("List", "Array")
    arrow = arrow_of(column)
    return arrow is not None and hasattr(arrow.type, "value_field")


def flatten(column: Any, name: object = None) -> tuple[Array, Any]:
    """The lengths of the lists in a column, and a column of their items. A gap has the length 0."""
    if is_nested(column):
        if is_a(column, "polars"):
            lists = column.arr.to_list() if hasattr(column.dtype, "shape") else column
            lengths = lists.list.len().fill_null(0)
            return lengths.to_numpy().astype(np.int64), lists.filter(lengths > 0).explode()
        import pyarrow.compute as pc

        arrow = arrow_of(column)
        lengths = pc.list_value_length(arrow).fill_null(0)
        return lengths.to_numpy().astype(np.int64), pc.list_flatten(arrow)
    array = arrays.exact(column)
    if array.ndim > 1:
        items = array.reshape(array.shape[0] * array.shape[1], *array.shape[2:])
        return np.full(len(array), array.shape[1]), items
    lists = [_as_list(item, name) for item in arrays.values(array)]
    return np.fromiter(map(len, lists), np.int64), arrays.objects(itertools.chain(*lists))


def _as_list(item: Any, name: object) -> Any:
    if isinstance(item, list | tuple):
        return item
    if hasattr(item, "__array__") and np.ndim(item):
        return arrays.exact(item).tolist()
    if item is None or (isinstance(item, float) and item != item):
        return ()
    raise TypeError(f"the column {show(name)} must hold lists, not {show(item)}")


def fields(column: Any) -> Table | None:
    """A column of structs as a table."""
    if is_a(column, "polars.Series"):
        return table_of(column.struct.unnest()) if hasattr(column.dtype, "fields") else None
    if (arrow := arrow_of(column)) is not None:
        if not str(arrow.type).startswith("struct"):
            return None
        return Table(len(arrow), [field.name for field in arrow.type], arrow.flatten())
    if not len(column) or not all(isinstance(item, Mapping) for item in column):
        return None
    names = list(column[0])
    values = [arrays.objects(item.get(name) for item in column) for name in names]
    return Table(len(column), names, values)
