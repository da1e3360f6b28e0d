"""Where the nodes go: in a square from -1 to 1, by networkx's layouts."""

import networkx as nx
import numpy as np
import scipy  # noqa: F401  The layouts would miss it only later.

from .._core import Graph
from .._types import Node

# Kamada and Kawai's layout is the clearer, but holds all distances.
_MAX_NODES_BY_DISTANCES = 300
_MAX_STRETCH = 1.6


def positions(graph: Graph) -> dict[Node, complex]:
    if graph.n < 2:
        return dict.fromkeys(graph.nodes, 0j)
    plain = nx.empty_graph(graph.n)
    plain.add_edges_from((u, v) for u, v in graph.relabel(range(graph.n)).edges if u != v)
    found = nx.spring_layout(plain, seed=0)
    if graph.n <= _MAX_NODES_BY_DISTANCES:
        steps = dict(nx.all_pairs_shortest_path_length(plain))
        # Left at their infinite distance, components would shrink to points.
        apart = 1 + max(max(row.values()) for row in steps.values())
        distances = {u: {v: row.get(v, apart) for v in plain} for u, row in steps.items()}
        found = nx.kamada_kawai_layout(plain, distances, found)
    points = np.array([found[v] for v in plain], dtype=float)
    # The longest direction is turned to lie across, and the other is stretched a little.
    points = points @ np.linalg.svd(points - points.mean(axis=0), full_matrices=False)[2].T
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    reach = np.abs(points).max(axis=0)
    points /= np.maximum(reach, reach.max() / _MAX_STRETCH)
    return dict(zip(graph.nodes, points @ (1, 1j), strict=True))
