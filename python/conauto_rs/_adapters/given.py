"""Edges, colours and names that the caller lists: in order, in a dict, or under labels.

NumPy loads only once an array is passed.
"""

import operator
from collections import defaultdict
from collections.abc import ItemsView, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from .classes import SPARSE, is_a, show
from .labels import are_positions, row_labels
from .messages import warn
from .scalars import comparable, is_number, node_name


def with_keys(value: Any) -> Any:
    """A dict for whatever holds values by key, and pandas for an xarray.

    Iterating over such an object would give its keys, or pairs that hold them.
    """
    if hasattr(value, "__array__"):
        from .tables import without_xarray

        return without_xarray(value)
    has_pairs = is_a(value, "networkx.NodeDataView", "networkx.DiDegreeView")
    if has_pairs or isinstance(value, ItemsView):
        return dict(value)
    has_keys = hasattr(value, "keys") and hasattr(value, "items") and not is_a(value, *SPARSE)
    return dict(value.items()) if has_keys else value


def in_order(what: str, value: Any) -> Iterable[Any]:
    """The items of anything that has an order. `what` is the argument's name."""
    if hasattr(value, "__array__") or is_a(value, *SPARSE):
        from . import arrays, tables

        if table := tables.table_of(value):
            return list(table.tuples())
        if (array := arrays.exact(value)).ndim:
            return list(arrays.values(array))
    elif _is_iterable(value) and not isinstance(value, set | frozenset):
        items: Iterable[Any] = value
        return items
    raise TypeError(f"{what} must list its values in order, or be a dict, not {show(value)}")


def _is_iterable(value: object) -> bool:
    return isinstance(value, Iterable) or hasattr(type(value), "__getitem__")


def by_node(what: str, value: Any, nodes: Sequence[Any], strays_mean_positions: bool) -> Any:
    """A dict by node, or the values in the order of the nodes.

    `Graph(n)` has no names for a Series's labels to be, and a slice of a frame keeps its row
    numbers. So there, labels that are no nodes mean that the rows go by position.
    """
    value = with_keys(value)
    if isinstance(value, dict):
        return value
    values, labels = in_order(what, value), row_labels(value)
    if labels is None or (nodes == range(len(labels)) and are_positions(labels)):
        return values
    unclaimed, strays = set(nodes), []
    for label in labels:
        if label in unclaimed:
            unclaimed.remove(label)
        else:
            strays.append(label)
    if not strays:
        return dict(zip(labels, values, strict=True))
    is_numbered = isinstance(nodes, range) or are_positions(labels)
    are_unrelated = len(strays) == len(labels) and is_numbered
    if len(labels) == len(nodes) and (are_unrelated or strays_mean_positions):
        return values
    raise ValueError(
        f"{what} has the label {show(strays[0])}, which is not a node or is repeated; to go by "
        "position, pass its .tolist()"
    )


def warn_of_order(colors: Any, nodes: Sequence[Any]) -> None:
    """Warns if colours go by position, though the nodes are integers that do not ascend."""
    if isinstance(colors := with_keys(colors), dict) or is_a(colors, "pandas.NDFrame"):
        return
    if all(hasattr(node, "__index__") for node in nodes) and any(a > b for a, b in pairwise(nodes)):
        warn(
            "node_colors goes by the order in which the nodes first appear in the edges, not by "
            "their numbers: pass a dict by node, such as dict(enumerate(colors))"
        )


def new_names(mapping: Any, nodes: Sequence[Any]) -> tuple[Any, ...]:
    """The new name of each node, from the argument of `Graph.relabel`."""
    if type(mapping) not in (list, tuple, dict):
        mapping = by_node("relabel's mapping", mapping, nodes, strays_mean_positions=True)
    listed = map(mapping.get, nodes, nodes) if isinstance(mapping, dict) else mapping
    names = [name if type(name) is int or type(name) is str else _name(name) for name in listed]
    if len(names) != len(nodes):
        raise ValueError(f"relabel got {len(names)} names for {len(nodes)} nodes")
    return tuple(names)


def _name(name: Any) -> Any:
    return int(name) if is_a(name, "numpy.integer") and name.dtype.kind != "m" else node_name(name)


def by_edge(colors: Any, edges: Any, ends: bytes, directed: bool) -> Iterable[Any]:
    """The colour of each edge in turn. The `ends` were read from the argument `edges`."""
    vertices = iter(memoryview(ends).cast("I"))
    pairs = zip(vertices, vertices, strict=True)
    if isinstance(colors := with_keys(colors), dict):
        return _by_pair(colors, pairs, directed)
    is_edge_view = is_a(colors, "networkx") and "Edge" in type(colors).__name__
    lists_edges = is_edge_view or is_a(colors, "rustworkx.WeightedEdgeList")
    if lists_edges and len(first := next(iter(colors), ())) > 2:
        raise TypeError(
            f"edge_colors lists whole edges, such as {show(first)}: write [edge[-1] for edge in "
            "edges]"
        )
    values, labels, rows = in_order("edge_colors", colors), row_labels(colors), row_labels(edges)
    if labels is None or labels == rows:
        return values
    has_same_labels = rows is not None and len(rows) == len(labels) and {*rows} == {*labels}
    if has_same_labels and len({*labels}) == len(labels):
        return in_order("edge_colors", colors.reindex(rows))
    if all(isinstance(label, tuple) and len(label) == 2 for label in labels):
        # Which of some parallel edges gets which row makes no difference.
        key, waiting = tuple if directed else frozenset, defaultdict(list)
        for label, value in zip(labels, values, strict=True):
            waiting[key(label)].append(value)
        found = [stack.pop() for pair in pairs if (stack := waiting[key(pair)])]
        if len(found) == len(labels) == len(ends) // 8:
            return found
    if has_same_labels:
        raise ValueError(
            "edge_colors has the labels of the edges in another order, and some are repeated; to "
            "go by position, pass its .tolist()"
        )
    return values


