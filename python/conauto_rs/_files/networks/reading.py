"""From a file's bytes to networkx's graphs, and from those to ours."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ..._core import Graph, _warn_of_file, as_graph
from ..blame import blamed, reading_as
from ..optional import Record, is_filler, numbered_lines, require
from ..options import ReadOptions
from . import gml, markup, node_link, pajek

FORMATS: dict[str, tuple[str, Callable[[Any, str], Iterable[Any]]]] = {
    "graphml": ("GraphML", markup.parse_graphml),
    "gexf": ("GEXF", markup.parse_gexf),
    "gml": ("GML", gml.parse),
    "pajek": ("Pajek", pajek.parse),
    "json": ("node-link JSON", node_link.parse),
}
MULTILINE_VALUES = ("graphml", "gexf", "gml")
# Attributes that only identify a node or an edge, or say how to draw it.
COSMETIC = frozenset(
    {"id", "key", "suid", "selected", "x", "y", "z", "shape", "shape_type", "viz", "graphics"}
    | {"labelgraphics", "nodegraphics", "edgegraphics", "networkx_key"}
)
NAMING = frozenset({"label", "name", "shared name"})


def read(name: str, format: str, chunks: Iterable[bytes], options: ReadOptions) -> Iterator[Record]:
    """Fails at once if networkx is missing."""
    title, parse = FORMATS[format]
    networkx = require("networkx", name, title)

    def records() -> Iterator[Record]:
        text, has_warned = _text(name, format, chunks, options.skip_lines), False
        with reading_as(title, name, worded=networkx.NetworkXException):
            graphs = list(parse(networkx, text))
        if not graphs:
            raise ValueError(f"{name}, line 1: this {title} holds no graph")
        for index, graph in enumerate(graphs):
            has_warned = has_warned or _warn_of_ignored(name, graph, options)
            try:
                converted = _convert(graph, options)
            except (TypeError, ValueError) as error:
                raise blamed(f"{name}, graph {index}", error) from error
            yield Record(converted)

    return records()


def _text(name: str, format: str, chunks: Iterable[bytes], skipped: int) -> str:
    lines = [line.rstrip(b"\r\n") for _, line in numbered_lines(chunks, skipped)]
    kept = [index for index, line in enumerate(lines) if not is_filler(line)]
    # A fence or a blank line inside the document may be part of a value.
    is_kept = range(kept[0], kept[-1] + 1) if kept and format in MULTILINE_VALUES else set(kept)
    # Lines that are dropped stay as empty ones, so that messages have the file's line numbers.
    data = b"\n" * skipped + b"\n".join(line * (at in is_kept) for at, line in enumerate(lines))
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        if (text := markup.decode_as_declared(data)) is not None:
            return text
        line = data.count(b"\n", 0, error.start) + 1
        raise ValueError(
            f"{name}, line {line}: this is not UTF-8, and the file does not name its code page; "
            "pass the encoding, such as encoding='cp1252' for Western European Windows"
        ) from None


def _warn_of_ignored(name: str, graph: Any, options: ReadOptions) -> bool:
    """Nothing in these formats says which attributes matter, so the caller has to."""
    nodes = [data for _, data in graph.nodes(data=True)]
    edges = [data for *_, data in graph.edges(data=True)]
    advice = [
        f"{kind}_attr={ignored[0]!r} to compare the {kind}s by {' or '.join(map(repr, ignored))}, "
        f"or {kind}_labels=False not to"
        for kind, items, attr, is_wanted in (
            ("node", nodes, options.node_attr, options.node_labels),
            ("edge", edges, options.edge_attr, options.edge_labels),
        )
        if is_wanted and attr is None and (ignored := _telling_attributes(items))
    ]
    if advice:
        _warn_of_file(f"{name}: attributes were ignored; pass {'; pass '.join(advice)}")
    return bool(advice)


def _telling_attributes(items: list[Mapping[str, Any]]) -> list[str]:
    def tells(key: str) -> bool:
        values = [item[key] for item in items if item.get(key) is not None]
        if key.lower() in NAMING:
            return len(set(map(repr, values))) < len(values)
        return any(key != "weight" or value != 1 for value in values)

    keys = dict.fromkeys(key for item in items for key in item)
    return [key for key in keys if key != pajek.SIDE and key.lower() not in COSMETIC and tells(key)]


def _convert(graph: Any, options: ReadOptions) -> Graph:
    node_attr = graph.graph.get(pajek.SIDE) if options.node_attr is None else options.node_attr
    if options.directed and not graph.is_directed():
        graph = graph.to_directed()
    converted = as_graph(
        graph,
        node_attr=node_attr if options.node_labels else None,
        edge_attr=options.edge_attr if options.edge_labels else None,
    )
    if options.directed in (None, converted.directed) and options.multigraph is not False:
        return converted
    # Forgetting directions makes repeats, and the constructor knows how to count or merge those.
    number = {node: index for index, node in enumerate(converted.nodes)}
    return Graph(
        converted.n,
        [(number[u], number[v]) for u, v in converted.edges],
        directed=converted.directed and options.directed is not False,
        node_colors=converted.node_colors,
        edge_colors=converted.edge_colors,
        multigraph=options.multigraph,
    ).relabel(converted.nodes)
