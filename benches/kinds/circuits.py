"""Arithmetic and cryptographic circuits: a vertex for each gate, joined to its operands."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from itertools import product

import numpy as np

import conauto_rs as ca

from .parts import Edge, assemble, named, pairs, with_leaves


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
