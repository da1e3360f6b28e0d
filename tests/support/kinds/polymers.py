"""Polymers: atoms and their bonds."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count, pairwise

import numpy as np

import conauto_rs as ca

from .parts import Edge, Random, assemble, edges_of, named, pairs, ring, with_leaves


def polystyrene(chains: int, monomers: int, links: int, seed: int) -> ca.Graph:
    """The carbon of polystyrene chains, cross-linked between random phenyl rings."""

    def bonds() -> Iterator[Edge]:
        for unit in range(chains * monomers):
            yield from ring(unit)
            yield from pairwise([("methylene", unit), ("methine", unit), (unit, 0)])
            if unit % monomers:
                yield ("methine", unit - 1), ("methylene", unit)
        linked = Random(seed).permutation(chains * monomers)[: 2 * links]
        yield from (((a, 3), (b, 3)) for a, b in linked.reshape(-1, 2).tolist())

    return named(bonds())


def dendrimer(generations: int, failures: float, seed: int) -> ca.Graph:
    """Benzene rings that branch at alternate atoms. A branch fails to grow with this chance."""
    random, names = Random(seed), count(1)
    bonds, sites = list(ring(0)), [(0, 0), (0, 2), (0, 4)]
    for _ in range(generations):
        grown = [(site, next(names)) for site in sites if random.random_sample() >= failures]
        for site, name in grown:
            bonds += [(site, (name, 0)), *ring(name)]
        sites = [(name, atom) for _, name in grown for atom in (2, 4)]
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
                yield from ring(unit) if kind == "F" else [(("beta", unit), (unit, 1))]

    return named(bonds())


def polyethylene(chains: int, length: int, branching: float, seed: int) -> ca.Graph:
    """Low-density polyethylene with its hydrogen. A carbon has a short branch with this chance."""
    random, bonds = Random(seed), list[Edge]()
    for chain in range(chains):
        backbone = [(chain, at) for at in range(length)]
        bonds += pairwise(backbone)
        for atom in backbone:
            if random.random_sample() < branching:
                ethyl_or_butyl = range(random.choice((2, 4)))
                bonds += pairwise([atom, *((atom, at) for at in ethyl_or_butyl)])
    carbon = named(bonds)
    return with_leaves(carbon, 4 - np.bincount(edges_of(carbon).ravel()))


def star_gel(stars: int, beads: int, conversion: float, seed: int) -> ca.Graph:
    """A gel of two sorts of four-armed star, `stars` of each. This share of arms joins the two."""
    random = Random(seed)
    arms = 2 * stars + np.arange(8 * stars * beads).reshape(-1, beads)
    paths = np.column_stack([np.arange(2 * stars).repeat(4), arms])
    tips = (random.permutation(sort) for sort in arms[:, -1].reshape(2, -1))
    joints = pairs(*tips)[: round(conversion * 4 * stars)]
    return assemble(2 * stars + arms.size, pairs(paths[:, :-1], paths[:, 1:]), joints)


def glycogen(chains: int, seed: int) -> ca.Graph:
    """Chains of 11 to 15 glucose rings, without hydrogen. Each inner chain bears two more."""
    random = Random(seed)

    def bonds() -> Iterator[Edge]:
        for chain in range(chains):
            for at in range(random.randint(11, 16)):
                # Places 1 to 5 of a ring are its carbons, and place 0 is its oxygen.
                unit = chain, at
                yield from ring(unit)
                yield (unit, 5), (unit, 6)
                yield from (((unit, carbon), (unit, "O", carbon)) for carbon in (2, 3, 4, 6))
                if at:
                    yield (unit, 1), ((chain, at - 1), "O", 4)
                elif chain:
                    parent, second = divmod(chain - 1, 2)
                    yield (unit, 1), ((parent, 3 + 4 * second), "O", 6)
                else:
                    yield (unit, 1), (unit, "O", 1)

    return named(bonds())
