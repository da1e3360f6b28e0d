"""Polymers and crystals: atoms and their bonds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from itertools import combinations, combinations_with_replacement, count, pairwise, product

import numpy as np

import conauto_rs as ca

from .parts import Edge, Random, assemble, edges_of, named, pairs, with_leaves, without


def _ring(name: Hashable, size: int = 6) -> Iterator[Edge]:
    return (((name, at), (name, (at + 1) % size)) for at in range(size))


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


def polystyrene(chains: int, monomers: int, links: int, seed: int) -> ca.Graph:
    """The carbon of polystyrene chains, cross-linked between random phenyl rings."""

    def bonds() -> Iterator[Edge]:
        for unit in range(chains * monomers):
            yield from _ring(unit)
            yield from pairwise([("methylene", unit), ("methine", unit), (unit, 0)])
            if unit % monomers:
                yield ("methine", unit - 1), ("methylene", unit)
        linked = Random(seed).permutation(chains * monomers)[: 2 * links]
        yield from (((a, 3), (b, 3)) for a, b in linked.reshape(-1, 2).tolist())

    return named(bonds())


def dendrimer(generations: int, failures: float, seed: int) -> ca.Graph:
    """Benzene rings that branch at alternate atoms. A branch fails to grow with this chance."""
    random, names = Random(seed), count(1)
    bonds, sites = list(_ring(0)), [(0, 0), (0, 2), (0, 4)]
    for _ in range(generations):
        grown = [(site, next(names)) for site in sites if random.random_sample() >= failures]
        for site, ring in grown:
            bonds += [(site, (ring, 0)), *_ring(ring)]
        sites = [(ring, atom) for _, ring in grown for atom in (2, 4)]
    return named(bonds)


def cyclic_peptides(molecules: int, residues: int, seed: int) -> ca.Graph:
    """A mixture of rings of glycine, valine and phenylalanine, without their hydrogen."""

    def bonds() -> Iterator[Edge]:
        kinds = Random(seed).choice(list("GVF"), size=molecules * residues)
        for unit, kind in enumerate(kinds):
            following = unit - unit % residues + (unit + 1) % residues
            yield from pairwise([("N", unit), ("alpha", unit), ("C", unit), ("N", following)])
            yield ("C", unit), ("O", unit)
            if kind != "G":
                yield from pairwise([("alpha", unit), ("beta", unit), (unit, 0)])
                yield from _ring(unit) if kind == "F" else [(("beta", unit), (unit, 1))]

    return named(bonds())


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
