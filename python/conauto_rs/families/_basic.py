"""Textbook graphs."""

from __future__ import annotations

import numpy as np

from .._core import Graph
from ._edges import assemble, at_least, line_graph, pairs, within_limits


def complete(n: int) -> Graph:
    """The complete graph on `n` vertices."""
    (n,) = at_least(0, n=n)
    within_limits(n, n * (n - 1) // 2)
    return assemble(n, pairs(*np.triu_indices(n, 1)))


def path(n: int) -> Graph:
    """The path on `n` vertices."""
    (n,) = at_least(0, n=n)
    within_limits(n)
    return assemble(n, pairs(np.arange(n - 1), np.arange(1, n)))


def cycle(n: int) -> Graph:
    """The cycle on `n` vertices."""
    (n,) = at_least(3, n=n)
    within_limits(n)
    return assemble(n, pairs(np.arange(n), np.arange(1, n + 1) % n))


def matching(count: int) -> Graph:
    """`count` edges with no vertex in common."""
    (count,) = at_least(0, count=count)
    within_limits(2 * count)
    return assemble(2 * count, np.arange(2 * count).reshape(-1, 2))


def grid(rows: int, columns: int) -> Graph:
    """The rectangular grid of `rows` by `columns` vertices."""
    rows, columns = at_least(1, rows=rows, columns=columns)
    within_limits(rows * columns)
    at = np.arange(rows * columns).reshape(rows, columns)
    return assemble(at.size, pairs(at[:-1], at[1:]), pairs(at[:, :-1], at[:, 1:]))


def torus(rows: int, columns: int) -> Graph:
    """The grid of `rows` by `columns` vertices, wrapped round in both directions."""
    rows, columns = at_least(3, rows=rows, columns=columns)
    within_limits(rows * columns)
    at = np.arange(rows * columns).reshape(rows, columns)
    return assemble(at.size, pairs(at, np.roll(at, 1, axis=0)), pairs(at, np.roll(at, 1, axis=1)))


def hypercube(dimension: int) -> Graph:
    """The bit strings of length `dimension`, adjacent when they differ in one place."""
    (dimension,) = at_least(0, dimension=dimension)
    n = 2 ** min(dimension, 64)  # A higher power could take all memory itself.
    within_limits(n, dimension * n // 2)
    vertices = np.arange(n)[:, None]
    return assemble(len(vertices), pairs(vertices, vertices ^ (1 << np.arange(dimension))))


def lattice(side: int) -> Graph:
    """The squares of a `side` by `side` board, adjacent when they share a row or a column."""
    (side,) = at_least(1, side=side)
    within_limits(side**2, side**2 * (side - 1))
    return line_graph(pairs(np.arange(side)[:, None], side + np.arange(side)))


def triangular(points: int) -> Graph:
    """The pairs out of `points` points, adjacent when they meet."""
    (points,) = at_least(2, points=points)
    within_limits(n := points * (points - 1) // 2, n * (points - 2))
    return line_graph(pairs(*np.triu_indices(points, 1)))
