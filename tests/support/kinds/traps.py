"""Small graphs on which an otherwise good rule of the search is slow."""

from __future__ import annotations

import random

import numpy as np

import conauto_rs as ca

_SIGN_ROWS = """ffffff00 aaaa9669 cccccc33 9999f00f f0f0ffff a5a5a5a5 c3c3c3c3 9696cccc
    ff00aa55 aa55aaaa cc33f0f0 99669966 f00f9999 a55ac33c c33ca55a 96699696"""


def odd_ring_among_hubs(side: int) -> ca.Graph:
    """K(side, side) with a ring of six joined to both ends of each edge. One is two triangles."""
    edges: list[tuple[int, int]] = []
    for ring, (u, v) in enumerate(np.ndindex(side, side)):
        first, step = 2 * side + 6 * ring, 1 if ring else 2
        edges += [(first + at, first + (at + step) % 6) for at in range(6)]
        edges += [(hub, first + at) for hub in (u, side + v) for at in range(6)]
    return ca.Graph(2 * side + 6 * side * side, edges)


def wide_table(size: int, pairs: int, seed: int) -> ca.Graph:
    """A cell that many pairs cut in half, and a cube, for whose sake the solver eliminates."""
    rng, colors, edges = random.Random(seed), list[int](), list[tuple[int, int]]()

    def cell(size: int) -> int:
        colors.extend([len(colors)] * size)
        return len(colors) - size

    rows, cube, tie = cell(size), cell(64), cell(4)
    for _ in range(pairs):
        pair = cell(2)
        edges += [(rows + v, pair + at % 2) for at, v in enumerate(rng.sample(range(size), size))]
    for bit in range(6):
        sides = cell(2)
        edges += [(cube + v, sides + (v >> bit & 1)) for v in range(64)]
    edges += [(tie + at, end) for at in range(4) for end in (pair + at % 2, sides + at // 2)]
    return ca.Graph(len(colors), edges, node_colors=colors)


def signed_digraph() -> ca.Graph:
    """From signs whose first rows lie in special position. Its group has order 4,096."""
    rows = [int(word, 16) for word in _SIGN_ROWS.split()]
    half = np.array(rows + [row ^ 0xFFFF for row in rows])[:, None] >> np.arange(31, -1, -1) & 1
    arcs = np.block([[half, 1 - half], [1 - half, half]])
    matrix = np.block([[0 * arcs, arcs], [1 - arcs.T, 0 * arcs]])
    return ca.Graph(len(matrix), np.argwhere(matrix), directed=True)
