"""Interconnection networks."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product

import numpy as np

import conauto_rs as ca

from .fields import Field
from .parts import Edge, assemble, incidence, named, pairs, with_leaves, without


def butterfly(dimension: int) -> ca.Graph:
    """`dimension` + 1 ranks of switches; each rank may flip one bit of the row."""
    at = np.arange((dimension + 1) << dimension).reshape(dimension + 1, -1)
    crossed = at[1:] ^ (1 << np.arange(dimension))[:, None]
    return assemble(at.size, pairs(at[:-1], at[1:]), pairs(at[:-1], crossed))


def fat_tree(half: int) -> ca.Graph:
    """The three-level fat tree of switches with 2 * `half` ports, and its hosts."""

    def edges() -> Iterator[Edge]:
        for pod, a, b in product(range(2 * half), range(half), range(half)):
            yield ("core", a, b), ("aggregation", pod, a)
            yield ("aggregation", pod, a), ("edge", pod, b)
            yield ("edge", pod, b), ("host", pod, a, b)

    return named(edges())


def dragonfly(routers: int, ports: int) -> ca.Graph:
    """Cliques of routers, one link between any two; a router has `ports` such links, and hosts."""
    groups = routers * ports + 1
    at = np.arange(groups * routers).reshape(groups, routers)
    first, second = np.triu_indices(routers, 1)
    group, link = np.indices((groups, groups - 1))
    far = at[(group + link + 1) % groups, (groups - 2 - link) // ports]
    edges = pairs(at[:, first], at[:, second]), pairs(at[group, link // ports], far)
    return with_leaves(assemble(at.size, *edges), np.full(at.size, ports))


def de_bruijn(letters: int, length: int) -> ca.Graph:
    """Words, adjacent when one is the other shifted by a letter."""
    return named(
        (word // letters, word % letters**length) for word in range(letters ** (length + 1))
    )


def cube_connected_cycles(dimension: int) -> ca.Graph:
    """A hypercube with a cycle in the place of each corner."""
    at = np.arange(dimension << dimension).reshape(dimension, -1)
    across = at ^ (1 << np.arange(dimension))[:, None]
    return assemble(at.size, pairs(at, np.roll(at, 1, axis=0)), pairs(at, across))


def chimera(side: int, dead: int, seed: int) -> ca.Graph:
    """A quantum annealer's grid of K(4, 4) cells, less some dead qubits."""
    upright, level = np.arange(8 * side * side).reshape(2, side, side, 4)
    cells = pairs(upright[..., None], level[..., None, :])
    links = pairs(upright[:-1], upright[1:]), pairs(level[:, :-1], level[:, 1:])
    return without(assemble(8 * side * side, cells, *links), dead, seed)


def slim_fly(q: int) -> ca.Graph:
    """McKay, Miller and Širáň's graph of diameter 2; `q` is a prime power, 1 modulo 4."""
    if q % 4 != 1:
        raise ValueError(f"q must be 1 modulo 4, not {q}")
    field = Field(q)
    points, lines = np.arange(2 * q * q).reshape(2, q, q)
    x, slope, offset = np.indices((q, q, q))
    return assemble(
        2 * q * q,
        pairs(points[..., None], points[:, field.plus[:, field.units[0::2]]]),
        pairs(lines[..., None], lines[:, field.plus[:, field.units[1::2]]]),
        pairs(points[x, field.plus[field.times[slope, x], offset]], lines[slope, offset]),
    )


def bcube(ports: int, levels: int) -> ca.Graph:
    """Servers named by words, and a switch for each set that differs in one given place."""
    servers = np.arange(ports**levels).reshape((ports,) * levels)
    switches = [np.moveaxis(servers, level, -1).reshape(-1, ports) for level in range(levels)]
    return incidence(np.concatenate(switches).tolist())
