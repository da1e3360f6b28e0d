"""Block designs and strongly regular graphs."""

from __future__ import annotations

from itertools import combinations, product

import numpy as np

import conauto_rs as ca

from ..hooks import random_square
from .fields import Field
from .parts import Ints, Random, adjacent, assemble, incidence


def latin_incidence(order: int, seed: int) -> ca.Graph:
    """A random Latin square: its rows, columns and symbols are points, and its cells blocks."""
    square = random_square(order, Random(seed)).tolist()
    cells = product(range(order), repeat=2)
    return incidence((r, order + c, 2 * order + square[r][c]) for r, c in cells)


def quadruple_system(doublings: int, seed: int) -> ca.Graph:
    """A Steiner quadruple system on 2 ** doublings points, doubled with random factorisations."""
    random = Random(seed)
    blocks: list[tuple[int, ...]] = []
    for half in (2**step for step in range(1, doublings)):
        left, right = (random.permutation(half).tolist() for _ in range(2))
        blocks += [tuple(half + right[point] for point in block) for block in blocks]
        for i, j in enumerate((1 + random.permutation(half - 1)).tolist(), start=1):
            blocks += [
                (left[a], left[a ^ i], half + right[b], half + right[b ^ j])
                for a, b in product(range(half), repeat=2)
                if a < a ^ i and b < b ^ j
            ]
    return incidence(blocks)


def _parallel_classes(q: int) -> Ints:
    """For each direction of AG(2, q), the line through each point."""
    field = Field(q)
    x, y = np.divmod(np.arange(q * q), q)
    return np.vstack([field.minus[y, field.times[:, x]], x])


def partial_net(q: int, directions: int, seed: int) -> ca.Graph:
    """The points of AG(2, q), adjacent along some random directions."""
    chosen = Random(seed).permutation(_parallel_classes(q))[:directions]
    return adjacent((chosen[:, :, None] == chosen[:, None, :]).any(axis=0))


def wallis_graph(q: int, seed: int) -> ca.Graph:
    """Wallis and Fon-Der-Flaass's strongly regular graph: q + 2 planes, joined line to line."""
    random, classes = Random(seed), _parallel_classes(q)
    unused = [random.permutation(q + 1).tolist() for _ in range(q + 2)]
    edges = []
    for a, b in combinations(range(q + 2), 2):
        here, there = random.permutation(q)[classes[unused[a].pop()]], classes[unused[b].pop()]
        edges.append(np.argwhere(here[:, None] == there) + q * q * np.array([a, b]))
    return assemble(q * q * (q + 2), *edges)


def peisert_graph(q: int) -> ca.Graph:
    """Peisert's self-complementary graph on GF(q²); `q` is 3 modulo 4."""
    if q % 4 != 3:
        raise ValueError(f"q must be 3 modulo 4, not {q}")
    field = Field(q * q)
    return adjacent(np.isin(field.minus, field.units.reshape(-1, 4)[:, :2]))


def netto_system(q: int) -> ca.Graph:
    """Netto's triples: the cube roots of 1 in GF(q), scaled by squares and translated."""
    if q % 12 != 7:
        raise ValueError(f"q must be 7 modulo 12, not {q}")
    field = Field(q)
    cosets = field.units[::2].reshape(3, -1).T
    return incidence(field.plus[:, cosets].reshape(-1, 3).tolist())
