"""`read`: the graphs of a file or a TU folder."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from typing import IO, Any, Literal, cast

from .._batch import Errors
from .._core import Graph
from .._types import Attr, ReadFormat
from .opening import OpenFile
from .options import ReadOptions
from .source import Path


def read(
    path: Path | IO[Any],
    *,
    format: ReadFormat | None = None,
    directed: bool | None = None,
    node_labels: bool = True,
    edge_labels: bool = True,
    multigraph: bool | None = None,
    encoding: str | None = None,
    skip_lines: int = 0,
    delimiter: str | None = None,
    header: bool | None = None,
    columns: Sequence[int | str] | None = None,
    by: int | str | None = None,
    comments: str | None = None,
    decimal: Literal[".", ","] | None = None,
    node_attr: Attr = None,
    edge_attr: Attr = None,
    stereo: bool = False,
    sanitize: bool = True,
    errors: Errors = "raise",
) -> Iterator[Graph]:
    """Iterate over the graphs in a file, an open file or a TU dataset folder.

    The content tells the format and any compression, and the extension settles what the content
    leaves open. Where two readings remain, a `ValueError` names the line and the keyword
    that chooses. GraphML, GML, GEXF, Pajek and JSON need networkx, SMILES and SDF need RDKit,
    a workbook needs pandas, and Parquet and Feather need pyarrow.

    Args:
        format: "graph6", "sparse6", "digraph6", "dimacs", "sivalab", "edgelist", "csv", "tsv",
            "snap", "adjlist", "matrix", "mtx", "metis", "dreadnaut", "gspan", "tu", "graphml",
            "gml", "gexf", "pajek", "json", "smiles", "sdf", "parquet" or "feather".
        directed: whether the listed pairs are arcs. By default the file decides, and a list of
            edges that says nothing is undirected.
        node_labels, edge_labels: whether the file's labels become colours.
        multigraph: whether an edge that is listed twice counts twice.
        encoding: the code page of a text file that is not UTF-8, UTF-16 or UTF-32.
        skip_lines: how many lines to ignore at the top of a text file.
        delimiter: what separates an edge list's columns; " " is any run of spaces and tabs.
        header: whether an edge list's first row names its columns.
        columns: an edge list's source, target and any colour columns, by name or position.
        by: in a table of the edges of many graphs, the column that names each row's graph.
        comments: the characters that start a comment line in an edge list; by default "#%".
        decimal: the decimal mark of an edge list's numbers, "." or ",".
        node_attr, edge_attr: the attributes that are colours, as for `as_graph`, in the formats
            that networkx, RDKit or pyarrow reads.
        stereo: whether stereoisomers are different graphs, as in `Graph.from_molecule`.
        sanitize: whether RDKit checks valences and perceives aromaticity.
        errors: with "skip", a bad graph in a file of many is None, and one warning counts them.
    """
    options = ReadOptions(**{name: value for name, value in locals().items() if name != "path"})
    graphs = _graphs(path, options.checked())
    next(graphs)
    return cast("Iterator[Graph]", graphs)


def _graphs(path: Path | IO[Any], options: ReadOptions) -> Iterator[Graph | None]:
    """Yields `None` once the file is open, so that `read` itself reports a missing one."""
    with ExitStack() as stack:
        file = OpenFile(path, options, stack)
        yield None
        yield from file.graphs()
        file.report_skipped()
