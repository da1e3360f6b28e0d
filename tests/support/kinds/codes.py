"""Error-correcting codes: their words, parity checks, cosets and trellises."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

import conauto_rs as ca

from .fields import Field
from .parts import Edge, Random, assemble, bipartite, incidence, named, pairs


def linear_code(length: int, dimension: int, seed: int) -> ca.Graph:
    """The positions of a random binary code, and its words but zero, joined to their ones."""
    checks = Random(seed).randint(2, size=(dimension, length - dimension))
    generator = np.hstack([np.eye(dimension, dtype=np.int64), checks])
    messages = np.arange(1, 2**dimension)[:, None] >> np.arange(dimension) & 1
    return bipartite((messages @ generator).T % 2 == 1)


def quasi_cyclic_code(checks: int, bits: int, lift: int, seed: int) -> ca.Graph:
    """The Tanner graph of a `checks` by `bits` array of random cyclic shifts of size `lift`."""
    check, bit, at = np.indices((checks, bits, lift))
    shifted = (at + Random(seed).randint(lift, size=(checks, bits, 1))) % lift
    return assemble(
        (checks + bits) * lift, pairs(check * lift + at, (checks + bit) * lift + shifted)
    )


def bch_cosets(degree: int) -> ca.Graph:
    """The syndromes of the BCH code that corrects two errors, adjacent if one error apart."""
    field = Field(2**degree)
    errors = (field.elements << degree | field.power(3))[1:]
    syndromes = np.arange(4**degree)[:, None]
    return assemble(len(syndromes), pairs(syndromes, syndromes ^ errors))


def reed_muller_words(variables: int) -> ca.Graph:
    """The positions of the Reed-Muller code of order 2, and its lightest words."""
    points = range(2**variables)
    parity = np.array([[(form & point).bit_count() % 2 for point in points] for form in points])
    planes = [(a, b) for a, b in combinations(points[1:], 2) if b < a ^ b]
    words = [2 * parity[a] + parity[b] == value for a, b in planes for value in range(4)]
    return bipartite(np.array(words).T)


def reed_solomon_code(q: int, length: int, dimension: int, seed: int) -> ca.Graph:
    """Polynomials joined to their values at random places, and each value to its place."""
    field = Field(q)
    places = Random(seed).permutation(q)[:length]
    powers = np.array(
        [np.ones_like(places), *(field.power(e)[places] for e in range(1, dimension))]
    )
    words = field.dot(np.array(list(product(range(q), repeat=dimension)))[:, None], powers.T)
    symbols = len(words) + np.arange(length * q).reshape(length, q)
    first_place = len(words) + symbols.size
    return assemble(
        first_place + length,
        pairs(np.arange(len(words))[:, None], symbols[np.arange(length), words]),
        pairs(first_place + np.arange(length)[:, None], symbols),
    )


def bicycle_code(rows: int, columns: int, seed: int) -> ca.Graph:
    """A bivariate bicycle quantum code: two blocks of qubits, then its X checks and Z checks."""
    cells = np.arange(rows * columns).reshape(rows, columns)
    left, right, x_checks, z_checks = (cells + block * cells.size for block in range(4))
    edges = []
    for term, monomial in enumerate(Random(seed).permutation(cells.size)[:6].tolist()):
        shift = divmod(monomial, columns)
        qubits, others = (left, right) if term < 3 else (right, left)
        edges.append(pairs(x_checks, np.roll(qubits, shift, axis=(0, 1))))
        edges.append(pairs(np.roll(z_checks, shift, axis=(0, 1)), others))
    return assemble(4 * cells.size, *edges)


def trellis(memory: int, sections: int, seed: int) -> ca.Graph:
    """The tail-biting trellis of a random convolutional code; branches are tied to their output."""
    taps = (2 * Random(seed).permutation(2 ** (memory - 1))[:2] + 1 + 2**memory).tolist()

    def edges() -> Iterator[Edge]:
        for time, register in product(range(sections), range(2 ** (memory + 1))):
            branch = "branch", time, register
            yield ("state", time, register >> 1), branch
            yield branch, ("state", (time + 1) % sections, register % 2**memory)
            yield branch, ("output", time, *((register & tap).bit_count() % 2 for tap in taps))

    return named(edges())


def surface_code(distance: int) -> ca.Graph:
    """The rotated surface code: a square of qubits, then its X checks and Z checks."""
    side, gaps = range(distance), range(-1, distance)
    checks = [
        [(r, c) for r, c in product((i, i + 1), (j, j + 1)) if r in side and c in side]
        for kind in (0, 1)
        for i, j in product(gaps, repeat=2)
        # Each kind of check overhangs only two opposite sides of the square.
        if (i + j) % 2 == kind and 0 <= (i, j)[kind] < distance - 1
    ]
    return incidence(checks)


def goppa_code(degree: int, errors: int, seed: int) -> ca.Graph:
    """The checks and bits of a binary Goppa code whose polynomial has `errors` random roots."""
    field = Field(2**degree)
    roots, support = np.split(Random(seed).permutation(field.q), [errors])
    checks = field.inverse[roots[:, None] ^ support]
    return bipartite(np.vstack([checks >> bit & 1 for bit in range(degree)]) == 1)


def turbo_code(degree: int, seed: int) -> ca.Graph:
    """Message bits, two streams of parity bits and their checks, for LTE's encoders made cyclic."""
    length = 2**degree
    message, *streams = np.arange(5 * length).reshape(5, length)
    a, b = Random(seed).randint(1, length // 2, size=2)
    # An odd linear and an even quadratic coefficient permute the numbers modulo a power of two.
    interleaved = ((2 * a + 1) + 2 * b * message) * message % length
    edges = []
    for bits, parity, checks in zip((message, interleaved), streams[:2], streams[2:], strict=True):
        edges += [pairs(checks, np.roll(bits, delay)) for delay in (0, 1, 3)]
        edges += [pairs(checks, np.roll(parity, delay)) for delay in (0, 2, 3)]
    return assemble(5 * length, *edges)


def polar_code(stages: int) -> ca.Graph:
    """The digraph of a polar encoder of rate one half. A last vertex feeds the frozen inputs."""
    erasures = np.array([0.5])
    for _ in range(stages):
        erasures = np.column_stack([erasures * (2 - erasures), erasures * erasures]).ravel()
    frozen = np.argsort(erasures, kind="stable")[len(erasures) // 2 :]
    at = np.arange((stages + 1) << stages).reshape(stages + 1, -1)
    sums = at[1:] & ~(1 << np.arange(stages))[:, None]
    arcs = pairs(at[:-1], at[1:]), pairs(at[:-1], sums), pairs(at.size, frozen)
    return assemble(at.size + 1, *arcs, directed=True)


def hypergraph_product_code(size: int, seed: int) -> ca.Graph:
    """The quantum square of a random (3, 4) code of 4 * `size` bits: qubits, X and Z checks."""
    random, bits, checks = Random(seed), 4 * size, 3 * size
    layer = np.eye(size, dtype=bool).repeat(4, axis=1)
    parity = np.vstack([layer[:, random.permutation(bits)] for _ in range(3)])
    wide, narrow = np.eye(bits, dtype=bool), np.eye(checks, dtype=bool)
    x = np.hstack([np.kron(parity, wide), np.kron(narrow, parity.T)])
    z = np.hstack([np.kron(wide, parity), np.kron(parity.T, narrow)])
    return bipartite(np.vstack([x, z]).T)


def coupled_code(length: int, lift: int, seed: int) -> ca.Graph:
    """A spatially coupled (3, 6) code: bits, then checks, lifted alike all along the chain."""
    random = Random(seed)
    bits = np.arange(2 * length * lift).reshape(2, length, lift)
    checks = bits.size + np.arange((length + 2) * lift).reshape(-1, lift)
    edges = [
        pairs(half.ravel(), checks[delay : delay + length, random.permutation(lift)].ravel())
        for half, delay in product(bits, range(3))
    ]
    return assemble(bits.size + checks.size, *edges)
