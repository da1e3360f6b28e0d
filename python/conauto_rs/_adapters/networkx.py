"""networkx's views and subclasses, read through the public interface."""

from operator import itemgetter
from typing import Any

from .parts import Parts, Request


def read_graph(graph: Any) -> Parts:
    of_nodes, of_edges = (map(itemgetter(-1), v(data=True)) for v in (graph.nodes, graph.edges))
    parts = Parts(graph.edges(), None, graph.is_directed(), True, names=graph.nodes, is_whole=True)
    return parts._replace(node_data=of_nodes, edge_data=of_edges)


def read_view(view: Any, request: Request) -> Parts | None:
    """`graph.edges`, `graph.adj` and their relatives. None for anything else."""
    name = type(view).__name__
    is_multi = "Multi" in name
    multigraph = request.multigraph if request.multigraph is not None else is_multi or None
    if name.endswith(("EdgeView", "EdgeDataView")):
        directed = name.startswith(("Out", "In")) if request.directed is None else request.directed
        # The view of a multigraph holds keys too, unless it is called.
        return Parts(view() if callable(view) else view, None, directed, multigraph)
    if "Adjacency" not in name:
        return None
    # What a multigraph has for one node is of the same class, but holds keys of edges, not nodes.
    arcs = ((u, v) for u, row in view.items() for v in row for _ in (row[v] if is_multi else [v]))
    data = (each for row in view.values() for each in row.values())
    data = (each for parallel in data for each in parallel.values()) if is_multi else data
    # An undirected edge is listed at both ends.
    return Parts(arcs, None, request.directed or None, bool(multigraph), names=view, edge_data=data)
