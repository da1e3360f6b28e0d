"""Cayley graphs, and other graphs with very few kinds of vertex."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations, product

import numpy as np

import conauto_rs as ca

from .parts import Random, assemble, named, pairs

Element = tuple[int, ...]


def _cayley(
    generators: Sequence[Element],
    multiply: Callable[[Element, Element], Element],
    *,
    directed: bool = False,
) -> ca.Graph:
    found = list(generators[:1])
    seen, edges = set(found), []
    for element in found:
        for generator in generators:
            edges.append((element, neighbor := multiply(element, generator)))
            if neighbor not in seen:
                seen.add(neighbor)
                found.append(neighbor)
    return named(edges, directed=directed)


def _random_cayley(
    order: int,
    degree: int,
    draw: Callable[[], Element],
    multiply: Callable[[Element, Element], Element],
    *,
    directed: bool = False,
) -> ca.Graph:
    """Draws `degree` elements until they generate the group and give each vertex as many edges."""
    while True:
        graph = _cayley([draw() for _ in range(degree)], multiply, directed=directed)
        if (graph.n, graph.edge_count) == (order, order * degree):
            return graph


def _check_prime(p: int) -> None:
    if p < 5 or any(p % divisor == 0 for divisor in range(2, p)):
        raise ValueError(f"p must be a prime of 5 or more, not {p}")


def pancake(size: int) -> ca.Graph:
    """Permutations, adjacent when a prefix of one is reversed in the other."""
    flips = [(*reversed(range(top)), *range(top, size)) for top in range(2, size + 1)]
    return _cayley(flips, lambda a, b: tuple(a[at] for at in b))


def linear_group(p: int, seed: int) -> ca.Graph:
    """The Cayley graph of PSL(2, p) for two random generators."""
    _check_prime(p)
    random = Random(seed)

    def draw() -> Element:
        a, b, c = random.randint(1, p, size=3).tolist()
        return multiply((a, b, c, (1 + b * c) * pow(a, -1, p)), (1, 0, 0, 1))

    def multiply(x: Element, y: Element) -> Element:
        entries = [x[row] * y[at] + x[row + 1] * y[at + 2] for row in (0, 2) for at in (0, 1)]
        return min(tuple(sign * entry % p for entry in entries) for sign in (1, -1))

    return _random_cayley(p * (p * p - 1) // 2, 2, draw, multiply)


def heisenberg_group(p: int, seed: int) -> ca.Graph:
    """The Cayley graph of the unitriangular 3 by 3 matrices modulo p, for three random ones."""
    _check_prime(p)
    random = Random(seed)

    def multiply(x: Element, y: Element) -> Element:
        return (x[0] + y[0]) % p, (x[1] + y[1]) % p, (x[2] + y[2] + x[0] * y[1]) % p

    return _random_cayley(p**3, 3, lambda: tuple(random.randint(p, size=3).tolist()), multiply)


def affine_group(p: int, seed: int) -> ca.Graph:
    """The Cayley digraph of the maps ax + b modulo p, for three random ones."""
    _check_prime(p)
    random = Random(seed)

    def draw() -> Element:
        return int(random.randint(1, p)), int(random.randint(p))

    def multiply(x: Element, y: Element) -> Element:
        return x[0] * y[0] % p, (x[0] * y[1] + x[1]) % p

    return _random_cayley(p * (p - 1), 3, draw, multiply, directed=True)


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
