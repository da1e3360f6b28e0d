"""The shapes of edges: lines, bows between parallel ones, loops and arrowheads."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from .._core import Graph
from .._types import Node

# A point of the plane, or several, as complex numbers.
Points = NDArray[np.complex128]

_ALONG = np.linspace(0, 1, 33)
# These are in radii of a node.
_BETWEEN_PARALLELS, _FIRST_LOOP, _BETWEEN_LOOPS = 0.9, 0.9, 0.3
_HEAD_LENGTH, _HEAD_HALF_WIDTH = 0.9, 0.35


def curves(graph: Graph, at: dict[Node, complex], radius: float) -> Iterator[Points]:
    """Each edge, from the centre of its first node to that of its second."""
    edges, position = graph.edges, {node: index for index, node in enumerate(graph.nodes)}
    parallel, drawn = Counter(map(frozenset, edges)), Counter[frozenset[Node]]()
    middle = sum(at.values()) / max(len(at), 1)
    for u, v in edges:
        pair = frozenset((u, v))
        if len(pair) == 1:
            reach = _unit(at[u] - middle) * radius * (_FIRST_LOOP + _BETWEEN_LOOPS * drawn[pair])
            yield at[u] + reach * (1 - np.exp(2j * np.pi * _ALONG))
        else:
            rank = (drawn[pair] - (parallel[pair] - 1) / 2) * (
                1 if position[u] < position[v] else -1
            )
            bow = 1j * _unit(at[v] - at[u]) * rank * _BETWEEN_PARALLELS * radius
            yield at[u] + (at[v] - at[u]) * _ALONG + bow * 4 * _ALONG * (1 - _ALONG)
        drawn[pair] += 1


def arrowhead(curve: Points, radius: float) -> Points:
    """A triangle whose tip touches the node at the curve's end."""
    outside = curve[abs(curve - curve[-1]) > radius]
    back = _unit((outside[-1] if len(outside) else curve[0]) - curve[-1]) * radius
    corners = np.array(
        [0, _HEAD_LENGTH + 1j * _HEAD_HALF_WIDTH, _HEAD_LENGTH - 1j * _HEAD_HALF_WIDTH]
    )
    return np.asarray(curve[-1] + back * (1 + corners))


def _unit(direction: complex) -> complex:
    return direction / abs(direction) if direction else 1j
