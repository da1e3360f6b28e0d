"""Names for the nodes of formats that have both numbers and labels."""

from __future__ import annotations

from typing import Any


def named_by_labels(networkx: Any, graph: Any) -> Any:
    """Labels are the names if each node has its own. networkx would merge or refuse equal ones."""
    labels = dict(graph.nodes(data="label"))
    are_names = all(isinstance(label, str | int) for label in labels.values())
    if are_names and len(set(labels.values())) == len(labels):
        return networkx.relabel_nodes(graph, labels)
    return graph
