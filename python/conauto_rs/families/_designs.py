"""Strongly regular graphs from Latin squares and Steiner triple systems."""

from __future__ import annotations

from itertools import combinations, permutations

import numpy as np

from .._core import Graph
from ._edges import Ints, at_least, line_graph, random_source, within_limits


def graph_of_square(square: Ints) -> Graph:
    """The cells of a Latin square, adjacent when they share a row, a column or a symbol."""
    order = len(square)
    rows, columns = np.indices(square.shape)
    lines = np.stack([rows, order + columns, 2 * order + square], axis=-1)
    return line_graph(lines.reshape(-1, 3))


def latin_square(order: int) -> Graph:
    """The Latin square graph of the cyclic group: ``order**2`` vertices and a large group."""
    (order,) = at_least(1, order=order)
    within_limits(order**2, 3 * order**2 * (order - 1) // 2)
    return graph_of_square(np.add.outer(np.arange(order), np.arange(order)) % order)


def random_latin_square(order: int, *, seed: int = 0) -> Graph:
    """The graph of a random Latin square: ``order**2`` vertices, nearly always rigid if large."""
    (order,) = at_least(1, order=order)
    within_limits(order**2, 3 * order**2 * (order - 1) // 2)
    return graph_of_square(random_square(order, random_source(seed)))


def random_square(order: int, random: np.random.RandomState) -> Ints:
    """A Latin square, drawn row by row."""
    unused = [random.permutation(order).tolist() for _ in range(order)]
    rows = []
    for _ in range(order):
        rows.append(_next_row(unused, random))
        for symbols, symbol in zip(unused, rows[-1], strict=True):
            symbols.remove(symbol)
    return np.array(rows)


def _next_row(unused: list[list[int]], random: np.random.RandomState) -> list[int]:
    """Give each column one of its unused symbols, all different.

    A column that takes a held symbol sends its holder to choose again. The choices form a regular
    bipartite graph, so the walk reaches a free symbol soon.
    """
    holder: dict[int, int] = {}
    waiting = list(range(len(unused)))
    while waiting:
        column = waiting.pop()
        symbol = unused[column][random.randint(len(unused[column]))]
        if symbol in holder:
            waiting.append(holder[symbol])
        holder[symbol] = column
    return sorted(holder, key=holder.__getitem__)


def _check_points(points: int) -> None:
    (points,) = at_least(3, points=points)
    within_limits(n := points * (points - 1) // 6, n * 3 * (points - 3) // 4)
    if points % 6 not in (1, 3):
        raise ValueError(f"a Steiner triple system has 6k + 1 or 6k + 3 points, not {points}")


def steiner(points: int) -> Graph:
    """The triples of Bose's or Skolem's Steiner system on `points` points, adjacent if they meet.

    `points` is 1 or 3 modulo 6, and there are ``points * (points - 1) / 6`` vertices.
    """
    _check_points(points)
    size = points // 3
    half = (size + 1) // 2

    def point(x: int, level: int) -> int:
        return 3 * x + level % 3

    def midpoint(x: int, y: int) -> int:
        total = (x + y) % size
        return total // 2 + total % 2 * half

    triples = [
        (point(x, level), point(y, level), point(midpoint(x, y), level + 1))
        for x, y in combinations(range(size), 2)
        for level in range(3)
    ]
    upright = size if size % 2 else half
    triples += [(point(x, 0), point(x, 1), point(x, 2)) for x in range(upright)]
    triples += [
        (points - 1, point(x, level), point(x - half, level + 1))
        for x in range(upright, size)
        for level in range(3)
    ]
    return line_graph(np.array(triples))


def random_steiner(points: int, *, seed: int = 0) -> Graph:
    """Like `steiner`, for a random system found by Stinson's hill climbing; nearly always rigid."""
    _check_points(points)
    random = random_source(seed)
    free = -1
    third = np.full((points, points), free)
    np.fill_diagonal(third, np.arange(points))
    missing = points * (points - 1) // 6
    while missing:
        x = random.randint(points)
        partners = np.flatnonzero(third[x] == free)
        if not len(partners):
            continue
        y, z = random.permutation(partners)[:2]
        if third[y, z] == free:
            missing -= 1
        else:
            for a, b in permutations((y, z, third[y, z]), 2):
                third[a, b] = free
        for a, b, c in permutations((x, y, z)):
            third[a, b] = c
    first, second = np.triu_indices(points, 1)
    triples = np.stack([first, second, third[first, second]], axis=-1)
    return line_graph(triples[triples[:, 1] < triples[:, 2]])
