"""Crystals, tubes and cages: atoms and their bonds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, pairwise, product

import numpy as np

import conauto_rs as ca

from .parts import Edge, Random, assemble, edges_of, named, pairs, ring, with_leaves, without
from .products import subdivided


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


def sodalite(side: int) -> ca.Graph:
    """A periodic zeolite of `side` cubed cells: silicon, then an oxygen bridge on each link."""
    period = 4 * side
    sites = {
        site
        for site in product(range(period), repeat=3)
        if sorted(at % 4 for at in site) in ([0, 1, 2], [0, 2, 3])
    }
    steps = [step for step in product((-1, 0, 1), repeat=3) if step.count(0) == 1]
    links = (
        ((x, y, z), ((x + i) % period, (y + j) % period, (z + k) % period))
        for (x, y, z), (i, j, k) in product(sorted(sites), steps)
    )
    return subdivided(named(link for link in links if link[1] in sites), 1)


def metal_organic_framework(side: int, missing: int, seed: int) -> ca.Graph:
    """Periodic MOF-5 without hydrogen: Zn4O clusters, `side` (even) a row, less some linkers."""

    def bonds() -> Iterator[Edge]:
        cells = list(product(range(side), repeat=3))
        yield from ((("oxide", cell), ("zinc", cell, at)) for cell in cells for at in range(4))
        linkers = list(product(cells, range(3)))
        for linker in sorted(Random(seed).permutation(len(linkers))[missing:].tolist()):
            cell, axis = linkers[linker]
            beyond = tuple((at + (along == axis)) % side for along, at in enumerate(cell))
            # Neighbouring clusters are mirror images, so a linker holds the same pair in both.
            held = [at for at in range(4) if (at in (0, axis + 1)) == sum(cell) % 2]
            yield from ring(linker)
            for atom, cluster in ((0, cell), (3, beyond)):
                carbon = "carbon", linker, atom
                yield (linker, atom), carbon
                for at in held:
                    yield from pairwise([carbon, ("oxygen", carbon, at), ("zinc", cluster, at)])

    return named(bonds())


def perovskite(side: int, vacancies: int, seed: int) -> ca.Graph:
    """A periodic ABO3 crystal of `side` cubed cells, less some oxygen: A has 12 bonds and B 6."""
    missing = Random(seed).permutation(3 * side**3) < vacancies
    corners = list(product((0, 1), repeat=3))

    def bonds() -> Iterator[Edge]:
        for at, (cell, axis) in enumerate(product(product(range(side), repeat=3), range(3))):
            if not missing[at]:
                yield at, ("B", *cell)
                yield at, ("B", *((x + (i == axis)) % side for i, x in enumerate(cell)))
                for corner in corners:
                    if not corner[axis]:
                        yield at, ("A", *(np.subtract(cell, corner) % side))

    return named(bonds())
