"""What the formats share in building a networkx graph."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeAlias

Data: TypeAlias = dict[str, Any]
# The ends, the attributes, and whether it is an arc.
Link: TypeAlias = tuple[Any, Any, Data, bool]


def named_by_labels(networkx: Any, graph: Any) -> Any:
    """Labels are the names if each node has its own. networkx would merge or refuse equal ones."""
    labels = dict(graph.nodes(data="label"))
    are_names = all(isinstance(label, str | int) for label in labels.values())
    if are_names and len(set(labels.values())) == len(labels):
        return networkx.relabel_nodes(graph, labels)
    return graph


def build(
    networkx: Any, nodes: Iterable[tuple[Any, Data]], links: list[Link], *, directed: bool
) -> Any:
    """Among arcs, an edge is an arc each way. `directed` counts only if there are no links."""
    directed = any(is_arc for *_, is_arc in links) if links else directed
    graph = networkx.MultiDiGraph() if directed else networkx.MultiGraph()
    for name, data in nodes:
        if name is None:
            raise ValueError("a node has no id")
        if name in graph:
            raise ValueError(f"two nodes have the id {name!r}")
        graph.add_nodes_from([(name, data)])
    # A file may list no nodes at all. Otherwise a further one is a misspelled end.
    lists_nodes = len(graph) > 0
    for u, v, data, is_arc in links:
        for end, name in (("source", u), ("target", v)):
            if name is None or (lists_nodes and name not in graph):
                raise ValueError(f"the {end} of an edge is {name!r}, which is no node's id")
        is_two_way = directed and not is_arc and u != v
        graph.add_edges_from([(u, v, None, data), (v, u, None, data)][: 1 + is_two_way])
    return graph
