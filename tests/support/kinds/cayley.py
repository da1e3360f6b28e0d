"""Cayley graphs of groups that are not abelian."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import combinations
from math import factorial

import conauto_rs as ca

from .parts import Random, named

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


def _compose(a: Element, b: Element) -> Element:
    return tuple(a[at] for at in b)


def _swapping(size: int, *swaps: tuple[int, int]) -> Element:
    images = list(range(size))
    for a, b in swaps:
        images[a], images[b] = b, a
    return tuple(images)


def pancake(size: int) -> ca.Graph:
    """Permutations, adjacent when a prefix of one is reversed in the other."""
    flips = [(*reversed(range(top)), *range(top, size)) for top in range(2, size + 1)]
    return _cayley(flips, _compose)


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


def star_graph(size: int) -> ca.Graph:
    """Permutations, adjacent when they differ by swapping the first entry with another."""
    return _cayley([_swapping(size, (0, at)) for at in range(1, size)], _compose)


def signed_permutations(rank: int) -> ca.Graph:
    """The Cayley graph of the Coxeter group B(rank) for its simple reflections."""
    # The point rank + i stands for the negative of i.
    swaps = [_swapping(2 * rank, (i, i + 1), (rank + i, rank + i + 1)) for i in range(rank - 1)]
    return _cayley([_swapping(2 * rank, (0, rank)), *swaps], _compose)


def alternating_group(size: int, seed: int) -> ca.Graph:
    """The Cayley digraph of the even permutations, for two random ones."""
    random = Random(seed)

    def draw() -> Element:
        drawn = tuple(random.permutation(size).tolist())
        is_odd = sum(a > b for a, b in combinations(drawn, 2)) % 2
        return _compose(drawn, _swapping(size, (0, 1))) if is_odd else drawn

    return _random_cayley(factorial(size) // 2, 2, draw, _compose, directed=True)


def dicyclic_group(n: int, seed: int) -> ca.Graph:
    """The Cayley graph of the dicyclic group of order 4n, for three random elements."""
    random = Random(seed)

    def multiply(x: Element, y: Element) -> Element:
        return (x[0] + (n * y[1] - y[0] if x[1] else y[0])) % (2 * n), x[1] ^ y[1]

    return _random_cayley(4 * n, 3, lambda: divmod(int(random.randint(4 * n)), 2), multiply)


def bubble_sort(size: int) -> ca.Graph:
    """Permutations, adjacent when they differ by swapping two neighbouring entries."""
    return _cayley([_swapping(size, (at, at + 1)) for at in range(size - 1)], _compose)
