"""Data-flow graphs and circuits: a vertex for each value, joined to its operands."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import product

import numpy as np

import conauto_rs as ca

from .parts import Edge, assemble, named, pairs, with_leaves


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


def block_cipher(boxes: int, rounds: int) -> ca.Graph:
    """Rounds that add one key, apply 4-bit S-boxes, and transpose the bits."""

    def edges() -> Iterator[Edge]:
        for step, bit in product(range(rounds), range(4 * boxes)):
            box, place = divmod(bit, 4)
            yield ("state", step, bit), ("sum", step, bit)
            yield ("key", bit), ("sum", step, bit)
            yield ("sum", step, bit), ("box", step, box)
            yield ("box", step, box), ("state", step + 1, place * boxes + box)

    return named(edges())


GATES = ("and", "xor", "or")


def multiplier_gates(bits: int) -> tuple[list[tuple[str, int, int]], list[int]]:
    """A tree multiplier's gates and outputs. Its inputs are numbered before the gates."""
    gates: list[tuple[str, int, int]] = []

    def gate(kind: str, a: int, b: int) -> int:
        gates.append((kind, a, b))
        return 2 * bits + len(gates) - 1

    columns: defaultdict[int, deque[int]] = defaultdict(deque)
    for i, j in product(range(bits), repeat=2):
        columns[i + j].append(gate("and", i, bits + j))
    for weight in range(2 * bits):
        column = columns[weight]
        while len(column) > 1:
            a, b = column.popleft(), column.popleft()
            total, carry = gate("xor", a, b), gate("and", a, b)
            if column:
                c = column.popleft()
                total, carry = gate("xor", total, c), gate("or", carry, gate("and", total, c))
            column.append(total)
            columns[weight + 1].append(carry)
    return gates, [columns[weight][0] for weight in range(2 * bits)]


def multiplier(bits: int) -> ca.Graph:
    """A multiplier's circuit, in which a gate shows its kind by a number of leaves."""
    gates, _ = multiplier_gates(bits)
    operands = np.array([gate[1:] for gate in gates])
    wires = pairs(operands, 2 * bits + np.arange(len(gates))[:, None])
    leaves = np.array([0] * 2 * bits + [GATES.index(kind) for kind, _, _ in gates])
    return with_leaves(assemble(len(leaves), wires), leaves)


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
