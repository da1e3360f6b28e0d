"""Ways to put a graph together. Some peers take no colours, so sorts of vertex show as shapes."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

import conauto_rs as ca

Ints = NDArray[np.integer[Any]]
Random = np.random.RandomState
Edge = tuple[Hashable, Hashable]


def pairs(tails: ArrayLike, heads: ArrayLike) -> Ints:
    return np.stack(np.broadcast_arrays(tails, heads), axis=-1).reshape(-1, 2)


def assemble(n: int, *edges: Ints, directed: bool = False) -> ca.Graph:
    return ca.Graph(n, np.concatenate(edges), directed=directed, multigraph=False)


def edge_array(graph: ca.Graph) -> NDArray[np.int32]:
    numbered = graph.relabel({node: index for index, node in enumerate(graph.nodes)})
    return np.array(numbered.edges, dtype=np.int32).reshape(-1, 2)


def edges_of(graph: ca.Graph) -> Ints:
    """Wide enough to compute with."""
    return edge_array(graph).astype(np.int64)


def named(edges: Iterable[Edge], *, directed: bool = False) -> ca.Graph:
    """The simple graph of these edges, with its vertices numbered as they first appear."""
    number: dict[Hashable, int] = {}
    ends = np.array([number.setdefault(end, len(number)) for edge in edges for end in edge])
    tails, heads = ends[0::2], ends[1::2]
    return assemble(len(number), pairs(tails, heads)[tails != heads], directed=directed)


def incidence(blocks: Iterable[Iterable[Hashable]]) -> ca.Graph:
    """A vertex for each point, then one for each block, joined to its points."""
    number: dict[Hashable, int] = {}
    members = [[number.setdefault(point, len(number)) for point in block] for block in blocks]
    flags = [(point, len(number) + at) for at, block in enumerate(members) for point in block]
    return assemble(len(number) + len(members), np.array(flags))


def bipartite(matrix: NDArray[np.bool_]) -> ca.Graph:
    """A vertex for each row, then one for each column, joined where the entry is true."""
    rows, columns = np.nonzero(matrix)
    return assemble(sum(matrix.shape), pairs(rows, len(matrix) + columns))


def adjacent(matrix: NDArray[np.bool_]) -> ca.Graph:
    """The graph of a symmetric matrix, whose diagonal is ignored."""
    return assemble(len(matrix), np.argwhere(np.triu(matrix, 1)))


def union(graphs: Sequence[ca.Graph]) -> ca.Graph:
    starts = np.cumsum([0, *(graph.n for graph in graphs)])
    edges = (edges_of(graph) + start for graph, start in zip(graphs, starts, strict=False))
    return assemble(int(starts[-1]), *edges)


def with_hubs(graph: ca.Graph, hubs: int) -> ca.Graph:
    """`hubs` more vertices, each joined to all the old ones."""
    spokes = pairs(np.arange(graph.n)[:, None], graph.n + np.arange(hubs))
    return assemble(graph.n + hubs, edges_of(graph), spokes)


def with_leaves(graph: ca.Graph, counts: Ints) -> ca.Graph:
    """`counts[v]` new vertices of degree one at each vertex v."""
    stems = np.repeat(np.arange(graph.n), counts)
    leaves = pairs(stems, graph.n + np.arange(len(stems)))
    return assemble(graph.n + len(stems), edges_of(graph), leaves)


def without(graph: ca.Graph, count: int, seed: int) -> ca.Graph:
    """The graph less `count` random vertices."""
    kept = Random(seed).permutation(graph.n) >= count
    edges = edges_of(graph)
    return assemble(graph.n - count, (np.cumsum(kept) - 1)[edges[kept[edges].all(axis=1)]])


def ring(name: Hashable, size: int = 6) -> Iterator[Edge]:
    """The edges of a cycle through (name, 0), (name, 1) and so on."""
    return (((name, at), (name, (at + 1) % size)) for at in range(size))
