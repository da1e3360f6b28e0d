"""Products, covers and other graphs made from smaller ones."""

from __future__ import annotations

from functools import reduce
from itertools import combinations

import numpy as np

import conauto_rs as ca
from conauto_rs import families

from .parts import Ints, Random, adjacent, assemble, edges_of, named, pairs
from .transitive import shrikhande


def cartesian(*factors: ca.Graph) -> ca.Graph:
    """Tuples of vertices, adjacent when they differ in one place, by an edge."""

    def two(a: ca.Graph, b: ca.Graph) -> ca.Graph:
        at = np.arange(a.n * b.n).reshape(a.n, b.n)
        return assemble(at.size, pairs(*at[edges_of(a).T]), pairs(*at.T[edges_of(b).T]))

    return reduce(two, factors)


def tensor(a: ca.Graph, b: ca.Graph) -> ca.Graph:
    """Pairs of vertices, adjacent when both places are."""
    arcs = np.vstack([edges_of(b), edges_of(b)[:, ::-1]])
    return assemble(a.n * b.n, (b.n * edges_of(a)[:, None] + arcs).reshape(-1, 2))


def lexicographic(outer: ca.Graph, inner: ca.Graph) -> ca.Graph:
    """A copy of `inner` for each vertex of `outer`, fully joined to the copies next to it."""
    at = np.arange(outer.n * inner.n).reshape(outer.n, inner.n)
    tails, heads = at[edges_of(outer).T]
    joins = pairs(tails[:, :, None], heads[:, None, :])
    return assemble(at.size, joins, pairs(*at.T[edges_of(inner).T]))


def doob_graph(twisted: int, plain: int) -> ca.Graph:
    """A product of Shrikhande graphs and of K4s, which has the parameters of a Hamming graph."""
    return cartesian(*[shrikhande()] * twisted, *[families.complete(4)] * plain)


def double_covers(base: ca.Graph, times: int, seed: int) -> ca.Graph:
    """A random double cover of a random double cover, and so on."""
    random, edges = Random(seed), edges_of(base)
    for _ in range(times):
        sheet = 2 * edges + pairs(0, random.randint(2, size=len(edges)))
        edges = np.vstack([sheet, sheet ^ 1])
    return assemble(base.n << times, edges)


def token_graph(base: ca.Graph, tokens: int) -> ca.Graph:
    """The placements of equal tokens on distinct vertices, adjacent when one token slides."""
    return named(
        (frozenset((*rest, u)), frozenset((*rest, v)))
        for u, v in edges_of(base).tolist()
        for rest in combinations(sorted(set(range(base.n)) - {u, v}), tokens - 1)
    )


def subdivided(base: ca.Graph, inner: int) -> ca.Graph:
    """Each edge becomes a path with this many inner vertices."""
    edges = edges_of(base)
    added = base.n + np.arange(len(edges) * inner).reshape(-1, inner)
    paths = np.column_stack([edges[:, 0], added, edges[:, 1]])
    return assemble(base.n + added.size, pairs(paths[:, :-1], paths[:, 1:]))


def truncated(cubic: ca.Graph) -> ca.Graph:
    """Each vertex of a cubic graph becomes a triangle."""
    corners = np.argsort(edges_of(cubic), axis=None, kind="stable").reshape(-1, 3)
    links = np.arange(corners.size).reshape(-1, 2)
    return assemble(corners.size, links, pairs(corners, np.roll(corners, 1, axis=1)))


def necklace(beads: int) -> ca.Graph:
    """A ring of beads, each a K4 less an edge."""
    first, upper, lower, last = np.arange(4 * beads).reshape(4, beads)
    sides = (pairs(end, middle) for end in (first, last) for middle in (upper, lower))
    return assemble(4 * beads, *sides, pairs(upper, lower), pairs(last, np.roll(first, 1)))


def strong(*factors: ca.Graph) -> ca.Graph:
    """Tuples of vertices, adjacent when they are equal or adjacent in every place."""

    def two(a: ca.Graph, b: ca.Graph) -> ca.Graph:
        return assemble(a.n * b.n, edges_of(cartesian(a, b)), edges_of(tensor(a, b)))

    return reduce(two, factors)


def corona(base: ca.Graph, crown: ca.Graph) -> ca.Graph:
    """`base`, with a copy of `crown` fully joined to each of its vertices."""
    copies = base.n + np.arange(base.n * crown.n).reshape(base.n, crown.n)
    spokes = pairs(np.arange(base.n)[:, None], copies)
    return assemble(
        base.n + copies.size, edges_of(base), spokes, pairs(*copies.T[edges_of(crown).T])
    )


def modular(a: ca.Graph, b: ca.Graph) -> ca.Graph:
    """The product whose cliques are the common induced subgraphs of the factors."""

    def signs(graph: ca.Graph) -> Ints:
        matrix = np.eye(graph.n, dtype=np.int8) - 1
        tails, heads = edges_of(graph).T
        matrix[tails, heads] = matrix[heads, tails] = 1
        return matrix

    return adjacent(np.kron(signs(a), signs(b)) == 1)


def zig_zag(base: ca.Graph, cloud: ca.Graph) -> ca.Graph:
    """A step in a cloud, one along an edge of `base`, and one in the cloud there.

    Both graphs are regular, and the degree of `base` is the size of `cloud`.
    """
    arcs = np.vstack([edges_of(cloud), edges_of(cloud)[:, ::-1]])
    steps = arcs[np.argsort(arcs[:, 0], kind="stable"), 1].reshape(cloud.n, -1)
    ends = edges_of(base)
    ports = np.argsort(np.argsort(ends, axis=None, kind="stable")).reshape(-1, 2) % cloud.n
    near = cloud.n * ends[..., None] + steps[ports]
    return assemble(base.n * cloud.n, pairs(near[:, 0, :, None], near[:, 1, None, :]))


def mycielskian(base: ca.Graph, times: int) -> ca.Graph:
    """Mycielski's construction, repeated: each step needs a colour more and adds no triangle."""
    for _ in range(times):
        n, edges = base.n, edges_of(base)
        shadows = np.vstack([edges, edges[:, ::-1]]) + np.array([0, n])
        base = assemble(2 * n + 1, edges, shadows, pairs(n + np.arange(n), np.full(n, 2 * n)))
    return base


def rooted(base: ca.Graph, branch: ca.Graph) -> ca.Graph:
    """Godsil and McKay's product: each vertex of `base` is vertex 0 of a copy of `branch`."""
    copies = (edges_of(branch) + v * branch.n for v in range(base.n))
    return assemble(base.n * branch.n, edges_of(base) * branch.n, *copies)
