"""GML."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from .building import named_by_labels

_STRING_OR_COMMENT = re.compile(r'"[^"]*"|#.*')
_OPENING = re.compile(r'"[^"]*"|(\bgraph\s*\[)')
# networkx reads `1e-05` as the integer 1 and then an attribute `e`.
_EXPONENT = re.compile(r'"[^"]*"|(?<![\w.])(\d+)(?=[eE][+-]?\d)')


def parse(networkx: Any, text: str) -> Iterator[Any]:
    text = _STRING_OR_COMMENT.sub(_on_one_line, text).encode("ascii", "xmlcharrefreplace").decode()
    text = _EXPONENT.sub(lambda found: found[0] + ("." if found[1] else ""), text)
    # Only networkx itself declares that a graph has parallel edges.
    graph = _parse_as(networkx, text, "multigraph 1")
    for key in graph.graph:
        if key.lower() in ("node", "edge", "directed"):
            raise ValueError(f"the key {key!r} must be in lower case")
    if _is_mixed(graph):
        graph = _parse_as(networkx, text, "multigraph 1 directed 1")
        for u, v, data in list(graph.edges(data=True)):
            if not data.pop("directed", 1) and u != v:
                graph.add_edges_from([(v, u, data)])
    yield named_by_labels(networkx, graph)


def _parse_as(networkx: Any, text: str, flags: str) -> Any:
    opening = next((found for found in _OPENING.finditer(text) if found[1]), None)
    if opening:
        text = f"{text[: opening.end()]} {flags} {text[opening.end() :]}"
    return networkx.parse_gml(text.split("\n"), label="id")


def _is_mixed(graph: Any) -> bool:
    """Where Gephi has both arcs and edges, it marks each. Elsewhere the mark is any attribute."""
    has_arcs = any(mark == 1 for *_, mark in graph.edges(data="directed"))
    return has_arcs and graph.graph.get("Creator") == "Gephi"


def _on_one_line(found: re.Match[str]) -> str:
    """Drops a comment, and moves a string's line ends behind it: lines keep their numbers."""
    if found[0].startswith("#"):
        return ""
    return found[0].replace("\n", "&#10;") + "\n" * found[0].count("\n")
