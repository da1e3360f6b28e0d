"""Error-correcting codes: their words, parity checks, cosets and trellises."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations, product

import numpy as np

import conauto_rs as ca

from .fields import Field
from .parts import Edge, Random, assemble, bipartite, named, pairs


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
