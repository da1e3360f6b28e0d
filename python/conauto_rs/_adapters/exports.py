"""`Graph.to_numpy` and `Graph.to_networkx`."""

import itertools
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._core import Graph
from . import arrays
from .classes import show
from .collector import in_bulk


def _ends(graph: Graph) -> tuple[arrays.Array, arrays.Array]:
    """The edges by position, and which repeat the one before. They are sorted."""
    ends = np.frombuffer(graph._edge_ends(), np.uint32).reshape(-1, 2)
    whole = ends.view(np.uint64)
    return ends, whole[1:] == whole[:-1]


def to_numpy(graph: Graph) -> arrays.Array:
    (ends, repeats), colors = _ends(graph), graph.edge_colors
    values: Any = np.uint8(1)
    if repeats.any():
        if colors:
            raise ValueError("a matrix cannot hold parallel edges together with edge colours")
        ends, values = np.unique(ends, axis=0, return_counts=True)
    elif colors:
        values = _weights(colors)
    matrix = np.zeros((graph.n, graph.n), values.dtype)
    matrix[ends[:, 0], ends[:, 1]] = values
    if not graph.directed:
        matrix[ends[:, 1], ends[:, 0]] = values
    return matrix


def _weights(colors: list[Any]) -> arrays.Array:
    """An array of the colours, of objects if a common type would round one."""
    for color in colors:
        if not isinstance(color, int | float | complex) or color == 0:
            rule = "it must be a number other than 0"
            raise ValueError(f"a matrix cannot hold the edge colour {show(color)}: {rule}")
    weights = np.array(colors)
    pairs = zip(colors, arrays.values(weights), strict=True)
    return weights if all(a == b or a != a for a, b in pairs) else arrays.objects(colors)


def to_networkx(graph: Graph, node_attr: str, edge_attr: str) -> Any:
    return in_bulk(graph.n + graph.edge_count, lambda: _networkx(graph, node_attr, edge_attr))


def _networkx(graph: Graph, node_attr: str, edge_attr: str) -> Any:
    import networkx as nx

    (ends, repeats), names = _ends(graph), graph.nodes
    kind = ("Multi" if repeats.any() else "") + ("DiGraph" if graph.directed else "Graph")
    result = getattr(nx, kind)()
    result.add_nodes_from(zip(names, _data(node_attr, graph.node_colors), strict=False))
    edges = zip(arrays.values(ends), _data(edge_attr, graph.edge_colors), strict=False)
    result.add_edges_from((names[u], names[v], data) for (u, v), data in edges)
    return result


def _data(attr: str, colors: list[Any] | None) -> Iterable[dict[str, Any]]:
    if colors is None:
        return itertools.repeat({})
    return ({} if color is None else {attr: color} for color in colors)
