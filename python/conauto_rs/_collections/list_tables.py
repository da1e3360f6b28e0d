"""`Graphs.from_rows`: a row for each graph, with its edges and colours in lists."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .. import _core
from .._adapters.classes import show
from .._adapters.tables import Table
from .._types import Attr
from . import coding, columns
from .assembly import COLOR_CONFLICT, Keywords, assemble, counts, integers
from .contents import Array, Contents, offsets_of, positions
from .long_tables import ends_of


def read(
    table: Table,
    names: tuple[Any, Any],
    attrs: tuple[Attr, Attr],
    keywords: Keywords,
    directed: Array | None = None,
    encoded: Sequence[str] = (),
    has_pairs: bool = False,
) -> Contents:
    """`names` are those of the columns for the edges and the number of nodes.

    `directed` says for each row what the keyword says for all. Columns among `encoded` hold the
    bytes of colours. With `has_pairs`, two lists of two are two edges.
    """
    (edges, n), (node_attr, edge_attr), threads = names, attrs, keywords.threads
    edge_counts, ends = _edges(table, edges, has_pairs)
    edge_offsets = offsets_of(edge_counts)
    layout: dict[str, Any] = {"edge_offsets": edge_offsets}

    def place(edge: int) -> str:
        row = np.searchsorted(edge_offsets, edge, "right") - 1
        return f"row {row}: edge {edge - edge_offsets[row]}"

    node_colors = node_names = None
    if n is not None:
        sizes = counts(_size_column(table, n), lambda row: f"row {row}: {show(n)}")
        layout |= {"node_offsets": offsets_of(sizes), "names": None}
        node_colors = _colors(table, node_attr, sizes, "node", threads)
        ends = [integers(end, lambda edge: f"{place(edge)}: each end") for end in ends]
    elif node_attr is not None:
        raise ValueError("node_attr needs the column n, so that the nodes have an order")
    else:
        try:
            ends, node_names = coding.keys(ends, threads)
        except coding.GapError as gap:
            raise ValueError(f"{place(gap.args[1])} lacks an end") from None

    def explain(fault: str, edge: int) -> str:
        if fault == "color":
            return f"{place(edge)} {COLOR_CONFLICT}"
        node = ends[fault == "target"][edge]
        return f"{place(edge)} has the {fault} {node}, out of range for its {show(n)}"

    def decoded(colors: coding.Colors | None, attr: Attr) -> coding.Colors | None:
        if colors is None or attr not in encoded:
            return colors
        return colors[0], [*map(_core._decode_color, colors[1])]

    edge_colors = _colors(table, edge_attr, edge_counts, "edge", threads)
    colors = decoded(node_colors, node_attr), decoded(edge_colors, edge_attr)
    arcs = bool(keywords.directed) if directed is None else directed
    packed, _ = assemble(layout, ends, colors, arcs, keywords, explain)
    return Contents(packed, node_names=node_names)


def has_pairs(table: Table, name: Any) -> bool:
    """Whether more of a column speaks for pairs of nodes than for sources and targets."""
    outer, items = _lists(table, name)
    if not len(items) or columns.fields(items) is not None:
        return False
    inner, _ = columns.flatten(items, name)
    return bool(np.sum((outer != 2) & (outer != 0)) > np.sum(inner != 2))


def _size_column(table: Table, name: Any) -> Any:
    try:
        return columns.column_named(table, name, "the table")
    except ValueError as error:
        advice = "name it with n, or pass n=None if no node is isolated"
        raise ValueError(f"{error}, for the number of nodes: {advice}") from None


def _lists(table: Table, name: Any) -> tuple[Array, Any]:
    return columns.flatten(columns.column_named(table, name, "the table"), name)


def _edges(table: Table, name: Any, has_pairs: bool) -> tuple[Array, list[Any]]:
    """The number of edges in each row, and all sources and targets."""
    if isinstance(name, list | tuple):
        if len(name) != 2:
            raise TypeError(f"edges must name one column or two, not {show(name)}")
        (lengths, sources), (others, targets) = (_lists(table, each) for each in name)
        _check_lengths(others, lengths, "targets", "sources")
        return lengths, [sources, targets]
    outer, items = _lists(table, name)
    if not len(items):
        return outer, [np.zeros(0, np.int64)] * 2
    if (structs := columns.fields(items)) is not None:
        return outer, ends_of(structs, None)
    inner, ends = columns.flatten(items, name)
    if (has_pairs and (inner == 2).all()) or not _has_two_lists(outer, inner, name):
        return outer, [columns.take(ends, np.arange(side, len(ends), 2)) for side in (0, 1)]
    lengths, others = np.zeros((2, len(outer)), np.int64)
    lengths[outer > 0], others[outer > 0] = inner[0::2], inner[1::2]
    _check_lengths(others, lengths, "targets", "sources")
    offsets = offsets_of(lengths)
    sources = positions(offsets) + np.repeat(2 * offsets[:-1], lengths)
    targets = sources + np.repeat(lengths, lengths)
    return lengths, [columns.take(ends, rows) for rows in (sources, targets)]


def _has_two_lists(outer: Array, inner: Array, name: Any) -> bool:
    """Whether each row has a list of sources and one of targets, and not a list of pairs."""
    not_two_lists, not_pairs = (
        np.flatnonzero((outer != 2) & (outer != 0)),
        np.flatnonzero(inner != 2),
    )
    if len(not_two_lists) and len(not_pairs):
        row = np.searchsorted(offsets_of(outer), not_pairs[0], "right") - 1
        raise ValueError(
            f"{show(name)} must hold a list of sources and one of targets, which row "
            f"{not_two_lists[0]} does not, or else pairs of nodes, which row {row} does not"
        )
    if not len(not_two_lists) and not len(not_pairs) and name != "edge_index":
        _core._warn_of_file(
            f"each row of {show(name)} holds two lists of two, which are read as two edges: call "
            "the column 'edge_index' if they are the sources and the targets"
        )
        return False
    return not len(not_two_lists)


def _colors(
    table: Table, attr: Any, expected: Array, subject: str, threads: int | None
) -> coding.Colors | None:
    if attr is None:
        return None
    if callable(attr):
        raise TypeError(
            f"{subject}_attr must name one column of lists or several, not {show(attr)}"
        )
    is_tuple, parts = isinstance(attr, list | tuple), []
    for name in attr if isinstance(attr, list | tuple) else [attr]:
        lengths, items = _lists(table, name)
        _check_lengths(lengths, expected, f"values of {show(name)}", f"{subject}s")
        parts.append(coding.colors(items, threads))
    return coding.tuple_colors(parts, int(expected.sum()), threads) if is_tuple else parts[0]


def _check_lengths(found: Array, expected: Array, what: str, others: str) -> None:
    if len(rows := np.flatnonzero(found != expected)):
        row = rows[0]
        raise ValueError(f"row {row} has {found[row]} {what}, but {expected[row]} {others}")
