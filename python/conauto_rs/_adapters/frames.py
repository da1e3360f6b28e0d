"""A table as a graph: an adjacency matrix aligned by its labels, or edges found by column names.

The numbers 0, 1, 2 on one side may be labels, or only what pandas puts where there are none.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from . import arrays
from .classes import show
from .labels import are_positions, has_short_end_names, titles
from .matrices import table_entries
from .parts import Entries, Parts, Request, Rows
from .tables import Table


class _Alignment(NamedTuple):
    names: Sequence[Any] | None
    vertex_of_column: list[int]


class _Look(NamedTuple):
    """The traits that most adjacency matrices have and a misreading loses; more is greater."""

    is_symmetric: bool
    is_loopless: bool


def read(table: Table, request: Request) -> Parts:
    is_square = table.rows == len(table.columns)
    labels = table.index.tolist() if is_square and table.index is not None else []
    if is_square and (alignment := _align(labels, table.names)):
        return _read_matrix(table, labels, alignment, request, is_by_label=True)
    if (ends := table.ends()) and _holds_edges(table, labels, request):
        return _read_edges(table, ends, request)
    if is_square and not table.is_pivoted and (alignment := _by_position(labels, table.names)):
        return _read_matrix(table, labels, alignment, request, is_by_label=False)
    raise _unrecognized(table)


def _holds_edges(table: Table, labels: list[Any], request: Request) -> bool:
    """Columns such as "i" and "j" may be the ends of edges, or two nodes of a matrix."""
    n = len(table.columns)
    is_said = request.has_keywords or request.has_edge_attr
    if is_said or n < 3 or table.rows > n * n or not has_short_end_names(table.names):
        return True
    if not _has_names_as_labels(table):
        if table.rows != n or not are_positions(labels):
            return True
        columns = map(arrays.to_array, table.columns)
        if not all(column.ndim == 1 and column.dtype.kind in "biuf" for column in columns):
            return True
        entries = table_entries(table, request)
        look = _look(entries)
        if all(look):
            return False
        if not _is_like_adjacency(entries, look) or not (n > 4 or look.is_loopless):
            return True
    raise ValueError(
        "two columns of this table are named like the ends of an edge, but it looks like an "
        "adjacency matrix: for a matrix give its rows the labels of its columns, and for edges "
        "pass directed=False or directed=True to as_graph"
    )


def _has_names_as_labels(table: Table) -> bool:
    names = {name for name in table.names if isinstance(name, str)}
    sides = [] if table.index is None else [table.index]
    # A frame that was read without `index_col` has its labels in the first column.
    if has_short_end_names(table.names[1:]):
        sides.append(table.columns[0])
    labels = (arrays.values(arrays.exact(side)) for side in sides)
    shared = (sum(isinstance(label, str) and label in names for label in side) for side in labels)
    return any(count >= 2 and 2 * count >= min(table.rows, len(table.names)) for count in shared)


def _unrecognized(table: Table) -> ValueError:
    return ValueError(
        f"the table of {table.rows} rows with the columns {show(table.names)} is neither edges nor "
        "an adjacency matrix: edges need columns named like 'source' and 'target', and a matrix "
        "the same labels on its rows and columns (reindex adds missing ones); for rows and columns "
        "of two kinds write Graph.from_biadjacency(table)"
    )


def _read_edges(table: Table, ends: list[Any], request: Request) -> Parts:
    directed = _says_directed(table) if request.directed is None else request.directed
    sources, targets = map(arrays.exact, ends)
    lacking = [np.flatnonzero(arrays.gaps(end))[:1] for end in (sources, targets) if end.ndim == 1]
    if rows := [int(row) for first in lacking for row in first]:
        raise ValueError(f"row {min(rows)} of the table lacks an end")
    warnings = []
    if table.rows and isinstance(sources[0], str) != isinstance(targets[0], str):
        # As after `melt` on a matrix from a CSV file.
        nodes = {*arrays.values(sources), *arrays.values(targets)}
        if any(type(node) is int and str(node) in nodes for node in nodes):
            warnings.append(
                "one end column of this table holds numbers and the other the same as text, which "
                "are read as different nodes: give both columns one type"
            )
    edges = zip(arrays.values(sources), arrays.values(targets), strict=True)
    data = [Rows(table.rows, table)]
    return Parts(edges, None, directed, request.multigraph, edge_rows=data, warnings=warnings)


def _says_directed(table: Table) -> bool:
    """Whether the table has Gephi's column "Type" and calls every edge "Directed" there."""
    if "type" not in (names := titles(table.names)):
        return False
    types = arrays.values(arrays.exact(table.columns[names.index("type")]))
    directed = titles(types).count("directed")
    if 0 < directed < table.rows:
        raise ValueError(
            "the table's column 'Type' calls only some edges 'Directed': list the others both ways "
            "and pass directed=True to as_graph, or pass directed=False"
        )
    return directed > 0


