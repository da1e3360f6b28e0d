"""What the labels of a table's rows and columns say."""

from collections.abc import Iterable
from typing import Any

from .. import _core
from .classes import is_a

# Names for the ends of an edge that nodes have too, so that a file's first line could hold them.
_SHORT_END_NAMES = (*("uv", "ij", "st"), ("row", "col"), ("row", "column"), ("parent", "child"))


def titles(names: Iterable[object]) -> list[str]:
    """The names of columns in lower case; one that is not text is empty."""
    return [name.lower() if isinstance(name, str) else "" for name in names]


def end_columns(names: Iterable[object]) -> list[int] | None:
    """The positions of the source and the target among the names of some columns."""
    lower = titles(names)
    short = ([*map(lower.index, ends)] for ends in _SHORT_END_NAMES if {*ends} <= {*lower})
    return _core._end_columns(lower) or next(short, None)


def has_short_end_names(names: Iterable[object]) -> bool:
    """Whether some columns are the ends, but only by names that nodes have too."""
    lower = titles(names)
    return _core._end_columns(lower) is None and end_columns(lower) is not None


def row_labels(value: Any) -> list[Any] | None:
    """The index of a pandas Series or DataFrame."""
    return value.index.tolist() if is_a(value, "pandas.Series", "pandas.DataFrame") else None


def are_positions(labels: Iterable[object]) -> bool:
    """Whether they are just 0, 1, 2 and so on, as they are when nobody chose any."""
    return all(type(label) is int and label == at for at, label in enumerate(labels))
