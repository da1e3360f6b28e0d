"""A table as a graph: an adjacency matrix aligned by its labels, or edges found by column names.

The core decides which, by the rules that it has for files.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from . import arrays
from .classes import is_a, show
from .labels import as_text, end_columns, has_end_names, titled_ends, titles
from .matrices import table_entries
from .parts import Entries, Parts, Request, Rows
from .tables import Table

_EITHER = (
    "two columns of this table are named like the ends of an edge, but it looks like an adjacency "
    "matrix: for a matrix give its rows the labels of its columns, and for edges pass "
    "directed=False or directed=True to as_graph"
)


def read(table: Table, request: Request) -> Parts:
    n, ends = len(table.columns), table.ends()
    is_said = request.has_keywords or request.has_edge_attr
    if table.rows == n:
        labels = [] if table.index is None else table.index.tolist()
        if labels == [*table.names]:
            return _matrix(table_entries(table, request), labels)
        is_labelled = {*map(str, labels)} == {*map(str, table.names)}
        is_open = not is_said and end_columns(table.names) and _is_numeric(table)
        if (not ends or is_labelled or is_open) and (
            matrix := _read_square(table, labels, request)
        ):
            return matrix
    if not ends:
        raise _unrecognized(table)
    is_short = n >= 3 and table.rows <= n * n and has_end_names(table.names, "Short")
    if is_short and not is_said and _has_names_as_labels(table):
        raise ValueError(_EITHER)
    return _read_edges(table, ends, request)


def _is_numeric(table: Table) -> bool:
    columns = map(arrays.to_array, table.columns)
    return all(column.ndim == 1 and column.dtype.kind in "biuf" for column in columns)


def _read_square(table: Table, labels: list[Any], request: Request) -> Parts | None:
    entries = table_entries(table, request)
    # A CSV file gives numbers back as numbers in the index, and as text in the header.
    spell = str if len({*map(str, labels)}) == len(labels) else repr
    texts = {label: as_text(spell(label)) for label in table.names}
    texts |= {label: as_text(spell(label)) for label in labels}
    matrix, is_either = _core._square_reading(
        [np.array(side, np.uint32) for side in (entries.row, entries.col)],
        _as_numbers(entries.data),
        [texts[label] for label in labels],
        [texts[label] for label in table.names],
        table.is_pivoted,
        isinstance(table.names[0], str),
    )
    if is_either:
        raise ValueError(_EITHER)
    if matrix is None or (not labels and _starts_with_labels(table)):
        return None
    row_of_column, is_named_by_columns, doubt = matrix
    names = table.names if is_named_by_columns else labels or range(table.rows)
    entries = entries._replace(col=np.array(row_of_column, int)[entries.col])
    return _matrix(entries, names, doubt)


def _as_numbers(values: arrays.Array) -> NDArray[np.float64]:
    """Numbers that are equal, and 1, where the values are."""
    if values.dtype.kind in "biuf":
        return np.asarray(np.nan_to_num(values.astype(float), nan=np.inf), float)
    codes: dict[Any, int] = {1: 1}
    keys = (value if value == value else None for value in values)
    return np.array([codes.setdefault(key, len(codes) + 1) for key in keys], float)


def _matrix(entries: Entries, names: Sequence[Any], doubt: str | None = None) -> Parts:
    warnings = [doubt] if doubt else []
    if entries.data.dtype.kind in "fO" and arrays.gaps(entries.data).any():
        warnings.append(
            "each gap in this adjacency table is read as an edge of the colour NaN: fill the gaps "
            "with 0, or pass its .to_numpy() if they are meant as edges"
        )
    # Repeated labels name nothing, though they can show that the orders agree.
    are_distinct = len({*names}) == len(names)
    return Parts(matrix=entries, names=names if are_distinct else None, warnings=warnings)


def _starts_with_labels(table: Table) -> bool:
    """Whether numbers name all columns but the first, as after Polars's `pivot`."""
    first, *rest = (bool(re.fullmatch(r"[+-]?[0-9]+", str(name))) for name in table.names)
    return len(rest) > 2 and not first and all(rest)


def _has_names_as_labels(table: Table) -> bool:
    names = {name for name in table.names if isinstance(name, str)}
    sides = [] if table.index is None else [table.index]
    # A frame that was read without `index_col` has its labels in the first column.
    if has_end_names(table.names[1:], "Short"):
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
    sources, targets = map(arrays.exact, ends)
    lacking = [np.flatnonzero(arrays.gaps(end))[:1] for end in (sources, targets) if end.ndim == 1]
    if gaps := [int(row) for first in lacking for row in first]:
        raise ValueError(f"row {min(gaps)} of the table lacks an end")
    warnings = []
    if table.rows and isinstance(sources[0], str) != isinstance(targets[0], str):
        warnings += doubt_of_text({*arrays.values(sources), *arrays.values(targets)})
    if (titled := titled_ends(table.names)) and not titled.are_certain:
        chosen = " and ".join(show(table.names[column]) for column in titled.columns)
        warnings.append(
            f"the columns {chosen} were read as the ends, but others could be: name them 'source' "
            "and 'target', once each"
        )
    directed = request.directed
    if directed is None and (is_arc := arcs_of(table)) is not None:
        directed = bool(is_arc.any())
        # Among arcs, an undirected edge is an arc each way.
        if directed and len(back := np.flatnonzero(~is_arc & (sources != targets))):
            rows = np.r_[: table.rows, back]
            sources, targets = _joined(sources, targets[back]), _joined(targets, sources[back])
            table = Table(len(rows), table.names, [arrays.exact(c)[rows] for c in table.columns])
    edges = zip(arrays.values(sources), arrays.values(targets), strict=True)
    data = [Rows(table.rows, table)]
    return Parts(edges, None, bool(directed), request.multigraph, edge_data=data, warnings=warnings)


def doubt_of_text(nodes: set[Any]) -> list[str]:
    """For ends of two types, as after `melt` on a matrix from a CSV file."""
    doubt = (
        "one end column of this table holds numbers and the other the same as text, which are "
        "read as different nodes: give both columns one type"
    )
    return [doubt] if any(type(node) is int and str(node) in nodes for node in nodes) else []


def _joined(*vectors: arrays.Array) -> arrays.Array:
    return arrays.objects(value for vector in vectors for value in arrays.values(vector))


def arcs_of(table: Table) -> NDArray[np.bool_] | None:
    """Which rows are arcs, if a column says so, as Gephi's "Type" does."""
    ends = end_columns(table.names) or ()
    for at, (title, column) in enumerate(zip(titles(table.names), table.columns, strict=True)):
        if at in ends or not table.rows:
            continue
        # Under any other title, every cell must tell, so the first is enough to pass a column over.
        first = column.iloc[0] if is_a(column, "pandas") else column[0]
        if title != "type" and not _core._say_arc(title, [as_text(str(first))]):
            continue
        cells, codes = np.unique(arrays.exact(column).astype(str), return_inverse=True)
        if says := _core._say_arc(title, [*map(as_text, cells)]):
            if None in says:
                raise ValueError(
                    f"{show(cells.tolist()[says.index(None)])} does not say whether the edge is "
                    "directed, as other rows do: pass directed=True or directed=False to as_graph"
                )
            return np.array(says)[codes]
    return None
