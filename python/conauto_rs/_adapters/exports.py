"""`Graph.to_numpy` and `Graph.to_networkx`."""

from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any

import numpy as np

from .._core import Graph
from . import arrays
from .classes import show
from .collector import discard, in_bulk


def to_numpy(graph: Graph) -> arrays.Array:
    ends, colors = np.frombuffer(graph._edge_ends(), np.uint32).reshape(-1, 2), graph.edge_colors
    values: Any = np.uint8(1)
    # The edges are sorted, so parallel ones are neighbours.
    if not np.diff(ends.view(np.uint64), axis=0).all():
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

    nodes, edges = graph.nodes, graph.edges
    is_multi = any(a == b for a, b in pairwise(edges))
    result = getattr(nx, "Multi" * is_multi + "Di" * graph.directed + "Graph")()
    try:
        colors = graph.node_colors
        named = zip(nodes, _data(node_attr, colors), strict=True) if colors else nodes
        result.add_nodes_from(named)
        if colors := graph.edge_colors:
            with_data = zip(edges, _data(edge_attr, colors), strict=True)
            result.add_edges_from((u, v, data) for (u, v), data in with_data)
        else:
            result.add_edges_from(edges)
    except BaseException as error:
        if not isinstance(error, MemoryError):
            discard(len(nodes) + len(edges), result)
        raise
    return result


def _data(attr: str, colors: Iterable[Any]) -> Iterator[dict[str, Any]]:
    return ({} if color is None else {attr: color} for color in colors)
