"""`triadic_census`, from the censuses of two and of three nodes."""

from collections.abc import Collection
from math import comb
from typing import Any

import networkx as nx

from .._core import Graph
from .._types import Node
from .colors import simple

# Those of the patterns met so far, of which there are 13.
_NAMES: dict[Graph, str] = {}


def triadic_census(G: Any, nodelist: Collection[Node] | None = None) -> dict[str, int]:
    graph = simple(G)
    if nodelist is None:
        return _triads(graph)
    chosen = set(G.nbunch_iter(nodelist))
    if len(chosen) != len(nodelist):
        raise ValueError("nodelist includes duplicate nodes or nodes not in G")
    others = _triads(graph.subgraph(at for at, node in enumerate(G) if node not in chosen))
    return {name: count - others[name] for name, count in _triads(graph).items()}


def _name(pattern: Graph) -> str:
    if pattern not in _NAMES:
        _NAMES[pattern] = nx.triad_type(nx.DiGraph(pattern.to_networkx()))
    return _NAMES[pattern]


def _triads(graph: Graph) -> dict[str, int]:
    from ..mining import census

    counts = dict.fromkeys(nx.algorithms.triads.TRIAD_NAMES, 0)
    connected, pairs = census(graph, 3), census(graph, 2)
    for pattern, count in zip(connected.patterns, connected.counts, strict=True):
        counts[_name(pattern)] = count
    # A name starts with its numbers of mutual and of one-way pairs. A pair lies in n - 2 triads,
    # and is the only link of those that are not connected.
    mutual = graph.edge_count - sum(pairs.counts)
    for lone, digit, links in (("102", 0, mutual), ("012", 1, sum(pairs.counts) - mutual)):
        counts[lone] = links * (graph.n - 2) - sum(int(t[digit]) * c for t, c in counts.items())
    counts["003"] = comb(graph.n, 3) - sum(counts.values())
    return counts
