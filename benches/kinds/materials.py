"""Crystals, tubes and cages: atoms and their bonds."""

from __future__ import annotations

from collections import defaultdict
from itertools import combinations, combinations_with_replacement, product

import numpy as np

import conauto_rs as ca

from .parts import assemble, edges_of, named, pairs, with_leaves, without


def nanotube(n: int, m: int, length: int) -> ca.Graph:
    """A carbon tube of chirality (n, m), with hydrogen at its open ends."""

    def cell(i: int, j: int) -> tuple[int, int]:
        return i % n, j - i // n * m

    def inside(i: int, j: int) -> bool:
        return 0 <= n * j - m * i < n * length

    carbon = named(
        (("a", i, j), ("b", *cell(*near)))
        for i, j in product(range(n), range(length + m))
        for near in ((i, j), (i - 1, j), (i, j - 1))
        if inside(i, j) and inside(*near)
    )
    return with_leaves(carbon, 3 - np.bincount(edges_of(carbon).ravel()))


def diamond(side: int, vacancies: int, seed: int) -> ca.Graph:
    """A periodic diamond crystal of `side` cubed primitive cells, with some atoms missing."""
    first, second = np.arange(2 * side**3).reshape(2, side, side, side)
    bonds = (pairs(first, np.roll(second, 1, axis=axis)) for axis in range(3))
    return without(assemble(2 * side**3, pairs(first, second), *bonds), vacancies, seed)


def fullerene(frequency: int) -> ca.Graph:
    """The icosahedral cage of 20 * frequency² atoms: the triangles of a geodesic dome."""
    faces = []
    for at in range(5):
        a, b, c, d = at, (at + 1) % 5, 5 + at, 5 + (at + 1) % 5
        faces += [(10, a, b), (a, b, c), (b, c, d), (c, d, 11)]
    # A point of the dome is a multiset of `frequency` corners of one face.
    triangles = [
        [tuple(sorted((*rest, *step))) for step in combinations(face, size)]
        for face in faces
        for size in (1, 2)[:frequency]
        for rest in combinations_with_replacement(face, frequency - size)
    ]
    sides = defaultdict(list)
    for atom, triangle in enumerate(triangles):
        for side in combinations(sorted(triangle), 2):
            sides[side].append(atom)
    return assemble(len(triangles), np.array(list(sides.values())))
