"""Random graphs and random relabelling."""

from __future__ import annotations

from collections import Counter

import numpy as np

from .._core import Graph
from ._edges import Ints, assemble, at_least, pairs, random_source, within_limits

# A switch succeeds about one time in four at worst, so this many failures mean a dead end.
_SWITCH_TRIES = 200
_GAPS_PER_DRAW = 1 << 16


def shuffle(graph: Graph, *, seed: int = 0) -> Graph:
    """An isomorphic copy of `graph`, with its nodes renumbered at random and its colours kept."""
    if not isinstance(graph, Graph):
        raise TypeError(f"shuffle takes a Graph, not {type(graph).__name__}; see as_graph")
    numbers = random_source(seed).permutation(graph.n).tolist()
    return graph.relabel(dict(zip(graph.nodes, numbers, strict=True)))


def gnp(n: int, p: float, *, directed: bool = False, seed: int = 0) -> Graph:
    """A graph on `n` vertices that has each possible edge with probability `p`, and no loops."""
    (n,) = at_least(0, n=n)
    if not 0 <= p <= 1:
        raise ValueError(f"p must be between 0 and 1, not {p}")
    within_limits(n)
    within_limits(n, p * n * (n - 1) / (1 if directed else 2))
    random = random_source(seed)
    found: list[Ints] = [np.empty((0, 2), dtype=np.int64)]
    cell, cells = -1, n**2
    # Jumping from one chosen cell of the matrix to the next costs time only for the edges.
    while p > 0 and cell < cells - 1:
        draws = random.random_sample(min(_GAPS_PER_DRAW, int(p * cells) + 1))
        skipped = np.log1p(-draws) / np.log1p(-p) if p < 1 else np.zeros_like(draws)
        chosen = cell + np.cumsum(np.minimum(skipped, cells).astype(np.int64) + 1)
        cell = int(chosen[-1])
        tails, heads = np.divmod(chosen[chosen < cells], n)
        found.append(pairs(tails, heads)[tails != heads if directed else tails < heads])
    return assemble(n, *found, directed=directed)


def random_tree(n: int, *, seed: int = 0) -> Graph:
    """A tree drawn uniformly from the labelled trees on `n` vertices."""
    (n,) = at_least(1, n=n)
    within_limits(n)
    # A Prüfer code, extended by the root so that the last edge needs no special case.
    parents = [*random_source(seed).randint(n, size=max(n - 2, 0)).tolist(), n - 1][: n - 1]
    children_left = np.bincount(np.array(parents, dtype=np.int64), minlength=n).tolist()
    leaves: list[int] = []
    for start in range(n - 1):
        leaf = start
        while leaf <= start and children_left[leaf] == 0:
            parent = parents[len(leaves)]
            leaves.append(leaf)
            children_left[parent] -= 1
            leaf = parent
    return assemble(n, pairs(leaves, parents).astype(np.int64))


def random_regular(n: int, degree: int, *, seed: int = 0) -> Graph:
    """A random simple graph on `n` vertices of equal `degree` (close to uniform, not exactly)."""
    n, degree = at_least(0, n=n, degree=degree)
    within_limits(n, n * min(degree, n) // 2)
    if degree >= n or n * degree % 2:
        raise ValueError(f"no graph on {n} vertices is regular of degree {degree}")
    random = random_source(seed)
    sparser = min(degree, n - 1 - degree)
    edges = None
    while edges is None:
        edges = _pair_off(n, sparser, random)
    if sparser == degree:
        return assemble(n, edges)
    absent = np.ones((n, n), dtype=bool)
    absent[edges[:, 0], edges[:, 1]] = False
    return assemble(n, np.argwhere(np.triu(absent, 1)))


def _pair_off(n: int, degree: int, random: np.random.RandomState) -> Ints | None:
    """Pair half-edges at random, then switch loops and repeats away. None at a dead end."""
    ends = np.sort(random.permutation(np.repeat(np.arange(n), degree)).reshape(-1, 2))
    edges = [(u, v) for u, v in ends.tolist()]
    copies = Counter(edges)
    for index, (u, v) in enumerate(edges):
        if u != v and copies[u, v] == 1:
            continue
        for _ in range(_SWITCH_TRIES):
            other, side = divmod(int(random.randint(2 * len(edges))), 2)
            x, y = edges[other][side], edges[other][1 - side]
            first, second = (min(u, x), max(u, x)), (min(v, y), max(v, y))
            if u != x and v != y and first != second and not copies[first] + copies[second]:
                copies.subtract([edges[index], edges[other]])
                copies.update([first, second])
                edges[index], edges[other] = first, second
                break
        else:
            return None
    return np.array(edges, dtype=np.int64).reshape(-1, 2)
