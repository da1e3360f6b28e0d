"""Edge arrays, argument checks and randomness, shared by the generators."""

from __future__ import annotations

from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._core import _MAX_VERTICES, Graph

Ints = NDArray[np.integer[Any]]

MAX_EDGES = 1_000_000_000


def at_least(least: int, **arguments: int) -> list[int]:
    """Refuse, by name, any argument that is not a whole number of `least` or more.

    The arguments come back as `int`, whose products cannot overflow as NumPy's do.
    """
    for name, value in arguments.items():
        if not isinstance(value, Integral):
            raise TypeError(f"{name} must be an integer, not {value!r}")
        if value < least:
            raise ValueError(f"{name} must be at least {least}, not {value}")
    return [int(value) for value in arguments.values()]


def within_limits(vertices: int, edges: float = 0) -> None:
    """Refuse a graph that would be too large, before any time or memory is spent on it."""
    if vertices > _MAX_VERTICES:
        raise ValueError(f"this graph would be past the limit of {_MAX_VERTICES} vertices")
    if edges > MAX_EDGES:
        raise ValueError(f"this graph would be past the limit of {MAX_EDGES} edges")


def random_source(seed: int) -> np.random.RandomState:
    """NumPy freezes the stream of `RandomState`, but not that of `Generator`."""
    at_least(0, seed=seed)
    return np.random.RandomState(seed)


def pairs(tails: ArrayLike, heads: ArrayLike) -> Ints:
    """Edges between corresponding entries of two arrays, which are broadcast together."""
    return np.stack(np.broadcast_arrays(tails, heads), axis=-1).reshape(-1, 2)


def edges_of(graph: Graph) -> Ints:
    """The graph's edges, between the positions of its nodes."""
    position = {node: index for index, node in enumerate(graph.nodes)}
    ends = [(position[u], position[v]) for u, v in graph.edges]
    return np.array(ends, dtype=np.int64).reshape(-1, 2)


def assemble(n: int, *edges: Ints, directed: bool = False) -> Graph:
    """The graph with the edges of all the arrays; an edge listed twice counts once."""
    return Graph(n, np.concatenate(edges), directed=directed, multigraph=False)


def line_graph(blocks: Ints) -> Graph:
    """One vertex a row of `blocks`, adjacent to the rows with which it shares a point.

    Every point must lie in equally many rows.
    """
    points = len(np.unique(blocks))
    rows_of_point = (np.argsort(blocks, axis=None) // blocks.shape[1]).reshape(points, -1)
    first, second = np.triu_indices(rows_of_point.shape[1], 1)
    return assemble(len(blocks), pairs(rows_of_point[:, first], rows_of_point[:, second]))
