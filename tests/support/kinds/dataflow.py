"""Data-flow graphs: a vertex for each value or task, joined to its operands."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations_with_replacement, count, product

import conauto_rs as ca

from .parts import Edge, named


def matrix_product(size: int) -> ca.Graph:
    """The digraph of a product of square matrices, whose sums are balanced trees."""

    def arcs() -> Iterator[Edge]:
        for i, j, k in product(range(size), repeat=3):
            # Heap order: the products are the leaves, and 1 is the whole sum.
            yield ("a", i, k), (i, j, size + k)
            yield ("b", k, j), (i, j, size + k)
        for i, j, term in product(range(size), range(size), range(2, 2 * size)):
            yield (i, j, term), (i, j, term // 2)

    return named(arcs(), directed=True)


def comparators(wires: int) -> Iterator[tuple[int, int]]:
    """Batcher's odd-even merge sort."""
    for run in (2**level for level in range((wires - 1).bit_length())):
        for gap in (run >> level for level in range(run.bit_length())):
            for start in range(gap % run, wires - gap, 2 * gap):
                for low in range(start, min(start + gap, wires - gap)):
                    if low // (2 * run) == (low + gap) // (2 * run):
                        yield low, low + gap


def sorting_network(wires: int) -> ca.Graph:
    """The digraph of a sorting network's inputs, minima and maxima."""
    value, arcs = list(range(wires)), list[Edge]()
    for step, (low, high) in enumerate(comparators(wires)):
        results = wires + 2 * step, wires + 2 * step + 1
        arcs += product((value[low], value[high]), results)
        value[low], value[high] = results
    return named(arcs, directed=True)


def transformer(tokens: int, heads: int, layers: int) -> ca.Graph:
    """The digraph of attention layers, with a vertex for each vector and each weight matrix."""

    def arcs() -> Iterator[Edge]:
        for layer, head, i in product(range(layers), range(heads), range(tokens)):
            at = layer, head
            for role in ("query", "key", "value"):
                yield ("token", layer, i), (role, at, i)
                yield ("weights", at, role), (role, at, i)
            for j in range(tokens):
                score, term = ("score", at, i, j), ("term", at, i, j)
                yield from product([("query", at, i), ("key", at, j)], [score])
                yield score, ("norm", at, i)
                yield from product([score, ("norm", at, i), ("value", at, j)], [term])
                yield term, ("sum", at, i)
            yield from product([("sum", at, i), ("token", layer, i)], [("token", layer + 1, i)])

    return named(arcs(), directed=True)


def convolutional_net(side: int, channels: int, layers: int) -> ca.Graph:
    """The digraph of padded 3 by 3 convolutions of an image, each followed by 2 by 2 pooling."""

    def arcs() -> Iterator[Edge]:
        for layer in range(layers):
            span, depth = range(side >> layer), range(channels if layer else 1)
            for channel, x, y in product(range(channels), span, span):
                unit = "unit", layer, channel, x, y
                yield ("filter", layer, channel), unit
                for source in product(
                    depth, span[max(x - 1, 0) : x + 2], span[max(y - 1, 0) : y + 2]
                ):
                    yield ("pixel", layer, *source), unit
                yield unit, ("pixel", layer + 1, channel, x // 2, y // 2)

    return named(arcs(), directed=True)


def cholesky(tiles: int) -> ca.Graph:
    """The task digraph of a tiled Cholesky factorisation. Task (i, j, k) is step k on tile i, j."""

    def arcs() -> Iterator[Edge]:
        for k, j, i in combinations_with_replacement(range(tiles), 3):
            if k:
                yield (i, j, k - 1), (i, j, k)
            if k < j:
                yield from product([(i, k, k), (j, k, k)], [(i, j, k)])
            elif k < i:
                yield (k, k, k), (i, j, k)

    return named(arcs(), directed=True)


def strassen(levels: int) -> ca.Graph:
    """The digraph of Strassen's product of matrices of side 2 ** levels, without the signs."""
    left = (0, 3), (2, 3), (0,), (3,), (0, 1), (2, 0), (1, 3)
    right = (0, 3), (0,), (1, 3), (2, 0), (3,), (0, 1), (2, 3)
    results = (0, 3, 4, 6), (2, 4), (1, 3), (0, 1, 2, 5)
    arcs: list[Edge] = []
    inputs: int = 4**levels
    fresh = count(2 * inputs)

    def operation(*operands: int) -> int:
        value = next(fresh)
        arcs.extend((operand, value) for operand in operands)
        return value

    def combine(blocks: list[list[int]], chosen: tuple[int, ...]) -> list[int]:
        if len(chosen) == 1:
            return blocks[chosen[0]]
        return [operation(*terms) for terms in zip(*(blocks[at] for at in chosen), strict=True)]

    def multiply(a: list[int], b: list[int]) -> list[int]:
        if len(a) == 1:
            return [operation(*a, *b)]
        # Entries are stored quadrant by quadrant, so a block is a slice.
        step = len(a) // 4
        x, y = ([m[at : at + step] for at in range(0, len(m), step)] for m in (a, b))
        seven = [multiply(combine(x, i), combine(y, j)) for i, j in zip(left, right, strict=True)]
        return [entry for chosen in results for entry in combine(seven, chosen)]

    multiply(list(range(inputs)), list(range(inputs, 2 * inputs)))
    return named(arcs, directed=True)
