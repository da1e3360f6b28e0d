"""`write`: graphs to a file."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from typing import IO, Any, get_args

from .._adapters.classes import FRAMES, is_a
from .._batch import check_unused_attrs
from .._core import Graph, _encode_graph, _Packed, _Source, as_graph
from .._types import Attr, WriteFormat
from .blame import blamed
from .options import COLUMNAR_FORMATS, known_format
from .source import Path, display_name, split_compression
from .target import open_target

LINE_FORMATS = ("graph6", "sparse6", "digraph6")
DELIMITERS = {"edgelist": " ", "csv": ",", "tsv": "\t", "snap": "\t"}
# These hold many graphs with their colours.
COLLECTION_FORMATS = (*COLUMNAR_FORMATS, "gspan", "tu")
FORMATS: list[WriteFormat] = [name for part in get_args(WriteFormat) for name in get_args(part)]
EXTENSIONS: dict[str, WriteFormat] = {
    ".g6": "graph6",
    ".s6": "sparse6",
    ".d6": "digraph6",
    ".arrow": "feather",
    ".col": "dimacs",
    ".clq": "dimacs",
    ".bliss": "dimacs",
    ".edges": "edgelist",
    ".txt": "edgelist",
    **{f".{name}": name for name in FORMATS},
}
# What marks an object as one graph of some library, and not a collection of graphs.
GRAPH_ATTRIBUTES = ("is_directed", "edge_list", "GetAtoms")


def write(
    path: Path | IO[bytes],
    graphs: Any,
    *,
    format: WriteFormat | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
) -> None:
    """Write graphs, or one graph, to a path or to a file that is open for bytes.

    A graph that the format cannot hold is a `ValueError`. After any failure the file at `path`
    is as it was. Edge lists keep the names of nodes; the other formats number them.

    Args:
        format: "graph6", "sparse6" or "digraph6" for any number of graphs; "parquet", "feather",
            "gspan" or "tu", a folder, for any number with colours; "dimacs", "sivalab",
            "edgelist", "csv", "tsv" or "snap" for one. By default the extension tells. A path
            that ends in .gz, .bz2 or .xz is compressed.
        node_attr, edge_attr: the attributes that are colours, as for `as_graph`.
    """
    name = display_name(path)
    format = _format_of(name) if format is None else known_format(format, FORMATS, "write")
    converted = _convert([graphs] if _is_one_graph(graphs) else graphs, name, node_attr, edge_attr)
    # Importing the class would load NumPy for every caller.
    is_packed = isinstance(getattr(graphs, "_source", None), _Source)
    chunks: Iterable[bytes] = _encode(converted, format, name)
    if format in COLLECTION_FORMATS or (format in LINE_FORMATS and is_packed):
        from .._collections import Graphs
        from . import columnar, labelled

        if is_packed:
            check_unused_attrs(node_attr, edge_attr)
        contents = Graphs(graphs if is_packed else converted)._contents
        if format == "tu":
            if not isinstance(path, str | bytes | os.PathLike):
                raise TypeError("a TU dataset is a folder: pass its path, not an open file")
            return labelled.write_tu(path, contents.packed)
        if format == "gspan":
            chunks = labelled.gspan(contents.packed, name)
        elif format in COLUMNAR_FORMATS:
            chunks = [columnar.encode(contents, format)]
        elif contents.node_names is None or int not in map(type, contents.node_names.items):
            chunks = _lines(contents.packed, format, contents.node_names is None, name)
    with open_target(path) as put:
        for chunk in chunks:
            put(chunk)


def _lines(packed: _Packed, format: str, keeps_numbers: bool, name: str) -> Iterator[bytes]:
    start = 0
    while start < len(packed):
        chunk, start = packed.lines(start, format, keeps_numbers, name)
        yield chunk


def _format_of(name: str) -> WriteFormat:
    extension = os.path.splitext(split_compression(name)[0])[1]
    if extension not in EXTENSIONS:
        raise ValueError(
            f"{name}: the name does not tell the format; pass format, one of {', '.join(FORMATS)}"
        )
    return EXTENSIONS[extension]


def _is_one_graph(graphs: object) -> bool:
    return (
        isinstance(graphs, Graph | dict)
        or is_a(graphs, *FRAMES)
        or getattr(graphs, "ndim", None) == 2
        or any(hasattr(graphs, attribute) for attribute in GRAPH_ATTRIBUTES)
        or not (isinstance(graphs, Iterable) or hasattr(graphs, "__getitem__"))
    )


def _convert(graphs: Iterable[Any], name: str, node_attr: Attr, edge_attr: Attr) -> Iterator[Graph]:
    for index, graph in enumerate(graphs):
        try:
            converted = as_graph(graph, node_attr=node_attr, edge_attr=edge_attr)
        except (TypeError, ValueError) as error:
            raise blamed(f"{name}, graph {index}", error) from error
        yield converted


def _encode(graphs: Iterator[Graph], format: str, name: str) -> Iterator[bytes]:
    if format in LINE_FORMATS:
        for index, graph in enumerate(graphs):
            yield _encode_graph(graph, format, f"{name}, graph {index}")
        return
    only = next(graphs, None)
    if only is None or next(graphs, None) is not None:
        raise ValueError(
            f"{name}: {format} holds exactly one graph; graph6, sparse6 and digraph6 hold many, "
            "and so do Parquet, gSpan and TU"
        )
    if format not in DELIMITERS:
        yield _encode_graph(only, format, name)
        return
    from . import edge_list

    try:
        yield from edge_list.encode(only, DELIMITERS[format])
    except ValueError as error:
        raise blamed(name, error) from None
