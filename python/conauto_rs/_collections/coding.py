"""Columns as integers that are equal where the values are.

Rows are numbered by their bytes. Only the distinct values become Python objects, and they do so as
in any other table, so that a colour does not depend on the way that it came in.
"""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .. import _core
from .._adapters import arrays
from .._adapters.classes import is_a, show
from . import columns
from .contents import Array, Dictionary, offsets_of

# A code for each row, and the colours that the codes stand for.
Colors: TypeAlias = tuple[Array, list[Any]]

# Ctrl-C waits for so many look-ups.
_OBJECTS_AT_ONCE = 1 << 14


class Keys(NamedTuple):
    """Several columns of names under one numbering."""

    codes: list[Array]
    dictionary: Dictionary | None


class GapError(Exception):
    """The position of a column among those given, and its first row without a value."""


def keys(named: Sequence[Any], threads: int | None) -> Keys:
    """Raises `GapError` for an empty cell."""
    split = [columns.categories(column) for column in named]
    for position, each in enumerate(split):
        if each and len(each[0]) and each[0].min() < 0:
            raise GapError(position, int(each[0].argmin()))
    plain = [each[1] if each else column for each, column in zip(split, named, strict=True)]
    codes, dictionary = _text_keys(plain, threads) or _array_keys(plain, threads)
    codes = [own[each[0]] if each else own for own, each in zip(codes, split, strict=True)]
    return Keys(codes, dictionary)


def _text_keys(named: Sequence[Any], threads: int | None) -> Keys | None:
    chunks = []
    for column in named:
        if (own := columns.text_chunks(column)) is None:
            return None
        chunks += own
    codes, first_rows = _core._number_strings(chunks, threads)
    starts = offsets_of(np.array([*map(len, named)]))
    firsts = np.split(first_rows, np.searchsorted(first_rows, starts[1:-1]))
    distinct = [
        columns.take(column, rows - start)
        for column, rows, start in zip(named, firsts, starts, strict=False)
        if len(rows)
    ]
    dictionary = Dictionary(lambda: np.concatenate([np.zeros(0, object), *map(_exact, distinct)]))
    return Keys(np.split(codes, starts[1:-1]), dictionary)


def _array_keys(named: Sequence[Any], threads: int | None) -> Keys:
    exact = [_exact(column) for column in named]
    exact = [arrays.objects(arrays.values(each)) if each.ndim > 1 else each for each in exact]
    numbers = [each for each in map(columns.whole_numbers, exact) if each is not None]
    if len(numbers) == len(named):
        return Keys(numbers, None)
    exact = [_hashable(array) for array in exact]
    for position, array in enumerate(exact):
        if (gaps := arrays.gaps(array)).any():
            raise GapError(position, int(gaps.argmax()))
    if len({array.dtype for array in exact}) > 1:
        exact = [arrays.objects(arrays.values(array)) for array in exact]
    joined = np.concatenate(exact)
    # The sum makes -0.0 into 0.0, which it equals.
    codes, distinct = _distinct(joined + 0.0 if joined.dtype.kind == "f" else joined, threads)
    return Keys(np.split(codes, np.cumsum([*map(len, exact)])[:-1]), Dictionary(lambda: distinct))


def colors(column: Any, threads: int | None) -> Colors:
    """Lists and the rows of an array are tuples."""
    if columns.is_nested(column):
        return _list_colors(column, threads)
    if split := columns.categories(column):
        codes, first_rows = _core._number_integers(split[0], threads)
    elif (chunks := columns.text_chunks(column)) is not None:
        codes, first_rows = _core._number_strings(chunks, threads)
    else:
        codes, distinct = _distinct(_hashable(_exact(column)), threads)
        return codes, list(arrays.values(distinct))
    return codes, list(arrays.values(_exact(columns.take(column, first_rows))))


def tuple_colors(parts: Sequence[Colors], rows: int, threads: int | None) -> Colors:
    """The colours that are tuples of these."""
    if not parts:
        return np.zeros(rows, np.uint32), [()]
    codes, distinct = _distinct(np.column_stack([codes for codes, _ in parts]), threads)
    values = [
        map(part[1].__getitem__, own.tolist()) for part, own in zip(parts, distinct.T, strict=True)
    ]
    return codes, list(zip(*values, strict=True))


def _list_colors(column: Any, threads: int | None) -> Colors:
    lengths, items = columns.flatten(column)
    item_codes, values = colors(items, threads)
    offsets = offsets_of(lengths)
    chunk = offsets * item_codes.itemsize, item_codes.view(np.uint8)
    codes, first_rows = _core._number_strings([chunk], threads)
    rows = (item_codes[offsets[row] : offsets[row + 1]].tolist() for row in first_rows.tolist())
    tuples = [tuple(values[code] for code in row) for row in rows]
    gaps = np.asarray(column.isna() if is_a(column, "pandas") else column.is_null())
    return np.where(gaps, np.uint32(len(tuples)), codes), [*tuples, None]


def _exact(column: Any) -> Array:
    arrow = columns.arrow_of(column)
    # NumPy has nothing like a union, which holds values of several types.
    if arrow is not None and hasattr(arrow.type, "type_codes"):
        return arrays.objects(arrow.to_pylist())
    return arrays.exact(arrow if is_a(column, "pyarrow") else column)


def _hashable(array: Array) -> Array:
    if array.dtype.kind != "O" or array.ndim != 1:
        return array
    if {list, np.ndarray}.isdisjoint(map(type, arrays.values(array))):
        return array
    return arrays.objects(map(_frozen, array))


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list | np.ndarray) else value


def _distinct(array: Array, threads: int | None) -> tuple[Array, Array]:
    """A code for each row, and the rows that the codes stand for."""
    if array.dtype.kind not in "biufcmMSU" or arrays.is_masked(array) or not array.nbytes:
        return number_objects(arrays.values(array))
    array = np.require(array, None, ["C", "A", "E"])
    width = array.nbytes // len(array)
    data = array.reshape(-1).view(np.uint8)
    if width in (1, 2, 4, 8):
        codes, first_rows = _core._number_integers(data.view(f"i{width}"), threads)
    else:
        chunk = np.arange(0, len(data) + 1, width), data
        codes, first_rows = _core._number_strings([chunk], threads)
    return codes, array[first_rows]


def number_objects(values: Iterable[Any]) -> tuple[Array, Array]:
    numbers: defaultdict[Any, int] = defaultdict(itertools.count().__next__)
    codes = []
    values = iter(values)
    while block := list(itertools.islice(values, _OBJECTS_AT_ONCE)):
        try:
            codes.append(np.fromiter(map(numbers.__getitem__, block), np.uint32, len(block)))
        except TypeError as error:
            raise TypeError(
                f"names and colours must be hashable: {error} in {show(block)}"
            ) from None
    return np.concatenate([np.zeros(0, np.uint32), *codes]), arrays.objects(numbers)
