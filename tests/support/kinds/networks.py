"""Interconnection networks."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import accumulate, product

import numpy as np

import conauto_rs as ca

from .fields import Field
from .parts import Edge, Ints, assemble, incidence, named, pairs, with_leaves, without


def butterfly_links(dimension: int) -> list[Ints]:
    """The straight and the crossing links between ranks of 2 ** `dimension` switches."""
    at = np.arange((dimension + 1) << dimension).reshape(dimension + 1, -1)
    crossed = at[1:] ^ (1 << np.arange(dimension))[:, None]
    return [pairs(at[:-1], at[1:]), pairs(at[:-1], crossed)]


def butterfly(dimension: int) -> ca.Graph:
    """`dimension` + 1 ranks of switches; each rank may flip one bit of the row."""
    return assemble((dimension + 1) << dimension, *butterfly_links(dimension))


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


def dcell(ports: int, levels: int) -> ca.Graph:
    """Servers on a switch; each level joins copies of the last, with one link between any two."""
    servers, links = ports, np.empty((0, 2), dtype=np.int64)
    for _ in range(levels):
        copies = links + servers * np.arange(servers + 1)[:, None, None]
        i, j = np.triu_indices(servers + 1, 1)
        links = np.vstack([copies.reshape(-1, 2), pairs(i * servers + j - 1, j * servers + i)])
        servers *= servers + 1
    at = np.arange(servers)
    return assemble(servers + servers // ports, links, pairs(at, servers + at // ports))


def crossed_cube(dimension: int) -> ca.Graph:
    """Efe's hypercube with crossed links, which has about half the diameter."""
    at, edges = np.arange(2**dimension), []
    for bit in range(dimension):
        low_of_pairs = sum(4**pair for pair in range(bit // 2))
        edges.append(pairs(at, at ^ 1 << bit ^ (at & low_of_pairs) << 1))
    return assemble(len(at), *edges)


def kautz(degree: int, length: int) -> ca.Graph:
    """The digraph of shifts between words in which no letter follows itself."""
    words = (
        tuple(total % (degree + 1) for total in accumulate(steps))
        for steps in product(range(degree + 1), *[range(1, degree + 1)] * length)
    )
    return named(((word[:-1], word[1:]) for word in words), directed=True)


def rail_cluster(pods: int, servers: int, rails: int, spines: int) -> ca.Graph:
    """A GPU cluster: in a pod, the GPUs at one place in their servers share a leaf switch."""

    def edges() -> Iterator[Edge]:
        for pod, rail in product(range(pods), range(rails)):
            leaf = "leaf", pod, rail
            yield from ((leaf, ("spine", spine)) for spine in range(spines))
            for server in range(servers):
                yield from product([("gpu", pod, server, rail)], [leaf, ("server", pod, server)])

    return named(edges())


def benes(dimension: int) -> ca.Graph:
    """Two butterflies back to back, which can route any permutation."""
    bits = [*range(dimension), *reversed(range(dimension))]
    return named(
        ((rank, row), (rank + 1, row ^ flip << bit))
        for rank, bit in enumerate(bits)
        for row, flip in product(range(2**dimension), (0, 1))
    )


def zephyr(side: int, dead: int, seed: int) -> ca.Graph:
    """A quantum annealer's overlapping qubits of degree up to 20, less some dead ones."""

    def edges() -> Iterator[Edge]:
        # A qubit runs along one of a line's four tracks, and crosses two lines from its start on.
        starts = range(2 * side)
        for way, line, track in product((0, 1), range(2 * side + 1), range(4)):
            for start, step in product(starts, (1, 2)):
                if start + step in starts:
                    yield (way, line, track, start), (way, line, track, start + step)
        for x, y, dx, dy, a, b in product(starts, starts, (0, 1), (0, 1), range(4), range(4)):
            yield (0, x + dx, a, y), (1, y + dy, b, x)

    return without(named(edges()), dead, seed)
