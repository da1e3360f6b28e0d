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


def _circuit(inputs: int, gates: list[tuple[str, int, int]]) -> ca.Graph:
    """A gate shows its kind by a number of leaves."""
    operands = np.array([gate[1:] for gate in gates])
    wires = pairs(operands, inputs + np.arange(len(gates))[:, None])
    leaves = np.array([0] * inputs + [GATES.index(kind) for kind, _, _ in gates])
    return with_leaves(assemble(len(leaves), wires), leaves)


def multiplier(bits: int) -> ca.Graph:
    """The circuit of a tree multiplier."""
    return _circuit(2 * bits, multiplier_gates(bits)[0])


def adder_gates(bits: int) -> tuple[list[tuple[str, int, int]], list[int]]:
    """Kogge and Stone's adder: its gates and outputs. Its inputs are numbered before the gates."""
    gates: list[tuple[str, int, int]] = []

    def gate(kind: str, a: int, b: int) -> int:
        gates.append((kind, a, b))
        return 2 * bits + len(gates) - 1

    halves = [gate("xor", at, bits + at) for at in range(bits)]
    carries, passes = [gate("and", at, bits + at) for at in range(bits)], halves.copy()
    for gap in (2**level for level in range((bits - 1).bit_length())):
        # Downwards, so that each place reads the level before.
        for at in reversed(range(gap, bits)):
            carries[at] = gate("or", carries[at], gate("and", passes[at], carries[at - gap]))
            if at >= 2 * gap:
                passes[at] = gate("and", passes[at], passes[at - gap])
    sums = [gate("xor", halves[at], carries[at - 1]) for at in range(1, bits)]
    return gates, [halves[0], *sums, carries[-1]]


def adder(bits: int) -> ca.Graph:
    """The circuit of a parallel-prefix adder."""
    return _circuit(2 * bits, adder_gates(bits)[0])


Bit = tuple[str, int, int, int, int]  # kind, round, x, y, z


def keccak_steps(lane: int, rounds: int) -> Iterator[tuple[Bit, list[Bit]]]:
    """Each bit of Keccak's rounds with its operands, but for the constants.

    A "mask" is its second operand and not its first; all other bits are sums.
    """
    # Where the steps rho and pi fetch each lane from, and how far they turn it.
    sources, x, y = {(0, 0): (0, 0, 0)}, 1, 0
    for t in range(24):
        target = y, (2 * x + 3 * y) % 5
        sources[target] = x, y, (t + 1) * (t + 2) // 2
        x, y = target
    places = list(product(range(5), range(5), range(lane)))
    for r in range(rounds):
        for x, z in product(range(5), range(lane)):
            yield ("parity", r, x, 0, z), [("state", r, x, y, z) for y in range(5)]
        for x, y, z in places:
            left: Bit = "parity", r, (x - 1) % 5, 0, z
            right: Bit = "parity", r, (x + 1) % 5, 0, (z - 1) % lane
            yield ("theta", r, x, y, z), [("state", r, x, y, z), left, right]
        for x, y, z in places:
            lanes = (sources[(x + step) % 5, y] for step in range(3))
            row: list[Bit] = [("theta", r, i, j, (z - turn) % lane) for i, j, turn in lanes]
            yield ("mask", r, x, y, z), row[1:]
            yield ("state", r + 1, x, y, z), [row[0], ("mask", r, x, y, z)]


def keccak(lane: int, rounds: int) -> ca.Graph:
    """The digraph of the bits in some rounds of SHA-3's permutation, with lanes of this length."""
    steps = keccak_steps(lane, rounds)
    return named(((operand, bit) for bit, operands in steps for operand in operands), directed=True)


def barrel_shifter(stages: int) -> ca.Graph:
    """The digraph of a rotator of 2 ** stages bits, whose multiplexers are AND and OR gates."""
    width = 2**stages

    def arcs() -> Iterator[Edge]:
        for stage in range(stages):
            yield ("select", stage, 1), ("select", stage, 0)
            for bit, moved in product(range(width), (0, 1)):
                gate = "and", stage, bit, moved
                yield ("select", stage, moved), gate
                yield ("bit", stage, (bit + (moved << stage)) % width), gate
                yield gate, ("bit", stage + 1, bit)

    return named(arcs(), directed=True)
