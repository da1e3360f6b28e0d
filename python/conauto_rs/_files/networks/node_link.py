"""Node-link JSON: one graph, a list of them, or one after the other."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from .building import build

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
    while start := _NEXT_VALUE.search(text, position):
        value, position = decoder.raw_decode(text, start.start())
        for data in value if isinstance(value, list) else [value]:
            yield _graph(networkx, data)


def _graph(networkx: Any, data: Any) -> Any:
    data = {key.lower(): value for key, value in data.items()} if isinstance(data, dict) else {}
    keys = set(data)
    if "nodes" not in keys or len(keys & {"edges", "links"}) != 1:
        kind = next((f"it is {kind}" for key, kind in OTHER_KINDS.items() if key in keys), None)
        raise ValueError(kind or "it is not an object with 'nodes' and either 'edges' or 'links'")
    directed, multigraph = data.get("directed", False), data.get("multigraph", True)
    if directed not in (True, False) or multigraph not in (True, False):
        raise ValueError(f"expected true or false, not {directed=} and {multigraph=}")
    ids = [_frozen(node.pop("id", index)) for index, node in enumerate(data["nodes"])]
    known = set(ids)
    # D3 and old releases of networkx give the ends by position.
    are_positions = not any(type(name) is int for name in ids)

    def take_end(edge: dict[str, Any], end: str) -> Any:
        name = _frozen(edge.pop(end, None))
        if name in known:
            return name
        if not (are_positions and type(name) is int and 0 <= name < len(ids)):
            raise ValueError(f"the {end} of an edge is {name!r}, which is no node's id")
        if str(name) in known and str(name) != ids[name]:
            raise ValueError(f"the {end} {name} could be a position or the id {str(name)!r}")
        return ids[name]

    edges = data.get("edges", data.get("links"))
    links = [(take_end(edge, "source"), take_end(edge, "target"), edge, directed) for edge in edges]
    graph = build(networkx, zip(ids, data["nodes"], strict=True), links, directed=directed)
    return graph if multigraph else (networkx.DiGraph if directed else networkx.Graph)(graph)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