def _by_pair(colors: Mapping[Any, Any], pairs: Iterable[Any], directed: bool) -> list[Any]:
    colors = {comparable(pair): color for pair, color in colors.items()}
    unused, listed = dict(colors), []
    for u, v in pairs:
        color = colors.get((u, v))
        if not directed and (v, u) in colors:
            there, color = colors.get((u, v), colors[v, u]), colors[v, u]
            if there is not color and len({comparable(there), comparable(color)}) > 1:
                raise ValueError(f"edge_colors gives the edge ({u}, {v}) two colours")
            unused.pop((v, u), None)
        unused.pop((u, v), None)
        listed.append(color)
    if unused:
        raise ValueError(
            f"edge_colors has the key {show(next(iter(unused)))}, which is not an edge"
        )
    return listed


def numbered_edges(edges: Any) -> Any:
    """An (m, 2) array of integers, or else an iterable of pairs."""
    if hasattr(edges, "__array__"):
        return _edge_array(edges)
    if is_a(edges, "networkx.Graph"):
        raise TypeError("edges must be pairs of vertices; as_graph reads a networkx graph")
    if isinstance(edges, Mapping) and not is_a(edges, "networkx.OutEdgeView"):
        raise TypeError("edges must be pairs of vertices; as_graph reads a dict of neighbours")
    if not _is_iterable(edges):
        raise TypeError(f"edges must be iterable, and {show(edges)} is not")
    return edges


def vertex(edge: int, value: Any, n: int) -> int:
    """An end of an edge of `Graph(n, edges)`."""
    number, has = node_name(value), f"edge {edge} has the vertex"
    if isinstance(number, float) and not number.is_integer():
        raise ValueError(f"{has} {number}, which is not an integer")
    if not (isinstance(number, float) or hasattr(number, "__index__")):
        hint = "as_graph(edges) takes named nodes"
        raise TypeError(f"{has} {show(value)}, which is not an integer; {hint}")
    if not 0 <= (index := int(number) if isinstance(number, float) else operator.index(number)) < n:
        fault = f"out of the range 0 to {n - 1}" if n else "but the graph has no vertices"
        raise ValueError(f"{has} {show(number)}, {fault}")
    return index


def _edge_array(edges: Any) -> Any:
    import numpy as np

    from . import arrays, tables

    ends = table.ends() if (table := tables.table_of(edges)) else None
    if any(map(arrays.is_masked, ends or [edges])):
        raise ValueError("the array of edges has masked entries")
    array = np.column_stack([*map(arrays.to_array, ends)]) if ends else arrays.to_array(edges)
    kind, has_pairs = array.dtype.kind, array.shape[1:] == (2,)
    if has_pairs and kind in "iu":
        return array
    if (
        array.shape[:1] == (0,)
        or (array.ndim == 1 and kind in "OV")
        or (has_pairs and kind in "fOSU")
    ):
        return arrays.values(array)
    if has_pairs:
        raise TypeError(f"an array of edges must hold integers, not {array.dtype}")
    hint = "; pass its transpose" if array.ndim == 2 and len(array) == 2 else ""
    raise ValueError(f"an array of edges must have the shape (m, 2), not {array.shape}{hint}")


def is_matrix(rows: Sequence[Any]) -> bool:
    """Whether a square of lists or arrays is an adjacency matrix, and not two edges."""
    if len(rows) == 2 and all(is_number(entry) for row in rows for entry in row):
        raise ValueError(
            f"{show(rows)} could be an adjacency matrix or two edges: write numpy.array(rows) for "
            "the matrix, or tuples, [(a, b), (c, d)], for the edges"
        )
    if len(rows) == 2:
        return False
    # Series go by position only if their labels say the same.
    labelled = [(at, row, own) for at, row in enumerate(rows) if (own := row_labels(row))]
    labelled = [found for found in labelled if not are_positions(found[2])]
    if any(own != labelled[0][2] or row.name != own[at] for at, row, own in labelled):
        raise TypeError("rows that have labels must be aligned: write pandas.DataFrame(rows)")
    return True


def doubt_of_lists(rows: Sequence[Any]) -> str | None:
    """Lists of two may also be each node's neighbours, as igraph gives them for a cycle."""
    for u, row in enumerate(rows):
        if not (isinstance(row, list) and all(type(v) is int and 0 <= v < len(rows) for v in row)):
            return None
        if len({u, *row}) < 3 or not all(isinstance(rows[v], list) and u in rows[v] for v in row):
            return None
    return (
        "these lists are read as edges, though they could also be each node's two neighbours: "
        "write tuples for edges, or dict(enumerate(lists)) for neighbours"
    )
