"""Pajek's .net files.

networkx's reader knows one section of edges, below a line for each vertex with a label of its own.
Files have several sections, lists and matrices among them, and leave vertices out.
"""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ..._core import _MAX_UNLISTED_NAMES
from .building import Data, Link, build, named_by_labels

# The attribute with the side of each vertex of a two-mode network.
SIDE = "pajek side"
DIRECTED = {"*edges": False, "*edgeslist": False, "*arcs": True, "*arcslist": True, "*matrix": True}
COMMENT_MARKS = ("%", "#")
SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_NUMBER = re.compile(r"[+-]?[.,]?\d")
_SECTION_OR_NUMBERS = re.compile(r"\*[A-Za-z]|[\d\s.]+$")
_VERTEX = re.compile(r'(\S+)\s*(?:"((?:[^"\\]|\\.)*)"|"([^"]*)"|(\S*))(.*)')


class Network:
    """The lines of a file, sorted by what they describe."""

    def __init__(self) -> None:
        self.n: int | None = None
        self.first_side = 0
        self.vertices: dict[int, Data] = {}
        self.links: list[Link] = []
        self.has_edge_section = False
        self._section = ""
        self._relation: dict[str, str] = {}
        self._matrix_row = 0

    def add(self, line: str) -> None:
        words = line.split()
        if self.n is None and not _SECTION_OR_NUMBERS.match(line):
            return  # A title.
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
                    self._link(str(self._matrix_row), str(column), {"weight": float(entry)})
        elif self._section.endswith("list"):
            for target in words[1:]:
                self._link(words[0], target, {"weight": 1.0})
        elif self._section in DIRECTED and len(words) > 1:
            self._link(words[0], words[1], _edge_attributes(words[2:]))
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
            if not 0 <= self.first_side <= self.n:
                raise ValueError(f"{' '.join(words)} is not a possible number of vertices")
        elif section not in DIRECTED and (section != "*network" or self.n is not None):
            raise ValueError(f"{section} is not read here; save one network alone, as a .net file")
        self._section, self._matrix_row = section, 0
        self._relation = {"relation": words[0][1:]} if words and words[0].startswith(":") else {}
        self.has_edge_section |= section.startswith("*edges")

    def _vertex(self, word: str) -> int:
        if not word.isdecimal() or not 1 <= int(word) <= (self.n or 0):
            raise ValueError(f"{word!r} is not a vertex from 1 to {self.n or 0}")
        return int(word)

    def _link(self, source: str, target: str, data: Data) -> None:
        is_arc = DIRECTED[self._section] and not (self._section == "*matrix" and self.first_side)
        u, v = self._vertex(source), self._vertex(target)
        self.links.append((u, v, data | self._relation, is_arc))

    def graph(self, networkx: Any) -> Any:
        if self.n is None:
            raise ValueError("it has no line '*Vertices N'")
        if self.n - len(self.vertices) - 2 * len(self.links) > _MAX_UNLISTED_NAMES:
            raise ValueError(
                f"{self.n} vertices are declared, past the limit of {_MAX_UNLISTED_NAMES} that no "
                "line mentions"
            )
        nodes = ((v, {"id": str(v), **self.vertices.get(v, {})}) for v in range(1, self.n + 1))
        # Pajek writes both headings, whether or not anything follows them.
        graph = build(networkx, nodes, self.links, directed=not self.has_edge_section)
        if self.first_side:
            graph.graph[SIDE] = SIDE
            for vertex, data in graph.nodes(data=True):
                data[SIDE] = "row" if vertex <= self.first_side else "column"
        return named_by_labels(networkx, graph)


def _attributes(text: str) -> Data:
    """What follows a label. The coordinates and the shape are optional."""
    words = shlex.split(text.replace("\xa0", " "))
    attributes: Data = {}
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


def _edge_attributes(words: list[str]) -> Data:
    """What follows an edge's ends: perhaps a weight, and then pairs of a name and a value."""
    try:
        weight, words = float(words[0]), words[1:]
    except (IndexError, ValueError):
        if words and _NUMBER.match(words[0]):
            raise ValueError(f"the weight {words[0]!r} is not a number") from None
        weight = 1.0
    words = shlex.split(" ".join(words)) if words and words[0][0] not in COMMENT_MARKS else []
    return {"weight": weight, **dict(zip(words[::2], words[1::2], strict=False))}


def parse(networkx: Any, text: str) -> Iterator[Any]:
    network = Network()
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        try:
            if line and not line.startswith(COMMENT_MARKS):
                network.add(line)
        except ValueError as error:
            raise ValueError(f"line {number}: {error}") from None
    network.close_section()
    yield network.graph(networkx)
