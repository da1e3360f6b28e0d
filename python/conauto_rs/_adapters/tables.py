"""Data frames and their kin, as named columns that each keep their type."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from . import arrays
from .classes import is_a, show
from .labels import end_columns

# Attributes that give away a table, or an array with labelled axes.
_SIGNS_OF_LABELS = ("columns", "column_names", "colnames", "coords", "schema", "__dataframe__")


@dataclass(frozen=True)
class Table:
    """The columns are their library's own, and `arrays.exact` makes a NumPy array of one."""

    rows: int
    names: Sequence[Any]
    columns: Sequence[Any]
    # The labels of the rows, if the library has such.
    index: Any = None
    # Whether both axes have names, as after `pivot` or `crosstab`. Then 0, 1, 2 are labels too.
    is_pivoted: bool = False

    def column(self, name: object) -> Any:
        """The column of that name, or None."""
        found = [at for at, title in enumerate(self.names) if title == name]
        if len(found) > 1:
            raise ValueError(f"two columns are named {show(name)}")
        return self.columns[found[0]] if found else None

    def values(self, name: object) -> Iterator[Any] | None:
        """The Python values in the column of that name, or None."""
        column = self.column(name)
        return None if column is None else arrays.values(arrays.exact(column))

    def ends(self) -> list[Any] | None:
        """The sources and the targets, if two columns or levels of the index are so named."""
        if ends := end_columns(self.names):
            return [self.columns[end] for end in ends]
        if self.index is not None and (ends := end_columns(self.index.names)):
            return [self.index.get_level_values(end) for end in ends]
        return None

    def tuples(self) -> Iterable[tuple[Any, ...]]:
        """Each row as a tuple."""
        columns = [arrays.values(arrays.exact(column)) for column in self.columns]
        return zip(*columns, strict=True) if columns else [()] * self.rows


def table_of(value: Any) -> Table | None:
    """None unless it is a table.

    One of an unknown library is an error, since as an array it would lose its labels and types.
    """
    value = without_xarray(value)
    if is_a(value, "pandas.DataFrame"):
        is_pivoted = all(any(name is not None for name in axis.names) for axis in value.axes)
        columns = [column for _, column in value.items()]
        return Table(len(value), value.columns.tolist(), columns, value.index, is_pivoted)
    if is_a(value, "polars.DataFrame"):
        return Table(len(value), value.columns, value.get_columns())
    if is_a(value, "pyarrow.Table", "pyarrow.RecordBatch"):
        return Table(len(value), value.column_names, value.columns)
    if is_a(value, "numpy.ndarray") and value.ndim == 1 and (names := value.dtype.names):
        return Table(len(value), list(names), [value[name] for name in names])
    is_known = is_a(value, "numpy.ndarray", "pandas.Series", "xarray.DataArray")
    signs = _SIGNS_OF_LABELS if not is_known and hasattr(value, "__array__") else ()
    # The class is asked first, since a lazy table may compute the answer.
    if any(hasattr(type(value), sign) or hasattr(value, sign) for sign in signs):
        raise TypeError(
            f"this {type(value).__name__} has labels or columns that cannot be read: convert it to "
            "a pandas DataFrame"
        )
    return None


def without_xarray(value: Any) -> Any:
    """An xarray as pandas has it, which keeps its labels; anything else as it is."""
    if not is_a(value, "xarray.DataArray") or value.ndim not in (1, 2):
        return value
    converted = value.to_pandas()
    for dimension, axis in zip(value.dims, converted.axes, strict=True):
        # Every dimension has a name, which would pass its positions off as labels.
        if dimension not in value.coords:
            axis.name = None
    return converted
