"""Writing an edge list that reads back as the same graph."""

from __future__ import annotations

import itertools
import numbers
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .._core import Graph
from .source import DECLARATION

DELIMITER_NAMES = {",": "commas", "\t": "tabs", " ": "spaces"}
ROWS_PER_CHUNK = 1 << 12
# The reader takes larger integers in a name's place for text.
NAME_BITS = 127

# Text that would read back as something else without quotes, in any column and as a colour, or that
# would open a formula where a spreadsheet cuts at another delimiter.
_SPECIAL = re.compile(r'\A(?:[#%{\s\ufeff]|-?\d+\Z|\Z)|["\x00-\x1f]|\s\Z|[,;]\s*[=+@-]')
_NUMBER = re.compile(r"[+-]?(?:[\d.][\d.e+-]*|nan|inf|infinity)", re.I)
# Text that a spreadsheet runs as a formula, or turns into a number, a date or a truth value, with
# or without quotes. Short plain integers are left, since they keep their spelling.
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_CONVERTED = re.compile(
    rf"""(?!(?:0|[1-9]\d{{0,10}})\Z)
    (?: [\t\r] | \s*(?: [=+\-@\uff1d\uff0b\uff0d\uff20]
        | (?: true | false | [($]?[.,]?\d[\d\s.,:/%)-]*(?:e[+-]?\d+|[ap]m)?
            | {_MONTH}[\s/-]?\d+ | \d+[\s/-]?{_MONTH}(?:[\s/-]?\d+)? )\s*\Z ))""",
    re.I | re.X,
)
# What makes a spreadsheet take a cell for text. Form 2 of the declaration gives it that meaning.
TEXT_MARK = "'"


def encode(graph: Graph, delimiter: str) -> Iterator[bytes]:
    """The file in chunks; a `ValueError` if an edge list cannot hold the graph."""
    # Ctrl-C would have to wait while a tuple for each edge is freed.
    ends, colors = memoryview(graph._edge_ends()).cast("I"), graph.edge_colors
    if graph.node_colors is not None:
        raise ValueError("an edge list cannot hold node colours; DIMACS can")
    values = itertools.chain(graph.nodes, set(colors or ()))
    has_marks = delimiter != " " and any(isinstance(v, str) and _CONVERTED.match(v) for v in values)
    dialect = _Dialect(delimiter, has_marks)
    cells = [dialect.name_cell(node) for node in graph.nodes]
    _refuse_isolated(graph.nodes, ends)

    has_text = any(isinstance(node, str) for node in graph.nodes)
    has_parallel_edges = any(a == b for a, b in itertools.pairwise(_pairs(ends)))
    # A loop on top can make a few rows look like a matrix or like METIS.
    opens_with_loop = any(u == v for u, v in itertools.islice(_pairs(ends), 2))
    is_plain = bool(ends) and colors is None and not graph.directed
    if not is_plain or has_text or has_parallel_edges or opens_with_loop:
        kind = "directed" if graph.directed else "undirected"
        form = 2 if has_marks else 1
        yield f"{DECLARATION}{form}: {kind}, {DELIMITER_NAMES[delimiter]}\n".encode()

    tails = {color: dialect.color_cell(color) for color in colors or [None]}
    rows = (
        f"{cells[u]}{delimiter}{cells[v]}{tails[color]}\n"
        for (u, v), color in zip(_pairs(ends), colors or itertools.repeat(None), strict=False)
    )
    while chunk := "".join(itertools.islice(rows, ROWS_PER_CHUNK)):
        yield chunk.encode()


def _pairs(ends: memoryview) -> Iterator[tuple[int, int]]:
    return zip(ends[::2], ends[1::2], strict=True)


def _refuse_isolated(nodes: Sequence[object], ends: memoryview) -> None:
    has_edge = bytearray(len(nodes))
    for end in ends:
        has_edge[end] = True
    if False in has_edge:
        node = nodes[has_edge.index(False)]
        raise ValueError(
            f"an edge list cannot hold the isolated node {node!r}; sparse6 and DIMACS can"
        )


class _Dialect(NamedTuple):
    delimiter: str
    has_marks: bool

    def text_cell(self, text: str, *, quote: bool = False) -> str:
        text = str.__str__(text)
        if self.has_marks and (text.startswith(TEXT_MARK) or _CONVERTED.match(text)):
            text = TEXT_MARK + text
        if quote or self.delimiter in text or _SPECIAL.search(text):
            return '"' + text.replace('"', '""') + '"'
        return text

    def name_cell(self, node: object) -> str:
        if isinstance(node, str):
            return self.text_cell(node)
        if not isinstance(node, numbers.Integral):
            raise ValueError(f"an edge list can hold names that are int or str, not {node!r}")
        if int(node).bit_length() > NAME_BITS:
            raise ValueError(
                f"an edge list cannot hold integer names of more than {NAME_BITS} bits"
            )
        return str(int(node))

    def color_cell(self, color: object) -> str:
        """The colour with the delimiter before it."""
        if color is None:
            return ""
        if isinstance(color, str):
            return self.delimiter + self.text_cell(color, quote=bool(_NUMBER.fullmatch(color)))
        if isinstance(color, int | float):
            return self.delimiter + repr(color)
        raise ValueError(f"an edge list can hold colours that are numbers or str, not {color!r}")
