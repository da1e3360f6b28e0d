"""Polymers: atoms and their bonds."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import count, pairwise

import conauto_rs as ca

from .parts import Edge, Random, named


def _ring(name: Hashable, size: int = 6) -> Iterator[Edge]:
    return (((name, at), (name, (at + 1) % size)) for at in range(size))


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
