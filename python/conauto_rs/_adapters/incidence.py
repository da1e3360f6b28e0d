"""The arguments of `Graph.from_hyperedges` and `Graph.from_biadjacency`."""

import heapq
from collections.abc import Iterable, Mapping
from typing import Any

from .classes import LIBRARIES, SPARSE, is_a, show
from .given import in_order, with_keys
from .labels import are_positions, row_labels
from .parts import Request
from .scalars import comparable, listed_node

# Points that are sorted at a time; Ctrl-C waits for that.
_POINTS_AT_ONCE = 1 << 15
_WITH_SETS = ("pandas.Series", "networkx.EdgeView", "networkx.EdgeDataView")


def biadjacency(matrix: Any) -> Any:
    """A matrix in its standard form, or a list of rows."""
    if hasattr(matrix, "__array__") or is_a(matrix, *SPARSE):
        from . import matrices, tables

        if table := tables.table_of(matrix):
            return matrices.table_entries(table, Request(), only_zero_is_blank=True)
        return matrices.standard_form(matrix, Request(), only_zero_is_blank=True)
    rows = matrix.data if is_a(matrix, "igraph.Matrix") else matrix
    if type(rows) in (list, tuple) and all(map(_lists_entries_by_position, rows)):
        return list(rows)
    kinds = "an array, a sparse matrix, a data frame or a list of rows"
    raise TypeError(f"expected {kinds}, not {show(matrix)}")


def _lists_entries_by_position(row: object) -> bool:
    is_unlabelled_array = hasattr(row, "__array__") and are_positions(row_labels(row) or ())
    return type(row) in (list, tuple) or is_unlabelled_array


def hyperedges(sets: Any) -> Iterable[Any]:
    if isinstance(sets, str | bytes) or (is_a(sets, *LIBRARIES) and not is_a(sets, *_WITH_SETS)):
        raise TypeError(
            f"expected a collection of sets of points, not {show(sets)}; for an incidence matrix "
            "write Graph.from_biadjacency(matrix)"
        )
    if isinstance(sets, Mapping) and not is_a(sets, "networkx"):
        return sets.values()
    if is_a(sets, "numpy.MaskedArray") and sets.mask.any():
        raise ValueError("the array of hyperedges has masked entries")
    return sets if isinstance(sets, set | frozenset) else in_order("sets", sets)


def points_and_colors(points: list[Any], colors: Any, has_order: bool) -> tuple[Any, Any]:
    """All points in the order of the graph's nodes: sorted if all are integers or all are text.

    They come by first appearance, and `has_order` tells if that is the same in every run.
    """
    colors = with_keys(colors)
    labels = colors if isinstance(colors, dict) else row_labels(colors)
    is_listed = False
    if labels is not None and (labels is colors or not are_positions(labels)):
        # A colour is also the way to name a point that lies in no hyperedge.
        points = [*dict.fromkeys([*points, *map(listed_node, map(comparable, labels))])]
    elif is_listed := colors is not None:
        colors = [color for color in in_order("node_colors", colors)]  # noqa: C416 (heeds Ctrl-C)
    plain = [point if type(point) in (int, str) else comparable(point) for point in points]
    if is_listed:
        # `numpy.loadtxt` gives whole numbers as floats, and they too tell whose colour is which.
        plain = [int(v) if type(v) is float and v.is_integer() else v for v in plain]
        if all(type(point) is int and 0 <= point < len(colors) for point in plain):
            return range(len(colors)), colors
    if {*map(type, plain)} in ({int}, {str}):
        starts = range(0, len(plain), _POINTS_AT_ONCE)
        runs = [sorted(plain[start : start + _POINTS_AT_ONCE]) for start in starts]
        return heapq.merge(*runs) if len(runs) > 1 else runs[0], colors
    if is_listed and not has_order:
        raise TypeError("these points have no order, so node_colors must be a dict by point")
    return points, colors
