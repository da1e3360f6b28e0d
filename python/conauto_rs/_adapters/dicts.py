"""The dicts that could pass for one from each node to its neighbours."""

from collections.abc import Hashable, Mapping, Sequence, Sized
from numbers import Number
from typing import Any

from .classes import is_a, show
from .labels import has_end_names, titles

# Keys of a dict that describes a graph in parts.
_PARTS = {"edges", "links", "edge_index"}
# A dict with more keys than this is not looked at for being a table's columns.
_MAX_COLUMNS = 64


def refuse_parts(graph: dict[Any, Any]) -> None:
    """Refuses a dict that holds the columns of a table, or the parts of a graph."""
    is_frame = all(is_a(row, "pandas.Series") and len(row) == len(graph) for row in graph.values())
    if (is_frame and len(graph) > 1) or _has_names_of_parts(graph):
        raise TypeError(
            f"a dict is read as each node's neighbours, but the keys {show(tuple(graph))} look "
            "like the names of columns or parts: pass pandas.DataFrame(columns), or the edges alone"
        )


def _has_names_of_parts(graph: dict[Any, Any]) -> bool:
    if len(graph) > _MAX_COLUMNS or not any(isinstance(key, str) for key in graph):
        return False
    names = titles(graph)
    if _PARTS.isdisjoint(names) and not (has_end_names(names, "Usual") and _are_columns(graph)):
        return False
    # An iterator could be read only once, and no table has one as a column.
    if not all(isinstance(row, Sized) for row in graph.values()):
        return False
    return not any(isinstance(v, str) and v in graph for row in graph.values() for v in row)


def _are_columns(graph: dict[Any, Any]) -> bool:
    lengths = {len(row) if isinstance(row, Sized) else 0 for row in graph.values()}
    return len(lengths) == 1 and 0 not in lengths


def doubt(
    graph: dict[Any, Any], others: Sequence[Hashable], links_keys: bool, reads_values: bool
) -> str | None:
    """What a dict that was read may have meant. The `others` are its nodes that are no keys."""
    rows = graph.values()
    pairs = [v for v in others if isinstance(v, tuple) and len(v) == 2]
    if not links_keys and len(pairs) == len(others) and any({*v} & graph.keys() for v in pairs):
        return (
            "each tuple in this dict is read as the name of a neighbour: for neighbours with "
            "weights write {node: {neighbour: weight}} and edge_attr=lambda weight: weight"
        )
    if graph and all(isinstance(row, Mapping) for row in rows):
        is_full = all(len(row) == len(graph) for row in rows)
        if is_full and not reads_values and any(any(map(_is_blank, r.values())) for r in rows):
            return (
                "every key of an inner dict is a neighbour, even if its value is 0 or NaN: for an "
                "adjacency matrix write pandas.DataFrame(rows)"
            )
        are_edges = all(isinstance(key, tuple) and len(key) in (2, 3) for key in graph)
        if are_edges and not any(isinstance(v, tuple) for row in rows for v in row):
            return (
                "each key of this dict is read as a node, though it could be an edge: for edges "
                "write list(edges)"
            )
        is_keyed = not reads_values and all(_is_keyed(v) for row in rows for v in row.values())
        if is_keyed and any(len(edges) > 1 for row in rows for edges in row.values()):
            return (
                "each neighbour in this dict is read as one edge, though it seems to hold parallel "
                "ones: pass the multigraph itself, or its edges with multigraph=True"
            )
    could_be_table = not links_keys and len(graph) <= _MAX_COLUMNS and _are_columns(graph)
    if could_be_table and has_end_names(graph, "Short"):
        return (
            "the keys of this dict are read as nodes, though they could also name the columns of "
            "an edge table: for that write pandas.DataFrame(columns)"
        )
    return None


def _is_blank(value: Any) -> bool:
    is_number = isinstance(value, Number) or getattr(value, "ndim", None) == 0
    return is_number and bool(value == 0 or value != value)


def _is_keyed(data: object) -> bool:
    """Whether it is a dict of dicts, as a multigraph has for each neighbour."""
    inner = data.values() if isinstance(data, Mapping) else ()
    return bool(inner) and all(isinstance(value, Mapping) for value in inner)
