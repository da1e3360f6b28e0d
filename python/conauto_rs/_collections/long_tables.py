"""`Graphs.from_table`: a row for each edge, and perhaps a row for each node."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from .. import _core
from .._adapters import arrays, frames
from .._adapters.classes import show
from .._adapters.labels import end_columns, titled_ends, titles
from .._adapters.tables import Table
from .._types import Attr
from . import coding, columns
from .assembly import COLOR_CONFLICT, Keywords, assemble
from .contents import Array, Contents, Dictionary


def read(
    edges: Table,
    nodes: Table | None,
    names: tuple[Any, Sequence[Any] | None, Any],
    attrs: tuple[Attr, Attr],
    keywords: Keywords,
) -> Contents:
    """`names` are those of the columns for the graph, the two ends and the node."""
    (by, end_names, node), (node_attr, edge_attr), threads = names, attrs, keywords.threads
    if nodes is None and node_attr is not None:
        raise ValueError("node_attr needs a table of nodes: pass it as nodes")
    graphs = {"row {} of edges lacks its graph": _graph_column(edges, by, "edges", threads)}
    sources, targets = ends_of(edges, end_names, by)
    ends = {
        "row {} of edges lacks its source": sources,
        "row {} of edges lacks its target": targets,
    }
    if nodes is not None:
        graphs["row {} of nodes lacks its graph"] = _graph_column(nodes, by, "nodes", threads)
        ends["row {} of nodes lacks its name"] = _node_column(nodes, node)
    ids, names_of_nodes = _keys(graphs, threads), _keys(ends, threads)
    if nodes is None:
        _warn_of_numbers_as_text([sources, targets], names_of_nodes.dictionary)

    def explain(fault: str, row: int) -> str:
        graph = _value(ids, -1 if fault == "node" else 0, row)
        if fault == "graph":
            return f"row {row} of edges belongs to the graph {graph}, which is not in nodes"
        if fault == "color":
            return f"row {row} of edges {COLOR_CONFLICT}"
        name = _value(names_of_nodes, ("source", "target", "node").index(fault), row)
        if fault == "node":
            return f"row {row} of nodes repeats the node {name} of the graph {graph}"
        place = f"row {row} of edges has the {fault} {name}"
        return f"{place}, which is not in nodes for the graph {graph}"

    listed = None if nodes is None else (ids.codes[1], names_of_nodes.codes[2])
    node_colors = None if nodes is None else colors_of(nodes, node_attr, "nodes", threads)
    edge_colors = colors_of(edges, edge_attr, "edges", threads)
    of_edges, tails, heads = ids.codes[0], *names_of_nodes.codes[:2]
    is_arc = _arcs_of(edges, by, threads) if keywords.directed is None else None
    directed: bool | Array = bool(keywords.directed if is_arc is None else is_arc.any())
    if is_arc is not None and directed and not is_arc.all():
        directed, back = _mixed_directions(is_arc, ids.codes, names_of_nodes.codes)
        of_edges = np.r_[of_edges, of_edges[back]]
        tails, heads = np.r_[tails, heads[back]], np.r_[heads, tails[back]]
        if edge_colors is not None:
            edge_colors = np.r_[edge_colors[0], edge_colors[0][back]], edge_colors[1]
    packed, id_codes = assemble(
        {"edge_graphs": of_edges, "nodes": listed},
        [tails, heads],
        (node_colors, edge_colors),
        directed,
        keywords,
        lambda fault, row: explain(
            fault, row if fault == "node" or row < edges.rows else back[row - edges.rows]
        ),
    )
    return Contents(packed, id_codes, ids.dictionary, names_of_nodes.dictionary)


def ends_of(edges: Table, names: Sequence[Any] | None, by: Any = None) -> list[Any]:
    if names is not None:
        if not isinstance(names, list | tuple) or len(names) != 2:
            raise TypeError(f"ends must name two columns, not {show(names)}")
        return [columns.column_named(edges, name, "edges") for name in names]
    others = _names_beside(edges, by)
    ends, titled = replace(edges, names=others).ends(), titled_ends(others)
    if titled and not titled.are_certain:
        chosen = tuple(others[column] for column in titled.columns)
        _core._warn_of_file(
            f"the columns {show(chosen)} were read as the ends, but others could be: pass "
            f"ends={show(chosen)} to confirm it"
        )
    if ends is None:
        raise ValueError(
            f"none of the columns {show(edges.names)} are named like 'source' and 'target': name "
            "the two that hold the edges, as in ends=('a', 'b')"
        )
    return ends


def _names_beside(edges: Table, by: Any) -> list[Any]:
    """The names of the columns, with None for those that name the graph."""
    taken = by if isinstance(by, list) else [by]
    return [None if name in taken else name for name in edges.names]


def colors_of(table: Table, attr: Any, what: str, threads: int | None) -> coding.Colors | None:
    if attr is None:
        return None
    if callable(attr):
        rows = (dict(zip(table.names, row, strict=True)) for row in table.tuples())
        codes, distinct = coding.number_objects(map(attr, rows))
        return codes, distinct.tolist()
    if isinstance(attr, list | tuple):
        parts = [coding.colors(columns.column_named(table, name, what), threads) for name in attr]
        return coding.tuple_colors(parts, table.rows, threads)
    return coding.colors(columns.column_named(table, attr, what), threads)


def _graph_column(table: Table, by: Any, what: str, threads: int | None) -> Any:
    """Several columns name a graph together, as a tuple."""
    if not isinstance(by, list):
        return columns.column_named(table, by, what)
    parts = []
    for name in by:
        column = columns.column_named(table, name, what)
        (codes,), dictionary = _keys({f"row {{}} of {what} lacks its graph": column}, threads)
        parts.append(
            coding.colors(codes, threads) if dictionary is None else (codes, dictionary.items)
        )
    codes, tuples = coding.tuple_colors(parts, table.rows, threads)
    return arrays.objects(tuples)[codes]


def _node_column(nodes: Table, name: Any) -> Any:
    try:
        return columns.column_named(nodes, name, "nodes")
    except ValueError as error:
        raise ValueError(f"{error}: name the one that holds the nodes, as in node='id'") from None


def _keys(named: dict[str, Any], threads: int | None) -> coding.Keys:
    """The columns are given by what to say of a gap in them."""
    try:
        return coding.keys(list(named.values()), threads)
    except coding.GapError as gap:
        raise ValueError(list(named)[gap.args[0]].format(gap.args[1])) from None


def _value(keys: coding.Keys, column: int, row: int) -> str:
    code = int(keys.codes[column][row])
    return show(code if keys.dictionary is None else keys.dictionary.items[code])


def _warn_of_numbers_as_text(ends: list[Any], names: Dictionary | None) -> None:
    if names is None or not len(ends[0]):
        return
    source, target = (coding.colors(columns.take(end, np.arange(1)), 1)[1][0] for end in ends)
    if isinstance(source, str) != isinstance(target, str):
        for doubt in frames.doubt_of_text(set(names.items)):
            _core._warn_of_file(doubt)


def _arcs_of(edges: Table, by: Any, threads: int | None) -> Array | None:
    """Which rows are arcs, if a column says so. It is enough to ask of its distinct values."""
    names = _names_beside(edges, by)
    if not edges.rows:
        return None
    ends = end_columns(names) or ()
    for at, (name, column) in enumerate(zip(names, edges.columns, strict=True)):
        if at in ends or columns.is_nested(column):
            continue
        first = Table(1, [name], [columns.take(column, np.arange(1))])
        if titles([name]) != ["type"] and frames.arcs_of(first) is None:
            continue
        codes, values = coding.colors(column, threads)
        is_arc = frames.arcs_of(Table(len(values), [name], [arrays.objects(values)]))
        if is_arc is not None:
            return np.asarray(is_arc[codes])
    return None


def _mixed_directions(is_arc: Array, graphs: list[Array], ends: list[Array]) -> tuple[Array, Array]:
    """Which graphs have arcs, and the rows of their other edges, each of which is two arcs."""
    with_arcs = np.unique(graphs[0][is_arc])
    in_order = graphs[-1][_core._number_integers(graphs[-1], 1)[1]]
    is_two_way = ~is_arc & np.isin(graphs[0], with_arcs) & (ends[0] != ends[1])
    return np.isin(in_order, with_arcs), np.flatnonzero(is_two_way)
