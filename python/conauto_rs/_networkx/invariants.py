"""`could_be_isomorphic` and its kin. They keep their meaning, which is weaker than isomorphism."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import networkx as nx

from .._core import are_isomorphic
from .colors import simple


def could_be_isomorphic(G1: Any, G2: Any, *, properties: Iterable[str] = "dtc") -> bool:
    """Whether equally many nodes have each degree, number of triangles and of maximal cliques."""
    wanted, graphs = set(properties), (G1, G2)
    if len(G1) != len(G2):
        return False
    columns: tuple[list[list[int]], ...] = ([], [])
    for letter, measure in (("d", _degrees), ("t", _triangles), ("c", _cliques)):
        if letter not in wanted:
            continue
        if letter != "d" and (G1.is_directed() or G2.is_directed()):
            raise nx.NetworkXNotImplemented("not implemented for directed type")
        # An isomorphism is found far sooner than all cliques.
        if letter == "c" and are_isomorphic(G1, G2):
            return True
        for own, graph in zip(columns, graphs, strict=True):
            own.append(measure(graph))
        if Counter(zip(*columns[0], strict=True)) != Counter(zip(*columns[1], strict=True)):
            return False
    return True


def fast_could_be_isomorphic(G1: Any, G2: Any) -> bool:
    return could_be_isomorphic(G1, G2, properties="dt")


def faster_could_be_isomorphic(G1: Any, G2: Any) -> bool:
    return could_be_isomorphic(G1, G2, properties="d")


def _degrees(graph: Any) -> list[int]:
    return [degree for _, degree in graph.degree]


def _triangles(graph: Any) -> list[int]:
    from ..mining import census

    found = census(simple(graph), 3, per_node=True)
    assert found.orbits is not None and found.node_counts is not None
    is_triangle = [found.patterns[pattern].edge_count == 3 for pattern, _ in found.orbits]
    return list(found.node_counts[:, is_triangle].sum(axis=1).tolist())


def _cliques(graph: Any) -> list[int]:
    counts = Counter(node for clique in nx.find_cliques(graph) for node in clique)
    return [counts[node] for node in graph]
