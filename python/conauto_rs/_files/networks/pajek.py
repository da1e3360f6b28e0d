"""Pajek's .net files.

networkx knows one section of edges, below a line for each vertex with a label of its own. Files
have several sections, lists and matrices among them, and leave vertices out.
"""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from ..._core import _MAX_VERTICES
from .naming import named_by_labels

# The attribute with the side of each vertex of a two-mode network.
SIDE = "pajek side"
DIRECTED = {"*edges": False, "*edgeslist": False, "*arcs": True, "*arcslist": True, "*matrix": True}
COMMENT_MARKS = ("%", "#")
SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_NUMBER = re.compile(r"[+-]?[.,]?\d")
_VERTEX = re.compile(r'(\S+)\s*(?:"((?:[^"\\]|\\.)*)"|"([^"]*)"|(\S*))(.*)')


class Link(NamedTuple):
    source: int
    target: int
    # The weight and any further attributes.
    rest: str
    is_arc: bool


class Network:
    """The lines of a file, sorted by what they describe."""

    def __init__(self) -> None:
        self.n: int | None = None
        self.first_side = 0
        self.vertices: dict[int, dict[str, Any]] = {}
        self.links: list[Link] = []
        self.has_edge_section = False
        self._section = self._relation = ""
        self._matrix_row = 0

    def add(self, line: str) -> None:
        words = line.split()
        if line.startswith("*"):
            self._open(words[0].lower(), words[1:])
        elif self._section == "*vertices" and (found := _VERTEX.match(line)):
            vertex, label = self._vertex(found[1]), found[2] or found[3] or found[4] or found[1]
            if vertex in self.vertices:
                raise ValueError(f"vertex {vertex} is listed twice; is a line '*Edges' missing?")
            self.vertices[vertex] = {**_attributes(found[5]), "label": label.replace('\\"', '"')}
        elif self._section == "*matrix":
            self._matrix_row += 1
            if len(words) != (self.n or 0) - self.first_side:
                raise ValueError(f"this row of the matrix has {len(words)} entries")
            for column, entry in enumerate(words, self.first_side + 1):
                if float(entry):
                    self._link(str(self._matrix_row), str(column), entry)
        elif self._section.endswith("list"):
            for target in words[1:]:
                self._link(words[0], target, "1")
        elif self._section in DIRECTED and len(words) > 1:
            self._link(words[0], words[1], _with_weight(words[2:]))
        else:
            raise ValueError(f"{line!r} is neither a vertex nor an edge")

    def close_section(self) -> None:
        rows = self.first_side or self.n
        if self._section == "*matrix" and self._matrix_row != rows:
            raise ValueError(f"the matrix has {self._matrix_row} rows, not {rows}")

    def _open(self, section: str, words: list[str]) -> None:
        self.close_section()
        if section == "*vertices" and self.n is None and words:
            self.n, self.first_side = int(words[0]), int(words[1]) if words[1:] else 0
            if not 0 <= self.first_side <= self.n <= _MAX_VERTICES:
                raise ValueError(f"{' '.join(words)} is not a possible number of vertices")
        elif section not in DIRECTED and (section != "*network" or self.n is not None):
            raise ValueError(f"{section} is not read here; save one network alone, as a .net file")
        self._section, self._matrix_row = section, 0
        self._relation = f" relation {words[0][1:]}" if words and words[0].startswith(":") else ""
        self.has_edge_section |= section.startswith("*edges")

    def _vertex(self, word: str) -> int:
        if not word.isdecimal() or not 1 <= int(word) <= (self.n or 0):
            raise ValueError(f"{word!r} is not a vertex from 1 to {self.n or 0}")
        return int(word)

    def _link(self, source: str, target: str, rest: str) -> None:
        is_arc = DIRECTED[self._section] and not (self._section == "*matrix" and self.first_side)
        link = Link(self._vertex(source), self._vertex(target), rest + self._relation, is_arc)
        self.links.append(link)

    def plain_lines(self) -> Iterator[str]:
        """The network as networkx reads it, with numbers for labels."""
        yield f"*vertices {self.n}"
        for vertex in range(1, (self.n or 0) + 1):
            yield f"{vertex} {vertex}"
        # Pajek writes both headings, whether or not anything follows them.
        has_arcs = any(link.is_arc for link in self.links)
        directed = has_arcs or (not self.links and not self.has_edge_section)
        yield "*arcs" if directed else "*edges"
        for source, target, rest, is_arc in self.links:
            yield f"{source} {target} {rest}"
            if directed and not is_arc and source != target:
                yield f"{target} {source} {rest}"


def _attributes(text: str) -> dict[str, Any]:
    """What follows a label. networkx needs two coordinates and a shape, but each is optional."""
    words = shlex.split(text.replace("\xa0", " "))
    attributes: dict[str, Any] = {}
    for axis in "xyz":
        if words and _NUMBER.match(words[0]):
            coordinate = words.pop(0)
            with suppress(ValueError):
                attributes[axis] = float(coordinate)
    # networkx writes any word for a shape, and no third coordinate.
    is_any_shape = list(attributes) == ["x", "y"] and len(words) % 2 == 1
    if is_any_shape or (words and words[0].lower() in SHAPES):
        attributes["shape"] = words.pop(0)
    return attributes | dict(zip(words[::2], words[1::2], strict=False))


def _with_weight(words: list[str]) -> str:
    """What follows an edge's ends. networkx would drop a weight that it cannot read."""
    try:
        float(words[0])
    except (IndexError, ValueError):
        if words and _NUMBER.match(words[0]):
            raise ValueError(f"the weight {words[0]!r} is not a number") from None
        words = ["1", *words]
    has_remark = len(words) > 1 and words[1].startswith(COMMENT_MARKS)
    return words[0] if has_remark else " ".join(words)


def parse(networkx: Any, text: str) -> Iterator[Any]:
    network = Network()
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        try:
            if line and not line.startswith(COMMENT_MARKS):
                network.add(line)
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
    network.close_section()
    if network.n is None:
        raise ValueError("it has no line '*Vertices N'")
    graph = networkx.relabel_nodes(networkx.parse_pajek(network.plain_lines()), int)
    networkx.set_node_attributes(graph, network.vertices)
    if network.first_side:
        graph.graph[SIDE] = SIDE
        for vertex, data in graph.nodes(data=True):
            data[SIDE] = "row" if vertex <= network.first_side else "column"
    yield named_by_labels(networkx, graph)