def _align(rows: Sequence[Any], columns: Sequence[Any]) -> _Alignment | None:
    """The alignment if the rows and the columns have the same labels."""
    n = len(rows)
    vertices = {label: vertex for vertex, label in enumerate(rows)}
    if len(vertices) < n:
        # Repeated labels name nothing, but can still show that the orders agree.
        return _Alignment(None, [*range(n)]) if [*rows] == [*columns] else None
    # A CSV file gives numbers back as numbers in the index, and as text in the header.
    texts = {str(label): vertex for vertex, label in enumerate(rows)}
    texts = texts if len(texts) == n else {}
    places = [vertices.get(label, texts.get(str(label), -1)) for label in columns]
    return _Alignment(rows, places) if sorted(places) == [*range(n)] else None


def _by_position(rows: Sequence[Any], columns: Sequence[Any]) -> _Alignment | None:
    """The alignment if only the rows or only the columns have labels, which then serve both."""
    # A library without an index may still have numbers as the names of its columns.
    if not rows and (alignment := _align(range(len(columns)), columns)):
        return alignment
    if are_positions(rows):
        return _align(columns, columns)
    return _align(rows, rows) if are_positions(columns) else None


def _read_matrix(
    table: Table, labels: list[Any], alignment: _Alignment, request: Request, *, is_by_label: bool
) -> Parts:
    as_listed = table_entries(table, request)
    places = alignment.vertex_of_column
    entries = as_listed._replace(columns=np.array(places, int)[as_listed.columns])
    warnings = []
    is_numbered = are_positions(labels) or are_positions(table.names)
    if is_numbered and not table.is_pivoted and places != sorted(places):
        warnings += _doubt_of_labels(table, _look(entries), _look(as_listed))
    if not is_by_label:
        look = _look(entries)
        if not _is_like_adjacency(entries, look) or (
            not look.is_symmetric and _starts_with_labels(table)
        ):
            raise _unrecognized(table)
        if not all(look) and not warnings:
            warnings += _doubt_of_positions(table, labels)
    if entries.values.dtype.kind in "fO" and arrays.gaps(entries.values).any():
        warnings.append(
            "each gap in this adjacency table is read as an edge of the colour NaN: fill the gaps "
            "with 0, or pass its .to_numpy() if they are meant as edges"
        )
    return Parts(matrix=entries, names=alignment.names, warnings=warnings)


def _look(entries: Entries) -> _Look:
    (n, _), rows, columns, values = entries
    arcs, reverses = rows * n + columns, columns * n + rows
    there, back = np.argsort(arcs), np.argsort(reverses)
    a, b = values[there], values[back]
    is_mirrored = (arcs[there] == reverses[back]) & ((a == b) | ((a != a) & (b != b)))
    return _Look(bool(is_mirrored.all()), bool((rows != columns).all()))


def _is_like_adjacency(entries: Entries, look: _Look) -> bool:
    """Whether a square table with labels on one side only is unlike a list of edges.

    The fewer its columns, the likelier those are two ends and a weight.
    """
    n, is_binary = entries.shape[0], bool(np.all(entries.values == 1))
    if n <= 2:
        return is_binary and all(look)
    return is_binary or (all(look) if n == 3 else any(look))


def _starts_with_labels(table: Table) -> bool:
    """Whether numbers name all columns but the first, as after Polars's `pivot`."""
    first, *rest = (bool(re.fullmatch(r"[+-]?[0-9]+", str(name))) for name in table.names)
    return len(rest) > 2 and not first and all(rest)


def _doubt_of_labels(table: Table, by_label: _Look, by_position: _Look) -> list[str]:
    """One side may just be numbered, while the other names the same nodes in their own order."""
    doubt = (
        "one side of this table has the labels 0, 1, 2 and so on, and the other the same in "
        "another order: pass its .to_numpy() if row i is column i, or put both sides in one order "
        "to go by the labels"
    )
    # A header of text comes from a file, which need not have had labels for its rows.
    is_header = isinstance(table.names[0], str)
    if is_header and by_position.is_symmetric and not by_label.is_symmetric:
        raise ValueError(doubt)
    return [doubt] if by_position > by_label or (is_header and by_position == by_label) else []


def _doubt_of_positions(table: Table, labels: list[Any]) -> list[str]:
    """The numbers on one side may be nodes like those on the other."""
    doubt = (
        "the rows and columns of this table share only some of their labels, so row i is read as "
        "column i: reindex both sides with all nodes to go by the labels, or pass its .to_numpy()"
    )
    sides = labels, table.names
    is_shared = all(any(type(v) is int and 0 <= v < table.rows for v in side) for side in sides)
    return [doubt] if is_shared else []
