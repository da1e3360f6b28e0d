"""From a file's bytes to networkx's graphs, and from those to ours."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

from ..._core import Graph, _warn_of_file, as_graph
from ..blame import blamed
from ..optional import Record, is_filler, numbered_lines, require
from ..options import ReadOptions
from . import gml, markup, node_link, pajek

TITLES = {
    "graphml": "GraphML",
    "gexf": "GEXF",
    "gml": "GML",
    "pajek": "Pajek",
    "json": "node-link JSON",
}
PARSERS: dict[str, Callable[[Any, str], Iterable[Any]]] = {
    "graphml": markup.parse_graphml,
    "gexf": markup.parse_gexf,
    "gml": gml.parse,
    "pajek": pajek.parse,
    "json": node_link.parse,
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
    networkx = require("networkx", name, TITLES[format])

    def records() -> Iterator[Record]:
        has_warned = False
        text = _text(name, format, chunks, options.skip_lines)
        for index, graph in enumerate(_parse(networkx, name, format, text)):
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


def _parse(networkx: Any, name: str, format: str, text: str) -> list[Any]:
    try:
        graphs = list(PARSERS[format](networkx, text))
    except (MemoryError, Warning):
        raise
    except Exception as error:
        # Whatever networkx stumbles over comes out as it is: KeyError, IndexError and others.
        is_worded = isinstance(error, ValueError | SyntaxError | networkx.NetworkXException)
        reason = str(error) if is_worded else f"{type(error).__name__}: {error}"
        place = f"{name}: this cannot be read as {TITLES[format]}"
        raise blamed(place, ValueError(reason)) from error
    if not graphs:
        raise ValueError(f"{name}, line 1: this {TITLES[format]} holds no graph")
    return graphs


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
    converted = as_graph(
        graph,
        node_attr=node_attr if options.node_labels else None,
        edge_attr=options.edge_attr if options.edge_labels else None,
    )
    if options.directed in (None, converted.directed) and options.multigraph is not False:
        return converted
    return _reinterpret(converted, options)


def _reinterpret(graph: Graph, options: ReadOptions) -> Graph:
    """The graph with the caller's `directed` and `multigraph`."""
    number = {node: index for index, node in enumerate(graph.nodes)}
    edges = [(number[u], number[v]) for u, v in graph.edges]
    colors = graph.edge_colors or [None] * len(edges)
    directed = graph.directed if options.directed is None else options.directed
    multigraph = options.multigraph
    if directed and not graph.directed:
        colors += [color for (u, v), color in zip(edges, colors, strict=True) if u != v]
        edges += [(v, u) for u, v in edges if u != v]
        multigraph = multigraph is not False
    return Graph(
        graph.n,
        edges,
        directed=directed,
        node_colors=graph.node_colors,
        edge_colors=colors,
        multigraph=multigraph,
    ).relabel(graph.nodes)
