"""Node-link JSON: one graph, a list of them, or one after the other."""

from __future__ import annotations

import inspect
import json
import re
from collections.abc import Iterator
from typing import Any

# Other JSON that holds a graph, by a key at its top.
OTHER_KINDS = {
    "elements": "Cytoscape's JSON; load it with networkx.cytoscape_graph",
    "adjacency": "networkx's adjacency JSON; load it with networkx.adjacency_graph",
    "children": "networkx's tree JSON; load it with networkx.tree_graph",
}
_REMARK = re.compile(r"^[ \t]*//.*", re.MULTILINE)
_NEXT_VALUE = re.compile(r"\S")


def parse(networkx: Any, text: str) -> Iterator[Any]:
    decoder, position, text = json.JSONDecoder(), 0, _REMARK.sub("", text)
    # networkx 3.4 renamed this keyword.
    is_new = "edges" in inspect.signature(networkx.node_link_graph).parameters
    while start := _NEXT_VALUE.search(text, position):
        value, position = decoder.raw_decode(text, start.start())
        for data in value if isinstance(value, list) else [value]:
            yield networkx.node_link_graph(_plain(data), **{"edges" if is_new else "link": "edges"})


def _plain(data: Any) -> dict[str, Any]:
    """The graph with an id on each node, and edges that name only those."""
    data = {key.lower(): value for key, value in data.items()} if isinstance(data, dict) else {}
    keys = set(data)
    if "nodes" not in keys or len(keys & {"edges", "links"}) != 1:
        kind = next((f"it is {kind}" for key, kind in OTHER_KINDS.items() if key in keys), None)
        raise ValueError(kind or "it is not an object with 'nodes' and either 'edges' or 'links'")
    nodes = [{"id": index, **node} for index, node in enumerate(data["nodes"])]
    ids = [_frozen(node["id"]) for node in nodes]
    known = set(ids)
    if len(known) < len(ids):
        raise ValueError("two nodes have the same id")
    # Without keys, networkx cannot merge parallel edges that share one.
    edges = [{**edge, "key": None} for edge in data.get("edges", data.get("links"))]
    ends = [(edge, end) for edge in edges for end in ("source", "target")]
    # D3 and old releases of networkx give the ends by position.
    are_positions = not any(type(name) is int for name in ids)
    for edge, end in ends:
        name = _frozen(edge.get(end))
        if name not in known and not (are_positions and type(name) is int and 0 <= name < len(ids)):
            raise ValueError(f"the {end} of an edge is {name!r}, which is no node's id")
        if name not in known and str(name) in known and str(name) != ids[name]:
            raise ValueError(f"the {end} {name} could be a position or the id {str(name)!r}")
        edge[end] = name if name in known else ids[name]
    flags = {"directed": data.get("directed", False), "multigraph": data.get("multigraph", True)}
    if not all(flag in (True, False) for flag in flags.values()):
        raise ValueError(f"expected true or false in {flags}")
    return {**flags, "nodes": nodes, "edges": edges}


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
