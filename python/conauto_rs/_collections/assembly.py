"""From integer columns to packed graphs, with errors that name the row."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _batch, _core
from .._adapters import arrays
from .._adapters.classes import show
from . import columns
from .coding import Colors
from .contents import Array


@dataclass
class Keywords:
    """Those that all constructors share, checked."""

    directed: bool | None
    multigraph: bool | None
    threads: int | None

    def __post_init__(self) -> None:
        self.threads = _batch.thread_count(self.threads)
        for name in ("directed", "multigraph"):
            if not isinstance(value := getattr(self, name), bool | np.bool_ | None):
                raise TypeError(f"{name} must be True or False, not {show(value)}")


def assemble(
    layout: dict[str, Any],
    ends: list[Array],
    colors: tuple[Colors | None, Colors | None],
    directed: bool | Array,
    keywords: Keywords,
    explain: Callable[[str, int], str],
) -> tuple[_core._Packed, Array | None]:
    """The graphs, and the codes of their ids. `explain` words a fault that the core has found."""
    packed, ids, repeats = _core._assemble(
        layout,
        (ends[0], ends[1]),
        colors,
        directed,
        bool(keywords.multigraph),
        keywords.threads,
        lambda fault, row: ValueError(explain(fault, row)),
    )
    if repeats and keywords.multigraph is None:
        _core._warn_of_file(
            f"{repeats} repeated edge(s) merged: pass multigraph=True to count repeats, or "
            "multigraph=False to merge them silently"
        )
    return packed, ids


COLOR_CONFLICT = (
    "repeats an edge in another colour: pass multigraph=True if the edges are parallel, or "
    "directed=True if they are arcs"
)


def integers(column: Any, place: Callable[[int], str]) -> Array:
    """A column that must hold whole numbers. `place` says where a row is."""
    array = arrays.exact(column)
    if (numbers := columns.whole_numbers(array)) is not None:
        return numbers
    values = []
    for row, value in enumerate(arrays.values(array)):
        is_whole = isinstance(value, int | np.integer) or (
            isinstance(value, float) and value.is_integer()
        )
        if not is_whole or not -(2**63) <= value < 2**63:
            raise ValueError(f"{place(row)} must be an integer, not {show(value)}")
        values.append(int(value))
    return np.array(values, np.int64)


def counts(column: Any, place: Callable[[int], str], most: int = _core._MAX_VERTICES) -> Array:
    """A column of numbers of nodes."""
    numbers = integers(column, place).astype(np.int64)
    if len(bad := np.flatnonzero((numbers < 0) | (numbers > most))):
        raise ValueError(f"{place(bad[0])} must be from 0 to {most}, not {numbers[bad[0]]}")
    return numbers
