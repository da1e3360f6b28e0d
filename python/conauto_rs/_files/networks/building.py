"""What the formats share in building a networkx graph."""

from __future__ import annotations

from typing import Any


def named_by_labels(networkx: Any, graph: Any) -> Any:
    """Labels are the names if each node has its own. networkx would merge or refuse equal ones."""
    labels = dict(graph.nodes(data="label"))
    are_names = all(isinstance(label, str | int) for label in labels.values())
    if are_names and len(set(labels.values())) == len(labels):
        return networkx.relabel_nodes(graph, labels)
    return graph


def add_link(graph: Any, u: object, v: object, data: dict[str, Any], *, is_arc: bool) -> None:
    """Among arcs, an edge is an arc each way."""
    is_two_way = graph.is_directed() and not is_arc and u != v
    graph.add_edges_from([(u, v, None, data), (v, u, None, data)][: 1 + is_two_way])
