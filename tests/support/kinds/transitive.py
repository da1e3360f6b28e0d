"""Graphs with very few kinds of vertex, built without a group's multiplication."""

from __future__ import annotations

from itertools import combinations, product

import numpy as np

import conauto_rs as ca

from .parts import Random, assemble, named, pairs


def circulant(n: int, steps: int, seed: int) -> ca.Graph:
    """The numbers modulo `n`, adjacent when they differ by one of some random steps."""
    vertices = np.arange(n)[:, None]
    chosen = 1 + Random(seed).permutation((n - 1) // 2)[:steps]
    return assemble(n, pairs(vertices, (vertices + chosen) % n))


def generalized_petersen(n: int, step: int) -> ca.Graph:
    """A cycle of `n` vertices, with spokes to `n` more that are joined `step` apart."""
    outer, inner = np.arange(2 * n).reshape(2, n)
    rims = pairs(outer, np.roll(outer, 1)), pairs(inner, np.roll(inner, step))
    return assemble(2 * n, *rims, pairs(outer, inner))


def shrikhande() -> ca.Graph:
    """A triangulated 4 by 4 torus, which has the parameters of `families.lattice(4)`."""
    cells = np.arange(16).reshape(4, 4)
    steps = (pairs(cells, np.roll(cells, step, axis=(0, 1))) for step in ((0, 1), (1, 0), (1, 1)))
    return assemble(16, *steps)


def johnson(points: int, size: int) -> ca.Graph:
    """The subsets of this size, adjacent when they differ in one member."""
    subsets = [sum(1 << point for point in subset) for subset in combinations(range(points), size)]
    swaps = [1 << a | 1 << b for a, b in combinations(range(points), 2)]
    return named((s, s ^ swap) for s in subsets for swap in swaps if (s & swap).bit_count() == 1)


def odd_graph(size: int) -> ca.Graph:
    """The subsets of this size out of 2 * size + 1 points, adjacent when they are disjoint."""
    points = frozenset(range(2 * size + 1))
    subsets = map(frozenset, combinations(sorted(points), size))
    return named((s, points - s - {spare}) for s in subsets for spare in sorted(points - s))


def praeger_xu(length: int, window: int) -> ca.Graph:
    """Windows on a ring of bits, adjacent if they overlap; a quartic graph with a huge group."""
    steps = product(range(length), range(2 ** (window + 1)))
    return named(((at, bits >> 1), ((at + 1) % length, bits % 2**window)) for at, bits in steps)


def alternating_forms(size: int) -> ca.Graph:
    """The binary alternating matrices of this size, adjacent when their difference has rank 2."""
    places = list(combinations(range(size), 2))
    wedges = {
        sum((u[i] * v[j] ^ u[j] * v[i]) << at for at, (i, j) in enumerate(places))
        for u, v in combinations(product((0, 1), repeat=size), 2)
    }
    return named((form, form ^ wedge) for form in range(2 ** len(places)) for wedge in wedges)
