"""Graphs of parity gadgets, which refinement cannot tell from their mates."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np

from .._core import Graph
from ._edges import Ints, assemble, at_least, edges_of, pairs, random_source, within_limits

# A gadget has 2 ** (degree - 1) inner vertices.
_MAX_BASE_DEGREE = 16


def _parity_graph(bits: int, equations: Sequence[Sequence[int]], links: Ints, mate: bool) -> Graph:
    """The graph of equations over GF(2), each saying that some bits have an even sum.

    Vertex 2b + x says that bit b is x, and each solution of an equation is a vertex joined to what
    it says. In the mate the first equation asks for an odd sum.
    """
    n = 2 * bits
    edges = []
    for index, equation in enumerate(equations):
        for values in product((0, 1), repeat=len(equation)):
            if sum(values) % 2 == (mate and index == 0):
                edges += [(n, 2 * bit + x) for bit, x in zip(equation, values, strict=True)]
                n += 1
    return assemble(n, np.array(edges), 2 * links, 2 * links + 1)


def _cfi(base_edges: Ints, mate: bool) -> Graph:
    ends_at: dict[int, list[int]] = {}
    for end, vertex in enumerate(base_edges.ravel().tolist()):
        ends_at.setdefault(vertex, []).append(end)
    links = np.arange(base_edges.size).reshape(-1, 2)
    return _parity_graph(base_edges.size, list(ends_at.values()), links, mate)


def cfi(base: Graph, *, mate: bool = False) -> Graph:
    """The Cai-Fürer-Immerman graph over `base`: 10 vertices for each vertex of degree 3.

    The mate has one edge twisted. The colours, directions and isolated vertices of `base` play no
    part.
    """
    if not isinstance(base, Graph):
        raise TypeError(f"base must be a Graph, not {type(base).__name__}; see as_graph")
    edges = edges_of(base)
    degrees = np.bincount(edges.ravel())
    degree = int(degrees.max(initial=0))
    if not 1 <= degree <= _MAX_BASE_DEGREE:
        raise ValueError(f"base must have a top degree of 1 to {_MAX_BASE_DEGREE}, not {degree}")
    inner = 2**degrees // 2
    within_limits(int(inner.sum()) + 2 * edges.size, int(inner @ degrees) + edges.size)
    return _cfi(edges, mate)


def miyazaki(length: int, *, mate: bool = False) -> Graph:
    """Miyazaki's graph on ``20 * length`` vertices. The mate has one edge twisted.

    It is `cfi` over a path whose edges are single and double in turn, with a loop at each end.
    """
    (length,) = at_least(1, length=length)
    within_limits(20 * length)
    last = 2 * length - 1
    steps = pairs(np.arange(last), np.arange(1, last + 1))
    return _cfi(np.vstack([steps, steps[1::2], [(0, 0), (last, last)]]), mate)


def multipede(size: int, *, seed: int = 0, mate: bool = False) -> Graph:
    """Neuen and Schweitzer's random multipede on ``22 * size`` vertices; nearly always rigid.

    The mate has one parity gadget inverted.
    """
    (size,) = at_least(2, size=size)
    within_limits(22 * size)
    # The bits are the edges of a cycle with its diagonals, and each of its vertices is an equation.
    vertex = np.arange(2 * size)
    stars = np.stack([vertex, np.roll(vertex, 1), 2 * size + vertex % size], axis=-1)
    renamed = random_source(seed).permutation(3 * size)[stars]
    no_links = np.empty((0, 2), dtype=np.int64)
    return _parity_graph(3 * size, np.vstack([stars, renamed]).tolist(), no_links, mate)
